"""Grading a folder of submissions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from .key import load_keys
from .marking import grade_file
from .results import Result


def find_submissions(folder: Path) -> list[Path]:
    """Every notebook below the folder, but for the hidden copies of Jupyter and macOS."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() == ".ipynb"
        and not path.is_dir()
        and not path.name.startswith("._")
        and ".ipynb_checkpoints" not in path.relative_to(folder).parts
    )


def grade_all(paths: Sequence[Path], folder: Path, timeout: float, jobs: int) -> Iterator[Result]:
    grade = partial(grade_file, folder=folder, keys=load_keys(), timeout=timeout)
    if min(jobs, len(paths)) <= 1:
        yield from map(grade, paths)
        return
    # A forked worker would inherit ZeroMQ's sockets without the threads that serve them.
    with ProcessPoolExecutor(min(jobs, len(paths)), mp_context=get_context("spawn")) as pool:
        yield from pool.map(grade, paths)


def shared_ids(results: Sequence[Result]) -> dict[str, list[str]]:
    """For each file, the others that give the same ID for the same assignment."""
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for result in results:
        if result.key and result.student_id:
            groups[result.key.name, result.student_id].append(result.file)
    return {
        file: [other for other in files if other != file]
        for files in groups.values()
        if len(files) > 1
        for file in files
    }
