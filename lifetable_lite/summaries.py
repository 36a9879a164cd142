"""Summaries of every table in a tidy frame."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from tqdm import tqdm

from . import tidy
from .ages import interval_starts
from .batch import Closure, OpenAge, build, share_female
from .errors import TableError, warn
from .numerics import Array
from .schedule import NO_A_DAGGER, SUMMARY

CELLS_AT_ONCE = 30_000  # keeps the arithmetic in the processor's cache
RESULTS = [*SUMMARY, "first_age", "note", "problem"]


def summarize(
    frame: pd.DataFrame,
    *,
    open_age: OpenAge = "auto",
    closure: Closure = "rising",
    progress: bool = True,
) -> pd.DataFrame:
    r"""One row for each table in a tidy frame, as :meth:`Schedule.summary` would give it.

    The columns are the table's keys; e0, e_dagger, entropy, a_dagger and a_entropy; then
    first_age, note and problem. An unusable table gets nan and its reason in ``problem``.
    ``note`` says what was assumed, or why :math:`a^\dagger` is missing. A run of more than two
    seconds shows a progress bar. The other arguments are those of :class:`LifeTable`.

    >>> rows = ll.datasets.load("wpp", country="Chile", year=2020)
    >>> ll.summarize(rows)[["sex", "e0", "a_entropy"]].round(1)
          sex    e0  a_entropy
    0  female  82.0       82.4
    1    male  76.8       77.6
    """
    frame = tidy.prepare(frame)
    keys, sources = tidy.keys_of(frame), tidy.sources_of(frame)
    if clash := [key for key in keys if key in RESULTS]:
        raise TableError(f"The column {clash[0]!r} has the name of a result. Rename or drop it.")
    age = interval_starts(frame["age"])
    table = _table_numbers(frame, keys)
    order = np.arange(len(frame))
    if ((np.diff(table) < 0) | ((np.diff(table) == 0) & ~(np.diff(age) > 0))).any():
        order = np.lexsort((age, table))
    length = np.bincount(table)
    first = np.cumsum(length) - length
    labels = frame[keys].iloc[order[first]].reset_index(drop=True)
    _refuse_stray_keys(labels, length)
    female = np.full(len(length), 0.5)
    if "sex" in keys:
        codes, sexes = pd.factorize(labels["sex"], use_na_sentinel=False)
        female = np.array([share_female(sex, strict=False) for sex in sexes])[codes]

    values = np.full((len(length), len(SUMMARY)), np.nan)
    problems, notes = np.full((2, len(length)), None, dtype=object)
    columns, unreadable = _numeric_columns(frame, sources, age, table)
    # Tables share a batch if they are as long, and would close at the same row.
    shape = length.copy()
    if open_age is not None and not isinstance(open_age, str):
        shape += len(frame) * np.bincount(table[age < open_age], minlength=len(length))
    with tqdm(total=len(length), unit=" tables", delay=2, leave=False, disable=not progress) as bar:
        for tables in _batches(shape, length):
            rows = order[first[tables, None] + np.arange(length[tables[0]])]
            block = {name: column[rows] for name, column in columns.items()}
            choice = tidy.best_source(block, sources)
            for source in np.unique(choice):
                chosen = choice == source
                names = [name for name in sources[source] + tidy.EXTRAS if name in block]
                given, which = {name: block[name][chosen] for name in names}, tables[chosen]
                batch = build(age[rows[chosen]], given, female[which], open_age, closure)
                values[which[batch.usable]] = batch.pieces.summary()
                for row, problem in batch.findings.problems.items():
                    problems[which[row]] = problem
                for row, assumptions in batch.findings.assumptions.items():
                    notes[which[row]] = " ".join(assumptions)
            bar.update(len(tables))
    for number, problem in unreadable.items():
        values[number], problems[number] = np.nan, problem

    usable = pd.isna(problems)
    notes[~usable] = None
    if assumed := notes[pd.notna(notes)].tolist():
        warn(
            f"{len(assumed)} of {len(notes)} tables needed an assumption; see 'note'. {assumed[0]}"
        )
    for number in np.flatnonzero(np.isnan(values[:, 3]) & usable).tolist():
        notes[number] = f"{notes[number] or ''} {NO_A_DAGGER}".strip()
    results = pd.DataFrame(values, columns=SUMMARY).assign(
        first_age=age[order[first]],
        note=pd.Series(notes, dtype=object),
        problem=pd.Series(problems, dtype=object),
    )
    return pd.concat([labels, results], axis=1)


def _table_numbers(frame: pd.DataFrame, keys: list) -> np.ndarray:
    """Each row's table, numbered in order of first appearance."""
    if not keys:
        return np.zeros(len(frame), dtype=int)
    return frame.groupby(keys, sort=False, dropna=False, observed=True).ngroup().to_numpy()


def _refuse_stray_keys(labels: pd.DataFrame, length: np.ndarray) -> None:
    """A column of values taken for a key would silently make each row a table of its own."""
    if len(length) > 1 and np.median(length) <= 1 and (length == 1).sum() > 1:
        raise TableError(
            f"The column {labels.nunique().idxmax()!r} splits the frame into tables of one row. "
            "Every column but age, mx, qx, lx, ax, ex, deaths and exposure is a key: drop it."
        )


def _numeric_columns(
    frame: pd.DataFrame, sources: list[tuple[str, ...]], age: Array, table: np.ndarray
) -> tuple[dict[str, Array], dict[int, str]]:
    """The value columns as floats, and a problem for each table with an unreadable entry."""
    columns, problems = {}, {}
    for name in [*(name for source in sources for name in source), *tidy.EXTRAS]:
        if name in frame:
            columns[name], unreadable = tidy.numbers(frame[name])
            for row in unreadable[::-1]:
                problems[table[row]] = tidy.not_a_number(
                    name, f"{age[row]:g}", frame[name].iat[row]
                )
    for row in np.flatnonzero(np.isnan(age)).tolist():
        problems[table[row]] = tidy.not_an_age(frame["age"].iat[row])
    return columns, problems


def _batches(shape: np.ndarray, length: np.ndarray) -> Iterator[np.ndarray]:
    by_shape = np.argsort(shape, kind="stable")
    for alike in np.split(by_shape, np.flatnonzero(np.diff(shape[by_shape])) + 1):
        if alike.size:
            yield from np.array_split(
                alike, min(alike.size, -(-alike.size * length[alike[0]] // CELLS_AT_ONCE))
            )
