"""Which rows are padding, and which tables are too incomplete to keep."""

import numpy as np

from ..errors import TableError, counted
from .report import Report, listed
from .tables import SOURCES, Tables

_WAYS = (*SOURCES, ("px",), ("dx",), ("deaths", "Lx"))


def _given(tables: Tables) -> np.ndarray:
    """The rows that give mortality in some form."""
    given = np.zeros(len(tables.age), dtype=bool)
    for way in _WAYS:
        if all(name in tables.values for name in way):
            given |= ~np.isnan(sum(tables.values[name] for name in way))
    return given


def has_mortality(tables: Tables, report: Report) -> bool:
    """False for deaths or exposures alone, which are returned for the user to join."""
    if _given(tables).any():
        return True
    tables.values.pop("age_end", None)
    names = ", ".join(tables.values) or "no values"
    if tables.values.keys() & {"deaths", "exposure"}:
        report.assume(
            f"The file gives only {names}, which summarize cannot use. If the deaths and the "
            "exposures are two files, call ll.read(deaths_file, exposure=exposure_file). If "
            "another column has them, name it with columns=. For all the deaths of one cohort, "
            "pass measure='dx'."
        )
        return False
    raise TableError(
        f"The file gives {names} by age, but a life table needs mx, qx, lx, or deaths with "
        "exposure. Find a file that has one of those."
    )


def without_padding(tables: Tables, report: Report) -> Tables:
    """Tables that share a column of ages may start later than it, or end sooner."""
    given, position = _given(tables), np.arange(len(tables.age))
    start = np.minimum.reduceat(np.where(given, position, len(given)), tables.first)
    end = np.maximum.reduceat(np.where(given, position, -1), tables.first)
    ex = tables.column("ex")
    closed = (end >= 0) & ((tables.column("age_end")[end] == np.inf) | (ex[end] > 0))
    # Survivors are whole at any age. Rates that stop are an unfinished cohort, or a select period.
    if "cohort" not in tables.labels:
        closed |= (end >= 0) & (tables.column("lx")[end] < 0.6 * tables.column("lx")[tables.first])
    padding = closed[tables.table] & (position > end[tables.table]) & np.isnan(ex)
    late = (start > tables.first) & (end >= 0)
    if late.any() and "cohort" not in tables.labels:
        padding |= late[tables.table] & (position < start[tables.table])
        names, ages = tables.names(np.flatnonzero(late)), tables.age[start[late]]
        report.assume(
            counted(
                len(names),
                "table has no values at its first ages, and starts later: ",
                "tables have no values at their first ages, and start later: ",
            )
            + listed([f"{name} at {age:g}".strip() for name, age in zip(names, ages, strict=True)])
            + "."
        )
    return tables.take(~padding) if padding.any() else tables


def without_unfinished(tables: Tables, report: Report) -> Tables:
    """Leave out the tables that the door refused for lack of values, unless they are all."""
    given = _given(tables)
    refused = np.isin(np.arange(len(tables)), [*tables.findings.problems])
    empty = tables.count(given) == 0
    late = refused & ~given[tables.first] & ~empty
    unfinished = refused & ~given[tables.last] & ~empty & ~late
    dropped = empty | late | unfinished
    if dropped.all():
        dropped = empty & ~empty.all()
    for which, reason in (
        (empty, "with no mx, qx or lx"),
        (late, "with no values at the first ages"),
        (unfinished, "ending while people are still alive, as unfinished cohorts do"),
    ):
        if (which & dropped).any():
            names = tables.names(np.flatnonzero(which))
            report.skip(f"Skipped {counted(len(names), 'table')} {reason}: {listed(names)}.")
            report.skipped += [f"Skipped {name}." for name in names]
    report.adopt(tables, ~dropped)
    return tables.take(~dropped[tables.table]) if dropped.any() else tables
