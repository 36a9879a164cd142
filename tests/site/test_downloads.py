"""What a learner takes away: notebooks, the wheel, the workshop zip and the PDF."""

import os
import re
import subprocess
import sys
import unicodedata
from zipfile import ZipFile

import nbformat
import pytest
from browsing import PAGES, readouts
from nbclient import NotebookClient
from pypdf import PdfReader
from support import needs, swept

from scripts.website import pdf, workshop
from scripts.website.editions import ENGLISH_EDITION

CHAPTERS = [name for name in PAGES if name[0].isdigit()]
NOTEBOOKS = [
    "00-welcome",
    *CHAPTERS,
    "refresher",
    "table-to-curve",
    "inside-the-package",
    "recomputed",
    "exams",
]


@pytest.mark.parametrize("name", swept(NOTEBOOKS, sample=["00-welcome", "05-entropy-threshold"]))
def test_a_chapter_reads_and_runs_as_a_plain_notebook(site, tmp_path, monkeypatch, name):
    monkeypatch.setenv("TQDM_DISABLE", "1")  # a slow computer's progress bar is no fault
    notebook = nbformat.read(site / "downloads" / "notebooks" / f"{name}.ipynb", 4)
    nbformat.validate(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.search(
        r":::|```\{|\{(eq|ref|numref|prf:\w+|glue:\w+)\}|@@|\]\((?!http)|\\\(", prose
    )
    # The folded solutions must run too, after the chapter's own cells.
    solutions = re.findall(r"```python\n(.*?)```", prose.partition("## Exercises")[2], re.S)
    assert len(solutions) >= (3 if name in CHAPTERS else 0)
    notebook.cells += [nbformat.v4.new_code_cell(code) for code in solutions]
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs and not [output for output in outputs if output.get("name") == "stderr"]


def test_the_wheel_works_away_from_the_checkout(site, tmp_path):
    (wheel,) = (site / "downloads").glob("*.whl")
    with ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "installed")
    (metadata,) = tmp_path.glob("installed/*.dist-info/METADATA")
    needs = re.findall("Requires-Dist: ([^;]*?)$", metadata.read_text(encoding="utf-8"), re.M)
    assert not re.search("sphinx|jupyter|nbgrader|myst", " ".join(needs))
    program = """
import io, lifetable_lite as ll, lifetable_lite.course
print(ll.__file__)
print(ll.summarize(ll.read(io.StringIO("age,mx\\n0,0.1\\n1,0.1\\n2,0.1"))).e0.round(6).item())
print(ll.widgets.HazardLab()._repr_mimebundle_()[0]["text/html"][:30])
"""
    env = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    result = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=env,
        capture_output=True,
        text=True,
        check=True,
    )
    location, e0, html = result.stdout.splitlines()
    assert location.startswith(str(tmp_path)) and e0 == "10.0" and "hazard-lab" in html


def test_the_workshop_zip_opens_by_double_click(site, visit, tmp_path):
    path = site / "teaching" / workshop.path_of(ENGLISH_EDITION).name
    assert path.stat().st_size < 30e6
    with ZipFile(path) as archive:
        archive.extractall(tmp_path)
    kit = tmp_path / "lifespan-inequality"
    counts = [
        len(list(kit.glob(f"downloads/{each}")))
        for each in ("*.whl", "assignments/*", "notebooks/*")
    ]
    assert not (kit / "lite").exists() and not (kit / "es").exists()
    assert counts == [1, 6, len(NOTEBOOKS)]
    pages = [*kit.glob("book/**/*.html"), *kit.glob("teaching/*.html")]
    text = "".join(each.read_text(encoding="utf-8") for each in pages)
    offered = re.findall(r'href="[./]*(teaching/.*?)"', text)
    assert len(offered) > len(CHAPTERS) and all((kit / name).exists() for name in offered)
    page = visit((kit / "README.txt").as_uri())
    page.goto((kit / "index.html").as_uri(), wait_until="commit")
    page.locator("output").first.wait_for()
    assert readouts(page.locator("[data-widget]"))["a_entropy"] > 0


def pages_without_spaces(path):
    needs("pdftotext")
    text = subprocess.check_output(["pdftotext", "-raw", path, "-"], encoding="utf-8")
    pages = text.split("\f")[:-1]  # each ends with a form feed
    return [unicodedata.normalize("NFKC", "".join(page.split())) for page in pages]


def test_the_pdf_is_a_whole_book_for_paper(site, browser):
    assert pdf.is_current(ENGLISH_EDITION), "the PDF is out of date: run make pdf"
    path = site / "teaching" / pdf.path_of(ENGLISH_EDITION).name
    book, pages = PdfReader(path), pages_without_spaces(path)
    chapters = [entry for entry in book.outline if not isinstance(entry, list)]
    assert len(chapters) == len(PAGES) + 1 and chapters[-1].title == "Solutions"
    assert sum(isinstance(entry, list) for entry in book.outline) > len(CHAPTERS)
    starts = [book.get_destination_page_number(entry) for entry in chapters]
    contents = "".join(pages[1 : starts[0]])
    for entry, start in zip(chapters, starts, strict=True):
        title = unicodedata.normalize("NFKC", "".join(entry.title.split()))
        assert title in pages[start] and f"{title}{start + 1}" in contents
    assert min(map(len, pages)) > 20  # no page has only its number
    body, back = "".join(pages[: starts[-1]]), pages[starts[-1] :]
    promised = re.findall(r"Solutiononpage(\d{3})", body)
    solved = set(re.findall(r"Exercise\d+\.\d", "".join(back)))  # an answer may cite another
    assert len(promised) == len(solved) == 6 * len(CHAPTERS)
    assert "Exercise1.1" in pages[int(promised[0]) - 1]
    answers = re.findall(r"Answeronpage(\d{3})", body)
    assert len(answers) == "".join(back).count("Right.") >= 2 * len(CHAPTERS)
    assert "Right." not in body and "Quickquestion1" in pages[int(answers[0]) - 1]
    assert body.count("Venezuela") > 30  # the long tables of the appendix
    assert not re.search(r"Drag|Tryit|Showthecode|slider", "".join(pages[: starts[15]]))
    links = [note.get_object() for page in book.pages for note in page.get("/Annots", [])]
    inner = [link["/Dest"] for link in links if "/Dest" in link]
    assert len(inner) > 500 and set(inner) <= set(book.named_destinations)
