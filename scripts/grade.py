"""Grade a folder of notebooks into a CSV and a feedback page for each.

This runs the students' code with your permissions and no sandbox.
"""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from lifetable_lite.spreadsheets import as_text
from scripts.grading.batch import find_submissions, grade_all, shared_ids
from scripts.grading.feedback import write_feedback
from scripts.grading.gradebook import write_gradebook


def main(arguments: Sequence[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    folder, out = options.submissions, options.out
    if not (options.timeout > 0 and options.jobs > 0):
        parser.error("--timeout and --jobs must be above 0")
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder")
    if not (paths := find_submissions(folder)):
        parser.error(f"there is no .ipynb file in {folder}")
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot make the folder {out}: {error.strerror}")

    results = []
    for result in grade_all(paths, folder, options.timeout, options.jobs):
        results.append(result)
        score = f"{result.points():g} of {result.automatic_out_of:g}." if result.key else ""
        _say(f"{result.file}: {score} {' '.join(result.notes)}")
    shared = shared_ids(results)
    for file, others in shared.items():
        _say(f"{file}: same STUDENT_ID as {', '.join(others)}.")
    gradebook = write_gradebook(results, write_feedback(results, out), shared, out)
    if gradebook.name != "grades.csv":
        print(f"Kept the earlier {out / 'grades.csv'}, which may hold a reader's marks.")
    print(f"Wrote {gradebook}, and the feedback pages in {out / 'feedback'}.")


def _say(line: str) -> None:
    """Students name the files, so a name may hold control characters or broken UTF-8."""
    print(as_text(line).encode(errors="replace").decode(), flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m scripts.grade", description=__doc__)
    add = parser.add_argument
    add("submissions", type=Path, help="a folder of .ipynb files, searched with its subfolders")
    add("--out", type=Path, default=Path("_build/grades"), help="default: %(default)s")
    add("--timeout", type=float, default=20, help="seconds for each cell (default: %(default)s)")
    jobs = min(4, os.cpu_count() or 1)
    add("--jobs", type=int, default=jobs, help="notebooks run at once (default: %(default)s)")
    return parser


if __name__ == "__main__":
    main()
