"""Text in the layouts of the Human Mortality Database."""

import pytest
from reading.office import SEXES, aligned, assert_tables, beside, e0, rows

import lifetable_lite as ll

COLUMNS = "mx qx ax lx dx Lx Tx ex"


def life_tables(years=(2019, 2020), grid="long"):
    body = [
        [year, *row]
        for year in years
        for row in rows(f"group {COLUMNS}", grid=grid, year=int(str(year)[:4]))
    ]
    return [["Year", "Age", *COLUMNS.split()], *body]


def three_sexes(measure, years=(2020,), grid="long"):
    panels = beside(rows("group", grid=grid), *(rows(measure, sex, grid) for sex in SEXES))
    return [["Year", "Age", "Female", "Male", "Total"], *([y, *r] for y in years for r in panels)]


@pytest.mark.parametrize(("kind", "key"), [("period", "year"), ("cohort", "cohort")])
@pytest.mark.parametrize(
    ("shape", "grid", "years"),
    [
        ("1x1", "long", (2019, 2020)),
        ("5x1", "abridged", (2019, 2020)),
        ("1x5", "long", ("2010-2014", "2015-2019")),
        ("5x5", "abridged", ("2010-2014", "2015-2019")),
    ],
)
def test_life_tables(kind, key, shape, grid, years):
    title = f"Utopia, Life tables ({kind} {shape}), Females"
    frame = ll.read(aligned(life_tables(years, grid), title))
    expected = {("Utopia", "female", year): e0(year=int(str(year)[:4])) for year in years}
    assert_tables(frame, f"country sex {key}", expected)
    assert frame.attrs["e0_gap"] < 0.05


def test_without_the_title_line():
    assert_tables(ll.read(aligned(life_tables())), "year", {y: e0(year=y) for y in (2019, 2020)})


def test_the_name_of_the_file_stands_in_for_the_title(tmp_path):
    path = tmp_path / "UTO.fltcoh_1x1.txt"
    path.write_text(aligned(life_tables([2020])).getvalue())
    assert_tables(ll.read(path), "sex cohort", {("female", 2020): e0()})


def test_total_population_is_not_a_sex():
    title = "Utopia, Total Population, Life tables (period 1x1), Females"
    assert set(ll.read(aligned(life_tables(), title)).sex) == {"female"}


@pytest.mark.parametrize("title", ["Utopia, Death rates (period 1x1), ", ""])
def test_rates(title):
    frame = ll.read(aligned(three_sexes("mx"), title))
    frame = frame.drop(columns="country") if title else frame
    assert_tables(frame, "sex year", {(sex, 2020): e0(sex) for sex in SEXES})


def test_dots_at_the_oldest_ages():
    lines = three_sexes("mx")
    for line in lines[-3:]:
        line[3] = "."
    frame = ll.read(aligned(lines))
    assert frame[frame.sex == "male"].mx.isna().sum() == 3
    assert_tables(frame, "sex year", {(sex, 2020): e0(sex) for sex in SEXES})


def test_unfinished_cohorts_are_skipped_and_reported():
    lines = three_sexes("mx", years=(1900, 1960))
    lines[-50:] = [[*line[:2], ".", ".", "."] for line in lines[-50:]]
    with pytest.warns(ll.AssumptionWarning, match="Skipped 3 tables.*unfinished cohorts"):
        frame = ll.read(aligned(lines, "Utopia, Death rates (cohort 1x1)"))
    assert set(frame.cohort) == {1900}
    assert "Skipped Utopia, male, 1960." in frame.attrs["skipped"]


def counts(name, country="Utopia", kind="period", **options):
    measure = {"Deaths": "dx", "Exposure to risk": "Lx"}[name]
    lines = three_sexes(measure, **{"grid": "abridged"} | options)
    return aligned(lines, f"{country}, {name} ({kind} 5x1)")


def test_deaths_with_exposures():
    frame = ll.read(counts("Deaths"), counts("Exposure to risk"))
    assert list(frame)[-2:] == ["deaths", "exposure"]
    assert_tables(frame, "country sex year", {("Utopia", sex, 2020): e0(sex) for sex in SEXES})


def test_years_that_only_one_file_has_are_reported():
    with pytest.warns(ll.AssumptionWarning, match="3 tables that only one file has"):
        frame = ll.read(counts("Deaths", years=(2019, 2020)), counts("Exposure to risk"))
    assert set(frame.year) == {2020}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"country": "Erewhon"}, "do not pair up"),
        ({"kind": "cohort"}, "by period and the other by cohort"),
        ({"grid": "long"}, "different ages"),
    ],
)
def test_exposures_that_do_not_belong_to_the_deaths(options, message):
    with pytest.raises(ll.TableError, match=message):
        ll.read(counts("Deaths"), counts("Exposure to risk", **options))


def test_deaths_and_exposures_in_the_wrong_order():
    with pytest.raises(ll.TableError, match="should hold deaths"):
        ll.read(counts("Exposure to risk"), counts("Deaths"))
