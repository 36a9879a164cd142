import numpy as np
import pytest
from pytest import approx

import lifetable_lite as ll

US = ll.datasets.table("United States", "female", 2005, source="usa")


def test_the_drawn_deaths_are_the_tables_own():
    ages, deaths = ll.plots.deaths(US).lines[0].get_data()
    assert deaths == approx(US.to_frame(radix=1).dx[: len(ages)].to_numpy())


def test_marks_stand_at_the_summary_ages_and_a_missing_one_is_left_out():
    late = ll.LifeTable.from_rates([20, 25, 30], [0.01, 0.02, 0.1])
    marks = [line.get_xdata()[0] for line in ll.plots.deaths(late).lines[1:]]
    summary = late.summary()
    assert marks == approx(sorted([summary.a_dagger, 20 + summary.e0, summary.a_entropy]))
    assert len(ll.plots.deaths(ll.Weibull(0.8, 20)).lines[1:]) == 2


@pytest.mark.parametrize("unit", [1e-3, 1, 365])
def test_there_are_enough_ages_to_draw_in_any_unit_of_time(unit):
    ages = ll.plots.ages(ll.Gompertz(3e-5 / unit, 0.1 / unit))
    assert 35 <= len(ages) <= 350 and (np.diff(ages) > 0).all()


@pytest.mark.parametrize(
    "measures", [["gini", "std", "variance"], ["entropy", "cv", "gini", "std"]]
)
def test_no_sensitivitys_label_covers_another(measures):
    ax = ll.plots.sensitivities(US, measures)
    ax.figure.canvas.draw()
    boxes = [each.get_window_extent() for each in ax.texts[: len(measures)]]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(measures)


def test_history_refuses_several_populations():
    with pytest.raises(ValueError, match="several populations"):
        ll.plots.history(ll.datasets.load("hmd_series"))
