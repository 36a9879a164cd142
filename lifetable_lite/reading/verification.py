"""Choose each table's most precise column, and hold the result against the printed e0."""

import warnings

import numpy as np
import pandas as pd

from ..errors import AssumptionWarning
from ..numerics import Array
from ..summaries import summarize
from ..tidy import EXTRAS, SOURCES
from .assembly import Tables
from .request import Report
from .units import rounding

TOLERANCE = 0.05  # years
_FINE_ENOUGH = 1e-5  # further digits no longer move e0


def keep_best_source(tables: Tables, report: Report) -> float:
    """Blank each table's other sources. Returns the largest gap to a printed e0, or nan."""
    sources: list[tuple[str, ...]] = [
        source for source in SOURCES if all(name in tables.values for name in source)
    ]
    if not sources:
        return np.nan
    choice = np.argmin([_coarseness(tables, source) for source in sources], axis=0)
    printed = tables.column("ex")[tables.first]
    printed[tables.first == tables.last] = np.nan
    tolerance = np.maximum(TOLERANCE, 0.5 * rounding(tables, tables.column("ex")) + 0.02)
    rebuilt = np.full(len(tables), np.nan)
    for at, source in enumerate(sources):
        which = (choice == at) & ~np.isnan(printed)
        rebuilt[which] = _life_expectancy(tables, source, which)
    preferred = choice.copy()
    for at, source in enumerate(sources):
        which = (preferred != at) & ~np.isnan(printed) & ~(np.abs(rebuilt - printed) <= tolerance)
        other = np.full(len(tables), np.nan)
        other[which] = _life_expectancy(tables, source, which)
        better = np.abs(other - printed) <= tolerance
        choice[better], rebuilt[better] = at, other[better]
    for table in np.flatnonzero(choice != preferred)[:1]:
        report.assume(
            f"In {np.sum(choice != preferred):,} tables the first choice of column does not give "
            f"the printed e0 and another does: {tables.names(np.array([table]))[0]} is built from "
            f"{sources[choice[table]][0]}, not {sources[preferred[table]][0]}."
        )
    _blank_others(tables, sources, choice)
    gap = np.abs(rebuilt - printed)
    if (gap > tolerance).any():
        worst = int(np.nanargmax(gap))
        [name] = tables.names(np.array([worst]))
        report.assume(
            f"In {np.sum(gap > tolerance):,} of {len(tables):,} tables the rebuilt life expectancy "
            f"differs from the printed one. The largest gap is in {name}: "
            f"{rebuilt[worst]:.2f} from {sources[choice[worst]][0]}, against {printed[worst]:.2f} "
            f"printed at age {tables.age[tables.first[worst]]:g}. Check that table, and name any "
            "misread column with columns=."
        )
    return float(np.fmax.reduce(gap))


def _coarseness(tables: Tables, source: tuple[str, ...]) -> Array:
    """Lower is better: first by gaps in the column, then by its rounding."""
    values = tables.values[source[0]]
    missing = np.isnan(sum(tables.values[name] for name in source))
    if "lx" in tables.values:
        missing &= tables.values["lx"] != 0  # nobody is left to have a rate
    missing[tables.last] &= (tables.count(~missing) == 0) | (len(source) > 1)
    unit = np.zeros(len(tables)) if len(source) > 1 else rounding(tables, values)
    if source == ("lx",):
        unit = unit / np.fmax(values[tables.first], 1)
    absent = tables.count(~np.isnan(values)) == 0
    return np.where(
        absent, np.inf, 2 * tables.count(missing) + np.clip(unit, 1.01 * _FINE_ENOUGH, 1)
    )


def _life_expectancy(tables: Tables, source: tuple[str, ...], which: np.ndarray) -> Array:
    if not which.any():
        return np.empty(0)
    rows = which[tables.table]
    columns = {name: tables.values[name][rows] for name in source + EXTRAS if name in tables.values}
    frame = pd.DataFrame({"table": tables.table[rows], "age": tables.age[rows], **columns})
    if "sex" in tables.labels:
        frame["sex"] = pd.Categorical(tables.labels["sex"]).take(tables.table[rows])
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return summarize(frame, progress=False)["e0"].to_numpy()


def _blank_others(tables: Tables, sources: list[tuple[str, ...]], choice: np.ndarray) -> None:
    kept = {}
    for at, source in enumerate(sources):
        # Counts serve for fitting too, and come before every source but mx.
        wanted = choice <= at if len(source) > 1 else choice == at
        if wanted.any():
            for name in source:
                kept[name] = np.where(wanted[tables.table], tables.values[name], np.nan)
    tables.values = kept | {name: tables.values[name] for name in EXTRAS if name in tables.values}
