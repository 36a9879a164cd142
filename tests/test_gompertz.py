"""Closed forms and approximations for Gompertz's law."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import law_of, reference, shared

import lifetable_lite as ll
from lifetable_lite import gompertz

FIVE = [
    gompertz.life_expectancy,
    gompertz.disparity,
    gompertz.entropy,
    gompertz.a_dagger,
    gompertz.a_entropy,
]


@pytest.mark.parametrize("case", ["gompertz", "gompertz_high"])
def test_closed_forms_match_the_reference(case):
    law, row = law_of(case), reference("laws").set_index("case").loc[case]
    at_birth = row[["e0", "e_dagger", "entropy", "threshold_disparity", "threshold_entropy"]]
    at_65 = row[["e_at_65", "e_dagger_at_65", "entropy_at_65"]]
    assert [form(law.alpha, law.beta) for form in FIVE] == approx(at_birth.tolist())
    assert [form(law.alpha, law.beta, 65) for form in FIVE[:3]] == approx(at_65.tolist())


@pytest.mark.parametrize("alpha", [1e-14, 1e-6, 1e-3, 0.1, 5])
@pytest.mark.parametrize("beta", [1e-3, 0.1, 2])
def test_closed_forms_match_integration_over_the_whole_range(alpha, beta):
    expected = ll.Gompertz(alpha, beta).summary().tolist()
    assert [form(alpha, beta) for form in FIVE] == approx(expected, rel=1e-6)


def test_without_ageing_the_forms_become_those_of_a_constant_hazard():
    assert [form(0.02, 1e-13) for form in FIVE] == approx([50, 50, 1, 0, 50], abs=1e-8)


def test_extreme_ages_do_not_overflow():
    hazard = 3e-5 * np.exp(0.1 * 500)
    assert gompertz.life_expectancy(3e-5, 0.1, 500) * hazard == approx(1)
    assert gompertz.entropy(3e-5, 0.1, [500, 1e5]) == approx(1)


def test_the_thresholds_meet_their_conditions_on_a_grid():
    alpha, beta = np.geomspace(1e-7, 1e-2, 6)[:, None], np.linspace(0.05, 0.15, 5)
    e0 = gompertz.life_expectancy(alpha, beta)
    at_a_dagger = gompertz.life_expectancy(alpha, beta, gompertz.a_dagger(alpha, beta))
    at_a_entropy = gompertz.life_expectancy(alpha, beta, gompertz.a_entropy(alpha, beta))
    assert at_a_dagger == approx(1 / (alpha + beta), rel=1e-10)
    assert at_a_entropy == approx(e0 / (beta * e0 + 1), rel=1e-10)


def test_the_published_approximation_is_years_too_low():
    approximate = gompertz.delta(3e-5, 0.1) * gompertz.life_expectancy(3e-5, 0.1)
    assert [approximate, gompertz.a_entropy(3e-5, 0.1)] == approx([66.52, 74.94], abs=0.005)


def test_delta_matches_the_reference_with_either_sign_of_gamma():
    fits = pd.read_csv(shared("reference/gompertz_fits.csv"))
    for column, gamma in (("delta", np.euler_gamma), ("delta_negative_gamma", -np.euler_gamma)):
        computed = gompertz.delta(fits["alpha"], fits["beta"], gamma)
        assert computed == approx(fits[column].to_numpy(), abs=1e-5)


@pytest.mark.parametrize("alpha", [1e-9, 1e-6, 3e-5, 1e-4])
def test_the_better_approximations_err_only_by_the_terms_they_drop(alpha):
    """They put −(γ + ln z₀)/β for e₀, which leaves out about z₀ (1 + βe₀)/β."""
    beta = 0.1
    dropped = alpha / beta * (1 + beta * gompertz.life_expectancy(alpha, beta)) / beta
    error = gompertz.a_entropy_approx(alpha, beta) - gompertz.a_entropy(alpha, beta)
    assert error == approx(dropped, rel=0.01)
    assert 0 < gompertz.a_dagger_approx(alpha, beta) - gompertz.a_dagger(alpha, beta) < dropped


def test_the_approximations_have_their_stated_constants():
    e0, delta = gompertz.life_expectancy(3e-5, 0.1), gompertz.delta(3e-5, 0.1)
    linear = gompertz.a_entropy_approx(3e-5, 0.1, linear=True)
    assert linear == approx(e0 + (0.862 - delta) / 0.0516, abs=0.01)
    assert gompertz.a_dagger_approx(3e-5, 0.1) == approx(e0 - 2.56, abs=0.005)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((0, 0.1), "alpha must be"), ((1e-5, [0.1, -1]), "beta must be"), ((1, 1, -2), "Age -2")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        gompertz.life_expectancy(*arguments)
