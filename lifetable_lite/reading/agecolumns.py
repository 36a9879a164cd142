"""Where the ages are. Everything else on a sheet is found from there."""

from itertools import pairwise

import numpy as np

from ..door.vocabulary import names_age
from ..numerics import Array
from .agelabels import ages_in, parse_age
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
    return [c for c in candidates if _counts_up(ages_in(grid, top, c).start)] or [
        c for c in candidates if _counts_up(_worded_ages(grid, c))
    ]


def _worded_ages(grid: Grid, column: int) -> Array:
    """Labels such as "1-4 years" are ages in whatever order they come."""
    distinct = np.unique(grid.word[:, column])[:_LOOK_AHEAD]
    return np.unique([parse_age(grid.words[word])[0].lower for word in distinct])


def holds_ages(grid: Grid, rows: Rows, column: int) -> bool:
    start = ages_in(grid, rows, column).start
    figures = ~np.isnan(start) | ~np.isnan(grid.number[rows, column])
    return bool((start * 2 == np.round(start * 2)).sum() > 0.7 * figures.sum())


def _counts_up(start: Array) -> bool:
    start = start[~np.isnan(start)]
    steps = np.isin(np.diff(start), (1, 4, 5))
    return len(start) > 2 and start.min() == 0 and steps.mean() > 0.7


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
        variety[column] = len(set(ages.start[(ages.start >= 0) & ~ages.was_date]))
    columns = [column for column in columns if variety[column] * 3 >= max(variety.values())]
    panels = [[columns[0]]]
    for left, right in pairwise(columns):
        if np.isnan(grid.number[rows, left + 1 : right]).all():
            panels[-1].append(right)
        else:
            panels.append([right])
    # Without a heading, a count on the left is more likely to number the rows.
    return [max(panel, key=variety.__getitem__) if headed else panel[-1] for panel in panels]


def with_ages_down(grid: Grid) -> Grid | None:
    """A sheet whose ages run across, laid out again with a row for each age."""
    word_age = np.array([parse_age(word)[0].lower for word in grid.words])
    for top in range(min(len(grid), _LOOK_AHEAD)):
        start = np.fmax(word_age[grid.word[top]], grid.number[top])
        if _counts_up(start):
            break
    else:
        return None
    across = np.flatnonzero(~np.isnan(start))
    labels = int(across[0])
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
    down = Grid(len(source), labels + 2, grid.name)
    word = np.array([down.intern(text) for text in grid.words], dtype=np.int32)[grid.word]
    cells = np.repeat(spread, copies)
    for new, old in ((down.number, grid.number), (down.word, word)):
        new[:, :labels] = old[source, :labels]
        new[cells, labels] = np.tile(old[top, across], spread.sum())
        new[cells, labels + 1] = old[spread][:, across].ravel()
    down.word[: top + 1, labels] = word[: top + 1, labels]
    headers = np.isin(source, [top, *below[repeats]])
    down.word[headers, labels:] = down.intern("age"), down.intern("value")
    return down
