"""The steps from a file to a tidy frame, in order."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..door.published import review
from ..door.tables import Tables
from ..door.vocabulary import Name, name_of
from ..errors import TableError
from .agecolumns import find_age_columns, with_ages_down
from .assembly import assemble
from .blocks import cut
from .completeness import has_mortality, without_padding, without_unfinished
from .counts import with_exposure
from .encoding import as_utf8
from .grid import Grid
from .parts import Part, Unnamed, parts_of
from .request import Report, Request
from .source import Source, is_workbook, load, name_of_file
from .text import not_a_life_table, text_grid
from .titles import label_blocks
from .workbook import Sheets, sheet_grids


def read(
    source: Source,
    exposure: Source | None = None,
    *,
    sheet: Sheets = None,
    columns: Mapping[Any, str | None] | None = None,
    measure: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    r"""The life tables in a file, as a tidy frame for :func:`summarize` or :class:`LifeTable`.

    ``source`` is a path or an open file: HMD text, CSV, TSV, xlsx, xls or ods, also gzipped or
    zipped, of up to 1 GB and 5 million rows once unpacked. The frame has the keys that the file
    gives (such as country, sex, year and sheet), then age, the most precise of mx, qx and lx,
    and ax and ex where they are known. A rebuilt :math:`e_0` that misses the printed one by more
    than 0.05 years gives a warning. ``frame.attrs`` lists what was ``skipped`` and ``assumed``,
    and holds the largest ``e0_gap``. The other arguments settle what a file leaves open.

    ``exposure``
        A second file with the exposures, when ``source`` holds deaths.
    ``sheet``
        The name of a sheet, its position from 0, or a list of these. The default is all.
    ``columns``
        Names for columns, by heading or by position from 0: "age", a measure such as "lx" or
        "qx per 1000", any other name for a key, or None to leave the column out.
    ``measure``
        What the values are, such as "qx", where only years or sexes head the columns.
    ``decimal``, ``encoding``
        The decimal mark ("." or ",") and the encoding of text.

    >>> import io
    >>> download = io.StringIO('''Tabla de mortalidad, 2020
    ... ;Hombres;Mujeres
    ... Edad;m(x) por mil;m(x) por mil
    ... Menos de 1;12,5;10,0
    ... 1-59;2,5;1,5
    ... 60 y más;52,0;45,0
    ... ''')
    >>> ll.read(download)
          sex  year   age      mx
    0    male  2020   0.0  0.0125
    1    male  2020   1.0  0.0025
    2    male  2020  60.0  0.0520
    3  female  2020   0.0  0.0100
    4  female  2020   1.0  0.0015
    5  female  2020  60.0  0.0450
    """
    if decimal not in (None, ".", ","):
        raise TableError(f"decimal must be '.' or ',', not {decimal!r}.")
    request = Request(columns, measure)
    report = request.report
    if exposure is not None:
        request.expected = Name("deaths")
    tables = _tables_in(source, sheet, decimal, encoding, request)
    if exposure is not None:
        request.measure, request.expected = None, Name("exposure")
        exposures = _tables_in(exposure, sheet, decimal, encoding, request)
        tables = with_exposure(tables, exposures, report)
    request.check_all_matched()
    gap = math.nan
    if has_mortality(tables):
        tables = without_padding(tables, report)
        gap = float(np.fmax.reduce(review(tables, lambda count: None)))
        tables = without_unfinished(tables, report)
    else:
        tables.values.pop("age_end", None)
    frame = tables.frame()
    frame.attrs["skipped"], frame.attrs["assumed"] = report.deliver()
    frame.attrs["e0_gap"] = None if math.isnan(gap) else gap  # pandas compares attrs in a join
    return frame


def _tables_in(
    source: Source, sheet: Sheets, decimal: str | None, encoding: str | None, request: Request
) -> Tables:
    by_sheet: dict[str, list[Part]] = {}
    unnamed: list[Unnamed] = []
    first_line, report, guesses = "", request.report, Report()
    for grid in _grids(source, sheet, decimal, encoding, guesses):
        first_line = first_line or grid.first_line()
        if parts := _parts_in(grid, name_of_file(source), request, unnamed):
            by_sheet[grid.name] = parts
        else:
            report.skip(f"No life table was read from the sheet {grid.name!r}.", quietly=True)
        del grid  # the largest thing in memory
    if not by_sheet:
        if unnamed:
            raise TableError(str(unnamed[0]))
        request.check_all_matched()
        raise not_a_life_table(
            first_line,
            "No column of ages with numbers beside it was found. If it has one, name it by its "
            "heading or its position from 0, as in columns={0: 'age'}.",
        )
    for error in unnamed:
        report.skip(
            f"Skipped a table. {error}" + " Choose sheets with sheet=." * (len(by_sheet) > 1)
        )
    for name, parts in by_sheet.items():
        if len(by_sheet) > 1 and not (
            name_of(name) and all(len(p.values.keys() - {"age_end"}) == 1 for p in parts)
        ):
            for part in parts:
                part.keys["sheet"] = name
    tables = assemble([part for parts in by_sheet.values() for part in parts], report)
    for message in guesses.assumed:
        labels = tables.labels.to_numpy(dtype=object).ravel()
        report.assume(message, quietly=all(str(label).isascii() for label in set(labels)))
    return tables


def _grids(
    source: Source, sheet: Sheets, decimal: str | None, encoding: str | None, guesses: Report
) -> Iterator[Grid]:
    data, was_text = load(source)
    if is_workbook(data):
        return sheet_grids(data, sheet, decimal)
    if sheet is not None:
        raise TableError(
            "This file is text, not a workbook, so it has no sheets. Leave out sheet=."
        )
    data, code_page = as_utf8(data, None if was_text else encoding)
    if code_page:
        guesses.assume(
            f"The text is not valid UTF-8, and was read as {code_page}. If labels look wrong, pass "
            "encoding=."
        )
    return iter([text_grid(data, decimal)])


def _parts_in(grid: Grid, file: str, request: Request, unnamed: list[Unnamed]) -> list[Part]:
    age_columns = find_age_columns(grid, request)
    if not age_columns:
        turned = with_ages_down(grid)
        if turned is None:
            return []
        grid, age_columns = turned, [turned.width - 2]
    blocks = cut(grid, age_columns, request)
    label_blocks(blocks, grid.name, file)
    parts: list[Part] = []
    for block in blocks:
        try:
            parts += list(parts_of(grid, block, age_columns, request))
        except Unnamed as error:
            unnamed.append(error.with_traceback(None))
    return parts
