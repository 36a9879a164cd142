"""Comparing an answer with the right one, and with the answers that known mistakes give."""

import copy
import re
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NoReturn, Protocol

import numpy as np

from ..numerics import Array
from ..schedule import Schedule

Cases = Mapping[str, tuple]
PER_AGE = ("one value for each age",)
UNANSWERED = (
    "A `raise NotImplementedError()` is still in place, in this function or in one that it "
    "calls. Replace it with your own code."
)
# Errors whose own words mean little to a beginner, by a pattern in their text.
ADVICE = {
    "must have different signs": (
        "`brentq` needs a change of sign between its two ends. If there may be no root, test for "
        "that before you call it."
    ),
    r"^KeyError: -?\d+$": "pandas looks up a number as a label. For a position, use `.iloc`.",
    "positional indexer is out-of-bounds": (
        "`.iloc` has asked for a row that is not there. An age is not a row number."
    ),
    r"for \^:|bitwise_xor": "In Python a power is written `**`.",
}


class Formula(Protocol):
    """A student's function, or a right or a wrong one to compare it with."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any: ...


class CheckFailed(AssertionError):
    """An answer is wrong. The message says what the likely mistake is."""

    def _render_traceback_(self) -> list[str]:
        # Jupyter shows this in place of a traceback through code the student did not write.
        return str(self).splitlines()


@dataclass(frozen=True)
class Check:
    """``run`` takes the answers, after the student's population if the check is ``personal``."""

    run: Callable[..., None]
    not_covered: str
    personal: bool = False


@dataclass(frozen=True)
class Tolerance:
    absolute: float | tuple[float, ...] = 0
    relative: float = 0

    def accepts(self, given: Array, expected: Array, slack: float = 0) -> np.ndarray:
        """Entry by entry. Any two values that are not finite count as equal."""
        allowed = np.asarray(self.absolute) + (self.relative + slack) * np.abs(expected)
        finite = np.isfinite(given) & np.isfinite(expected)
        neither = ~np.isfinite(given) & ~np.isfinite(expected)
        return neither | finite & (np.abs(given - expected) <= allowed)


def compare_function(
    function: Formula,
    cases: Cases,
    right: Formula,
    mistakes: Mapping[str, Formula],
    tolerance: Tolerance,
    hint: str,
    *,
    parts: Sequence[str] = (),
    also_right: Sequence[Formula] = (),
    withheld: Sequence[str] = (),
) -> None:
    """Call a student's function on every case, and fail with the likeliest mistake.

    ``mistakes`` maps a message to the formula that earns it. ``parts`` names the values returned,
    if there are several. ``withheld`` names methods of a schedule that would do the work.
    """

    def results(formula: Formula) -> list[Array]:
        return [np.array(formula(*arguments), dtype=float, ndmin=1) for arguments in cases.values()]

    expected = results(right)
    given = [
        _returned(call(function, label, arguments, withheld), wanted, parts)
        for (label, arguments), wanted in zip(cases.items(), expected, strict=True)
    ]
    agreement = partial(_agreement, given, tolerance)
    if agreement(expected).all() or any(agreement(results(each)).all() for each in also_right):
        return
    if all(np.array_equal(given[0], each) for each in given[1:]):
        raise CheckFailed(
            "Your function returns the same answer for every input. Work it out from the "
            "arguments, not from a pasted number or a variable defined outside the function."
        )
    if _ignores_schedule(cases, given):
        raise CheckFailed(
            "Your function returns the same answer for every schedule. Use the one that it is "
            "given, not a table defined outside the function."
        )
    _name_mistake(given, expected, {text: results(f) for text, f in mistakes.items()}, tolerance)
    for label, values, wanted in zip(cases, given, expected, strict=True):
        if (wrong := np.flatnonzero(~tolerance.accepts(values, wanted))).size:
            first = wrong[0]
            name = f"row {first}" if parts == PER_AGE else parts[first] if parts else "the result"
            raise CheckFailed(f"For {label}, {_fault(name, values[first], wanted[first])}. {hint}")


def compare_values(
    answers: Mapping[str, object],
    right: Iterable[float],
    mistakes: Mapping[str, Callable[[], Iterable[float]]],
    tolerance: Tolerance,
    hint: str,
    *,
    also_right: Sequence[Callable[[], Iterable[float]]] = (),
) -> None:
    """Compare named numbers, as :func:`compare_function` compares results."""
    given = np.array([numbers(value, name, 1)[0] for name, value in answers.items()])
    expected = np.fromiter(right, float)
    wrong = ~tolerance.accepts(given, expected)
    others = (np.fromiter(each(), float) for each in also_right)
    if not wrong.any() or any(tolerance.accepts(given, other).all() for other in others):
        return
    slips = {text: [np.fromiter(values(), float)] for text, values in mistakes.items()}
    _name_mistake([given], [expected], slips, tolerance)
    faults = np.array([_fault(*each) for each in zip(answers, given, expected, strict=True)])[wrong]
    raise CheckFailed(
        f"For your population, {'; '.join(faults[:3])}. {hint} If you have changed your student "
        "ID, run the notebook again from the top."
    )


