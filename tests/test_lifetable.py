"""Building one life table, with the awkward inputs that trip other software."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from pytest import approx
from support import patternless, rate_tables

import lifetable_lite as ll
from lifetable_lite import LifeTable

CHILE = ll.datasets.load("wpp", country="Chile", sex="female", year=1970)


def same(table, tolerance=1e-9):
    return approx(table.summary().tolist(), abs=tolerance, nan_ok=True)


def test_american_women_in_2005():
    summary = ll.datasets.table("United States", "female", 2005, source="usa").summary()
    assert summary.drop("entropy").tolist() == approx([80.07, 10.88, 79.10, 81.26], abs=0.03)


def test_high_rates_in_wide_intervals_give_probabilities():
    table = LifeTable.from_rates([80, 85], [0.6045, 0.7])
    assert table.to_frame()["qx"].between(0, 1).all()
    survival = table.survival(np.linspace(80, 120, 401))
    assert (survival > 0).all()
    assert (np.diff(survival) < 0).all()


def test_the_last_interval_is_open():
    table = LifeTable.from_rates([0, 1, 2], [0.1] * 3)
    assert table.life_expectancy([0, 0.5, 1, 2, 50]) == approx(10)
    assert table.entropy() == approx(1)


def test_a_table_may_start_at_any_age():
    table = LifeTable.from_rates([20, 25, 30], [0.1] * 3)
    assert table.life_expectancy(20) == approx(10)
    assert table.hazard([20, 21, 24]) == approx(0.1)
    assert table.summary().tolist() == approx([10, 10, 1, 20, 30])
    assert "ages 20 to 30+" in repr(table)
    assert "from age 20" in table._repr_html_()
    with pytest.raises(ValueError, match=r"Age 19 is outside.*from 20"):
        table.survival(19)


def test_widths_come_from_the_ages():
    def expected(first, second):
        """With a hazard of 0.1 for ``first`` years, and then none for ``second`` years."""
        return 10 * -np.expm1(-0.1 * first) + np.exp(-0.1 * first) * (second + 2)

    for age in ([0, 1, 5], [0, 2, 5]):
        flat_ax = 10 - age[1] / np.expm1(0.1 * age[1])
        table = LifeTable.from_rates(age, [0.1, 0, 0.5], [flat_ax, np.nan, np.nan])
        assert table.life_expectancy() == approx(expected(*np.diff(age)))
    one, two = (LifeTable.from_rates([0, x, 5], [0.1, 0.01, 0.5]) for x in (1, 2))
    assert one.life_expectancy() > two.life_expectancy() + 0.1


def test_an_age_without_deaths_is_fine():
    table = LifeTable.from_rates([0, 1, 2], [0.01, 0, 0.5])
    assert table.survival(2) == table.survival(1)
    others = [table.variance(), table.cv(), table.gini(), table.theil(), table.iqr()]
    assert np.isfinite([*table.summary(), *others]).all()
    assert np.isfinite(table.to_frame()).all(axis=None)


def test_an_open_interval_without_deaths_must_be_closed_earlier():
    counts = [0, 1], [1, 0], [2, 1.2]
    with pytest.raises(ll.TableError, match=r"age 1 has no deaths.*earlier.*open_age="):
        LifeTable.from_counts(*counts)
    assert LifeTable.from_counts(*counts, open_age=0).life_expectancy() == approx(3.2)


def test_counts_may_be_fractions():
    assert LifeTable.from_counts([0], [0.5], [0.8]).life_expectancy() == approx(1.6)


def test_falling_old_age_rates_end_flat():
    table = LifeTable.from_rates([107, 108, 109, 110], [1.06, 0.83, 0.69, 0.58])
    assert table.hazard([110, 115, 130]) == approx(0.58)


@patternless
@given(rate_tables())
def test_a_slight_change_in_the_rates_changes_little(columns):
    age, mx = columns
    before, after = (LifeTable.from_rates(age, mx * factor).summary() for factor in (1, 1.001))
    names = ["e0", "e_dagger", "entropy", "a_entropy"]
    assert after[names].tolist() == approx(before[names].tolist(), rel=0.01)


def test_zeros_after_the_last_survivor_change_nothing():
    short = LifeTable.from_survivors([0, 1, 2], [1, 0.5, 0])
    long = LifeTable.from_survivors([0, 1, 2, 3], [1, 0.5, 0, 0])
    assert np.isfinite(short.summary()).all()
    assert long.summary().tolist() == same(short)
    assert long.entropy() == approx(short.entropy())


def test_the_radix_does_not_matter():
    lx = np.array([1, 0.9, 0.6, 0.2, 0])
    one, many = (LifeTable.from_survivors(range(5), radix * lx) for radix in (1, 100_000))
    assert many.summary().tolist() == same(one)
    assert many.survival(range(5)) == approx(lx)


def test_a_table_that_stops_early_goes_on_with_a_warning():
    with pytest.warns(ll.AssumptionWarning, match="35% are still alive at age 10") as caught:
        table = LifeTable.from_survivors(range(11), 0.9 ** np.arange(11))
    assert caught[0].filename == __file__
    assert table.entropy() == approx(1)
    assert table.life_expectancy() == approx(-1 / np.log(0.9))


@pytest.mark.parametrize("closure", ["rising", "flat"])
@pytest.mark.parametrize("with_ax", [True, False])
def test_rates_probabilities_and_survivors_give_one_table(with_ax, closure):
    options = {"sex": "female", "closure": closure}
    table = LifeTable.from_rates(CHILE["age"], CHILE["mx"], **options)
    rows = table.to_frame()
    options |= {"ax": rows["ax"] if with_ax else None, "ex": rows["ex"].iloc[-1]}
    for other in (
        LifeTable.from_probabilities(rows["age"], rows["qx"], **options),
        LifeTable.from_survivors(rows["age"], rows["lx"], **options),
    ):
        assert other.summary().tolist() == same(table, 1e-6)


def test_ages_may_be_text():
    with pytest.warns(ll.AssumptionWarning, match="from 10 up to 110 are absent"):
        table = LifeTable.from_rates(["0", "1 - 4", "5-9", "110+"], [0.02, 0.002, 0.01, 0.7])
    assert table.age.tolist() == [0, 1, 5, 110]
    assert LifeTable.from_rates(["<1 year", "1+"], [0.02, 0.1]).age.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("build", "columns", "message"),
    [
        ("rates", ([0, 5, 5], [0.1, 0.1, 0.1]), "Age 5 is repeated"),
        ("rates", ([0, 5, 3], [0.1, 0.1, 0.1]), "Age 3 comes after"),
        ("rates", ([-1, 5], [0.1, 0.1]), "Age -1 is negative"),
        ("rates", ([0, 5, 9], [0.1, -0.2, 0.1]), "mx at age 5 is -0.2"),
        ("rates", ([0, 5, 9], [0.1, np.inf, 0.1]), "mx at age 5 is inf"),
        ("rates", ([0, 5, 9], [0.1, np.nan, 0.1]), r"mx at age 5 is missing \(nan\)"),
        ("rates", ([0, 5, 9], ["0.1", ".", "0.1"]), "mx at age 5 is missing"),
        ("rates", ([0, 5, 9], [0.1, "n/a", 0.1]), "mx at age 5 is 'n/a'"),
        ("rates", (["0", "01-Apr"], [0.1, 0.1]), "'01-Apr' is not an age"),
        ("rates", ([0, 5, 9], [0.1, 0.1]), "2 values for 3 ages"),
        ("rates", ([], []), "age must be a list"),
        ("rates", ([0, 1], [0.1, 0.1], [2, 10]), "ax at age 0 is 2"),
        ("survivors", ([0, 5, 9], [100, 80, 90]), "lx rises to 90 at age 9"),
        ("survivors", ([0, 5], [0, 0]), "lx at age 0 is 0"),
        ("probabilities", ([0, 5, 9], [0.1, 1.2, 1]), "qx at age 5 is 1.2"),
        ("counts", ([0, 5, 9], [1, 1, 1], [9, 0, 9]), "exposure at age 5 is 0"),
        ("counts", ([0, 5, 9], [1, -1, 1], [9, 9, 9]), "deaths at age 5 is -1"),
    ],
)
def test_a_bad_table_is_refused_with_the_age_and_the_value(build, columns, message):
    with pytest.raises(ll.TableError, match=message):
        getattr(LifeTable, f"from_{build}")(*columns)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"sex": "femal"}, "Did you mean 'female'"),
        ({"closure": "flatt"}, "Did you mean 'flat'"),
        ({"open_age": 3}, "open_age=3 is not the start"),
        ({"open_age": "last"}, "open_age must be"),
    ],
)
def test_a_bad_option_is_explained(option, message):
    with pytest.raises(ValueError, match=message):
        LifeTable.from_rates([0, 1, 5], [0.1, 0.1, 0.1], **option)


def test_entropy_above_one_leaves_only_the_entropy_threshold():
    summary = ll.datasets.table("India", "male", source="historical").summary()
    assert summary["entropy"] > 1
    assert np.isnan(summary["a_dagger"])
    assert "entropy is above 1" in summary.name
    assert summary["a_entropy"] > 0


def test_a_login_page_is_not_a_life_table(tmp_path):
    path = tmp_path / "fltper_1x1.txt"
    path.write_text("<!DOCTYPE html>\n<html><body>Please log in</body></html>\n")
    with pytest.raises(ValueError, match=r"(?s)not a life table.*<!DOCTYPE html>"):
        ll.read(path)


def test_an_impossible_ax_is_replaced_with_a_warning():
    with pytest.warns(ll.AssumptionWarning, match="ax at age 80 is 2.5"):
        table = LifeTable.from_rates([80, 85], [0.6045, 0.7], [2.5, np.nan])
    assert table.to_frame()["mx"].tolist() == approx([0.6045, 0.7])


def test_closing_earlier_keeps_life_expectancy():
    whole, closed = LifeTable.from_frame(CHILE), LifeTable.from_frame(CHILE, open_age=85)
    assert closed.age[-1] == 85
    assert closed.life_expectancy(85) == approx(whole.life_expectancy(85))
    assert closed.life_expectancy() == approx(whole.life_expectancy(), abs=0.005)


def test_gaps_are_filled_only_where_hardly_anyone_is_left():
    age, mx = [0, 10, 20, 30], [0.5, 0.5, np.nan, 0]
    assert LifeTable.from_rates(age, mx, open_age="auto").life_expectancy() == approx(2)
    with pytest.raises(ll.TableError, match="age 2 is missing"):
        LifeTable.from_rates([0, 1, 2, 3], mx, open_age="auto")


def test_the_unit_of_time_does_not_matter():
    rows = LifeTable.from_frame(CHILE).to_frame()
    years, days = (
        LifeTable.from_rates(rows["age"] * unit, rows["mx"] / unit, rows["ax"] * unit).summary()
        for unit in (1, 365)
    )
    assert (days / years).tolist() == approx([365, 365, 1, 365, 365])


def test_the_columns_of_a_constant_hazard():
    rows = LifeTable.from_rates([0, 5, 10], [0.1] * 3).to_frame(radix=1000)
    lx, q = 1000 * np.exp([0, -0.5, -1]), -np.expm1(-0.5)
    qx, ax = np.array([q, q, 1]), 10 - 5 * (1 - q) / q
    expected = {"age": [0, 5, 10], "mx": 0.1, "qx": qx, "ax": [ax, ax, 10], "lx": lx}
    expected |= {"dx": lx * qx, "Lx": 10 * lx * qx, "Tx": 10 * lx, "ex": 10}
    pd.testing.assert_frame_equal(rows, pd.DataFrame(expected, dtype=float), rtol=1e-9)


def test_a_frame_may_be_in_any_order_and_labels_its_table():
    table = LifeTable.from_frame(CHILE.iloc[::-1])
    assert table.label == "Chile, female, 1970"
    expected = LifeTable.from_rates(CHILE["age"], CHILE["mx"], sex="female")
    assert table.summary().tolist() == same(expected)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ll.datasets.load("wpp", country="Chile", year=1970), r"differ in \['sex'\]"),
        (CHILE.iloc[:0], "no rows"),
        (CHILE.rename(columns={"mx": "value"}), "rename its columns"),
        ("table.csv", "call ll.read"),
    ],
)
def test_a_frame_must_hold_one_table(rows, message):
    with pytest.raises(ll.TableError, match=message):
        LifeTable.from_frame(rows)


@pytest.mark.filterwarnings("error")
def test_everyone_may_die_at_the_start_of_an_interval():
    table = ll.LifeTable.from_probabilities([0, 1, 2], [0.5, 1, 1], ax=[0.5, 0, np.nan])
    assert table.life_expectancy() == approx(0.75, abs=1e-3)
