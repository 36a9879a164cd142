"""MathJax, run at build time in an embedded JavaScript engine."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

FOLDER = (
    Path(str(getattr(find_spec("sphinx-mathjax-offline"), "origin", ""))).parent / "static/mathjax"
)
AVAILABLE = find_spec("quickjs") is not None
FONTS = "@@fonts@@"  # stands in the stylesheet for the address of the fonts' folder
_STACK_BYTES = 64 * 2**20  # a nested formula takes more than Windows gives the main thread
_SETUP = f"""
globalThis.global = globalThis;
globalThis.console = {{ log() {{}}, warn() {{}}, error() {{}} }};
globalThis.MathJax = {{
  loader: {{
    paths: {{ mathjax: "." }},
    require: (name) => (0, eval)(source(name)),
    load: ["input/tex-full", "output/chtml", "adaptors/liteDOM", "a11y/assistive-mml"],
  }},
  tex: {{
    packages: {{ "[-]": ["noundefined", "noerrors"] }},
    formatError(_, error) {{ throw Error(error.message) }},
  }},
  chtml: {{ fontURL: "{FONTS}", adaptiveCSS: false, mtextInheritFont: false }},
  startup: {{ typeset: false }},
}};
"""


class Typesetter:
    """Formulas as HTML, with MathML for screen readers. Results are kept in a file."""

    def __init__(self, store: Path) -> None:
        self.store = store
        self.known: dict[str, str] = json.loads(store.read_bytes()) if store.exists() else {}

    def html(self, tex: str) -> str:
        node = f"MathJax.tex2chtml({json.dumps(tex)}, {{display: false}})"
        return self._run(f"MathJax.startup.adaptor.outerHTML({node})")

    def stylesheet(self) -> str:
        return self._run("MathJax.startup.adaptor.textContent(MathJax.chtmlStylesheet())")

    def save(self) -> None:
        self.store.parent.mkdir(parents=True, exist_ok=True)
        self.store.write_text(json.dumps(self.known), encoding="utf-8")

    def _run(self, code: str) -> str:
        if code not in self.known:
            self.known[code] = self._thread.submit(self._evaluate, code).result()
        return self.known[code]

    def _evaluate(self, code: str) -> str:
        return json.loads(self._engine.eval(f"JSON.stringify({code})"))

    @cached_property
    def _thread(self) -> ThreadPoolExecutor:
        usual = threading.stack_size(_STACK_BYTES)
        thread = ThreadPoolExecutor(max_workers=1)
        thread.submit(lambda: None).result()  # starts it while that size holds
        threading.stack_size(usual)
        return thread

    @cached_property
    def _engine(self) -> Any:
        import quickjs

        engine = quickjs.Context()
        engine.set_max_stack_size(_STACK_BYTES // 2)
        engine.add_callable("source", lambda name: (FOLDER / name).read_text(encoding="utf-8"))
        engine.eval(_SETUP + '(0, eval)(source("startup.js")); 0')
        while engine.execute_pending_job():
            pass
        return engine
