"""Time Python's start in the browser, beside a stock JupyterLite that imports the usual libraries.

Both come from this computer, so nothing is downloaded. Each is timed from the address to the end
of a first cell: in a new profile, and again after the browser has been closed and opened.
"""

import json
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Playwright, sync_playwright

from extensions import lite
from scripts.website.browser import executable
from scripts.website.build import SITE
from scripts.website.local_site import serve

TURNS = 5
NOTEBOOK = "05-entropy-threshold.ipynb"
STOCK_CELL = "import numpy, pandas, matplotlib.pyplot"
OUR_CELL = f"{STOCK_CELL}, lifetable_lite.widgets"
RUN = """async (code) => {
  const kernel = () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
  while (!kernel()) await new Promise((done) => setTimeout(done, 20));
  return (await kernel().requestExecute({ code }).done).content.status;
}"""


def write_stock_site(site: Path) -> None:
    """The same JupyterLite, Pyodide and notebook, with nothing of ours."""
    stock = site / "lite"
    shutil.copytree(SITE.parent / "cache" / "lite", stock)
    for folder in ("files", "api"):
        shutil.copytree(SITE / "lite" / folder, stock / folder, dirs_exist_ok=True)
    # The kernel needs comm, and would ask PyPI for it.
    (comm,) = (stock / "wheels").glob("comm-*.whl")
    kernel = {
        "pyodideUrl": f"{lite.CDN}pyodide.mjs",
        "loadPyodideOptions": {"packages": [f"../../../../wheels/{comm.name}"]},
    }
    settings = json.loads((stock / "jupyter-lite.json").read_bytes())
    data = settings["jupyter-config-data"]
    data["litePluginSettings"][lite.KERNEL].update(kernel)
    data |= {"exposeAppInBrowser": True, "contentsAllJsonFile": "all.json"}
    (stock / "jupyter-lite.json").write_text(json.dumps(settings), encoding="utf-8")


def seconds_to_run(playwright: Playwright, profile: str, site: str, code: str) -> float:
    browser = playwright.chromium.launch_persistent_context(
        profile, executable_path=executable(playwright.chromium)
    )
    page = browser.new_page()
    start = time.perf_counter()
    page.goto(site + lite.address(NOTEBOOK))
    if page.evaluate(RUN, code) != "ok":
        raise RuntimeError(f"{code!r} failed at {site}.")
    seconds = time.perf_counter() - start
    page.wait_for_timeout(2000)  # she stays long enough for what is cached to be written
    browser.close()
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_stock_site(Path(folder))
        with serve(Path(folder)) as stock, serve(SITE) as ours:
            sites = {"stock": (stock, STOCK_CELL), "ours": (ours, OUR_CELL)}
            times: dict[str, dict[str, list[float]]] = {
                visit: {name: [] for name in sites} for visit in ("first", "second")
            }
            for turn in range(1, TURNS + 1):
                for name, (site, code) in sites.items():
                    with tempfile.TemporaryDirectory() as profile:
                        for visit in times.values():
                            visit[name].append(seconds_to_run(playwright, profile, site, code))
                    first, second = (visit[name][-1] for visit in times.values())
                    print(f"turn {turn}, {name}: {first:.1f} s, then {second:.1f} s", flush=True)
    for ordinal, visit in times.items():
        ratios = [a / b for a, b in zip(visit["ours"], visit["stock"], strict=True)]
        print(
            f"{ordinal} visit: ours {median(visit['ours']):.1f} s, "
            f"stock {median(visit['stock']):.1f} s, ratio {min(ratios):.2f} to {max(ratios):.2f}"
        )


if __name__ == "__main__":
    main()
