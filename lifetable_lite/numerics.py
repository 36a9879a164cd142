"""Numerical tools that know nothing about demography."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import exp1

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Values = Any  # a float for a number, an array for an array
Index = Any  # a slice or an integer array


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def row_medians(values: Array) -> Array:
    """The median of each row, without its nans. ``np.nanmedian`` is slow, and warns of none."""
    if not values.shape[1]:
        return np.full(len(values), np.nan)
    ordered, rows = np.sort(values, axis=1), np.arange(len(values))
    count = np.count_nonzero(ordered == ordered, axis=1)
    return (ordered[rows, (count - 1) // 2] + ordered[rows, count // 2]) / 2


def solve_increasing(
    residual: Callable[[Array, Index], Array],
    guess: Array,
    slope: Values,
    bounds: tuple[Values, Values],
    tolerance: Values = 1e-12,
) -> Array:
    """Solve many equations at once, each increasing in its own unknown.

    ``residual(x, which)`` evaluates the equations numbered ``which``, and ``slope`` roughly
    estimates their derivatives. Secant steps fall back on bisection, and an equation with no
    root ends at its nearer bound. SciPy's vectorised solver takes no first guess, and a good
    guess settles most intervals of a life table in one step.
    """
    root = np.clip(guess, *bounds)
    x, value = root, residual(root, slice(None))
    which: Any = np.arange(root.size)
    low, high, slope, tolerance = np.broadcast_arrays(*bounds, slope, tolerance, root)[:4]
    for _ in range(100):
        unsolved = np.flatnonzero((np.abs(value) > tolerance) & (high - low > 1e-14 * np.abs(x)))
        if not unsolved.size:
            break
        which, x, value, low, high, slope, tolerance = (
            each[unsolved] for each in (which, x, value, low, high, slope, tolerance)
        )
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = x - value / slope
            step = np.where((low < step) & (step < high), step, (low + high) / 2)
            new_value = residual(step, which)
            slope = (new_value - value) / (step - x)
        root[which] = x = step
        value = new_value
    return root


def exp1_remainder(z: ArrayLike) -> Array:
    """z (1 − z e^z E₁(z)), which rises from 0 to 1, without cancellation at large z."""
    z = np.asarray(z, dtype=float)
    small, large = np.minimum(z, 50), np.maximum(z, 50)
    series = np.ones_like(large)
    for k in range(25, 1, -1):
        series = 1 - k * series / large
    return np.where(z < 50, small * (1 - small * np.exp(small) * exp1(small)), series)


def scaled_exp1(z: ArrayLike) -> Array:
    """e^z E₁(z), which stays finite where e^z overflows."""
    z = np.asarray(z, dtype=float)
    if (z < 50).all():
        return np.exp(z) * exp1(z)
    result, small = np.empty_like(z), z < 50
    result[small] = np.exp(z[small]) * exp1(z[small])
    result[~small] = (1 - exp1_remainder(z[~small]) / z[~small]) / z[~small]
    return result
