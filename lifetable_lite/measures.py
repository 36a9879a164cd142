"""Each measure of a survival curve, with its gradient.

A small change v(x) in survival changes a measure by ∫ K(x) v(x) dx, and K is its gradient.
Everything else follows from K. The sensitivity to lives saved at x is μ(x) ∫ₓ ℓ K, so the
threshold is the age above which the survivor-weighted mean of K is zero.

A measure takes a sampled curve and returns its value and K, as a function of the years
since the first age and of the cumulative hazard there.
"""

from collections.abc import Callable

import numpy as np

from .errors import unknown
from .mesh import Sample
from .numerics import Array

Gradient = Callable[[Array, Array], Array]
Measure = Callable[[Sample], tuple[Array, Gradient]]


def life_expectancy(curve: Sample) -> tuple[Array, Gradient]:
    return curve.e0, lambda x, H: np.ones_like(H)


def disparity(curve: Sample) -> tuple[Array, Gradient]:
    return curve.total(curve.H), lambda x, H: H - 1


def entropy(curve: Sample) -> tuple[Array, Gradient]:
    value = curve.total(curve.H) / curve.e0
    return value, lambda x, H: (H - 1 - value) / curve.e0


def variance(curve: Sample) -> tuple[Array, Gradient]:
    value = 2 * curve.total(curve.years) - curve.e0**2
    return value, lambda x, H: 2 * (x - curve.e0)


def cv(curve: Sample) -> tuple[Array, Gradient]:
    value = np.sqrt(variance(curve)[0]) / curve.e0
    return value, lambda x, H: (x / curve.e0 - 1 - value**2) / (value * curve.e0)


def gini(curve: Sample) -> tuple[Array, Gradient]:
    value = 1 - curve.total(curve.survival) / curve.e0
    return value, lambda x, H: (1 - value - 2 * np.exp(-H)) / curve.e0


def theil(curve: Sample) -> tuple[Array, Gradient]:
    def log_relative(x: Array) -> Array:
        # A node can round to the first age itself, where the logarithm is still integrable.
        return np.log(np.maximum(x / curve.e0, 1e-30))

    value = 1 + curve.total(log_relative(curve.years)) / curve.e0
    return value, lambda x, H: (log_relative(x) - value) / curve.e0


MEASURES: dict[str, Measure] = {
    measure.__name__: measure
    for measure in (life_expectancy, disparity, entropy, variance, cv, gini, theil)
}
_AS_IN_A_SUMMARY = {"e0": "life_expectancy", "e_dagger": "disparity"}


def find(name: str) -> Measure:
    name = _AS_IN_A_SUMMARY.get(name, name)
    if name not in MEASURES:
        raise unknown("measure", name, MEASURES)
    return MEASURES[name]
