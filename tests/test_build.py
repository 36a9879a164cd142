"""A build leaves no stale number, and needs no fast computer: shown on books of two pages."""

import pytest
from support import ROOT

from scripts.website import build, one_edition
from scripts.website.editions import Edition

pytestmark = pytest.mark.slow

CONFIG = """
only_build_toc_files: true
execute: {execute_notebooks: cache, stderr_output: error}
sphinx: {local_extensions: {extensions.execution: .}, config: {html_static_path: [book/_static]}}
"""
PAGE = """---
jupytext: {text_representation: {format_name: myst}}
kernelspec: {name: python3, display_name: Python 3}
---
# A page

```{code-cell}
import pathlib, runpy
with open("../runs.log", "a") as log:
    log.write("NAME")
data = pathlib.Path("../lifetable_lite/data.txt").read_text()
print("result", runpy.run_path("../lifetable_lite/code.py")["factor"] * int(data) + 0)
```
"""
SLOW_WORK = """
import time
from lifetable_lite.errors import progress_bar
with progress_bar(1, "tables", True) as bar:
    time.sleep(bar.delay + 0.2 if not bar.disable else 0)
    bar.update()
factor = 2
"""
BOOK = {
    "_config.yml": CONFIG,
    "_toc.yml": "root: book/a\nentries: [{file: book/b}]",
    "lifetable_lite/code.py": "factor = 2",
    "lifetable_lite/data.txt": "100",
    "book/a.md": PAGE.replace("NAME", "a"),
    "book/b.md": PAGE.replace("NAME", "b"),
    "book/_static/script.js": "first",
    "extensions/__init__.py": "",
    "extensions/execution.py": (ROOT / "extensions/execution.py").read_text(encoding="utf-8"),
}


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")


def build_pages(root):
    return one_edition.start(Edition(root=root), "--pages-only").wait()


def test_work_slow_enough_for_a_progress_bar_does_not_fail_the_build(tmp_path, monkeypatch):
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    write(tmp_path, BOOK | {"lifetable_lite/code.py": SLOW_WORK})
    assert build_pages(tmp_path) == 0


def test_a_cell_that_fails_is_shown_and_fails_the_build(tmp_path, capfd):
    write(tmp_path, BOOK | {"book/b.md": BOOK["book/b.md"].replace("+ 0", "/ 0")})
    assert build_pages(tmp_path) == 1
    assert "b.md: WARNING: Executing notebook failed" in capfd.readouterr().err


def test_only_what_changed_runs_again_and_no_number_is_stale(tmp_path):
    def built(changes):
        write(tmp_path, changes | {"runs.log": ""})
        assert not build.is_current(Edition(root=tmp_path))
        assert build_pages(tmp_path) == 0
        pages = [(tmp_path / f"_build/html/book/{name}.html").read_bytes() for name in "ab"]
        results = [int(page.partition(b"result ")[2][:3]) for page in pages]
        return "".join(sorted((tmp_path / "runs.log").read_text(encoding="utf-8"))), results

    assert built(BOOK) == ("ab", [200, 200])
    assert built({"book/b.md": BOOK["book/b.md"].replace("+ 0", "+ 1")}) == ("b", [200, 201])
    assert built({"book/_static/script.js": "second"}) == ("", [200, 201])
    assert (tmp_path / "_build/html/_static/script.js").read_bytes() == b"second"
    assert built({"lifetable_lite/data.txt": "300"}) == ("ab", [600, 601])
    assert built({"lifetable_lite/code.py": "factor = 3"}) == ("ab", [900, 901])
