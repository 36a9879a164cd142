"""From a block to parts: columns of measures that share their keys and ages."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..door import vocabulary as words
from ..door.keys import combined
from ..door.vocabulary import Name
from ..errors import TableError
from ..numerics import Array
from . import headings, titles
from .agecolumns import distinct_age_columns
from .agelabels import Ages, ages_in
from .blocks import Block
from .grid import Grid
from .headings import Column
from .keys import Key, choose_keys, holds_codes, key_in, known_key, occurrence
from .measures import RATES, Series, guess, identify
from .request import Request, listed


class Unnamed(TableError):
    """A block has ages, but nothing says what its numbers are."""


@dataclass
class Part:
    keys: dict[str, Any]  # one label, or one for each row
    title: tuple[str, ...]
    age: Array
    values: dict[str, Array]


def parts_of(grid: Grid, block: Block, candidates: list[int], request: Request) -> Iterator[Part]:
    rows = block.rows
    columns = headings.columns_under(block.header, grid.width)
    headed = [at for at in candidates if any(map(words.names_age, columns[at].cells))]
    uncoded = [at for at in headed if not holds_codes(columns[at])]
    age_columns = distinct_age_columns(grid, rows, candidates, uncoded or headed)
    ages = {at: _ages(grid, rows, at, request) for at in age_columns}
    age = ages[age_columns[0]].start
    others = [
        column
        for column in columns
        if column.position not in (*headed, *age_columns)
        and request.role(column.cells, column.position) != ""
    ]
    numeric = [column for column in others if _holds_numbers(grid, rows, column.position)]
    _check_for_spill(grid, block, numeric, request)
    headings.name_columns(numeric, block.header, request)
    values = [column for column in numeric if column.name]
    indicator = None
    if not values:
        values = _unnamed_values(numeric, block, age_columns[0], request)
        indicator = _indicator(grid, rows, others, age, request)
    if not values:
        raise Unnamed(_unnamed_message(grid, block, columns))
    headings.label_columns(values, block.header)
    headings.label_groups(values, block.header)

    taken = {column.position for column in values}
    rest = [
        column
        for column in others
        if column.position not in taken
        and (known_key(column, request) or not words.is_ignored(column.heading))
    ]
    which = indicator.codes if indicator else np.zeros(len(rows), dtype=int)
    keys = choose_keys(grid, rows, rest, age, which, request)
    for column in rest:
        if column in numeric and column.cells and not known_key(column, request):
            request.report.skip(f"The column {column.heading!r} gave no values.", quietly=True)
    # With one indicator to a row, several rows of the file make one row of a table.
    target = np.arange(len(rows))
    if indicator:
        age_code = pd.factorize(age, use_na_sentinel=False)[0]
        place = combined(
            age_code, ages[age_columns[0]].end == np.inf, *(k.codes for k in keys.values())
        )
        target = combined(place, occurrence(combined(place, which)))
    source = np.unique(target, return_index=True)[1]

    for (panel, labels), group in _groups(values, ages).items():
        start, title = ages[panel].start[source], block.title
        if np.isnan(start).all():
            continue
        series = []
        for column in group:
            numbers = _numbers(grid, rows, column, request)
            if indicator:
                series += _by_indicator(numbers, indicator, target, request)
            elif column.name:
                series.append(Series(column.heading, column.name, numbers))
            else:
                name, line = _name_from_context(block, numbers, start, request)
                if not name:
                    raise Unnamed(_unnamed_message(grid, block, columns))
                series.append(Series(column.heading, name, numbers))
                title = tuple(x for x in title if x != words.without_labels(line))
        found = identify([_scaled_by_title(each, block) for each in series], start, request.report)
        kept = slice(None) if not np.isnan(start).any() else ~np.isnan(start)
        named: dict[str, Any] = block.labels | dict(labels)
        named |= {name: key.take(source[kept]) for name, key in keys.items()}
        if "cohort" in keys and "year" not in keys:
            named.pop("year", None)
        elif titles.is_cohort(block) and "year" in named and "cohort" not in named:
            named["cohort"] = named.pop("year")
        if not np.isnan(ages[panel].end).all():
            found["age_end"] = ages[panel].end[source]
        yield Part(named, title, start[kept], {m: v[kept] for m, v in found.items()})


def _ages(grid: Grid, rows: np.ndarray, column: int, request: Request) -> Ages:
    ages = ages_in(grid, rows, column)
    if ages.was_date.any():
        at = int(ages.was_date.argmax())
        request.report.assume(
            f"A spreadsheet turned {ages.was_date.sum()} ages into dates, which were turned back: "
            f"{grid.text(rows[at], column)!r} in {grid.where(rows[at])} is the group that starts "
            f"at {ages.start[at]:g}."
        )
    return ages


def _holds_numbers(grid: Grid, rows: np.ndarray, column: int) -> bool:
    numbers = np.count_nonzero(~np.isnan(grid.number[rows, column]))
    if not numbers or numbers * 2 >= len(rows):
        return bool(numbers)
    return bool(numbers >= np.count_nonzero(~grid.each_word(words.is_missing, rows, column)))


def _check_for_spill(grid: Grid, block: Block, numeric: list[Column], request: Request) -> None:
    """Numbers to the right of the last heading may mean that a row's cells have shifted."""
    last = max((at for line in block.header for at, cell in enumerate(line) if cell), default=None)
    for column in numeric:
        if last is None or column.position <= last or request.role((), column.position):
            continue
        row = block.rows[~np.isnan(grid.number[block.rows, column.position])][0]
        message = f"There are more cells in {grid.where(row)} than the header has."
        if grid.separator == ",":
            raise TableError(
                f"{message} If its numbers hold commas, save the file with semicolons between "
                f"the cells. To leave the column out, pass columns={{{column.position}: None}}."
            )
        request.report.skip(f"{message} They were left out; name them with columns=.")
        return


