"""The measures beyond the usual five, with their thresholds, for many tables at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from . import measures
from .errors import unknown
from .mesh import ORDER, Sample, sums_above
from .numerics import Array, gauss, solve_increasing
from .pieces import Pieces, nonzero

NAMES = ("variance", "std", "cv", "gini", "theil", "iqr")
_IN_EVERY_SUMMARY = ("life_expectancy", "e0", "disparity", "e_dagger", "entropy")
# Panels end at these shares of the span to H = 1, and at these cumulative hazards.
_EARLY = 3.0 ** np.arange(-17, 0)
_LEVELS = np.array([1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 1, 1.5, 2, 3, 4, 5.5, 7, 9, 12, 16, 21, 30])


def chosen(names: Sequence[str]) -> list[str]:
    names = [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))
    for name in names:
        if name not in (*NAMES, *_IN_EVERY_SUMMARY):
            raise unknown("measure", name, NAMES)
    return [name for name in names if name in NAMES]


def columns(names: list[str]) -> list[str]:
    return [column for name in names for column in [name, f"a_{name}"][: 1 + (name != "iqr")]]


def of(pieces: Pieces, names: list[str]) -> Iterator[Array]:
    """The values of those columns, for each table."""
    if not names:
        return
    edges, sample, _ = sampled(pieces)
    for name in names:
        if name == "iqr":
            yield np.diff(where_H_is(pieces, -np.log([0.75, 0.25]))[1])[:, 0]
            continue
        value, gradient = measures.find("variance" if name == "std" else name)(sample)
        yield np.sqrt(value[:, 0]) if name == "std" else value[:, 0]
        yield _threshold(edges, sample.survival * gradient(sample.years, sample.H))


def where_H_is(pieces: Pieces, levels: Array) -> tuple[np.ndarray, Array]:
    """The piece in which each table's cumulative hazard reaches each level, and the age."""
    H = pieces.at_edges[0]
    piece = (H[:, None, 1:] < levels[:, None]).sum(axis=-1)
    start, width, h, s, before = (
        np.take_along_axis(x, piece, 1) for x in (pieces.start, pieces.width, pieces.h, pieces.s, H)
    )
    s = nonzero(s)
    return piece, start + width * np.log1p((levels - before) / h * np.expm1(s)) / s


def sampled(pieces: Pieces, cuts: Array | None = None) -> tuple[Array, Sample, np.ndarray]:
    """The edges of gentle panels, ``cuts`` among them; the curves at their nodes; their pieces."""
    count, size = pieces.h.shape
    piece, age = where_H_is(pieces, _LEVELS)
    first = pieces.start[:, :1]
    early = first + (age[:, _LEVELS == 1] - first) * _EARLY
    early = early if cuts is None else np.column_stack([early, cuts])
    left = np.column_stack([pieces.start, early, age])
    own = np.broadcast_to(np.append(np.arange(size), 0 * early[0]), (count, size + early.shape[1]))
    order = np.argsort(left, axis=1, kind="stable")
    left = np.take_along_axis(left, order, 1)
    piece = np.take_along_axis(np.column_stack([own.astype(int), piece]), order, 1)
    piece = np.maximum.accumulate(piece, axis=1)
    edges = np.column_stack([left, pieces.start[:, -1] + pieces.width[:, -1]])
    start, width, h, s, H = (
        np.take_along_axis(x, piece, 1)[..., None]
        for x in (pieces.start, pieces.width, pieces.h, nonzero(pieces.s), pieces.at_edges[0])
    )
    points, weights = gauss(ORDER)
    span = np.diff(edges)[..., None]
    nodes = left[..., None] + span * points
    H = H + h / np.expm1(s) * np.expm1(s * (nodes - start) / width)
    flat = (x.reshape(count, -1) for x in (nodes - first[..., None], span * weights, H))
    return edges, Sample(*flat), np.repeat(piece, ORDER, axis=1)


def _threshold(edges: Array, terms: Array) -> Array:
    """The age from which ∫ₓ ℓK is positive. In its panel, a polynomial stands in for ℓK."""
    points, weights = gauss(ORDER)
    terms, span = terms.reshape(len(edges), -1, ORDER), np.diff(edges)
    above = sums_above(terms @ weights * span)
    rounding = 1e-9 * (np.abs(terms) @ weights * span).sum(axis=1)
    cell = np.arange(len(edges)), np.maximum((above > 0).argmax(axis=1) - 1, 0)
    powers = np.arange(1, ORDER + 1)
    coefficients = np.linalg.solve(np.vander(points, increasing=True), terms[cell].T).T / powers
    at_start, rise = above[cell], above[cell[0], cell[1] + 1] - above[cell]

    def excess(u: Array, at_start: Array, coefficients: Array) -> Array:
        return at_start - (coefficients * u ** powers[:, None]).sum(axis=0)

    with np.errstate(divide="ignore", invalid="ignore"):
        guess, args = np.nan_to_num(-at_start / rise), (at_start, span[cell] * coefficients.T)
    u = solve_increasing(excess, guess, rise, (0, 1), 1e-3 * rounding, args)
    age = np.where(above[:, 0] > -rounding, edges[:, 0], edges[cell] + u * span[cell])
    return np.where(above[:, 0] > rounding, np.nan, age)
