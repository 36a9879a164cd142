"""From parts to one frame, sorted by table and age."""

import numpy as np
import pandas as pd

from ..door.entry import shares_female
from ..door.keys import combined
from ..door.report import Report
from ..door.tables import Tables
from .keys import occurrence
from .parts import Part
from .source import MAX_ROWS, check_limit

_KEY_ORDER = ("country", "iso3", "region", "sex", "year", "cohort")


def assemble(parts: list[Part], report: Report) -> Tables:
    _add_titles(parts)
    sizes = [len(part.age) for part in parts]
    check_limit(sum(sizes), 2 * MAX_ROWS, "ages in all its tables")
    names = list(dict.fromkeys(name for part in parts for name in part.keys))
    names.sort(key=lambda name: (*_KEY_ORDER, name).index(name))
    codes, distinct = {}, {}
    for name in names:
        cells = [np.broadcast_to(np.array(p.keys.get(name), object), len(p.age)) for p in parts]
        codes[name], distinct[name] = pd.factorize(np.concatenate(cells))
    table = combined(np.zeros(sum(sizes), dtype=int), *(each + 1 for each in codes.values()))
    first = np.unique(table, return_index=True)[1]
    labels = pd.DataFrame(
        {name: _typed(name, distinct[name], codes[name][first]) for name in names},
        index=range(len(first)),
    )
    age = np.concatenate([part.age for part in parts])
    order = np.lexsort((age, table))
    values = {}
    for name in dict.fromkeys(name for part in parts for name in part.values):
        pieces = [part.values.pop(name, np.full(len(part.age), np.nan)) for part in parts]
        values[name] = np.concatenate(pieces)[order]
    tables = _without_repeats(Tables(labels, table[order], age[order], values), report)
    tables.female = shares_female(tables.labels)
    return tables


def _add_titles(parts: list[Part]) -> None:
    """The lines of their titles in which tables differ become the key "table"."""
    shared = set.intersection(*(set(part.title) for part in parts))
    for part in parts:
        if own := [line for line in part.title if line not in shared]:
            part.keys.setdefault("table", "; ".join(own))


def _typed(name: str, distinct: np.ndarray, codes: np.ndarray) -> pd.Series:
    """Years as whole numbers if they all are. Any other label is text."""
    if name in ("year", "cohort") and all(label.isdecimal() for label in distinct):
        years = pd.Series([*map(int, distinct), None], dtype="Int64").iloc[codes]
        return years.astype("Int64" if years.hasnans else int).reset_index(drop=True)
    return pd.Series(np.array([*distinct, None], dtype=object)[codes].tolist())


def _without_repeats(tables: Tables, report: Report) -> Tables:
    """Join rows of one age that agree, and number the tables that nothing tells apart."""
    if not (tables.width == 0).any():
        return tables
    measured = [name for name in tables.values if name != "age_end"]
    filled = np.any([~np.isnan(tables.values[name]) for name in measured], axis=0)
    repeated = (tables.width == 0) | (np.roll(tables.width, 1) == 0)
    oldest = np.fmax.reduceat(np.where(filled, tables.age, np.nan), tables.first)[tables.table]
    # "0-4" or "85 and over" may be printed beside the ages that make it up.
    step = pd.Series(np.where(tables.width == 0, np.nan, np.nan_to_num(tables.width, nan=np.inf)))
    wide = tables.column("age_end") > tables.age + step.bfill().to_numpy() + 0.02
    totals = repeated & wide & (tables.age < oldest)
    for age in np.unique(tables.age[totals & filled]):
        report.skip(f"The rows that add up the ages from {age:g} were left out.", quietly=True)
    tables = tables.take(~totals)
    starts = np.flatnonzero(np.roll(tables.width, 1) != 0)
    place = np.cumsum(np.roll(tables.width, 1) != 0) - 1
    clash = np.zeros(len(starts), dtype=bool)
    for column in map(tables.column, measured):
        clash |= np.fmax.reduceat(column, starts) > np.fmin.reduceat(column, starts)
    in_conflict = (tables.count(starts[clash]) > 0)[tables.table]
    numbered = tables.count(starts[clash]) > np.maximum(tables.count(starts) / 2, 1)
    for name, column in tables.values.items():
        joined = np.fmax.reduceat(column, starts)[place]
        tables.values[name] = np.where(in_conflict, column, joined)
    copy = occurrence(place)
    kept = in_conflict | (copy == 0)
    tables, copy = tables.take(kept), copy[kept]
    if not numbered.any():
        return tables  # a stray repeated age is reported with its table
    report.assume(
        "Some tables have the same labels, so the key 'number' counts them in the file's order. "
        "If a column tells them apart, name it, as in columns={0: 'region'}."
    )
    copy = np.where(numbered[tables.table], copy, 0)
    table = combined(tables.table, copy)
    first = np.unique(table, return_index=True)[1]
    labels = tables.labels.iloc[tables.table[first]].assign(number=copy[first] + 1)
    split = Tables(labels, table, tables.age, tables.values)
    return split.take(np.argsort(table, kind="stable"))
