"""She can stop Python, and the bar says only what is true of it."""

import json
import re

import pytest
from notebook_tab import COMPILED_CODE, NO_ANSWER, PANEL, Tab
from playwright.sync_api import expect
from support import swept


@pytest.fixture(scope="module")
def shared(browser, with_python):
    context = browser.new_context(viewport={"width": 1200, "height": 900})
    yield Tab(context.new_page(), with_python).open()
    context.close()


@pytest.fixture
def tab(shared):
    return shared.ready()


def stop(tab):
    tab.says("Running…").button("Stop").click()
    return tab


def test_stop_ends_an_endless_loop_and_keeps_her_variables(tab):
    tab.run("kept = 42")
    for _ in range(2):
        tab.start("while True: pass").says("at “while True: pass”")
        expect(tab.bar).not_to_contain_text("is ready")
        stop(tab).says("Stopped. Your edits and variables are kept").ready()
        assert "KeyboardInterrupt" in tab.output
        assert tab.run("kept") == "42"


def test_jupyters_own_button_stops_too_and_the_cells_that_wait_do_not_run(tab):
    tab.new_cell("later = 1").new_cell("while True: pass")
    for _ in range(2):
        tab.page.keyboard.press("Shift+Enter")
    tab.says("Running…").page.locator("[data-command='notebook:interrupt-kernel']").click()
    assert tab.ready().run("'later' in dir()") == "False"


def test_a_cell_that_is_slow_to_stop_keeps_her_variables(tab):
    slow = "import time\ntry:\n  while True: pass\nfinally:\n  time.sleep(4); tidied = 1"
    stop(tab.start(slow)).says("variables are kept")
    assert tab.ready().run("tidied") == "1"


@pytest.mark.parametrize(
    "loop",
    ["sum(itertools.repeat(1))", "while True:\n  try:\n    while True: pass\n  except: pass"],
    ids=["never hears Stop", "ignores Stop"],
)
def test_a_loop_that_will_not_stop_is_ended_by_a_restart(tab, loop):
    stubborn = f"import itertools\n{loop}"
    stop(tab.start(stubborn)).says("Python was restarted").says("press Run all")
    tab.says("Restarting Python").ready()
    assert json.dumps(stubborn) in tab.stored()
    assert tab.run("'itertools' in dir()") == "False"


@pytest.mark.parametrize(
    ("loop", "words"),
    [
        ("i = 0\nwhile i < 10: print(i)", "printed too much"),
        ("while True: print('x' * 10_000, end='')", "printed too much"),
        ("import sys\nwhile True: print(1); print(2, file=sys.stderr)", "1\n2\n"),
        ("while True: display(1)", "too many results"),
        ("from IPython.display import *\nwhile True: clear_output(True); print(1)", ""),
    ],
)
def test_a_loop_that_prints_leaves_the_page_working(tab, loop, words):
    tab.start(loop).page.wait_for_function(
        f"words => JSON.stringify({PANEL}.model.cells.get(1)).includes(words)",
        arg=words.split("\n")[0],
    )
    tab.says(re.compile(r"Running…\s+([3-9]|\d\d+) s"))
    assert loop in "".join(json.loads(tab.download())["cells"][1]["source"])
    stop(tab).says("variables are kept").ready()
    assert words in tab.output and len(tab.output) < 250_000


def test_output_within_the_limit_is_whole_and_in_order(tab):
    assert tab.run("for i in range(2000): print(i)\n'end'") == (
        "".join(f"{i}\n" for i in range(2000)) + "'end'"
    )
    assert "too large a one" in tab.run("'x' * 10**7")


def test_a_question_and_a_crash_are_called_what_they_are(tab):
    tab.start("name = input()").says("waiting for you to type")
    tab.page.locator(".jp-Stdin-input").press("Enter")
    tab.ready().start("import os\nos.abort()").says("Python has crashed")
    expect(tab.bar).not_to_contain_text("is ready")
    tab.button("Start Python again").click()
    assert tab.ready().run("6 * 7") == "42"


def test_a_restart_or_shutdown_from_jupyters_menu_shows_in_the_bar(tab):
    tab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    tab.says("Python is not running").button("Start Python again").click()
    tab.ready().page.evaluate(f"void {PANEL}.sessionContext.restartKernel()")
    tab.says("Restarting Python").says("Press Run all")
    assert tab.ready().run("6 * 7") == "42"


def test_compiled_code_is_kept_for_the_next_visit_and_damage_to_it_does_no_harm(tab):
    assert tab.size_of_compiled_code() > 1e6
    assert (
        tab.open().ready().run("from fractions import Fraction\nFraction(84, 2).numerator") == "42"
    )
    damage = "cache.put((await cache.keys())[0], new Response('{'))"
    tab.page.evaluate(f"{COMPILED_CODE}.then(async cache => {damage})")
    assert tab.open().ready().run("6 * 7") == "42"


FAILURES = [
    ("jedi-", 503, "jedi-"),
    ("pyodide.mjs", NO_ANSWER, "Still waiting for pyodide.mjs from 127.0.0.1"),
    ("pyodide.mjs", 503, "answered with error 503 when asked for pyodide.mjs"),
    ("pyodide.asm.wasm", 503, "error 503 when asked for pyodide.asm.wasm"),
    ("pyodide.asm.mjs", 503, "pyodide.asm.mjs"),
    ("wheels/comm-", 404, "error 404 when asked for comm-"),
    ("comlink.worker", 503, "comlink.worker"),
]


@pytest.mark.parametrize(("part", "fault", "words"), swept(FAILURES, sample=FAILURES[:2]))
def test_a_download_that_fails_is_named(new_tab, faults, part, fault, words):
    faults[part] = fault
    tab = new_tab().open().says(words)
    if part == "jedi-":
        tab.page.wait_for_timeout(5000)
        tab.says("Python is not running")
        faults.clear()
        tab.button("Start Python again").click()
        assert tab.ready().run("6 * 7") == "42"


@pytest.mark.parametrize(
    ("part", "words"),
    [("/files/1-life", "could not be opened"), ("/saver.js", "did not arrive whole")],
)
def test_a_page_that_does_not_arrive_says_so(new_tab, faults, part, words):
    faults[part] = 503
    new_tab().go().says(words)


def test_a_page_that_hangs_as_it_opens_says_so(new_tab, faults):
    faults["titles.json"] = NO_ANSWER
    tab = new_tab()
    tab.page.clock.install()
    tab.go().page.wait_for_function("window.jupyterapp")
    tab.page.clock.fast_forward("01:00")
    tab.says("slow to open")


def test_a_bookmark_to_a_notebook_that_is_not_there_offers_those_that_are(new_tab, no_python):
    tab = new_tab().open().type("mine = 1").saved()
    tab.go("<b>gone.ipynb").says("There is no notebook called <b>gone.ipynb")
    expect(tab.bar).not_to_contain_text("Python")
    tab.button("Open 1-life-table.ipynb").click()
    assert "mine = 1" in tab.arrives_at("1-life-table.ipynb").text
