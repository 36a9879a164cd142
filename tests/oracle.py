"""Life-table quantities from their definitions, on a fine grid. Nothing here uses the package."""

import numpy as np
import pytest
from scipy.integrate import cumulative_simpson, simpson

STEP = 0.005
X = np.linspace(0, 160, 32001)
HAZARDS = {
    "modern": 3e-5 * np.exp(0.1 * X) + 2e-4 + 0.01 * np.exp(-2 * X),
    "historical": 3e-4 * np.exp(0.08 * X) + 0.005 + 0.2 * np.exp(-X),
    "entropy above 1": 3e-4 * np.exp(0.08 * X) + 0.015 + 0.9 * np.exp(-X),
    "no ageing": np.full_like(X, 0.25),
}
# Progress that has both signs, and so favours no formula.
RHO = 0.02 * np.cos(X / 17) + 0.008


def proves(*labels):
    """Name the book's theorems and equations that a test covers."""
    return pytest.mark.proves(*labels)


def total(values):
    return simpson(values, dx=STEP)


def below(values):
    return cumulative_simpson(values, dx=STEP, initial=0)


def above(values):
    return below(values[::-1])[::-1]


def at(values, age):
    return np.interp(age, X, values)


def derivative(function, step=1e-4):
    return (function(step) - function(-step)) / (2 * step)


def root(values):
    """Where values on the grid first turn positive."""
    i = np.argmax(values > 0)
    return X[i] - STEP * values[i] / (values[i] - values[i - 1])


class Cohort:
    def __init__(self, mu):
        self.mu, self.H = mu, below(mu)
        self.l = np.exp(-np.minimum(self.H, 600))
        self.d = np.where(self.H < 600, mu * self.l, 0)
        self.alive = self.H < 12  # where the grid resolves what remains of life
        self.e = above(self.l) / self.l
        self.e_dagger = above(self.d * self.e) / self.l
        self.Hbar = np.divide(self.e_dagger, self.e, out=np.ones_like(X), where=self.e > 0)
        self.e0, self.disparity = total(X * self.d), self.e_dagger[0]
        self.entropy = self.disparity / self.e0

    @property
    def variance(self):
        return total((X - self.e0) ** 2 * self.d)

    @property
    def cv(self):
        return self.variance**0.5 / self.e0

    @property
    def gini(self):
        gap_to_shorter = X * below(self.d) - below(X * self.d)
        return total(gap_to_shorter * self.d) / self.e0

    @property
    def theil(self):
        relative = np.maximum(X / self.e0, 1e-300)
        return total(relative * np.log(relative) * self.d)

    def rate(self, name, rho=RHO):
        """The time derivative of an attribute under progress rho, by finite differences."""
        return derivative(lambda t: getattr(Cohort(self.mu * np.exp(-t * rho)), name))

    def saving(self, name, age):
        """The change in an attribute per unit of hazard removed in a narrow window."""
        window, size = np.exp(-(((X - age) / 0.03) ** 2)), min(at(self.mu, age), 1)
        return self.rate(name, size * window / total(window) / self.mu) / size
