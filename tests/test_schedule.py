"""What holds for every schedule, law or table."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from pytest import approx
from support import ROOT, YEARS, integral, law_of, schedules, silers

import lifetable_lite as ll

MEASURES = ["life_expectancy", "disparity", "entropy", "variance", "cv", "gini", "theil"]
GOMPERTZ = ll.Gompertz(3e-5, 0.1)


def lifetime(schedule):
    """Panels up to the age that one in 10¹² reaches, with an edge at each age of a table."""
    end = schedule.quantile(1 - 1e-12)
    edges = np.union1d(schedule.first_age + YEARS, getattr(schedule, "age", []))
    edges = np.union1d(edges, np.linspace(schedule.first_age, end, 50))
    return edges[edges <= end]


@given(schedules)
def test_the_two_forms_of_disparity_agree(s):
    edges = lifetime(s)
    lost = integral(lambda x: s.density(x) * s.life_expectancy(x), edges)
    keyfitz = integral(lambda x: s.survival(x) * s.cumulative_hazard(x), edges)
    assert [lost, keyfitz] == approx([s.disparity()] * 2, rel=1e-6)


@given(schedules)
def test_g_rises_from_minus_one(s):
    g = s.g(np.linspace(s.first_age, s.quantile(0.9999), 200))
    assert g[0] == approx(-1)
    assert (np.diff(g) > 0).all()


@given(schedules)
def test_the_entropy_threshold_exists_and_is_the_later_one(s):
    a_entropy, a_dagger = s.threshold_age("entropy"), s.threshold_age("disparity")
    assert a_entropy > np.fmax(a_dagger, s.first_age)
    assert s.g(a_entropy) == approx(0, abs=1e-8)


@given(schedules)
def test_a_dagger_exists_just_when_entropy_is_at_most_one(s):
    a_dagger = s.threshold_age("disparity")
    assert np.isnan(a_dagger) == (s.entropy() > 1 + 1e-9)
    if not np.isnan(a_dagger):
        assert s.k(a_dagger) == approx(0, abs=1e-7)


@given(schedules)
def test_the_summary_agrees_with_the_single_measures(s):
    thresholds = [s.threshold_age("disparity"), s.threshold_age("entropy")]
    expected = [s.life_expectancy(), s.disparity(), s.entropy(), *thresholds]
    assert s.summary().tolist() == approx(expected, abs=1e-6, nan_ok=True)


@given(silers)
def test_entropy_is_the_elasticity_of_life_expectancy(s):
    lower, higher = (s.scaled(np.exp(step)).life_expectancy() for step in (-1e-4, 1e-4))
    assert np.log(lower / higher) / 2e-4 == approx(s.entropy(), rel=1e-6)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("window", [(0, 1), (20, 45), (80, 95)])
@pytest.mark.parametrize(
    "s",
    [law_of("siler_low"), law_of("siler_entropy_above_1"), ll.datasets.table("Peru", "male", 1960)],
    ids=["low", "high", "table"],
)
def test_sensitivity_matches_finite_differences(s, window, measure):
    start, end = window
    saved, lost = (getattr(s.scaled(1 + step, start, end), measure)() for step in (-1e-4, 1e-4))
    edges = YEARS[(start <= YEARS) & (end >= YEARS)]
    predicted = integral(lambda x: s.sensitivity(measure, x), edges)
    assert predicted == approx((saved - lost) / 2e-4, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("measure", MEASURES[1:])
def test_sensitivity_changes_sign_once_at_the_threshold(measure):
    s, ages = law_of("siler_high"), np.arange(0.25, 100, 0.5)
    assert (np.sign(s.sensitivity(measure, ages)) == np.sign(ages - s.threshold_age(measure))).all()


def test_the_named_functions_for_a_constant_hazard():
    s, x = ll.Constant(0.02), np.array([0, 10, 50, 120])
    assert s.w(x) == approx(np.exp(-0.02 * x))
    assert s.g(x) == approx(0.02 * x - 1, abs=1e-9)
    assert s.W(x) == approx((0.02 * x - 1) / 50, abs=1e-9)
    assert s.k(x) == approx(x, abs=1e-9)


def test_the_named_functions_make_up_the_sensitivities():
    s, x = law_of("siler_high"), np.array([0, 0.5, 30, 70, 95])
    assert s.w(x) == approx(s.density(x) * s.life_expectancy(x))
    assert s.sensitivity("disparity", x) == approx(s.density(x) * s.k(x))
    assert s.sensitivity("entropy", x) == approx(s.entropy() * s.w(x) * s.W(x))


@pytest.mark.parametrize(
    "method",
    ["hazard", "cumulative_hazard", "survival", "density", "life_expectancy", "entropy", "w", "k"],
)
def test_an_array_of_ages_gives_what_each_number_does(method):
    function, ages = getattr(GOMPERTZ, method), [[0, 40], [80, 100]]
    assert type(function(40)) is float
    assert function(ages) == approx(np.array([[function(x) for x in row] for row in ages]))


def test_life_expectancy_is_right_where_survival_underflows():
    assert GOMPERTZ.survival(250) == 0
    assert GOMPERTZ.life_expectancy(250) * GOMPERTZ.hazard(250) == approx(1, rel=1e-6)
    assert ll.Constant(1).life_expectancy([10, 100, 1000]) == approx(1)


def test_the_mode_of_a_law():
    assert GOMPERTZ.mode() == approx(np.log(0.1 / 3e-5) / 0.1, abs=1e-4)
    assert ll.Weibull(5, 80).mode() == approx(80 * 0.8**0.2, abs=1e-4)
    assert ll.Constant(0.02).mode() == 0


def test_the_mode_is_an_adult_age_where_many_infants_die():
    table = ll.datasets.table("Mexico", "male", 1950)
    adults = table.to_frame().query("age >= 15")
    busiest = adults.loc[adults["dx"].idxmax(), "age"]
    assert table.density(0) > table.density(busiest)
    assert busiest - 5 <= table.mode() <= busiest + 10


def test_scaling_every_age_of_gompertz_scales_alpha():
    expected = ll.gompertz.a_entropy(1.5e-5, 0.1)
    assert GOMPERTZ.scaled(0.5).threshold_age("entropy") == approx(expected)


def test_a_window_without_deaths_adds_its_width_for_those_who_reach_it():
    s = ll.Constant(0.02).scaled(0, start=10, end=25)
    assert s.hazard([9.9, 10, 24.9, 25]).tolist() == [0.02, 0, 0, 0.02]
    assert s.life_expectancy() == approx(50 + 15 * np.exp(-0.2))


def test_the_summary_says_why_a_dagger_is_missing():
    s = law_of("siler_entropy_above_1")
    summary = s.summary()
    assert summary.index.tolist() == ["e0", "e_dagger", "entropy", "a_dagger", "a_entropy"]
    assert summary.isna().tolist() == [False, False, False, True, False]
    assert "entropy is above 1" in summary.name
    assert "entropy is above 1" in s._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.survival(-1), "Age -1 is outside"),
        (lambda s: s.hazard([1, np.nan]), "Age nan is outside"),
        (lambda s: s.threshold_age("entropi"), "Did you mean 'entropy'"),
        (lambda s: s.sensitivity("varience", 1), "Did you mean 'variance'"),
        (lambda s: s.threshold_age("life_expectancy"), "no threshold"),
        (lambda s: s.quantile(1), "between 0 and 1"),
        (lambda s: s.scaled(-1), "factor must be"),
        (lambda s: s.scaled(0.5, 30, 20), "holds no age"),
        (lambda s: s.scaled(0), "nobody dies"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call(GOMPERTZ)


def test_importing_the_package_loads_no_plots_or_widgets():
    code = "import sys, lifetable_lite; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "lifetable_lite" in loaded
    assert not {"matplotlib", "ipywidgets", "anywidget"} & set(loaded)
