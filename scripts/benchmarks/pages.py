"""Measure what each page transfers, how soon it is ready, and how fast its widgets redraw."""

import gzip
from pathlib import Path
from statistics import median
from urllib.parse import urlparse
from urllib.request import url2pathname

from playwright.sync_api import Browser, sync_playwright

from scripts.website.browser import launch, open_page, start_reading, wait_for_layout
from scripts.website.build import SITE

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
NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => done(performance.now() / 1000)))"


def transferred(browser: Browser, path: Path) -> int:
    """The gzipped bytes of everything that a first visit to a page fetches."""
    page, fetched = browser.new_page(), set()
    page.on("request", lambda request: fetched.add(urlparse(request.url)))
    open_page(page, path.as_uri())
    page.close()
    return gzipped({Path(url2pathname(url.path)) for url in fetched if url.scheme == "file"})


def gzipped(files: set[Path]) -> int:
    return sum(len(gzip.compress(file.read_bytes(), 6)) for file in files)


def seconds_to_ready(browser: Browser, path: Path, slowdown: int = 4) -> tuple[float, float]:
    """On a processor as slow as a phone's: until the formulas, fonts and widgets are there, and
    until the parts that are out of sight are laid out too."""
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    start_reading(page, path.as_uri())
    ready = page.evaluate(NEXT_FRAME)
    wait_for_layout(page)
    whole = page.evaluate(NEXT_FRAME)
    page.close()
    return ready, whole


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page()
        for path in sorted((SITE / "book").glob("*.html")):
            runs = [seconds_to_ready(browser, path) for _ in range(3)]
            ready, whole = map(median, zip(*runs, strict=True))
            size = transferred(browser, path) / 1000
            print(f"{path.stem}: {size:.0f} kB, ready in {ready:.1f} s, laid out in {whole:.1f} s")
            open_page(page, path.as_uri())
            for widget in page.locator("[data-widget]").all():
                times, name = widget.evaluate(REDRAWS), widget.get_attribute("data-widget")
                print(f"    {name}: median {times[50]:.1f} ms, 95th percentile {times[95]:.1f} ms")


if __name__ == "__main__":
    main()
