"""The Spanish edition beside the English: the same numbers and addresses, and the switch."""

import re
from functools import cache
from urllib.parse import parse_qs, unquote, urlparse
from zipfile import ZipFile

import matplotlib
import nbformat
import pytest
from browsing import PAGES, PHONE, drag, ids_in, readouts
from jupyter_cache import get_cache
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient
from playwright.sync_api import expect
from pypdf import PdfReader

from scripts.website import pdf, workshop
from scripts.website.editions import ENGLISH_EDITION, ROOT, Edition

SPANISH_EDITION = Edition("es")
WITH_CODE = [
    name for name in PAGES if "{code-cell}" in (ROOT / f"book/{name}.md").read_text("utf-8")
]
NUMBER = re.compile(r"(?<![\w.])[-−+]?\d+(?:\.\d+)?")


# The style of a line or bar inside the axes. A label's length may change the number of grid lines.
MARK = re.compile(r'clip-path="url\(#\w+\)" style="([^"]*)"')
GRID = matplotlib.rc_params_from_file(ROOT / "lifetable_lite/book.mplstyle")["grid.color"]


def results(edition, name):
    """The values that the prose quotes, and each cell's numbers and figures' marks."""
    source = (edition.source / "book" / f"{name}.md").read_text(encoding="utf-8")
    notebook = read_myst_markdown_notebook(source, add_source_map=True)
    _, executed = get_cache(str(edition.work / "results")).merge_match_into_notebook(notebook)
    quoted, shown, drawn = {}, [], []
    for cell in (each for each in executed.cells if each.cell_type == "code"):
        texts = []
        for output in cell.outputs:
            data = output.get("data", {})
            if value := data.get("application/papermill.record/text/plain"):
                quoted[output.metadata.scrapbook.name] = NUMBER.findall(value)
            texts += [output.get("text", ""), *re.findall("<td.*?</td>", data.get("text/html", ""))]
            marks = MARK.findall(data.get("image/svg+xml", ""))
            drawn += [mark for mark in marks if matplotlib.colors.to_hex(GRID) not in mark]
        without_separators = re.sub(r"(?<=\d)[,\u00a0](?=\d{3})", "", " ".join(texts))
        shown.append(sorted(NUMBER.findall(without_separators)))
    return quoted, shown, drawn


@pytest.mark.parametrize("name", WITH_CODE)
def test_both_editions_compute_the_same_numbers_and_draw_the_same_marks(site, name):
    assert results(SPANISH_EDITION, name) == results(ENGLISH_EDITION, name)


@cache
def html_of(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_the_english_addresses_says_who_made_it_and_has_no_broken_link(site, name):
    english, spanish = (folder / "book" / f"{name}.html" for folder in (site, site / "es"))
    places = [
        {each for each in ids_in(path) if not each.startswith("passage-")}
        for path in (english, spanish)
    ]
    assert places[0] == places[1]
    assert '<html lang="es"' in html_of(spanish) and "translation-notice" in html_of(spanish)
    for link in re.findall(r'<\w+ [^<>]*?\b(?:href|src)="([^"]*)"', html_of(spanish)):
        address = urlparse(link)
        if not address.scheme:
            target = (spanish.parent / unquote(address.path)).resolve() if address.path else spanish
            assert target.is_file(), link
            assert not address.fragment or unquote(address.fragment) in ids_in(target), link
            for notebook in parse_qs(address.query).get("path", []):
                assert notebook.endswith("-es.ipynb") and (site / "lite/files" / notebook).is_file()


def test_the_switch_keeps_her_place_and_the_widgets_settings(read, served):
    page = read("05-entropy-threshold")
    widget = page.locator("#save-lives")
    start = readouts(widget)
    drag(widget.locator("input[type=range]").first, right=40)
    moved = readouts(widget)
    page.get_by_role("link", name="Español").dispatch_event("click")  # a click() would scroll
    page.wait_for_url("**/es/book/*")
    page.locator("#save-lives.ll-live").wait_for()
    expect(page.locator("#save-lives.ll-live")).to_be_in_viewport()
    assert page.url.startswith(f"{served}/es/book/05-entropy-threshold.html?")
    assert readouts(widget) == moved != start
    page.keyboard.press("Shift")  # she has taken over from the page's own scrolling
    page.locator("#summary").evaluate("each => each.scrollIntoView({behavior: 'instant'})")
    page.get_by_role("link", name="English").dispatch_event("click")
    page.wait_for_url(f"{served}/book/*")
    expect(page.locator("html[lang^=en] #summary > h2")).to_be_in_viewport()


def test_an_english_page_fetches_nothing_of_the_translation(read):
    fetched = read("index").evaluate("performance.getEntriesByType('resource').map(e => e.name)")
    assert fetched and not [name for name in fetched if "/es/" in name or "words.js" in name]


def test_the_search_finds_spanish_words_without_their_accents(visit, served):
    page = visit(f"{served}/es/search.html?q=entropias")
    expect(page.locator(".search-summary")).to_contain_text("secciones")
    assert page.locator("ul.search a").first.get_attribute("href").startswith("book/03-entropy")


def test_a_term_gives_its_english_name_in_the_text_and_when_tapped(visit, served):
    page = visit(f"{served}/es/book/01-life-table.html", **PHONE)
    expect(page.locator("article")).to_contain_text("(en inglés, person-years)")
    page.locator("a.term[data-en='person-years']:visible").first.tap()
    expect(page.locator("#definition")).to_contain_text("Inglés: person-years. Portugués:")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]


def test_a_downloaded_notebook_runs_in_spanish(site, tmp_path):
    notebook = nbformat.read(site / "es/downloads/notebooks/00-welcome-es.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert "modelo de lenguaje" in notebook.cells[0].source
    assert "La distribución de" in notebook.cells[2].outputs[0].data["text/html"]


def test_the_kit_is_spanish_and_leads_to_no_other_edition(site):
    path = site / "es" / "teaching" / workshop.path_of(SPANISH_EDITION).name
    assert path.stat().st_size < 30e6
    with ZipFile(path) as kit:
        page = kit.read("lifespan-inequality-es/book/01-life-table.html").decode()
        assert '<html lang="es"' in page and "language-switch" not in page
        assert "descomprima" in kit.read("lifespan-inequality-es/README.txt").decode()


def test_the_pdf_has_every_page_and_says_who_translated_it(site, browser):
    book = PdfReader(site / "es" / "teaching" / pdf.path_of(SPANISH_EDITION).name)
    chapters = [entry for entry in book.outline if not isinstance(entry, list)]
    assert len(chapters) == len(PAGES) + 1 and chapters[-1].title == "Soluciones"
    welcome = book.pages[book.get_destination_page_number(chapters[0])].extract_text()
    assert "modelodelenguaje" in "".join(welcome.split())
