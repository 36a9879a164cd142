"""Reading the cells of a notebook that may have been through any editor."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SETUP_CALL = re.compile(r"""course\.Assignment\(\s*["']([\w-]+)["']""")


class Unreadable(ValueError):
    """A file cannot be graded. The message says why."""


@dataclass(frozen=True)
class Cell:
    source: str
    is_code: bool
    id: str = ""
    grade_id: str = ""
    points: float = 0
    is_answer: bool = False
    is_locked: bool = False


@dataclass(frozen=True)
class Notebook:
    assignment: str
    cells: tuple[Cell, ...]


def read_notebook(path: Path) -> Notebook:
    """Stored outputs are ignored, and so is any breach of the schema that does no harm."""
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise Unreadable(f"The file cannot be opened: {error.strerror}.") from None
    except (ValueError, RecursionError):
        raise Unreadable("The file is corrupt, or is not a notebook.") from None
    listed = _mapping(content).get("cells")
    if not isinstance(listed, list):
        raise Unreadable("The file is not a notebook: it has no cells.")
    cells = tuple(_cell(each) for each in listed if isinstance(each, dict))
    # Some editors drop a notebook's metadata, but the setup cell names the assignment too.
    named = (name for cell in cells if cell.is_code for name in SETUP_CALL.findall(cell.source))
    assignment = _text(_mapping(content.get("metadata")).get("assignment")) or next(named, "")
    return Notebook(assignment, cells)


def _cell(cell: dict[str, Any]) -> Cell:
    nbgrader = _mapping(_mapping(cell.get("metadata")).get("nbgrader"))
    points = nbgrader.get("points")
    return Cell(
        source=_text(cell.get("source")),
        is_code=cell.get("cell_type") == "code",
        id=_text(cell.get("id")),
        grade_id=_text(nbgrader.get("grade_id")),
        points=points if isinstance(points, int | float) else 0,
        is_answer=bool(nbgrader.get("solution")),
        is_locked=bool(nbgrader.get("locked")),
    )


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(value: object) -> str:
    lines = value if isinstance(value, list) else [value]
    # JSON allows half of a surrogate pair, which could not be sent to a kernel.
    return (
        "".join(each for each in lines if isinstance(each, str)).encode(errors="replace").decode()
    )
