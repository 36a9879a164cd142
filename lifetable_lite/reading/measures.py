"""Which measure each column holds, where the heading alone does not settle it."""

from dataclasses import dataclass, replace

import numpy as np

from ..door.vocabulary import Name
from ..errors import TableError
from ..numerics import Array
from .request import Report

RATES = ("mx", "qx", "px")


@dataclass(frozen=True)
class Series:
    heading: str
    name: Name
    values: Array


def identify(columns: list[Series], age: Array, report: Report) -> dict[str, Array]:
    """At most one column for each measure, with rates no longer per thousand."""
    first = int(np.nanargmin(age))
    columns = _without_commutation(columns, first)
    columns = _tell_lx_from_Lx([_by_size(column, first) for column in columns], age, first)
    chosen: dict[str, Series] = {}
    for column in sorted(columns, key=_preference):
        measure = column.name.measure
        if measure == "Sx" or (np.isnan(column.values).all() and measure in chosen):
            continue
        rival = chosen.setdefault(measure, column)
        if rival is column or np.array_equal(rival.values, column.values, equal_nan=True):
            continue
        if measure in ("mx", "qx", "lx") and _preference(rival)[:2] == _preference(column)[:2]:
            raise TableError(
                f"Two columns, {rival.heading!r} and {column.heading!r}, both hold {measure}, and "
                "no heading tells them apart. Leave one out by its heading or its position from "
                "0, as in columns={3: None}."
            )
        report.skip(f"{rival.heading!r} gives {measure}, not {column.heading!r}.", quietly=True)
    if "population" in chosen and "exposure" not in chosen:
        chosen["exposure"] = chosen["population"]
        if not chosen.keys() & {"mx", "qx", "lx"}:
            report.assume(
                f"{chosen['exposure'].heading!r} stands in for the exposure, which is right for "
                "a mid-year population. To confirm it, name it 'exposure' in columns=."
            )
    chosen.pop("population", None)
    return {
        measure: column.values / column.name.scale if measure in RATES else column.values
        for measure, column in chosen.items()
    }


def guess(values: Array, age: Array) -> str | None:
    """The measure of a column that nothing names, if its values allow only one."""
    known = values[~np.isnan(values)]
    if len(known) < 3:
        return None
    falling = np.diff(values)[np.diff(age) > 0]
    if _is_radix(values[np.nanargmin(age)]) and not (falling > 0).any():
        return "lx"
    if known.max() == 1 and (values[age == np.nanmax(age)] == 1).all():
        return "qx"
    return "mx" if np.median(known) < 0.5 and 1 < known.max() < 10 and age[0] == 0 else None


def _preference(column: Series) -> tuple[bool, bool, int]:
    """Counted deaths before the table's own dx; otherwise a symbol before a description."""
    name = column.name
    empty = bool(np.isnan(column.values).all())
    second = name.symbol == "d" if name.measure == "deaths" else not name.symbol
    return empty, second, len(column.heading)


def _is_radix(value: float) -> bool:
    return bool(value >= 1 and np.log10(value) % 1 == 0)


def _without_commutation(columns: list[Series], first: int) -> list[Series]:
    """Actuarial tables go on with D, M, A, N and a, where D starts at the radix."""
    if any(column.name.symbol in ("n", "N") for column in columns):
        radixes = [c.values[first] for c in columns if c.name.measure in ("lx", "Lx")]
        for at, column in enumerate(columns):
            if column.name.symbol in ("d", "D") and column.values[first] in radixes:
                return columns[:at]
    return columns


def _renamed(column: Series, measure: str) -> Series:
    return replace(column, name=replace(column.name, measure=measure))


def _by_size(column: Series, first: int) -> Series:
    """Ex may be an exposure, Px a population, and Sx survivors or a survival ratio."""
    measure, values = column.name.measure, column.values
    if column.name.symbol in ("s", "S") and values[first] < 1:
        return _renamed(column, "Sx")
    if column.name.certain or measure not in ("ex", "px", "Sx"):
        return column
    if measure == "Sx":
        return _renamed(column, "lx") if values[first] > 1 and _is_radix(values[first]) else column
    if (values > 150).sum() > (values <= 150).sum() and column.name.scale == 1:
        return _renamed(column, "exposure" if measure == "ex" else "population")
    return column


def _tell_lx_from_Lx(columns: list[Series], age: Array, first: int) -> list[Series]:
    pair = [column for column in columns if column.name.measure in ("lx", "Lx")]
    # "Survivors between ages x and x + 1" is Lx, so words that agree settle nothing.
    distinct = len({column.name.measure for column in pair}) == len(pair)
    worded = all(column.name.certain for column in pair)
    if (worded and distinct) or len(pair) > 2:
        return columns
    at_radix = [column for column in pair if _is_radix(column.values[first])]
    if len(at_radix) == 2 and pair[0].name == pair[1].name:
        return columns
    if len(at_radix) == 1:
        survivors = at_radix[0]
    elif not distinct and not worded:
        # Over one year Lx is the smaller of the two, and over a wider interval the larger.
        wide = not (age == age[first] + 1).any()
        survivors = sorted(pair, key=lambda column: column.values[first])[0 if wide else 1]
    else:
        return columns
    return [
        _renamed(column, "lx" if column is survivors else "Lx")
        if column.name.measure in ("lx", "Lx")
        else column
        for column in columns
    ]
