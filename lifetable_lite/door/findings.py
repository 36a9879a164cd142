"""What the checks have to say about each table."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..errors import TableError, warn


@dataclass
class Findings:
    """By table number: its first problem, the notes that warn, and the remarks that need not."""

    problems: dict[int, str] = field(default_factory=dict)
    notes: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    remarks: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))

    def refuse(self, tables: Iterable[int], message: str) -> None:
        for table in tables:
            self.problems.setdefault(int(table), message)

    def assume(self, tables: Iterable[int], message: str, *, quietly: bool = False) -> None:
        for table in tables:
            said = (self.remarks if quietly else self.notes)[int(table)]
            if message not in said:
                said.append(message)

    def adopt(self, table: int, other: "Findings") -> None:
        if table in other.problems:
            self.refuse([table], other.problems[table])
        for said, quietly in ((other.notes, False), (other.remarks, True)):
            for message in said.get(table, []):
                self.assume([table], message, quietly=quietly)

    def deliver(self, name: str = "") -> None:
        """Raise the problem of a lone table, or warn of its notes."""
        prefix = f"{name}: " if name else ""
        if self.problems:
            raise TableError(prefix + self.problems[0])
        for note in self.notes.get(0, []):
            warn(prefix + note)