def call(function: Formula, label: str, arguments: tuple, withheld: Sequence[str] = ()) -> Any:
    """Call a student's function on copies, so that it cannot spoil the next case."""
    if not callable(function):
        raise CheckFailed(f"The answer should be a function, but it is {_kind(function)}.")
    try:
        return function(*(_copy(argument, withheld) for argument in arguments))
    except CheckFailed:
        raise
    except NotImplementedError:
        raise CheckFailed(UNANSWERED) from None
    except (Exception, SystemExit) as error:
        text = f"{type(error).__name__}: {error}"
        advice = "".join(f"\n{ADVICE[each]}" for each in ADVICE if re.search(each, text))
        raise CheckFailed(
            f"For {label}, your function stopped with {text}{_student_line(error)}{advice}"
        ) from None


def numbers(value: Any, name: str, count: int | None = None) -> Array:
    """An answer as a flat array of floats."""
    if value is None:
        raise CheckFailed(f"There is nothing in {name}. Is a `return` missing?")
    try:
        values = np.array(list(value.values()) if isinstance(value, dict) else value, dtype=float)
    except (TypeError, ValueError):
        raise CheckFailed(f"Expected numbers in {name}, but found {_kind(value)}.") from None
    if count is not None and values.size != count:
        raise CheckFailed(
            f"Expected {count} number{'s' * (count > 1)} in {name}, but found {values.size}."
        )
    return values.ravel()


def _ignores_schedule(cases: Cases, given: list[Array]) -> bool:
    """Whether cases that differ only in their schedules all got the same finite answer."""
    groups: dict[tuple, list[Array]] = {}
    for arguments, values in zip(cases.values(), given, strict=True):
        if isinstance(arguments[0], Schedule) and all(map(np.isscalar, arguments[1:])):
            groups.setdefault(arguments[1:], []).append(values)
    return bool(groups) and all(
        len(group) > 1 and all(np.array_equal(group[0], each) for each in group[1:])
        for group in groups.values()
    )


def _returned(value: object, wanted: Array, parts: Sequence[str]) -> Array:
    if value is None and np.isnan(wanted).all():
        raise CheckFailed("Where there is no answer, return `np.nan`, not `None`.")
    count = len(wanted)
    if parts != PER_AGE:
        return numbers(value, "your result" + (f" ({', '.join(parts)})" if parts else ""), count)
    values = numbers(value, "your result")
    if len(values) != count:
        advice = " Have you dropped the open interval?" if len(values) == count - 1 else ""
        raise CheckFailed(
            f"Expected one value for each of {count} ages, but found {len(values)}.{advice}"
        )
    return values


def _agreement(
    given: list[Array], tolerance: Tolerance, expected: list[Array], slack: float = 0
) -> np.ndarray:
    pairs = zip(given, expected, strict=True)
    return np.concatenate([tolerance.accepts(values, wanted, slack) for values, wanted in pairs])


def _name_mistake(
    given: list[Array],
    expected: list[Array],
    mistakes: Mapping[str, list[Array]],
    tolerance: Tolerance,
) -> None:
    """Fail with the mistake that explains every wrong value and most of the others, if any does."""
    wrong = ~_agreement(given, tolerance, expected)
    # The slack lets an absolute tolerance in years recognise a result 100,000 times too large.
    explained = {text: _agreement(given, tolerance, each, 1e-3) for text, each in mistakes.items()}
    # A nan in the open interval must not hide a second mistake in the closed ones.
    for needed in (wrong, wrong & np.isfinite(np.concatenate(given))):
        likely = [text for text, matches in explained.items() if matches[needed].all()]
        if needed.any() and likely:
            raise CheckFailed(max(likely, key=lambda text: explained[text].sum()))


def _fault(name: str, given: float, expected: float) -> str:
    if not np.isfinite(given):
        return f"{name} is {given}"
    if not np.isfinite(expected):
        return f"{name} is {given:.5g}, but no such number exists"
    return f"{name} is {given:.5g}, which is too {'high' if given > expected else 'low'}"


def _kind(value: object) -> str:
    return f"an object of type {type(value).__name__}"


def _copy(argument: object, withheld: Sequence[str]) -> object:
    if not isinstance(argument, Schedule):
        return copy.deepcopy(argument)
    schedule = copy.copy(argument)
    vars(schedule).update({name: partial(_refuse, name) for name in withheld})
    return schedule


def _refuse(method: str, *arguments: object, **keywords: object) -> NoReturn:
    raise CheckFailed(
        f"The schedule's own `{method}` would do this question for you, so it is switched off "
        "here. Build the answer from the formula in the question."
    )


def _student_line(error: BaseException) -> str:
    """The last line run in the student's own cells, which have no file on disk."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.line for frame in frames if frame.line and not Path(frame.filename).exists()]
    return f"\nThe line was: {lines[-1]}" if lines else ""
