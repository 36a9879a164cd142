"""Every page: accessible, typeset, light enough, and with no broken link."""

import os
import re
from functools import cache
from itertools import product
from urllib.parse import parse_qs, unquote, urlparse

import pytest
from browsing import PAGES, PHONE, ids_in
from bs4 import BeautifulSoup
from fontTools.ttLib import TTFont
from playwright.sync_api import expect
from support import ROOT, swept

from extensions import mathjax
from scripts.benchmarks.pages import NEXT_FRAME, gzipped
from scripts.website.browser import start_reading

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
UNFOLD = """() => {
  const all = (selector) => document.querySelectorAll(selector);
  for (const box of all(".toggle-hidden")) box.classList.remove("toggle-hidden");
  for (const box of all("article details")) box.open = true;
}"""
TOO_WIDE = """() => [...document.querySelectorAll("div.math[id] .formula")]
  .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.parentElement.id)"""
CUT_OFF = """() => [...document.querySelectorAll(".cell_output :is(pre, table)")]
  .filter(each => !each.closest(".long-table"))
  .flatMap(each => [each, each.closest(".output")])
  .filter(each => each.scrollWidth > each.clientWidth + 1)
  .map(each => each.textContent.trim().slice(0, 40))"""
# What axe would check a thousand times over: table rows and code that share their colours with
# earlier ones, and the drawn form of a formula, which is hidden from it.
REPEATED = (
    ".long-table tr:nth-child(n+30), .highlight pre > :nth-child(n+60), mjx-math > *, "
    "mjx-assistive-mml math > *"
)
ICONS = """() => [...document.querySelectorAll("*")]
  .flatMap(each => ["::before", "::after"].map(part => getComputedStyle(each, part)))
  .filter(style => style.fontFamily.includes("Awesome") && style.content.length === 3)
  .map(style => style.content[1])"""
FETCHED = "() => [location.href, ...performance.getEntriesByType('resource').map(e => e.name)]"
SETTLED = "() => document.getAnimations().every(each => each.playState !== 'running')"


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


SCREENS = {"wide-light": {"color_scheme": "light"}, "phone-dark": {"color_scheme": "dark", **PHONE}}
ONE_OF_EACH_KIND = [
    ("index", "phone-dark"),
    ("05-entropy-threshold", "phone-dark"),
    ("05-entropy-threshold", "wide-light"),
    ("table-to-curve", "phone-dark"),
    ("assignments/1-life-table", "phone-dark"),
]


@pytest.mark.parametrize(("name", "screen"), swept(list(product(PAGES, SCREENS)), ONE_OF_EACH_KIND))
def test_a_page_is_light_fits_is_typeset_and_is_accessible(read, served, site, name, screen):
    page = read(name, **SCREENS[screen])
    ours = [url.removeprefix(served) for url in page.evaluate(FETCHED) if url.startswith(served)]
    files = {site / unquote(urlparse(url).path[1:]) for url in ours}
    assert {".html", ".css", ".js", ".woff2"} <= {file.suffix for file in files}
    assert gzipped(files) < (400e3 if name == "index" else 800e3)
    page.evaluate(UNFOLD)
    page.wait_for_function(SETTLED)  # text that is fading in has less contrast
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert page.evaluate(TOO_WIDE) == []
    assert page.evaluate(CUT_OFF) == []
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is missing: run npm ci")
    page.locator(REPEATED).evaluate_all("parts => parts.forEach(each => each.remove())")
    page.add_script_tag(path=AXE)
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then(all => all.violations)")
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [
        (each["id"], each["nodes"][0]["html"], each["nodes"][0]["failureSummary"])
        for each in serious
    ] == []


@pytest.mark.parametrize("name", PAGES)
def test_no_link_is_broken(site, name):
    path = site / "book" / f"{name}.html"
    for tag in parsed(path).select("[href], [src]"):
        address = urlparse(tag.get("href") or tag.get("src"))
        if not address.scheme:
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), tag
            for notebook in parse_qs(address.query).get("path", []):
                assert (site / "lite" / "files" / notebook).is_file()
            assert not address.fragment or unquote(address.fragment) in ids_in(target), tag
    assert "executablebooks" not in str(parsed(path).select("a[href]"))


@pytest.mark.parametrize("name", PAGES)
def test_figures_are_described_and_no_widget_has_become_text(site, name):
    article = parsed(site / "book" / f"{name}.html").select_one("article")
    for image in article.select("img"):
        assert len(image["alt"].split()) > 8
        assert "ll-fallback" in image.get("class", []) or image.find_parent("figure").figcaption
    for output in article.select(".cell_output pre"):
        assert (
            not re.match(r"[A-Z]\w+(\(.*=|: [A-Z])|<|np\.", output.text) or "fitted" in output.text
        )


@pytest.mark.parametrize("name", PAGES)
def test_a_computed_table_has_a_caption_and_no_code_names(site, name):
    for table in parsed(site / "book" / f"{name}.html").select(".cell_output table"):
        if not table.find_parent(class_="long-table"):
            assert table.caption.text and "_" not in table.text


