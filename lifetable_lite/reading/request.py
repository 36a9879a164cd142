"""What the caller asked for, and what the reader has to tell in return."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..door.tables import Tables
from ..door.vocabulary import MEASURES, Name, name_of, plain
from ..errors import TableError, warn

ROLES = (*MEASURES, "dx", "age")
MOST_REPORTED = 200  # pandas copies attrs at every step
# The door's remedies are for a frame. These are their forms for a file.
_REMEDIES = {
    "divide the column by its true scale": "give its scale, as in columns={1: 'mx per 1000'}",
    "divide it by 1,000": "say so, as in columns={1: 'qx per 1000'}",
    "leave out the other columns": "leave out the other columns, as in columns={2: None}",
    "Give ex for that age to": "If the file is cut short, download it again; a column ex would",
    " open_age=": " summarize's open_age=",
}


@dataclass
class Report:
    skipped: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def skip(self, message: str, *, quietly: bool = False) -> None:
        self.skipped.append(message)
        if not quietly:
            self.warnings.append(message)

    def assume(self, message: str, *, quietly: bool = False) -> None:
        self.assumed.append(message)
        if not quietly:
            self.warnings.append(message)

    def adopt(self, tables: Tables, kept: np.ndarray) -> None:
        """What the door found: each kind of finding once, with how many tables it concerns."""
        found = tables.findings
        problems = {n: [f"This table is unusable. {text}"] for n, text in found.problems.items()}
        for said, quietly in ((problems, False), (found.notes, False), (found.remarks, True)):
            kinds: dict[str, list[tuple[int, str]]] = defaultdict(list)
            for number in sorted(said):
                if kept[number] and (said is problems or number not in problems):
                    for text in said[number]:
                        kinds[re.sub(r"[-+\d.e]*\d", "", text)].append((number, text))
            for (number, text), *others in kinds.values():
                [name] = tables.names([number])
                for remedy, from_here in _REMEDIES.items():
                    text = text.replace(remedy, from_here)
                more = f" (and {len(others):,} more tables)" if others else ""
                self.assume(f"{name}{more}: {text}".lstrip(": "), quietly=quietly)

    def deliver(self) -> tuple[list[str], list[str]]:
        """Warn, and return what was skipped and what was assumed."""
        messages = list(dict.fromkeys(self.warnings))
        for message in messages[:5]:
            warn(message)
        if len(messages) > 5:
            warn(f"Reading gave {len(messages) - 5} more warnings. See the frame's attrs.")
        return _shortened(self.skipped), _shortened(self.assumed)


def _shortened(messages: list[str]) -> list[str]:
    distinct = list(dict.fromkeys(messages))
    extra = len(distinct) - MOST_REPORTED
    return distinct[:MOST_REPORTED] + [f"… and {extra:,} more."] * (extra > 0)


class Request:
    """The arguments that settle what a file leaves open."""

    def __init__(
        self,
        columns: Mapping[Any, str | None] | None = None,
        measure: str | None = None,
        report: Report | None = None,
    ) -> None:
        if not isinstance(columns, Mapping | None):
            raise TableError("columns= maps headings to names, as in {'Alter': 'age', 2: 'qx'}.")
        self.columns = dict(columns or {})
        for heading, role in self.columns.items():
            if not isinstance(role, str | None):
                raise TableError(
                    f"columns= maps a heading or position to a name: write {{{role!r}: "
                    f"{heading!r}}}."
                )
        self.unmatched = set(self.columns)
        self.measure = given_name(measure) if measure else None
        if measure and not self.measure:
            raise TableError(f"Unknown measure {measure!r}. Choose from: {', '.join(MEASURES)}.")
        self.expected: Name | None = None  # for values that nothing else names
        self.report = report or Report()

    def role(self, cells: tuple[str, ...], position: int | None = None) -> str | None:
        """The caller's name for a column: "" to leave it out, and None if there is none."""
        if not self.columns:
            return None
        spellings = [*cells, " ".join(cells)]
        # Exact spellings come first, since only case tells lx from Lx.
        matches = [key for key in self.columns if key == position or key in spellings] or [
            key
            for key in self.columns
            if isinstance(key, str) and len(key) > 4 and plain(key) in map(plain, spellings)
        ]
        self.unmatched -= set(matches)
        return (self.columns[matches[0]] or "") if matches else None

    def name(self, cells: tuple[str, ...], position: int | None = None) -> Name | None:
        role = self.role(cells, position)
        return name_of(*cells) if role is None else given_name(role)

    def check_all_matched(self) -> None:
        for heading in self.unmatched:
            raise TableError(
                f"columns= names {heading!r}, but no column has that heading or position. Map "
                "the file's headings to names, as in columns={'Alter': 'age', 2: 'qx'}."
            )


def given_name(role: str) -> Name | None:
    """A measure as the caller writes it: "qx", or "qx per 1000"."""
    measure = role.split(" ")[0]
    if measure not in ROLES or measure == "age":
        return None
    scale = name.scale if (name := name_of(role)) else 1
    return Name("deaths" if measure == "dx" else measure, scale, certain=True)


def listed(items: list[str], most: int = 3) -> str:
    extra = len(items) - most
    return "; ".join(items[:most]) + (f"; and {extra:,} more" if extra > 0 else "")
