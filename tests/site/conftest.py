"""The built site, served as a reader would get it, and a browser that may reach nothing else."""

import os
import re
import shutil
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from notebook_tab import Tab, Unreliable, WithoutLibraries
from playwright.sync_api import sync_playwright

from scripts.website import build, whole_site
from scripts.website.browser import executable, open_page
from scripts.website.local_site import serve

SUB_PATH = "/someone/some-book"
OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1:)")
FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--js-flags=--wasm-tiering-budget=200000000",  # a test ends before optimising Python would pay
    "--font-render-hinting=none",  # or the headless shell rounds letters' widths, as no phone does
]


@pytest.fixture(scope="session")
def site():
    if not whole_site.is_current():
        assert "PYTEST_XDIST_WORKER" not in os.environ, "the site is out of date: run make book"
        assert whole_site.build_site(with_pdf=True) == 0, "the book did not build"
    return build.SITE


# Playwright keeps an event loop running, which must end before other tests start kernels.
@pytest.fixture(scope="module")
def browser():
    # The same engine without its windows, each of which costs seconds to open.
    shell = "CHROME_PATH" not in os.environ and shutil.which("chromium-headless-shell")
    with sync_playwright() as playwright:
        try:
            program = shell or executable(playwright.chromium)
            yield playwright.chromium.launch(executable_path=program, args=FLAGS)
        except FileNotFoundError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


class UnderSubPath(SimpleHTTPRequestHandler):
    protocol_version, disable_nagle_algorithm = "HTTP/1.1", True  # connections stay open

    def translate_path(self, path):
        inside = path.startswith(f"{SUB_PATH}/")
        return super().translate_path(path.removeprefix(SUB_PATH) if inside else "/nothing")

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def served(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(UnderSubPath, directory=site)) as server:
        server.handle_error = lambda *arguments: None  # a closed tab breaks its connections
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture
def visit(browser):
    """Open an address. Afterwards, fail on any outside request or console error."""
    contexts, complaints = [], []

    def note_failure(request):
        if OUTSIDE.match(request.url):
            complaints.append(f"outside request to {request.url}")

    def open_address(address, **options):
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 1000}, **options})
        contexts.append(context)
        context.on("requestfailed", note_failure)
        page = context.new_page()
        page.on("console", lambda note: note.type == "error" and complaints.append(note.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        if options.get("java_script_enabled", True):
            open_page(page, address)
        else:
            page.goto(address)
        return page

    yield open_address
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture
def read(visit, served):
    return lambda name, **options: visit(f"{served}/book/{name}.html", **options)


@contextmanager
def served_with_pyodide(site, handler):
    if not shutil.which("npm"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Pyodide comes through npm")
    with serve(site, handler) as address:
        yield address
        Unreliable.finished.set()


@pytest.fixture(scope="session")
def with_libraries(site):
    """The site's address on a server that has Pyodide too, just as a reader gets it."""
    with served_with_pyodide(site, Unreliable) as address:
        yield address


@pytest.fixture(scope="session")
def with_python(site):
    """The same, for the tests of the page itself, whose cells import no library."""
    with served_with_pyodide(site, WithoutLibraries) as address:
        yield address


@pytest.fixture
def faults():
    yield Unreliable.faults
    Unreliable.faults.clear()


@pytest.fixture
def no_python(faults):
    """For what needs no kernel, and should not wait for one."""
    faults["pyodide.mjs"] = 404


@pytest.fixture
def new_tab(browser, with_python):
    """Opens tabs of one browser, whose storage starts empty."""
    context = browser.new_context(viewport={"width": 1200, "height": 900})
    yield lambda address=with_python: Tab(context.new_page(), address)
    context.close()
