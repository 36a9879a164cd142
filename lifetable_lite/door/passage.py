"""The steps that every table goes through, in order."""

from collections.abc import Iterator

import numpy as np

from ..numerics import Array, Mask
from ..pieces import Pieces
from . import ages, closing, derived, keys, scales, sources
from .closing import Curves, Options
from .tables import EXTRAS, Batch, Tables, rounding

E0_TOLERANCE = 0.05  # years


def understood(tables: Tables) -> Iterator[Batch]:
    """Batches with sound ages, and values per person and per unit of age."""
    if len(tables) > 1:
        keys.refuse_pieces(tables)
        keys.refuse_single_causes(tables)
    scales.settle(tables)
    for batch in tables.batches():
        if len(batch := batch.sound()) and len(batch := ages.understand(batch)):
            derived.complete(batch)
            yield batch


def curves(tables: Tables, options: Options) -> Curves:
    """The usable tables and their curves. ``tables.findings`` says why the others are not."""
    for batch in understood(tables):
        for source, part in sources.split(batch):
            for closed, pieces in build(tables, source, part, options):
                if "ex" in closed.columns and options.open_age in (None, "auto"):
                    compare_e0(closed, source, pieces)
                yield closed, pieces


def build(tables: Tables, source: sources.Source, batch: Batch, options: Options) -> Curves:
    for name in tables.unreadable.keys() & {*source, *EXTRAS}:
        for number in tables.unreadable[name].keys() & batch.number.tolist():
            tables.findings.refuse([number], tables.unreadable[name][number])
    if source != ("lx",):
        ages.warn_of_lost_rows(batch)
    yield from closing.close(batch.sound(), options)


def compare_e0(batch: Batch, source: sources.Source, pieces: Pieces) -> tuple[Array, Mask]:
    """How far each rebuilt life expectancy is from the table's own, and whether too far."""
    ex = batch.column("ex")
    if batch.age.shape[1] < 2 or np.isnan(ex[:, 0]).all():
        return np.full(len(batch), np.nan), np.zeros(len(batch), dtype=bool)
    rebuilt = pieces.at_edges[1][:, 0]
    gap = np.abs(rebuilt - ex[:, 0])
    coarse = np.maximum(0.5 * rounding(ex[:, :8]) + 0.02, 0.02 * batch.width.min(axis=1))
    too_far = gap > np.maximum(E0_TOLERANCE, coarse)
    batch.assume(
        too_far[:, None],
        "The rebuilt life expectancy differs from the table's own: at age {age:g} it is "
        f"{{rebuilt:.2f}} from {sources.title(source)}, and ex is {{ex:.2f}}. The two disagree, so "
        "check the columns. If you have changed the rates, leave out ex.",
        rebuilt=rebuilt,
        ex=ex,
    )
    return gap, too_far
