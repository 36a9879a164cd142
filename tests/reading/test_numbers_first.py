"""Columns are named by their numbers, and all that is left out is listed."""

import io

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading.office import (
    assert_one_table,
    assert_tables,
    beside,
    by_sex,
    delimited,
    e0,
    follow_advice,
    headed,
    rows,
    table,
    xlsx,
)

import lifetable_lite as ll

assumes = pytest.mark.filterwarnings("ignore::lifetable_lite.AssumptionWarning")
OTHERS = ["mx", "qx", "px", "dx", "Lx", "Tx"]


@given(
    others=st.sets(st.sampled_from(OTHERS)),
    grid=st.sampled_from(["abridged", "single"]),
    scale=st.sampled_from([1, 1000, 100_000]),
    data=st.data(),
)
def test_columns_in_an_unknown_language_are_named_in_any_order(others, grid, scale, data):
    names = data.draw(st.permutations(["lx", "ex", *sorted(others)]))
    factors = [scale if name in ("mx", "qx") else 1 for name in names]
    body = [
        [age, *(round(x * factor, 6) for x, factor in zip(row, factors, strict=True))]
        for age, *row in rows(f"age {' '.join(names)}", grid=grid)
    ]
    frame = ll.read(delimited([["umri", *(f"safu {x}" for x in "bcfghijk"[: len(names)])], *body]))
    assert_one_table(frame)
    taken = [frame.attrs["columns"][f"safu {x}"].split()[0] for x in "bcfghijk"[: len(names)]]
    assert [role.rstrip(",") for role in taken] == names


@pytest.mark.parametrize("grid", ["abridged", "single"])
@pytest.mark.parametrize(("held", "said"), [("qx", "mx"), ("mx", "qx"), ("qx", "deaths")])
@pytest.mark.parametrize("witness", ["lx ex", "ex"])
def test_numbers_outrank_a_wrong_heading(held, said, grid, witness):
    lines = [["age", said, *witness.split()], *rows(f"group {held} {witness}", grid=grid)]
    with pytest.warns(
        ll.AssumptionWarning, match=f"says {said}, but its numbers are those of {held}"
    ):
        assert_one_table(ll.read(delimited(lines)))


@pytest.mark.parametrize("argument", [{"columns": {"qx": "mx"}}, {"measure": "mx"}])
def test_an_argument_outranks_the_numbers(argument):
    with pytest.warns(ll.AssumptionWarning):
        frame = ll.read(delimited(headed("group qx ex")), **argument)
    assert "mx" in frame
    assert "qx" not in frame


def test_measure_chooses_among_the_columns():
    frame = ll.read(delimited(headed("group mx qx lx ex")), measure="lx")
    assert list(frame) == ["age", "lx", "ex"]
    assert frame.attrs["skipped"] == [f"The column '{x}' was not used." for x in ("mx", "qx")]


def test_an_encoding_that_cannot_matter_is_announced():
    with pytest.warns(ll.AssumptionWarning, match="encoding= had no effect"):
        ll.read(xlsx({"a": headed("group mx")}), encoding="cp1252")


def test_every_column_is_taken_or_listed():
    extra = ["Standard error", "Remark", "Births"]
    body = [[*row, 0.1 * at, "ab"[at % 2], at**2] for at, row in enumerate(rows("group mx"))]
    frame = ll.read(delimited([["age", "mx", *extra], *body]))
    assert list(frame.attrs["columns"]) == ["age", "mx"]
    assert frame.attrs["skipped"] == [f"The column '{x}' was not used." for x in extra]


@pytest.mark.parametrize("label", ["newborn", "?", ""])
def test_a_first_row_with_no_age_is_named(label):
    lines = headed("group mx")
    lines[1][0] = label
    with pytest.warns(ll.AssumptionWarning, match="in row 2"):
        assert ll.read(delimited(lines))["age"][0] == 1


@assumes
@pytest.mark.parametrize("heading", ["dx", "ndx", "Deaths", "Vifo"])
def test_a_table_that_gives_only_dx(heading):
    assert_one_table(ll.read(delimited([["age", heading], *rows("group dx", grid="long")])))


