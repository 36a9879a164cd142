"""The data that ship with the package, and the scripts that rebuild them."""

import gzip

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import hmd_tables, reference, shared

import lifetable_lite as ll
from lifetable_lite.datasets import load
from scripts.data import fernandez as build_fernandez
from scripts.data import hmd_series as build_hmd_series
from scripts.data.files import DATA, save

NAMES = ["wpp", "usa", "historical", "hmd_series", "fernandez2015", "latin_history"]
NAMES += ["denmark", "denmark_causes", "usa_groups", "wpp_population", "mexico_causes"]
COUNTRIES = {
    "FRACNP": "France",
    "FRATNP": "France",
    "ITA": "Italy",
    "JPN": "Japan",
    "SWE": "Sweden",
    "USA": "United States",
}


def beside_hmd_series(name):
    """The shipped series and a reference file, on the countries and years that both have."""
    expected = pd.read_csv(shared(f"reference/{name}.csv")).replace({"country": COUNTRIES})
    ours, theirs = (
        frame.set_index(["country", "year"]) for frame in (load("hmd_series"), expected)
    )
    return ours.align(theirs, join="inner", axis=0)


@pytest.mark.parametrize("name", NAMES)
def test_each_data_set_has_its_credit_and_unique_rows(name):
    frame = load(name)
    assert all(frame.attrs[key] for key in ("content", "source", "vintage", "licence", "citation"))
    assert frame.attrs == ll.datasets.credit(name)
    keys = ["country", "group", "sex", "year", "cause", "age"]
    assert not frame.duplicated(frame.columns.intersection(keys)).any()


def test_the_data_stay_under_three_megabytes():
    assert sum((DATA / f"{name}.csv.gz").stat().st_size for name in NAMES) < 3e6


def test_the_un_and_american_tables_are_complete():
    wpp, usa = load("wpp"), load("usa")
    assert wpp["year"].unique().tolist() == list(range(1950, 2101, 10))
    assert wpp["age"].unique().tolist() == [0, 1, *range(5, 101, 5)]
    assert len(wpp) == 187 * 2 * 16 * 22
    assert usa["year"].unique().tolist() == list(range(1933, 2023))
    assert len(usa) == 3 * 90 * 111


def test_every_historical_table_is_usable():
    result = ll.summarize(load("historical")).set_index(["country", "sex"])
    assert len(result) == 13
    assert result["problem"].isna().all()
    assert result.query("entropy > 1").index.unique("country").tolist() == ["India"]
    assert load("historical", country="Breslau", age=14)["lx"].item() == 634
    assert load("historical", country="Breslau")["lx"].sum() == 34_000 - 107


def test_selection_takes_lists_and_any_case():
    rows = load("wpp", country=["chile", "PERU"], sex="Female", year="2020")
    keys = rows[["country", "sex", "year"]].drop_duplicates().to_numpy().tolist()
    assert keys == [["Chile", "female", 2020], ["Peru", "female", 2020]]


def test_changing_a_loaded_frame_does_not_change_the_next():
    frame = load("usa")
    frame.loc[0, "mx"] = -1
    assert load("usa").loc[0, "mx"] == 0.05418


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: load("histroical"), "Did you mean 'historical'"),
        (lambda: load("wpp", country="Chili"), "Did you mean 'Chile'"),
        (lambda: load("wpp", country="Korea"), "South Korea"),
        (lambda: load("wpp", country="Cote d'Ivoire"), "Côte d'Ivoire"),
        (lambda: load("wpp", contry="Chile"), "Did you mean 'country'"),
        (lambda: load("wpp", year=2015), "Choose from: 1950, 1960"),
        (lambda: ll.datasets.table("Chile", "femal", 2020), "Did you mean 'female'"),
        (lambda: ll.datasets.table("Chile", "female"), "Choose a year from: 1950, 1960, .*2100"),
        (lambda: ll.datasets.table("Chile"), "Choose a sex from: female, male"),
        (
            lambda: ll.datasets.table("United States", "male", source="usa"),
            "every year from 1933 to 2022",
        ),
        (
            lambda: ll.datasets.table("Chile", "female", source="historical"),
            "source='wpp' has it for 1950, 1960",
        ),
        (lambda: ll.datasets.table("Breslau"), "source='historical' has it for 1687-1691"),
        (lambda: load("hmd_series", country="Chili"), "Did you mean 'Chile'"),
        (lambda: load("chile"), r"is a country.*load\('wpp', country='chile'\)"),
        (lambda: ll.datasets.nearest("Chili", "male", 1905), "Did you mean 'Chile'"),
        (lambda: ll.datasets.nearest("Chile", "total", 1905), "Choose from: female, male"),
        (lambda: ll.datasets.nearest("Chile", "male", "1901-1910"), "must be a number"),
        (lambda: ll.datasets.interpolate("Chile", "male", 1949), "covers 1950 to 2100"),
    ],
)
def test_a_wrong_name_gets_a_suggestion(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("country", "year", "label", "intervals"),
    [
        ("Sweden", 1905, "Sweden, female, 1901-1910", range(90, 120)),
        ("united states", 1970, "United States, female, 1970", [111]),
        ("Chile", 1970, "Chile, female, 1970", [22]),
    ],
)
def test_nearest_takes_the_finest_table_of_that_year(country, year, label, intervals):
    table = ll.datasets.nearest(country, "female", year)
    assert table.label == label and len(table.age) in intervals


