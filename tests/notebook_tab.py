"""A notebook in a browser's tab, as a student uses it, and a server that can let her down."""

import json
import re
import threading

from playwright.sync_api import expect

from extensions.lite import KERNEL, address
from scripts.website.local_site import SiteWithMirror

SLOW = 300_000
PANEL = "jupyterapp.shell.currentWidget"
ASSIGNMENT = "1-life-table.ipynb"
NO_ANSWER = "no answer"
COMPILED_CODE = "caches.open('lifespan-inequality-bytecode')"


class Unreliable(SiteWithMirror):
    """``faults`` gives, for a part of an address, an error's number or NO_ANSWER."""

    faults = {}  # noqa: RUF012
    finished = threading.Event()

    def do_GET(self):
        fault = next((fault for part, fault in self.faults.items() if part in self.path), None)
        if fault == NO_ANSWER:
            self.finished.wait(120)
        elif fault:
            self.send_error(fault)
        else:
            super().do_GET()

    def end_headers(self):
        if any(part in self.path for part in self.faults):  # or the browser would keep the error
            return super(SiteWithMirror, self).end_headers()
        return super().end_headers()


class WithoutLibraries(Unreliable):
    """The real Pyodide and kernel, without the seconds that pandas and the like take to import."""

    def lite_settings(self):
        settings = json.loads(super().lite_settings())
        kernel = settings["jupyter-config-data"]["litePluginSettings"][KERNEL]
        sources = kernel["loadPyodideOptions"]["book"]
        sources.update(
            packages=["micropip", "ipython", "jedi"],
            unlinked=[],
            wheels=[path for path in sources["wheels"] if re.search("pypi/|/comm-", path)],
            imports=["piplite", "pyodide_kernel"],
        )
        return json.dumps(settings)


class Tab:
    def __init__(self, page, site):
        self.page, self.site = page, site
        self.bar = page.locator("#book-bar")
        page.set_default_timeout(60_000)
        page.emulate_media(reduced_motion="reduce")  # with no graphics card, a spinner is costly

    def go(self, name=ASSIGNMENT):
        self.page.goto(self.site + address(name))
        return self

    def open(self, name=ASSIGNMENT):
        return self.go(name).editable()

    def editable(self):
        expect(self.bar.locator("[name=clean]")).to_be_enabled(timeout=SLOW)
        return self

    def button(self, name):
        return self.bar.get_by_role("button", name=name, exact=True, include_hidden=True)

    def says(self, words, seconds=30):
        expect(self.bar).to_contain_text(words, timeout=1000 * seconds)
        return self

    def ready(self):
        return self.says("Python is ready", SLOW / 1000)

    def saved(self):
        self.page.wait_for_function(f"!{PANEL}.model.dirty")
        return self.says("Saved in this browser")

    @property
    def path(self):
        return self.page.evaluate(f"{PANEL}.context.path")

    @property
    def cells(self):
        return self.page.evaluate(f"{PANEL}.model.toJSON().cells")

    @property
    def text(self):
        return "\n".join(cell["source"] for cell in self.cells)

    def new_cell(self, source=""):
        """A code cell near the top, with the cursor in it."""
        self.page.evaluate(
            f"""async (source) => {{
              const {{ content, model }} = {PANEL};
              model.sharedModel.insertCell(1, {{ cell_type: "code", source }});
              content.activeCellIndex = 1;
              await content.scrollToItem(1);
              await content.activeCell.ready;
              content.mode = "edit";
              content.activeCell.editor.focus();
            }}""",
            source,
        )
        return self

    def with_cells(self, sources):
        """Replace the notebook's cells by these code cells."""
        self.page.evaluate(
            f"""(sources) => {{
              const {{ sharedModel }} = {PANEL}.model, old = sharedModel.cells.length;
              const cells = sources.map(source => ({{ cell_type: "code", source }}));
              sharedModel.insertCells(old, cells);
              sharedModel.deleteCellRange(0, old);
            }}""",
            sources,
        )
        return self

    def type(self, text):
        self.new_cell().page.keyboard.type(text)
        return self

    def start(self, code):
        self.new_cell(code).page.keyboard.press("Control+Enter")
        return self

    def run(self, code):
        self.start(code).page.wait_for_function(f"{PANEL}.model.cells.get(1).executionCount")
        return self.output

    @property
    def output(self):
        """What the newest cell has printed, raised or returned."""
        return "".join(
            each.get("text") or each.get("ename") or each["data"]["text/plain"]
            for each in self.cells[1]["outputs"]
        )

    def download(self, label="Download"):
        with self.page.expect_download() as download:
            self.button(label).click()
        return download.value.path().read_text(encoding="utf-8")

    def add(self, files):
        listed = [
            {"name": name, "mimeType": "", "buffer": text.encode()} for name, text in files.items()
        ]
        self.bar.locator("input").set_input_files(listed)
        return self

    def arrives_at(self, name):
        self.page.wait_for_url(re.compile(f"path={re.escape(name)}"))
        return self.editable()

    def stored(self, path=None):
        get = """path => jupyterapp.serviceManager.contents.get(path, { content: true })
          .then(file => JSON.stringify(file.content))"""
        return self.page.evaluate(get, path or self.path)

    def versions(self):
        self.button("Earlier versions").click()
        dialog = self.page.get_by_role("dialog", name="Earlier versions")
        expect(dialog).to_be_visible()
        return dialog.get_by_role("listitem")

    def size_of_compiled_code(self):
        self.page.wait_for_timeout(1000)  # it is stored after Python has started
        return self.page.evaluate(
            f"""async () => {{
              const [reply] = await (await {COMPILED_CODE}).matchAll();
              return reply ? (await reply.blob()).size : 0;
            }}"""
        )

    def devtools(self, method, **parameters):
        if not hasattr(self, "session"):
            self.session = self.page.context.new_cdp_session(self.page)
        return self.session.send(method, parameters)
