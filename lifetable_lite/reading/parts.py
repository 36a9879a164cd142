"""From a block to parts: columns of measures that share their keys and ages."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..door import vocabulary as words
from ..door.keys import combined
from ..door.report import listed
from ..errors import counted
from ..numerics import Array
from . import headings, titles, unnamed
from .agecolumns import distinct_age_columns
from .agelabels import Ages, ages_in
from .blocks import Block
from .grid import Grid
from .headings import Column
from .keys import Key, choose_keys, holds_codes, holds_years, key_in, known_key, occurrence
from .measures import ALONE, RATES, Series, identify, name_by_numbers
from .request import Ask, Request
from .unnamed import Indicator, Sample


@dataclass
class Part:
    keys: dict[str, Any]  # one label, or one for each row
    title: tuple[str, ...]
    age: Array
    values: dict[str, Array]


def parts_of(grid: Grid, block: Block, candidates: list[int], request: Request) -> Iterator[Part]:
    rows = block.rows
    columns = headings.columns_under(block.header, grid.width)
    request.seen |= dict.fromkeys(column.heading for column in columns if column.cells)
    headed = [at for at in candidates if any(map(words.names_age, columns[at].cells))]
    # "between ages" may be only one line of the heading over a measure.
    headed = [at for at in headed if not words.name_of(*columns[at].cells)] or headed
    uncoded = [at for at in headed if not holds_codes(columns[at])]
    age_columns = distinct_age_columns(grid, rows, candidates, uncoded or headed)
    ages = {at: _ages(grid, block, columns[at], request) for at in age_columns}
    age = ages[age_columns[0]].start
    others = [
        column
        for column in columns
        if column.position not in (*headed, *age_columns)
        and request.role(column.cells, column.position) != ""
    ]
    for column in others:
        panel = max((at for at in ages if at < column.position), default=min(ages))
        column.ages = ages[panel].start[:1].tobytes()
    values, indicator, title = _values(grid, block, others, age_columns[0], age, request)
    taken = {column.position for column in values}
    rest = [
        column
        for column in others
        if column.position not in taken
        and (known_key(column, request) or not words.is_ignored(column.heading))
    ]
    which = indicator.key.codes if indicator else np.zeros(len(rows), dtype=int)
    keys = choose_keys(grid, rows, rest, age, which, request)
    _list_columns(grid, rows, columns, {*age_columns, *taken}, keys, indicator, request)
    # With one indicator to a row, several rows of the file make one row of a table.
    target = np.arange(len(rows))
    if indicator:
        age_code = pd.factorize(age, use_na_sentinel=False)[0]
        end_code = pd.factorize(ages[age_columns[0]].end, use_na_sentinel=False)[0]
        place = combined(age_code, end_code, *(key.codes for key in keys.values()))
        target = combined(place, occurrence(combined(place, which)))
    source = np.unique(target, return_index=True)[1]

    for (panel, labels), group in _groups(values, ages).items():
        start = ages[panel].start[source]
        if np.isnan(start).all():
            continue
        series = []
        for column in group:
            numbers = _numbers(grid, rows, column, request)
            if column.name:
                series.append(
                    Series(column, column.name, numbers[source] if indicator else numbers)
                )
            elif indicator:
                series += _by_indicator(numbers, indicator, target, request)
        found = identify([_scaled_by_title(each, block) for each in series], start, request)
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


def _values(
    grid: Grid, block: Block, others: list[Column], age_column: int, age: Array, request: Request
) -> tuple[list[Column], Indicator | None, tuple[str, ...]]:
    """The columns of values, named and labelled; any indicator; and the rest of the title."""
    rows, title, indicator = block.rows, block.title, None
    numeric = [column for column in others if _holds_numbers(grid, rows, column.position)]
    _check_for_spill(grid, block, numeric, request)
    headings.name_columns(numeric, block.header, request)
    keys = [c for c in others if not c.name and _is_key(grid, rows, c, request)]
    top = slice(unnamed.SAMPLE_ROWS)
    codes = (key_in(grid, rows[top], key.position, age[top]).codes for key in keys)
    one = unnamed.first_table(age, *codes)
    sample = Sample(grid.number[rows[one]].T, age[one])
    free = [c for c in numeric if c not in keys and (c.name or not words.is_ignored(c.heading))]
    name_by_numbers(free, sample.of(free), sample.age, request)
    loose = []
    if not _suffice(free, request):
        loose = unnamed.value_columns(free, sample, block, age_column)
        indicator = unnamed.find_indicator(grid, rows, others, loose, age, request)
        if not indicator:
            line = unnamed.name_from_context(grid, block, free, loose, sample, request)
            title = tuple(x for x in title if x != words.without_labels(line))
    values = [column for column in free if column.name or (indicator and column in loose)]
    headings.label_columns(values, block.header)
    headings.label_groups(values, block.header)
    return [column for column in values if column.name or indicator], indicator, title


def _suffice(columns: list[Column], request: Request) -> bool:
    """Whether the columns that have names make a table."""
    measures = {column.name.measure for column in columns if column.name}
    counted = "deaths" in measures and measures & {"exposure", "population", "Lx"}
    return bool(measures & set(ALONE) or (counted and not request.measure))


def _is_key(grid: Grid, rows: np.ndarray, column: Column, request: Request) -> bool:
    if holds_years(grid.number[rows[:1000], column.position]) or request.role(column.cells):
        return True
    return (
        len(column.cells) == 1
        and bool(known_key(column, request))
        and not words.period_of(column.heading)
    )


def _list_columns(
    grid: Grid,
    rows: np.ndarray,
    columns: list[Column],
    taken: set[int],
    keys: dict[str, Key],
    indicator: Indicator | None,
    request: Request,
) -> None:
    roles = {key.position: f"the key {name!r}" for name, key in keys.items()}
    roles |= {indicator.key.position: "the name of each row's measure"} if indicator else {}
    for column in columns:
        at = column.position
        if at in roles:
            request.report.took(column.heading, roles[at])
        elif at not in taken and (
            grid.word[rows, at].any() or not np.isnan(grid.number[rows, at]).all()
        ):
            request.report.skip(f"The column {column.heading!r} was not used.", quietly=True)


def _ages(grid: Grid, block: Block, column: Column, request: Request) -> Ages:
    rows, report = block.rows, request.report
    ages = ages_in(grid, rows, column.position)
    report.took(column.heading, "age")
    if ages.was_date.any():
        at = int(ages.was_date.argmax())
        report.assume(
            f"A spreadsheet turned {ages.was_date.sum()} ages into dates, which were turned back: "
            f"{grid.text(rows[at], column.position)!r} in {grid.where(rows[at])} is the group that "
            f"starts at {ages.start[at]:g}."
        )
    said = words.AGE_REACHED.search(words.plain(" ".join([column.heading, *block.context])))
    single = (np.diff(np.unique(ages.start[ages.start >= 0])) == 1).all()
    if said and single and not request.role(column.cells, column.position):
        report.assume(
            f"The ages are those reached in the year ({said[0]!r}), so age 0 covers half a year, "
            "and age 1 starts at 0.5. To take them as they stand, pass "
            f"columns={{{column.cells[-1] if column.cells else column.position!r}: 'age'}}."
        )
        ends = np.where(ages.end == np.inf, np.inf, np.nan)
        return Ages(np.maximum(ages.start - 0.5, 0), ends, ages.was_date)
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
            raise Ask(
                f"{message} If its numbers hold commas, save the file with semicolons between "
                "the cells. If not, leave the extra cells out:",
                columns={c.position: None for c in numeric if c.position > last},
            )
        request.report.skip(f"{message} They were left out; name them with columns=.")
        return


def _by_indicator(
    numbers: Array, indicator: Indicator, target: np.ndarray, request: Request
) -> list[Series]:
    series = []
    for code, kind in enumerate(indicator.kinds):
        if kind.name:
            values, here = np.full(target.max() + 1, np.nan), indicator.key.codes == code
            values[target[here]] = numbers[here]
            series.append(Series(kind, kind.name, values))
        elif kind.cells[0]:
            request.report.skip(f"The rows of {kind.heading!r} were not used.", quietly=True)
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
                f"Entries under {column.heading!r} that are not numbers count as missing "
                f"({counted(len(wrong), 'cell')}): {listed(cells)}. Correct them in the file."
            )
    return grid.number[rows, column.position]


def _scaled_by_title(series: Series, block: Block) -> Series:
    """A title's "per 1,000" may be about anything, so it counts only for rates that need it."""
    if series.name.measure in RATES and series.name.scale == 1 and (series.values > 10).any():
        scale = max(map(words.scale_of, block.context))
        return replace(series, name=replace(series.name, scale=scale))
    return series
