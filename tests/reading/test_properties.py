"""What holds for any file."""

import contextlib
import io
import warnings
from functools import cache

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading.office import delimited, headed, rows, text

import lifetable_lite as ll
from lifetable_lite.reading.numerals import number

HEADER = ["sex", "age", "qx", "lx", "ex"]
BODY = [[sex, *row] for sex in ("female", "male") for row in rows("group qx lx ex", sex)]
CELLS = st.sampled_from(
    ["", ".", "age", "qx", "Lx", "sex", "Males", "Total", "2000", "0", "1-4", "85+", "4-Jan",
     "45295", "0,5", "-1", "100000", "inf", "1e400", "True", '"', "value"]
)  # fmt: skip


@cache
def plain():
    return ll.read(delimited([HEADER, *BODY]))


@given(
    body=st.permutations(BODY),
    order=st.permutations(range(len(HEADER))),
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_order_and_dialect_change_nothing(body, order, separator, decimal, encoding):
    lines = [[line[at] for at in order] for line in (HEADER, *body)]
    frame = ll.read(delimited(lines, separator, decimal, encoding))
    frame = frame.sort_values(["sex", "age"], ignore_index=True)
    pd.testing.assert_frame_equal(frame, plain())


@given(
    value=st.floats(0, 1e9),
    digits=st.integers(0, 6),
    marks=st.sampled_from([",.", ".,", " ,", " .", "'."]),
)
def test_printed_numbers_read_back(value, digits, marks):
    printed = f"{value:,.{digits}f}".translate(str.maketrans(",.", marks))
    assert number(printed, marks[1]) == float(f"{value:.{digits}f}")


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 5), CELLS), min_size=1, max_size=8))
def test_a_damaged_table_reads_or_gives_a_table_error(changes):
    lines = [[*line, ""] for line in (HEADER, *BODY[:6])]
    for row, column, cell in changes:
        lines[row][column] = cell
    content = "\n".join(";".join(map(str, line)) for line in lines)
    with (
        contextlib.suppress(ll.TableError),
        warnings.catch_warnings(action="ignore", category=ll.AssumptionWarning),
    ):
        assert ll.read(io.StringIO(content)).age.notna().all()


@given(row=st.integers(1, 18), factor=st.floats(0.1, 3))
def test_a_wrong_rate_is_announced_or_harmless(row, factor):
    lines = headed("group mx ex")
    lines[row][1] = round(lines[row][1] * factor, 6)
    with warnings.catch_warnings(record=True, action="always") as caught:
        summary = ll.summarize(ll.read(io.StringIO(text(lines))))
    if not caught and summary.problem.isna().all():
        assert summary.e0[0] == pytest.approx(lines[1][2], abs=0.05)
