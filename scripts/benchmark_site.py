"""Measure what each page of the built site transfers, and how long each widget takes to redraw."""

import gzip
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from playwright.sync_api import Browser, sync_playwright

from scripts.browser import launch, open_page
from scripts.build_book import SITE

# Move the first control a hundred times. Reading a size makes the browser lay the result out.
REDRAWS = """(widget) => {
  const control = widget.querySelector("[type=range]") ?? widget.querySelector("select");
  return Array.from({ length: 100 }, (_, i) => {
    const value = +control.min + ((control.max - control.min) * i) / 99;
    if (control.type === "range") control.value = value;
    else control.selectedIndex = i % control.length;
    const start = performance.now();
    control.dispatchEvent(new Event(control.type === "range" ? "input" : "change"));
    widget.getBoundingClientRect();
    return performance.now() - start;
  }).sort((a, b) => a - b);
}"""


def transferred(browser: Browser, path: Path) -> int:
    """The gzipped bytes of everything that a first visit to a page fetches."""
    page, fetched = browser.new_page(), set()
    page.on("request", lambda request: fetched.add(urlparse(request.url)))
    open_page(page, path.as_uri())
    page.close()
    files = {Path(url2pathname(url.path)) for url in fetched if url.scheme == "file"}
    return sum(len(gzip.compress(file.read_bytes(), 6)) for file in files)


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page()
        for path in sorted((SITE / "book").glob("*.html")):
            print(f"{path.stem}: {transferred(browser, path) / 1000:.0f} kB")
            open_page(page, path.as_uri())
            for widget in page.locator("[data-widget]").all():
                times, name = widget.evaluate(REDRAWS), widget.get_attribute("data-widget")
                print(f"    {name}: median {times[50]:.1f} ms, 95th percentile {times[95]:.1f} ms")


if __name__ == "__main__":
    main()
