"""What the caller asked for, and what the reader has to tell in return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import TableError, warn
from .vocabulary import MEASURES, Name, name_of, plain

ROLES = (*MEASURES, "dx", "age")
MOST_REPORTED = 200  # pandas copies attrs at every step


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
