import pytest
from pytest import approx

import lifetable_lite as ll


def test_each_population_is_split_from_year_to_year_whatever_the_row_order():
    rows = ll.datasets.load("wpp", country="Peru", year=[1950, 1980, 2010])
    got = ll.split_periods(rows.sample(frac=1, random_state=0), "survival", at=40)
    row = got.set_index(["sex", "year", "next_year"]).loc["male", 1980, 2010]
    before, after = (ll.datasets.table("Peru", "male", year) for year in (1980, 2010))
    parts = ll.split_change(before, after, "survival", 40)
    assert len(got) == 4
    assert row[parts.index].tolist() == approx(parts.tolist())
    assert row.observed == approx(after.entropy() - before.entropy())


def test_a_period_with_no_a_dagger_does_not_cost_the_others():
    rows = ll.datasets.load("wpp", country="Yemen", sex="male", year=[1950, 1960, 1970])
    got = ll.split_periods(rows, "survival")
    assert "no a†" in got.problem[0]
    assert got.total.isna().tolist() == [True, False]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda rows: rows.rename(columns={"year": "period"}), "needs a 'year'"),
        (lambda rows: rows[rows.year == 1950], "two years"),
        (lambda rows: rows.assign(mx=rows.mx.mask(rows.index == 3, -1)), "Peru, female, 1950: mx"),
    ],
)
def test_errors_name_their_cause(change, cause):
    with pytest.raises(ll.TableError, match=cause):
        ll.split_periods(change(ll.datasets.load("wpp", country="Peru", year=[1950, 1960])))
