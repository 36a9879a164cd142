"""The widgets as a reader meets them, with Python's numbers as the reference."""

import math

import numpy as np
import pytest
from browsing import PHONE, WHERE, drag, factors, readouts, swipe
from playwright.sync_api import expect
from pytest import approx
from support import swept

import lifetable_lite as ll
from lifetable_lite.widgets.populations import examples

each_widget = pytest.mark.parametrize("name", swept(WHERE, sample=["hazard-lab", "timeline"]))


@pytest.fixture
def widget(read):
    return lambda name, **options: read(WHERE[name], **options).locator(f"[data-widget={name}]")


def agrees(shown, summary):
    return shown == approx({name: summary[name] for name in shown}, abs=0.01, nan_ok=True)


@pytest.mark.parametrize("over", ["http", "file"])
def test_a_drag_moves_both_thresholds_as_python_says(visit, served, site, over):
    page = visit(f"{served if over == 'http' else site.as_uri()}/book/index.html")
    lab = page.locator("[data-widget=hazard-lab]")
    before = readouts(lab)
    drag(lab.locator("[role=slider]").nth(5), down=20)
    after = readouts(lab)
    assert min(abs(after[name] - before[name]) for name in ("a_dagger", "a_entropy")) > 0.5
    assert agrees(after, ll.widgets.HazardLab(factors=factors(lab)).schedule.summary())
    expect(lab.get_by_role("status").last).to_contain_text(f"{after['a_entropy']:.2f}")
    expect(page.locator("mjx-container").first).to_be_visible()


def test_the_verdict_is_on_the_last_move(widget):
    lab = widget("hazard-lab")
    drag(lab.locator("[role=slider]").nth(0), down=40)
    expect(lab.locator(".ll-verdict")).to_contain_text("saved lives near age 0. Inequality fell")
    drag(lab.locator("[role=slider]").nth(6), down=12)
    expect(lab.locator(".ll-verdict")).to_contain_text("saved lives near age 85. Inequality rose")


@each_widget
def test_the_address_brings_the_settings_back(widget, visit, name):
    each = widget(name)
    for control in each.locator("select, [type=range]").all():
        control.press("ArrowDown")
    for control in each.locator("[role=slider], [type=checkbox]").all()[:2]:
        control.press("PageUp" if name == "hazard-lab" else "Space")
    each.page.wait_for_timeout(600)
    again = visit(each.page.url).locator(f"[data-widget={name}]")
    assert "?" in each.page.url and readouts(again) == approx(
        readouts(each), abs=0.011, nan_ok=True
    )
    expect(again).to_be_in_viewport()
    assert again.locator(".ll-refused").count() == 0


def test_a_bad_address_is_said_to_be_so_and_changes_nothing(visit, served, widget):
    settings = ["population=<b>Oz", "infant=1e9", "old_age=", "factors=1_2", "_data=1"]
    page = visit(f"{served}/book/index.html?" + "&".join(f"hazard-lab.{s}" for s in settings))
    assert readouts(page.locator("[data-widget]")) == readouts(widget("hazard-lab"))
    assert page.locator(".ll-refused").count() == 5 and "<b>Oz" in page.inner_text("article")


def test_the_welcome_page_has_something_to_drag_on_a_phones_first_screen(widget):
    expect(widget("hazard-lab", **PHONE).locator("[role=slider]").first).to_be_in_viewport()


def test_every_population_agrees_with_python_at_rest_and_at_the_sliders_ends(widget):
    lab = widget("hazard-lab")
    for name, schedule in examples().items():
        lab.get_by_label("Population").select_option(name)
        assert agrees(readouts(lab), schedule.summary())
        for key, ends in {"Home": (0.01, 0.05, 0.1), "End": (10**2.68, 10**1.68, 10)}.items():
            for slider in lab.locator("[type=range]").all():
                slider.press(key)
            settings = dict(zip(("infant", "background", "old_age"), ends, strict=True))
            assert agrees(
                readouts(lab), ll.widgets.HazardLab(schedule, **settings).schedule.summary()
            )


def test_a_dagger_vanishes_when_the_entropy_passes_one(widget):
    lab = widget("hazard-lab")
    lab.get_by_label("Infant hazard").fill("1.2")
    shown = readouts(lab)
    assert shown["entropy"] > 1 and math.isnan(shown["a_dagger"]) and shown["a_entropy"] > 60
    expect(lab).to_contain_text("a† has vanished")


