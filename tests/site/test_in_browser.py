"""From a page's link to a real Pyodide kernel, and on to a graded download.

Set EVERY_NOTEBOOK=1 to run all the chapters and assignments, and not one of each.
"""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys
from zipfile import ZipFile

import nbformat
import pytest
from browsing import PAGES, drag, factors, readouts
from bs4 import BeautifulSoup
from notebook_tab import PANEL, SLOW, Tab
from playwright.sync_api import expect
from support import ROOT, swept

import lifetable_lite as ll
from extensions.lite import CDN
from lifetable_lite.exams import make_exam
from lifetable_lite.exams.files import exam_zip
from scripts.course.sources import read_sources
from scripts.website.pyodide_mirror import mirror

EVERY = bool(os.environ.get("EVERY_NOTEBOOK"))
CHAPTERS = [
    "index",
    *(name for name in PAGES if name[0].isdigit()),
    "table-to-curve",
    "inside-the-package",
    "recomputed",
]


@pytest.fixture(scope="module")
def context(browser):
    if not shutil.which("npm"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Pyodide comes through npm")
    folder, outside = mirror(), []

    def answer(route):
        path = folder / route.request.url.removeprefix(CDN).partition("?")[0]
        if route.request.url.startswith(CDN) and path.is_file():
            kinds = {".wasm": "application/wasm", ".mjs": "text/javascript"}
            headers = {"Access-Control-Allow-Origin": "*"}
            route.fulfill(path=path, headers=headers, content_type=kinds.get(path.suffix))
        else:
            outside.append(route.request.url)
            route.abort()

    context = browser.new_context(viewport={"width": 1200, "height": 1300}, reduced_motion="reduce")
    context.route(re.compile(r"^https?://(?!127\.0\.0\.1)"), answer)
    context.set_default_timeout(60_000)
    yield context
    context.close()
    assert outside == []


def follow_the_link(page, address):
    page.goto(address)
    page.get_by_role("link", name="Run in your browser").first.click()
    expect(page.locator("#book-bar")).to_contain_text("about 60 MB", timeout=SLOW)
    expect(page.get_by_label("Loading", exact=True)).to_be_visible()
    return page


@pytest.fixture
def opened(context, served):
    page = context.new_page()
    yield lambda name: follow_the_link(page, f"{served}/book/{name}.html")
    page.close()


def ready(page):
    expect(page.locator("#book-bar")).to_contain_text("Python is ready", timeout=SLOW)


def set_source(page, old, new):
    page.evaluate(
        f"""([old, text]) => {{
          const cell = [...{PANEL}.model.cells].find(c => c.sharedModel.source.includes(old));
          cell.sharedModel.setSource(cell.sharedModel.source.replace(old, () => text));
        }}""",
        [old, new],
    )


def run_all(page):
    """The code cells, once the last has run or one has failed."""
    page.get_by_role("button", name="Run all", exact=True).click()
    page.wait_for_function(
        f"""() => {{
          const cells = {PANEL}.model.toJSON().cells.filter(c => c.cell_type === "code");
          return cells.at(-1).execution_count || cells.some(c => c.outputs.some(o => o.ename));
        }}""",
        timeout=SLOW,
        polling=1000,
    )
    cells = page.evaluate(f"{PANEL}.model.toJSON().cells")
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert [each for each in outputs if "ename" in each or each.get("name") == "stderr"] == []
    return json.dumps(outputs, ensure_ascii=False)


@pytest.mark.parametrize("name", CHAPTERS if EVERY else [])
def test_every_chapter_runs(opened, name):
    assert run_all(opened(name))


class TestChapter11:
    """These share one start of Python."""

    @pytest.fixture(scope="class")
    @classmethod
    def tab(cls, context, served):
        page = follow_the_link(context.new_page(), f"{served}/book/11-your-country.html")
        yield Tab(page, f"{served}/").ready()
        page.close()

    def test_the_libraries_compiled_code_is_kept_for_the_next_visit(self, tab):
        assert tab.size_of_compiled_code() > 1e7

    def test_all_of_scipy_works_though_little_is_loaded_at_the_start(self, tab):
        assert tab.run("import sys\n'scipy.stats' in sys.modules") == "False"
        tab.run("from scipy import linalg, stats")
        assert tab.run("print(linalg.det([[2, 0], [0, 3]]), stats.norm.cdf(0))") == "6.0 0.5\n"

    def test_it_runs_on_her_own_workbook_and_keeps_her_edit(self, tab, tmp_path):
        table = ll.datasets.table("Peru", "female", 1990)
        table.to_frame().to_excel(tmp_path / "Perú 1990.xlsx", index=False)
        page = tab.page
        page.locator("#book-bar input").set_input_files(tmp_path / "Perú 1990.xlsx")
        expect(page.locator("#book-bar")).to_contain_text('ll.read("Perú 1990.xlsx")')
        set_source(page, "path = example", 'path = "Perú 1990.xlsx"')
        assert f"{table.life_expectancy():.1f}" in run_all(page)

        lab = page.locator("[data-widget=hazard-lab]")
        page.evaluate(f"""() => {{ const {{ content }} = {PANEL};
            const hasLab = cell => cell.model.sharedModel.source.includes("HazardLab");
            return content.scrollToCell(content.widgets.find(hasLab)) }}""")
        lab.locator("output").first.wait_for()
        assert readouts(lab)["e0"] == round(table.life_expectancy(), 2)
        drag(lab.locator("[role=slider]").nth(5), down=25)
        assert factors(lab)[5] < 0.6

        page.wait_for_function(f"!{PANEL}.model.dirty")
        page.reload()
        expect(page.get_by_role("button", name="Clean copy")).to_be_enabled(timeout=SLOW)
        assert 'path = "Perú' in page.evaluate(f"{PANEL}.model.toString()").replace('\\"', '"')
        page.once("dialog", lambda dialog: dialog.accept())
        with page.expect_download() as kept:
            page.get_by_role("button", name="Clean copy").click()
        assert "Perú 1990.xlsx" in kept.value.path().read_text(encoding="utf-8")
        page.wait_for_function(f"{PANEL}.model.toString().includes('path = example')")


@pytest.mark.parametrize("source", read_sources()[0 if EVERY else -1 :], ids=lambda s: s.name)
def test_an_assignment_is_checked_downloaded_and_graded(opened, tmp_path, source):
    page = opened(f"assignments/{source.name}")
    # She does not wait for Python.
    expect(page.get_by_role("button", name="Run all", exact=True)).to_be_enabled(timeout=SLOW)
    answers = {cell.id: cell.source for cell in source.solved("ab1234").cells}
    page.evaluate(
        f"all => [...{PANEL}.model.cells].forEach(c => c.sharedModel.setSource(all[c.id]))",
        answers,
    )
    assert run_all(page).count("Passed.") == sum(each.automatic for each in source.questions)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    download.value.save_as(tmp_path / "in" / download.value.suggested_filename)
    nbformat.validate(nbformat.read(tmp_path / "in" / f"{source.name}.ipynb", 4))
    grade = [sys.executable, "-m", "scripts.grade", tmp_path / "in", "--out", tmp_path / "out"]
    subprocess.run(grade, cwd=ROOT, check=True)
    with (tmp_path / "out" / "grades.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert float(row["automatic"]) == source.automatic_points


@pytest.mark.parametrize("chapters", swept(["5", "1-15"], sample=["5"]))
def test_a_lecturer_makes_the_same_exam_in_the_browser_as_with_the_command(opened, chapters):
    page = opened("exams")
    ready(page)
    run_all(page)
    page.get_by_label("Seed", exact=True).fill("otoño en Bogotá")
    page.get_by_label("Chapters", exact=True).fill(chapters)
    page.get_by_label("Minutes", exact=True).fill("")
    page.get_by_role("button", name="Make the exam").click()
    with page.expect_download(timeout=SLOW) as download:
        page.get_by_role("link", name="Download exam.zip").click(timeout=SLOW)

    def key_in(file):
        with ZipFile(file) as archive:
            (name,) = (each for each in archive.namelist() if each.endswith("key-A.html"))
            return BeautifulSoup(archive.read(name), "html.parser").body.get_text()

    here = io.BytesIO(exam_zip(make_exam(chapters, "otoño en Bogotá")))
    assert key_in(download.value.path()) == key_in(here)


def test_from_disk_the_link_explains_what_to_do(visit, site):
    page = visit((site / "book" / "05-entropy-threshold.html").as_uri())
    page.get_by_role("link", name="Run in your browser").click()
    expect(page.locator("#with-no-network")).to_contain_text("cannot start Python")
