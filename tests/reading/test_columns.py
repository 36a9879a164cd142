"""Names of columns, their units, and labels of ages."""

import datetime

import numpy as np
import pytest
from reading.office import assert_one_table, beside, delimited, headed, rows, table, xlsx

import lifetable_lite as ll

AGES = table().age.tolist()


@pytest.mark.parametrize(
    ("age", "heading", "measure"),
    [
        *(("x", heading, "qx") for heading in ("qx", "q(x)", "nqx", "Q(X,N)", "q_x", "ₙqₓ")),
        *(
            ("Age", heading, "mx")
            for heading in ("mx", "nMx", "m(x,n)", "Death.Rate", "Central death rate")
        ),
        ("Age (years)", "Probability of dying", "qx"),
        ("Age group", "Number of survivors", "lx"),
        ("Edad", "Probabilidad de muerte", "qx"),
        ("Grupos de edad", "Tasa de mortalidad", "mx"),
        ("Edad", "Sobrevivientes", "lx"),
        ("Idade", "Probabilidade de morte", "qx"),
        ("Idade", "Quociente de mortalidade", "qx"),
        ("Faixa etária", "Taxa central de mortalidade", "mx"),
        ("Âge", "Quotient de mortalité", "qx"),
        ("Groupe d'âge", "Survivants", "lx"),
        ("Alter", "Sterbewahrscheinlichkeit", "qx"),
        ("Vollendetes Alter", "Überlebende", "lx"),
    ],
)
def test_names(age, heading, measure):
    frame = ll.read(delimited([[age, heading, "ex"], *rows(f"group {measure} ex")]))
    assert list(frame) == ["age", measure, "ex"]
    assert_one_table(frame)


@pytest.mark.parametrize("order", ["lx Lx", "Lx lx"])
@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize("grid", ["abridged", "single"])
def test_survivors_are_told_from_person_years(order, case, grid):
    lines = [case(f"age {order}").split(), *rows(f"group {order}", grid=grid)]
    frame = ll.read(delimited(lines))
    assert frame.lx.tolist() == [lx for [lx] in rows("lx", grid=grid)]
    assert_one_table(frame)


@pytest.mark.parametrize(
    ("heading", "scale"),
    [("qx per 1,000", 1e3), ("Q(X,N) (por mil)", 1e3), ("qx ‰", 1e3), ("1000qx", 1e3),
     ("Quotient pour 100 000", 1e5), ("qx (%)", 100), ("qx", 1e3), ("qx", 1e5)],
)  # fmt: skip
def test_scaled_probabilities(heading, scale):
    lines = [[age, round(qx * scale, 4), ex] for age, qx, ex in rows("group qx ex")]
    frame = ll.read(delimited([["age", heading, "ex"], *lines]))
    assert frame.qx.tolist() == pytest.approx([qx for [qx] in rows("qx")])


def test_a_scale_that_only_the_size_suggests_is_announced():
    lines = [["age", "mx"], *([age, round(mx * 1000, 3)] for age, mx in rows("group mx"))]
    with pytest.warns(ll.AssumptionWarning, match="per 1,000.*columns="):
        assert_one_table(ll.read(delimited(lines)))
    assert_one_table(ll.read(delimited(lines), columns={"mx": "mx per 1000"}))


@pytest.mark.parametrize("names", ["px ex", "lx Tx", "dx Lx", "qx lx Lx"])
def test_columns_from_which_the_others_follow(names):
    assert_one_table(ll.read(delimited(headed(f"group {names}"))))


def test_commutation_columns_are_not_deaths_and_exposures():
    lines = [
        [age, qx, lx, ex, round(lx * 0.97**age), round(lx * 20 * 0.97**age), 20.5]
        for age, qx, lx, ex in rows("age qx lx ex", grid="single")
    ]
    frame = ll.read(delimited([["x", "q(x)", "l(x)", "e(x)", "D(x)", "N(x)", "a(x)"], *lines]))
    assert list(frame) == ["age", "qx", "ex"]


def test_ax_as_a_share_of_the_interval():
    lines = [[age, mx, round(ax / n, 3) if n else ""] for age, mx, ax, n in rows("age mx ax n")]
    with pytest.warns(ll.AssumptionWarning, match="shares of their intervals"):
        frame = ll.read(delimited([["age", "mx", "ax"], *lines]))
    np.testing.assert_allclose(frame.ax[:-1], table().ax[:-1], atol=0.01)


