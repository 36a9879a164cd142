"""Grading one submission."""

import hashlib
import json
import re
from contextlib import closing

from ...language import speaking, to_translate, tr
from ..answer_keys import Key, key_for
from ..assignment import Assignment
from ..notebook_words import is_folded_answer, sets_questions
from .intake import Submission
from .master import differences
from .merging import merge
from .notebooks import Notebook, Unreadable, read_notebook
from .outputs import Output
from .results import Result
from .runner import Runner

# These two run among the student's variables, where even `str` or `print` may be taken.
IDENTITY = """\
__import__("json").dump(
    ["" if each is None else f"{each}"[:200] for each in (NAME, STUDENT_ID)],
    __import__("sys").stdout,
)"""
ASSIGNMENT = """\
__import__("lifetable_lite").set_language({language!r})
assignment = __import__("lifetable_lite.course").course.Assignment({name!r}, {student_id!r})
"""
# Each check here has an assignment of its own, so her score would count only the last one.
SCORE = re.compile(r"(?<![\w.])assignment\.score\(\)")


def grade_file(submission: Submission, master: Key | None, timeout: float) -> Result:
    """Never raises: whatever is wrong with one file becomes a note on its result."""
    try:
        if submission.problem:
            raise Unreadable(submission.problem)
        notebook = read_notebook(submission.data)
        is_hers = master and master.name == notebook.assignment
        if not (key := master if is_hers else key_for(notebook.assignment, notebook.cells)):
            raise Unreadable(to_translate("The notebook is not one of the assignments."))
        with speaking(key.language):
            result = _grade(submission.file, notebook, key, timeout)
    except Unreadable as error:
        result = _not_graded(submission.file, str(error))
    except Exception as error:
        result = _not_graded(submission.file, f"Not graded, because the grader failed: {error!r}.")
    if submission.data and not result.fingerprint:
        result.fingerprint = _fingerprint(submission.data)
    result.sender = submission.sender
    if submission.sender and submission.sender.is_late:
        result.add_note(lambda: tr("The platform has marked it as late."))
    return result


def _not_graded(file: str, reason: str) -> Result:
    result = Result(file)
    result.add_note(lambda: tr(reason))
    return result


def _fingerprint(data: bytes) -> str:
    """The letter keeps a spreadsheet from taking it for a number."""
    return "n" + hashlib.sha256(data).hexdigest()[:12]


def _grade(file: str, notebook: Notebook, key: Key, timeout: float) -> Result:
    sources = json.dumps([cell.source for cell in notebook.cells]).encode()
    result = Result(file, key, fingerprint=_fingerprint(sources))
    cells = [cell for cell in notebook.cells if not is_folded_answer(cell)]
    if len(cells) < len(notebook.cells):
        result.add_note(lambda: tr("This is the self-study copy, which holds the model answers."))
    if differences(cells, key):
        result.has_other_questions = True
        result.add_note(lambda: _other_questions(differences(cells, key)))
    steps, altered = merge([c for c in cells if not sets_questions(c)], key)
    with closing(Runner(timeout)) as runner:
        for step in steps:
            if step.kind == "prose":
                output = Output()
            elif step.kind == "check":
                # Made afresh, in case the student has reused the name or changed her ID since.
                fresh = ASSIGNMENT.format(
                    language=key.language, name=key.name, student_id=result.student_id
                )
                output = runner.run(fresh + step.source, repeat=False)
            else:
                if step.kind == "setup":
                    _identify(result, key, runner)
                output = runner.run(SCORE.sub("None", step.source))
            result.steps.append((step, output))
    _note_troubles(result, altered)
    return result


def _other_questions(found: list[str]) -> str:
    return tr(
        "Its questions differ from those marked: {differences}.", differences=", ".join(found)
    )


def _note_troubles(result: Result, altered: list[str]) -> None:
    if not result.student_id:
        result.add_note(
            lambda: tr("No STUDENT_ID, so the questions that depend on it get no marks.")
        )
    if altered:
        result.add_note(
            lambda: tr(
                "Edited, deleted or duplicated, so the originals were run: {cells}.",
                cells=", ".join(altered),
            )
        )
    if stopped := dict.fromkeys(step.question for step, output in result.steps if output.stopped):
        result.add_note(lambda: _stopped_in(list(stopped)))


def _stopped_in(questions: list[int]) -> str:
    places = [f"q{number}" if number else tr("the opening cells") for number in questions]
    return tr("A cell ran out of time or ended the kernel in {places}.", places=", ".join(places))


def _identify(result: Result, key: Key, runner: Runner) -> None:
    try:
        name, student_id = json.loads(runner.run(IDENTITY, repeat=False).text)
    except ValueError:
        return
    assignment = Assignment(key.name, student_id)
    result.name, result.student_id = name.strip(), assignment.student_id
    result.population = assignment.population if result.student_id else None
