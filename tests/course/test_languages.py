"""The assignments in translation.

The words that are expected come from the catalogues, so a text that is waiting fails no test.
"""

import html
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from course.students import AUTOMATIC, SOURCES, Student, cell_of, run, student
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader.preprocessors import ClearSolutions
from traitlets.config.loader import PyFileConfigLoader

from lifetable_lite.course import Assignment, Case, answer_keys
from lifetable_lite.course.answer_keys import key_for, load_keys
from lifetable_lite.course.assignment import HINTS
from lifetable_lite.course.grading import commands
from lifetable_lite.course.grading.handout import write_handout, write_master
from lifetable_lite.course.grading.master import MasterError, differences, is_outdated, read_master
from lifetable_lite.course.grading.merging import merge
from lifetable_lite.course.grading.notebooks import read_notebook
from lifetable_lite.course.grading.sheets import read_sheet
from lifetable_lite.course.notebook_words import is_folded_answer
from lifetable_lite.course.populations import describe
from lifetable_lite.language import LANGUAGES, speaking, tr
from scripts.course import notebooks
from scripts.course.keys import write_keys
from scripts.course.sources import read_sources, translated_source
from scripts.translation.generating import translated_text

SPANISH = dict(enumerate(read_sources(language="es"), start=1))


@pytest.fixture(autouse=True)
def _language_restored():
    with speaking("en"):  # a notebook's setup cell sets its own
        yield


def spanish(message, **values):
    with speaking("es"):
        return tr(message, **values)


def cells_of(notebook):
    return read_notebook(nbformat.writes(notebook).encode()).cells


def cell(notebook, name):
    return next(each for each in notebook.cells if each.id == name)


def saved(notebook, path):
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)
    return path


def marking(source):
    return [(each.number, each.points, each.check) for each in source.questions]


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_the_graders_keys_agree_with_the_translation(language):
    keys = {each.name: each.key() for each in read_sources(language=language)}
    assert load_keys(language=language) == keys, "run python -m scripts.assignments --pages"


def test_a_translated_notebook_differs_only_in_its_words(tmp_path):
    def structure(notebook):
        return notebook.metadata, [(c.id, c.cell_type, c.metadata) for c in notebook.cells]

    paths = notebooks.write_self_study(tmp_path, "es")
    assert paths[0].name == "1-life-table-self-study-es.ipynb"
    for path, english in zip(paths, SOURCES.values(), strict=True):
        notebook = nbformat.read(path, 4)
        assert structure(notebook) == structure(english.self_study())
        assert 'll.set_language("es")' in cell_of(notebook, "setup")
        assert sum(map(is_folded_answer, cells_of(notebook))) == len(english.key().written)


def test_nbgrader_puts_in_the_same_stubs(tmp_path):
    first, *_ = notebooks.write_nbgrader(tmp_path, with_solutions=False, language="es")
    config = PyFileConfigLoader("nbgrader_config.py", str(tmp_path)).load_config()
    theirs, _ = ClearSolutions(config=config).preprocess(nbformat.read(first, 4), {})
    assert [c.source for c in theirs.cells] == [c.source for c in SPANISH[1].release().cells]
    assert spanish("YOUR CODE HERE") in cell_of(theirs, "q1-answer")


def test_an_assignment_with_nothing_translated_is_still_read(tmp_path):
    document, english = Path("exercises/5-capstone.md"), SOURCES[5]
    with speaking("es"):
        text = translated_text(document, document.read_text(encoding="utf-8"), {})
    source = translated_source(english, text, "es")
    assert marking(source) == marking(english)
    assert all("### Rubric" in each.guide for each in source.key().written)
    assert marking(read_master(saved(source.release(), tmp_path / "a.ipynb"))) == marking(english)


@pytest.mark.slow
@pytest.mark.parametrize("assignment", SPANISH)
def test_the_solved_notebook_passes_its_checks(assignment):
    she = Student(assignment, "ab1234", SPANISH)
    for number in (number for each, number in AUTOMATIC if each == assignment):
        assert she.verdict(number).startswith(spanish("Passed."))


