"""Chapters 1 to 3."""

import numpy as np
import sympy as sp
from oracle import Cohort, X, above, at, derivative, proves, total
from pytest import approx
from scipy.integrate import solve_ivp

AGES = [0, 1, 10, 30]


@proves("eq-survival", "eq-deaths")
def test_survival_solves_its_differential_equation(c):
    solved = solve_ivp(lambda x, y: -at(c.mu, x) * y, (0, 30), [1], t_eval=AGES, rtol=1e-9)
    assert solved.y[0] == approx(at(np.exp(-c.H), AGES), abs=1e-5)
    assert -np.gradient(c.l, X)[1:-1] == approx((c.mu * c.l)[1:-1], abs=1e-4)


@proves("prop-expectancy", "eq-expectancy")
def test_mean_years_left_is_an_area(c):
    mean_left = above(X * c.d) / c.l - X
    assert at(mean_left, AGES) == approx(at(above(c.l) / c.l, AGES))


@proves("eq-qx")
def test_probability_from_rate():
    n, a, m, q = sp.symbols("n a m q", positive=True)
    (solution,) = sp.solve(q / (n - (n - a) * q) - m, q)
    assert sp.simplify(solution - n * m / (1 + (n - a) * m)) == 0


@proves("thm-two-forms", "eq-disparity", "eq-two-forms")
def test_the_two_forms_of_disparity(c):
    assert total(c.d * c.e) == approx(total(c.l * c.H)) == -total(c.l * np.log(c.l))


@proves("prop-disparity-above", "eq-disparity-above", "eq-tail", "eq-mean-above")
def test_disparity_above_an_age(c):
    for x in AGES:
        tail = at(above(c.l * (c.H - at(c.H, x))), x)
        assert at(c.e_dagger, x) == approx(tail / at(c.l, x))
    assert at(above(c.l * c.H), AGES) == approx(at(c.l * (c.e_dagger + c.e * c.H), AGES))
    assert at(above(c.l * c.H), AGES) / at(above(c.l), AGES) == approx(at(c.H + c.Hbar, AGES))


@proves("thm-elasticity", "eq-elasticity", "eq-entropy")
def test_entropy_is_an_elasticity(c):
    elasticity = derivative(lambda epsilon: np.log(Cohort((1 + epsilon) * c.mu).e0))
    assert -elasticity == approx(c.entropy) == -total(c.l * np.log(c.l)) / total(c.l)


@proves("eq-mean-hazard", "eq-shannon")
def test_entropy_of_the_stationary_population(c):
    living = c.l / c.e0
    assert total(living * c.H) == approx(c.entropy)
    assert -total(living * np.log(living)) == approx(c.entropy + np.log(c.e0))


@proves("prop-hyperbolic")
def test_hyperbolic_family():
    x, a, omega, t = sp.symbols("x a omega t", positive=True)
    assert sp.simplify(-sp.log((1 - x / omega) ** a).diff(x) - a / (omega - x)) == 0
    # With 1 − x/ω = exp(−t), survival is exp(−at) and dx is ω exp(−t) dt.
    lived, lost = (sp.integrate(H * sp.exp(-(a + 1) * t), (t, 0, sp.oo)) for H in (1, a * t))
    assert sp.simplify(lost / lived - a / (a + 1)) == 0
