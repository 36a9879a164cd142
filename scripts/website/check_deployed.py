"""Run a chapter's notebook on a published site, as a reader would, and say what fails.

    python -m scripts.website.check_deployed ADDRESS --browser webkit

This needs only Playwright, so that a workflow can run it without building the book.
"""

import argparse
import re
import sys

from playwright.sync_api import Browser, Error, Page, Playwright, expect, sync_playwright

from scripts.website.browser import launch

CHAPTER = "book/05-entropy-threshold.html"
NOTEBOOK = "jupyterapp.shell.currentWidget"
PATIENCE = 300_000  # milliseconds
FILE_NAME, FILE_TEXT = "check.txt", "a file of her own"
READING_CELL = f'print(open("{FILE_NAME}").read())'


class CheckError(Exception):
    """The site did not do what a reader needs."""


def follow_the_link(page: Page) -> None:
    page.get_by_role("link", name="Run in your browser").first.click()
    bar = page.locator("#book-bar")
    alert = bar.get_by_role("alert")
    bar.get_by_text("Python is ready").or_(alert).first.wait_for()
    if alert.count():
        raise CheckError(alert.first.locator("p").inner_text())


def run_the_chapter(page: Page) -> None:
    code_cells = f"{NOTEBOOK}.model.toJSON().cells.filter(cell => cell.cell_type === 'code')"
    errors = f"{code_cells}.flatMap(cell => cell.outputs).filter(output => output.ename)"
    _press(page, "Run all")
    finished = f"() => {code_cells}.at(-1).execution_count || {errors}.length"
    page.wait_for_function(finished, polling=1000)
    raised = page.evaluate(errors)
    if raised:
        raise CheckError(f"A cell raised {raised[0]['ename']}: {raised[0]['evalue']}")


def show_a_widget(page: Page) -> None:
    page.evaluate(
        f"""() => {{
          const {{ content }} = {NOTEBOOK};
          const hasWidget = (cell) => cell.model.sharedModel.source.includes("ll.widgets.");
          return content.scrollToCell(content.widgets.find(hasWidget));
        }}"""
    )
    expect(page.locator("[data-widget] output").first).to_have_text(re.compile(r"\d"))


def stop_a_loop(page: Page) -> None:
    _start_cell(page, "while True: pass")
    _press(page, "Stop")
    expect(page.locator("#book-bar")).to_contain_text("Your edits")
    expect(page.locator("#book-bar")).to_contain_text("Python is ready")


def read_an_added_file(page: Page) -> None:
    page.locator("#book-bar input").set_input_files(
        {"name": FILE_NAME, "mimeType": "text/plain", "buffer": FILE_TEXT.encode()}
    )
    expect(page.locator("#book-bar")).to_contain_text(f"Added {FILE_NAME}")
    _start_cell(page, READING_CELL)
    expect(page.locator(".jp-Cell.jp-mod-active .jp-OutputArea")).to_contain_text(FILE_TEXT)


def keep_an_edit(page: Page) -> None:
    expect(page.locator("#book-bar")).to_contain_text("Saved in this browser")
    page.reload()
    expect(page.get_by_role("button", name="Clean copy")).to_be_enabled()
    if page.evaluate(f"{NOTEBOOK}.model.cells.get(1).sharedModel.source") != READING_CELL:
        raise CheckError("The cell that was added is gone after a reload.")


STEPS = [
    follow_the_link,
    run_the_chapter,
    show_a_widget,
    stop_a_loop,
    read_an_added_file,
    keep_an_edit,
]


def _press(page: Page, button: str) -> None:
    page.locator("#book-bar").get_by_role("button", name=button, exact=True).click()


def _start_cell(page: Page, source: str) -> None:
    """Put a code cell under the title, and run it."""
    page.evaluate(
        f"""async (source) => {{
          const {{ content, model }} = {NOTEBOOK};
          model.sharedModel.insertCell(1, {{ cell_type: "code", source }});
          content.activeCellIndex = 1;
          await content.scrollToItem(1);
          jupyterapp.commands.execute("notebook:run-cell");
        }}""",
        source,
    )


def check(browser: Browser, site: str) -> bool:
    """Print each step with its outcome, up to the first that fails."""
    page = browser.new_page(viewport={"width": 1200, "height": 900})
    page.set_default_timeout(PATIENCE)
    chapter = f"{site.rstrip('/')}/{CHAPTER}"
    name = "open the chapter"
    try:
        response = page.goto(chapter)
        if response and not response.ok:
            raise CheckError(f"{chapter} answered with error {response.status}.")
        for step in STEPS:
            name = step.__name__.replace("_", " ")
            step(page)
            print(f"Passed: {name}", flush=True)
    except (CheckError, AssertionError, Error) as error:
        print(f"Failed: {name}. {error}", file=sys.stderr)
        return False
    return True


def _launch(playwright: Playwright, engine: str) -> Browser:
    return launch(playwright) if engine == "chromium" else playwright[engine].launch()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("address", help="the site's address, which has book/ and lite/ below it")
    parser.add_argument("--browser", choices=["chromium", "firefox", "webkit"], default="chromium")
    arguments = parser.parse_args()
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        return 0 if check(_launch(playwright, arguments.browser), arguments.address) else 1


if __name__ == "__main__":
    sys.exit(main())