def test_a_wrong_answer_a_hint_and_the_score_are_translated():
    she = Student(1, "ab1234", SPANISH)
    mistake = "You have multiplied the chances of dying, not the chances of surviving."
    limits = "This check does not cover tables in which everyone dies before the last age."
    said = she.verdict(2, she.edited(2, "1 - qx", "qx"))
    assert said == f"{spanish('Not yet.')} {spanish(mistake)}\n{spanish(limits)}"
    assert spanish(HINTS["1-life-table"]["2"][0]) in run("assignment.hint(2)", she.names)
    assert spanish("Not yet passed: {questions}.", questions=2) in run(
        "assignment.score()", she.names
    )


def test_a_population_is_the_same_and_only_its_description_is_translated():
    case, english = Case("male", 1953, "cancer", 0.3, 30_000), Assignment("1-life-table", "ab12")
    assert (
        describe(case) == "Denmark, male, 1953–57; a reduction of 30% in 'cancer'; a town of 30,000"
    )
    with speaking("es"):
        assert Assignment("1-life-table", "ab12").population == english.population
        assert "Dinamarca, hombres" in describe(case) and "30\u00a0000" in describe(case)
        assert str(case).startswith("Denmark, male")


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize(
    ("assignment", "number", "labels"),
    [
        (3, 1, ("intercepto", "pendiente")),
        (4, 3, ("parte_temprana", "parte_tardia")),
        (4, 3, ("Antes", "Después")),
        (4, 3, ("early", "late")),
    ],
)
def test_labels_in_either_language_count_in_either_notebook(assignment, number, labels, language):
    she = student(assignment)
    name = cell_of(she.notebook, f"q{number}-answer").split("(")[0].removeprefix("def ")
    relabel = "def {0}(*a, f={0}):\n    return dict(reversed(list(zip({1}, f(*a)))))"
    with speaking(language):
        assert she.verdict(number, relabel.format(name, labels)).startswith(tr("Passed."))
        assert she.verdict(number, relabel.format(name, labels[::-1])).startswith(tr("Not yet."))


@pytest.mark.parametrize("language", ["en", "es"])
def test_either_heading_of_the_printed_table_counts_in_either_notebook(language):
    she = student(5)
    with speaking(language):
        for heading, start in (("Age", "Passed."), (spanish("Age"), "Passed."), ("x", "Not yet.")):
            assert she.verdict(3, she.edited(3, '"Age"', repr(heading))).startswith(tr(start))


def test_a_notebook_from_before_a_correction_is_not_taken_for_an_altered_one(tmp_path, monkeypatch):
    folder, first = tmp_path / "editions", SPANISH[1].key()
    folder.mkdir()
    for released in Path(answer_keys.__file__).with_name("editions").glob("?.json.gz"):
        (folder / released.name).write_bytes(released.read_bytes())
    second, third = (
        replace(first, cells=tuple(replace(c, source=c.source + more) for c in first.cells))
        for more in ("\n# corrected", "\n# corrected again")
    )
    for key in (first, second, third):
        stored = write_keys([key], folder).read_bytes()
    assert write_keys([third], folder).read_bytes() == stored
    # Without their caches, which hold the package's own keys.
    monkeypatch.setattr(answer_keys, "files", lambda package: tmp_path)
    monkeypatch.setattr(answer_keys, "_stored", answer_keys._stored.__wrapped__)
    monkeypatch.setattr(answer_keys, "load_keys", load_keys.__wrapped__)
    for handed_out in (first, second, third):
        key = key_for(first.name, handed_out.cells)
        assert key == handed_out
        assert differences(handed_out.cells, key) == merge(handed_out.cells, key)[1] == []


@pytest.mark.parametrize("source", SPANISH.values(), ids=lambda each: each.name)
def test_a_translated_notebook_is_a_master_with_the_books_guides(tmp_path, source):
    master = write_master(saved(source.self_study(), tmp_path / "a.ipynb"))
    handout, key = write_handout(master)
    assert (key.language, key.questions) == ("es", source.questions)
    handed_out = [c.source for c in nbformat.read(handout, 4).cells if c.id != "set-questions"]
    assert handed_out == [each.source for each in source.release().cells]


