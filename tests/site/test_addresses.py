"""A link shows what its sender saw, and Back or a reload leaves the reader where she was."""

import os
from contextlib import contextmanager

import pytest
from browsing import PHONE, WHERE, drag, readouts
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from pytest import approx
from support import swept

import lifetable_lite as ll
from scripts.website.browser import open_page, wait_for_layout

# All that a reader can see of a widget's state, with its results in full precision.
STATE = """(widget) => ({
  controls: [...widget.querySelectorAll("select, input, [role=slider]")]
    .map(each => each.type === "checkbox" ? each.checked : each.value ?? each.ariaValueNow),
  results: [...widget.querySelectorAll("output")].map(each => each.dataset.value),
  refusals: [...widget.querySelectorAll(".ll-refused")].map(each => each.textContent),
})"""
CONTROLS = "select, input, [role=slider], button, .ll-draggable"
EXAMPLES = int(os.environ.get("ADDRESS_EXAMPLES", 2))  # for each widget
WRITTEN = 450  # milliseconds after a change, by which the address has it

changes = st.tuples(st.integers(0, 99), st.sampled_from([0.0, 0.13, 0.37, 0.61, 0.83, 1.0]))
moves = st.sampled_from(["contents", "back", "forward", "reload", "another page and back"])
# Each change is followed by a move, or by None for another change straight away.
steps = st.lists(st.tuples(changes, st.none() | moves), min_size=6, max_size=9)
sequences = steps.filter(lambda sequence: len({where for _, where in sequence}) > 3)


def change(widget, which, fraction):
    """Take one of the widget's controls that far through its range."""
    controls = widget.locator(CONTROLS)
    control = controls.nth(which % controls.count())
    kind = control.evaluate("each => each.type ?? each.role ?? 'chart'")
    if kind == "select-one":
        control.select_option(index=round(fraction * (control.locator("option").count() - 1)))
    elif kind == "range":
        slide = """(each, fraction) => {
          each.value = +each.min + fraction * (each.max - each.min);
          each.dispatchEvent(new Event("input"));
        }"""
        control.evaluate(slide, fraction)
    elif kind in ("checkbox", "button"):
        control.press("Space")
    else:
        drag(control, right=160 * (fraction - 0.5), down=160 * (fraction - 0.5))


def move(page, where):
    if where == "contents":
        page.locator(".page-toc a").last.click()
    elif where == "back":
        if page.evaluate("navigation.canGoBack"):
            page.go_back()
    elif where == "forward":
        stays_on_the_page = "navigation.entries()[navigation.currentEntry.index + 1]?.url"
        if page.url.split("?")[0].split("#")[0] in (page.evaluate(stays_on_the_page) or ""):
            page.go_forward()
    elif where == "reload":
        page.reload()
    else:
        with page.expect_navigation():
            page.locator(".bd-sidebar-primary a[href='data.html']").click()
        page.go_back()
    arrived(page)


def arrived(page):
    page.evaluate("window.widgetsStarted")
    wait_for_layout(page)


def state_at(page, address, name):
    page.goto("about:blank")  # or an address that differs only after "#" would load nothing
    open_page(page, address)
    return page.locator(f"#{name}").evaluate(STATE)


@contextmanager
def new_page(context):
    page = context.new_page()
    try:
        yield page
    finally:
        page.close()


@pytest.mark.parametrize("name", swept(WHERE, sample=["hazard-lab"]))
def test_the_address_and_the_widget_agree_after_any_sequence(read, served, name):
    receiver = read(WHERE[name])

    @seed(list(WHERE).index(name))
    @settings(max_examples=EXAMPLES, phases=[Phase.generate], database=None, derandomize=False)
    @given(sequences)
    def check(sequence):
        with new_page(receiver.context) as sender:
            open_page(sender, f"{served}/book/{WHERE[name]}.html")
            widget = sender.locator(f"#{name}")
            for (which, fraction), where in sequence:
                change(widget, which, fraction)
                if where:
                    move(sender, where)
                    assert_agrees(widget)
            assert_agrees(widget)

    def assert_agrees(widget):
        widget.page.wait_for_timeout(WRITTEN)
        seen = widget.evaluate(STATE)
        assert seen["refusals"] == []
        assert state_at(receiver, widget.page.url, name) == seen

    check()


