"""JupyterLite at lite/, with the book's notebooks, its bar, and a kernel that has the package."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import jinja2

from lifetable_lite.language import to_translate
from scripts.translation.fidelity import difference
from scripts.translation.inventory import known_translations
from scripts.website.editions import EDITIONS, Edition

EXTENSIONS = Path(sysconfig.get_path("data")) / "share" / "jupyter" / "labextensions"
NEEDED = [
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
]
PAGE_SOURCE = Path(__file__).resolve().parents[1] / "book" / "_lite"
# Pyodide brings these itself, and SciPy. The others come as wheels from our own site.
FROM_PYODIDE = [
    *("numpy", "pandas", "matplotlib", "tqdm", "typing-extensions"),
    *("micropip", "ipython", "jedi"),
]
FROM_SITE = [
    *("anywidget", "comm", "ipywidgets", "psygnal"),
    *("latex2mathml", "polib", "python-calamine"),
]
# The kernel comes first, since the widgets register with it as they are imported.
IMPORTED_AT_START = ["piplite", "pyodide_kernel", "lifetable_lite.widgets", "matplotlib.pyplot"]
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
PYODIDE = "314.0.3"  # the one that the tests run
CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
# The kernel installs these one after another, unless it is told that they are loaded.
KERNELS_OWN = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
_KERNELS_WHEELS = "extensions/@jupyterlite/pyodide-kernel-extension/static/pypi"
_STORAGE = ["asyncStorage", "localStorageWrapper", "memoryStorageDriver"]  # the first that works
_STARTS_JUPYTER = "await import("


def address(notebook: str) -> str:
    return f"lite/notebooks/index.html?path={notebook}"


def write(site: Path, cache: Path) -> None:
    """From the downloads of each edition that is in ``site``, which is the top of the whole site.

    The application itself is built once, and kept in ``cache``.
    """
    lite, application = site / "lite", cache / "lite"
    if not application.exists():
        _build_application(application)
    if not lite.exists():
        shutil.copytree(application, lite)
    notebooks = {}
    for edition in EDITIONS:
        if (downloads := site / edition.folder / "downloads").exists():
            notebooks[edition] = sorted(downloads.rglob("*.ipynb"))
            for wheel in downloads.glob("*.whl"):
                shutil.copy(wheel, lite / "wheels")
    folder = _copy_scripts(lite, [each.language for each in notebooks if not each.is_english])
    _write_pages(application, lite, folder, [each.language for each in notebooks])
    _write_settings(application, lite, folder)
    _write_contents(lite, notebooks)
    _write_titles(lite, notebooks)


def _copy_scripts(lite: Path, translations: list[str]) -> str:
    """The folder is named after its contents, so that no browser mixes old and new modules."""
    files = sorted(path for path in PAGE_SOURCE.rglob("*.*") if path.suffix != ".pyc")
    words = {f"words-{language}.json": _words(language) for language in translations}
    digest = hashlib.sha256(b"".join([*map(Path.read_bytes, files), *words.values()])).hexdigest()
    folder = f"book-{digest[:10]}"
    for earlier in lite.glob("book-*"):
        shutil.rmtree(earlier)
    shutil.copytree(PAGE_SOURCE, lite / folder, ignore=shutil.ignore_patterns("*.jinja", "__*"))
    for name, content in words.items():
        (lite / folder / name).write_bytes(content)
    return folder


def _words(language: str) -> bytes:
    """A translation that has lost a field, such as a file's name, is left out."""
    known = known_translations("notebook-page", language)
    faithful = {english: text for english, text in known.items() if not difference(english, text)}
    return json.dumps(faithful, ensure_ascii=False).encode()


def _write_pages(application: Path, lite: Path, folder: str, languages: list[str]) -> None:
    """Each page runs our module first, and then Jupyter."""
    source = (PAGE_SOURCE / "bar.jinja").read_text(encoding="utf-8")
    bar = jinja2.Template(source, autoescape=True).render(
        folder=folder, languages=languages, to_translate=to_translate
    )
    ready = "await new Promise((done) => addEventListener('DOMContentLoaded', done));"
    changes = {
        "notebooks": {
            _STARTS_JUPYTER: f"{ready} await startBook(); {_STARTS_JUPYTER}",
            "</head>": f'<link rel="stylesheet" href="../{folder}/bar.css"></head>',
            "</body>": f"{bar}</body>",
        },
        "tree": {_STARTS_JUPYTER: f"await import('../{folder}/tree.js'); {_STARTS_JUPYTER}"},
    }
    for name, replacements in changes.items():
        page = (application / name / "index.html").read_text(encoding="utf-8")
        for old, new in replacements.items():
            if page.count(old) != 1:
                raise RuntimeError(f"JupyterLite's page {name} should have {old!r} just once.")
            page = page.replace(old, new)
        (lite / name / "index.html").write_text(page, encoding="utf-8")


