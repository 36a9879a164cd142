"""A life table whose hazard is shared among causes of death."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import door, tail
from .door.causes import added_up
from .errors import unknown, warn
from .lifetable import LifeTable
from .numerics import Array
from .pieces import Pieces


class CauseTable(LifeTable):
    """A life table that knows its causes of death. Build it with :meth:`LifeTable.from_causes`.

    Within an interval, each cause has a fixed share of the hazard. ``causes`` lists their names,
    and ``shares`` has a row for each interval and a column for each cause.

    >>> rows = ll.datasets.load("denmark_causes", sex="male", year=1983)
    >>> ll.LifeTable.from_causes(rows).shares.loc[20, "violent"].round(2).item()
    0.76
    """

    def __init__(self, pieces: Pieces, rates: pd.DataFrame, label: str = "") -> None:
        super().__init__(pieces, label)
        self._rates = rates.set_axis(pd.Index(self.age, name="age"))
        self.causes = rates.columns.tolist()
        total = self._rates.sum(axis=1)
        # An age with no deaths has a hazard only if it took that of the age before.
        self.shares = self._rates.div(total.where(total > 0), axis=0).ffill().bfill()

    def without(self, cause: Hashable | Iterable[Hashable], share: float = 1.0) -> CauseTable:
        r"""The table with a ``share`` of the hazard of one cause, or of a list of them, removed.

        The hazard becomes :math:`\mu(x) - s\,\mu_c(x)`. The other causes keep theirs, which
        assumes that those who are spared are no frailer than the rest.

        >>> rows = ll.datasets.load("denmark_causes", sex="male", year=1983)
        >>> table = ll.LifeTable.from_causes(rows)
        >>> round(table.without("cancer").life_expectancy() - table.life_expectancy(), 1)
        3.3
        """
        if not 0 <= share <= 1:
            raise ValueError(f"The share must lie between 0 and 1, not {share}.")
        kept = 1 - share * self.shares.columns.isin(names := self._named(cause))
        factor = self.shares.to_numpy() @ kept
        if factor[-1] < 1e-9 or factor.min() < -1e-9:
            raise ValueError(
                f"Without {names} no hazard is left at age {self.age[factor < 1e-9][-1]:g}. "
                "Remove a smaller share, or close the table earlier with open_age=."
            )
        h, s = self._pieces.h * factor.clip(0), self._pieces.s
        level = self.hazard(self.age[-1:]) * factor[-1]
        pieces = tail.attach(self.age[None], h[:, :-1], s[:, :-1], level, self._slope[-1:])
        removed = (f"{share:.0%} of " if share < 1 else "") + " and ".join(map(str, names))
        label = f"{self.label}, without {removed}".lstrip(", ")
        return CauseTable(pieces, self._rates * kept, label)

    def deaths_by_cause(self, ages: ArrayLike | None = None) -> pd.DataFrame:
        """The share of the cohort that dies of each cause, in groups that start at ``ages``.

        >>> rows = ll.datasets.load("denmark_causes", sex="male", year=1983)
        >>> ll.LifeTable.from_causes(rows).deaths_by_cause([0, 65])["cancer"].round(2).to_dict()
        {0.0: 0.07, 65.0: 0.18}
        """
        starts = self.age if ages is None else door.rising_ages(ages)
        cuts = np.union1d(starts, self.age[self.age >= starts[0]])
        deaths = -np.diff(self.survival(cuts), append=0)[:, None] * self._on(cuts, self.shares)
        return in_groups(deaths, cuts, starts, self.causes)

    def _named(self, cause: Any) -> list:
        spelling = {str(name).casefold(): name for name in self.causes}
        given = list(cause) if pd.api.types.is_list_like(cause) else [cause]
        for name in given:
            if name not in self.causes and str(name).casefold() not in spelling:
                raise unknown("cause", name, self.causes)
        return [name if name in self.causes else spelling[str(name).casefold()] for name in given]

    def _on(self, ages: Array, by_interval: pd.DataFrame) -> Array:
        return by_interval.to_numpy()[self._piece(ages)[0]]


def from_rows(rows: pd.DataFrame, options: door.Options) -> CauseTable:
    found = added_up(door.from_frame(rows))
    table = LifeTable._build(found.total, options.open_age, options.closure)
    rates, last = found.rates.fillna(0), len(table.age) - 1
    if len(rates) > len(table.age):
        # Pooled ages count by the years lived at them: the population's, or else the cohort's.
        older, lived = rates.iloc[last:], found.total.column("exposure")[last:]
        if np.isnan(lived).all():
            lived = table.to_frame(ages=older.index)["Lx"].reindex(range(len(older))).to_numpy()
        rates.iloc[last] = np.average(older, axis=0, weights=np.nan_to_num(lived))
    return CauseTable(table._pieces, rates.iloc[: last + 1], table.label)


def allotted(
    before: CauseTable, after: CauseTable, cuts: Array, effects: tuple[Array, Array]
) -> tuple[Array, list]:
    """Each cause's part in the change between each cut and the next, and the causes' names.

    ``effects`` are what the earlier and the later hazard there do to the measure.
    """
    spelling = {str(name).strip().casefold(): name for name in before.causes}
    if any(spelling.get(str(name).strip().casefold(), name) != name for name in after.causes):
        names = [spelling.get(str(name).strip().casefold(), name) for name in after.causes]
        after = CauseTable(after._pieces, after._rates.T.groupby(np.array(names, object)).sum().T)
    _doubt_lone_causes(before, after)
    names, pair = list(dict.fromkeys(before.causes + after.causes)), (before, after)
    first, second = (effect[:, None] for effect in effects)
    shares, rates = (
        [t._on(cuts, getattr(t, kind).reindex(columns=names, fill_value=0)) for t in pair]
        for kind in ("shares", "_rates")
    )
    by_hazard = shares[1] * second - shares[0] * first
    if not np.array_equal(before.age, after.age):
        return by_hazard, names
    # A change in one rate also bends the curve within the interval. That small rest belongs to
    # the causes that changed: in proportion, or by size where their changes cancel.
    change, (m1, m2) = rates[1] - rates[0], (each.sum(axis=1, keepdims=True) for each in rates)
    size = np.abs(change).sum(axis=1, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        direct = change * (first + second) / (m1 + m2)
        weight = change * (m2 - m1) + 0.01 * np.abs(change) * size
        rest = (second - first - direct.sum(axis=1, keepdims=True)) / weight.sum(1, keepdims=True)
        return np.where(size > 1e-12 * (m1 + m2), direct + rest * weight, by_hazard), names


def _doubt_lone_causes(before: CauseTable, after: CauseTable) -> None:
    """A renamed cause would show as one great gain and one great loss."""
    lone = [
        f"only the {which} table has {', '.join(map(repr, names))}"
        for which, one, other in (("earlier", before, after), ("later", after, before))
        if (names := [c for c in one.causes if c not in other.causes and one._rates[c].any()])
    ]
    if lone:
        warn(
            f"The causes differ: {', and '.join(lone)}. A missing cause counts as no deaths. If it "
            "was renamed or regrouped, use the same names in both; if not, give it rates of 0."
        )


def in_groups(values: Array, cuts: Array, starts: Array, causes: list) -> pd.DataFrame:
    sums = np.add.reduceat(values, np.searchsorted(cuts, starts))
    return pd.DataFrame(sums, pd.Index(starts, name="age"), pd.Index(causes, name="cause"))
