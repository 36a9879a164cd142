"""Reading with a finger, on a small phone."""

import pytest
from browsing import PHONE, readouts, swipe
from playwright.sync_api import expect

SMALL_PHONE = {**PHONE, "viewport": {"width": 360, "height": 640}}
SLIDE = "(each, value) => { each.value = value; each.dispatchEvent(new Event('input')) }"


def test_the_welcome_page_shows_the_result_and_the_verdict_while_she_drags(read):
    page = read("index", **SMALL_PHONE)
    lab = page.locator("[data-widget=hazard-lab]")
    for handle, words in {0: "Inequality fell", 6: "Inequality rose"}.items():
        before = readouts(lab)["e_dagger"]
        swipe(lab.locator(".ll-handle").nth(handle), down=20)
        assert readouts(lab)["e_dagger"] != before
        expect(lab.locator(".ll-verdict")).to_contain_text(words)
        for part in ("[data-quantity=e_dagger]", ".ll-verdict"):
            expect(lab.locator(part)).to_be_in_viewport(ratio=1)
    expect(lab.locator(".ll-readouts")).to_contain_text("overall")


@pytest.mark.parametrize("across", [0.03, 0.3, 0.5, 0.7, 0.97])
def test_a_solution_opens_wherever_she_taps_its_title(read, across):
    page = read("05-entropy-threshold", **SMALL_PHONE)
    hint = page.locator(".exercise .admonition.dropdown").first
    hint.locator(".admonition-title").tap()
    solution = page.locator(".admonition.solution").first
    title = solution.locator(".admonition-title")
    title.scroll_into_view_if_needed()
    box, address = title.bounding_box(), page.url
    title.tap(position={"x": across * box["width"], "y": box["height"] / 2})
    expect(solution).not_to_contain_class("toggle-hidden")
    expect(hint).not_to_contain_class("toggle-hidden")
    assert page.url == address


def test_the_menu_opens(read):
    page = read("index", **PHONE)
    chapter = page.get_by_role("link", name="What is the entropy?").first
    expect(chapter).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").first.tap()
    expect(chapter).to_be_in_viewport()


def test_the_drawer_of_contents_closes_on_her_choice(read):
    page = read("05-entropy-threshold", **PHONE)
    page.locator(".secondary-toggle:visible").first.tap()
    page.locator("dialog[open]").get_by_role("link", name="Summary").tap()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#summary > h2")).to_be_in_viewport()


@pytest.mark.parametrize("edition", ["", "es/"])
def test_a_tiny_change_fits_the_screen_and_moves_no_slider(visit, served, edition):
    page = visit(f"{served}/{edition}book/04-early-deaths.html", **SMALL_PHONE)
    saver = page.locator("#save-lives")
    heights, longest = set(), 0
    for age in ("60", "100", "108", "112"):
        saver.locator("[name=age]").evaluate(SLIDE, age)
        for name in ("width", "percent"):
            saver.locator(f"[name={name}]").evaluate(SLIDE, "1")
        shown = saver.locator(".ll-readouts")
        assert shown.evaluate("each => each.scrollWidth <= each.clientWidth")
        heights.add(round(shown.bounding_box()["height"]))
        longest = max(longest, *map(len, shown.locator("output").all_inner_texts()))
    assert len(heights) == 1 and longest > 11
