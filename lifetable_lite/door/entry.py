"""From a frame, or from arrays, to tables."""

from collections.abc import Iterator, KeysView, Mapping, ValuesView
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import TableError, unknown
from ..numerics import Array
from ..shapes import anywhere
from . import keys as key_columns
from . import vocabulary as words
from .columns import named
from .labels import read_ages
from .tables import EXTRAS, VALUES, Tables

_NOT_SEQUENCES = (KeysView, ValuesView, Iterator)
_NO_LABELS = pd.DataFrame(index=range(1))
_SHARE_FEMALE = {"female": 1.0, "male": 0.0, "total": 0.5}


def from_frame(given: Any) -> Tables:
    """The tables of a tidy frame, whose rows may come in any order."""
    frame = named(given)
    age, end = read_ages(frame["age"])
    keys = [name for name in frame.columns if name not in VALUES]
    try:
        table, order, first = _grouped(frame, keys, age)
    except TypeError as error:
        raise TableError(f"One of {keys} holds no labels ({error}). Drop that column.") from None
    ignored = []
    # Pieces of one table cannot all start at one age.
    if keys and len(first) > 1 and (age[first] != age[first[0]]).any():
        kept = key_columns.true_keys(frame, keys, age)
        ignored, keys = [key for key in keys if key not in kept], kept
        if ignored:
            table, order, first = _grouped(frame, keys, age)
    labels = frame[keys].iloc[first].reset_index(drop=True)
    tables = Tables(labels, table[order], age[order], {}, female=shares_female(labels))
    if end is not None:
        tables.values["age_end"] = end[order]
    for name in VALUES.intersection(frame.columns) - {"age"}:
        values, text = _numbers(frame[name])
        tables.values[name] = values[order]
        tables.unreadable[name] = {
            int(table[row]): _not_a_number(name, f"{age[row]:g}", frame[name].iat[row])
            for row in text[::-1].tolist()
        }
    for row in np.flatnonzero(np.isnan(age)).tolist():
        tables.findings.refuse([table[row]], _not_an_age(frame["age"].iat[row], frame.index[row]))
    for key in ignored:
        message = f"The column {key!r} changes within a table, so it was not taken for a key."
        tables.findings.assume([0], message, quietly=True)
    return tables


def _grouped(frame: pd.DataFrame, keys: list, age: Array) -> tuple[np.ndarray, Any, np.ndarray]:
    """Each row's table, the order that sorts the rows, and the first row of each table."""
    table = key_columns.numbered(frame, keys)
    same = table[1:] == table[:-1]
    if ((table[1:] > table[:-1]) | (same & (age[1:] > age[:-1]))).all():
        return table, slice(None), np.flatnonzero(np.append(True, ~same)[: len(table)])
    order = np.lexsort((age, table))
    return table, order, order[np.flatnonzero(np.diff(table[order], prepend=-1))]


def one_table(rows: Any) -> Tables:
    """The same, for rows that must be those of a single table."""
    tables = from_frame(rows)
    if not len(tables):
        raise TableError("There are no rows. Check the selection that made this frame.")
    if len(tables) > 1:
        key_columns.refuse_pieces(tables)
        if len(tables.findings.problems) == len(tables) == 2:
            raise TableError(tables.findings.problems[0])
        varying = [key for key, labels in tables.labels.items() if len(labels.unique()) > 1]
        raise TableError(
            f"These rows differ in {varying}, so they hold more than one table. Select one, "
            "drop those columns if they are not keys, or pass the frame to ll.summarize."
        )
    return tables


def from_arrays(
    age: ArrayLike, given: Mapping[str, ArrayLike | None], sex: object = None
) -> Tables:
    """One table. A single ax is for every closed interval, and a single ex for the last age."""
    age, given = _listed(age), {name: _listed(entries) for name, entries in given.items()}
    labels, (start, end) = np.asarray(age), read_ages(age)
    if start.ndim != 1 or not start.size:
        raise TableError("age must be a list with the start of each interval.")
    if anywhere(unread := np.isnan(start)):
        row = unread.argmax()
        raise TableError(_not_an_age(labels[row], row))
    columns = {} if end is None else {"age_end": end}
    for name, entries in given.items():
        if entries is None and name in EXTRAS:
            continue
        values, text = _numbers(entries)
        if name in EXTRAS and not values.ndim:
            at_end = np.arange(len(start)) == len(start) - 1
            values = np.where(at_end == (name == "ex"), values, np.nan)
        if values.shape != start.shape:
            raise TableError(
                f"{name} has {values.size} values for {start.size} ages. Give one for each."
            )
        if text.size:
            row = text[0]
            raise TableError(_not_a_number(name, labels[row], np.asarray(entries).flat[row]))
        columns[name] = values
    share = 0.5 if sex is None else _share_female(sex, {"f": "female", "m": "male"})
    if np.isnan(share):
        raise unknown("sex", sex, _SHARE_FEMALE)
    return Tables(_NO_LABELS, np.zeros(len(start), int), start, columns, female=np.array([share]))


def _listed(entries: Any) -> Any:
    return list(entries) if isinstance(entries, _NOT_SEQUENCES) else entries


def shares_female(labels: pd.DataFrame) -> Array | None:
    """How each table weighs the female infant rule against the male one."""
    if (key := key_columns.key_named("sex", labels)) is None:
        return None
    codes, sexes = pd.factorize(labels[key], use_na_sentinel=False)
    letters = words.sexes_of_letters(map(str, sexes), str(key))
    return np.nan_to_num([_share_female(sex, letters) for sex in sexes], nan=0.5)[codes]


def _share_female(sex: object, letters: dict[str, str]) -> float:
    text = str(sex).strip().casefold()
    name = letters.get(text) or words.sex_of(text) or ("total" if text == "none" else "")
    return _SHARE_FEMALE.get(name, np.nan)


def _numbers(values: Any) -> tuple[Array, np.ndarray]:
    """A column as floats, and the positions of entries that are neither numbers nor missing."""
    array = np.asarray(values)
    if array.dtype.kind in "iuf":
        return array.astype(float, copy=False), np.empty(0, dtype=int)
    entries = pd.Series(array.ravel(), dtype=object)
    missing = entries.isna() | entries.astype(str).str.strip().isin(["", "."])
    parsed = pd.to_numeric(entries.mask(missing), errors="coerce").to_numpy(dtype=float)
    return parsed.reshape(array.shape), np.flatnonzero(np.isnan(parsed) & ~missing.to_numpy())


def _not_a_number(name: str, age: object, value: object) -> str:
    return f"{name} at age {age} is {str(value)!r}, which is not a number. Correct that entry."


def _not_an_age(label: object, row: object) -> str:
    return (
        f"{str(label)!r} is not an age (row {row}). Write ages as 0, '1-4' or '110+', or drop "
        "that row."
    )
