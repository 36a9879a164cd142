"""The promise of "Run the book yourself": what she typed two seconds ago can be got back."""

import base64
import gzip
import json
import os
import signal
from urllib.parse import urlparse

import pytest
from notebook_tab import ASSIGNMENT, PANEL, SLOW, Tab
from playwright.sync_api import Error, expect
from support import ROOT

from scripts.website.browser import executable

ANSWER = "answer = 'a long answer that took her an hour to find'"
PROMISED = 2000  # milliseconds
# Each save takes a second longer, and the page counts how many run at once.
SLOW_SAVES = """() => {
  const { contents } = jupyterapp.serviceManager, save = contents.save;
  Object.assign(window, { saving: 0, mostAtOnce: 0 });
  contents.save = async (...given) => {
    mostAtOnce = Math.max(mostAtOnce, ++saving);
    await new Promise(done => setTimeout(done, 1000));
    return save(...given).finally(() => saving--);
  };
}"""
HANGING_SAVES = "() => { jupyterapp.serviceManager.contents.save = () => new Promise(() => {}) }"
# The next save stops just before it writes, until wake() is called.
SAVE_THAT_FALLS_ASLEEP = """() => {
  const { contents } = jupyterapp.serviceManager, save = contents.save;
  contents.save = (...given) => new Promise(done => window.wake = () => {
    done(save(...given));
    contents.save = save;
  });
}"""
# Chromium's setting "Don't allow sites to save data on your device".
BLOCK_SITE_DATA = {"profile": {"default_content_setting_values": {"cookies": 2}}}
WRITE_DATABASES = """async (databases) => {
  for (const { name, version, stores } of databases) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [store, items] of Object.entries(stores)) {
        const made = opening.result.createObjectStore(store);
        for (const [key, value] of Object.entries(items)) made.put(value, key);
      }
    };
    await new Promise(done => opening.onsuccess = done);
    opening.result.close();
  }
}"""


def no_dialog(tab):
    return tab.page.locator(".jp-Dialog, dialog[open]").count() == 0


def test_two_tabs_hand_the_notebook_back_and_forth_with_the_newest_text(new_tab):
    first = new_tab().open().ready().type("one = 1")
    second = new_tab().go().says("open in another tab")
    second.page.mouse.click(600, 500)
    second.page.keyboard.type("a stray sentence with spaces\n")
    expect(second.button("Download")).to_be_disabled()
    first.type("two = 2")
    second.button("Edit here").click()
    assert "two = 2" in second.editable().text and "stray" not in second.text
    second.type("three = 3")

    first.says("open in another tab").page.keyboard.type("another stray sentence\n")
    first.button("Edit here").click()
    assert first.editable().text == second.text
    assert all(line in first.stored() for line in ("one = 1", "two = 2", "three = 3"))
    assert first.run("6 * 7") == "42" and no_dialog(first) and no_dialog(second)


def test_when_the_other_tab_closes_this_one_goes_on_from_its_last_key(new_tab, no_python):
    first = new_tab().open()
    second = new_tab().go().says("open in another tab")
    first.page.evaluate(HANGING_SAVES)
    first.type(ANSWER).page.close()
    assert ANSWER in second.editable().text and ANSWER in second.saved().stored()


def test_a_tab_that_slept_under_a_closed_lid_overwrites_nothing(new_tab, no_python):
    asleep, awake = new_tab().open(), new_tab().go().says("open in another tab")
    asleep.devtools("Debugger.enable")
    asleep.type("before_sleep = 1").devtools("Debugger.pause")
    awake.button("Edit here").click()
    assert "before_sleep = 1" in awake.editable().text
    awake.type(ANSWER).saved()
    asleep.devtools("Debugger.resume")
    asleep.says("another tab").page.wait_for_timeout(PROMISED)
    assert ANSWER in awake.stored() and "before_sleep = 1" in awake.stored()
    awake.type("still_editing = 1").saved()


def test_a_save_that_slept_after_its_check_overwrites_nothing(new_tab, no_python):
    asleep, awake = new_tab().open(), new_tab().go().says("open in another tab")
    asleep.page.evaluate(SAVE_THAT_FALLS_ASLEEP)
    asleep.type("before_sleep = 1").page.wait_for_function("() => Boolean(window.wake)")
    awake.button("Edit here").click()
    awake.editable().type(ANSWER).saved()
    asleep.page.evaluate(f"async () => {{ wake(); await {PANEL}.context.save() }}")
    assert ANSWER in awake.stored() and "before_sleep = 1" in awake.stored()
    awake.type("still_editing = 1").saved()


