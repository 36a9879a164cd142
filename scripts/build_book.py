"""Build the site in _build/html. A failing cell or a Sphinx warning fails the build."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SITE = ROOT / "_build" / "html"
STAMP = ROOT / "_build" / "built"
SOURCES = ["_config.yml", "_toc.yml", "book", "exercises", "extensions", "lifetable_lite"]


def is_current() -> bool:
    paths = [path for name in SOURCES for path in [ROOT / name, *(ROOT / name).rglob("*")]]
    edits = [p.stat().st_mtime for p in paths if p.is_file() and "__pycache__" not in p.parts]
    return STAMP.exists() and SITE.exists() and STAMP.stat().st_mtime > max(edits)


def build() -> int:
    STAMP.unlink(missing_ok=True)
    shutil.rmtree(SITE, ignore_errors=True)
    tools = Path(sys.executable).parent
    # The kernel must be this environment's, whatever other kernels the user has.
    env = os.environ | {
        "PATH": f"{tools}{os.pathsep}{os.environ.get('PATH', '')}",
        "JUPYTER_PREFER_ENV_PATH": "1",
        "OPENBLAS_NUM_THREADS": "1",  # each core already has a chapter
    }
    command = [str(tools / "jupyter-book"), "build", ".", "-W", "-n", "--keep-going", "--all"]
    status = subprocess.run(command, cwd=ROOT, env=env).returncode
    if not status:
        STAMP.touch()
    return status


if __name__ == "__main__":
    sys.exit(build())