def test_deaths_in_a_population_are_not_a_table():
    lines = [["age", "Deaths"], *([age, round(0.73 * dx)] for age, dx in rows("group dx"))]
    with pytest.warns(ll.AssumptionWarning, match="only deaths, which summarize cannot use"):
        assert list(ll.read(delimited(lines))) == ["age", "deaths"]


def test_read_says_what_summarize_could_not_use():
    lines = headed("group mx")
    lines[5][1] = -0.1
    with pytest.warns(ll.AssumptionWarning, match="unusable. mx at age 15 is -0.1"):
        ll.read(delimited(lines))


@pytest.mark.parametrize("pattern", ["mx_{}", "mx{}", "Death rate, age {}"])
def test_ages_in_the_names_of_columns(pattern):
    lines = [["sex", *(pattern.format(age) for [age] in rows("age")), "source"]]
    lines += [[sex, *(mx for [mx] in rows("mx", sex)), "census"] for sex in ("female", "male")]
    assert_tables(ll.read(delimited(lines)).drop(columns="source"), "sex", by_sex())


def test_two_measures_in_the_names_of_columns():
    names = {"deaths": "dx", "pop": "Lx"}
    header = [f"{stem}_{age}" for stem in names for [age] in rows("age")]
    line = [value for name in names.values() for [value] in rows(name)]
    assert_tables(ll.read(delimited([["year", *header], [2020, *line]])), "year", {2020: e0()})


@pytest.mark.parametrize(
    ("heading", "female", "male"), [("Sexo", "M", "V"), ("Sexo", "M", "H"), ("Geslacht", "V", "M")]
)
def test_a_letter_for_a_sex_is_read_beside_its_fellows(heading, female, male):
    body = [[female, *row] for row in rows("group mx")]
    body += [[male, *row] for row in rows("group mx", "male")]
    assert_tables(ll.read(delimited([[heading, "age", "mx"], *body])), "sex", by_sex())


@pytest.mark.parametrize(
    ("encoding", "header", "label"),
    [
        ("cp949", "지역 연령", "서울"),
        ("cp932", "都道府県 年齢", "東京都"),
        ("gb18030", "地区 年龄", "北京市"),
        ("cp950", "地區 年齡", "臺北市"),
        ("cp1251", "Регион Возраст", "Москва"),
        ("cp1250", "Kraj Věk", "Středočeský"),
    ],
)
def test_other_code_pages(encoding, header, label):
    lines = [[*header.split(), "mx"], *([label, *row] for row in rows("group mx"))]
    with pytest.warns(ll.AssumptionWarning, match=f"read as {encoding}"):
        frame = ll.read(delimited(lines, encoding=encoding))
    assert frame.iloc[0, 0] == label
    assert_one_table(frame)


@pytest.mark.parametrize("version", [114, 118])
def test_stata_files_with_labels(version):
    both = pd.concat(table(sex)[["age", "mx"]].assign(sex=sex) for sex in ("female", "male"))
    both = both.astype({"sex": "category", "mx": "float32"}).rename(columns={"mx": "v2"})
    file = io.BytesIO()
    both.to_stata(file, write_index=False, version=version, variable_labels={"v2": "Death rate"})
    assert_tables(ll.read(io.BytesIO(file.getvalue())), "sex", by_sex())
    with pytest.raises(ll.TableError, match="Stata file is damaged"):
        ll.read(io.BytesIO(file.getvalue()[:300]))


def test_a_hidden_sheet_is_listed_and_can_be_named(tmp_path):
    book = openpyxl.load_workbook(
        xlsx({"old": headed("group mx", "male"), "new": headed("group mx")})
    )
    book["old"].sheet_state, book.active = "hidden", 1
    book.save(tmp_path / "book.xlsx")
    with pytest.warns(ll.AssumptionWarning, match="'old' is hidden"):
        assert_one_table(ll.read(tmp_path / "book.xlsx"))
    assert_one_table(ll.read(tmp_path / "book.xlsx", sheet="old"), "male")


def test_the_halves_of_a_table_side_by_side():
    body = rows("age lx Lx qx ex", grid="single")
    header = ["age", "Number alive lx", "Average number alive Lx", "qx", "ex"]
    assert_one_table(ll.read(delimited([header * 2, *beside(body[:50], body[50:100])])))