def test_every_font_that_a_stylesheet_names_is_there(site):
    # WebKit fetches a family's other faces when one of them lacks a space.
    named = [
        sheet.parent / name
        for sheet in (site / "_static").rglob("*.css")
        for name in re.findall(r"""url\(["']?([^)"']+\.woff2)""", sheet.read_text("utf-8"))
    ]
    assert named and [path for path in named if not path.exists()] == []


def test_a_page_found_by_a_search_has_all_its_icons(visit, served, site):
    page = visit(f"{served}/book/05-entropy-threshold.html?highlight=entropy")
    expect(page.get_by_text("Hide Search Matches")).to_be_visible()
    with TTFont(site / "_static/vendor/fontawesome/webfonts/fa-solid-900.woff2") as font:
        drawn = set(map(ord, page.evaluate(ICONS)))
        assert drawn and drawn <= set(font.getBestCmap())


def test_a_citation_gives_author_and_year_and_leads_to_a_doi(site):
    link = parsed(site / "book" / "index.html").select_one("article a[href^='references.html#']")
    assert link.parent.text == "Zhang and Vaupel (2009)"
    entry = parsed(site / "book" / "references.html").find(id=link["href"].split("#")[1])
    assert "Zhang, Z. and Vaupel, J. W. (2009)" in entry.text
    assert entry.select_one("a[href='https://doi.org/10.4054/DemRes.2009.20.29']")


@pytest.mark.parametrize("name", [name for name in PAGES if re.search(r"(^|/)\d", name)])
def test_a_chapter_or_assignment_opens_with_its_link_and_then_its_text(site, name):
    link = parsed(site / "book" / f"{name}.html").select_one("article .notebook-link")
    assert link.a.text == "Run in your browser" and link.find_next_sibling().name == "p"


@pytest.mark.skipif(not mathjax.AVAILABLE, reason="here the browser typesets the maths")
def test_maths_shows_without_scripts_and_keeps_its_punctuation(read):
    page = read("05-entropy-threshold", java_script_enabled=False, **PHONE)
    formula = page.locator("#equation-eq-entropy-change")
    assert formula.locator("mjx-math").first.bounding_box()["width"] > 10
    assert formula.locator("mjx-assistive-mml math").count() > 0
    text = page.locator("article").inner_html()
    assert "\\(" not in text and not re.search(r"</mjx-container></span>[,.;:]", text)


@pytest.mark.parametrize(
    ("target", "words"), [("#equation-", "(5."), ("references.html#", "doi:"), ("02-dis", " 2.")]
)
def test_a_reference_shows_on_hover(read, target, words):
    page = read("05-entropy-threshold")
    page.locator(f"article a.reference[href^='{target}'][href*='#']").first.hover()
    expect(page.get_by_role("tooltip").filter(has_text=words)).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator("#preview")).to_be_hidden()


def test_a_link_followed_before_the_page_is_laid_out_lands_on_its_place(browser, served):
    page = browser.new_page(**PHONE)
    page.add_init_script("window.requestIdleCallback = () => {}")
    start_reading(page, f"{served}/book/05-entropy-threshold.html")
    expect(page.locator("html.arriving")).to_have_count(1)
    page.locator("a[href='#summary']").first.dispatch_event("click")
    expect(page.locator("html.arriving")).to_have_count(0)
    expect(page.locator("#summary > h2")).to_be_in_viewport()
    page.close()


def test_a_widget_reached_at_once_stays_put_when_it_is_used(browser, served):
    page = browser.new_page(**PHONE)
    page.add_init_script("window.requestIdleCallback = () => {}")
    start_reading(page, f"{served}/book/12-causes.html")
    widget = page.locator("[data-widget]")
    for _ in range(3):
        widget.evaluate("each => each.scrollIntoView({behavior: 'instant'})")
        page.evaluate(NEXT_FRAME)
    top = widget.bounding_box()["y"]
    widget.dispatch_event("click")
    page.evaluate(NEXT_FRAME)
    assert widget.bounding_box()["y"] == top
    page.close()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_first_paint_has_the_readers_colours(browser, served, scheme):
    page = browser.new_page(color_scheme=scheme)
    page.route("**/pydata-sphinx-theme.js*", lambda route: route.abort())
    page.goto(f"{served}/book/data.html")
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    page.close()


def test_the_latin_american_tables_download(read):
    page = read("recomputed")
    for title, rows in {
        "Table 2": 190,
        "Table 3": 154,
        "split by survival": 154,
        "split by hazard": 154,
    }.items():
        with page.expect_download() as download:
            page.get_by_role("link", name=re.compile(f"Download.*{title}")).click()
        lines = download.value.path().read_text(encoding="utf-8").splitlines()
        assert lines[0].startswith("country,sex,year") and len(lines) == rows + 1
