"""What there is to tell about a whole file: its columns, and what was skipped and assumed."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from ..errors import warn
from .tables import Tables

MOST_REPORTED = 200  # pandas copies attrs at every step
# The door's remedies are for a frame. These are their forms for a file.
_REMEDIES = {
    "give mx in its true unit": "give its scale in columns=, such as 'mx per 1000'",
    "give qx in its true unit": "give its scale in columns=, such as 'qx per 1000'",
    "divide them by 1,000": "name them 'mx per 1000' in columns=",
    "divide it by 1,000": "name it 'qx per 1000' in columns=",
    "leave out the other columns": "name it in measure=",
    "Give ex for that age to settle it": "Unless the file is cut short, add ex for that age",
    " open_age=": " summarize's open_age=",
}


@dataclass
class Report:
    skipped: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)

    def took(self, heading: str, role: str) -> None:
        if len(self.columns) < MOST_REPORTED and role not in self.columns.setdefault(heading, role):
            self.columns[heading] += f"; {role}"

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


def listed(items: list[str], most: int = 3) -> str:
    extra = len(items) - most
    return "; ".join(items[:most]) + (f"; and {extra:,} more" if extra > 0 else "")
