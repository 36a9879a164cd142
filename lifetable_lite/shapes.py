"""Lets one piece of code serve many tables as arrays, and a single table as plain numbers.

NumPy takes ten times as long over an array of one entry as over a number. The helpers here
mean the same as their NumPy namesakes, and are quick for both.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

_FEW = 3  # up to this many, a loop is quicker than arrays


def by_table(function: Callable[..., tuple[Any, ...]]) -> Callable[..., Any]:
    """For a function whose arguments and results each have a row, or an entry, for each table.

    Inside it, age is the first axis. So ``rate[0]`` is every table's first rate, as an array,
    or, where the tables are few and come one at a time, as a number.
    """

    @wraps(function)
    def on_rows(*arrays: np.ndarray) -> list[Any]:
        if (count := len(arrays[0])) == 1:
            return [np.asarray(result)[None] for result in function(*[x[0] for x in arrays])]
        if not 0 < count <= _FEW:
            return [result.T for result in function(*[x.T for x in arrays])]
        rows = [function(*[x[row] for x in arrays]) for row in range(count)]
        return [np.array(result) for result in zip(*rows, strict=True)]

    return on_rows


def at(position: Any) -> Any:
    """The index of one position along the first axis for each table."""
    return (position, np.arange(len(position))) if isinstance(position, np.ndarray) else position


def where(condition: Any, yes: Any, no: Any) -> Any:
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def clip(x: Any, low: Any, high: Any) -> Any:
    if isinstance(x, np.ndarray):
        return np.minimum(np.maximum(x, low), high)
    return np.float64(low) if x < low else np.float64(high) if x > high else x


def anywhere(marks: Any) -> bool:
    return bool(np.count_nonzero(marks) if isinstance(marks, np.ndarray) else marks)


def everywhere(marks: Any) -> bool:
    return bool(np.count_nonzero(marks) == marks.size if isinstance(marks, np.ndarray) else marks)
