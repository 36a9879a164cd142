"""The door for a published table, whose printed e0 can say which of its columns is right."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..numerics import Array, Mask
from . import sources
from .closing import Options
from .findings import Findings
from .passage import build, compare_e0, understood
from .tables import EXTRAS, SOURCES, Batch, Tables, sources_in


def review(tables: Tables, done: Callable[[int], object]) -> Array:
    """Check the tables, and leave each with only its best source. Returns the gaps in e0."""
    gaps, kept = np.full(len(tables), np.nan), np.full(len(tables), -1)
    stated = tables.column("age_end")[tables.last]
    for batch in understood(tables):
        _prefer_printed_ex(batch)
        options = sources_in(batch.columns)
        choice = sources.choose(batch, published=True)
        for at, source in enumerate(options):
            for number, (gap, best) in _settle(tables, batch.take(choice == at), source).items():
                gaps[number], kept[number] = gap, SOURCES.index(best)
        tables.store(batch, *batch.columns)
        done(len(batch))
    _blank_others(tables, kept)
    _keep_telling_ends(tables, kept, stated)
    return gaps


def _prefer_printed_ex(batch: Batch) -> None:
    """Where a publisher's last rate and ex disagree, it is ex that covers the open interval."""
    ex, rate = batch.at_end("ex"), batch.at_end("mx")
    differs = (batch.at_end("age_end") == np.inf) & (ex > 0) & (np.abs(rate * ex - 1) > 0.01)
    if differs.any():
        batch.set_end("mx", np.where(differs, 1 / np.where(differs, ex, 1), rate))


def _trial(tables: Tables, batch: Batch, source: sources.Source) -> tuple[Findings, Array, Mask]:
    """What building from one source finds, the gaps in e0, and which tables fit."""
    scratch = replace(tables, findings=Findings())
    gaps, fits = np.full(len(batch), np.nan), np.zeros(len(batch), dtype=bool)
    part = replace(sources.only(source, batch), findings=scratch.findings)
    for closed, pieces in build(scratch, source, part, Options()):
        rows = np.searchsorted(batch.number, closed.number)
        gaps[rows], too_far = compare_e0(closed, source, pieces)
        fits[rows] = ~too_far
    return scratch.findings, gaps, fits


def _settle(
    tables: Tables, batch: Batch, first: sources.Source
) -> dict[int, tuple[float, sources.Source]]:
    """Each table's gap and source: the first choice, unless another fits much better."""
    settled: dict[int, tuple[float, sources.Source]] = {}
    verdicts: dict[int, Findings] = {}
    for source in sorted(sources_in(batch.columns), key=lambda source: source != first):
        if not len(batch):
            break
        found, gaps, fits = _trial(tables, batch, source)
        nearer = gaps < [settled.get(number, (0,))[0] / 2 for number in batch.number.tolist()]
        for row in np.flatnonzero(fits | nearer | (source == first)).tolist():
            number = int(batch.number[row])
            settled[number], verdicts[number] = (gaps[row], source), found
        if source != first:
            message = (
                f"The table is built from {sources.title(source)}, not {sources.title(first)}, "
                "which is unusable or does not give the printed life expectancy."
            )
            found.assume(batch.number[fits | nearer], message)
        batch = batch.take(~fits)
    for number, found in verdicts.items():
        tables.findings.adopt(number, found)
    return settled


def _blank_others(tables: Tables, kept: np.ndarray) -> None:
    columns = {}
    for at, source in enumerate(SOURCES):
        # Counts serve for fitting too, and come before every source but mx.
        wanted = (kept <= at if len(source) > 1 else kept == at) | (kept < 0)
        if source in sources_in(tables.values) and wanted.any():
            for name in source:
                columns[name] = np.where(wanted[tables.table], tables.values[name], np.nan)
    if not columns:  # deaths alone, which the user may join to exposures
        columns = {name: values for name, values in tables.values.items() if name not in EXTRAS}
    extras = {name: tables.values[name] for name in EXTRAS if name in tables.values}
    tables.values = columns | {
        n: values for n, values in extras.items() if not np.isnan(values).all()
    }


def _keep_telling_ends(tables: Tables, kept: np.ndarray, stated: Array) -> None:
    """Keep the column age_end only if some table would be judged otherwise without it."""
    end = tables.column("age_end")[tables.last]
    by_rates = (kept < 2) & np.isnan(tables.column("ex")[tables.last])
    noted = np.isin(np.arange(len(tables)), [*tables.findings.notes])
    refused = (kept < 0) & ~np.isnan(stated)  # for its ages, before any source was chosen
    if not (by_rates & (np.isfinite(end) | (np.isinf(end) & noted)) | refused).any():
        tables.values.pop("age_end", None)
