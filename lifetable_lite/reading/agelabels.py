"""Ages in the cells of a file, and the dates that a spreadsheet makes of "1-4"."""

import datetime
import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from ..door import labels
from ..door.labels import Label
from ..door.vocabulary import WORDS, plain
from ..numerics import Array
from .grid import Grid, Rows

OLDEST = 1400  # days of a mouse; a larger number is more likely a year
_MONTHS = [re.compile(rf"\b(?:{names})[a-z]*") for names in WORDS["months"]]
_DATE = re.compile(r"(\d+)[-/. ]+(\d+)(?:[-/. ]+(\d+))?\.?(?:[ t]\d+:\d+.*)?")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)


@dataclass(frozen=True)
class Ages:
    start: Array  # nan where the cell is not an age
    end: Array  # inf if the interval is open, nan if the label does not say
    was_date: np.ndarray


def ages_in(grid: Grid, rows: Rows, column: int) -> Ages:
    value = grid.number[rows, column]
    codes, distinct = pd.factorize(grid.word[rows, column])
    texts = [grid.words[word] for word in distinct]
    serial = (value > 36_000) & (value < 60_000) & (value == np.round(value))
    for days in np.unique(value[serial])[:20]:
        codes[value == days] = len(texts)
        texts.append((_SPREADSHEET_EPOCH + datetime.timedelta(days)).isoformat())
    parsed = [parse_age(text) for text in texts]
    found = [label for label, _ in parsed]
    # Days and months may be printed above the first year that they make up.
    if (value == 0).any() or any(x.lower == 0 and x.upper_unit in (0, 1) for x in found):
        found = [Label() if 0 < label.upper_unit < 1 else label for label in found]
    start, end = labels.spans(found)
    start = np.where((value >= 0) & (value <= OLDEST) & (value != 999), value, start[codes])
    return Ages(start, end[codes], np.array([was for _, was in parsed], dtype=bool)[codes])


@lru_cache(maxsize=4096)
def parse_age(text: str) -> tuple[Label, bool]:
    """The label, and whether it had become a date."""
    group = _group_behind_date(plain(text)) if len(text) < 50 else None
    label = group or labels.parse(text)
    return (label, bool(group)) if 0 <= label.lower + 1 <= OLDEST else (Label(), False)


def _group_behind_date(text: str) -> Label | None:
    """The one age group that gives this date: no age if that is unclear, None if no date."""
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
    groups = [(a, b) for a, b in pairs if b - a == 1 or (a % 5 == 0 and b - a in (4, 5))]
    groups += [(a, b) for a, b in pairs if a == 1 and b in (4, 5)]
    return Label(*groups[0]) if len(groups) == 1 else Label(math.nan)