def test_without_locks_the_tab_that_was_overtaken_keeps_both_texts(new_tab, no_python):
    first, second = new_tab(), new_tab()
    for tab in (first, second):
        tab.page.add_init_script("delete Navigator.prototype.locks")  # as over plain HTTP
        tab.open()
    second.type(ANSWER).saved()
    first.new_cell("late = 'typed in the older tab'").says("was changed in another tab")
    assert ANSWER in first.stored()
    first.button("Edit here").click()
    assert ANSWER in first.editable().text
    expect(first.versions().filter(has_text="typed in the older tab")).to_have_count(1)


def test_on_a_slow_computer_saves_never_overlap_and_code_is_saved_before_it_runs(new_tab):
    # Each result changes the notebook, and so asks for a save, while an earlier save still runs.
    cell = "import time\ntime.sleep(0.5)\nprint('a result ' * 1000)"
    check_saves_on_a_slow_computer(new_tab().open().with_cells([cell] * 10).ready())


@pytest.mark.sweep
def test_the_same_holds_for_a_chapter_with_figures_and_widgets(new_tab, with_libraries):
    tab = new_tab(with_libraries).open("05-entropy-threshold.ipynb")
    check_saves_on_a_slow_computer(tab.ready())


def check_saves_on_a_slow_computer(tab):
    tab.page.evaluate(SLOW_SAVES)
    reads_itself = f"'saved ' + 'first' in open('{tab.path}').read()  # saved first"
    assert tab.run(reads_itself) == "True"
    tab.devtools("Emulation.setCPUThrottlingRate", rate=12)
    tab.button("Run all").click()
    for _ in range(3):
        tab.page.keyboard.press("Control+s")
    last_ran = f"[...{PANEL}.model.cells].findLast(cell => cell.type === 'code').executionCount"
    tab.page.wait_for_function(last_ran, timeout=SLOW, polling=1000)
    tab.devtools("Emulation.setCPUThrottlingRate", rate=1)
    assert tab.saved().page.evaluate("mostAtOnce") == 1 and no_dialog(tab)
    assert json.loads(tab.stored())["cells"] == json.loads(tab.download())["cells"]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="it kills the test's own browser")
def test_her_text_survives_a_browser_that_is_killed(browser, with_python, tmp_path):
    def start():
        program = executable(browser.browser_type)
        context = browser.browser_type.launch_persistent_context(tmp_path, executable_path=program)
        return Tab(context.new_page(), with_python).open()

    tab = start().ready()
    processes = tab.page.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    tab.type(ANSWER).page.wait_for_timeout(PROMISED)
    with tab.page.context.expect_event("close"):
        os.kill(
            next(p["id"] for p in processes["processInfo"] if p["type"] == "browser"),
            signal.SIGKILL,
        )
    again = start()
    assert ANSWER in again.text
    again.page.context.close()


def test_her_text_survives_a_tab_that_crashes_while_storage_hangs(browser, with_python, no_python):
    # Playwright never resumes a service worker that has crashed with its page.
    context = browser.new_context(service_workers="block")
    tab = Tab(context.new_page(), with_python).open()
    tab.page.evaluate(HANGING_SAVES)
    tab.type(ANSWER).says("storage is not answering")
    with pytest.raises(Error):
        tab.page.goto("chrome://crash")
    assert ANSWER in Tab(context.new_page(), with_python).open().text
    context.close()


def test_a_full_disk_is_reported_with_a_download_and_saving_resumes(new_tab):
    tab = new_tab()
    origin = "http://" + urlparse(tab.site).netloc
    tab.page.goto(tab.site + "lite/titles.json")
    tab.devtools("Storage.overrideQuotaForOrigin", origin=origin, quotaSize=1)
    tab.open().ready().type(ANSWER).says("storage is full", seconds=5).says("Not saved")
    assert ANSWER in tab.download("Download now") and no_dialog(tab)
    assert tab.run("6 * 7") == "42"
    tab.add({"deaths.csv": "age,mx"}).says("deaths.csv was not added. This browser's storage is")

    tab.devtools("Storage.overrideQuotaForOrigin", origin=origin)
    assert ANSWER in tab.saved().stored()
    expect(tab.button("Download now")).to_have_count(0)


def test_blocked_storage_is_reported_before_she_types(browser, with_python, tmp_path):
    (tmp_path / "Default").mkdir()
    (tmp_path / "Default" / "Preferences").write_text(json.dumps(BLOCK_SITE_DATA))
    chromium = browser.browser_type
    program = executable(chromium)
    with chromium.launch_persistent_context(tmp_path, executable_path=program) as context:
        tab = Tab(context.new_page(), with_python).open().says("blocking storage").ready()
        assert tab.run("6 * 7") == "42" and "6 * 7" in tab.download("Download now")
        expect(tab.bar).not_to_contain_text("Saved")


