"""Changing a country's name in a chapter's notebook is the first thing that everyone tries."""

import re
from itertools import cycle, product

import jupytext
import pytest
from chapters import run
from support import ROOT, swept

import lifetable_lite as ll

COUNTRIES = set(ll.datasets.load("wpp")["country"])
# No a† for women around 1905, for women in 1950 and for men in 1950; the longest lives; a
# genocide; an apostrophe in the name.
DIFFERENT = ["India", "North Korea", "Yemen", "Japan", "Cambodia", "Côte d'Ivoire"]
SOLUTION = re.compile(r"^[:`]+\{solution-(start|end)\}", re.M)


def code_of(path):
    """The cells that the chapter's notebook has: not the hidden checks, nor the solutions."""
    cells, in_solution = [], False
    for cell in jupytext.read(path).cells:
        if cell.cell_type == "markdown":
            for mark in SOLUTION.findall(cell.source):
                in_solution = mark == "start"
        elif not in_solution and "remove-cell" not in cell.metadata.get("tags", []):
            cells.append(cell.source)
    return "\n".join(cells)


def named_countries(code):
    """Each quoted country, except as a key of a dict of styles."""
    return [found for found in re.finditer(r'"([^"\n]+)"(?!:)', code) if found[1] in COUNTRIES]


def changed(code, places, country):
    for found in reversed(places):
        code = code[: found.start(1)] + country + code[found.end(1) :]
    return code


CODE = {path.stem: code_of(path) for path in sorted(ROOT.glob("book/[0-9]*.md"))}
WITH_COUNTRIES = [name for name, code in CODE.items() if named_countries(code)]
EACH_WITH_ONE_COUNTRY = list(zip(WITH_COUNTRIES, cycle(DIFFERENT)))


def test_only_the_chapters_on_causes_and_groups_name_no_country():
    assert set(CODE) - set(WITH_COUNTRIES) == {"12-causes", "13-groups"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chapter", "country"),
    swept(list(product(WITH_COUNTRIES, DIFFERENT)), sample=EACH_WITH_ONE_COUNTRY),
)
def test_a_chapter_runs_with_another_country_in_every_place(chapter, country):
    run(changed(CODE[chapter], named_countries(CODE[chapter]), country))


@pytest.mark.slow
@pytest.mark.parametrize("chapter", swept(WITH_COUNTRIES, sample=["01-life-table"]))
def test_a_chapter_runs_with_any_one_name_changed(chapter):
    for place in named_countries(CODE[chapter]):
        run(changed(CODE[chapter], [place], "Nigeria" if place[1] == "Chile" else "Chile"))


def test_chapter_5_gives_the_new_countrys_thresholds_or_says_that_there_is_none(capsys):
    code = CODE["05-entropy-threshold"]
    run(code.replace('"Sweden"', '"Chile"'))
    chile = ll.datasets.table("Chile", "female", 1950)
    assert f"package {chile.threshold_age('disparity'):.1f}" in capsys.readouterr().out
    run(code.replace('"Sweden"', '"India"'))
    assert "There is no a†" in capsys.readouterr().out
