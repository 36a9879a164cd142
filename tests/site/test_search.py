"""Search leads to the passage that teaches a word."""

import re

import pytest
from browsing import PHONE
from playwright.sync_api import expect

from scripts.website.browser import wait_for_layout


@pytest.fixture
def results(visit, served):
    def search(words, root=served, **options):
        return visit(f"{root}/search.html?q={words}", **options).locator("#search-results li")

    return search


@pytest.mark.parametrize(
    ("word", "chapter"),
    [("Arriaga", "12-"), ("Gini", "10-"), ("Gompertz", "06-"), ("life disparity", "02-")],
)
def test_the_first_result_opens_at_the_word_in_its_chapter(results, word, chapter):
    first = results(word, **PHONE).first
    page = first.page
    expect(first.locator(".context")).to_contain_text(word, ignore_case=True)
    with page.expect_navigation(url=f"**/book/{chapter}*"):
        first.get_by_role("link").tap()
    wait_for_layout(page)
    in_sight = """(word) => [...document.querySelectorAll("article .highlighted")].some((each) => {
      const { top, bottom } = each.getBoundingClientRect();
      return each.textContent.toLowerCase() === word && top > 0 && bottom < innerHeight;
    })"""
    page.wait_for_function(in_sight, arg=word.split()[-1].lower(), timeout=10_000)


@pytest.mark.parametrize("name", ["LifeTable", "from_rates"])
def test_a_name_from_the_code_leads_to_the_api_reference(results, name):
    expect(results(name).first.get_by_role("link")).to_have_text(re.compile(f"API.*{name}$"))


def test_it_works_from_disk(results, site):
    expect(results("thresholds", site.as_uri()).first.locator(".context")).to_contain_text(
        "hreshold"
    )


def test_plotting_code_is_not_searched(results):
    assert results("set_xlabel").count() == 0


def test_a_query_stays_text(results):
    page = results("<img src=x onerror=alert(1)>zzz").page
    expect(page.locator("#search-results")).to_contain_text("No passage")
    assert page.locator("#search-results img").count() == 0


def test_the_magnifier_covers_no_letter(results):
    page = results("Gini", **PHONE).page
    field = page.locator(".bd-search-container input[name=q]")
    start_of_text = field.evaluate(
        "each => each.getBoundingClientRect().x + parseFloat(getComputedStyle(each).paddingLeft)"
    )
    magnifier = page.locator(".bd-search-container .fa-magnifying-glass").bounding_box()
    assert magnifier["x"] + magnifier["width"] <= start_of_text
