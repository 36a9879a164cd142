"""One table, saved in many ways, reads the same."""

import gzip
import io

import pandas as pd
import pytest
from reading.office import assert_tables, by_sex, delimited, ods, rows, text, xlsx, zipped

import lifetable_lite as ll

LINES = [
    ["country", "sex", "age", "qx", "lx", "ex"],
    *(["Perú", sex, *row] for sex in ("female", "male") for row in rows("group qx lx ex", sex)),
]
PLAIN = text(LINES)


def assert_same(source, **options):
    pd.testing.assert_frame_equal(ll.read(source, **options), ll.read(io.StringIO(PLAIN)))


def test_the_plain_file():
    frame = ll.read(io.StringIO(PLAIN))
    assert list(frame) == ["country", "sex", "age", "qx", "ex"]
    assert frame.qx.tolist() == pytest.approx([line[3] for line in LINES[1:]], rel=1e-12)
    assert_tables(frame, "country sex", {("Perú", *key): e for key, e in by_sex().items()})
    assert set(frame.attrs) == {"columns", "skipped", "assumed", "e0_gap"}
    assert frame.attrs["skipped"] == frame.attrs["assumed"] == []


FILES = {
    "csv": lambda: delimited(LINES),
    "tsv": lambda: delimited(LINES, "\t"),
    "xlsx": lambda: xlsx({"Sheet1": LINES}),
    "ods": lambda: ods({"Sheet1": LINES}),
}


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda x: zipped({"table": x}).getvalue()])
def test_formats_by_path_and_open_file(kind, pack, tmp_path):
    path = tmp_path / "tabla de año.dat"
    path.write_bytes(pack(FILES[kind]().getvalue()))
    assert_same(path)
    assert_same(str(path))
    with path.open("rb") as file:
        assert_same(file)
        assert not file.closed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    assert_same(delimited(LINES, encoding=encoding))


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
def test_a_guessed_code_page_is_named(encoding):
    with pytest.warns(ll.AssumptionWarning, match=f"{encoding}.*encoding="):
        assert_same(delimited(LINES, encoding=encoding))
    assert_same(delimited(LINES, encoding=encoding), encoding=encoding)


def test_one_stray_byte_does_not_spoil_utf8():
    with pytest.warns(ll.AssumptionWarning, match="read as utf-8"):
        assert_same(io.BytesIO(PLAIN.encode() + b"Source: \xa9 the office\n"))


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("decimal", ".,")
def test_separators_and_decimal_marks(separator, decimal):
    assert_same(delimited(LINES, separator, decimal))


@pytest.mark.parametrize(
    ("mark", "decimal"), [(",", "."), (".", ","), (" ", ","), ("\xa0", ","), ("'", ".")]
)
def test_thousands_marks(mark, decimal):
    lines = [[age, f"{lx:,}".replace(",", mark), ex] for age, lx, ex in rows("group lx ex")]
    frame = ll.read(delimited([["age", "lx", "ex"], *lines], ";", decimal))
    assert frame.lx.tolist() == [lx for [lx] in rows("lx")]


FULL_WIDTH = {ord(c): ord(c) + 0xFEE0 for c in "0123456789."}
RESAVED = {
    "Windows line ends": PLAIN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "no final line end": PLAIN.rstrip(),
    "empty rows": PLAIN.replace("\n", "\n\n,,,,,\n"),
    "a separator line": "sep=;\n" + text(LINES, ";"),
    "spaces after commas": PLAIN.replace(",", ", "),
    "a trailing separator": PLAIN.replace("\n", ",\n"),
    "every cell quoted": "".join(",".join(f'"{c}"' for c in line) + "\n" for line in LINES),
    "every line quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "a title and notes": f"Life tables\n\n{PLAIN}\nSource: the office, 2024\n1. Provisional.\n",
    "capitals": PLAIN.replace("country,sex,age,qx,lx,ex", "COUNTRY,SEX,AGE,QX,LX,EX"),
    "row numbers": text([[at - 1 if at else "", *line] for at, line in enumerate(LINES)]),
    "columns reversed": text([line[::-1] for line in LINES]),
    "the header repeated": text([*LINES[:9], LINES[0], *LINES[9:]]),
    "an accent as a character of its own": PLAIN.replace("ú", "u\u0301", 1),
    "full-width digits": PLAIN.translate(FULL_WIDTH),
}


@pytest.mark.parametrize("how", RESAVED)
def test_text_saved_again(how):
    assert_same(io.StringIO(RESAVED[how]))


WORKBOOKS = {
    "numbers as text": {"a": [[str(cell) for cell in line] for line in LINES]},
    "away from the corner": {"a": [[], [], *(["", "", *line] for line in LINES)]},
    "a cover sheet": {"About": [["Life tables"], ["Ask the office."]], "a": LINES, "Empty": []},
    "text pasted into one column": {"a": [[line] for line in PLAIN.splitlines()]},
}


@pytest.mark.parametrize("how", WORKBOOKS)
def test_workbooks_saved_again(how):
    assert_same(xlsx(WORKBOOKS[how]))


def test_labels_stay_as_written():
    labels = ["NA", "<b>$x$</b>", "=1+1"]
    lines = [["country", "age", "mx"], *([x, *row] for x in labels for row in rows("age mx"))]
    assert ll.read(delimited(lines)).country.unique().tolist() == labels
