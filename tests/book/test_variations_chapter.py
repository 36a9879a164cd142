"""Chapters 8 and 10."""

import numpy as np
import pytest
from oracle import RHO, STEP, Cohort, X, above, at, below, derivative, proves, root, total
from pytest import approx


def measures(curve):
    e0, disparity = total(curve), -total(curve * np.log(curve))
    return np.array([e0, disparity, disparity / e0])


@proves("prop-survival-variation", "eq-survival-variation", "eq-relative-variation")
def test_variation_in_survival(c):
    v = c.l * np.sin(X / 9)
    d_e0, d_disparity, d_entropy = derivative(lambda epsilon: measures(c.l + epsilon * v))
    assert [d_e0, d_disparity] == approx([total(v), total((c.H - 1) * v)], rel=1e-5)
    assert d_entropy / c.entropy == approx(d_disparity / c.disparity - d_e0 / c.e0, rel=1e-5)


@proves("eq-survival-split")
def test_each_part_of_the_split_is_the_effect_of_moving_only_that_side(c):
    for side in (X < 12, X >= 12):
        v = c.l * np.sin(X / 9) * side
        change = derivative(lambda epsilon, v=v: measures(c.l + epsilon * v))[2]
        parts = total((c.H - 1) * v) / c.e0, -c.entropy * total(v) / c.e0
        assert change == approx(sum(parts), rel=1e-5)


@proves("prop-second-variation", "eq-second-variation")
def test_second_variation(c):
    v, u, step = c.l * np.sin(X / 9), c.l * (1 - np.cos(X / 5)), 1e-3
    low, middle, high = (measures(c.l + t * v + t**2 * u) for t in (-step, 0, step))
    d_e0, _, d_entropy = (high - low) / (2 * step)
    bracket = total(v * v / c.l) + 2 * d_e0 * d_entropy + 2 * total((1 + c.entropy - c.H) * u)
    assert (high - 2 * middle + low)[2] / step**2 == approx(-bracket / c.e0, rel=1e-4)


@proves("prop-hazard-variation", "eq-hazard-variation")
def test_variation_in_the_hazard(c):
    v = 0.001 * (1.2 + np.sin(X / 9))
    moved = derivative(lambda epsilon: measures(Cohort(c.mu + epsilon * v).l))
    U = below(v)
    assert moved[:2] == approx([-total(c.l * U), -total((c.H - 1) * c.l * U)], rel=1e-5)


def log_relative_age(c):
    """ln(x/e₀), with the value at 0 that makes Simpson's first panel exact for ln x."""
    return np.log(np.maximum(X, STEP * 32 * np.exp(-6)) / c.e0)


@proves("prop-other-forms")
def test_other_measures_in_terms_of_survival(c):
    assert c.variance == approx(2 * total(X * c.l) - c.e0**2)
    assert c.gini == approx(1 - total(c.l**2) / c.e0)
    assert c.theil == approx(1 + total(c.l * log_relative_age(c)) / c.e0, abs=1e-3)


def row_of_the_table(c, name):
    """φ, L and m(0) as chapter 10 prints them, and the multiple that makes them a gradient."""
    start = c.e0 * (1 + c.cv**2) / 2
    return {
        "disparity": (c.H, 1, c.entropy, 1),
        "entropy": (c.H, 1 + c.entropy, c.entropy, 1 / c.e0),
        "variance": (X, c.e0, start, 2),
        "cv": (X, c.e0 * (1 + c.cv**2), start, 1 / (c.cv * c.e0**2)),
        "gini": (-c.l, -(1 - c.gini) / 2, -(1 - c.gini), 2 / c.e0),
        "theil": (log_relative_age(c), c.theil, c.theil - 1, 1 / c.e0),
    }[name]


@proves("thm-general-threshold", "prop-gradients", "eq-general-sensitivity")
@pytest.mark.parametrize("name", ["disparity", "entropy", "variance", "cv", "gini", "theil"])
def test_six_thresholds(c, name):
    phi, level, start, multiple = row_of_the_table(c, name)
    sensitivity = c.mu * above(multiple * (phi - level) * c.l)
    assert c.rate(name) == approx(total(RHO * sensitivity), rel=1e-3, abs=1e-7)

    mean = (above(phi * c.l)[c.alive] / above(c.l)[c.alive]) - level
    assert mean[0] + level == approx(start, abs=1e-3)
    assert (np.diff(mean) > 0).all()
    if mean[0] < -1e-6:
        threshold = root(mean)
        assert c.saving(name, threshold - 0.1) < 0 < c.saving(name, threshold + 0.1)
    else:
        assert {"disparity": c.entropy, "variance": c.cv}[name] > 1 - 1e-6
        assert c.saving(name, 0.5) > 0 < at(sensitivity, 20)