@pytest.mark.parametrize(("coarse", "digits", "kept"), [("mx", 3, "qx"), ("qx", 3, "mx")])
def test_the_most_precise_column_is_kept(coarse, digits, kept):
    printed = table().round({"mx": 6, "qx": 6, coarse: digits})[["age", "mx", "qx"]]
    frame = ll.read(delimited([list(printed), *printed.to_numpy().tolist()]))
    assert list(frame)[:2] == ["age", kept]
    assert coarse not in frame


def test_a_table_that_stops_with_people_alive_is_closed_with_its_ex():
    lines = headed("age qx lx ex", grid="single")[:82]
    frame = ll.read(delimited(lines))
    assert frame.qx.iloc[-1] < 0.1
    assert_one_table(frame)
    assert ll.LifeTable.from_frame(frame).life_expectancy(80) == pytest.approx(lines[-1][-1])


@pytest.mark.parametrize(
    ("first", "middle", "last"),
    [
        ("<1 year", "{}-{} years", "85+ years"),
        ("0–1", "{}–{}", "85 and older"),
        ("Under 1 year", "{} to {} years", "85 years and over"),
        ("0 Jahre", "{} Jahre", "85 Jahre und mehr"),
        ("unter 1 Jahr", "{} bis {} Jahre", "85 und älter"),
        ("Menos de 1", "De {} a {} años", "85 y más"),
        ("Menos de 1 ano", "{} a {} anos", "85 ou mais"),
        ("Moins d'un an", "{} à {} ans", "85 ans et plus"),
        ("0 year / 0 an", "{0} to {1} years / {0} à {1} ans", "85 and over / 85 et plus"),
        ("Y_LT1", "Y{}-{}", "Y_GE85"),
        ("[0,1)", "[{},{})", "[85,Inf)"),
    ],
)
def test_age_labels(first, middle, last):
    labels = [first, *(middle.format(a, a + n - 1) for a, n in rows("age n")[1:-1]), last]
    frame = ll.read(delimited([["age", "mx"], *beside([[x] for x in labels], rows("mx"))]))
    assert frame.age.tolist() == AGES


@pytest.mark.parametrize(
    ("dates", "save"),
    [
        (["4-Jan", "9-May", "Oct-14"], delimited),
        (["01-abr", "05-sep", "oct-14"], delimited),
        (["1/4/2024", "5/9/2024", "10/14/2024"], delimited),
        ([45295, 45421, 41913], delimited),
        (
            [datetime.date(2024, 1, 4), datetime.date(2024, 5, 9), datetime.date(2014, 10, 1)],
            lambda lines: xlsx({"a": lines}),
        ),
    ],
)
def test_ages_that_became_dates_are_recovered(dates, save):
    lines = headed("group mx")
    for line, date in zip(lines[2:5], dates, strict=True):
        line[0] = date
    with pytest.warns(ll.AssumptionWarning, match="turned 3 ages into dates"):
        assert ll.read(save(lines)).age.tolist() == AGES


@pytest.mark.parametrize("label", ["2024-03-27", "twenty"])
def test_an_unreadable_age_is_named(label):
    lines = headed("group mx")
    lines[6][0] = label
    with pytest.raises(ll.TableError, match=f"'{label}' in row 7 is not an age"):
        ll.read(delimited(lines))


def test_a_row_of_totals_is_left_out():
    frame = ll.read(delimited([["age", "mx"], ["All ages", 0.01], *rows("group mx")]))
    assert frame.age.tolist() == AGES
    assert "'All ages'" in frame.attrs["skipped"][0]


def test_two_columns_of_survivors_are_lx_and_person_years():
    header = ["Idade", "Sobreviventes entre as idades x e x+1", "Sobreviventes à idade exata x"]
    frame = ll.read(delimited([header, *rows("group Lx lx")]))
    assert frame.lx.tolist() == [lx for [lx] in rows("lx")]
    assert_one_table(frame)


def test_a_survival_ratio_is_not_survivors():
    header = ["age", "Proportion surviving to the next age group (Sx)", "lx", "ex"]
    frame = ll.read(delimited([header, *rows("group px lx ex")]))
    assert frame.lx.tolist() == [lx for [lx] in rows("lx")]
