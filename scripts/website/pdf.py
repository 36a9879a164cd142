"""Print the built site as one PDF, with contents, bookmarks and the solutions at the back.

Sphinx's own single-page builders crash on theorems, so the pages are joined in Chromium.
"""

import io
import sys
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader, PdfWriter

from extensions.language import words_for
from lifetable_lite.language import speaking
from scripts.translation.words import tr
from scripts.website.browser import launch, start_reading
from scripts.website.build import digest, fingerprints
from scripts.website.editions import EDITIONS, Edition

PAPER = Path(__file__).with_name("paper.js")
_FOOTER = '<div style="margin:auto;font:9pt sans-serif" class="pageNumber"></div>'


def path_of(edition: Edition) -> Path:
    return edition.root / "_build" / f"{edition.named('lifespan-inequality')}.pdf"


def _articles(page: Page, site: Path) -> list[dict[str, str]]:
    found, address = [], (site / "book" / "index.html").as_uri()
    words = words_for([PAPER])
    while address:
        start_reading(page, address)
        page.add_script_tag(content=words)
        page.add_script_tag(path=PAPER)
        found.append(page.evaluate("window.paper.article()"))
        address = found[-1]["next"]
    return found


def _printed(page: Page) -> PdfReader:
    document = page.pdf(
        format="A4",
        scale=0.85,
        margin={"top": "20mm", "bottom": "22mm", "left": "24mm", "right": "24mm"},
        print_background=True,
        display_header_footer=True,
        header_template="<span></span>",
        footer_template=_FOOTER,
    )
    return PdfReader(io.BytesIO(document))


def _pages_of(book: PdfReader) -> dict[str, int]:
    """The page, from 0, of everything that a link leads to."""
    places = {each.indirect_reference: place for place, each in enumerate(book.pages)}
    return {
        name.lstrip("/"): places[to["/Page"].indirect_reference]
        for name, to in book.named_destinations.items()
    }


def write_pdf(page: Page, edition: Edition) -> None:
    articles = _articles(page, edition.site)
    headings = page.evaluate("articles => window.paper.join(articles)", articles)
    # The first printing finds the page numbers. They have room of their own, so nothing moves.
    page.evaluate("pages => window.paper.number(pages)", _pages_of(_printed(page)))
    printed = _printed(page)
    book, pages = PdfWriter(clone_from=printed), _pages_of(printed)
    parents: dict[int, Any] = {}
    for each in headings:
        parents[each["level"]] = book.add_outline_item(
            title=each["title"],
            page_number=pages[each["id"]],
            parent=parents.get(each["level"] - 1),
            is_open=False,
        )
    book.add_metadata({"/Title": tr("Lifespan Inequality")})
    book.write(path_of(edition))


def _fingerprint(edition: Edition) -> str:
    printer = ["scripts/website/pdf.py", "scripts/website/paper.js"]
    return digest(edition.root, printer, fingerprints(edition)["finished"])


def _stamp(edition: Edition) -> Path:
    return edition.work / "pdf-made-from.txt"


def is_current(edition: Edition) -> bool:
    is_there = path_of(edition).exists() and _stamp(edition).exists()
    return is_there and _stamp(edition).read_text(encoding="utf-8") == _fingerprint(edition)


def refresh(edition: Edition) -> None:
    """Raises FileNotFoundError if there is no browser to print with."""
    _stamp(edition).unlink(missing_ok=True)
    made_from = _fingerprint(edition)
    with sync_playwright() as playwright, speaking(edition.language):
        write_pdf(launch(playwright).new_page(color_scheme="light"), edition)
    _stamp(edition).write_text(made_from, encoding="utf-8")


def main() -> None:
    for edition in EDITIONS:
        try:
            if not is_current(edition):
                refresh(edition)
        except FileNotFoundError as error:
            sys.exit(str(error))
        print(path_of(edition))


if __name__ == "__main__":
    main()
