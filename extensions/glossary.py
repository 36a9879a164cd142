"""The glossary, from book/glossary.yml, and the links to it from the text.

The first use of a term in each section becomes a link that carries the definition. So the chapters
need no markup, and book/_static/terms.js needs no request, which a page on disk could not make.
In a translation, the page that defines a term also gives its English name.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import yaml
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from extensions.teaching import choice_text
from lifetable_lite.language import ENGLISH, current_language
from scripts.translation.words import tr

SOURCE = Path(__file__).resolve().parents[1] / "book" / "glossary.yml"
GLOSSARY_PAGE = "book/notation"
PLAIN_PAGES = (GLOSSARY_PAGE, "book/api", "book/references")
# A link may not be put in these: they are links or controls already, or are not prose.
_NO_LINKS_IN = (nodes.reference, nodes.literal, nodes.math, nodes.raw, nodes.table, choice_text)


@dataclass(frozen=True)
class Entry:
    """The fields are explained at the top of book/glossary.yml."""

    english: str
    page: str
    meaning: str
    es: str
    pt: str
    also: list[str] = field(default_factory=list)
    everyday: bool = False

    @property
    def names(self) -> list[str]:
        """In the edition's language, with the usual one first."""
        if current_language() == ENGLISH:
            return [self.english, *self.also]
        return tr(self.english).split("; ")

    @property
    def term(self) -> str:
        return self.names[0]

    @property
    def definition(self) -> str:
        is_waiting = current_language() != ENGLISH and tr(self.meaning) == self.meaning
        return f"{self.meaning} {tr('[not yet translated]')}" if is_waiting else tr(self.meaning)

    @property
    def in_other_languages(self) -> dict[str, str]:
        names = {ENGLISH: self.english, "es": self.es, "pt": self.pt}
        return {code: name for code, name in names.items() if code != current_language()}

    @property
    def star(self) -> str:
        """Marks a term that the field has not settled in the edition's language."""
        return "*" if "*" in {"es": self.es, "pt": self.pt}.get(current_language(), "") else ""

    @property
    def anchor(self) -> str:
        return f"term-{nodes.make_id(self.english)}"

    @property
    def heading(self) -> str:
        return self.term[0].upper() + self.term[1:]


@cache
def entries() -> list[Entry]:
    pages = yaml.safe_load(SOURCE.read_text(encoding="utf-8"))
    found = [
        Entry(term, page, **fields)
        for page, terms in pages.items()
        for term, fields in terms.items()
    ]
    return sorted(found, key=lambda entry: entry.english.lower())


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


class Vocabulary:
    """The terms that are looked for on one page."""

    def __init__(self, page: str) -> None:
        usable = [each for each in entries() if not each.everyday or f"book/{each.page}" == page]
        by_name = {name.lower(): each for each in usable for name in each.names}
        longest_first = sorted(by_name, key=len, reverse=True)
        self.entries = [by_name[name] for name in longest_first]
        # In English only the last word takes a plural. Elsewhere any may: "tablas de vida".
        plural = "s?" if current_language() == ENGLISH else "(?:e?s)?"
        space = r"\s+" if current_language() == ENGLISH else rf"{plural}\s+"
        names = "|".join(f"({space.join(map(re.escape, name.split()))})" for name in longest_first)
        # Sphinx has made the apostrophes curly by the time that we look.
        names = names.replace("'", "['’]")
        self.pattern = re.compile(rf"(?<![\w-])(?:{names}){plural}(?![\w-])", re.I)

    def find(self, text: str) -> Iterator[tuple[re.Match[str], Entry]]:
        for found in self.pattern.finditer(text):
            assert found.lastindex  # each name is a group
            yield found, self.entries[found.lastindex - 1]


class term_link(nodes.Inline, nodes.TextElement):
    """A use of a term, with the attributes of its ``<a>``."""


def _ancestors(node: nodes.Node) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = node.parent
        yield node


def _prose(tree: nodes.document) -> Iterator[tuple[nodes.Text, nodes.Element]]:
    """Each piece of running text, with the section or the folded box that it belongs to."""
    for text in list(tree.findall(nodes.Text)):
        around = list(_ancestors(text))
        in_paragraph = any(isinstance(each, nodes.paragraph) for each in around)
        if in_paragraph and not any(isinstance(each, _NO_LINKS_IN) for each in around):
            # A use that is folded away must not count as the section's first.
            parts = (each for each in around if _is_section_or_fold(each))
            yield text, next(parts, tree)