def test_a_groups_total_beside_its_parts_is_left_out():
    lines = headed("group mx")
    frame = ll.read(delimited([*lines, ["0-4", 0.002], ["65+", 0.05]]))
    assert_one_table(frame)
    assert len(frame.attrs["skipped"]) == 2


def test_years_under_an_unknown_heading():
    body = [[year, *row] for year in (2000, 2020) for row in rows("age mx", year=year)]
    frame = ll.read(delimited([["Mwaka", "age", "mx"], *body]))
    assert_tables(frame, "year", {year: e0(year=year) for year in (2000, 2020)})


@pytest.mark.parametrize(
    "header",
    [
        "deaths_m deaths_f pop_m pop_f",
        "Deaths.Male Deaths.Female population_male population_female",
    ],
)
def test_counts_for_two_sexes_side_by_side(header):
    panels = [rows(name, sex) for name in ("dx", "Lx") for sex in ("male", "female")]
    frame = ll.read(delimited([["age", *header.split()], *beside(rows("group"), *panels)]))
    assert_tables(frame, "sex", by_sex())


def test_two_counts_that_nothing_tells_apart_are_asked_about():
    body = beside(rows("group dx"), rows("dx", "male"), rows("Lx"))
    with pytest.raises(ll.TableError, match="both hold deaths"):
        ll.read(delimited([["age", "Deaths", "Deaths again", "Population"], *body]))


def test_the_year_of_another_column_is_not_the_tables():
    lines = [["age", "Deaths 2020", "Population 2019"], *rows("group dx Lx")]
    assert_tables(ll.read(delimited(lines)), "year", {2020: e0()})


def test_deaths_of_several_years_beside_one_population_are_announced():
    with pytest.warns(ll.AssumptionWarning, match="right for one year's deaths"):
        ll.read(delimited([["age", "Deaths 2019-2021", "Population"], *rows("group dx Lx")]))


def test_a_letter_over_rates_is_no_symbol():
    lines = [["Umur", "L", "P"], *beside(rows("group mx", "male"), rows("mx"))]
    assert_tables(ll.read(delimited(lines), measure="mx"), "group", {"L": e0("male"), "P": e0()})


def test_a_frame_as_pandas_prints_it():
    assert_one_table(ll.read(io.StringIO(table()[["age", "mx"]].to_string())))


def test_years_ages_and_three_sexes_do_not_make_a_file_the_hmds():
    panels = beside(*(rows("qx", sex, "long")[:-1] for sex in ("female", "male", "total")))
    lines = [
        ["Year", "Age", "Female", "Male", "Total"],
        *([2020, x, *p] for x, p in enumerate(panels)),
    ]
    with pytest.raises(ll.TableError, match=r"measure='qx'\)$"):
        ll.read(delimited(lines))


def test_two_small_columns_in_proportion_prove_nothing():
    body = [[age, mx, 50 * (at + 1), at + 1] for at, (age, mx) in enumerate(rows("group mx"))]
    body = [[age, mx, a / 1e5, b / 1e4] for age, mx, a, b in body]
    assert list(ll.read(delimited([["age", "mx", "rank", "share"], *body])).attrs["columns"]) == [
        "age",
        "mx",
    ]


def test_select_survivors_are_not_person_years():
    body = [[age, round(lx - 0.1 * dx), lx] for age, lx, dx in rows("age lx dx", grid="long")[20:]]
    frame = ll.read(delimited([["x", "l[x]", "lx"], *body]), columns={"l[x]": None})
    assert list(frame) == ["age", "lx"]
    assert "ax" not in ll.read(delimited([["x", "select", "lx"], *body]))


def test_a_misprinted_end_of_an_age_group_is_no_obstacle():
    lines = headed("group mx")
    lines[10][0] = "40-34"
    assert_one_table(ll.read(delimited(lines)))


