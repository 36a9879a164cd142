"""Tidy frames: which columns hold a table's values, and which tell tables apart."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .ages import interval_starts
from .errors import TableError
from .numerics import Array

# The ways to give a table, best first. lx comes last because it is printed rounded.
SOURCES = (("mx",), ("deaths", "exposure"), ("qx",), ("lx",))
EXTRAS = ("ax", "ex")
VALUES = {"age", "mx", "deaths", "exposure", "qx", "lx", "ax", "ex", "px", "dx", "Lx", "Tx"}


def keys_of(frame: pd.DataFrame) -> list:
    return [name for name in frame.columns if name not in VALUES]


def prepare(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with any named index as columns, once it is known to hold tables."""
    if not isinstance(frame, pd.DataFrame):
        raise TableError(
            f"Expected a DataFrame, not a {type(frame).__name__}. For a file, call ll.read first."
        )
    levels = [name for name in frame.index.names if name is not None and name not in frame]
    if levels:
        frame = frame.reset_index(levels)
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise TableError(f"The frame has two columns named {repeated!r}. Drop or rename one.")
    if not sources_of(frame) and ("deaths" in frame) != ("exposure" in frame):
        raise TableError(
            "A rate needs both 'deaths' and 'exposure', and this frame has only one. If they "
            "come as two files, call ll.read(deaths_file, exposure=exposure_file)."
        )
    if "age" not in frame or not sources_of(frame):
        raise TableError(
            "A table needs a column 'age' and one of 'mx', 'qx', 'lx', or 'deaths' with "
            f"'exposure'. This frame has {list(frame.columns)}: rename its columns."
        )
    return frame


def one_table(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows in order of age, once they are known to be those of a single table."""
    rows = prepare(rows)
    varying = [key for key in keys_of(rows) if len(rows[key].unique()) > 1]
    if varying:
        raise TableError(
            f"These rows differ in {varying}, so they hold more than one table. Select one, "
            "drop those columns if they are not keys, or pass the frame to ll.summarize."
        )
    if rows.empty:
        raise TableError("There are no rows. Check the selection that made this frame.")
    starts = interval_starts(rows["age"])
    return rows if (np.diff(starts) > 0).all() else rows.iloc[np.argsort(starts, kind="stable")]


def aligned(
    age: ArrayLike, given: Mapping[str, ArrayLike | None]
) -> tuple[Array, dict[str, Array]]:
    """Ages and columns as equally long arrays of numbers. A single ex is for the last age."""
    labels, starts = np.asarray(age), interval_starts(age)
    if starts.ndim != 1 or not starts.size:
        raise TableError("age must be a list with the start of each interval.")
    if np.isnan(starts).any():
        raise TableError(not_an_age(labels[np.isnan(starts)][0]))
    columns = {}
    for name, entries in given.items():
        if entries is None and name in EXTRAS:
            continue
        values, unreadable = numbers(entries)
        if name == "ex" and not values.ndim:
            values = np.append(np.full(len(starts) - 1, np.nan), values)
        if values.shape != starts.shape:
            raise TableError(
                f"{name} has {values.size} values for {starts.size} ages. Give one for each."
            )
        if unreadable.size:
            at = unreadable[0]
            raise TableError(not_a_number(name, labels[at], np.asarray(entries).flat[at]))
        columns[name] = values
    return starts, columns


def sources_of(frame: pd.DataFrame) -> list[tuple[str, ...]]:
    return [source for source in SOURCES if all(name in frame for name in source)]


def numbers(values: object) -> tuple[Array, np.ndarray]:
    """A column as floats, and the positions of entries that are neither numbers nor missing."""
    array = np.asarray(values)
    if array.dtype.kind in "iuf":
        return array.astype(float, copy=False), np.empty(0, dtype=int)
    entries = pd.Series(array.ravel(), dtype=object)
    missing = entries.isna() | entries.astype(str).str.strip().isin(["", "."])
    parsed = pd.to_numeric(entries.mask(missing), errors="coerce").to_numpy(dtype=float)
    return parsed.reshape(array.shape), np.flatnonzero(np.isnan(parsed) & ~missing.to_numpy())


def not_a_number(name: str, age: object, value: object) -> str:
    return f"{name} at age {age} is {str(value)!r}, which is not a number. Correct that entry."


def not_an_age(label: object) -> str:
    return f"{str(label)!r} is not an age. Write ages as 0, '1-4' or '110+'."


def best_source(columns: dict[str, Array], sources: list[tuple[str, ...]]) -> np.ndarray:
    """For each table (row), the first of the sources that goes furthest without a gap."""
    if len(sources) == 1:
        return np.zeros(len(columns[sources[0][0]]), dtype=int)
    gaps = [np.isnan(sum(columns[name] for name in source)) for source in sources]
    return np.argmax([np.logical_and.accumulate(~gap, axis=1).sum(axis=1) for gap in gaps], axis=0)
