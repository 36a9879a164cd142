"""Confidence intervals from Poisson deaths, for many tables at once.

A rate that rests on D deaths has a relative variance of 1/D. So a result has the variance
Σ (∂result/∂ln m)² / D, and that derivative is the sensitivity, summed over the rate's interval.
"""

from collections.abc import Iterator
from dataclasses import replace
from numbers import Real

import numpy as np
from scipy.special import ndtri

from . import further, measures, tail
from .door import Closure, Tables
from .door.tables import FEW_SURVIVORS, Batch
from .errors import TableError
from .mesh import sums_above
from .numerics import Array
from .pieces import Pieces

FEWEST_PEOPLE, FEWEST_DEATHS = 20_000, 50  # measured in the book's chapter 14
_NUDGE = 1e-6
_STEP = 0.05  # in a log rate; wide enough to see past the corners of a median


def check(level: float, tables: Tables) -> None:
    if not (isinstance(level, Real) and 0 < level < 1):
        raise ValueError(f"level must lie between 0 and 1, such as 0.95, and not {level!r}.")
    if not {"deaths", "exposure"} <= tables.values.keys():
        raise TableError(
            "An interval depends on how many deaths were counted, which rates do not say. Give "
            "the columns 'deaths' and 'exposure' (person-years), or leave out level=."
        )


def bounds(
    tables: Tables, batch: Batch, pieces: Pieces, wanted: list[str], level: float, closure: Closure
) -> Array:
    """How far each result's low and high lie from it: (tables, results, 2)."""
    deaths = _counted(tables, batch, np.exp(-pieces.at_edges[0][:, :-1]))
    # One infant death weighs more than any other, so a year with none is not taken as certain.
    infants = tables.values["exposure"][tables.first[batch.number]]
    if (lucky := (deaths[:, 0] == 0) & (infants > 0) & (batch.age[:, 0] == 0)).any():
        pieces = replace(pieces, h=pieces.h.copy())
        deaths[lucky, 0], pieces.h[lucky, 0] = (
            1,
            np.minimum(pieces.width[lucky, 0] / infants[lucky], 0.1),
        )
    slopes = np.stack(list(_by_interval(pieces, wanted)), axis=1)
    _mend_open_interval(slopes, pieces, wanted, closure)
    per_death = slopes / np.where(deaths > 0, deaths, np.inf)[:, None]
    variance = (per_death * slopes).sum(axis=-1) + 0 * deaths.sum(axis=1, keepdims=True)
    # Had more died, the variance would be larger too, so the interval leans that way.
    z = ndtri((1 + level) / 2)
    lean = z**2 * (per_death**2 * slopes).sum(axis=-1) / (2 * np.maximum(variance, 1e-300))
    reach = np.sqrt(z**2 * variance + lean**2)
    return np.stack([lean - reach, lean + reach], axis=-1)


def _counted(tables: Tables, batch: Batch, alive: Array) -> Array:
    """The deaths behind each rate, with those of any pooled ages. Doubts tables with few."""
    rows = tables.first[batch.number, None] + np.arange(batch.age.shape[1])
    deaths, people = (
        np.bincount(tables.table, np.nan_to_num(tables.values[name]))[batch.number]
        for name in ("deaths", "exposure")
    )
    counts = np.where(tables.values["exposure"][rows] == 0, 0, tables.values["deaths"][rows])
    lacking = (np.isnan(counts) & (alive > FEW_SURVIVORS)).any(axis=1) | (deaths == 0)
    counts[:, -1] = np.maximum(deaths - np.nansum(counts[:, :-1], axis=1), 1)
    batch.assume(lacking, "There is no interval, because some ages have no count of deaths.")
    batch.assume(
        ((people.round() < FEWEST_PEOPLE) | (deaths < FEWEST_DEATHS)) & ~lacking,
        "With {deaths:,.0f} deaths in {people:,.0f} person-years, the population is too small "
        f"for the intervals to keep their level: they need {FEWEST_DEATHS} and "
        f"{FEWEST_PEOPLE:,}. Pool several years or areas.",
        deaths=deaths,
        people=people,
    )
    return np.where(lacking[:, None], np.nan, np.nan_to_num(counts))


