"""The six laws against adaptive quadrature and closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import gamma
from support import YEARS, integral, law_of, reference

import lifetable_lite as ll

LAWS = reference("laws").set_index("case")
each_law = pytest.mark.parametrize("case", LAWS.index)


@each_law
def test_measures_match_the_reference(case):
    law = law_of(case)
    computed = {
        "e0": law.life_expectancy(),
        "e_dagger": law.disparity(),
        "entropy": law.entropy(),
        "variance": law.variance(),
        "cv": law.cv(),
        "gini": law.gini(),
        "theil": law.theil(),
        "e_at_65": law.life_expectancy(65),
        "e_dagger_at_65": law.disparity(65),
        "entropy_at_65": law.entropy(65),
    }
    assert computed == approx(LAWS.loc[case, list(computed)].to_dict(), rel=1e-6)


@each_law
@pytest.mark.parametrize("measure", ["disparity", "entropy", "variance", "cv", "gini", "theil"])
def test_thresholds_match_the_reference(case, measure):
    expected = LAWS.loc[case, f"threshold_{measure}"]
    assert law_of(case).threshold_age(measure) == approx(expected, rel=1e-6, nan_ok=True)


@each_law
def test_the_cumulative_hazard_is_the_integral_of_the_hazard(case):
    law = law_of(case)
    expected = integral(law.hazard, YEARS[YEARS <= 80])
    assert law.cumulative_hazard(80) == approx(expected, rel=1e-7)


@pytest.mark.parametrize("mu", [1e-9, 0.02, 1, 1e6])
def test_a_constant_hazard_in_any_unit_of_time(mu):
    law = ll.Constant(mu)
    assert law.summary().tolist() == approx([1 / mu, 1 / mu, 1, 0, 1 / mu], rel=1e-9, abs=0)
    assert law.iqr() == approx(np.log(3) / mu, rel=1e-9, abs=0)
    assert law.theil() == approx(1 - np.euler_gamma)


@pytest.mark.parametrize("shape", [0.3, 0.7, 1, 2, 5, 40])
def test_weibull_closed_forms(shape):
    law = ll.Weibull(shape, 80)
    mean = 80 * gamma(1 + 1 / shape)
    assert law.life_expectancy() == approx(mean)
    assert law.entropy() == approx(1 / shape)
    assert law.variance() == approx(80**2 * gamma(1 + 2 / shape) - mean**2)
    assert law.gini() == approx(1 - 2 ** (-1 / shape))
    assert law.quantile(0.5) == approx(80 * np.log(2) ** (1 / shape))


@pytest.mark.parametrize("a", [0.5, 1, 3, 20])
def test_hyperbolic_closed_forms(a):
    law, ages = ll.Hyperbolic(a, 100), np.array([0, 30, 90])
    assert law.life_expectancy(ages) == approx((100 - ages) / (a + 1))
    assert law.entropy(ages) == approx(a / (a + 1))
    assert law.threshold_age("disparity") == approx(100 * -np.expm1(-1 / (a * (a + 1))))
    assert law.threshold_age("entropy") == approx(100 * -np.expm1(-1 / a))


def test_nobody_outlives_the_last_age():
    law = ll.Hyperbolic(3, 100)
    assert law.survival([100, 120]).tolist() == [0, 0]
    assert law.density([100, 120]).tolist() == [0, 0]
    assert np.isnan(law.life_expectancy([100, 120])).all()


def test_a_law_without_its_extra_terms_is_gompertz():
    expected = LAWS.loc["gompertz", "threshold_entropy"]
    for law in (ll.Makeham(3e-5, 0.1, 0), ll.Siler(3e-5, 0.1, 0, 0, 1)):
        assert law.threshold_age("entropy") == approx(expected)


@pytest.mark.parametrize(
    ("law", "parameters", "named"),
    [
        (ll.Constant, [0], "mu"),
        (ll.Constant, ["0.1"], "mu"),
        (ll.Gompertz, [-1e-5, 0.1], "alpha"),
        (ll.Gompertz, [1e-5, np.nan], "beta"),
        (ll.Makeham, [1e-5, 0.1, -0.01], "c"),
        (ll.Siler, [1e-5, 0.1, 0, 0.1, 0], "decay"),
        (ll.Weibull, [2, np.inf], "scale"),
        (ll.Hyperbolic, [1, 0], "omega"),
    ],
)
def test_a_bad_parameter_is_named(law, parameters, named):
    with pytest.raises(ValueError, match=f"{law.__name__}: {named} must be a finite number"):
        law(*parameters)
