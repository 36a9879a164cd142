"""The instructor's copy of each assignment: its cells, questions and points."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .notebooks import Cell, Notebook, read_notebook

HEADING = re.compile(r"^## Question (\d+)\. (.+?)(?: \([\d.]+ points?\))?$", re.MULTILINE)


@dataclass(frozen=True)
class Question:
    number: int
    title: str
    automatic: float
    manual: float


@dataclass(frozen=True)
class Key:
    """``numbers`` holds the question of each cell, or 0 for those before the first."""

    name: str
    title: str
    cells: tuple[Cell, ...]
    numbers: tuple[int, ...]
    questions: tuple[Question, ...]


def load_keys() -> dict[str, Key]:
    """Made from the student notebooks, so that no solution can reach a feedback page."""
    # Imported here because the worker processes, which import this module, have no use for it.
    from scripts.assignments import write_release

    with tempfile.TemporaryDirectory() as folder:
        keys = [key_of(read_notebook(path)) for path in write_release(Path(folder))]
    return {key.name: key for key in keys}


def key_of(notebook: Notebook) -> Key:
    titles: dict[int, str] = {}
    numbers, number = [], 0
    for cell in notebook.cells:
        if not cell.is_code and (heading := HEADING.search(cell.source)):
            number = int(heading[1])
            titles[number] = heading[2]
        numbers.append(number)

    def question(number: int) -> Question:
        cells = [cell for cell, n in zip(notebook.cells, numbers, strict=True) if n == number]
        automatic = sum(cell.points for cell in cells if not cell.is_answer)
        manual = sum(cell.points for cell in cells if cell.is_answer)
        return Question(number, titles[number], automatic, manual)

    title = notebook.cells[0].source.splitlines()[0].lstrip("# ")
    questions = tuple(map(question, titles))
    return Key(notebook.assignment, title, notebook.cells, tuple(numbers), questions)
