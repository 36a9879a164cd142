"""Print the built site as one PDF, with contents and page numbers.

Sphinx's own single-page builders crash on theorems, so Chromium prints each page.
"""

import io
import sys
from html import escape
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader, PdfWriter
from pypdf.constants import PageLabelStyle

from scripts.browser import launch, open_page
from scripts.build_book import ROOT, SITE

PDF = ROOT / "_build" / "lifespan-inequality.pdf"
TITLE = "Lifespan Inequality"
# Keep only the article, unfold its proofs and solutions, and drop links into the local site.
FOR_PAPER = """() => {
  const next = document.querySelector("link[rel=next]")?.href;
  const article = document.querySelector("article.bd-article");
  const all = (selector) => article.querySelectorAll(selector);
  for (const box of all(".toggle-hidden")) box.classList.remove("toggle-hidden");
  for (const part of all(".headerlink, details, .toctree-wrapper")) part.remove();
  for (const link of all("a:not([href^=http])")) link.removeAttribute("href");
  const content = document.querySelector(".bd-content");
  content.replaceChildren(article);
  document.body.replaceChildren(content);
  return [article.querySelector("h1").textContent, next];
}"""
FRONT = f"""<style>
  body {{ font: 13pt/1.75 sans-serif }}
  p {{ display: flex; justify-content: space-between; margin: 0; border-bottom: 1px dotted #bbb }}
</style>
<div style="padding-top: 70mm; break-after: page">
  <h1 style="font-size: 40pt">{TITLE}</h1>
  <h2>The life table entropy and its threshold ages</h2>
  Text under CC BY 4.0. Each widget is shown in its opening state.
</div>
<h1>Contents</h1>"""


def printed(page: Page, footer: str = "") -> PdfReader:
    document = page.pdf(
        format="A4",
        scale=0.85,
        margin={"top": "18mm", "bottom": "20mm", "left": "20mm", "right": "20mm"},
        print_background=not footer,
        display_header_footer=bool(footer),
        header_template="<span></span>",
        footer_template=footer,
    )
    return PdfReader(io.BytesIO(document))


def chapters(page: Page) -> list[tuple[str, PdfReader]]:
    found, address = [], (SITE / "book" / "index.html").as_uri()
    while address:
        open_page(page, address)
        title, address = page.evaluate(FOR_PAPER)
        found.append((title.replace(TITLE, "Welcome"), printed(page)))
    return found


def front_matter(page: Page, starts: dict[str, int]) -> PdfReader:
    lines = (f"<p><span>{escape(t)}</span><span>{n + 1}</span></p>" for t, n in starts.items())
    page.set_content(FRONT + "".join(lines))
    return printed(page)


def page_numbers(page: Page, count: int) -> PdfReader:
    page.set_content('<div style="break-after:page">&nbsp;</div>' * count)
    return printed(page, '<div style="margin:auto;font:9pt sans-serif" class="pageNumber"></div>')


def write_pdf(page: Page, path: Path) -> None:
    book, starts = PdfWriter(), {}
    for title, chapter in chapters(page):
        starts[title] = len(book.pages)
        book.append(chapter)
    page.goto("about:blank")
    for sheet, number in zip(book.pages, page_numbers(page, len(book.pages)).pages, strict=True):
        sheet.merge_page(number)
        sheet.compress_content_streams()
    front = front_matter(page, starts)
    book.merge(0, front)
    for title, start in starts.items():
        book.add_outline_item(title=title, page_number=start + len(front.pages))
    book.set_page_label(0, len(front.pages) - 1, PageLabelStyle.LOWERCASE_ROMAN)
    book.set_page_label(len(front.pages), len(book.pages) - 1, PageLabelStyle.DECIMAL)
    book.add_metadata({"/Title": TITLE})
    book.write(path)


if __name__ == "__main__":
    try:
        with sync_playwright() as playwright:
            write_pdf(launch(playwright).new_page(color_scheme="light"), PDF)
    except FileNotFoundError as error:
        sys.exit(str(error))
    print(PDF)
