"""Fitting Gompertz's law to counts and to rates."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import integral, shared

import lifetable_lite as ll

AGE = np.arange(101)
RATE = 3e-5 * np.exp(0.1 * (AGE + 0.5))
EXPOSURE = 1e5 * ll.Gompertz(3e-5, 0.1).survival(AGE)


def parameters(fit):
    return [fit.alpha, fit.beta]


def test_alpha_is_for_age_zero_when_the_rates_start_at_thirty():
    fit = ll.fit_gompertz(AGE[30:91], mx=RATE[30:91], last_is_open=False)
    assert parameters(fit) == approx([3e-5, 0.1])
    assert fit.ages == (30, 90)
    assert np.isnan([fit.alpha_se, fit.beta_se]).all()
    assert fit.life_expectancy() == approx(75.37073179)


def test_expected_counts_give_back_the_law():
    assert parameters(ll.fit_gompertz(AGE, RATE * EXPOSURE, EXPOSURE)) == approx([3e-5, 0.1])


def test_a_rate_placed_at_the_start_moves_alpha_by_half_a_year():
    fit = ll.fit_gompertz(AGE, mx=RATE, at="start")
    assert parameters(fit) == approx([3e-5 * np.exp(0.05), 0.1])


def test_wide_intervals_are_placed_at_their_middles():
    age = np.arange(0, 101, 5)
    assert parameters(ll.fit_gompertz(age, mx=3e-5 * np.exp(0.1 * (age + 2.5)))) == approx(
        [3e-5, 0.1]
    )


def test_other_ages_and_the_open_interval_are_left_out():
    spoilt = np.where((AGE < 50) | (AGE == 100), np.nan, RATE)
    fit = ll.fit_gompertz(AGE, mx=spoilt, ages=(50, 120))
    assert fit.ages == (50, 99)
    assert parameters(fit) == approx([3e-5, 0.1])


def test_two_ages_have_a_fit_and_standard_errors_in_closed_form():
    """Each log rate has variance 1/D, and the line passes through both."""
    fit = ll.fit_gompertz([0, 10, 20], [25, 100, 1], [1000, 1000, 1], ages=(0, 10), at="start")
    assert parameters(fit) == approx([0.025, np.log(4) / 10])
    assert fit.alpha_se == approx(0.025 / 5)
    assert fit.beta_se == approx(np.sqrt(1 / 25 + 1 / 100) / 10)


def test_the_fit_solves_the_likelihood_equations_even_with_ages_without_deaths():
    exposure = EXPOSURE / 200
    deaths = np.random.default_rng(1).poisson(RATE * exposure)
    assert (deaths[30:91] == 0).any()
    fit = ll.fit_gompertz(AGE, deaths, exposure, at="middle")
    residual = (deaths - exposure * fit.hazard(AGE + 0.5))[30:91]
    assert [residual.sum(), residual @ AGE[30:91]] == approx([0, 0], abs=1e-7)


def test_standard_errors_match_the_spread_of_simulated_fits():
    samples = np.random.default_rng(2).poisson(RATE * EXPOSURE, (400, len(AGE)))
    estimates = np.array([parameters(ll.fit_gompertz(AGE, each, EXPOSURE)) for each in samples])
    fit = ll.fit_gompertz(AGE, RATE * EXPOSURE, EXPOSURE)
    # A standard deviation from n draws has a relative error of 1/√(2n). Allow three of those.
    assert estimates.std(axis=0) == approx([fit.alpha_se, fit.beta_se], rel=3 / np.sqrt(800))


def test_a_frame_is_fitted_by_its_counts_if_it_has_them():
    rows = pd.DataFrame({"age": AGE, "mx": 2 * RATE, "deaths": RATE * EXPOSURE})
    assert ll.fit_gompertz(rows).alpha == approx(6e-5)
    assert ll.fit_gompertz(rows.assign(exposure=EXPOSURE)).alpha == approx(3e-5)


@pytest.mark.parametrize(("code", "country"), [("FRA", "FRATNP"), ("SWE", "SWE")])
def test_poisson_fits_to_hmd_counts_match_the_reference(code, country):
    expected = pd.read_csv(shared("reference/gompertz_fits.csv"))
    expected = expected[expected["country"] == country]
    deaths, exposure = (
        pd.read_csv(shared(f"hmd/{code}.{kind}_1x1.txt"), sep=r"\s+", skiprows=2, index_col="Year")
        for kind in ("Deaths", "Exposures")
    )
    fits = [
        ll.fit_gompertz(range(111), deaths["Female"][year], exposure["Female"][year], at="start")
        for year in expected["year"]
    ]
    delta = ll.gompertz.delta(*np.transpose([parameters(fit) for fit in fits]))
    assert delta == approx(expected["delta"].to_numpy(), abs=0.003)


@pytest.mark.parametrize("step", [1, 5, 10, 15])
def test_exact_counts_and_rates_give_the_law_on_any_grid(step):
    def survival(x):
        return np.exp(-3e-4 * np.expm1(0.1 * x))

    edges = np.arange(0, 106 + step, step)
    lived = [1e5 * integral(survival, np.linspace(*pair, 9)) for pair in pairwise(edges)]
    deaths = -1e5 * np.diff(survival(edges))
    assert parameters(ll.fit_gompertz(edges[:-1], deaths, lived)) == approx([3e-5, 0.1])
    assert parameters(ll.fit_gompertz(edges[:-1], mx=deaths / lived)) == approx([3e-5, 0.1])


@pytest.mark.parametrize(
    ("ages", "fitted"),
    [
        (range(30, 91), (30, 90)),
        (np.arange(40, 81), (40, 80)),
        ([50, 60, 70], (50, 70)),
        (slice(40, 60), (40, 60)),
        ((40, None), (40, 99)),
        (None, (0, 99)),
    ],
)
def test_ways_to_give_the_ages(ages, fitted):
    assert ll.fit_gompertz(AGE, mx=RATE, ages=ages).ages == fitted


def test_a_frame_of_survivors_or_of_rates_per_thousand_is_fitted():
    rows = ll.Gompertz(3e-5, 0.1).to_frame(ages=AGE)
    assert parameters(ll.fit_gompertz(rows[["age", "lx", "ax"]])) == approx([3e-5, 0.1])
    with pytest.warns(ll.AssumptionWarning, match="per 1,000"):
        fit = ll.fit_gompertz(rows[["age"]].assign(Mx=1000 * rows["mx"]))
    assert parameters(fit) == approx([3e-5, 0.1])


def test_a_closed_last_label_is_fitted_too():
    labels = [f"{x}-{x + 4}" for x in range(30, 85, 5)]
    mx = ll.Gompertz(3e-5, 0.1).to_frame(ages=range(30, 90, 5))["mx"][:-1]
    fit = ll.fit_gompertz(labels, mx=mx)
    assert (fit.ages, parameters(fit)) == ((30, 80), approx([3e-5, 0.1]))


def at_40(value, column):
    return np.where(AGE == 40, value, column)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either deaths with exposure, or mx"),
        ({"deaths": RATE}, "either deaths with exposure, or mx"),
        ({"deaths": RATE, "exposure": EXPOSURE, "mx": RATE}, "either deaths"),
        ({"mx": at_40(0, RATE)}, "mx at age 40 is 0"),
        ({"mx": at_40(np.nan, RATE)}, "mx at age 40 is nan"),
        ({"deaths": at_40(-1, RATE), "exposure": EXPOSURE}, "deaths at age 40 is -1"),
        ({"deaths": at_40(3, RATE), "exposure": at_40(0, EXPOSURE)}, "Age 40 has 3 deaths"),
        ({"mx": RATE[::-1]}, "do not rise"),
        ({"mx": RATE, "ages": (40, 40)}, "Fewer than two"),
        ({"mx": RATE, "at": "midle"}, "Did you mean 'middle'"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.fit_gompertz(AGE, **arguments)
