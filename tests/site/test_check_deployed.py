"""The script of the Pages workflow's last job, against a local server."""

import subprocess
import sys

import pytest
import yaml
from support import ROOT

from scripts.website.check_deployed import STEPS

pytestmark = pytest.mark.usefixtures("browser")
SCRIPT = "scripts.website.check_deployed"


def check(address):
    command = [sys.executable, "-m", SCRIPT, address]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.sweep  # its steps are those of test_in_browser.py, on one more chapter
def test_a_working_site_passes_every_step(with_libraries):
    done = check(with_libraries)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("Passed: ") == len(STEPS)


def test_a_failing_cdn_is_named(with_python, faults):
    faults["pyodide.asm.wasm"] = 503
    done = check(with_python.rstrip("/"))
    assert done.returncode == 1 and "error 503 when asked for pyodide.asm.wasm" in done.stderr


def test_a_wrong_address_is_named(with_python):
    done = check(f"{with_python}elsewhere/")
    assert done.returncode == 1 and "answered with error 404" in done.stderr


def test_the_workflow_runs_it_last_in_three_engines():
    jobs = yaml.safe_load((ROOT / ".github/workflows/pages.yml").read_text("utf-8"))["jobs"]
    last = list(jobs.values())[-1]
    assert last["needs"] == "deploy" and SCRIPT in last["steps"][-1]["run"]
    assert last["env"]["SITE"] == "${{ needs.deploy.outputs.url }}"
    assert "page_url" in jobs["deploy"]["outputs"]["url"]
    assert last["strategy"]["matrix"]["browser"] == ["chromium", "firefox", "webkit"]
