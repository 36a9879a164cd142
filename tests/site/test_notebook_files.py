"""Files that she adds to a notebook's page, and that page on a phone."""

import unicodedata

import nbformat
import pytest
from browsing import PHONE
from notebook_tab import PANEL, Tab
from playwright.sync_api import expect
from support import swept

NOTEBOOK = nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("mine = 1")]))
DROP = """() => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(["dropped"], "dropped.csv"));
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(".jp-Cell").dispatchEvent(drop);
}"""


def test_each_file_is_confirmed_can_be_read_and_can_be_replaced(new_tab):
    tab = new_tab().open().ready()
    names = ["muestra 10%.csv", "a&b #1?.csv", "Perú.csv", "<b>.csv", "empty"]
    files = {unicodedata.normalize("NFD", name): name.replace("empty", "") for name in names}
    tab.add(files).page.evaluate(DROP)
    for name in [*names, "dropped.csv"]:
        tab.says(f'll.read("{name}")')
    assert tab.run(f"[open(name).read() for name in {names}]") == repr([*names[:-1], ""])

    reads = "open('muestra 10%.csv').read()"
    tab.add({names[0]: "corrected"}).says("You already have").button("Replace it").click()
    assert tab.says("Replaced muestra").run(reads) == "'corrected'"
    tab.add({names[0]: "third"}).button("Keep both").click()
    assert tab.says("Added muestra 10%-2.csv").run(reads) == "'corrected'"


def test_a_notebook_and_its_data_are_added_together(new_tab, no_python):
    tab = new_tab().open().type("left_behind = 1")
    tab.add({"tesis 100%.ipynb": NOTEBOOK, "deaths.csv": "age"}).arrives_at("tesis%20100_.ipynb")
    assert tab.says('ll.read("deaths.csv")').text == "mine = 1"
    assert "left_behind" in tab.stored("1-life-table.ipynb")


def test_a_damaged_notebook_is_refused_and_the_rest_are_added(new_tab, no_python):
    damaged = {"cut.ipynb": NOTEBOOK[:40], "empty.ipynb": "", "list.ipynb": "[1]"}
    tab = new_tab().open().add({**damaged, "good.ipynb": "\ufeff" + NOTEBOOK})
    for name in damaged:
        tab.says(f"{name} was not added. It is damaged")
    tab.button("Open good.ipynb").click()
    assert tab.arrives_at("good.ipynb").text == "mine = 1"


@pytest.mark.parametrize(("width", "height"), swept([(360, 640), (640, 360)], sample=[(360, 640)]))
def test_a_phone_has_room_to_read_and_buttons_for_a_finger(browser, with_python, width, height):
    context = browser.new_context(**PHONE | {"viewport": {"width": width, "height": height}})
    tab = Tab(context.new_page(), with_python).open().ready()
    assert tab.page.evaluate(f"{PANEL}.content.node.getBoundingClientRect().top") < 60
    tab.button("More").tap()
    for button in tab.bar.locator("button:visible").all():
        assert min(button.bounding_box()["height"], button.bounding_box()["width"]) >= 44
    expect(tab.button("Download")).to_be_in_viewport(ratio=1)
    tab.button("Jupyter's menus").tap()
    expect(tab.page.get_by_role("menuitem", name="File")).to_be_in_viewport()
    context.close()
