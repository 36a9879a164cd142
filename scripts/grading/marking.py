"""Grading one submission."""

import json
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from lifetable_lite.course import Assignment

from .key import Key
from .merging import merge
from .notebooks import Notebook, Unreadable, read_notebook
from .outputs import Output
from .results import Result
from .runner import Runner

NO_ID = "No STUDENT_ID, so the questions that depend on it get no marks."
# These two run among the student's variables, where even `str` or `print` may be taken.
IDENTITY = """\
__import__("json").dump(
    ["" if each is None else f"{each}"[:200] for each in (NAME, STUDENT_ID)],
    __import__("sys").stdout,
)"""
ASSIGNMENT = "assignment = __import__('lifetable_lite.course').course.Assignment({!r}, {!r})\n"


def grade_file(path: Path, folder: Path, keys: Mapping[str, Key], timeout: float) -> Result:
    """Never raises: whatever is wrong with one file becomes a note on its result."""
    file = path.relative_to(folder).as_posix()
    try:
        notebook = read_notebook(path)
        if notebook.assignment not in keys:
            raise Unreadable("The notebook is not one of the assignments.")
        return _grade(file, notebook, keys[notebook.assignment], timeout)
    except Unreadable as error:
        return Result(file, notes=[str(error)])
    except Exception as error:
        return Result(file, notes=[f"Not graded, because the grader failed: {error!r}."])


def _grade(file: str, notebook: Notebook, key: Key, timeout: float) -> Result:
    result = Result(file, key)
    steps, altered = merge(notebook.cells, key)
    with closing(Runner(timeout)) as runner:
        for step in steps:
            if step.kind == "prose":
                output = Output()
            elif step.kind == "check":
                # Made afresh, in case the student has reused the name or changed her ID since.
                fresh = ASSIGNMENT.format(key.name, result.student_id)
                output = runner.run(fresh + step.source, repeat=False)
            else:
                if step.kind == "setup":
                    _identify(result, key, runner)
                output = runner.run(step.source)
            result.steps.append((step, output))
    if not result.student_id:
        result.notes.append(NO_ID)
    if altered:
        result.notes.append(
            f"Edited, deleted or duplicated, so the originals were run: {', '.join(altered)}."
        )
    stopped = dict.fromkeys(step.question for step, output in result.steps if output.stopped)
    if stopped:
        places = ", ".join(f"q{number}" if number else "the opening cells" for number in stopped)
        result.notes.append(f"A cell ran out of time or ended the kernel in {places}.")
    return result


def _identify(result: Result, key: Key, runner: Runner) -> None:
    try:
        name, student_id = json.loads(runner.run(IDENTITY, repeat=False).text)
    except ValueError:
        return
    assignment = Assignment(key.name, student_id)
    result.name, result.student_id = name.strip(), assignment.student_id
    result.population = str(assignment.population) if result.student_id else ""
