"""The site's pages, and what the browser tests do to their widgets."""

from functools import cache

from lxml import html
from support import ROOT

PAGES = sorted(
    path.relative_to(ROOT / "book").with_suffix("").as_posix() for path in ROOT.glob("book/**/*.md")
)
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
# A page for each widget.
WHERE = {
    "hazard-lab": "index",
    "elasticity": "03-entropy",
    "save-lives": "05-entropy-threshold",
    "gompertz": "06-gompertz",
    "timeline": "07-history",
    "latin-america": "09-latin-america",
    "causes": "12-causes",
    "groups": "13-groups",
    "chance": "14-chance",
}


@cache
def ids_in(path):
    return set(html.fromstring(path.read_text(encoding="utf-8")).xpath("//@id"))


def readouts(widget):
    """The numbers as the reader sees them."""
    shown = widget.locator("output").evaluate_all(
        "all => all.map(o => [o.dataset.quantity, o.value])"
    )
    assert not any("-" in text for _, text in shown), "a hyphen stands for a minus sign"
    return {name: float(text.replace("−", "-").replace("none", "nan")) for name, text in shown}


def middle(locator):
    locator.evaluate("element => element.scrollIntoView({block: 'center', behavior: 'instant'})")
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(locator, right=0, down=0):
    x, y = middle(locator)
    mouse = locator.page.mouse
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + right, y + down, steps=4)
    mouse.up()


def swipe(locator, right=0, down=0):
    x, y = middle(locator)
    session = locator.page.context.new_cdp_session(locator.page)
    for step in range(6):
        point = {"x": x + right * step / 5, "y": y + down * step / 5}
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def factors(lab):
    return lab.locator("[role=slider]").evaluate_all("all => all.map(h => +h.ariaValueNow)")
