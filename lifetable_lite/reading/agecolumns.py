"""Where the ages are. Everything else on a sheet is found from there."""

import re
from itertools import pairwise

import numpy as np

from ..door.vocabulary import names_age
from ..numerics import Array
from .agelabels import OLDEST, ages_in, parse_age
from .grid import Grid, Rows
from .request import Request

_LOOK_AHEAD = 400


def find_age_columns(grid: Grid, request: Request) -> list[int]:
    """The columns that the caller names; else those headed as ages; else those that count up."""
    if "age" in request.columns.values():
        named = np.array([request.role((word,)) == "age" for word in grid.words])
        columns = range(grid.width)
        return [c for c in columns if request.role((), c) == "age" or named[grid.word[:, c]].any()]
    named = np.array([names_age(word) for word in grid.words])
    headed = []
    for column in range(grid.width):
        for row in np.flatnonzero(named[grid.word[:, column]])[:3]:
            if holds_ages(grid, slice(row + 1, row + _LOOK_AHEAD), column):
                headed.append(column)
                break
    if headed or not len(grid):
        return headed
    top = slice(_LOOK_AHEAD)
    candidates = [column for column in range(grid.width) if holds_ages(grid, top, column)]
    for from_birth in (True, False):
        in_order = [c for c in candidates if _counts_up(ages_in(grid, top, c).start, from_birth)]
        if found := in_order or [
            c for c in candidates if _counts_up(_worded_ages(grid, c), from_birth)
        ]:
            return found
    return []


def likeliest_age_column(grid: Grid) -> int | None:
    """For advice: the first column whose entries mostly rise, beside some other numbers."""
    for column in range(min(grid.width - 1, 20)):
        start = ages_in(grid, slice(_LOOK_AHEAD), column).start
        steps = np.diff(start[~np.isnan(start)])
        if len(steps) > 1 and (steps > 0).mean() > 0.8:
            return column
    return None


def _worded_ages(grid: Grid, column: int) -> Array:
    """Labels such as "1-4 years" are ages in whatever order they come."""
    distinct = np.unique(grid.word[:, column])[:_LOOK_AHEAD]
    return np.unique([parse_age(grid.words[word])[0].lower for word in distinct])


def holds_ages(grid: Grid, rows: Rows, column: int) -> bool:
    start = ages_in(grid, rows, column).start
    figures = ~np.isnan(start) | ~np.isnan(grid.number[rows, column])
    rising = (np.diff(start[figures]) > 0).all() and figures.sum() > 2
    return bool(rising or (start * 4 == np.round(start * 4)).sum() > 0.7 * figures.sum())


def has_steps(grid: Grid, column: int) -> bool:
    """False for the first column of values under a heading that spans a row of ages."""
    start = ages_in(grid, slice(_LOOK_AHEAD), column).start
    distinct = np.unique(start[~np.isnan(start)])
    return _counts_up(distinct) or _counts_up(start, from_birth=False)


def _counts_up(start: Array, from_birth: bool = True) -> bool:
    """Ages rise by regular steps. Those that start later must run into old age."""
    start = start[~np.isnan(start)]
    steps = np.diff(start)[np.diff(start) != 0]
    if (
        len(steps) < 2
        or np.isin(steps, (1, 4, 5, 10)).mean() <= 0.7
        or steps.size > 2 * np.sum(steps > 0) - 2
    ):
        return False
    if from_birth:
        return bool(start.min() == 0 and np.unique(start).size > 2 + 2 * (len(start) > 20))
    numbers_rows = start.min() == 1 and (steps[steps > 0] == 1).all()
    return len(steps) > 5 and 60 <= start.max() <= 130 and not numbers_rows


def distinct_age_columns(
    grid: Grid, rows: np.ndarray, columns: list[int], headed: list[int]
) -> list[int]:
    """One column for each panel, without the widths, codes and ends printed beside it."""
    rows = rows[:_LOOK_AHEAD]
    if len(columns) == 1:
        return columns
    columns = [c for c in headed or columns if holds_ages(grid, rows, c)] or columns
    variety = {}
    for column in columns:
        ages = ages_in(grid, rows, column)
        starts = set(ages.start[(ages.start >= 0) & ~ages.was_date])
        variety[column] = len(starts) + 0.5 * (0 in starts)  # starts, before midpoints and ends
    columns = [column for column in columns if variety[column] * 3 >= max(variety.values())]
    panels = [[columns[0]]]
    for left, right in pairwise(columns):
        if np.isnan(grid.number[rows, left + 1 : right]).all():
            panels[-1].append(right)
        else:
            panels.append([right])
    # Without a heading, a count on the left is more likely to number the rows.
    return [max(panel, key=variety.__getitem__) if headed else panel[-1] for panel in panels]


def _stem(heading: str) -> tuple[str, str]:
    found = re.fullmatch(r"(\D+?)[\s_.(]*(\d+)(?:[_.]?(\d+))?(\D*?)\)?", heading)
    return (found[1], "-".join(filter(None, found.group(2, 3))) + found[4]) if found else ("", "")


def with_ages_down(grid: Grid) -> Grid | None:
    """A sheet whose ages run across, laid out again with a row for each age."""
    # A heading may be a name and an age, as in "qx_0" or "Dra85".
    split = [("", word) if parse_age(word)[0].lower >= 0 else _stem(word) for word in grid.words]
    word_age = np.array([parse_age(age)[0].lower for _, age in split])
    for top in range(min(len(grid), _LOOK_AHEAD)):
        start = np.fmax(word_age[grid.word[top]], grid.number[top])
        start[start > OLDEST] = np.nan
        if _counts_up(start) or (_counts_up(start, False) and (start >= 0).mean() > 0.6):
            break
    else:
        return None
    across = np.flatnonzero(~np.isnan(start))
    stems, ages = zip(*(split[word] for word in grid.word[top, across]), strict=True)
    kept = np.flatnonzero(np.isnan(start))
    labels = len(kept)
    below = np.arange(top + 1, len(grid))
    repeats = (grid.word[below] == grid.word[top])[:, across].all(axis=1) & (
        np.nan_to_num(grid.number[below][:, across]) == np.nan_to_num(grid.number[top, across])
    ).all(axis=1)
    spread = np.append(
        np.zeros(top + 1, bool), ~np.isnan(grid.number[below][:, across]).all(axis=1)
    )
    spread[below[repeats]] = False
    copies = np.where(spread, len(across), 1)
    source = np.repeat(np.arange(len(grid)), copies)
    down = Grid(len(source), labels + 3, grid.name)
    word = np.array([down.intern(text) for text in grid.words], dtype=np.int32)[grid.word]
    cells = np.repeat(spread, copies)
    for new, old in ((down.number, grid.number), (down.word, word)):
        new[:, :labels] = old[:, kept][source]
        new[cells, labels + 2] = old[spread][:, across].ravel()
    down.number[cells, labels + 1] = np.tile(grid.number[top, across], spread.sum())
    down.word[cells, labels + 1] = np.tile([*map(down.intern, ages)], spread.sum())
    down.word[: top + 1, labels + 1] = word[: top + 1, across[0]]
    headers = np.isin(source, [top, *below[repeats]])
    down.word[headers, labels + 1 :] = down.intern("age"), down.intern(stems[0] or "value")
    if len(set(stems)) > 1:
        down.word[cells, labels] = np.tile([*map(down.intern, stems)], spread.sum())
        down.word[headers, labels], down.word[headers, -1] = (
            down.intern("name"),
            down.intern("value"),
        )
    return down
