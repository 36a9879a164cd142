"""Ages as people write them: 0, "1 - 4", "28-364 days", "Y_LT1", "110+", (5, 10]."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..numerics import Array
from .vocabulary import NOT_AN_INTERVAL, WORDS, plain

_PREFIX, _UNDER, _OVER = ("|".join(WORDS["ages"][part]) for part in ("prefix", "under", "over"))
_NUMBER = r"(\d+(?:\.\d+)?(?:e\+\d+)?)"
_BIRTH = re.compile(
    rf"(?:(?:{_PREFIX}) ?)?(?:(?:{_UNDER}) ?(\d\d?|one|un|uno|um|einem)(?!\d)(\D{{0,20}})"
    rf"|(\d\d?)(\D{{0,8}}(?:{'|'.join(WORDS['ages']['under_after'])})))"
)
_INTERVAL = re.compile(
    rf"['=\"\[(]*(?:(?:{_PREFIX}) ?)?(?:(?:>=?|≥|ge|\+|over|mas de) ?)?(-(?=[\d.]+[;e]))?{_NUMBER}"
    rf"(?![\d/]|[.,]\d)(?:(\D{{1,18}}){_NUMBER})?(\D{{0,24}})"
)
_TRANSLATION = re.compile(r"(?<=[a-z]) / .*")  # "1 to 4 years / 1 à 4 ans"
_OPEN = re.compile(_OVER)
_DATE = re.compile(rf"\d+[.-] ?(?:{'|'.join(WORDS['months'])})|\d+([.-])\d+\1\d")
_UNITS = [
    (re.compile(rf"(?<![a-z])(?:{'|'.join(names)})\b"), 1 / int(in_a_year))
    for in_a_year, names in WORDS["units"].items()
]


class Label(NamedTuple):
    """The numbers of a label as printed, each with its unit in years, or 0 if it has none."""

    lower: float = math.nan  # nan if the label is no age
    upper: float = math.nan  # inf if the interval is open, nan if only a start is given
    lower_unit: float = 0
    upper_unit: float = 0
    form: str = ""  # "exact" if upper is the end; "right": (a, b]; "above": ">84"; "dash": "85-"


def _unit(text: str) -> float:
    return next((years for pattern, years in _UNITS if pattern.search(text)), 0)


@lru_cache(maxsize=4096)
def parse(label: str) -> Label:
    label = _TRANSLATION.sub("", label)
    text = plain(label) if len(label) < 50 else ""
    if not text or NOT_AN_INTERVAL.search(text) or _DATE.match(text):
        return Label()
    if found := _BIRTH.fullmatch(text):
        number, unit = found[1] or found[3], _unit(found[2] or found[4] or "")
        return Label(0, float(number) if number.isdigit() else 1, unit, unit, "exact")
    bracketed = text[0] in "[("
    found = _INTERVAL.fullmatch(text.replace(",", ";") if bracketed else text)
    if not found:
        return Label()
    lower, unit = float((found[1] or "") + found[2]), _unit(found[5])
    form = "right" if text[0] == "(" and text[-1] == "]" else "exact" if text[-1] == ")" else ""
    if found[4]:
        upper, own = float(found[4]), _unit(found[3]) or unit
        if upper >= lower or own < unit:
            return Label(lower, upper, own, unit, form if bracketed else "")
        return Label(lower, math.nan if upper else math.inf)  # a misprinted end, or "85-0"
    if not _OPEN.search(text):
        return Label(lower, math.nan, unit, unit)
    form = "above" if re.match(r">(?!=)|over", text) else "dash" if text[-1] in "-~" else form
    return Label(lower, math.inf, unit, unit, form)


def spans(labels: Sequence[Label]) -> tuple[Array, Array]:
    """The exact ages at which the distinct labels of a column start and end.

    What one label means depends on the others: "1-4" ends at 5, but "1-5" beside "5-10" does too.
    """
    lower, upper, lower_unit, upper_unit = np.array([x[:4] for x in labels]).reshape(-1, 4).T
    form = np.array([x.form for x in labels], dtype=str)
    if (form == "dash").sum() > 2:  # in "0-", "1-", "5-", it does not mean "and over"
        upper[form == "dash"] = np.nan
    ranged = np.isfinite(upper)
    plain_range = ranged & (form == "")
    range_starts = lower[(upper > lower) & (form != "above")]
    meets = np.isin(upper[plain_range], range_starts).sum()
    inclusive = not meets or meets < np.isin(upper[plain_range] + 1, lower).sum()
    # pd.cut of whole ages gives (-1, 0], (0, 4], (4, 9], which hold 0, 1 to 4 and 5 to 9.
    right = form == "right"
    whole = right.any() and (lower[right].min() == -1 or (lower[right] % 5 == 4).mean() > 0.5)
    shift = (right & whole & (lower == np.round(lower))) | (
        (form == "above") & inclusive & np.isin(lower, upper[plain_range])
    )
    start = np.maximum(lower + shift, 0)
    # An office may mix the two, as in "0-1", "1-4", "5-9".
    met, nearly = np.isin(upper, range_starts), np.isin(upper + 1, lower)
    adds_one = np.where(met & ~nearly, False, (plain_range & inclusive) | (upper == lower))
    adds_one |= ~np.isin(upper, lower) & nearly & (upper > lower + 1) & (lower > 0) & ~right
    end = upper + (adds_one | (right & whole))
    # A table wholly in months keeps its unit. One that goes on in years is put into years.
    units = set(upper_unit[lower >= 0])
    goes_on = lower[upper_unit == 0] == 1
    if len(units - {0}) > 1 or (units - {0, 1} and goes_on.any()):
        counted = plain_range & (lower_unit == upper_unit) & (upper_unit < 1) & (upper_unit > 0)
        end = np.where(
            counted, upper + ~np.isin(upper, lower[(lower_unit > 0) & (lower_unit < 1)]), end
        )
        end = np.where(lower_unit < upper_unit, upper, end)  # "28 days-1 year"
        start *= np.where(lower_unit > 0, lower_unit, 1)
        end = end * np.where(upper_unit > 0, upper_unit, 1)
    return start, end


def read_ages(labels: ArrayLike) -> tuple[Array, Array | None]:
    """Where each interval starts (nan if it is no age), and ends if any label says."""
    values = labels if isinstance(labels, pd.Series) else np.asarray(labels)
    if values.dtype.kind in "iuf":
        return np.asarray(values, dtype=float), None
    flat = values if isinstance(values, pd.Series) else values.astype(object).ravel()
    codes, distinct = pd.factorize(flat, use_na_sentinel=False)
    start, end = spans([_label(each) for each in distinct])
    numbers = np.array([x if isinstance(x, int | float) else np.nan for x in distinct], float)
    start = np.where(numbers < 0, numbers, start)[codes].reshape(values.shape)
    return start, None if np.isnan(end).all() else end[codes].reshape(values.shape)


def rising_ages(labels: ArrayLike) -> Array:
    """The starts of the intervals that a user asks for."""
    labels = np.array(labels, ndmin=1)
    start = read_ages(labels)[0]
    if (
        start.ndim > 1
        or not start.size
        or not np.isfinite(start).all()
        or (np.diff(start) <= 0).any()
    ):
        raise ValueError(f"ages must rise, as in [0, 1, 5] or ['0', '1-4', '5+'], not {labels}.")
    return start


def _label(entry: object) -> Label:
    if isinstance(entry, int | float | np.number):
        return Label(float(entry))
    return parse(str(entry).strip())
