"""How tables lie on a sheet, and where their keys come from."""

import pytest
from reading.office import (
    SEXES,
    assert_one_table,
    assert_tables,
    beside,
    by_sex,
    delimited,
    e0,
    headed,
    rows,
    xlsx,
)

import lifetable_lite as ll

YEARS = (2000, 2020)
BY_SEX_AND_YEAR = {(sex, year): e0(sex, year) for sex in ("female", "male") for year in YEARS}


@pytest.fixture(params=["text", "workbook"])
def read(request):
    """Reads rows of cells from each kind of file."""
    save = delimited if request.param == "text" else lambda lines: xlsx({"Sheet1": lines})
    return lambda lines, **options: ll.read(save(lines), **options)


@pytest.mark.parametrize(
    "header",
    [
        [["", "Males", "", "Females", ""], ["Age", "qx", "ex", "qx", "ex"]],
        [["", "", "Hommes", "", "Femmes"], ["Âge", "qx", "ex", "qx", "ex"]],
        [["Alter", "männlich", "männlich", "weiblich", "weiblich"], ["", "qx", "ex", "qx", "ex"]],
        [["age", "qx_male", "ex_male", "qx_female", "ex_female"]],
    ],
)
def test_sexes_side_by_side(read, header):
    body = beside(rows("group qx ex", "male"), rows("qx ex"))
    assert_tables(read(header + body), "sex", by_sex())


def test_sexes_under_each_measure(read):
    panels = [rows(name, sex) for name in ("qx", "lx", "ex") for sex in SEXES]
    header = [["Age", "qx", "", "", "lx", "", "", "ex"], ["", *["Female", "Male", "Total"] * 3]]
    frame = read(header + beside(rows("group"), *panels))
    assert_tables(frame, "sex", {sex: e0(sex) for sex in SEXES})


def test_three_rows_of_headings(read):
    panels = [rows("mx ex", sex, year=year) for year in YEARS for sex in ("male", "female")]
    header = [["", 2000, "", "", "", 2020], ["", *["Male", "", "Female", ""] * 2]]
    lines = [*header, ["Age", *["mx", "ex"] * 4], *beside(rows("group"), *panels)]
    assert_tables(read(lines), "sex year", BY_SEX_AND_YEAR)


@pytest.mark.parametrize(
    ("female", "male"),
    [("Women", "Men"), ("F", "M"), ("M", "H"), ("Mulheres", "Homens"), ("FMLE", "MLE")],
)
def test_sexes_stacked(read, female, male):
    body = [[female, *row] for row in rows("group mx")]
    body += [[male, *row] for row in rows("group mx", "male")]
    assert_tables(read([["sex", "age", "mx"], *body]), "sex", by_sex())


def test_a_key_printed_only_where_its_table_starts(read):
    body = [
        [year if row[0] == 0 else "", *row] for year in YEARS for row in rows("age mx", year=year)
    ]
    assert_tables(read([["year", "age", "mx"], *body]), "year", {y: e0(year=y) for y in YEARS})


def test_block_titles_become_keys(read):
    lines = [["Tablas de mortalidad"], ["Ejemplo, con cifras inventadas"]]
    for year in YEARS:
        lines += [[], [f"Año {year}"], ["", "Mujeres", "", "Hombres"], ["Edad", *["qx", "ex"] * 2]]
        lines += beside(rows("group qx ex", year=year), rows("qx ex", "male", year=year))
    assert_tables(read(lines), "sex year", BY_SEX_AND_YEAR)


def test_other_titles_become_the_key_table(read):
    lines = [["Life tables"], ["North"], *headed("group mx"), [], ["South"]]
    frame = read(lines + headed("group mx", "male"))
    assert_tables(frame, "table", {"North": e0(), "South": e0("male")})


def test_a_header_repeated_after_a_page_break(read):
    header = [
        ["Idades", "Probabilidades de morte", "Expectativa de vida"],
        ["(X)", "Q(X,N)", "E(X)"],
    ]
    title, body = ["Tábua de mortalidade - Mulheres - 2020"], rows("group qx ex")
    lines = [title, *header, *body[:9], ["(continua)"], [], title, *header, *body[9:]]
    assert_tables(read(lines), "sex year", {("female", 2020): e0()})


