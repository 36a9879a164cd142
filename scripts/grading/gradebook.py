"""The CSV of marks."""

import csv
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import TextIO

from lifetable_lite.spreadsheets import as_text

from .results import Result

FIRST = ("student_id", "name", "assignment", "automatic", "automatic_out_of", "manual_out_of")
LAST = ("notes", "file", "feedback")


def write_gradebook(
    results: Sequence[Result],
    pages: Mapping[str, str],
    shared: Mapping[str, Sequence[str]],
    out: Path,
) -> Path:
    """``pages`` and ``shared`` give each file's feedback page, and the others with its ID."""
    numbers = {each.number for result in results if result.key for each in result.key.questions}
    columns = [*FIRST, *(f"q{number}" for number in sorted(numbers)), *LAST]
    with _new_file(out) as file:
        writer = csv.DictWriter(file, columns, quoting=csv.QUOTE_NONNUMERIC)
        writer.writeheader()
        for result in results:
            row = _row(result, pages[result.file], shared.get(result.file, ()))
            writer.writerow({k: as_text(v) if isinstance(v, str) else v for k, v in row.items()})
    return Path(file.name)


def _row(result: Result, page: str, others: Sequence[str]) -> dict[str, str | float]:
    notes = [*result.notes, *([f"Same STUDENT_ID as {', '.join(others)}."] if others else [])]
    row: dict[str, str | float] = {
        "student_id": result.student_id,
        "name": result.name,
        "automatic": result.points(),
        "notes": " ".join(notes),
        "file": result.file,
        "feedback": page,
    }
    if result.key:
        row["assignment"] = result.key.name
        row["automatic_out_of"] = result.automatic_out_of
        row["manual_out_of"] = result.manual_out_of
        for question in result.key.questions:
            if question.automatic:
                row[f"q{question.number}"] = result.points(question.number)
    return row


def _new_file(out: Path) -> TextIO:
    """grades.csv, or else the next number: an earlier file may hold a reader's marks."""
    names = (f"grades-{number}.csv" if number > 1 else "grades.csv" for number in count(1))
    path = next(out / name for name in names if not (out / name).exists())
    # Without the byte order mark, Excel misreads accented names.
    return path.open("x", encoding="utf-8-sig", errors="replace", newline="")