def _is_section_or_fold(node: nodes.Element) -> bool:
    is_section = isinstance(node, nodes.section) and bool(node["names"])
    return is_section or bool({"dropdown", "choice", "right", "wrong"} & set(node["classes"]))


def link_terms(app: Sphinx, tree: nodes.document, page: str) -> None:
    if page in PLAIN_PAGES or app.builder.format != "html":
        return
    vocabulary, glossary = Vocabulary(page), app.builder.get_relative_uri(page, GLOSSARY_PAGE)
    linked: set[tuple[int, str]] = set()
    for text, section in _prose(tree):
        is_definition = isinstance(text.parent, nodes.strong)
        pieces: list[nodes.Node] = []
        done = 0
        for found, entry in vocabulary.find(text):
            is_whole_bold_text = is_definition and found[0] == text
            if (id(section), entry.term) in linked and not is_whole_bold_text:
                continue
            linked.add((id(section), entry.term))
            link = term_link("", found[0], href=f"{glossary}#{entry.anchor}", entry=entry)
            pieces += [nodes.Text(text[done : found.start()]), link]
            done = found.end()
        if pieces:
            _replace(text, [*pieces, nodes.Text(text[done:])])
    if current_language() != ENGLISH:
        _give_english_names(tree, page)


def _give_english_names(tree: nodes.document, page: str) -> None:
    """After the bold words that define a term, or else after its first use."""
    links = [each for each in tree.findall(term_link) if f"book/{each['entry'].page}" == page]
    places: dict[str, nodes.Element] = {}
    for link in links:
        if isinstance(link.parent, nodes.strong) and not link.parent.astext().endswith("."):
            places.setdefault(link["entry"].english, link.parent)
    for link in links:
        places.setdefault(link["entry"].english, link)
    for english, place in places.items():
        if english.lower() != place.astext().lower():
            name = tr("in English, {term}", term=f'<i lang="en">{escape(english)}</i>')
            note = nodes.raw("", f" ({name})", format="html")
            place.parent.insert(place.parent.index(place) + 1, note)


def _replace(text: nodes.Text, pieces: list[nodes.Node]) -> None:
    """By identity: docutils' own method takes the first piece of text that is equal."""
    place = next(i for i, child in enumerate(text.parent.children) if child is text)
    text.parent[place : place + 1] = pieces


def _open_link(writer: Any, node: term_link) -> None:
    entry = node["entry"]
    attributes = {
        "href": node["href"],
        "title": entry.definition,
        "data-term": entry.heading,
        **{f"data-{code}": name for code, name in entry.in_other_languages.items()},
    }
    written = " ".join(f'{name}="{escape(value)}"' for name, value in attributes.items())
    writer.body.append(f'<a class="term" {written}>')


class GlossaryEntries(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        in_order = sorted(entries(), key=lambda entry: _without_accents(entry.term).lower())
        return [self.entry(each) for each in in_order]

    def entry(self, entry: Entry) -> nodes.container:
        number = entry.page.split("-")[0].lstrip("0")
        place = tr("Chapter {number}", number=number) if number.isdigit() else tr("Appendix")
        meaning = nodes.paragraph("", "", nodes.strong(text=entry.heading + entry.star))
        meaning += nodes.Text(f". {entry.definition} ")
        meaning += nodes.reference("", place, refuri=f"{entry.page}.html", internal=True)
        names = nodes.paragraph()
        languages = {ENGLISH: tr("English"), "es": tr("Spanish"), "pt": tr("Portuguese")}
        for language, words in entry.in_other_languages.items():
            names += nodes.Text(f"{languages[language]}: ")
            names += nodes.raw("", f'<i lang="{language}">{escape(words)}</i>. ', format="html")
        return nodes.container("", meaning, names, ids=[entry.anchor], classes=["glossary-entry"])


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_node(term_link, html=(_open_link, lambda writer, node: writer.body.append("</a>")))
    app.add_directive("glossary-entries", GlossaryEntries)
    app.connect("doctree-resolved", link_terms)
    return {"parallel_read_safe": True}