def test_years_across_columns(read):
    body = beside(rows("group"), *(rows("mx", year=year) for year in YEARS))
    expected = {year: e0(year=year) for year in YEARS}
    assert_tables(read([["Death rates"], ["Age", *YEARS], *body]), "year", expected)
    assert_tables(read([["Age", *YEARS], *body], measure="mx"), "year", expected)


def test_ages_across_columns(read):
    lines = [["Death rates"], ["Year", *(age for [age] in rows("group"))]]
    lines += [[year, *(mx for [mx] in rows("mx", year=year))] for year in YEARS]
    assert_tables(read(lines), "year", {year: e0(year=year) for year in YEARS})


def test_a_block_for_each_measure(read):
    lines = []
    for name in ("qx", "ex"):
        lines += [[name], ["Age", "Male", "Female"]]
        lines += [*beside(rows(f"group {name}", "male"), rows(name)), []]
    assert_tables(read(lines), "sex", by_sex())


INDICATORS = {
    "mx": "nMx - age-specific death rate between ages x and x+n",
    "lx": "lx - number of people left alive at age x",
    "Lx": "nLx - person-years lived between ages x and x+n",
    "ex": "ex - expectation of life at age x",
}


def test_one_indicator_to_a_row_with_sexes_across(read):
    lines = [["", "", 2020, 2020], ["Indicator", "Age Group", "Male", "Female"]]
    for name, label in INDICATORS.items():
        lines += [[label, *row] for row in beside(rows(f"group {name}", "male"), rows(name))]
    assert_tables(read(lines), "sex year", by_sex(2020))


def test_one_value_to_a_row_and_out_of_order(read):
    body = [
        [label, 2020.0, sex.title(), age, round(value, 1), value]
        for name, label in INDICATORS.items()
        for sex in ("female", "male")
        for age, value in rows(f"group {name}", sex)
    ]
    header = ["GHO (DISPLAY)", "YEAR", "SEX", "AGEGROUP", "Display Value", "Numeric"]
    assert_tables(read([header, *sorted(body, key=lambda row: row[3])]), "sex year", by_sex(2020))


def test_world_population_prospects(read):
    header = "LocID ISO3_code Location Time SexID Sex AgeGrp AgeGrpStart AgeGrpSpan mx qx lx Lx ex"
    body = [
        [999, "UTO", "Utopia, Republic of", year, code, sex.title(), group, age, n or -1, *values]
        for year in YEARS
        for code, sex in enumerate(("male", "female"), 1)
        for group, age, n, *values in rows("group age n mx qx lx Lx ex", sex, year=year)
    ]
    expected = {("Utopia, Republic of", "UTO", *key): e for key, e in BY_SEX_AND_YEAR.items()}
    assert_tables(read([header.split(), *body]), "country iso3 sex year", expected)


def test_no_header_at_all(read):
    assert_one_table(read(rows("age mx"), columns={0: "age", 1: "mx"}))


def sheets():
    tables = {"Females": headed("group mx"), "Males": headed("group mx", "male")}
    return xlsx({"Contents": [["Life tables"]], **tables})


def test_sheet_names_become_keys():
    frame = ll.read(sheets())
    assert_tables(frame, "sex sheet", {(s, f"{s.title()}s"): e0(s) for s in ("female", "male")})
    assert "'Contents'" in frame.attrs["skipped"][0]


@pytest.mark.parametrize("sheet", ["Males", "males", 2, -1, ["Males"]])
def test_choosing_a_sheet(sheet):
    assert_tables(ll.read(sheets(), sheet=sheet), "sex", {"male": e0("male")})


def test_an_unknown_sheet():
    with pytest.raises(ll.TableError, match="Did you mean 'Females'"):
        ll.read(sheets(), sheet="Femals")


def test_a_sheet_for_each_measure():
    book = {
        name: [["Age", "Male", "Female"], *beside(rows(f"group {name}", "male"), rows(name))]
        for name in ("qx", "ex")
    }
    assert_tables(ll.read(xlsx(book)), "sex", by_sex())
