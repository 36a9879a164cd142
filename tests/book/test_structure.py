"""What every chapter must have."""

import ast
import re

import pytest
from support import ROOT

CHAPTERS = sorted((ROOT / "book").glob("[0-9]*.md"))


def test_every_theorem_and_numbered_equation_has_a_test():
    text = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "book").glob("*.md"))
    statements = re.findall(r"\{prf:(?:theorem|lemma|proposition|corollary)\}.*\n(.*)", text)
    assert all(line.startswith(":label: ") for line in statements)
    stated = {line.split()[1] for line in statements} | set(re.findall(r"\$\$ \((.+)\)", text))
    tested = {
        label.value
        for path in (ROOT / "tests" / "book").glob("test_*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "proves"
        for label in node.args
    }
    assert len(stated) > 50
    assert stated == tested


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_ends_with_a_summary_and_solved_exercises(chapter):
    _, ending = chapter.read_text(encoding="utf-8").split("\n## Summary\n")
    exercises = ending.split("{exercise}")[1:]
    kinds = [exercise.split(":")[0].strip() for exercise in exercises]
    assert {"Compute", "Explain", "Prove"} <= set(kinds)
    for exercise in exercises:
        assert re.search(
            r"Hint.*\{solution-start\}.*\{code-cell\}.*\{solution-end\}", exercise, re.S
        )
