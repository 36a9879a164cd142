"""A headless Chromium, Chrome or Edge: one that is installed, or else Playwright's own."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, BrowserType, Page, Playwright

NO_BROWSER = (
    "No Chrome, Edge or Chromium was found. Install one, or set CHROME_PATH to its program, or "
    "run: python -m playwright install chromium"
)
_ON_PATH = ("chromium", "chromium-browser", "google-chrome", "microsoft-edge", "chrome", "msedge")
_ON_A_MAC = ("Google Chrome", "Microsoft Edge", "Chromium")
_ON_WINDOWS = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")


def installed() -> Iterator[Path]:
    """The browsers in the usual places of each system."""
    places = list(map(Path, filter(None, map(shutil.which, _ON_PATH))))
    for folder in (Path("/Applications"), Path.home() / "Applications"):
        places += [folder / f"{name}.app" / "Contents" / "MacOS" / name for name in _ON_A_MAC]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if variable in os.environ:
            places += [Path(os.environ[variable], program) for program in _ON_WINDOWS]
    return filter(Path.is_file, places)


def executable(chromium: BrowserType) -> Path:
    chosen = os.environ.get("CHROME_PATH")
    program = Path(chosen or next(installed(), chromium.executable_path))
    if not program.is_file():
        raise FileNotFoundError(f"CHROME_PATH names no file: {chosen}" if chosen else NO_BROWSER)
    return program


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=executable(playwright.chromium))


def open_page(page: Page, address: str) -> None:
    """Go to a page of the book, and wait until all of it is laid out."""
    start_reading(page, address)
    wait_for_layout(page)


def wait_for_layout(page: Page) -> None:
    page.wait_for_function("() => !document.querySelector('html.arriving')")


def start_reading(page: Page, address: str) -> None:
    """Go to a page of the book, and wait for its widgets and its mathematics."""
    page.goto(address)
    page.wait_for_function(
        """() => !document.querySelector("[data-widget]:not(.ll-live)")
            && (!document.querySelector(".math:not(:has(mjx-container))")
                || window.MathJax?.startup?.promise)"""
    )
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )
