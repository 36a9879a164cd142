"""A made-up statistics office: its life tables, and the files that it saves them in."""

import csv
import io
import zipfile
from functools import cache
from xml.sax.saxutils import escape

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lifetable_lite as ll

SEXES = ("female", "male", "total")
GRIDS = {"abridged": [0, 1, *range(5, 90, 5)], "single": range(101), "long": range(111)}
DECIMALS = {"mx": 6, "qx": 6, "px": 6, "ax": 2, "ex": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0}
STEPS = 200  # in a year


@cache
def table(sex="female", grid="abridged", year=2020):
    """A Siler population's table, by the trapezoid rule and without the package."""
    level = {"female": 1.0, "male": 1.7, "total": 1.3}[sex] * 1.02 ** (2020 - year)
    x = np.arange(140 * STEPS + 1) / STEPS
    hazard = 0.007 * -np.expm1(-3 * x) + 4e-4 * x + 2.5e-4 * np.expm1(0.096 * x)
    alive = 1e5 * np.exp(-level * hazard)
    ahead = np.append(np.cumsum((alive[1:] + alive[:-1])[::-1])[::-1], 0) / (2 * STEPS)
    age = np.array(GRIDS[grid])
    lx, Tx, width = alive[age * STEPS], ahead[age * STEPS], np.append(np.diff(age), 0)
    dx, Lx = -np.diff(lx, append=0), -np.diff(Tx, append=0)
    group = [f"{a}-{a + n - 1}" if n > 1 else f"{a}" for a, n in zip(age, width, strict=True)]
    group[-1] += "+"
    columns = {"age": age, "group": group, "n": width, "lx": lx, "dx": dx, "Lx": Lx, "Tx": Tx}
    columns |= {"mx": dx / Lx, "qx": dx / lx, "px": 1 - dx / lx, "ex": Tx / lx}
    return pd.DataFrame(columns | {"ax": (Lx - width * (lx - dx)) / dx})


def e0(sex="female", year=2020):
    return table(sex, year=year).ex[0]


def rows(names, sex="female", grid="abridged", year=2020):
    """The columns named in a string, rounded as they would be printed."""
    printed = table(sex, grid, year).round(DECIMALS)
    printed = printed.astype({name: int for name, digits in DECIMALS.items() if not digits})
    return printed[names.split()].astype(object).to_numpy().tolist()


def headed(names, *args, **kwargs):
    return [names.replace("group", "age").split(), *rows(names, *args, **kwargs)]


def beside(*panels):
    return [[cell for row in line for cell in row] for line in zip(*panels, strict=True)]


def text(lines, separator=",", decimal="."):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(
        [str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in line]
        for line in lines
    )
    return out.getvalue()


def delimited(lines, separator=",", decimal=".", encoding="utf-8"):
    return io.BytesIO(text(lines, separator, decimal).encode(encoding))


def aligned(lines, title=""):
    """Text in the layout of the Human Mortality Database."""
    body = "".join("".join(f"{cell!s:>13}" for cell in line) + "\n" for line in lines)
    dated = f"{title}\tLast modified: 03 Jan 2024;  Methods Protocol: v6 (2017)\n\n"
    return io.StringIO(dated + body if title else body)


def xlsx(sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append([None if cell == "" else cell for cell in line])
    book.save(out)
    return io.BytesIO(out.getvalue())


def ods(sheets):
    def cell(value):
        if isinstance(value, str):
            inner = f'office:value-type="string"><text:p>{escape(value)}</text:p>'
        else:
            inner = f'office:value-type="float" office:value="{value}">'
        return f"<table:table-cell {inner}</table:table-cell>"

    body = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, x))}</table:table-row>" for x in lines)
        + "</table:table>"
        for name, lines in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f"{body}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return io.BytesIO(out.getvalue())


def keys(frame):
    return list(frame.columns[: frame.columns.get_loc("age")])


def assert_tables(frame, names, expected):
    """The frame has just these keys and tables, and each has its e0 to 0.05 years."""
    summary = ll.summarize(frame)
    assert keys(frame) == names.split()
    labels = [tuple(row) for row in summary[names.split()].to_numpy(dtype=object)]
    wanted = {key if isinstance(key, tuple) else (key,): value for key, value in expected.items()}
    assert len(labels) == len(wanted)
    assert dict(zip(labels, summary.e0, strict=True)) == pytest.approx(wanted, abs=0.05)


def assert_one_table(frame, sex="female"):
    assert ll.summarize(frame).e0.tolist() == pytest.approx([e0(sex)], abs=0.05)


def by_sex(*others):
    return {(sex, *others): e0(sex) for sex in ("female", "male")}


def follow_advice(error, file=None):
    """Run the call that a refusal ends with."""
    return eval(str(error).splitlines()[-1], {"ll": ll, "file": file})
