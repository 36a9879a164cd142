"""Step 4: choose the column that each table is built from, and hold it against the others."""

from collections.abc import Iterator

import numpy as np

from ..numerics import Array, Mask, padded, row_medians
from .tables import EXTRAS, Batch, rounding, sources_in

Source = tuple[str, ...]

_FINE_ENOUGH = 1e-5  # further digits no longer move e0
_MATTERS = 1e-3  # a share of all deaths that is worth a warning


def split(batch: Batch) -> Iterator[tuple[Source, Batch]]:
    """The tables that use each source."""
    if len(sources := sources_in(batch.columns)) == 1:
        yield sources[0], only(sources[0], batch)
        return
    choice = choose(batch)
    for at, source in enumerate(sources):
        if (chosen := choice == at).any():
            yield source, only(source, batch).take(chosen)


def only(source: Source, batch: Batch) -> Batch:
    columns = {name: values for name, values in batch.columns.items() if name in source + EXTRAS}
    return Batch(batch.number, batch.age, columns, batch.female, batch.findings)


def title(source: Source) -> str:
    return " ÷ ".join(source)


def choose(batch: Batch, published: bool = False) -> np.ndarray:
    """The most complete and precise source. If two disagree, the user has edited the first."""
    sources = sources_in(batch.columns)
    batch.refuse(np.full(len(batch), not sources), "There is no mx, qx, lx or count. Add one.")
    if len(sources) < 2:
        return np.zeros(len(batch), dtype=int)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        units = [_unit(batch, source) for source in sources]
        gaps = np.array([_gaps(batch, source) for source in sources])
        choice = np.argmin(2 * gaps + np.clip(units, 1.01 * _FINE_ENOUGH, 1), axis=0)
        bounds = [_probabilities(batch, *each) for each in zip(sources, units, strict=True)]
        complete, settled = gaps == gaps.min(axis=0), np.zeros(len(batch), dtype=bool)
        # A printed e0 is a better judge, and comes later.
        judged = published & (batch.column("ex")[:, 0] > 0)
        for one, other in zip(*np.triu_indices(len(sources), 1), strict=True):
            wrong, unrelated = _disagreement(bounds[one], bounds[other])
            wrong &= (~settled & (complete[one] | complete[other]))[:, None]
            differs = wrong.any(axis=1)
            first = complete[one] & ~(unrelated & complete[other] & (sources[one] == ("mx",)))
            for used, spurned, where in ((one, other, first), (other, one, ~first)):
                for quietly in (False, True):
                    batch.assume(
                        wrong & (where & (judged == quietly))[:, None],
                        f"{title(sources[one])} and {title(sources[other])} disagree at age "
                        "{age:g}, where they give chances of dying of {one:.3g} and {other:.3g}. "
                        f"The table follows {title(sources[used])}. To follow "
                        f"{title(sources[spurned])}, leave out the other columns.",
                        quietly=quietly,
                        one=np.mean(bounds[one], axis=0),
                        other=np.mean(bounds[other], axis=0),
                    )
            choice = np.where(differs & ~judged, np.where(first, one, other), choice)
            settled |= differs
    return choice


def _unit(batch: Batch, source: Source) -> Array:
    """The rounding of a source, as a probability."""
    values = batch.columns[source[0]]
    if len(source) > 1:
        return np.zeros(len(batch))
    return rounding(values[:, :-1]) / (np.fmax(values[:, 0], 1) if source == ("lx",) else 1)


def _gaps(batch: Batch, source: Source) -> Array:
    missing = np.isnan(sum(batch.columns[name] for name in source))
    absent = missing.all(axis=1)
    if "lx" in batch.columns:
        missing &= batch.columns["lx"] != 0  # nobody is left to have a rate
    missing[:, -1] &= len(source) > 1
    return np.where(absent, np.inf, missing.sum(axis=1))


def _probabilities(batch: Batch, source: Source, unit: Array) -> tuple[Array, Array]:
    """The least and the most chance of dying in each closed interval that a source allows."""
    values, unit = batch.columns[source[0]], unit[:, None]
    if source == ("lx",):
        q, unit = 1 - values[:, 1:] / values[:, :-1], unit * values[:, :1].clip(1) / values[:, :-1]
        return q - unit, q + unit
    if source == ("qx",):
        return values[:, :-1] - unit, values[:, :-1] + unit
    if len(source) > 1:
        values = values / batch.columns["exposure"]
    low, high = ((values[:, :-1] + side * unit).clip(0) * batch.width for side in (-1, 1))
    # Those who die lived between none of the interval and 70% of it.
    return low / (1 + low), np.minimum(high / (1 + 0.3 * high), 1)


def _disagreement(one: tuple[Array, Array], other: tuple[Array, Array]) -> tuple[Mask, Mask]:
    """Where two sources differ by enough to matter, and whether they have nothing in common."""
    gap = np.fmax(np.fmax(one[0] - 1.01 * other[1], other[0] - 1.01 * one[1]), 0)
    q = np.nan_to_num(np.mean(other, axis=0)).clip(0, 1)
    moved = gap * np.cumprod(padded(1 - q, 1), axis=1)[:, :-1]
    wrong = (moved.sum(axis=1) > _MATTERS)[:, None] & (
        moved >= moved.max(axis=1, initial=0)[:, None]
    )
    if not wrong.any():
        return wrong, wrong.any(axis=1)
    # An edit scales a column or changes a part of it. Fecundity named mx bears no relation.
    ratio = np.log(np.mean(one, axis=0).clip(1e-9) / np.where(q > 0, q, np.nan))
    spread = np.abs(ratio - row_medians(ratio)[:, None])
    never_dies = ((one[0] <= 0) & (other[0] > 0.05)).any(axis=1)
    mostly = (gap > 0).sum(axis=1) * 3 > (q > 0).sum(axis=1)
    return wrong, mostly & (never_dies | (row_medians(spread) > 0.5))