@pytest.mark.parametrize(
    ("country", "year", "found"),
    [("Chile", 1905, "1950"), ("Chile", 2005, "2000"), ("India", 1925, "1901-1910")],
)
def test_nearest_says_when_it_gives_another_year(country, year, found):
    with pytest.warns(ll.AssumptionWarning, match=f"no table of {country} for {year}.*{found}"):
        assert ll.datasets.nearest(country, "male", year).label.endswith(found)


@pytest.mark.parametrize(
    ("country", "sex", "step"), [("Sweden", "female", 1), ("Sweden", "male", 10)]
)
def test_a_series_has_parts_that_sum_to_each_change_in_the_entropy(country, sex, step):
    rows = ll.datasets.series(country, sex).query("year >= 1950")
    assert set(rows["sex"]) == {sex} and set(rows["year"].diff().dropna()) == {step}
    parts = rows.filter(regex="_(early|late)$").sum(axis=1)
    assert parts[1:].to_numpy() == pytest.approx(rows["entropy"].diff()[1:].to_numpy(), abs=2e-5)


def test_a_projection_is_labelled():
    assert ll.datasets.table("Chile", "female", 2020).label == "Chile, female, 2020"
    assert ll.datasets.table("Chile", "female", 2030).label == "Chile, female, 2030, projected"


def test_interpolation_is_log_linear():
    first, last = (load("wpp", country="Peru", sex="male", year=y)["mx"] for y in (1950, 1960))
    between = ll.datasets.interpolate("Peru", "male", 1953)["mx"]
    assert np.log(between / first).tolist() == approx((0.3 * np.log(last / first)).tolist())
    assert ll.datasets.interpolate("Peru", "male", 1950)["mx"].equals(first)


@pytest.mark.parametrize(
    ("year", "label"),
    [
        (1955, "interpolated"),
        (2020, "estimated"),
        (2025, "interpolated and projected"),
        (2100, "projected"),
    ],
)
def test_interpolated_rates_say_what_they_are(year, label):
    assert set(ll.datasets.interpolate("Peru", "male", year)["rates"]) == {label}


def test_latin_america_has_the_papers_years_and_2020():
    def tables(frame):
        return set(frame[["country", "sex", "year"]].itertuples(index=False, name=None))

    printed = tables(reference("fernandez_table2"))
    latest = {(country, sex, 2020) for country, sex, _ in printed}
    assert len(latest) == 36
    assert tables(ll.datasets.latin_america()) == printed | latest


def test_fernandez2015_is_the_printed_table_2():
    expected = reference("fernandez_table2").sort_values(["country", "sex", "year"])
    shipped = load("fernandez2015")[expected.columns]
    assert shipped.to_numpy().tolist() == expected.to_numpy().tolist()


def test_the_printed_table_3_lines_up_with_table_2():
    rows = load("fernandez2015")
    following = rows.groupby(["country", "sex"])[["year", "entropy"]].shift(-1)
    assert rows["next_year"].equals(following["year"])
    # Two entropies rounded to 0.01, and their difference rounded to 0.001.
    gap = (following["entropy"] - rows["entropy"] - rows["observed"]).dropna()
    assert gap.to_numpy() == approx(0, abs=0.0105)


def test_hmd_series_matches_the_discrete_rule_from_1950():
    ours, theirs = (frame.query("year >= 1950") for frame in beside_hmd_series("hmd_thresholds"))
    names = theirs.columns.drop("entropy")
    assert len(ours) == 329
    assert ours[names].to_numpy() == approx(theirs[names].to_numpy(), abs=0.05)


def test_hmd_series_matches_the_reference_fits():
    ours, theirs = beside_hmd_series("gompertz_fits")
    assert len(ours) == 466
    assert ours["delta"].to_numpy() == approx(theirs["delta"].to_numpy(), abs=0.003)


