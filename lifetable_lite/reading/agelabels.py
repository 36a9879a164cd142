"""Ages in a file: "0 Jahre", "Y_LT1", "De 1 a 4 años", and the dates made of "1-4"."""

import datetime
import math
import re
from dataclasses import dataclass

import numpy as np

from ..numerics import Array
from .grid import Grid, Rows
from .vocabulary import NOT_AN_INTERVAL, WORDS, plain

OLDEST = 200
_PREFIX, _UNDER, _OVER = ("|".join(WORDS["ages"][part]) for part in ("prefix", "under", "over"))
_BIRTH = re.compile(rf"(?:(?:{_PREFIX}) ?)?(?:{_UNDER}) ?(?:\d\d?|one|un|um|einem)\b\D{{0,20}}")
_INTERVAL = re.compile(
    rf"['=\"\[]*(?:(?:{_PREFIX}) ?)?(?:(?:>=?|≥|ge|\+) ?)?(\d{{1,3}}(?:\.\d+)?)(?![\d/]|[.,]\d)"
    r"(?:\D{1,14}(\d{1,3}))?\D{0,24}"
)
_TRANSLATION = re.compile(r"(?<=[a-z]) / .*")  # "1 to 4 years / 1 à 4 ans"
_OPEN = re.compile(_OVER)
_MONTHS = [re.compile(rf"\b(?:{names})[a-z]*") for names in WORDS["months"]]
_DATE = re.compile(r"(\d+)[-/. ]+(\d+)(?:[-/. ]+(\d+))?\.?(?:[ t]\d+:\d+.*)?")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)


@dataclass(frozen=True)
class Ages:
    start: Array  # nan where the cell is not an age
    is_open: np.ndarray
    was_date: np.ndarray


def ages_in(grid: Grid, rows: Rows, column: int) -> Ages:
    start, is_open, was_date = grid.each_word(parse_age, rows, column).reshape(-1, 3).T
    value = grid.number[rows, column]
    start = np.where((value >= 0) & (value <= OLDEST), value, start)
    serial = (value > 36_000) & (value < 60_000) & (value == np.round(value))
    for days in np.unique(value[serial])[:20]:
        date = _SPREADSHEET_EPOCH + datetime.timedelta(days)
        start[value == days] = _age_behind_date(date.isoformat()) or np.nan
    return Ages(start, is_open > 0, (was_date > 0) | (serial & ~np.isnan(start)))


def parse_age(label: str) -> tuple[float, bool, bool]:
    """The start of the interval or nan, whether it is open, and whether it was a date."""
    label = _TRANSLATION.sub("", label)
    text = plain(label) if len(label) < 50 else ""
    if not text or NOT_AN_INTERVAL.search(text):
        return math.nan, False, False
    if (start := _age_behind_date(text)) is not None:
        return start, False, start == start
    if _BIRTH.fullmatch(text):
        return 0.0, False, False
    found = _INTERVAL.fullmatch(text.replace(",", ";") if text[0] == "[" else text)
    if not found or float(found[1]) > OLDEST:
        return math.nan, False, False
    return float(found[1]), bool(_OPEN.search(text)), False


def _age_behind_date(text: str) -> float | None:
    """The start of the one age group that gives this date: nan if unclear, None if no date."""
    named = False
    for month, pattern in enumerate(_MONTHS, 1):
        text, count = pattern.subn(str(month), text)
        named |= bool(count)
    found = _DATE.fullmatch(text)
    if not found or not (named or found[3] or "/" in text):
        return None
    parts = [int(part) for part in found.groups() if part]
    if len(parts) == 2:
        pairs = {tuple(sorted(part % 100 for part in parts))}
    else:
        year = parts.pop(0 if parts[0] > 31 else 2) % 100
        low, high = sorted(parts)
        pairs = {(low, high), (high, year)} if low == 1 else {(low, high)}  # 10-14: October 2014
    starts = {a for a, b in pairs if b - a == 1 or (a % 5 == 0 and b - a in (4, 5))}
    starts |= {a for a, b in pairs if a == 1 and b in (4, 5)}
    return float(starts.pop()) if len(starts) == 1 else math.nan