def test_two_widgets_on_a_page_are_independent(read):
    first, second = read("05-entropy-threshold").locator("[data-widget]").all()
    before = readouts(first), readouts(second)
    second.get_by_label("Population").select_option("Japan, women, 2020")
    assert readouts(first) == before[0] and readouts(second) != before[1]


def test_between_the_thresholds_disparity_rises_while_entropy_falls(widget):
    saver = widget("save-lives")
    sweden = examples()["Sweden, women, 1901–10"]
    between = round((sweden.threshold_age("disparity") + sweden.threshold_age("entropy")) / 2)
    for age, signs in {30: [-1, -1], between: [1, -1], 85: [1, 1]}.items():
        saver.get_by_label("Age at the middle").fill(str(age))
        shown = readouts(saver)
        assert np.sign([shown["delta_e_dagger"], shown["delta_entropy"]]).tolist() == signs
        change = sweden.scaled(0.9, age - 0.5, age + 0.5).summary() - sweden.summary()
        for name in ("e0", "e_dagger", "entropy"):
            assert shown[f"delta_{name}"] == approx(change[name], rel=0.05)  # two digits are shown


def test_elasticity(widget):
    scaler, us = widget("elasticity"), examples()["United States, women, 2005"]
    scaler.get_by_label("Change in every death rate").fill("-50")
    true = 100 * (us.scaled(0.5).life_expectancy() / us.life_expectancy() - 1)
    assert agrees(
        readouts(scaler),
        {**us.summary(), "predicted_change": 50 * us.entropy(), "true_change": true},
    )


@pytest.mark.parametrize(("power", "beta"), [(-6, 0.05), (-4.5, 0.1), (-2.6, 0.15)])
def test_gompertz(widget, power, beta):
    lab, alpha = widget("gompertz"), 10**power
    lab.get_by_label("Level α", exact=True).fill(str(power))
    lab.get_by_label("Rate of ageing β").fill(str(beta))
    exact = ll.Gompertz(alpha, beta).summary()
    exact["delta_e0"] = ll.gompertz.delta(alpha, beta) * exact["e0"]
    exact["a_entropy_approx"] = ll.gompertz.a_entropy_approx(alpha, beta, linear=True)
    assert agrees(readouts(lab), exact)


@pytest.mark.parametrize(("country", "year"), [("Sweden", 1773), ("Japan", 1972)])
def test_timeline(widget, country, year):
    timeline = widget("timeline")
    timeline.get_by_label("Population").select_option(f"{country}, female")
    timeline.get_by_label("Year", exact=True).fill(str(year))
    assert agrees(
        readouts(timeline), ll.datasets.load("hmd_series", country=country, year=year).iloc[0]
    )


def test_latin_america_shows_the_packages_numbers_for_every_choice(widget):
    shown = widget("latin-america").evaluate(
        """(widget) => {
          function* each(name) {
            const menu = widget.querySelector(`[name=${name}]`);
            for (let i = 0; i < menu.length; i++) {
              menu.selectedIndex = i;
              menu.dispatchEvent(new Event("change"));
              yield menu.options[i].text;
            }
          }
          const numbers = () => [...widget.querySelectorAll("output")]
            .map(o => +o.value.replace("−", "-"));
          const seen = [];
          for (const c of each("country")) for (const s of each("sex"))
            for (const p of each("period")) for (const by of each("by"))
              seen.push([`${c} ${s} ${p} ${by}`, numbers()]);
          return Object.fromEntries(seen);
        }"""
    )
    assert len(shown) == 2 * 36 * 6
    countries = ll.datasets.load("latin_history")["country"].unique()
    rates = ll.datasets.load("wpp", country=countries, year=range(1950, 2011, 10))
    for by in ("survival", "hazard"):
        for row in ll.split_periods(rates, by).itertuples():
            parts = [
                row.disparity_early,
                row.disparity_late,
                row.expectancy_early,
                row.expectancy_late,
            ]
            key = f"{row.country} {row.sex} {row.year}–{row.next_year} {by}"
            assert shown[key] == approx([*parts, row.total, row.observed], abs=0.51e-4)


