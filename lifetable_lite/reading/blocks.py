"""A sheet cut into blocks: runs of rows with ages, each under its header and titles."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..door import vocabulary as words
from ..door.report import listed
from ..errors import TableError, counted
from .agelabels import ages_in, parse_age
from .grid import Grid
from .request import Request

Line = list[str]


@dataclass
class Block:
    rows: np.ndarray
    header: list[Line]
    captions: list[str]  # the lines of text between this block and the one before
    labels: dict[str, str] = field(default_factory=dict)
    title: tuple[str, ...] = ()
    context: list[str] = field(default_factory=list)  # its captions, after the sheet's first ones
    symbol_in_file: list[str] = field(default_factory=list)  # the "qx" of qx_2020.csv


def cut(grid: Grid, age_columns: list[int], request: Request) -> list[Block]:
    age = np.full(len(grid), np.nan)
    for column in reversed(age_columns):
        start = ages_in(grid, slice(None), column).start
        age = np.where(np.isnan(start), age, start)
    data, text = _classify(grid, age, age_columns, request)
    rows, text_rows = np.flatnonzero(data), np.flatnonzero(text)
    if not rows.size:
        return []
    above = np.searchsorted(text_rows, rows)
    blocks: list[Block] = []
    runs: list[list[np.ndarray]] = []
    done = 0
    for run in np.split(rows, np.flatnonzero(np.diff(above)) + 1):
        upto = int(np.searchsorted(text_rows, run[0]))
        lines = {int(row): grid.row(row) for row in text_rows[done:upto]}
        header, captions = _split_lines(lines, age_columns, request, first=not blocks)
        block, done = Block(run, header or (blocks[-1].header if blocks else []), captions), upto
        if blocks and _continues(blocks[-1], block, 0 < age[run[0]] - age[runs[-1][-1][-1]] <= 10):
            runs[-1].append(run)
        else:
            blocks.append(block)
            runs.append([run])
    for block, pieces in zip(blocks, runs, strict=True):
        block.rows = np.concatenate(pieces)
    return blocks


def _classify(
    grid: Grid, age: np.ndarray, age_columns: list[int], request: Request
) -> tuple[np.ndarray, np.ndarray]:
    """Which rows hold data, and which hold text."""
    missing = np.array([bool(word) and words.is_missing(word) for word in grid.words])
    figures, amounts, filled = np.zeros((3, len(grid)), dtype=np.int32)
    for column in range(grid.width):
        value, word = grid.number[:, column], grid.word[:, column]
        present = ~np.isnan(value)
        filled += present | (word > 0)
        figures += missing[word]
        if column != age_columns[0]:
            figures += present
            amounts += (value >= 0) & ~((value >= 1500) & (value < 2200) & (value == value.round()))
    has_age = ~np.isnan(age)
    data = has_age & (figures > 0)
    if not data.any():
        return data, data
    # An age with nothing beside it is a gap in the table, unless it is a numbered footnote.
    wordy = grid.each_word(lambda x: bool(re.search(r"[^\W\d]", x)), slice(None), age_columns[0])
    data |= has_age & (~wordy | (np.roll(data, 1) & np.roll(data, -1)))
    for row in np.flatnonzero(data & ~np.append(False, data[:-1]) & (age == 1)):
        if _numbers_columns(grid.number[row]) and (grid.number[row] >= 0).sum() > 2:
            data[row], filled[row], amounts[row] = False, 0, 0
    stray = ~data & (amounts > 0) & (amounts * 2 >= np.median(amounts[data]))
    # Above the data, whole numbers may be headings, but a row like the first lost only its age.
    first = int(data.argmax())
    like_data = (np.isnan(grid.number[:first]) == np.isnan(grid.number[first]))[
        :, np.arange(grid.width) != age_columns[0]
    ].all(axis=1)
    stray[:first] &= (like_data & (np.nan_to_num(grid.number[:first]) % 1 > 0).any(axis=1)) | (
        (np.arange(first) == first - 1) & ~_numbers_columns(grid.number[first - 1])
    )
    # So may a few small whole numbers between two tables, as in "Table, 2".
    apart = np.flatnonzero(stray & ~np.roll(data, 1))
    stray[apart] = ~np.isin(np.nan_to_num(grid.number[apart]), range(26)).all(axis=1)
    named = np.array([words.names_age(word) for word in grid.words])
    stray &= ~named[grid.word[:, age_columns[0]]]
    _report_strays(
        grid, np.flatnonzero(stray), np.where(data, age, np.nan), age_columns[0], request
    )
    return data, (filled > 0) & ~data & ~stray


def _numbers_columns(row: np.ndarray) -> np.bool_:
    values = row[~np.isnan(row)]
    return (values == np.arange(1, len(values) + 1)).all()


def _report_strays(
    grid: Grid, rows: np.ndarray, age: np.ndarray, column: int, request: Request
) -> None:
    """Rows with numbers and no age. Inside a table, leaving one out would change the result."""
    if not rows.size:
        return
    expected = grid.each_word(_is_part_or_total, rows, column)
    for label in {grid.words[word] for word in np.unique(grid.word[rows[expected], column])}:
        request.report.skip(f"Rows with the age {label!r} were left out.", quietly=True)
    others = rows[~expected]
    padded = np.append(age, np.nan)
    for row in others[padded[others + 1] > padded[others - 1]][:1]:
        raise TableError(
            f"{grid.text(row, column)!r} in {grid.where(row)} is not an age. Write ages as 0, "
            "'1-4' or '110+'. If a spreadsheet made a date of it, format the column as text."
        )
    if others.size:
        places = [f"{grid.text(row, column)[:40]!r} in {grid.where(row)}" for row in others[:3]]
        request.report.skip(
            f"Left out {counted(len(others), 'row')} with numbers but no age: {listed(places)}. "
            "In a row that belongs to a table, write the age as 0, '1-4' or '110+'."
        )


def _is_part_or_total(text: str) -> bool:
    return bool(words.NOT_AN_INTERVAL.search(words.plain(text))) or parse_age(text)[0].lower >= 0


def _continues(previous: Block, block: Block, older: bool) -> bool:
    """Whether only a page break lies between two runs of rows."""
    if block.header != previous.header:
        return False
    if not block.captions:
        return True
    return older and all(
        label(line) in (None, *map(label, previous.captions))
        for line in block.captions
        for label in (words.sex_of, words.period_of)
    )


def _is_banner(line: Line) -> bool:
    cells = [cell for cell in line if cell and not words.is_note(cell)]
    return any(sum(bool(label(c)) for c in cells) > 1 for label in (words.sex_of, words.period_of))


def _split_lines(
    lines: dict[int, Line], age_columns: list[int], request: Request, first: bool
) -> tuple[list[Line], list[str]]:
    """The text above a run of data, as the rows of its header and as captions."""
    left = age_columns[0]

    def filled(row: int) -> list[int]:
        return [column for column, cell in enumerate(lines[row]) if cell]

    def names_columns(row: int) -> bool:
        line = lines[row]
        if line[filled(row)[0]].endswith(":") and len(filled(row)) < 3:  # "Comments:", and one
            return False
        if len(filled(row)) == 1 and filled(row)[0] <= left:
            return words.names_age(line[left]) and not words.sex_of(line[left])
        return any(
            words.names_age(line[c]) or request.role((line[c],)) for c in age_columns
        ) or any(
            request.name((cell,)) and (first or len(filled(row)) > 1)
            for cell in line[left + 1 :]
            if cell and len(cell) < 120
        )

    def is_heading(row: int) -> bool:
        """A lone cell is a caption, unless it is a few words over a column of values."""
        cells = {lines[row][column] for column in filled(row)}
        if lines[row][filled(row)[0]].endswith(":") and len(cells) < 3:
            return False
        if len(cells) > 1 or (names_columns(row) and len(filled(row)) > 1):
            return True
        cell = cells.pop()
        labelled = words.sex_of(cell) or words.period_of(cell) or words.is_note(cell)
        return not labelled and len(cell) < 40 and (filled(row)[0] > left or names_columns(row))

    order = list(lines)
    anchors = [row for row in order if names_columns(row) or _is_banner(lines[row])]
    if not anchors and first:
        anchors = [row for row in order if len(filled(row)) > 1]
    header = []
    if anchors:
        top = anchors[-1]
        for row in reversed([row for row in order if row < top]):
            if not is_heading(row) or (row < top - 1 and row not in anchors):
                break
            top = row
        header = [
            row
            for row in order
            if (row >= top and is_heading(row)) or row == anchors[-1] or _is_banner(lines[row])
        ]
    captions = []
    for row in order:
        cells = [cell for cell in dict.fromkeys(lines[row]) if cell]
        if row not in header and not words.is_note(cells[0]):
            captions.append(", ".join(cell for cell in cells if not words.is_note(cell)))
    return [lines[row] for row in header], captions
