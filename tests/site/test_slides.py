"""The decks as they are built: in the browser with no network, and as PowerPoint files."""

import io
import re
import shutil
import subprocess
from functools import cache
from operator import attrgetter
from zipfile import ZipFile

import pytest
from browsing import drag, readouts
from bs4 import BeautifulSoup
from lxml import etree
from PIL import Image
from pptx import Presentation
from support import ROOT, needs, swept

from lifetable_lite.language import speaking
from scripts.teaching.chapter import Chapter, Figure, Widget
from scripts.teaching.deck import read_deck
from scripts.teaching.pages import translation_notice
from scripts.teaching.powerpoint_master import HEIGHT, WIDTH
from scripts.translation.words import tr
from scripts.website.editions import EDITIONS, ENGLISH_EDITION, Edition

NAMES = sorted(path.stem for path in ROOT.glob("book/[0-9]*.md"))
each_deck = pytest.mark.parametrize("name", NAMES)
language_of = attrgetter("language")
each_edition = pytest.mark.parametrize("edition", EDITIONS, ids=language_of)
# All that a slide shows must lie on it, and no part may cover another.
FAULTS = """() => {
  const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  const box = (element) => element.getBoundingClientRect();
  const holds = (a, b) => b.left >= a.left - 1 && b.right <= a.right + 1
    && b.top >= a.top - 1 && b.bottom <= a.bottom + 1;
  const faults = [];
  for (const part of sheet.querySelectorAll("h1, h2, .text, figure, figure > *, .ll-widget")) {
    const room = box(part.closest(".body") ?? sheet);
    if (!holds(room, box(part))) faults.push(part.className || part.tagName);
  }
  for (const part of sheet.querySelectorAll(".text :is(mjx-math, code)")) {
    if (box(part).right > box(part.closest(".text")).right + 1) faults.push("a formula or code");
  }
  const picture = sheet.querySelector(".picture img");
  const isSmall = picture && (!picture.naturalWidth || picture.clientHeight < 350);
  if (isSmall) faults.push("a small figure");
  return faults.map((fault) => `${sheet.querySelector("h1, h2").textContent}: ${fault}`);
}"""
FAULTS_OF_EACH_SLIDE = f"""async () => {{
  await Promise.all([...document.fonts].map((font) => font.load()));
  const slides = [];
  for (const [place, slide] of Reveal.getSlides().entries()) {{
    Reveal.slide(place);
    // A widget draws itself once it has a size.
    const frames = slide.querySelector(".live") ? 2 : 0;
    for (let frame = 0; frame < frames; frame++) await new Promise(requestAnimationFrame);
    slides.push({{ text: slide.querySelector(".sheet").textContent, faults: ({FAULTS})() }});
  }}
  return slides;
}}"""


@cache
def deck_of(name):
    return read_deck(ROOT / "slides" / f"{name}.md", Chapter(name, ENGLISH_EDITION))


def in_language_of(edition, message):
    with speaking(edition.language):
        return tr(message)


def is_waiting(text, edition):
    """The mark on a passage that waits for its translation may overfill a slide for a while."""
    return in_language_of(edition, "[not yet translated]") in " ".join(text.split())


@pytest.fixture(scope="module")
def offline_tab(browser):
    """One for all the decks, since a new one takes longer than a deck does."""
    context = browser.new_context(viewport={"width": 1600, "height": 900}, offline=True)
    page, complaints = context.new_page(), []
    page.on("console", lambda note: note.type == "error" and complaints.append(note.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    yield page, complaints
    context.close()


@pytest.fixture
def present(offline_tab, site, tmp_path):
    """Open a deck that has been carried away alone, on a computer with no network."""
    page, complaints = offline_tab
    complaints.clear()

    def open_deck(name, edition=ENGLISH_EDITION):
        path = tmp_path / "deck.html"
        shutil.copy(edition.site / "teaching" / "slides" / f"{name}.html", path)
        page.goto(path.as_uri())
        page.wait_for_function(
            "Reveal.isReady() && !document.querySelector('.live > :not(.ll-live)')"
        )
        return page

    yield open_deck
    for window in page.context.pages[1:]:
        window.close()
    assert complaints == []


@each_deck
def test_a_deck_is_a_lecture_that_asks_before_each_widget(site, name):
    deck = deck_of(name)
    assert 42 <= deck.minutes <= 50 and deck.notes
    assert all(slide.notes for slide in deck.slides)
    assert any(isinstance(slide.exhibit, Figure) for slide in deck.slides)
    for before, slide in zip(deck.slides, deck.slides[1:], strict=False):
        assert not isinstance(slide.exhibit, Widget) or before.headline.endswith("?")


@pytest.mark.parametrize("name", swept(NAMES, sample=["05-entropy-threshold"]))
@each_edition
def test_nothing_overflows_a_slide_in_the_browser(present, name, edition):
    page = present(name, edition)
    slides = page.evaluate(FAULTS_OF_EACH_SLIDE)
    finished = [slide for slide in slides if not is_waiting(slide["text"], edition)]
    assert len(slides) == 1 + len(deck_of(name).slides)
    assert [fault for slide in finished for fault in slide["faults"]] == []
    assert "$" not in page.locator(".slides").text_content().split("{")[0]


def test_a_widget_follows_the_mouse_on_a_scaled_slide_and_the_clicker_still_works(present):
    page = present("05-entropy-threshold")
    place = page.evaluate("Reveal.getIndices(document.querySelector('section:has(.live)')).h")
    page.evaluate("(place) => Reveal.slide(place)", place)
    widget = page.locator("[data-widget]")
    page.wait_for_timeout(300)
    before, tick = readouts(widget), widget.locator(".ll-tick", has_text=re.compile("^80$")).first
    box = tick.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] - 60)
    age, width = (float(widget.locator(f"[name={n}]").input_value()) for n in ("age", "width"))
    assert age <= 80 <= age + width and readouts(widget) != before
    drag(widget.locator("[name=age]"), right=-40)
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == place + 1