@pytest.mark.parametrize("percent", [35, 100])
def test_causes(widget, percent):
    shown, python = widget("causes", **PHONE), ll.widgets.Causes(percent=percent)
    shown.get_by_label("Reduction in the hazard").fill(str(percent))
    for box in shown.get_by_role("checkbox").all():
        box.tap()
        python.causes = [*python.causes, box.get_attribute("value")]
        assert agrees(readouts(shown), python.schedule.summary())
    shown.get_by_label("Population").select_option(index=3)
    python.population = list(python.populations)[3]
    assert agrees(readouts(shown), python.schedule.summary())


def test_a_ticked_cause_with_no_cut_is_not_asked_for_again(widget):
    shown = widget("causes")
    shown.get_by_label("Reduction in the hazard").fill("0")
    shown.get_by_label("heart").check()
    expect(shown.locator(".ll-verdict")).to_contain_text("The reduction is 0%")


@pytest.mark.parametrize(("percent", "power"), [(0, 0), (50, 0.6), (93, -0.6)])
def test_groups(widget, percent, power):
    shown = widget("groups")
    shown.get_by_label("B's share of births").fill(str(percent))
    shown.get_by_label("B's hazard").fill(str(power))
    white, black = (
        ll.LifeTable.from_frame(ll.datasets.load("usa_groups", group=name, sex="male", year=2019))
        for name in ("Non-Hispanic White", "Non-Hispanic Black")
    )
    python = ll.widgets.Groups([white, black], percent=percent, factor=10**power)
    parts, seen = ll.between_within(python.groups, [100 - percent, percent]), readouts(shown)
    assert [seen.pop(name) for name in ("between", "within", "share_between")] == approx(
        [parts["between"], parts["within"], 100 * parts["between"] / parts["total"]], abs=0.06
    )
    assert agrees(seen, python.schedule.summary())


@pytest.mark.parametrize("power", [3, 4.7, 7])
def test_chance(widget, power):
    shown = widget("chance", **PHONE)
    shown.get_by_label("Population", exact=True).select_option("Nigeria, men, 2020")
    shown.get_by_label("People").fill(str(power))
    for draw in (1, 2, 3):
        python = ll.widgets.Chance(population="Nigeria, men, 2020", size=10**power, draw=draw)
        assert agrees(readouts(shown), {**python.schedule.summary(), "deaths": python.deaths.sum()})
        shown.get_by_role("button", name="Draw the year again").tap()


@each_widget
def test_keys_change_a_widget_reset_restores_it_and_paper_gets_a_figure(widget, name):
    each = widget(name)
    start = readouts(each)
    address = each.page.url
    for control in each.locator("[type=range], select, [role=slider]").all():
        if name == "causes":
            each.get_by_label("heart").press("Space")
        before = readouts(each)
        for key in ("ArrowDown", "ArrowUp", "PageUp", "ArrowRight"):
            control.press(key)
            if readouts(each) != before:
                break
        assert readouts(each) != before
        each.get_by_role("button", name="Reset").press("Enter")
        assert readouts(each) == start
    expect(each.page).to_have_url(address)
    expect(each.locator("img")).to_be_hidden()
    each.page.emulate_media(media="print")
    expect(each.locator("img")).to_be_visible()


@pytest.mark.parametrize("name", list(WHERE)[:5])
def test_a_finger_drags_a_widget(widget, name):
    each = widget(name, **PHONE)
    before = readouts(each)
    if name == "hazard-lab":
        swipe(each.locator(".ll-handle").nth(5), down=30)
    else:
        swipe(each.locator(".ll-draggable").first, right=70)
    assert readouts(each) != before


@each_widget
def test_a_figure_stands_in_without_scripts(widget, name):
    expect(widget(name, java_script_enabled=False).get_by_role("img")).to_be_visible()


def test_a_label_from_a_users_file_stays_text(visit, site, tmp_path):
    label = '</script><img src=x onerror="document.title=1"> $x^$ & <b>'
    html = ll.widgets.HazardLab({label: ll.Constant(0.02)})._repr_mimebundle_()[0]["text/html"]
    loader = (site / "_static" / "widgets.js").read_text(encoding="utf-8")
    path = tmp_path / "page.html"
    path.write_text(f'<meta charset="utf-8">{html}<script>{loader}</script>', encoding="utf-8")
    page = visit(path.as_uri())
    assert page.locator("option").text_content() == label
    assert page.locator("img, b").count() == 1
