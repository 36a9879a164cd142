"""How closely the curve made from a table follows the table, and the truth behind it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from pytest import approx
from support import YEARS, hmd_tables, integral, patternless, rate_tables, reference, shared

import lifetable_lite as ll

TABLES = dict(iter(reference("law_tables").groupby(["case", "grid"])))
TRUTH = reference("laws").set_index("case")
TRUTH = TRUTH.rename(columns={"threshold_disparity": "a_dagger", "threshold_entropy": "a_entropy"})
IN_YEARS = ["e0", "e_dagger", "a_dagger", "a_entropy"]


def errors(case, table):
    return (table.summary()[IN_YEARS] - TRUTH.loc[case, IN_YEARS]).to_numpy(dtype=float)


@pytest.mark.parametrize(("case", "grid"), TABLES)
def test_a_law_is_recovered_from_its_rates_and_ax(case, grid):
    rows = TABLES[case, grid]
    table = ll.LifeTable.from_rates(rows["age"], rows["mx"], rows["ax"])
    # An early closure follows several rates, so it is not exact where the log hazard bends.
    assert errors(case, table) == approx(0, abs=0.005 if rows["age"].max() > 90 else 0.02)


# The infant rule is for humans, and the first year of siler_high is not human.
@pytest.mark.parametrize(("case", "grid"), [key for key in TABLES if key[0] != "siler_high"])
def test_a_law_is_recovered_from_its_rates_alone(case, grid):
    rows = TABLES[case, grid]
    assert errors(case, ll.LifeTable.from_rates(rows["age"], rows["mx"])) == approx(0, abs=0.03)


@pytest.mark.parametrize("mu", [0.001, 0.1, 2])
@pytest.mark.parametrize(
    "age",
    [[0], [0, 1], range(111), [0, 1, *range(5, 90, 5)], [20, 20.25, 33, 70]],
    ids=["open", "two", "single", "abridged", "uneven"],
)
def test_a_constant_hazard_has_entropy_one_on_any_grid(age, mu):
    table = ll.LifeTable.from_rates(age, np.full(len(age), mu))
    assert table.entropy() == approx(1, abs=1e-6)
    assert table.summary()[["e0", "entropy"]].tolist() == approx([1 / mu, 1], rel=1e-6)


@patternless
@given(rate_tables())
def test_the_curve_reproduces_every_rate(columns):
    age, mx = columns
    table = ll.LifeTable.from_rates([*age[:-1], f"{age[-1]}+"], mx)
    lived = [integral(table.survival, np.linspace(*age[i : i + 2], 9)) for i in range(len(age) - 1)]
    assert -np.diff(table.survival(age)) / lived == approx(mx[:-1], rel=1e-6, abs=1e-9)
    assert table.life_expectancy(age[-1]) == approx(1 / mx[-1])


def test_the_curve_reproduces_every_ax():
    age, mx, ax = TABLES["siler_high", "abridged_85"][["age", "mx", "ax"]].to_numpy().T
    table = ll.LifeTable.from_rates(age, mx, ax)
    lx = table.survival(age)
    lived = [integral(table.survival, age[i : i + 2]) for i in range(len(age) - 1)]
    assert (lived - np.diff(age) * lx[1:]) / -np.diff(lx) == approx(ax[:-1])


@pytest.mark.parametrize(
    ("m0", "female", "male"),
    [
        (0.01, 0.14903 - 0.0205527, 0.14929 - 0.0199545),
        (0.02, 0.04667 + 0.0776178, 0.14929 - 0.039909),
        (0.05, 0.04667 + 0.1940445, 0.02832 + 0.1630105),
        (0.08, 0.31411, 0.02832 + 0.2608168),
        (0.2, 0.31411, 0.29915),
    ],
)
def test_infants_follow_andreev_and_kingkade(m0, female, male):
    for sex, a0 in {"female": female, "male": male, None: (female + male) / 2}.items():
        table = ll.LifeTable.from_rates([0, 1, 5, 10], [m0, m0 / 10, m0 / 20, 0.1], sex=sex)
        assert table.to_frame()["ax"][0] == approx(a0)
        assert table.hazard(1) > table.hazard(4.9)


@pytest.mark.parametrize(
    ("age", "mx"), [([0, 1, 2], [0.011, 0.01, 0.1]), ([20, 21, 22], [0.02, 0.01, 0.1])]
)
def test_no_infant_rule_without_an_infant_peak(age, mx):
    assert 0.4 < ll.LifeTable.from_rates(age, mx).to_frame()["ax"][0] < 0.5


def test_the_open_interval_of_a_gompertz_table_goes_on_as_gompertz():
    rows = TABLES["gompertz", "abridged_85"]
    table = ll.LifeTable.from_rates(rows["age"], rows["mx"], rows["ax"])
    ages = np.array([84.999, 85, 95, 110])
    assert table.hazard(ages) == approx(3e-5 * np.exp(0.1 * ages), rel=1e-5)


def test_a_flat_closure_keeps_life_expectancy_and_lowers_the_thresholds():
    rows = TABLES["siler_low", "abridged_85"]
    table = ll.LifeTable.from_rates(rows["age"], rows["mx"], rows["ax"], closure="flat")
    assert table.hazard([85, 120]) == approx(rows["mx"].iloc[-1])
    e0, _, a_dagger, a_entropy = errors("siler_low", table)
    assert e0 == approx(0, abs=1e-6)
    assert max(a_dagger, a_entropy) < -0.5


def test_life_expectancy_matches_every_printed_american_value():
    rows = ll.datasets.load("usa")
    computed = ll.summarize(rows.drop(columns="ex"))["e0"].to_numpy()
    assert computed == approx(rows.query("age == 0")["ex"].to_numpy(), abs=0.015)


def first_year_correction(rows):
    """What the discrete rule leaves out of e† by taking e(x) as straight from age 0 to 1."""
    table = ll.LifeTable.from_rates(rows["age"], rows["mx"], rows["ax"])
    (q0, a0, e0), e1 = rows[["qx", "ax", "ex"]].iloc[0], rows["ex"].iloc[1]

    def lost(x):
        return table.density(x) * table.life_expectancy(x)

    return integral(lost, YEARS[YEARS <= 1]) - q0 * (e0 + a0 * (e1 - e0))


@pytest.mark.parametrize("code", ["FRACNP", "ITA", "JPN", "SWE", "USA"])
def test_hmd_tables_match_their_printed_e0_and_the_discrete_rule(code):
    rows = hmd_tables(code)
    computed = ll.summarize(rows[["year", "age", "mx", "ax"]]).set_index("year")[IN_YEARS]
    printed = rows.groupby("year")["ex"].first()
    assert computed["e0"].to_numpy() == approx(printed.to_numpy(), abs=0.015)

    expected = pd.read_csv(shared("reference/hmd_thresholds.csv")).query("country == @code")
    expected = expected.set_index("year")[IN_YEARS]
    assert computed.isna().equals(expected.isna())
    gap = (computed - expected).fillna(0)
    if code == "SWE":
        # In this one year the rule's own error in infancy takes it past the limit.
        gap.loc[1762, "e_dagger"] -= first_year_correction(rows.query("year == 1762"))
        assert abs(gap.loc[1762, "e_dagger"]) < 0.05
    assert gap.loc[1950:].to_numpy() == approx(0, abs=0.05)
    assert gap.loc[:1949].to_numpy() == approx(0, abs=0.35)


@pytest.mark.parametrize("name", ["USA_f_2005", "ITA_f_2005", "SWE_f_1950", "SWE_f_2016"])
def test_measures_match_the_r_package_lifeineq(name):
    expected = pd.read_csv(shared("reference/lifeineq.csv"), index_col="table").loc[name]
    code, _, year = name.split("_")
    rows = hmd_tables(code).query(f"year == {year}")
    table = ll.LifeTable.from_rates(rows["age"], rows["mx"], rows["ax"])
    others = {measure: getattr(table, measure)() for measure in expected.index[3:]}
    assert {**table.summary()[:3], **others} == approx(expected.to_dict(), rel=0.005)


@pytest.mark.parametrize("code", ["FRACNP", "SWE"])
def test_the_discrete_rules_match_the_reference_on_printed_columns(code):
    expected = pd.read_csv(shared("reference/hmd_thresholds.csv")).query("country == @code")
    expected = expected.set_index("year")
    rows = hmd_tables(code).assign(age=lambda frame: frame["age"].str.rstrip("+").astype(int))
    names = ["e_dagger", "a_dagger", "a_entropy"]
    for year in (1850, 1900, 1950, 2005):
        for rule, suffix in (("interpolated", ""), ("reversed", "_reversed")):
            computed = ll.discrete_summary(rows[rows["year"] == year], rule)[names]
            wanted = expected.loc[year, [name + suffix for name in names]]
            # The sums are the same to the last digit; a† is interpolated in another way.
            assert computed.iloc[[0, 2]].tolist() == approx(wanted.iloc[[0, 2]].tolist(), abs=1e-5)
            assert computed["a_dagger"] == approx(wanted.iloc[1], abs=0.05)
