"""Any schedule as a life table on any grid, and the years lived between two ages."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from pytest import approx
from support import integral, schedules

import lifetable_lite as ll

CHILE = ll.datasets.table("Chile", "female", 1970)


def test_abridged_becomes_single_years_and_back():
    single = ll.LifeTable.from_frame(CHILE.to_frame(ages=range(101)))
    pd.testing.assert_frame_equal(single.to_frame(ages=CHILE.age), CHILE.to_frame(), rtol=1e-6)


def test_the_columns_of_de_moivres_law():
    rows = ll.Hyperbolic(1, 100).to_frame(100, ["0-19", "20-49", "50-99", "100+"])
    expected = {"age": [0, 20, 50], "lx": [100, 80, 50], "ax": [10, 15, 25], "ex": [50, 40, 25]}
    assert approx(np.array(list(expected.values()))) == rows[list(expected)].to_numpy().T


def test_a_scaled_table_keeps_its_ages():
    rows = CHILE.scaled(0.9).to_frame(radix=1)
    assert rows["age"].tolist() == CHILE.age.tolist()
    assert rows["lx"].to_numpy() == approx(CHILE.survival(CHILE.age) ** 0.9)


@given(schedules)
def test_the_columns_of_any_schedule_agree_with_each_other(schedule):
    rows = schedule.to_frame(ages=schedule.first_age + np.array([0, 1, 5, 12.5, 30]))
    assert rows["dx"].sum() == approx(100_000)
    assert rows["Lx"].sum() == approx(100_000 * schedule.life_expectancy())
    assert rows["ax"][:-1].between(0, np.diff(rows["age"])).all()


@pytest.mark.parametrize("ages", [[5, 1], [], ["young"], [0, np.inf]])
def test_a_bad_grid_is_refused(ages):
    with pytest.raises(ValueError, match="ages must rise"):
        CHILE.to_frame(ages=ages)


def test_temporary_life_expectancy():
    assert ll.Constant(0.02).temporary_life_expectancy([0, 30], 50) == approx(
        -50 * np.expm1([-1, -0.4])
    )
    lived = integral(CHILE.survival, range(15, 66)) / CHILE.survival(15)
    assert CHILE.temporary_life_expectancy(15, 65) == approx(lived)
    assert CHILE.temporary_life_expectancy(0, [np.inf, 0]) == approx([CHILE.life_expectancy(), 0])
    with pytest.raises(ValueError, match="no lower than its start"):
        CHILE.temporary_life_expectancy(65, 15)