@each_edition
def test_a_deck_says_what_language_it_is_in_and_who_translated_it(present, edition):
    needs("pandoc")
    with speaking(edition.language):
        said, proofing_language = translation_notice(), tr("en-US")
    page = present("03-entropy", edition)
    assert page.locator("html").get_attribute("lang") == edition.language
    assert page.locator(".title .notice").all_inner_texts() == [said] * (not edition.is_english)
    sheets = Presentation(edition.site / "teaching" / "slides" / "03-entropy.pptx").slides
    assert said in "".join(sheets[0].element.itertext())
    runs = [run for sheet in sheets for run in sheet.element.xpath(".//a:r")]
    assert {run.rPr.get("lang") for run in runs} == {proofing_language}


@each_edition
def test_a_widget_on_a_slide_explains_a_setting_that_it_refuses(present, edition):
    page = present("03-entropy", edition)
    page.goto(f"{page.url.partition('#')[0]}?elasticity.colour=red")
    refusal = "The link asked for {trait} = “{text}”, which this widget does not offer."
    expected = in_language_of(edition, refusal).format(trait="colour", text="red")
    assert page.locator(".ll-refused").text_content() == expected


def test_the_speakers_window_shows_the_notes_and_leaves_the_deck_where_it_is(present):
    page = present("03-entropy")
    page.evaluate("Reveal.slide(3)")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.get_by_text("This is the commonest confusion").wait_for()
    page.wait_for_timeout(2000)
    assert page.evaluate("Reveal.getIndices().h") == 3


@each_deck
def test_a_powerpoint_file_has_notes_alt_text_and_equations_with_plain_copies(site, name):
    needs("pandoc")
    path, deck = site / "teaching" / "slides" / f"{name}.pptx", deck_of(name)
    _, *sheets = Presentation(path).slides
    for sheet, slide in zip(sheets, deck.slides, strict=True):
        assert sheet.shapes.title.text == slide.headline
        assert sheet.notes_slide.notes_text_frame.text.startswith(f"{slide.minutes:g} min.")
        figure = getattr(slide.exhibit, "still", slide.exhibit)
        alts = [figure.alt] if isinstance(figure, Figure) else []
        assert sheet.element.xpath(".//p:pic//p:cNvPr/@descr") == alts
        xml = etree.tostring(sheet.element, encoding="unicode")
        assert len(re.findall("<m:oMath[ >]", xml)) == len(re.findall(r"\$+[^$]+\$+", slide.text))
        assert "m:oMath" not in xml.partition("<mc:Fallback")[2]
        assert xml.count("<mc:Choice") == xml.count("<mc:Fallback")
    with ZipFile(path) as archive:
        for part in (each for each in archive.namelist() if each.endswith(".xml")):
            assert not re.search(
                r"\$|\\[a-z]", "".join(etree.fromstring(archive.read(part)).itertext())
            )


@pytest.mark.parametrize("edition", swept(EDITIONS, sample=[Edition("es")]), ids=language_of)
def test_nothing_overflows_a_powerpoint_slide_in_libreoffice(site, tmp_path, edition):
    for program in ("pandoc", "soffice", "pdftotext"):
        needs(program)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [words_only(path, tmp_path) for path in edition.site.glob("teaching/slides/*.pptx")]
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "pdf",
        "--outdir",
        tmp_path,
        *files,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=900)
    faults = []
    for file in files:
        command = ["pdftotext", "-bbox", tmp_path / f"{file.stem}.pdf", "-"]
        pages = BeautifulSoup(subprocess.check_output(command), "html.parser").select("page")
        assert len(pages) == len(Presentation(file).slides)
        for number, page in enumerate(pages, start=1):
            if not is_waiting(page.text, edition):
                faults += [f"{file.stem}, slide {number}: {word}" for word in misplaced(page)]
    assert len(files) == len(NAMES) and faults == []


def words_only(path, folder):
    """A copy with blank pictures and no notes, which LibreOffice lays out alike, and sooner."""
    presentation, blank = Presentation(path), io.BytesIO()
    Image.new("1", (1, 1)).save(blank, "PNG")
    for sheet in presentation.slides:
        for name, link in list(sheet.part.rels.items()):
            if link.reltype.endswith("/notesSlide"):
                sheet.part.rels.pop(name)
            elif link.reltype.endswith("/image"):
                link.target_part.blob = blank.getvalue()
    for layout in list(presentation.slide_layouts):
        if not layout.used_by_slides:
            presentation.slide_layouts.remove(layout)
    presentation.save(folder / path.name)
    return folder / path.name


def misplaced(page):
    """Words that are at the slide's edge, or on top of another word."""
    sides = ("xmin", "ymin", "xmax", "ymax")
    words = [(word.text, *(float(word[side]) for side in sides)) for word in page.select("word")]
    for place, (text, left, top, right, bottom) in enumerate(words):
        is_number = top > HEIGHT - 30 and right < 40
        if not is_number and (right > WIDTH - 15 or bottom > HEIGHT - 12 or top < 5):
            yield text
        for other, other_left, other_top, other_right, other_bottom in words[:place]:
            wide = min(right, other_right) - max(left, other_left)
            if wide > 15 and min(bottom, other_bottom) - max(top, other_top) > 10:
                yield f"{text} on {other}"