def _unnamed_values(
    numeric: list[Column], block: Block, age_column: int, request: Request
) -> list[Column]:
    """The columns of values, where their headings name no measure."""
    free = [
        column
        for column in numeric
        if not (len(column.cells) == 1 and known_key(column, request))
        or words.period_of(column.heading)
    ]
    free = [column for column in free if not words.is_ignored(column.heading)]
    labelled = [
        column
        for column in free
        if any(words.period_of(cell) or words.sex_of(cell) for cell in column.cells)
    ]
    ranks = {c.position: words.value_rank(c.cells[-1]) for c in free if c.cells}
    ranked = sorted((rank, at) for at, rank in ranks.items() if rank is not None)
    if ranked and len(labelled) < 2:
        return [column for column in free if column.position == ranked[0][1]]
    spanning = len(block.header) > 1 and labelled
    right = [column for column in free if column.position > age_column]
    return (right if spanning else labelled) or right


def _indicator(
    grid: Grid, rows: np.ndarray, columns: list[Column], age: Array, request: Request
) -> Key | None:
    """The column that says which measure each row holds. It and its twins leave ``columns``."""
    found = []
    for column in list(columns):
        if not 0 < len(np.unique(grid.word[rows, column.position])) < 100:
            continue
        if not grid.word[rows, column.position].any() or words.is_ignored(column.heading):
            continue
        key = key_in(grid, rows, column.position, age)
        named = np.array([len(x) > 1 and bool(request.name((x,))) for x in key.labels])
        if named[key.codes].mean() > 0.3:
            found.append((named.sum(), key))
            columns.remove(column)
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _by_indicator(
    numbers: Array, indicator: Key, target: np.ndarray, request: Request
) -> list[Series]:
    series = []
    for code, label in enumerate(indicator.labels):
        if name := request.name((label,)):
            values, here = np.full(target.max() + 1, np.nan), indicator.codes == code
            values[target[here]] = numbers[here]
            series.append(Series(label, name, values))
        elif label:
            request.report.skip(f"The rows of {label!r} were not used.", quietly=True)
    return series


def _groups(values: list[Column], ages: dict[int, Ages]) -> dict[tuple, list[Column]]:
    """Columns by their labels and the nearest ages on their left."""
    same = {
        at: next(k for k in ages if np.array_equal(ages[k].start, mine.start, equal_nan=True))
        for at, mine in ages.items()
    }
    groups = defaultdict(list)
    for column in values:
        panel = max((at for at in ages if at < column.position), default=min(ages))
        repeated = not column.labels and any(
            other.name == column.name and other.position < panel for other in values
        )
        groups[panel if repeated else same[panel], tuple(column.labels.items())].append(column)
    return groups


def _numbers(grid: Grid, rows: np.ndarray, column: Column, request: Request) -> Array:
    if grid.word[rows, column.position].any():
        wrong = rows[~grid.each_word(words.is_missing, rows, column.position)]
        if wrong.size:
            cells = [
                f"{grid.text(r, column.position)[:40]!r} in {grid.where(r)}" for r in wrong[:3]
            ]
            request.report.skip(
                f"{len(wrong)} cells under {column.heading!r} are not numbers, and count as "
                f"missing: {listed(cells)}. Correct them in the file."
            )
    return grid.number[rows, column.position]


def _name_from_context(
    block: Block, numbers: Array, age: Array, request: Request
) -> tuple[Name | None, str]:
    """The measure of a column headed by a year or a sex, and the title that gave it."""
    if request.measure:
        return request.measure, ""
    fractions = (numbers < 1).sum() > (numbers >= 1).sum()
    if titled := titles.measure_in_titles(block):
        name, line = titled
        if not (fractions and name.measure in ("ex", "Tx")):
            return replace(name, scale=1, certain=True), line
    if request.expected:
        return request.expected, ""
    if titles.has_hmd_header(block):
        return (Name("mx") if fractions else None), ""
    if measure := guess(numbers, age):
        request.report.assume(
            f"Nothing names the values, which look like {measure} and were read so. To settle "
            "it, pass measure=."
        )
        return Name(measure), ""
    return None, ""


def _scaled_by_title(series: Series, block: Block) -> Series:
    """A title's "per 1,000" may be about anything, so it counts only for rates that need it."""
    if series.name.measure in RATES and series.name.scale == 1 and (series.values > 10).any():
        scale = max(map(words.scale_of, block.context))
        return replace(series, name=replace(series.name, scale=scale))
    return series


def _unnamed_message(grid: Grid, block: Block, columns: list[Column]) -> str:
    seen = listed([repr(column.heading) for column in columns if column.cells], 8) or "none"
    return (
        f"Nothing says what the numbers from {grid.where(block.rows[0])} on are (headings: "
        f"{seen}). Name a column by its heading or its position from 0, as in columns={{1: 'qx'}}, "
        "or name them all, as in measure='qx' or measure='mx'."
    )
