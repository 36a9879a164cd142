"""From a table's columns to a curve: a log-linear hazard in each closed interval.

Arrays have one row for each table and one column for each age, except inside ``by_table``.
The book's appendix "From a table to a curve" explains the method and measures its error.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from .numerics import Array, Values, interpolant, padded, solve_increasing, steps
from .pieces import EXTINCT, integrals, is_gentle
from .shapes import anywhere, by_table, clip, everywhere, where

STEEPEST = 60.0  # bounds s, so that an ax of 0 or of the whole width still has a curve
INFANT_PEAK = 1.5  # the first rate is a peak if it is this many times the second


def infant_ax(m0: Values, female: Values) -> tuple[Values, Values]:
    """Years lived by those who die at age 0 and at ages 1–4; ``female`` is 1, 0 or ½.

    The first is Andreev and Kingkade's rule, as in the HMD Methods Protocol (version 6).
    The second is Coale and Demeny's rule for their West model.
    """
    girls = where(m0 < 0.06891, 0.04667 + 3.88089 * m0, 0.31411)
    girls = where(m0 < 0.01724, 0.14903 - 2.05527 * m0, girls)
    boys = where(m0 < 0.08307, 0.02832 + 3.26021 * m0, 0.29915)
    boys = where(m0 < 0.0230, 0.14929 - 1.99545 * m0, boys)
    older_girls = clip(1.522 - 1.518 * m0, 1.361, np.inf)
    older_boys = clip(1.651 - 2.816 * m0, 1.352, np.inf)
    return female * girls + (1 - female) * boys, female * older_girls + (1 - female) * older_boys


@by_table
def _usual_shape(age: Array, rate: Array, female: Values) -> tuple[Array, Array]:
    """For a table without ax: the infant ax where a rule applies, and slopes from neighbours."""
    ax, s = np.empty_like(rate), np.empty_like(rate)
    ax[:], s[:] = np.nan, 0.0
    if len(rate) < 2:
        return ax, s
    width = age[1:] - age[:-1]
    # A rate belongs to the mean age of the years lived, a little before the midpoint.
    centre = age[:-1] + width * (0.5 - np.minimum(width * rate, 4.0) / 12.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        log_rate = np.log(rate)
        rise = log_rate[1:] - log_rate[:-1]
    between, fall = rise / (centre[1:] - centre[:-1]), -rise[0]
    peak = (age[0] == 0) & (fall > np.log(INFANT_PEAK))
    between[0] = where(peak, np.nan, between[0])
    usable = np.isfinite(between)
    between[~usable] = 0.0
    s[:-1] = between
    s[1:] += between
    s[1:-1] *= np.where(usable[1:] & usable[:-1], 0.5, 1.0)  # the mean, where there are two
    s = clip(s * width, -3.0, 3.0)
    # On any grid, a peak in the first interval falls to about the level of the second.
    fall = clip(fall, 0, 10)
    s[0] = where(peak, -fall - np.log1p(fall), s[0])
    human = (age[-1] >= 40) | (rate[-1] <= 0.15)  # no young people die so fast
    infant = peak & (width[0] == 1) & human
    a0, a1 = infant_ax(rate[0], female)
    # The rules are for human rates.
    ax[0] = where(infant & (a0 * rate[0] < 0.9), a0, np.nan)
    ax[1] = where(infant & (width[1] == 4) & (a1 * rate[1] < 0.9), a1, np.nan)
    return ax, s


def _straightened(share: Values) -> Values:
    """Close to s − h, by Kröger's (2015) approximation to the inverse Langevin function."""
    y = clip(2 * share - 1, 2e-9 - 1, 1 - 2e-9)
    square = y * y
    return y * (6 - square * (2.4 + square * (0.4 - 0.8 * square))) / (1 - square)


