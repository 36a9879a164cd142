"""The hazard in the open interval: a Gompertz curve that follows the last closed intervals.

Each estimate is a median over several intervals, so that no one rate decides it. Arrays have one
row for each table; ``edges`` are the ages between the closed intervals, and ``mean`` is the mean
hazard in each. The private functions take them with age as the first axis.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from .numerics import Array, Mask, Values, medians, scaled_exp1, solve_increasing, steps
from .pieces import EXTINCT, Pieces, nonzero
from .shapes import by_table, where

# The intervals that count lie in this share of the ages: the last 15 years of a table that
# closes at 85. As a share, it suits any unit of time.
RECENT = 0.18
FEWEST = 3  # a median of fewer would hang on one rate


@dataclass(frozen=True)
class Trend:
    """A straight line through the logarithms of the recent rates."""

    level: Array  # the hazard at the last edge
    slope: Array  # 0 where the rates do not rise
    scatter: Array  # the median distance of the logarithms from the line

    def mean_over(self, width: Array) -> Array:
        return self.level * exprel(self.slope * width)

    def open_rate(self) -> Array:
        """One over the life expectancy of those who follow the line to the end."""
        slope = np.maximum(self.slope, 1e-12 * self.level)
        return slope / scaled_exp1(self.level / slope)


def counts(edges: Array) -> Mask:
    """Which of the closed intervals are recent. Age is the first axis, as in ``by_table``."""
    recent = edges[:-1] + edges[1:] >= 2 * (1 - RECENT) * edges[-1]
    recent[-FEWEST:] = True
    return recent


def _recent(edges: Array, mean: Array) -> tuple[Array, Array, Array]:
    """How long before the end each recent interval ends, its width, and its log hazard or nan."""
    recent = counts(edges)
    first = min(recent.argmax(axis=0).flat)
    ends, mean = edges[first + 1 :], mean[first:]
    log_mean = np.log(np.where(recent[first:] & (mean > 0.0), mean, np.nan))
    return edges[-1] - ends, ends - edges[first:-1], log_mean


def trend(edges: Array, mean: Array) -> Trend:
    """The median of the slopes between pairs of recent rates, and the median level."""
    ago, width, log_mean = _recent(edges.T, mean.T)
    order = np.arange(len(width))
    left, right = (order[:, None] < order).nonzero()
    middle = ago + width / 2
    slope = medians((log_mean[right] - log_mean[left]) / (middle[left] - middle[right]))
    slope = np.where(slope * edges[:, -1] > 1e-9, slope, 0)
    levels = log_mean - _log_shape(slope, ago, width)
    level = medians(levels)
    return Trend(np.exp(level), slope, medians(np.abs(levels - level)))


def _log_shape(slope: Values, ago: Array, width: Array) -> Array:
    """The log of each interval's mean hazard, on a Gompertz curve that is 1 at the last edge."""
    fall = -nonzero(slope) * width
    return np.log(np.expm1(fall) / fall) - slope * ago


@by_table
def keeping_expectancy(edges: Array, mean: Array, open_rate: Values) -> tuple[Values, Values]:
    """The level and slope of a Gompertz hazard that leaves 1/m years to live.

    One such curve passes through each recent rate. This is the median one: it has as many of
    those rates above it as below. If they are no lower than m, it is flat.
    """
    if not mean.size:
        return open_rate, 0 * open_rate
    ago, width, log_mean = _recent(edges, mean)
    rise = np.log(open_rate) - medians(log_mean)

    # With z = level ÷ slope, life expectancy is e^z E₁(z) ÷ slope. The unknown u = ln(1 + 1/z)
    # is close to slope ÷ m, and the excess is nearly linear in it.
    def excess(u: Values, m: Values, ago: Array, width: Array, log_mean: Array) -> Values:
        z = 1 / np.expm1(u)
        b = m * scaled_exp1(z)
        return medians(log_mean - _log_shape(b, ago, width)) - np.log(z * b)

    rises = rise > 1e-9
    steepness = 0.9 * (1 + open_rate * medians(ago + 0.5 * width + 0.0 * log_mean))
    guess, args = where(rises, rise / steepness, 1.0), (open_rate, ago, width, log_mean)
    u = solve_increasing(excess, guess, steepness, (1e-11, 200), where(rises, 1e-8, np.inf), args)
    z = 1 / np.expm1(u)
    slope = open_rate * scaled_exp1(z)
    return where(rises, z * slope, open_rate), where(rises, slope, 0.0)


def from_levels(start: Array, level: Array, slope: Array) -> Pieces:
    """One curve, from the hazard at the start of each piece and the slope of its logarithm."""
    rise = nonzero(slope[:-1] * steps(start))
    h = level[:-1] * steps(start) * np.expm1(rise) / rise
    return attach(start[None], h[None], rise[None], level[-1:], slope[-1:])


def attach(age: Array, h: Array, s: Array, level: Array, slope: Array) -> Pieces:
    """The closed intervals, and a last piece that lasts until nobody is left."""
    slope = nonzero(slope / level) * level
    rise = np.log1p(EXTINCT * slope / level)
    pieces = Pieces(age, np.empty(age.shape), np.empty(age.shape), np.empty(age.shape))
    pieces.width[:, :-1], pieces.h[:, :-1], pieces.s[:, :-1] = steps(age), h, s
    pieces.width[:, -1], pieces.h[:, -1], pieces.s[:, -1] = rise / slope, EXTINCT, rise
    return pieces
