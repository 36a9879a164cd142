"""Numerical tools that know nothing about demography."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import exp1

from .shapes import anywhere, at, clip, everywhere, where

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Values = Any  # a float for a number, an array for an array
Index = Any  # a slice or an integer array
_AT_ONCE = 1400  # BLAS shares a larger product among threads, at a loss


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def steps(values: Array) -> Array:
    """``np.diff``, whose checks cost more than a table's subtraction does."""
    return values[..., 1:] - values[..., :-1]


def padded(values: NDArray[Any], first: float = 0) -> NDArray[Any]:
    """With one more column in front. ``np.pad`` takes ten times as long."""
    longer = np.empty((len(values), values.shape[1] + 1), values.dtype)
    longer[:, 0], longer[:, 1:] = first, values
    return longer


def _powers(x: Array, count: int) -> Array:
    powers = np.empty((count, len(x)))
    powers[0], powers[1], power = 1.0, x, x
    for k in range(2, count):
        power = np.multiply(power, x, powers[k])
    return powers


def interpolant(
    function: Callable[[Array, Array], Array], terms: tuple[int, int]
) -> Callable[[Array, Array], Array]:
    """A polynomial that stands in for a smooth function of 0 ≤ x ≤ 1 and −1 ≤ y ≤ 1.

    It passes through the function at Chebyshev points. Both return a row for each result.
    """
    x, y = (np.polynomial.chebyshev.chebpts1(count) for count in terms)
    x = (x + 1) / 2
    values = function(*(grid.ravel() for grid in np.meshgrid(x, y, indexing="ij")))
    in_x = np.linalg.solve(_powers(x, len(x)).T, values.reshape(-1, *terms))
    coefficients = np.linalg.solve(_powers(y, len(y)).T, in_x.reshape(-1, len(y)).T).T

    def polynomial(x: Array, y: Array) -> Array:
        result = np.empty((len(values), len(x)))
        for first in range(0, len(x), _AT_ONCE):
            part = slice(first, first + _AT_ONCE)
            powers = _powers(np.concatenate([x[part], y[part]]), max(terms))
            half = powers.shape[1] // 2
            in_x = (coefficients @ powers[: terms[1], half:]).reshape(-1, terms[0], half)
            np.einsum("kin,in->kn", in_x, powers[: terms[0], :half], out=result[:, part])
        return result

    return polynomial


def medians(values: Array) -> Values:
    """Along the first axis, without the nans. ``np.nanmedian`` is slow, and warns of none."""
    if not (size := len(values)):
        return np.full(values.shape[1:], np.nan)
    ordered = values.copy("F")
    ordered.sort(0)
    if not anywhere(np.isnan(ordered[-1])):
        return (ordered[(size - 1) // 2] + ordered[size // 2]) / 2
    count = (ordered == ordered).sum(axis=0)
    return (ordered[at((count - 1) // 2)] + ordered[at(count // 2)]) / 2


def row_medians(values: Array) -> Array:
    return medians(values.T)


def solve_increasing(
    residual: Callable[..., Values],
    guess: Values,
    slope: Values,
    bounds: tuple[Values, Values],
    tolerance: Values = 1e-12,
    args: Sequence[Values] = (),
) -> Values:
    """Solve one equation, or many at once, each increasing in its own unknown.

    ``residual(x, *args)`` evaluates them, and ``slope`` roughly estimates their derivatives.
    The last axis of each of ``args`` runs over the equations. Secant steps fall back on
    bisection, and an equation with no root ends at its nearer bound. SciPy's vectorised solver
    takes no first guess, and a good guess settles most intervals of a life table in a step or two.
    """
    low, high = bounds
    x = clip(guess, low, high)
    value = residual(x, *args)
    which: Index = None  # the equations that are left, once some have been solved
    before: Values = 0.0
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(100):
            low, high = where(value < 0, x, low), where(value > 0, x, high)
            step, size = x - value / slope, abs(value)
            inside = (low < step) & (step < high)
            # Secant steps gain speed, so the next shrinks the residual at least as the last did.
            last = inside & (size * size < tolerance * before)
            if which is None:
                root = where(last, step, x)
            else:
                root[which] = where(last, step, x)
            unsolved = where(last, False, (size > tolerance) & (high - low > 1e-14 * abs(x)))
            if not anywhere(unsolved):
                break
            step = where(inside, step, (low + high) / 2)
            if not everywhere(unsolved):
                (left,) = unsolved.nonzero()
                which = left if which is None else which[left]
                x, value, size, step, low, high, *args = (
                    each.T[left].T for each in (x, value, size, step, low, high, *args)
                )
                tolerance = tolerance[left] if np.ndim(tolerance) else tolerance
            new_value = residual(step, *args)
            slope, x, value, before = (new_value - value) / (step - x), step, new_value, size
    return root


def exp1_remainder(z: ArrayLike) -> Array:
    """z (1 − z e^z E₁(z)), which rises from 0 to 1, without cancellation at large z."""
    z = np.asarray(z, dtype=float)
    small, large = np.minimum(z, 50), np.maximum(z, 50)
    series = np.ones_like(large)
    for k in range(25, 1, -1):
        series = 1 - k * series / large
    return np.where(z < 50, small * (1 - small * np.exp(small) * exp1(small)), series)


def scaled_exp1(z: Values) -> Values:
    """e^z E₁(z), which stays finite where e^z overflows."""
    if everywhere(z < 50):
        return np.exp(z) * exp1(z)
    z = np.asarray(z, dtype=float)
    result, small = np.empty_like(z), z < 50
    result[small] = np.exp(z[small]) * exp1(z[small])
    result[~small] = (1 - exp1_remainder(z[~small]) / z[~small]) / z[~small]
    return result[()]