@assumes
def test_the_rows_with_no_cause_are_the_totals():
    body = [
        [age, cause, round(dx * share), Lx]
        for age, dx, Lx in rows("group dx Lx")
        for cause, share in (("Cancer", 0.3), ("Falls", 0.01), ("", 1))
    ]
    summary = ll.summarize(
        ll.read(delimited([["Age", "ICD Chapter", "Deaths", "Population"], *body]))
    )
    assert summary["e0"].dropna().tolist() == pytest.approx([e0()], abs=0.05)


def test_words_joined_by_capitals():
    lines = [["Age", "MaleMx", "FemaleMx"], *beside(rows("group mx", "male"), rows("mx"))]
    assert_tables(ll.read(delimited(lines)), "sex", by_sex())


@assumes
def test_an_unnamed_rate_beside_an_exposure():
    assert_one_table(ll.read(delimited([["Age", "M", "Exposure"], *rows("group mx Lx")])))


@assumes
def test_survivors_that_start_after_birth_are_not_chances_of_surviving():
    body = [[age, lx / 1e5] for age, lx in rows("age lx", grid="long")[1:]]
    summary = ll.summarize(ll.read(delimited([["age", "ls"], *body])))
    assert summary["e0"][0] == pytest.approx(table(grid="long")["ex"][1], abs=0.05)


@assumes
def test_the_deaths_in_a_cemetery_can_be_named_a_cohort():
    lines = [["age", "Dx"], *([age, 0.73 * dx] for age, dx in rows("group dx", grid="long"))]
    assert_one_table(ll.read(delimited(lines), measure="dx"))


def test_actuaries_write_qy_for_women():
    lines = [
        ["x", "qx18", "qy18"],
        *beside(rows("age qx", "male", "long"), rows("qx", grid="long")),
    ]
    assert_tables(ll.read(delimited(lines)), "group", {"qx18": e0("male"), "qy18": e0()})


def test_a_line_about_ages_in_the_heading_of_a_measure():
    header = [
        ["", "Probability of dying", ""],
        ["Age", "within exact ages", "ex"],
        ["", "qx per 1000", ""],
    ]
    body = [[age, 1000 * qx, ex] for age, qx, ex in rows("age qx ex", grid="single")[10:81]]
    assert list(ll.read(delimited([*header, *body]))) == ["age", "qx", "ex"]


MX = rows("group mx")
REFUSED = {
    "unnamed survivors": (
        delimited([["Age", "S"], *([x, 3 * lx] for x, lx in rows("age lx", grid="long"))]),
        {},
    ),
    "an unnamed rate": (delimited([["Age", "Risk"], *MX]), {}),
    "two of one name": (delimited([["age", "mx", "mx"], *beside(MX, rows("mx", "male"))]), {}),
    "extra cells": (delimited([["age", "mx"], *([*row, 7, 8] for row in MX)]), {}),
    "a misspelt heading": (delimited([["Age", "Risk"], *MX]), {"columns": {"Risks": "mx"}}),
    "a misspelt sheet": (xlsx({"Women": headed("group mx")}), {"sheet": "Wommen"}),
    "a sheet of text": (delimited(headed("group mx")), {"sheet": 0}),
    "a wrong encoding": (delimited([["Âge", "mx"], *MX]), {"encoding": "ascii"}),
    "an absent measure": (delimited(headed("group qx lx ex")), {"measure": "mx"}),
    "a second question": (delimited([["Age", "Risk"], *MX], ";", ","), {"decimal": ","}),
}


@pytest.mark.parametrize("kind", REFUSED)
@pytest.mark.parametrize("by_path", [True, False])
def test_the_advice_of_a_refusal_can_be_pasted(kind, by_path, tmp_path):
    content, arguments = REFUSED[kind]
    path = tmp_path / "it's a table.dat"
    path.write_bytes(content.getvalue())
    with pytest.raises(ll.TableError) as refusal:
        ll.read(path if by_path else io.BytesIO(content.getvalue()), **arguments)
    assert_one_table(follow_advice(refusal.value, io.BytesIO(content.getvalue())))


def test_a_refusal_shows_the_headings_and_some_values():
    with pytest.raises(ll.TableError, match=f"'Risk': {MX[0][1]}, {MX[1][1]}"):
        ll.read(delimited([["Age", "Risk"], *MX]))
