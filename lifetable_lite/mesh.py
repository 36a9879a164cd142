"""Integration over age: panels on which a survival curve is smooth, with Gauss nodes in each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .numerics import Array, gauss

ORDER = 8
HORIZON = 60.0  # beyond this cumulative hazard, nobody is left to count
CEILING = 1e6  # stands in for an infinite cumulative hazard, so that ℓ·H is 0 and not nan


@dataclass(frozen=True)
class Sample:
    """A survival curve at quadrature nodes. A leading axis of ``H`` holds several curves."""

    years: Array  # since the first age
    weights: Array
    H: Array

    @cached_property
    def survival(self) -> Array:
        return np.exp(-self.H)

    def total(self, values: Array | float) -> Array:
        """∫ ℓ(x) values(x) dx for each curve, shaped to broadcast against the nodes."""
        if self.weights.ndim > 1:  # each curve has nodes of its own
            return (self.survival * values * self.weights).sum(axis=-1, keepdims=True)
        return ((self.survival * values) @ self.weights)[..., None]

    @cached_property
    def e0(self) -> Array:
        return self.total(1.0)


def nodes(left: Array, right: Array) -> tuple[Array, Array]:
    """Ages and weights that integrate over each [left, right], along a new last axis."""
    points, weights = gauss(ORDER)
    width = (right - left)[..., None]
    return left[..., None] + width * points, width * weights


def panel_edges(cumulative_hazard: Callable[[Array], Array], kinks: Array) -> Array:
    """Panels from ``kinks[0]`` to the horizon, halved until the hazard is gentle on each.

    The first panels grow geometrically. That resolves infancy and any singularity at the
    first age, and it makes the mesh independent of the unit of time.
    """
    start = kinks[0]
    ladder = start + 2.0 ** np.arange(-130, 260)
    beyond = np.flatnonzero(cumulative_hazard(ladder) >= HORIZON)
    if not beyond.size:
        raise ValueError("Survival does not fall to zero, so life expectancy is not finite.")
    ladder = ladder[max(beyond[0] - 60, 0) : beyond[0] + 1]
    ladder = np.append(ladder[ladder - start > 1e-11 * abs(start)], ladder[-1])
    edges = np.union1d(ladder, kinks[kinks < ladder[-1]])
    for _ in range(60):
        middle = (edges[:-1] + edges[1:]) / 2
        at_edges = np.minimum(cumulative_hazard(edges), CEILING)
        first = np.minimum(cumulative_hazard(middle), CEILING) - at_edges[:-1]
        second = np.diff(at_edges) - first
        rough = (first + second > 1.5) | (np.abs(second - first) > 0.2 * (first + second) + 1e-10)
        rough &= (at_edges[:-1] < HORIZON) & (np.diff(edges) > 1e-12 * np.abs(edges[1:]))
        rough[0] = False
        if not rough.any():
            break
        edges = np.union1d(edges, middle[rough])
    return edges[: np.searchsorted(cumulative_hazard(edges), HORIZON) + 1]


def sums_above(by_panel: Array) -> Array:
    """The sum of the panels above each edge, along the last axis; 0 at the last edge."""
    above = np.zeros((*by_panel.shape[:-1], by_panel.shape[-1] + 1))
    np.add.accumulate(by_panel[..., ::-1], -1, out=above[..., -2::-1])
    return above
