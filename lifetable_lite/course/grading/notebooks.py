"""Reading the cells of a notebook that may have been through any editor, under any name."""

import json
import re
from dataclasses import dataclass
from typing import Any

from ...language import to_translate
from ..answer_keys import Cell

SETUP_CALL = re.compile(r"""course\.Assignment\(\s*["']([\w-]+)["']""")
# What a file that is no notebook may be, by how it starts.
_OTHER_KINDS = {
    rb"%PDF": to_translate(
        "It is a PDF, which cannot be run. The notebook itself is needed, as an .ipynb file."
    ),
    rb"(?i)\W*(<!doctype html|<html)": to_translate(
        "It is a web page, which cannot be run. The notebook itself is needed, as an .ipynb file."
    ),
    rb"Rar!|7z\xbc\xaf|\x1f\x8b": to_translate(
        "It is an archive, but not a zip. Unpack it, and grade again."
    ),
    rb"\x89PNG|\xff\xd8\xff": to_translate("It is a picture, not a notebook."),
    rb"(?s)\W*(Name|Nombre|Nome): .*\n(Date Submitted|Fecha de|Data d)": to_translate(
        "It is Blackboard's receipt for a submission."
    ),
    rb"(?s)\s*\Z": to_translate("The file is empty."),
    rb"(?s)(?!\W{0,9}\{).*?(\bimport \w|\bdef \w+\()": to_translate(
        "It is a Python script. The notebook itself is needed, as an .ipynb file."
    ),
}
_CORRUPT = to_translate("The file is corrupt, or is not a notebook.")


class Unreadable(ValueError):
    """A file cannot be graded. The message says why."""


@dataclass(frozen=True)
class Notebook:
    assignment: str
    cells: tuple[Cell, ...]


def read_notebook(data: bytes) -> Notebook:
    """Stored outputs are ignored, and so is any breach of the schema that does no harm."""
    try:
        content = json.loads(data)
    except (ValueError, RecursionError):
        kinds = (why for start, why in _OTHER_KINDS.items() if re.match(start, data[:20_000]))
        raise Unreadable(next(kinds, _CORRUPT)) from None
    listed = _mapping(content).get("cells")
    if not isinstance(listed, list):
        raise Unreadable(to_translate("The file is not a notebook: it has no cells."))
    cells = tuple(read_cell(each) for each in listed if isinstance(each, dict))
    # Some editors drop a notebook's metadata, but the setup cell names the assignment too.
    named = (name for cell in cells if cell.is_code for name in SETUP_CALL.findall(cell.source))
    assignment = _text(_mapping(content.get("metadata")).get("assignment")) or next(named, "")
    return Notebook(assignment, cells)


def read_cell(cell: dict[str, Any]) -> Cell:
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
        attachments={
            _text(name): _text(next(iter(_mapping(formats).values()), ""))
            for name, formats in _mapping(cell.get("attachments")).items()
        },
    )


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(value: object) -> str:
    lines = value if isinstance(value, list) else [value]
    text = "".join(each for each in lines if isinstance(each, str))
    # JSON allows half of a surrogate pair, which could not be sent to a kernel.
    return text.encode(errors="replace").decode()
