"""What every chapter gives a beginner: aims, a pencil example, questions and fixed terms."""

import re
from collections import Counter
from symtable import symtable

import pytest
from chapters import CHAPTERS, cells_of, first_reading, prose_of, run, text_of
from support import ROOT, swept

from extensions.glossary import Vocabulary, entries

every_chapter = pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
QUESTION = re.compile(r"^:::\{question\}\n(.*?)^:::$", re.S | re.M)
ANSWER = re.compile(r"\{admonition\} Answer\n:class: dropdown\n(.*?)^:::", re.S | re.M)
# Each had several meanings, or stood in for a term of the field.
AVOIDED = re.compile(
    r"\b((?<!competing )risks?|cuts?|cutting|(?<!\")progress|humps?|weighs?)\b", re.I
)


def verdicts(question):
    return re.findall(r"^: (Right|No)\.", question, re.M)


@every_chapter
def test_the_aims_come_before_the_first_section(chapter):
    opening = text_of(chapter).split("\n## ")[0]
    assert re.search(r":class: aims\n\nYou will learn to:\n\n- .*\nYou need", opening, re.S)


@every_chapter
def test_a_first_reading_has_a_pencil_example_and_two_or_three_questions(chapter):
    kept, skipped = first_reading(chapter)
    assert re.search(r"^#+ With a pencil.*:class: pencil", kept, re.S | re.M)
    assert len(QUESTION.findall(kept)) >= 2
    assert len(QUESTION.findall(kept + skipped)) <= 3


def test_no_place_is_the_usual_one_for_the_right_answer():
    questions = [each for chapter in CHAPTERS for each in QUESTION.findall(text_of(chapter))]
    places = Counter(verdicts(each).index("Right") for each in questions)
    assert max(places.values()) < 0.45 * len(questions)


@every_chapter
def test_a_short_answer_shows_its_working(chapter):
    answers = ANSWER.findall(text_of(chapter))
    assert len(answers) == 3
    assert all(len(answer.split()) > 25 for answer in answers)


@every_chapter
def test_a_first_reading_cites_nothing_from_an_optional_section(chapter):
    kept, _ = first_reading(chapter)
    skipped = "".join(first_reading(each)[1] for each in CHAPTERS)
    labels = re.findall(r"(?:label|name): (\S+)|\$\$ \((.+)\)", skipped)
    cited = re.findall(r"\{(?:eq|numref|prf:ref)\}`(.*?)`", kept.split("\n## Exercises\n")[0])
    assert not set(cited) & {"".join(each) for each in labels}


@pytest.mark.slow
@pytest.mark.parametrize("chapter", swept(CHAPTERS, CHAPTERS[:5]), ids=lambda path: path.stem)
def test_a_first_reading_runs_without_the_optional_sections(chapter):
    kept, _ = first_reading(chapter)
    cells = cells_of(kept.split("\n## Exercises\n")[0])
    run("\n".join(code for code, tags in cells if "remove-cell" not in tags))


@every_chapter
def test_no_hidden_cell_changes_what_a_visible_name_means(chapter):
    """She reads only the visible cells, so a name must hold what she last saw put in it."""
    seen, overwritten, misleading = set(), set(), set()
    for code, tags in cells_of(text_of(chapter)):
        symbols = symtable(code, chapter.name, "exec").get_symbols()
        assigned = {each.get_name() for each in symbols if each.is_assigned()}
        used = {each.get_name() for each in symbols if each.is_referenced()}
        if tags & {"hide-input", "remove-cell"}:
            overwritten |= assigned & seen
        else:
            misleading |= (used - assigned) & overwritten
            seen, overwritten = seen | assigned, overwritten - assigned
    assert not misleading


@pytest.mark.parametrize("page", [*CHAPTERS, ROOT / "book/index.md"], ids=lambda path: path.stem)
def test_the_words_with_several_meanings_are_not_used(page):
    assert AVOIDED.findall(" ".join(prose_of(page).split())) == []


@every_chapter
def test_no_code_reverses_an_array_by_a_slice(chapter):
    assert not any("[::-1]" in code for code, tags in cells_of(text_of(chapter)) if not tags)


@every_chapter
def test_the_terms_in_bold_are_those_that_the_glossary_gives_the_chapter(chapter):
    vocabulary = Vocabulary(f"book/{chapter.stem}")
    in_bold = set()
    for bold in re.findall(r"\*\*(.+?)\*\*", prose_of(chapter), re.S):
        terms = {entry.term for _, entry in vocabulary.find(bold)}
        assert terms, f"{bold!r} is not in the glossary"
        in_bold |= terms
    assert {each.term for each in entries() if each.page == chapter.stem} <= in_bold


def test_each_term_has_a_meaning_in_one_or_two_sentences_and_both_translations():
    assert len({each.anchor for each in entries()}) == len(entries())
    for each in entries():
        assert each.es and each.pt and 15 < len(each.meaning) < 260, each.term
        assert (ROOT / "book" / f"{each.page}.md").exists()