@by_table
def _slope_matching(h: Values, share: Values) -> tuple[Values]:
    """The slopes at which those who die have lived a given share of the interval."""

    def excess(s: Values, h: Values, q: Values, target: Values) -> Values:
        return _straightened(1 - integrals(h, s)[0] / q) - target

    h = clip(h, 1e-12, np.inf)
    q, target = -np.expm1(-h), _straightened(share)
    guess, bounds = target + clip(h, 0, 6), (-STEEPEST, STEEPEST)
    return (solve_increasing(excess, guess, 1.0, bounds, 1e-10 / q, (h, q, target)),)


def _solved_hazard(exposure: Values, s: Values, tolerance: float = 1e-11) -> tuple[Values]:
    def excess(h: Values, s: Values, exposure: Values) -> Values:
        return -np.expm1(-h) / (1 - integrals(h, s)[0]) - exposure

    bend = clip(exposure, 0, 4) * s / 12
    guess = exposure * np.exp(bend * clip(1 + bend - s * s / 60, 0.5, 2))
    slope, bounds = np.exp(-2 * bend), (0, 30 * exposure)
    return (solve_increasing(excess, guess, slope, bounds, tolerance, (s, exposure)),)


@cache
def _bend() -> Callable[[Array, Array], Array]:
    return interpolant(lambda x, s: (_solved_hazard(x, s, 1e-15)[0] / x - 1)[None] / s, (9, 10))


def hazard_matching(exposure: Array, s: Array) -> Array:
    """The cumulative hazards at which deaths ÷ years lived, times the width, is ``exposure``."""
    gentle = is_gentle(exposure, s)
    h = exposure * (1 + s * _bend()(exposure * gentle, s)[0])
    if (steep := (~gentle).nonzero()[0]).size:
        (h[steep],) = by_table(_solved_hazard)(exposure[steep], s[steep])
    return h


def _shape_from_rates(age: Array, rate: Array, ax: Array, female: Array) -> tuple[Array, Array]:
    """Every ax that is given or set by rule, and a slope for the other intervals."""
    if not anywhere(missing := np.isnan(ax)):
        return ax, np.zeros_like(rate)
    by_rule, s = _usual_shape(age, rate, female)
    return np.where(missing, by_rule, ax), s


def closed_from_rates(age: Array, rate: Array, ax: Array, female: Array) -> tuple[Array, Array]:
    """h and s of the closed intervals, from their death rates."""
    width = steps(age)
    ax, s = _shape_from_rates(age, rate, ax, female)
    known, exposure, share = ~np.isnan(ax), width * rate, ax / width
    h = np.empty_like(s)
    if not everywhere(known):  # picking the others out would cost more than passing these as flat
        h = hazard_matching((exposure * ~known).ravel(), (s * ~known).ravel()).reshape(s.shape)
    exposure, share = exposure[known], share[known]
    h[known] = matched = np.log1p(exposure / (1 - share * exposure))
    (s[known],) = _slope_matching(matched, share)
    return h, s


def closed_from_probabilities(
    age: Array, q: Array, ax: Array, female: Array
) -> tuple[Array, Array]:
    """h and s of the closed intervals, from their probabilities of dying."""
    width = steps(age)
    with np.errstate(divide="ignore"):
        h = np.minimum(-np.log1p(-q), EXTINCT)
    # Where everyone dies and no ax says when, they live half the interval, or less if the
    # hazard was already higher than that implies.
    before = padded(h / width)[:, :-1]
    ax = np.where((q == 1) & np.isnan(ax), 1 / np.clip(before, 2 / width, 20 / width), ax)
    with np.errstate(divide="ignore"):  # where everyone dies at once
        rate = np.where(np.isnan(ax), h / width, q / (width - (width - ax) * q))
    # The shape depends on the rates and the rates on the shape, but only weakly.
    for _ in range(6 if np.isnan(ax).any() else 1):
        share, s = _shape_from_rates(age, rate, ax, female)
        known = ~np.isnan(share)
        (s[known],) = _slope_matching(h[known], (share / width)[known])
        rate = q / (width * (1 - integrals(h.ravel(), s.ravel())[0].reshape(h.shape)))
    return h, s
