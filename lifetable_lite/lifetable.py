"""A life table as a schedule."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import door, smoothing
from .door import Closure, OpenAge
from .door.keys import key_named
from .errors import TableError, counted
from .numerics import Array, Values
from .pieces import Pieces, nonzero
from .schedule import Schedule

if TYPE_CHECKING:
    from .causes import CauseTable


class LifeTable(Schedule):
    r"""A table of ages, turned into one survival curve. Build it with a ``from_…`` method.

    In each interval the hazard is log-linear, :math:`\mu(x) = \mu_i e^{b_i (x - x_i)}`, and
    reproduces the table's own numbers. The constructors share these arguments.

    ``age``
        The start of each interval, as numbers or as text such as "1-4". The last is open,
        unless its label ("80-84") or its low rate shows that it is not.
    ``ax``
        Years lived in the interval by those who die in it. Where it is missing, the slope of
        the hazard comes from neighbouring rates, or from an infant rule for ``sex``. One number
        serves for every age.
    ``ex``
        The remaining life expectancy at the last age, for a table with no open interval.
    ``open_age``
        Pool this age and all above it into the open interval. With "auto", zeros and gaps in
        the rates take the last positive rate at ages that fewer than 1 in 1,000 reach.
    ``closure``
        "rising" lets the hazard go on rising in the open interval. "flat" holds it constant,
        as most other software does.

    >>> ll.LifeTable.from_rates([20, 25, 30], [0.1, 0.1, 0.1])
    LifeTable(ages 20 to 30+, 3 intervals)
    """

    _tabulated = True

    def __init__(self, pieces: Pieces, label: str = "") -> None:
        self._pieces, self.label = pieces, label
        self.age: Array = pieces.start[0].copy()
        self.age.flags.writeable = False
        self.first_age = float(self.age[0])

    @classmethod
    def from_rates(
        cls,
        age: ArrayLike,
        mx: ArrayLike,
        ax: ArrayLike | None = None,
        sex: str | None = None,
        *,
        ex: ArrayLike | None = None,
        open_age: OpenAge = None,
        closure: Closure = "rising",
    ) -> Self:
        r"""From death rates :math:`m_x`. With ``ax``, :math:`q_x = n m_x / (1 + (n - a_x) m_x)`.

        >>> round(ll.LifeTable.from_rates([0, 1, 2], [0.1, 0.1, 0.1]).life_expectancy(), 9)
        10.0
        """
        return cls._build(
            door.from_arrays(age, {"mx": mx, "ax": ax, "ex": ex}, sex), open_age, closure
        )

    @classmethod
    def from_probabilities(
        cls,
        age: ArrayLike,
        qx: ArrayLike,
        ax: ArrayLike | None = None,
        sex: str | None = None,
        *,
        ex: ArrayLike | None = None,
        open_age: OpenAge = None,
        closure: Closure = "rising",
    ) -> Self:
        r"""From probabilities of dying, :math:`q_x = 1 - \ell(x + n) / \ell(x)`.

        The open interval takes its length from ``ex``, or else from the last ``ax``. With
        neither, the hazard goes on from the last rates, with a warning if that matters.

        >>> table = ll.LifeTable.from_probabilities([0, 1, 2], [0.1, 0.1, 1], ex=9.5)
        >>> round(table.survival(2), 9)
        0.81
        """
        return cls._build(
            door.from_arrays(age, {"qx": qx, "ax": ax, "ex": ex}, sex), open_age, closure
        )

    @classmethod
    def from_survivors(
        cls,
        age: ArrayLike,
        lx: ArrayLike,
        ax: ArrayLike | None = None,
        sex: str | None = None,
        *,
        ex: ArrayLike | None = None,
        open_age: OpenAge = None,
        closure: Closure = "rising",
    ) -> Self:
        r"""From survivors :math:`l_x` with any radix: :math:`\ell(x) = l_x / l_0`.

        The table closes as in :meth:`from_probabilities`.

        >>> round(ll.LifeTable.from_survivors([0, 1, 2], [1000, 500, 0]).survival(1), 9)
        0.5
        """
        return cls._build(
            door.from_arrays(age, {"lx": lx, "ax": ax, "ex": ex}, sex), open_age, closure
        )

    @classmethod
    def from_counts(
        cls,
        age: ArrayLike,
        deaths: ArrayLike,
        exposure: ArrayLike,
        ax: ArrayLike | None = None,
        sex: str | None = None,
        *,
        ex: ArrayLike | None = None,
        open_age: OpenAge = None,
        closure: Closure = "rising",
    ) -> Self:
        r"""From deaths and person-years of exposure: :math:`m_x = D_x / E_x`.

        >>> table = ll.LifeTable.from_counts([0, 1], [1, 0], [2, 1.2], open_age=0)
        >>> round(table.life_expectancy(), 9)
        3.2
        """
        columns = {"deaths": deaths, "exposure": exposure, "ax": ax, "ex": ex}
        return cls._build(door.from_arrays(age, columns, sex), open_age, closure)

    @classmethod
    def from_frame(
        cls, rows: pd.DataFrame, *, open_age: OpenAge = "auto", closure: Closure = "rising"
    ) -> Self:
        """From the rows of one table in a tidy frame, in any order.

        It uses the most precise of mx, deaths with exposure, qx and lx, and ax, ex and sex
        where they are present. If two of them disagree it follows the first, with a warning.
        The other columns label the table.

        >>> rows = ll.datasets.load("usa", sex="female", year=2005)
        >>> round(ll.LifeTable.from_frame(rows).life_expectancy(), 1)
        80.1
        """
        return cls._build(door.one_table(rows), open_age, closure)

    @staticmethod
    def from_causes(
        rows: pd.DataFrame, *, open_age: OpenAge = "auto", closure: Closure = "rising"
    ) -> CauseTable:
        """From one population's rows, with a key ``cause``, and mx or deaths with exposure.

        The result is a :class:`CauseTable`. A cause with no row for an age has no deaths there,
        but each age needs at least one row, even if nobody died.
        A cause named "all causes" or "total", or left blank, is the total. If the others do not
        add up to it, there is a warning, and the difference becomes the cause "remainder".

        >>> rows = ll.datasets.load("denmark_causes", sex="male", year=1983)
        >>> ll.LifeTable.from_causes(rows)
        LifeTable(Denmark, male, 1983; ages 0 to 90+, 91 intervals)
        """
        from .causes import from_rows  # which builds on this module

        return from_rows(rows, door.Options(open_age, closure))

    def smoothed(self) -> LifeTable:
        """See :meth:`Schedule.smoothed`.

        >>> len(ll.datasets.table("Nigeria", "male", 2020).smoothed().age)
        101
        """
        pieces = smoothing.smoothed(self._pieces, self._drawing_step(), self.hazard(self.age[-1]))
        return self if pieces is self._pieces else LifeTable(pieces, self.label)

    def __repr__(self) -> str:
        label = f"{self.label}; " if self.label else ""
        ages = f"ages {self.age[0]:g} to {self.age[-1]:g}+"
        return f"LifeTable({label}{ages}, {counted(len(self.age), 'interval')})"

    @classmethod
    def _build(cls, table: door.Tables, open_age: OpenAge, closure: Closure) -> Self:
        curves = list(door.curves(table, door.Options(open_age, closure)))
        label = table.name()
        table.findings.deliver(label)
        return cls(curves[0][1], label)

    @cached_property
    def _slope(self) -> Array:
        return nonzero(self._pieces.s[0]) / self._pieces.width[0]

    @cached_property
    def _amplitude(self) -> Array:
        return self._pieces.h[0] / np.expm1(nonzero(self._pieces.s[0]))

    @cached_property
    def _H(self) -> Array:
        return np.concatenate([[0], self._pieces.h[0, :-1].cumsum()])

    def _piece(self, x: Array) -> tuple[np.ndarray, Array]:
        index = np.searchsorted(self.age, x, side="right") - 1
        return index, self._slope[index] * (x - self.age[index])

    def _hazard(self, x: Array) -> Array:
        index, rise = self._piece(x)
        return self._amplitude[index] * self._slope[index] * np.exp(rise)

    def _cumulative_hazard(self, x: Array) -> Array:
        index, rise = self._piece(x)
        return self._H[index] + self._amplitude[index] * np.expm1(rise)

    def _kinks(self) -> Array:
        return self.age

    def _summary(self) -> Values:
        return self._pieces.summary()[0]


def as_schedule(given: Schedule | pd.DataFrame) -> Schedule:
    """A schedule as it is, or the table that a frame's rows hold."""
    if isinstance(given, Schedule):
        return given
    try:
        causes = key_named("cause", given.columns) if isinstance(given, pd.DataFrame) else None
        several = causes is not None and given[causes].nunique() > 1
        return LifeTable.from_causes(given) if several else LifeTable.from_frame(given)
    except TableError as error:
        if "open_age=" not in str(error):
            raise
        advice = "Give that to ll.LifeTable.from_frame, and pass the table that it returns."
        raise TableError(f"{error} {advice}") from None
