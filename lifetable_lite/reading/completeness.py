"""Which tables are whole enough to keep."""

import numpy as np

from ..batch import FEW_SURVIVORS
from ..errors import TableError
from ..tidy import SOURCES
from .assembly import Tables
from .request import Report, listed

_LONGEST_LIFE = 130


def has_source(tables: Tables) -> np.ndarray:
    """The rows that give mortality in some form."""
    given = np.zeros(len(tables.age), dtype=bool)
    for source in SOURCES:
        if all(name in tables.values for name in source):
            given |= ~np.isnan(sum(tables.values[name] for name in source))
    return given


def whole_tables(tables: Tables, report: Report) -> Tables:
    given = has_source(tables)
    if not given.any():
        if tables.values.keys() & {"deaths", "exposure"}:
            return tables
        raise TableError(
            f"The file gives {', '.join(tables.values) or 'no values'} by age, but a life table "
            "needs mx, qx, lx, or deaths with exposure. If it has one, name it with columns=."
        )
    position = np.arange(len(given))
    end = np.maximum.reduceat(np.where(given, position, -1), tables.first)
    # Rows after an open interval, or after a printed ex, are only padding.
    closed = (end >= 0) & (tables.is_open[end] | (tables.column("ex")[end] > 0))
    padding = closed[tables.table] & (position > end[tables.table])
    padding &= np.isnan(tables.column("ex"))
    if padding.any():
        tables, given = tables.take(~padding), given[~padding]

    empty = tables.count(given) == 0
    late = ~given[tables.first] & ~empty
    unfinished = ~given[tables.last] & ~empty & ~late
    if unfinished.any():
        unfinished &= _share_alive(tables) > FEW_SURVIVORS
    dropped = empty | late | unfinished
    if dropped.all():
        dropped = empty  # with nothing else to show, let the table's own error name the age
    for which, reason in (
        (empty, "have no mx, qx or lx"),
        (late, "have no values at their first ages"),
        (unfinished, "stop while people are still alive, as unfinished cohorts do"),
    ):
        if (which & dropped).any():
            names = tables.names(np.flatnonzero(which))
            report.skip(f"Skipped {len(names):,} tables that {reason}: {listed(names)}.")
            report.skipped += [f"Skipped {name}." for name in names]
    if dropped.any():
        tables = tables.take(~dropped[tables.table])
    _warn_of_missing_rows(tables, report)
    _warn_of_lone_rows(tables, report)
    _warn_of_early_ends(tables, report)
    return tables


def _share_alive(tables: Tables) -> np.ndarray:
    """Roughly, where each table's values stop."""
    lx, width = tables.column("lx"), tables.width
    with np.errstate(divide="ignore", invalid="ignore"):
        hazards = (
            tables.column("mx") * width,
            tables.column("deaths") / tables.column("exposure") * width,
            -np.log1p(-np.minimum(tables.column("qx"), 1)),
            np.log(lx / tables.following(lx)),
        )
    totals = [np.bincount(tables.table, np.fmax(hazard, 0)) for hazard in hazards]
    return np.exp(-np.max(totals, axis=0))


def _warn_of_missing_rows(tables: Tables, report: Report) -> None:
    """A lost row would silently widen the interval before it."""
    width = tables.width
    before, after = np.roll(width, 1), tables.following(width)
    rows = np.flatnonzero((before == after) & (width > before) & (before > 0))
    if rows.size:
        row = rows[0]
        report.assume(
            f"In {tables.names(tables.table[rows[:1]])[0]}, age {tables.age[row + 1]:g} follows "
            f"age {tables.age[row]:g}, which was read as one wide interval. If rows are missing "
            "there, restore them."
        )


def _warn_of_lone_rows(tables: Tables, report: Report) -> None:
    """A mistyped label takes its row out of one table, and makes another of it."""
    lone = tables.first == tables.last
    if lone.any() and not lone.all():
        names = listed(tables.names(np.flatnonzero(lone)))
        report.assume(f"Some tables have only one row: {names}. Check those labels for a typo.")


def _warn_of_early_ends(tables: Tables, report: Report) -> None:
    """The last rate is taken to cover all older ages, which is absurd in a file cut short."""
    last = tables.last
    with np.errstate(divide="ignore", invalid="ignore"):
        counted = tables.column("deaths")[last] / tables.column("exposure")[last]
        reached = tables.age[last] + 1 / np.fmax(tables.column("mx")[last], counted)
    early = (reached > _LONGEST_LIFE) & (tables.age[last] < 85) & ~tables.is_open[last]
    early &= np.isnan(tables.column("ex")[last]) & (last > tables.first)
    for table in np.flatnonzero(early)[:1]:
        report.assume(
            f"In {tables.names(np.array([table]))[0]}, the last age is "
            f"{tables.age[last[table]]:g}, and its low rate was read as that of all older ages. "
            "If the file is cut short, download it again."
        )