@pytest.mark.parametrize(
    ("page", "name", "choices"),
    [
        ("07-history", "timeline", [("Year", "2016"), ("Population", "Italy, female")]),
        (
            "04-early-deaths",
            "save-lives",
            [
                ("Population", "No ageing (constant hazard)"),
                ("Age at the middle", "126"),
                ("Population", "Japan, women, 2020"),
            ],
        ),
    ],
)
def test_a_link_has_the_value_after_it_was_limited(read, visit, page, name, choices):
    widget = read(page).locator(f"#{name}")
    for label, value in choices:
        control = widget.get_by_label(label, exact=True)
        (control.select_option if label == "Population" else control.fill)(value)
    widget.page.wait_for_timeout(WRITTEN)
    asked = next(value for label, value in choices if label != "Population")
    assert asked not in widget.page.url.partition("?")[2]
    assert visit(widget.page.url).locator(f"#{name}").evaluate(STATE) == widget.evaluate(STATE)


def test_back_shows_the_setting_that_the_address_has(read):
    page = read("04-early-deaths")
    age = page.locator("#save-lives").get_by_label("Age at the middle")
    age.fill("71")
    move(page, "contents")
    age.fill("93")
    page.wait_for_url("**age=93*")
    page.go_back()
    expect(age).to_have_value("71")
    assert "age=71" in page.url
    page.go_forward()
    expect(age).to_have_value("93")


def test_a_link_from_release_1_1_with_a_year_beyond_the_data_shows_what_its_sender_saw(
    visit, served
):
    query = "timeline.population=Italy%2C+female&timeline.year=2016"
    widget = visit(f"{served}/book/07-history.html?{query}").locator("#timeline")
    expect(widget.get_by_label("Year", exact=True)).to_have_value("2014")
    italy = ll.datasets.load("hmd_series", country="Italy", year=2014).iloc[0]
    assert readouts(widget)["e0"] == approx(italy["e0"], abs=0.01)
    assert widget.evaluate(STATE)["refusals"] == []


def test_reset_clears_a_refusal(visit, served):
    page = visit(f"{served}/book/07-history.html?timeline.year=soon")
    expect(page.locator(".ll-refused")).to_have_count(1)
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".ll-refused")).to_have_count(0)


WAYS_TO_READ = [("http", "phone"), ("file", "wide"), ("http", "wide"), ("file", "phone")]


@pytest.mark.parametrize(("over", "screen"), swept(WAYS_TO_READ, sample=WAYS_TO_READ[:2]))
def test_she_keeps_her_place_on_back_and_reload(visit, served, site, over, screen):
    options = PHONE if screen == "phone" else {}
    root = served if over == "http" else site.as_uri()
    page = visit(f"{root}/book/05-entropy-threshold.html", **options)
    page.locator("#save-lives").get_by_label("Age at the middle").fill("40")
    page.wait_for_url("**age=40*")
    solution = page.locator(".admonition.solution").first
    solution.locator(".admonition-title").click()
    citation = page.locator("#further-reading a[href^='references.html#']").first
    citation.evaluate("each => each.scrollIntoView({block: 'center', behavior: 'instant'})")
    page.wait_for_timeout(600)  # for the solution to unfold
    height = citation.bounding_box()["y"]

    def assert_in_place():
        arrived(page)
        near = "([link, height]) => Math.abs(link.getBoundingClientRect().y - height) <= 5"
        page.wait_for_function(near, arg=[citation.element_handle(), height])
        page.wait_for_timeout(600)  # and it stays there
        assert citation.bounding_box()["y"] == approx(height, abs=5)
        assert "toggle-hidden" not in solution.get_attribute("class")
        expect(page.locator("#preview")).to_be_hidden()

    page.reload()
    assert_in_place()
    with page.expect_navigation():
        citation.tap() if options else citation.click()
    page.go_back()
    assert_in_place()
