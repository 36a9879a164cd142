"""From a table's columns to a curve: a log-linear hazard in each closed interval.

Arrays have one row for each table and one column for each age. The book's appendix
"From a table to a curve" explains the method and measures its error.
"""

import numpy as np

from .numerics import Array, Index, solve_increasing
from .pieces import EXTINCT, integrals

STEEPEST = 60.0  # bounds s, so that an ax of 0 or of the whole width still has a curve
INFANT_PEAK = 1.5  # the first rate is a peak if it is this many times the second


def infant_ax(m0: Array, female: Array) -> tuple[Array, Array]:
    """Years lived by those who die at age 0 and at ages 1–4; ``female`` is 1, 0 or ½.

    The first is Andreev and Kingkade's rule, as in the HMD Methods Protocol (version 6).
    The second is Coale and Demeny's rule for their West model.
    """
    girls = np.select(
        [m0 < 0.01724, m0 < 0.06891], [0.14903 - 2.05527 * m0, 0.04667 + 3.88089 * m0], 0.31411
    )
    boys = np.select(
        [m0 < 0.0230, m0 < 0.08307], [0.14929 - 1.99545 * m0, 0.02832 + 3.26021 * m0], 0.29915
    )
    older_girls = np.maximum(1.522 - 1.518 * m0, 1.361)
    older_boys = np.maximum(1.651 - 2.816 * m0, 1.352)
    return female * girls + (1 - female) * boys, female * older_girls + (1 - female) * older_boys


def _usual_shape(age: Array, rate: Array, female: Array) -> tuple[Array, Array]:
    """For a table without ax: the infant ax where a rule applies, and slopes from neighbours."""
    width = np.diff(age)
    ax, s = np.full_like(rate, np.nan), np.zeros_like(rate)
    if rate.shape[1] < 2:
        return ax, s
    # A rate belongs to the mean age of the years lived, a little before the midpoint.
    centre = age[:, :-1] + width * (0.5 - np.minimum(width * rate, 4) / 12)
    with np.errstate(divide="ignore", invalid="ignore"):
        between = np.diff(np.log(rate)) / np.diff(centre)
        fall = np.log(rate[:, 0] / rate[:, 1])
    peak = (age[:, 0] == 0) & (fall > np.log(INFANT_PEAK))
    usable = np.isfinite(between)
    usable[peak, 0] = False
    between[~usable] = 0
    neighbours = np.zeros_like(rate)
    for side in (np.s_[:, :-1], np.s_[:, 1:]):
        s[side] += between
        neighbours[side] += usable
    s = np.clip(s * width / np.maximum(neighbours, 1), -3, 3)
    # On any grid, a peak in the first interval falls to about the level of the second.
    fall = np.minimum(fall[peak], 10)
    s[peak, 0] = -fall - np.log1p(fall)
    animal = (age[:, -1] < 40) & (rate[:, -1] > 0.15)  # no young people die so fast
    infant = peak & (width[:, 0] == 1) & ~animal
    child = infant & (width[:, 1] == 4)
    a0, a1 = infant_ax(rate[:, 0], female)
    ax[infant, 0], ax[child, 1] = a0[infant], a1[child]
    ax[ax * rate >= 0.9] = np.nan  # the rules are for human rates
    return ax, s


def _slope_matching(h: Array, share: Array) -> Array:
    """The slopes at which those who die have lived a given share of the interval."""

    def straighten(a: Array) -> Array:
        a = np.clip(a, 1e-9, 1 - 1e-9)
        return 1.5 * (1 / (1 - a) - 1 / a)  # close to s − h, and to linear in s

    h = np.maximum(h, 1e-12)
    q, target = -np.expm1(-h), straighten(share)

    def excess(s: Array, i: Index) -> Array:
        return straighten(1 - integrals(h[i], s, with_H=False)[0] / q[i]) - target[i]

    guess = target + np.minimum(h, 6)
    return solve_increasing(excess, guess, 1.0, (-STEEPEST, STEEPEST), 1e-10 / q)


def hazard_matching(exposure: Array, s: Array) -> Array:
    """The cumulative hazards at which deaths ÷ years lived, times the width, is ``exposure``."""

    def excess(h: Array, i: Index) -> Array:
        return -np.expm1(-h) / (1 - integrals(h, s[i], with_H=False)[0]) - exposure[i]

    bend = np.minimum(exposure, 4) * s / 12
    guess = exposure * np.exp(bend * (1 + bend - s * s / 60).clip(0.5, 2))
    return solve_increasing(excess, guess, np.exp(-2 * bend), (0, 30 * exposure), 1e-11)


def _shape_from_rates(age: Array, rate: Array, ax: Array, female: Array) -> tuple[Array, Array]:
    """Every ax that is given or set by rule, and a slope for the other intervals."""
    if not np.isnan(ax).any():
        return ax, np.zeros_like(rate)
    by_rule, s = _usual_shape(age, rate, female)
    return np.where(np.isnan(ax), by_rule, ax), s


def closed_from_rates(age: Array, rate: Array, ax: Array, female: Array) -> tuple[Array, Array]:
    """h and s of the closed intervals, from their death rates."""
    width = np.diff(age)
    ax, s = _shape_from_rates(age, rate, ax, female)
    known, exposure, share = ~np.isnan(ax), width * rate, ax / width
    if (
        2 * np.count_nonzero(known) < known.size
    ):  # picking the others out would cost more than solving for all
        h = hazard_matching(exposure.ravel(), s.ravel()).reshape(s.shape)
    else:
        h = np.empty_like(s)
        h[~known] = hazard_matching(exposure[~known], s[~known])
    exposure, share = exposure[known], share[known]
    h[known] = matched = np.log1p(exposure / (1 - share * exposure))
    s[known] = _slope_matching(matched, share)
    return h, s


def closed_from_probabilities(
    age: Array, q: Array, ax: Array, female: Array
) -> tuple[Array, Array]:
    """h and s of the closed intervals, from their probabilities of dying."""
    width = np.diff(age)
    with np.errstate(divide="ignore"):
        h = np.minimum(-np.log1p(-q), EXTINCT)
    # Where everyone dies and no ax says when, they live half the interval, or less if the
    # hazard was already higher than that implies.
    before = np.pad(h / width, ((0, 0), (1, 0)))[:, :-1]
    ax = np.where((q == 1) & np.isnan(ax), 1 / np.clip(before, 2 / width, 20 / width), ax)
    rate = np.where(np.isnan(ax), h / width, q / (width - (width - ax) * q))
    # The shape depends on the rates and the rates on the shape, but only weakly.
    for _ in range(6 if np.isnan(ax).any() else 1):
        share, s = _shape_from_rates(age, rate, ax, female)
        known = ~np.isnan(share)
        s[known] = _slope_matching(h[known], (share / width)[known])
        rate = q / (width * (1 - integrals(h.ravel(), s.ravel())[0].reshape(h.shape)))
    return h, s