def test_her_own_questions_in_spanish(tmp_path):
    notebook = nbformat.read(write_master(saved(SPANISH[1].release(), tmp_path / "a.ipynb")), 4)
    cell(notebook, "q12-cell0").source += " Use su país."
    notebook.cells += [
        new_markdown_cell("## Pregunta 13. Su país (1 punto)\n\n¿Por qué?"),
        new_markdown_cell("SU RESPUESTA AQUÍ"),
        new_markdown_cell("Guía de corrección: un secreto."),
        new_markdown_cell("## Pregunta 14. La vejez (4 puntos)"),
        new_code_cell("e65 = ...  # SU CÓDIGO AQUÍ"),
        new_code_cell("# Comprobación oculta\nassignment.check_number(e65, 17.25, within=0.05)"),
    ]
    handout, key = write_handout(saved(notebook, tmp_path / "master.ipynb"))
    *_, reworded, written, checked = key.questions
    assert is_outdated(reworded.guide) and written.guide == "un secreto." and checked.automatic
    text = handout.read_text(encoding="utf-8")
    assert "secreto" not in text and "17.25" not in text
    assert "11: (4, 11), 12: (5, None), 13: (1, None), 14: (4, None)" in text
    notebook.cells[-2].source = "e65 = 17.25  # SU CÓDIGO AQUÍ"
    with pytest.raises(MasterError, match="may hold an answer"):
        write_handout(saved(notebook, tmp_path / "master.ipynb"))


@pytest.mark.slow
def test_a_pdf_in_a_spanish_class_gets_a_spanish_page(tmp_path):
    saved(SPANISH[1].release(), tmp_path / "in" / "ana.ipynb")
    (tmp_path / "in" / "beto.pdf").write_bytes(b"%PDF-1.7")
    commands.grade([str(tmp_path / "in"), "--out", str(tmp_path), "--jobs", "1"])
    sheet = read_sheet(tmp_path / "grades.csv")
    (row,) = (each for each in sheet.rows if each["file"] == "beto.pdf")
    reason = "It is a PDF, which cannot be run. The notebook itself is needed, as an .ipynb file."
    page = tmp_path / row["feedback"]
    assert row["notes"] == reason and spanish(reason) in page.read_text(encoding="utf-8")

    row |= {"assignment": SPANISH[1].name, "q1": "2"}
    sheet.save()
    commands.total([str(sheet.path)])
    marked = page.read_text(encoding="utf-8")
    assert spanish("Marked by your instructor") in marked and spanish(reason) not in marked


@pytest.mark.slow
def test_both_languages_are_graded_together(tmp_path):
    for source in (SOURCES[1], SPANISH[1]):
        notebook = source.solved("0042")
        cell(notebook, "q9-answer").source = cell_of(source.release(), "q9-answer")
        cell(notebook, "q1-check").source = ""
        notebook.cells.append(nbformat.v4.new_code_cell("assignment.score()"))
        saved(notebook, tmp_path / "in" / f"{source.language}.ipynb")
    commands.grade(
        [str(tmp_path / "in"), "--out", str(tmp_path), "--timeout", "120", "--jobs", "1"]
    )
    sheet = read_sheet(tmp_path / "grades.csv")
    english, translated = sheet.rows
    differing = {name for name in sheet.columns if english[name] != translated[name]}
    assert differing == {"file", "feedback", "fingerprint", "notes"}
    assert (translated["automatic"], translated["q9"]) == ("33", "0")
    altered = "Edited, deleted or duplicated, so the originals were run: {cells}."
    assert translated["notes"] == altered.format(cells="q1-check") + " Same STUDENT_ID as en.ipynb."

    translated |= {"q6": "3", "student_id": "42"}  # as a spreadsheet would save it
    sheet.save()
    commands.total([str(sheet.path)])
    pages = [(tmp_path / row["feedback"]).read_text(encoding="utf-8") for row in sheet.rows]
    assert "assignment.score()" in pages[0] and "Not yet checked" not in pages[0]
    assert '<html lang="en-GB">' in pages[0] and '<html lang="es">' in pages[1]
    for expected in (
        spanish(altered, cells="q1-check"),
        spanish("So far: {total} of {most:g}", total=36, most=50),
        f"<b>6. {SPANISH[1].questions[5].title}: ",
        f"{spanish('Passed.')} {spanish('This check does not cover ages that nobody reaches.')}",
    ):
        assert expected in html.unescape(pages[1])
