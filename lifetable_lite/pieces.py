"""Survival curves whose hazard is log-linear piece by piece, computed for many tables at once.

A piece is described on a unit interval by two numbers: ``h``, the cumulative hazard across it,
and ``s``, the rise in the logarithm of the hazard from one end to the other.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from .mesh import sums_above
from .numerics import Array, Index, Mask, Values, gauss, interpolant, solve_increasing
from .shapes import anywhere, at, by_table, clip, where

EXTINCT = 40.0  # a piece with this much cumulative hazard leaves nobody alive
# Past each limit of steepness a piece needs more nodes, for errors below about 1e-11.
_LIMITS, _ORDERS = (3.0, 14.0), (8, 20, 64)
_FEW = 8  # choosing rules for so few pieces would cost more than the finest does


def nonzero(s: Values) -> Values:
    """Formulas that divide by the slope also hold for a flat piece, if its slope is tiny."""
    return s + 1e-30


def _integrate(h: Values, s: Values, order: int = _ORDERS[-1]) -> tuple[Values, Values]:
    points, weights = gauss(order)
    s, many = nonzero(s), isinstance(s, np.ndarray)
    minus_H = np.expm1((points[:, None] if many else points) * s)
    minus_H *= h / -np.expm1(s)
    minus_dead = np.expm1(minus_H)
    minus_H *= minus_dead + 1.0
    # For arrays, BLAS would share the sums among threads, at a loss.
    total = partial(np.einsum, "i,in", weights) if many else weights.dot
    return -total(minus_dead), -total(minus_H)


_integrate_rows = by_table(_integrate)


@cache
def _gentle() -> Callable[[Array, Array], Array]:
    return interpolant(lambda h, s: np.array(_integrate(h, s)) / h, (9, 10))


def is_gentle(h: Array, s: Array) -> Mask:
    """The pieces for which a polynomial is as good as an integral, and several times quicker."""
    return np.maximum(h, np.abs(s)) <= 1.0


def integrals(h: Values, s: Values) -> tuple[Values, Values]:
    """∫ (1 − ℓ) and ∫ ℓH across each piece, for those who enter it."""
    if anywhere(h > EXTINCT):
        # Integrate only as far as anyone survives.
        s = nonzero(s)
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = where(h > EXTINCT, np.log1p(EXTINCT / h * np.expm1(s)) / s, 1.0)
        dead, lost = integrals(clip(h, 0, EXTINCT), s * reach)
        return dead * reach + (1 - reach), lost * reach
    if not isinstance(h, np.ndarray):
        return _integrate(h, s)
    if h.size <= _FEW:
        return _integrate_rows(h, s)
    steep = (~is_gentle(h, s)).nonzero()[0]
    result = _gentle()(h, s) * h if steep.size < h.size else np.empty((2, h.size))
    dead, lost, h, s = result[0], result[1], h[steep], s[steep]
    if steep.size <= _FEW:
        dead[steep], lost[steep] = _integrate_rows(h, s)
        return dead, lost
    rule = np.searchsorted(_LIMITS, np.abs(s) * (1 + np.minimum(h, 1)) + h)
    for number, order in enumerate(_ORDERS):
        if (chosen := (rule == number).nonzero()[0]).size:
            dead[steep[chosen]], lost[steep[chosen]] = _integrate(h[chosen], s[chosen], order)
    return dead, lost


@dataclass(frozen=True)
class Pieces:
    """One row for each table, one column for each piece. The last piece goes on for ever."""

    start: Array
    width: Array
    h: Array
    s: Array

    def take(self, rows: Index = slice(None), pieces: Index = slice(None)) -> "Pieces":
        return Pieces(*(x[rows][:, pieces] for x in (self.start, self.width, self.h, self.s)))

    @cached_property
    def at_edges(self) -> tuple[Array, Array, Array]:
        """H, ∫ₓ ℓ and ∫ₓ ℓH at the start of each piece, and at the end of the last."""
        dead, lost = integrals(self.h.ravel(), self.s.ravel())
        dead, lost = dead.reshape(self.h.shape), lost.reshape(self.h.shape)
        H = np.zeros((len(self.h), self.h.shape[1] + 1))
        np.add.accumulate(self.h, 1, out=H[:, 1:])
        at_start = H[:, :-1]
        entering = np.exp(-at_start) * self.width
        lived = entering * (1.0 - dead)
        return H, sums_above(lived), sums_above(lived * at_start + entering * lost)

    def cumulative_hazard(self, ages: Array) -> Array:
        """H at a column of ages, one for each table."""
        piece = (self.start <= ages).sum(axis=1, keepdims=True) - 1
        columns = self.start, self.width, self.h, nonzero(self.s), self.at_edges[0]
        start, width, h, s, H = (np.take_along_axis(x, piece, 1) for x in columns)
        return H + h * np.expm1(s * (ages - start) / width) / np.expm1(s)

    def summary(self) -> Array:
        """e₀, e†, H̄, a† and aᴴ of each table."""
        return _summary(self.start, self.width, self.h, self.s, *self.at_edges)[0]


@by_table
def _summary(*columns: Array) -> tuple[Array]:
    """Both thresholds are where the mean of H over the years still to be lived reaches a level."""
    lived, lost = columns[-2:]
    entropy = lost[0] / lived[0]
    results = [lived[0], lost[0], entropy]
    for level in (1 + 0 * entropy, 1 + entropy):
        piece = at((lost[1:] >= level * lived[1:]).argmax(axis=0))
        results.append(_crossing(level, *[x[piece] for x in columns]))
    return (np.array(results),)


def _crossing(
    level: Values,
    start: Values,
    width: Values,
    h: Values,
    s: Values,
    H: Values,
    lived: Values,
    lost: Values,
) -> Values:
    """The age in a piece at which the mean reaches the level, given the values at its start."""
    s, entering = nonzero(s), np.exp(-H) * width
    # The mean exceeds H itself, so the root comes before H reaches the level.
    rise, needed = np.expm1(s), clip(level - H, 0, np.inf)
    share = where(needed < h, needed, 0.0) / clip(h, 1e-300, np.inf)
    latest = where(needed < h, np.log1p(share * rise) / s, 1.0)
    at_start = lost / lived - level
    latest = where(at_start > -1e-9, 0.0, latest)
    slope = (at_start + level - H) * entering / lived
    args = level, h / rise, s, H, entering, lived, lost
    u = solve_increasing(_mean_above_level, -at_start / slope, slope, (0, latest), 1e-11, args)
    return where(at_start > 1e-9, np.nan, start + u * width)


def _mean_above_level(u: Values, *piece: Values) -> Values:
    """At the share ``u`` of the way through a piece."""
    level, amplitude, s, H, entering, lived, lost = piece
    dead, within = integrals(amplitude * np.expm1(s * u), s * u)
    part = entering * u
    return (lost - part * ((1 - dead) * H + within)) / (lived - part * (1 - dead)) - level
