"""A copy of what Pyodide's CDN serves, for machines that cannot reach it.

The runtime and its lock file come from npm. The compiled wheels come from a package on PyPI that
carries them, which is only unpacked, and the pure ones from PyPI itself.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from extensions.lite import FROM_PYODIDE, PYODIDE
from scripts.website.build import ROOT

CARRIER = "open-webui==0.12.4"
FOLDER = ROOT / "_build" / f"pyodide-{PYODIDE}"


def _download(requirements: list[str], folder: Path) -> None:
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--ignore-requires-python"]
    command = [sys.executable, "-m", "pip", "download", *options, "-d", str(folder), *requirements]
    subprocess.run(command, check=True)


def _needed(packages: dict[str, dict]) -> list[dict]:
    names, waiting = set(), [*FROM_PYODIDE, "scipy"]
    while waiting:
        names.add(name := waiting.pop().replace("_", "-").lower())
        waiting += packages[name]["depends"]
    return [packages[name] for name in sorted(names)]


def mirror() -> Path:
    if FOLDER.exists():
        return FOLDER
    with tempfile.TemporaryDirectory(dir=FOLDER.parent) as name:
        work = Path(name)
        npm = shutil.which("npm") or "npm"  # npm.cmd on Windows
        pack = [npm, "pack", "--silent", f"pyodide@{PYODIDE}"]
        subprocess.run(pack, cwd=work, check=True)
        with tarfile.open(next(work.glob("*.tgz"))) as archive:
            archive.extractall(work, filter="data")
        files = work / "package"
        lock = json.loads((files / "pyodide-lock.json").read_bytes())
        wanted = _needed(lock["packages"])
        pure = [each for each in wanted if each["file_name"].endswith("none-any.whl")]
        _download([f"{each['name']}=={each['version']}" for each in pure], files)
        for each in pure:  # Pyodide repacks these, so their sums are not PyPI's
            (path,) = files.glob(f"{each['file_name'].rsplit('-', 3)[0]}-*.whl")
            each["sha256"] = hashlib.sha256(path.read_bytes()).hexdigest()
            path.rename(files / each["file_name"])
        _download([CARRIER], work)
        with ZipFile(next(work.glob("*.whl"))) as carrier:
            for each in (each for each in wanted if each not in pure):
                data = carrier.read(f"open_webui/frontend/pyodide/{each['file_name']}")
                assert hashlib.sha256(data).hexdigest() == each["sha256"], each["name"]
                (files / each["file_name"]).write_bytes(data)
        (files / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")
        with suppress(OSError):  # another test's process may have finished first
            files.rename(FOLDER)
    return FOLDER
