"""The numerical tools give the same answers for plain numbers as for arrays."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from lifetable_lite import shapes
from lifetable_lite.numerics import medians, solve_increasing

numbers = st.floats(-5, 5)


@given(st.lists(st.floats(0.01, 2000), min_size=1, max_size=6))
def test_the_solver_finds_cube_roots_or_the_nearer_bound(cubes):
    def solved(cube, guess):
        return solve_increasing(lambda x, cube: x**3 - cube, guess, 3.0, (0.5, 10), args=[cube])

    cubes = np.array(cubes)
    exact = np.cbrt(cubes).clip(0.5, 10)
    assert solved(cubes, np.ones(len(cubes))) == approx(exact, rel=1e-11)
    assert [solved(cube, np.float64(1)) for cube in cubes] == approx(exact, rel=1e-11)


@pytest.mark.filterwarnings("ignore:All-NaN")
@given(st.lists(st.lists(numbers | st.just(np.nan), min_size=3, max_size=3), min_size=1))
def test_medians_leave_out_nans(rows):
    values = np.array(rows)
    exact = approx(np.nanmedian(values, axis=0), nan_ok=True)
    assert medians(values) == exact
    assert [medians(column) for column in values.T] == exact


@given(st.floats())
def test_clip_is_numpys_even_for_nan(x):
    exact = approx(np.clip(x, -1, 2), nan_ok=True)
    assert shapes.clip(np.float64(x), -1, 2) == exact
    assert shapes.clip(np.array([x]), -1, 2)[0] == exact


@pytest.mark.parametrize("count", range(6))
def test_by_table_gives_a_row_for_each_table_however_many(count):
    @shapes.by_table
    def scaled_and_highest(rates, factor):
        return rates * factor, rates[shapes.at(rates.argmax(axis=0))]

    rates, factor = np.random.default_rng(count).random((count, 4)), np.arange(count)
    scaled, highest = scaled_and_highest(rates, factor)
    assert np.array_equal(scaled, rates * factor[:, None])
    assert np.array_equal(highest, rates.max(axis=1))
