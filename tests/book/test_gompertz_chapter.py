"""Chapter 6."""

import numpy as np
import pytest
import sympy as sp
from oracle import Cohort, X, at, proves, root
from pytest import approx
from scipy.optimize import brentq
from scipy.special import exp1

LAWS = pytest.mark.parametrize(("alpha", "beta"), [(3e-6, 0.12), (3e-5, 0.1), (1e-3, 0.07)])
AGES = [0, 40, 80]


def F(z):
    return np.exp(z) * exp1(z)


def inverse_F(value):
    return brentq(lambda z: F(z) - value, 1e-3, 10)


def thresholds(c):
    return root(c.H + c.Hbar - 1), root(c.H + c.Hbar - 1 - c.entropy)


@proves("prop-gompertz", "eq-gompertz-e", "eq-gompertz-entropy")
@LAWS
def test_closed_forms(alpha, beta):
    c = Cohort(alpha * np.exp(beta * X))
    mu, e = at(c.mu, AGES), at(c.e, AGES)
    assert e == approx(F(mu / beta) / beta)
    assert at(c.e_dagger, AGES) == approx((1 - mu * e) / beta)
    assert at(c.Hbar, AGES) == approx((1 / e - mu) / beta)


@proves("thm-gompertz-thresholds", "eq-gompertz-conditions")
@LAWS
def test_exact_conditions(alpha, beta):
    c = Cohort(alpha * np.exp(beta * X))
    assert at(c.e, thresholds(c)) == approx([1 / (alpha + beta), c.e0 / (beta * c.e0 + 1)])


@proves("eq-series")
def test_series_of_the_exponential_integral():
    for z in (0.1, 0.01, 0.001):
        assert 0 < exp1(z) - (-np.euler_gamma - np.log(z) + z - z**2 / 4) < z**3 / 18 + 1e-14


@proves("eq-delta")
def test_delta_follows_from_the_straight_line():
    x, beta, z0 = sp.symbols("x beta z0", positive=True)
    L = sp.Symbol("L", negative=True)  # γ + ln z₀
    line = sp.exp(z0) * (-L - beta * x) / beta
    e0 = line.subs(x, 0)
    (age,) = sp.solve(line - e0 / (beta * e0 + 1), x)
    assert sp.simplify(age / e0 - L / (sp.exp(z0) * L - 1)) == 0


@proves("prop-gompertz-approximation", "eq-better", "eq-linear")
@LAWS
def test_the_better_approximations(alpha, beta):
    c, z0, gamma = Cohort(alpha * np.exp(beta * X)), alpha / beta, np.euler_gamma
    a_dagger, a_entropy = thresholds(c)
    # The promised order of the error, plus the rounding of the printed constants.
    allowed = 2 * z0 * c.e0 + 0.001 / beta
    z_star = inverse_F(beta * c.e0 / (beta * c.e0 + 1))
    assert c.e0 + (gamma + np.log(z_star)) / beta == approx(a_entropy, abs=allowed)
    assert c.e0 - 0.256 / beta == approx(a_dagger, abs=allowed)
    delta = (gamma + np.log(z0)) / (np.exp(z0) * (gamma + np.log(z0)) - 1)
    tangent_error = (gamma + np.log(z_star)) ** 2 / beta
    assert c.e0 + (0.862 - delta) / (0.516 * beta) == approx(a_entropy, abs=allowed + tangent_error)


def test_the_printed_constants():
    z = np.exp(-np.euler_gamma)
    ours = [z, F(z), 1 - z * F(z), np.euler_gamma + np.log(inverse_F(1)), F(1)]
    assert np.round(ours, 3).tolist() == [0.561, 0.862, 0.516, -0.256, 0.596]
    assert round(inverse_F(1), 4) == 0.4348
    assert round(F(z) / (1 - F(z)), 1) == 6.2
