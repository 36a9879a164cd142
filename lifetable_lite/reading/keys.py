"""Which of a block's other columns tell its tables apart."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..door import vocabulary as words
from ..door.keys import combined
from ..door.tables import VALUES
from ..numerics import Array
from ..summaries import RESULTS
from .grid import Grid
from .headings import Column
from .request import Request


@dataclass
class Key:
    codes: np.ndarray
    labels: list[str]
    position: int = -1

    def take(self, rows: np.ndarray) -> np.ndarray:
        return np.array([label or None for label in self.labels], dtype=object)[self.codes[rows]]


def occurrence(codes: np.ndarray) -> np.ndarray:
    """How often each code has been seen before."""
    if codes.max() + 1 == len(codes):
        return np.zeros(len(codes), dtype=int)
    return pd.Series(codes).groupby(codes).cumcount().to_numpy()


def key_in(grid: Grid, rows: np.ndarray, column: int, age: Array) -> Key:
    """A column's labels. One that is printed only where a table starts holds for all its rows."""
    codes, labels = grid.labels(rows, column)
    if "" in labels:
        printed = codes != labels.index("")
        starts = np.append(True, ~(np.diff(age) > 0))
        if printed[0] and not (printed & ~starts).any():
            codes = codes[np.maximum.accumulate(np.where(printed, np.arange(len(codes)), 0))]
    return Key(codes, labels, column)


def known_key(column: Column, request: Request) -> str | None:
    role = request.role(column.cells, column.position)
    if role is not None:
        return role if role and not column.name else None
    return next(filter(None, map(words.key_of, reversed(column.cells))), None)


def choose_keys(
    grid: Grid,
    rows: np.ndarray,
    columns: list[Column],
    age: Array,
    indicator: np.ndarray,
    request: Request,
) -> dict[str, Key]:
    """Named keys, any columns needed to keep an age from repeating, and constant text."""
    age_code = pd.factorize(age, use_na_sentinel=False)[0]
    cell = combined(age_code, indicator)
    table = np.zeros(len(rows), dtype=np.int64)
    keys: dict[str, Key] = {}
    texts: list[tuple[Column, Key]] = []
    codes: list[Column] = []
    for column in sorted(columns, key=holds_codes):
        name = known_key(column, request)
        is_text = bool(grid.word[rows, column.position].any())
        if not name and not is_text and holds_years(grid.number[rows[:1000], column.position]):
            name = "year"
        if not name and not is_text:
            codes.append(column)
            continue
        key = key_in(grid, rows, column.position, age)
        if not any(key.labels):
            continue
        if name == "year" and _only_says_year(key.labels):
            continue
        if is_text and not name and _are_sexes(key.labels):
            name = "sex"
        if (
            name
            and name not in keys
            and (split := combined(table, key.codes)).max() <= len(rows) / 2
        ):
            keys[name], table = _as_sexes(key, column, request) if name == "sex" else key, split
        elif not (name == "sex" and name in keys):
            texts.append((column, key))

    distinct = combined(table, cell).max() + 1
    for column, known in [*texts, *((column, None) for column in codes)]:
        if distinct == len(rows):
            break
        key = known or key_in(grid, rows, column.position, age)
        split = combined(table, key.codes)
        finer = combined(split, cell).max() + 1
        if finer > distinct and _keeps_tables_whole(table, split, age):
            keys[_free_name(column, keys)], table, distinct = key, split, finer
    for column, key in texts:
        plain_label = column.cells and not holds_codes(column) and not known_key(column, request)
        unused = not any(key is other for other in keys.values())
        flags = all(words.is_missing(label) or len(label) < 2 for label in key.labels)
        if plain_label and unused and not flags and combined(table, key.codes).max() == table.max():
            keys[_free_name(column, keys)] = key
    return keys


def holds_years(values: Array) -> bool:
    return bool(((values >= 1700) & (values <= 2150) & (values % 1 == 0)).all())


def holds_codes(column: Column) -> bool:
    return bool(words.CODE.search(words.plain(column.heading)))


def _keeps_tables_whole(table: np.ndarray, split: np.ndarray, age: Array) -> bool:
    """A key gives tables that start at the first age. A flag or a count gives fragments."""
    ages = pd.Series(age)
    starts_alike = ages.groupby(split).transform("min") == ages.groupby(table).transform("min")
    return bool(starts_alike.groupby(split).first().mean() > 0.8 and split.max() < len(age) / 2)


def _free_name(column: Column, keys: dict[str, Key]) -> str:
    heading = column.heading if len(column.heading) < 40 else column.cells[-1]
    name = re.sub(r"\W+", "_", heading.casefold()).strip("_")
    while name in (*keys, *VALUES, *RESULTS, "table", "sheet", "group", ""):
        name += "_label"
    return name


def _only_says_year(labels: list[str]) -> bool:
    return len(labels) == 1 and labels[0].isalpha() and words.key_of(labels[0]) == "year"


def _are_sexes(labels: list[str]) -> bool:
    named = [words.sex_of(label) for label in labels if label]
    initials = {label.casefold() for label in labels if label} - {"t", "b"}
    return (all(named) and set(named) != {"total"}) or initials in (
        {"m", "f"},
        {"m", "h"},
        {"m", "v"},
    )


def _as_sexes(key: Key, column: Column, request: Request) -> Key:
    short, report = words.sexes_of_letters(key.labels, " ".join(request.seen)), request.report
    letters = {label.casefold() for label in key.labels} - {"t", "b", ""}
    if letters == {"m", "v"} or (letters == {"m"} and words.plain(column.heading) == "sexo"):
        message = f"The letter M under {column.heading!r} was read as {short['m']}."
        report.assume(
            f"{message} To keep it, rename that column with columns=.", quietly=len(letters) > 1
        )
    if set(key.labels) <= {"1", "2", "3"} or {"1", "2"} <= set(key.labels):
        short |= {"1": "male", "2": "female", "3": "total", "0": "total"}
        report.assume(
            "Sex is given as a number, and was read as 1 for male and 2 for female. To keep the "
            "numbers, give that column another name with columns=."
        )
    labels = [short.get(x.casefold()) or words.sex_of(x) or x for x in key.labels]
    codes, distinct = pd.factorize(np.array(labels, dtype=object))
    return Key(codes[key.codes], list(distinct), key.position)
