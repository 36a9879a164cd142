"""What makes a table unusable, checked for many tables at once."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .numerics import Array

Mask = NDArray[np.bool_]


@dataclass
class Findings:
    """Each table's first problem and what was assumed for it, by row."""

    age: Array
    problems: dict[int, str] = field(default_factory=dict)
    assumptions: dict[int, list[str]] = field(default_factory=dict)

    def _describe(self, where: Mask, values: Array, message: str) -> dict[int, str]:
        if not where.any():
            return {}
        first = where.argmax(axis=1)
        return {
            row: message.format(age=self.age[row, first[row]], value=values[row, first[row]])
            for row in np.flatnonzero(where.any(axis=1)).tolist()
        }

    def refuse(self, where: Mask, values: Array, message: str) -> None:
        self.problems = self._describe(where, values, message) | self.problems

    def assume(self, where: Mask, values: Array, message: str) -> None:
        for row, text in self._describe(where, values, message).items():
            self.assumptions.setdefault(row, []).append(text)

    def check_ages(self) -> None:
        age = self.age
        self.refuse(~np.isfinite(age), age, "An age is {value:g}. Give every row a finite age.")
        self.refuse(age < 0, age, "Age {age:g} is negative. Ages count from 0.")
        with np.errstate(invalid="ignore"):
            step = np.diff(age, prepend=-1)
        self.refuse(
            step == 0,
            age,
            "Age {age:g} is repeated. Give one row for each age, or add a column that tells "
            "the tables apart.",
        )
        self.refuse(step < 0, age, "Age {age:g} comes after a higher age. Sort the rows by age.")

    def check_column(self, name: str, values: Array, needed: Mask | bool = True) -> None:
        self.refuse(
            np.isnan(values) & needed,
            values,
            name + " at age {age:g} is missing (nan). Fill the gap, or close the table below "
            "that age with open_age=.",
        )
        self.refuse(
            (values < 0) | np.isinf(values),
            values,
            name + " at age {age:g} is {value:g}, but it must be finite and not negative. "
            "Check that row.",
        )

    def check_ax(self, ax: Array) -> None:
        self.check_column("ax", ax, needed=False)
        self.refuse(
            ax[:, :-1] > np.diff(self.age),
            ax,
            "ax at age {age:g} is {value:g}, more than the width of the interval. Give the "
            "years lived within the interval by those who die in it.",
        )


def at_last_age(condition: Mask | np.bool_, like: Array) -> Mask:
    """A condition on each table, as a mask that points at its open interval."""
    where = np.zeros(like.shape, dtype=bool)
    where[:, -1] = condition
    return where