def _by_interval(pieces: Pieces, wanted: list[str]) -> Iterator[Array]:
    """For each result in a summary's order, its derivative by the log hazard of each interval."""
    results = _results(pieces, wanted)
    thresholds = np.column_stack([results[:, 3:5], *(results[:, 5:].T[_are_ages(wanted)])])
    thresholds = np.fmax(thresholds, pieces.start[:, :1])
    _, curve, piece = further.sampled(pieces, thresholds)
    tables, size = pieces.h.shape
    cell = (np.arange(tables)[:, None] * size + piece).ravel()
    within = curve.H - np.take_along_axis(pieces.at_edges[0], piece, 1)
    lived = curve.survival * curve.weights

    def through(gradient: Array) -> Array:
        """A hazard that is higher in one interval raises H within it, and at all later ages."""
        own, whole = (
            np.bincount(cell, (lived * gradient * part).ravel(), tables * size).reshape(-1, size)
            for part in (within, 1)
        )
        return -own - pieces.h * sums_above(whole.astype(float))[:, 1:]

    x, H, of_e0 = curve.years, curve.H, through(np.ones(1))

    def with_threshold(name: str, age: Array) -> tuple[Array, Array]:
        """At a threshold ∫ₐ ℓK = 0. It moves by the change in that integral, over ℓK there."""
        value, K = measures.find(name)(curve)
        gradient, above = K(x, H), x > age - pieces.start[:, :1]
        of_value = through(gradient)
        moved = through(above * (gradient - (K(x, H + _NUDGE) - gradient) / _NUDGE))
        for argument, now, slope in (("e0", curve.e0, of_e0), ("value", value, of_value)):
            nudged = K(x, H, **{argument: now * (1 + _NUDGE)}) - gradient
            moved += (lived * above * nudged).sum(axis=1, keepdims=True) / (now * _NUDGE) * slope
        there = pieces.cumulative_hazard(age)
        return of_value, moved / (np.exp(-there) * K(age - pieces.start[:, :1], there))

    ages = iter(thresholds.T[..., None])
    (disparity, a_dagger), (entropy, a_entropy) = (
        with_threshold(name, next(ages)) for name in ("disparity", "entropy")
    )
    yield from (of_e0, disparity, entropy, a_dagger, a_entropy)
    for name in wanted:
        if name == "iqr":
            yield _of_quantile(pieces, 0.75) - _of_quantile(pieces, 0.25)
            continue
        value, threshold = with_threshold("variance" if name == "std" else name, next(ages))
        yield value / (2 * np.sqrt(measures.variance(curve)[0])) if name == "std" else value
        yield threshold


def _of_quantile(pieces: Pieces, share: float) -> Array:
    level = -np.log1p(-share)
    # One noisy rate says little about the hazard there, so it is measured over a span.
    span = np.diff(further.where_H_is(pieces, level * np.array([0.7, 1.3]))[1])
    return -np.diff(np.minimum(pieces.at_edges[0], level)) * span / (0.6 * level)


def _mend_open_interval(slopes: Array, pieces: Pieces, wanted: list[str], closure: Closure) -> None:
    """The open interval's curve is fitted to its own rate and the recent ones, so refit it."""
    age, h, s = pieces.start, pieces.h[:, :-1], pieces.s[:, :-1]
    rate, mean = 1 / pieces.take(pieces=slice(-1, None)).at_edges[1][:, 0], h / np.diff(age)

    def refitted(own: float, recent: float) -> Array:
        shape = rate * own, 0 * rate
        if closure == "rising":
            shape = tail.keeping_expectancy(age, mean * recent, rate * own)
        return _results(tail.attach(age, h, s, *shape), wanted)

    up, down = np.exp([_STEP, -_STEP])
    base = refitted(1, 1)
    slopes[..., -1] = np.nan_to_num(refitted(up, 1) - base) / _STEP
    if closure == "rising" and mean.size:
        recent = tail.counts(age.T).T & (mean > 0)
        share = recent / np.maximum(recent.sum(axis=1, keepdims=True), 1)
        slopes[..., :-1] += (
            np.nan_to_num(base - refitted(1, down))[..., None] / _STEP * share[:, None]
        )


def _results(pieces: Pieces, wanted: list[str]) -> Array:
    return np.column_stack([pieces.summary(), *further.of(pieces, wanted)])


def _are_ages(wanted: list[str]) -> list[bool]:
    return [column.startswith("a_") for column in further.columns(wanted)]