@pytest.mark.parametrize(
    ("column", "drawn", "limit"),
    [
        ("e0", "e0", 0.015),  # the figure has HMD's printed values
        ("a_entropy_reversed", "a_entropy", 0.01),
    ],
)
def test_the_reversed_rule_reproduces_figure_2_of_aburto_et_al(column, drawn, limit):
    ours, figure = beside_hmd_series("aburto_figure2")
    assert len(ours) == 417
    visible = figure[drawn].dropna()
    assert ours.loc[visible.index, column].to_numpy() == approx(visible.to_numpy(), abs=limit)


@pytest.mark.parametrize("code", ["FRACNP", "SWE"])
@pytest.mark.slow
def test_the_reversed_rule_on_the_printed_columns_reproduces_the_figures_a_dagger(code):
    """The authors summed the rounded columns. hmd_series rebuilds them, and is up to 0.024 away."""
    figure = pd.read_csv(shared("reference/aburto_figure2.csv")).query("country == @code").dropna()
    years = hmd_tables(code).assign(age=lambda rows: rows.age.str.rstrip("+")).groupby("year")
    ours = [ll.discrete_summary(years.get_group(year), "reversed").a_dagger for year in figure.year]
    assert ours == approx(figure.a_dagger.tolist(), abs=0.01)


def test_the_parts_in_hmd_series_add_up_to_each_years_change():
    series = load("hmd_series")
    parts = series.filter(regex="_(early|late)$").sum(axis=1, skipna=False).to_numpy()
    observed = series.groupby("country")["entropy"].diff().to_numpy()
    assert parts == approx(observed, abs=1e-6, nan_ok=True)


@pytest.mark.slow
def test_the_script_rebuilds_japans_rows_of_hmd_series():
    rebuilt = pd.DataFrame(build_hmd_series.series(shared("hmd/JPN.fltper_1x1.txt")))
    shipped = load("hmd_series", country="Japan")
    pd.testing.assert_frame_equal(rebuilt, shipped, check_dtype=False, rtol=1e-6, atol=1e-10)


def test_the_script_rebuilds_fernandez2015():
    text = shared("papers/fernandez-beltran-sanchez-2015.md").read_text(encoding="utf-8")
    rebuilt = build_fernandez.build(text).reset_index(drop=True)
    pd.testing.assert_frame_equal(rebuilt, load("fernandez2015"), check_dtype=False)


def test_a_printed_row_that_lost_a_value_is_refused():
    with pytest.raises(ValueError, match="Table 2, Peru, 1966 has 3 values, not 8"):
        build_fernandez.build("**Table 2**\nPeru\t\n1966\t48.1\t22.9\t30.0\n")


def test_a_saved_file_has_seven_digits_and_no_time_stamp(tmp_path):
    path = tmp_path / "rates.csv.gz"
    save(pd.DataFrame({"age": [0.0, 1.0], "mx": [1 / 3, np.nan]}), path)
    assert gzip.decompress(path.read_bytes()) == b"age,mx\n0,0.3333333\n1,\n"
    assert path.read_bytes()[4:8] == bytes(4)


def test_latin_history_adds_up_and_lies_near_the_uns_single_years():
    history = load("latin_history")
    assert history.groupby(["country", "sex"]).size().tolist() == [14] * 36
    change = history.groupby(["country", "sex"])[["e0", "e_dagger", "entropy"]].diff()
    for name in change:
        parts = history.filter(like=f"{name}_from").sum(axis=1, min_count=1)
        assert parts.tolist() == approx(change[name].tolist(), abs=1e-3, nan_ok=True)
    # A year such as 1960 lies between the periods that start in 1955 and 1960.
    between = history.assign(e0=history["e0"] - change["e0"] / 2).dropna(subset="e0")
    years = ll.summarize(load("wpp", country=history["country"].unique(), year=[1960, 2000]))
    both = between.merge(years, on=["country", "sex", "year"])
    assert len(both) == 72 and (both["e0_x"] - both["e0_y"]).abs().median() < 0.3


def test_every_american_group_gives_its_printed_life_expectancy():
    rows = load("usa_groups")
    assert ll.summarize(rows)["e0"].tolist() == approx(
        rows.query("age == 0")["ex"].tolist(), abs=0.02
    )


def test_the_two_danish_sources_and_the_worlds_population_agree_with_what_is_known():
    by_cause = load("denmark_causes", year=1978)["deaths"].sum()
    assert by_cause == approx(load("denmark", year=range(1978, 1983))["deaths"].sum(), rel=0.01)
    assert load("wpp_population", year=2020)["population"].sum() == approx(7.89e9, rel=0.02)
