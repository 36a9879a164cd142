"""The pages: one for each submission, and one for each written question."""

import re
import unicodedata
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from html import escape, unescape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..._output.spreadsheets import as_text
from ...language import ENGLISH, LANGUAGES, current_language, speaking, tr
from ..answer_keys import Key, load_keys
from ..notebook_words import PASSED
from ..populations import describe
from . import typeset
from .results import Result
from .sheets import Row, Sheet, claim

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals |= {"tr": tr, "language": current_language, "PASSED": PASSED}
_TEMPLATES.filters |= {
    "described": describe,
    "markdown": typeset.markdown,
    "table": typeset.table,
    "number": lambda typed: typed.replace(",", "."),
}
# A page of version 1.1 or earlier is in English, and its heading has no class.
_NOT_GRADED = re.compile(
    r'<h1(?: class="not-graded">[^<]*|>This file could not be graded)</h1>(.*?</p>).*(?=</main>)',
    re.S,
)
_MARKS = re.compile(r"<!--marks-->.*?<!--/marks-->\n?", re.S)


def folder(name: str, grades: Path) -> Path:
    """The pages of grades-2.csv are in feedback-2/ and questions-2/."""
    return grades.with_name(name + grades.stem.removeprefix("grades"))


def write_feedback(results: Sequence[Result], grades: Path) -> dict[str, str]:
    """Returns the page of each file, relative to the CSV."""
    pages = {}
    language_of_class = _commonest_language([result.key for result in results if result.key])
    for result in results:
        name = f"{result.sender.name} {result.student_id}" if result.sender else result.file
        # In ASCII, so that the name survives a CSV saved in any code page.
        letters = unicodedata.normalize("NFKD", re.sub(r"\.\w+$", "", name))
        words = re.findall(r"\w+", letters.encode("ascii", "ignore").decode())
        path = claim(folder("feedback", grades), "-".join(words)[-120:] or "notebook", ".html")
        language = result.key.language if result.key else language_of_class
        _write(path, _rendered("feedback", language, result=result))
        pages[result.file] = f"{path.parent.name}/{path.name}"
    return pages


def _rendered(template: str, language: str, **values: object) -> str:
    with speaking(language):
        return _TEMPLATES.get_template(f"{template}.html.jinja").render(**values)


def write_questions(results: Sequence[Result], shared: Container[str], grades: Path) -> None:
    """Answers come in the order of the CSV, each with the number of its row there."""
    for key in _keys_to_mark_by(results):
        numbered = enumerate(results, start=2)  # row 1 holds the headings
        rows = [(row, each) for row, each in numbered if each.key and each.key.name == key.name]
        for question in key.written:
            asked = [c for c in key.cells_of(question.number) if not (c.is_code or c.is_answer)]
            page = _rendered(
                "question",
                key.language,
                key=key,
                question=question,
                asked=asked,
                rows=rows,
                shared=shared,
                grades=grades,
            )
            stem = f"{key.name}-q{question.number}"
            _write(claim(folder("questions", grades), stem, ".html"), page)


def _keys_to_mark_by(results: Sequence[Result]) -> Iterator[Key]:
    """One for each assignment, in the language of most of its notebooks."""
    keys = [result.key for result in results if result.key]
    for name in dict.fromkeys(key.name for key in keys):
        own = [key for key in keys if key.name == name]
        language = _commonest_language(own)
        yield [key for key in own if key.language == language][-1]


def _commonest_language(keys: Sequence[Key]) -> str:
    """English wins a tie."""
    return max(LANGUAGES, key=[key.language for key in keys].count)


def page_of(sheet: Sheet, row: Row) -> str:
    """The row's page, or nothing if that is missing, lies elsewhere, or is for another file."""
    if not (path := _path(sheet, row)):
        return ""
    page = path.read_text(encoding="utf-8", errors="replace")
    if row.get("fingerprint"):
        return page if f'name="fingerprint" content="{row["fingerprint"]}"' in page else ""
    file = _recorded("file", page, in_old_page=r"(?s)<title>Feedback on (.*?)</title>")
    is_for_this_file = file and _plain(file) == _plain(row["file"])
    return page if is_for_this_file else ""


def _plain(name: str) -> str:
    """Without what a spreadsheet may change: an old code page turns letters into question marks."""
    return re.sub(r"[^!-~]|[?']", "", name)


def id_on(page: str) -> str:
    return _recorded("student-id", page, in_old_page=r", ID (\S+): .*<br>\n\s*File: ")


def _recorded(name: str, page: str, in_old_page: str) -> str:
    """From the page's head. A page of version 1.1 or earlier has it only in its text."""
    found = re.search(f'<meta name="{name}" content="([^"]*)">', page) or re.search(
        in_old_page, page
    )
    return unescape(found[1]) if found else ""


def _language_of(page: str) -> str:
    found = re.search(r'<html lang="([^"]*)">', page)
    return found[1] if found and found[1] in LANGUAGES else ENGLISH


def _with_titles_in(language: str, key: Key) -> Key:
    """A master's questions come from the CSV, with no titles."""
    translation = load_keys(language=language).get(key.name)
    is_the_books = key.questions == load_keys()[key.name].questions
    return replace(key, questions=translation.questions) if translation and is_the_books else key


def add_marks(sheet: Sheet, row: Row, key: Key, student_id: str) -> bool:
    """Put the reader's marks near the top of the page, in place of any that were there."""
    page, path = page_of(sheet, row), _path(sheet, row)
    on_page = id_on(page)
    is_anothers = on_page.isascii() and on_page not in ("", as_text(student_id).removeprefix("'"))
    if not (page and path) or is_anothers:
        return False
    entered = [f"{prefix}q{each.number}" for each in key.written for prefix in ("", "comment_")]
    changed = row["total"].replace(",", ".") != row["automatic"].replace(",", ".")
    block = ""
    if changed or any(row.get(name, "").strip() for name in [*entered, "comment"]):
        language, by_hand = _language_of(page), not row.get("automatic_out_of")
        key = _with_titles_in(language, key)
        block = _rendered("marks", language, row=row, key=key, by_hand=by_hand) + "\n"
        with speaking(language):
            heading = escape(tr("Marked by your instructor"))
        page = _NOT_GRADED.sub(lambda found: f"<h1>{heading}</h1>{found[1]}\n", page)
    place = "<p><strong>" if "<p><strong>" in page else "</main>"
    _write(path, _MARKS.sub("", page).replace(place, block + place, 1))
    return True


def _path(sheet: Sheet, row: Row) -> Path | None:
    home, name = sheet.path.resolve().parent, row["feedback"].strip()
    if not re.fullmatch(r"feedback(-\d+)?/[^/\\]+\.html", name):
        return None
    path = (home / name).resolve()
    return path if path.is_relative_to(home) and path.is_file() else None


def _write(path: Path, page: str) -> None:
    path.write_text(page, encoding="utf-8", errors="replace")
