"""Tables on their way in: all of them in long columns, and equally long ones as a batch."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..errors import warn
from ..numerics import Array, Mask, Values, padded
from ..shapes import anywhere, everywhere
from .findings import Findings

# The ways to give a table, best first. lx comes last because it is printed rounded.
SOURCES = (("mx",), ("deaths", "exposure"), ("qx",), ("lx",))
# age_end is the exact age at which an interval ends: inf if it is open, nan if nothing says.
EXTRAS = ("ax", "ex", "age_end")
VALUES = {"age", *(name for each in SOURCES for name in each), *EXTRAS, "px", "dx", "Lx", "Tx"}
FEW_SURVIVORS = 1e-3  # how a table ends hardly matters once fewer than this are alive
CELLS_AT_ONCE = 120_000  # in one batch: fewer cost more calls, and more would leave the cache
_MOST_DECIMALS = 8


def sources_in(names: Container[str]) -> list[tuple[str, ...]]:
    return [source for source in SOURCES if all(map(names.__contains__, source))]


def rounding(values: Array) -> Array:
    """The unit of the last printed digit in each row of values."""
    unit = np.full(len(values), 10.0**-_MOST_DECIMALS)
    rows = np.arange(len(values))
    for decimals in reversed(range(_MOST_DECIMALS)):
        scaled = values[rows] * 10.0**decimals
        with np.errstate(invalid="ignore"):
            finer = np.abs(scaled - np.round(scaled)) > 1e-9 + 1e-14 * np.abs(scaled)
        rows = rows[~finer.any(axis=1)]
        if not rows.size:
            break
        unit[rows] = 10.0**-decimals
    return unit


@dataclass
class Tables:
    """Rows in order of table and age."""

    labels: pd.DataFrame  # a row for each table, a column for each key
    table: np.ndarray
    age: Array
    values: dict[str, Array]
    findings: Findings = field(default_factory=Findings)
    # For each column, the tables with text in it. That is a problem only if the column is used.
    unreadable: dict[str, dict[int, str]] = field(default_factory=dict)
    female: Array | None = None  # each table's weight on the female infant rule; ½ by default

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def first(self) -> np.ndarray:
        return self.table.searchsorted(np.arange(len(self)))

    @cached_property
    def last(self) -> np.ndarray:
        return self.table.searchsorted(np.arange(len(self)), side="right") - 1

    @cached_property
    def width(self) -> Array:
        """Of each interval; nan for the last of a table."""
        return self.following(self.age) - self.age

    def following(self, values: Array) -> Array:
        shifted = np.roll(values, -1)
        shifted[self.last] = np.nan
        return shifted

    def column(self, name: str) -> Array:
        return self.values[name] if name in self.values else np.full(len(self.age), np.nan)

    def count(self, where: np.ndarray) -> np.ndarray:
        return np.bincount(self.table[where], minlength=len(self))

    def take(self, rows: np.ndarray) -> Tables:
        """Some of the rows, as new tables with no findings yet."""
        table, kept = pd.factorize(self.table[rows])
        values = {name: column[rows] for name, column in self.values.items()}
        female = None if self.female is None else self.female[kept]
        labels = self.labels.take(kept).reset_index(drop=True)
        return Tables(labels, table, self.age[rows], values, female=female)

    def names(self, which: object) -> list[str]:
        """Each table's labels as one text, which is empty if it has none."""
        rows = self.labels.iloc[np.asarray(which)].to_numpy(dtype=object)
        return [", ".join(str(label) for label in row if pd.notna(label)) for row in rows]

    def name(self) -> str:
        return self.names([0])[0] if len(self.labels.columns) else ""

    def warn_once(self, advice: str = "") -> None:
        """One warning for all the usable tables that have notes."""
        if noted := sorted(self.findings.notes.keys() - self.findings.problems.keys()):
            [name] = self.names(noted[:1])
            warn(
                f"{len(noted)} of {len(self)} tables needed an assumption{advice}. "
                f"{name + ': ' if name else ''}{' '.join(self.findings.notes[noted[0]])}"
            )

    def frame(self) -> pd.DataFrame:
        keys = self.labels.iloc[self.table].reset_index(drop=True)
        return keys.assign(age=self.age, **self.values)

    def batches(self) -> Iterator[Batch]:
        if len(self.age) > CELLS_AT_ONCE:
            # Once glibc has freed a large block, it keeps each batch's memory for the next.
            np.empty(30 * CELLS_AT_ONCE)
        female = np.full(len(self), 0.5) if self.female is None else self.female
        for number, rows in self._equally_long():
            columns = {name: column[rows] for name, column in self.values.items()}
            yield Batch(number, self.age[rows], columns, female[number], self.findings)

    def _equally_long(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The numbers of the tables in each batch, and their rows."""
        if len(self) == 1:
            yield np.zeros(1, int), np.arange(len(self.age))[None]
            return
        length = self.last + 1 - self.first
        for size in sorted({*length.tolist()}):
            (alike,) = (length == size).nonzero()
            step = max(CELLS_AT_ONCE // size, 1)
            for number in (alike[at : at + step] for at in range(0, len(alike), step)):
                yield number, self.first[number, None] + np.arange(size)

    def store(self, batch: Batch, *names: str) -> None:
        """Write a batch's columns back to the rows that they came from."""
        rows = self.first[batch.number, None] + np.arange(batch.age.shape[1])
        for name in names:
            self.values.setdefault(name, self.column(name))[rows] = batch.columns[name]
        self.age[rows] = batch.age


@dataclass
class Batch:
    """Equally long tables: a row for each table and a column for each age."""

    number: np.ndarray
    age: Array
    columns: dict[str, Array]
    female: Array
    findings: Findings

    def __len__(self) -> int:
        return len(self.number)

    @cached_property
    def width(self) -> Array:
        return self.age[:, 1:] - self.age[:, :-1]

    def column(self, name: str) -> Array:
        return self.columns[name] if name in self.columns else np.full(self.age.shape, np.nan)

    def at_end(self, name: str) -> Array:
        """A column's value at each table's last age."""
        return self.columns[name][:, -1] if name in self.columns else self.number * np.nan

    def set_end(self, name: str, values: Values) -> None:
        self.columns.setdefault(name, self.column(name))[:, -1] = values

    def take(self, which: Mask, ages: int | None = None) -> Batch:
        """Some of the tables, and perhaps only their first ages."""
        if ages is None and everywhere(which):
            return self
        columns = {name: column[which, :ages] for name, column in self.columns.items()}
        age, female = self.age[which, :ages], self.female[which]
        return replace(self, number=self.number[which], age=age, columns=columns, female=female)

    def sound(self) -> Batch:
        """The tables that have no problem so far."""
        if not (problems := self.findings.problems):
            return self
        return self.take(np.array([n not in problems for n in self.number.tolist()], dtype=bool))

    def refuse(self, where: Mask, message: str, **values: Values) -> None:
        if anywhere(where):
            for number, text in self._describe(where, message, values):
                self.findings.refuse([number], text)

    def assume(self, where: Mask, message: str, *, quietly: bool = False, **values: Values) -> None:
        if anywhere(where):
            for number, text in self._describe(where, message, values):
                self.findings.assume([number], text, quietly=quietly)

    def _describe(self, where: Mask, message: str, values: dict) -> Iterator[tuple[int, str]]:
        """The message at each table's first marked age. A mask of tables marks their last."""
        for row in np.flatnonzero(where.any(axis=1) if where.ndim > 1 else where).tolist():
            at = int(where[row].argmax()) if where.ndim > 1 else self.age.shape[1] - 1
            found = {name: x[row, at] if x.ndim > 1 else x[row] for name, x in values.items()}
            age, before = self.age[row, at], self.age[row, max(at - 1, 0)]
            yield int(self.number[row]), message.format(age=age, before=before, **found)


def surviving(h: Array) -> Array:
    """The share who survive all these intervals, from the cumulative hazard in each."""
    return np.exp(-np.add.reduce(h, 1))


def survivors(h: Array) -> Array:
    """The share alive at the start of each interval, and at the end of the last."""
    return np.exp(-padded(h).cumsum(axis=1))


def reached(batch: Batch, rate: Array) -> Array:
    """Roughly the share alive at each age, from rates that may have gaps."""
    hazard = np.zeros_like(batch.age)
    with np.errstate(invalid="ignore"):
        np.cumsum(np.fmax(rate[:, : batch.width.shape[1]] * batch.width, 0), 1, out=hazard[:, 1:])
    return np.exp(-hazard)