def test_she_can_go_back_after_a_deletion_a_clean_copy_and_going_back(new_tab, no_python):
    tab = new_tab().open().type(ANSWER).saved()
    tab.page.keyboard.press("Control+a")
    tab.page.keyboard.type("x")
    tab.saved().page.reload()
    tab.editable().type("afterwards = 1")
    tab.versions().filter(has_text="took her an hour").get_by_text("Go back").click()
    assert ANSWER in tab.says("You are back").text and "afterwards" not in tab.text

    tab.page.once("dialog", lambda dialog: dialog.accept())
    assert ANSWER in tab.download("Clean copy")
    tab.page.wait_for_function(f"!{PANEL}.model.toString().includes('took her')")
    versions = tab.versions()
    expect(versions.first).to_contain_text("took her an hour")
    versions.filter(has_text="afterwards").get_by_text("Go back").click()
    tab.page.wait_for_function(f"{PANEL}.model.toString().includes('afterwards = 1')")


def test_many_small_versions_do_not_push_out_older_work(new_tab, no_python):
    hour = 3_600_000
    today = [{"time": 1000 * hour + i, "reason": "deletion"} for i in range(30, 0, -1)]
    older = [{"time": 999 * hour, "reason": "replaced"}, {"time": 900 * hour, "reason": "editing"}]
    kept = (
        new_tab()
        .open()
        .page.evaluate(
            """async (all) => {
          const folder = document.querySelector("link[href$='bar.css']").href;
          return (await import(new URL("versions.js", folder))).worthKeeping(all);
        }""",
            today + older,
        )
    )
    assert kept[:10] == today[:10] and kept[-2:] == older and len(kept) <= 13


def test_the_books_link_leads_to_work_restored_from_a_download(new_tab, no_python):
    tab = new_tab().open().type(ANSWER)
    tab.page.once("dialog", lambda dialog: dialog.accept())
    download = tab.download("Clean copy")
    tab.page.wait_for_function(f"!{PANEL}.model.toString().includes('took her')")
    tab.add({"tarea de Ana.ipynb": download}).arrives_at("tarea%20de%20Ana")
    tab.type("next_day = 2").saved().page.close()

    tab = new_tab().open()
    assert ANSWER in tab.text and "next_day = 2" in tab.text
    tab.says("You are in tarea de Ana.ipynb").button(f"Open {ASSIGNMENT}").click()
    assert ANSWER not in tab.arrives_at(ASSIGNMENT).text
    tab.page.wait_for_timeout(PROMISED)
    assert tab.open().path == "tarea de Ana.ipynb"  # a look at the other copy is not work on it


def test_a_renamed_notebook_is_found_and_overwrites_no_other(new_tab, no_python):
    tab = new_tab().open("2-thresholds.ipynb").type("other = 2").saved()
    tab.open().type(ANSWER).saved()
    rename = f"name => {PANEL}.context.rename(name)"
    with pytest.raises(Error, match="already a notebook"):
        tab.page.evaluate(rename, "2-thresholds.ipynb")
    tab.page.evaluate(rename, "mine.ipynb")
    tab.type("after = 1").saved()
    assert "other = 2" in tab.stored("2-thresholds.ipynb") and "after = 1" in tab.stored()
    assert new_tab().go().says("open in another tab").path == "mine.ipynb"


def test_what_version_1_stored_opens_whole(new_tab, no_python, faults):
    """The file is a copy of the databases that release 1.1.0 wrote in Chromium."""
    dump = ROOT / "tests" / "released" / "browser-storage-1.json.gz"
    databases = json.loads(gzip.decompress(dump.read_bytes()))
    files = databases[0]["stores"]["files"]
    tab = new_tab()
    tab.page.goto(tab.site + "lite/titles.json")
    tab.page.evaluate(WRITE_DATABASES, databases)

    # She took a clean copy, added her download, and later opened the clean one by mistake.
    tab.open("2-thresholds.ipynb").says("2-thresholds-2.ipynb")
    tab.open("2-thresholds-2.ipynb")
    assert json.loads(tab.download())["cells"] == files["2-thresholds-2.ipynb"]["content"]["cells"]
    faults.clear()  # only now does she need Python
    tab.open().ready()
    assert json.loads(tab.download())["cells"] == files[ASSIGNMENT]["content"]["cells"]
    assert tab.run("open('notas.txt').read()") == "'año 1990'"
    workbook = tab.run("print(open('Perú 1990.xlsx', 'rb').read().hex())")
    assert bytes.fromhex(workbook) == base64.b64decode(files["Perú 1990.xlsx"]["content"])
    assert "mi respuesta 42" in tab.saved().stored()