def _write_settings(application: Path, lite: Path, folder: str) -> None:
    wheels = [*lite.glob("wheels/*.whl"), *lite.glob(f"{_KERNELS_WHEELS}/*.whl")]
    wheels = [path for path in wheels if not path.name.startswith("widgetsnbextension")]
    sources = {
        "cdn": CDN,
        "packages": FROM_PYODIDE,
        "unlinked": ["scipy"],
        "wheels": sorted(path.relative_to(lite).as_posix() for path in wheels),
        "imports": IMPORTED_AT_START,
    }
    kernel = {
        "pyodideUrl": f"./{folder}/worker/pyodide.js",
        "loadPyodideOptions": {"packages": KERNELS_OWN, "book": sources},
    }
    settings = json.loads((application / "jupyter-lite.json").read_bytes())
    data = settings["jupyter-config-data"]
    data.setdefault("litePluginSettings", {}).setdefault(KERNEL, {}).update(kernel)
    data |= {
        "exposeAppInBrowser": True,
        "contentsAllJsonFile": "all.json",
        "appName": "Lifespan Inequality",
        # With storage blocked, she can still work and download.
        "enableMemoryStorage": True,
        **{f"{kind}StorageDrivers": _STORAGE for kind in ("contents", "settings", "workspaces")},
        # "Last Checkpoint: 3 days ago" would suggest that nothing has been saved since.
        "disabledExtensions": ["@jupyter-notebook/notebook-extension:checkpoints"],
    }
    (lite / "jupyter-lite.json").write_text(json.dumps(settings), encoding="utf-8")


def _write_contents(lite: Path, notebooks: dict[Edition, list[Path]]) -> None:
    now = datetime.now(UTC).isoformat()

    def entry(name: str, kind: str, size: int | None, content: object = None) -> dict[str, object]:
        model = {"name": name, "path": name, "type": kind, "size": size, "content": content}
        return model | {"created": now, "last_modified": now, "writable": True}

    for folder in ("files", "api/contents"):
        (lite / folder).mkdir(parents=True, exist_ok=True)
    entries = []
    for edition, paths in notebooks.items():
        for path in paths:
            notebook = json.loads(path.read_bytes())
            notebook["metadata"]["kernelspec"]["name"] = "python"  # or she is asked to choose one
            notebook["metadata"]["language_of_text"] = edition.language  # survives a new name
            (lite / "files" / path.name).write_text(json.dumps(notebook), encoding="utf-8")
            entries.append(entry(path.name, "notebook", path.stat().st_size))
    listing = entry("", "directory", None, entries)
    (lite / "api/contents/all.json").write_text(json.dumps(listing), encoding="utf-8")


def _write_titles(lite: Path, notebooks: dict[Edition, list[Path]]) -> None:
    """Each language's file has the English too, whose copies may have a bar in any language."""
    titles = {
        edition: {path.name: _title(json.loads(path.read_bytes())) for path in paths}
        for edition, paths in notebooks.items()
    }
    for edition, own in titles.items():
        with_english = json.dumps(own | titles.get(Edition(), {}))
        (lite / f"{edition.named('titles')}.json").write_text(with_english, encoding="utf-8")


def _title(notebook: dict) -> str:
    """The first heading, by which the page knows her copies of a notebook."""
    prose = ["".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "markdown"]
    return re.findall(r"^# (.+)$", "\n".join(prose), re.MULTILINE)[0].strip()


def _build_application(target: Path) -> None:
    """JupyterLite as it comes, and the wheels that Pyodide lacks."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        options = {
            "apps": ["notebooks", "tree"],
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": ["federated_extensions"],
            "federated_extensions": [str(EXTENSIONS / each) for each in NEEDED],
        }
        (folder / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
        _run(
            ["jupyterlite_core", "build", "--output-dir", "out"],
            folder,
            "JupyterLite did not build",
        )
        pins = [f"{each}=={version(each)}" for each in FROM_SITE]
        download = ["pip", "download", "--no-deps", "--only-binary=:all:", "-d", "out/wheels"]
        _run([*download, *PLATFORM, *pins], folder, "The browser's wheels could not be downloaded")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(folder / "out", target)


def _run(module: list[str], folder: Path, failure: str) -> None:
    done = subprocess.run([sys.executable, "-m", *module], cwd=folder, capture_output=True)
    if done.returncode:
        raise RuntimeError(f"{failure}:\n{(done.stdout + done.stderr).decode(errors='replace')}")
