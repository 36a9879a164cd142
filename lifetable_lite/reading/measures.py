"""Which measure each column holds: by its numbers first, and then by its heading."""

from dataclasses import dataclass, replace

import numpy as np

from ..door.vocabulary import Name, is_radix, period_of
from ..numerics import Array
from . import identities
from .headings import Column
from .request import Ask, Request

RATES = ("mx", "qx", "px")
ALONE = (*RATES, "lx")  # each of these is a whole table


@dataclass(frozen=True)
class Series:
    column: Column
    name: Name
    values: Array


def name_by_numbers(columns: list[Column], sample: Array, age: Array, request: Request) -> None:
    """Name the columns that prove each other in one table, whose values are ``sample``."""
    proofs = identities.prove(sample, age)
    for at, proof in proofs.items():
        column, said = columns[at], columns[at].name
        people = said is not None and said.measure in ("exposure", "population")
        agrees = said is not None and proof.allows("Lx" if people else said.measure)
        measure = said.measure if said and agrees else proof.measure
        if request.role(column.cells, column.position) is not None:
            if said and not agrees:
                request.report.assume(
                    f"{column.heading!r} was read as {said.measure}, as you asked, but its numbers "
                    f"are those of {measure}."
                )
            column.family = proof.family
            continue
        if said and not agrees and {said.measure, measure} - {"lx", "Lx", "Sx"}:
            request.report.assume(
                f"The heading {column.heading!r} says {said.measure}, but its numbers are those of "
                f"{measure}, and were read so. To overrule that, name it in columns=.",
                quietly=said.measure == "Sx",
            )
        symbol = "d" if measure == "deaths" else said.symbol if said and agrees else ""
        column.name = Name(measure, proof.scale, symbol, certain=True)
        column.family, column.why = proof.family, "heading and numbers" if agrees else "numbers"
    for column, values in zip(columns, sample, strict=True):
        if (
            column.why == "heading"
            and column.name
            and column.name.measure in ("lx", "Lx", "Tx", "ex")
        ):
            column.name = None if abs(identities.level(values, age)) < 1 else column.name
    in_rows = any(column.position < 0 for column in columns)  # where any two may be in proportion
    if not (proofs or in_rows or any(c.name and c.name.measure in ALONE for c in columns)):
        _name_counts(columns, sample, age, request)


def _name_counts(columns: list[Column], sample: Array, age: Array, request: Request) -> None:
    said = [column.name.measure if column.name else "" for column in columns]
    pairs = [
        pair
        for pair in identities.counts(sample, age)
        if said[pair[0]] in ("", "deaths") and said[pair[1]] in ("", "population", "exposure")
    ]
    pairs = [pair for pair in pairs if said[pair[0]] or said[pair[1]]] or pairs
    if len(pairs) != 1 or request.measure or request.expected:
        return
    deaths, people = (columns[at] for at in pairs[0])
    for column, measure in ((deaths, "deaths"), (people, "exposure")):
        if not column.name:
            column.name, column.why = Name(measure, certain=True), "numbers"
            request.report.assume(
                f"{deaths.heading!r} ÷ {people.heading!r} is like a human death rate, so they "
                "were read as deaths and exposure. To confirm it, name them in columns=."
            )


def identify(series: list[Series], age: Array, request: Request) -> dict[str, Array]:
    """At most one column for each measure, with rates no longer per thousand."""
    first, report = int(np.nanargmin(age)), request.report
    proved = any(each.column.family is not None for each in series)
    usable = _as_asked(_by_size(_without_commutation(series, first), age, first, request), request)
    chosen: dict[str, Series] = {}
    for each in sorted(usable, key=preference):
        measure = each.name.measure
        doubtful = proved and measure in ("px", "Lx", "Tx") and each.column.why == "heading"
        if measure == "Sx" or (doubtful and each.column.family is None):
            continue
        rival = chosen.setdefault(measure, each)
        if (
            measure in (*ALONE, "deaths", "exposure", "population")
            and (measure in ALONE or not any(x.name.measure in ALONE for x in usable))
            and preference(rival)[:-1] == preference(each)[:-1]
            and not np.array_equal(rival.values, each.values, equal_nan=True)
        ):
            raise Ask(
                f"Two columns, {rival.column.heading!r} and {each.column.heading!r}, both hold "
                f"{measure}, and nothing tells them apart. Leave one out with columns=:",
                columns={
                    each.column.position if each.column.position >= 0 else each.column.heading: None
                },
            )
    if "population" in chosen and "exposure" not in chosen:
        chosen["exposure"] = chosen["population"]
        if not chosen.keys() & set(ALONE):
            pooled = any(len(period_of(x.column.heading) or "") > 4 for x in series)
            message = "stands in for the exposure, which is right for one year's deaths."
            report.assume(f"{chosen['exposure'].column.heading!r} {message}", quietly=not pooled)
    chosen.pop("population", None)
    deaths, people = chosen.get("deaths"), chosen.get("exposure")
    # The table's own deaths did not happen in a population that is printed beside it.
    apart = not people or (
        deaths and deaths.column.family is not None and people.column.family is None
    )
    if deaths and deaths.name.symbol == "d" and apart and not request.expected:
        chosen["dx"] = chosen.pop("deaths")
    for each in series:
        if not any(each.column is other.column for other in chosen.values()):
            report.skip(f"The column {each.column.heading!r} was not used.", quietly=True)
    for measure, each in chosen.items():
        scale = f" per {each.name.scale:,}" if each.name.scale > 1 and measure in RATES else ""
        report.took(each.column.heading, f"{measure}{scale}, by {each.column.why}")
    return {
        measure: each.values / each.name.scale if measure in RATES else each.values
        for measure, each in chosen.items()
    }


def preference(each: Series) -> tuple[bool, bool, bool, bool, int]:
    """An argument, then proof, then a symbol. But counted deaths come before the table's own."""
    name, column = each.name, each.column
    evidence = column.family is None, not name.symbol
    if name.measure == "deaths":
        evidence = column.family is not None, name.symbol == "d"
    empty = bool(np.isnan(each.values).all())
    return empty, column.why != "your argument", *evidence, len(column.heading)


def _as_asked(series: list[Series], request: Request) -> list[Series]:
    """With measure=, that measure is what the table is built from."""
    if (wanted := request.measure) and wanted.symbol == "d":
        return [replace(x, name=wanted) if x.name.measure == "deaths" else x for x in series]
    if not wanted or wanted.measure not in ALONE:
        return series
    sources = [each for each in series if each.name.measure in (*ALONE, "deaths")]
    others = [each for each in series if not any(each is source for source in sources)]
    kept = [each for each in sources if each.name.measure == wanted.measure]
    if not kept and len(lone := [each for each in sources if each.name.measure in ALONE]) == 1:
        kept, lone[0].column.why = lone, "your argument"
    if not kept:
        held = ", ".join(f"{x.column.heading!r} ({x.name.measure})" for x in series)
        raise Ask(f"measure= asks for {wanted.measure}, but the columns are {held}.", measure=None)
    scales = [wanted.scale if wanted.scale > 1 else each.name.scale for each in kept]
    named = (replace(x, name=replace(x.name, measure=wanted.measure, scale=scale))
             for x, scale in zip(kept, scales, strict=True))  # fmt: skip
    return [*named, *others]


def _without_commutation(series: list[Series], first: int) -> list[Series]:
    """Actuarial tables go on with D, M, A, N and a, where D starts at the radix."""
    if any(each.name.symbol in ("n", "N") for each in series):
        radixes = [each.values[first] for each in series if each.name.measure in ("lx", "Lx")]
        for at, each in enumerate(series):
            if each.name.symbol in ("d", "D") and each.values[first] in radixes:
                return series[:at]
    return series


def _by_size(series: list[Series], age: Array, first: int, request: Request) -> list[Series]:
    """Headings that have two meanings, where no identity has settled which."""
    alone = sum(each.name.measure in (*ALONE, "Sx", "deaths") for each in series) == 1
    has_lx = any(each.name.measure == "lx" for each in series)
    result = []
    for each in series:
        name, values = each.name, each.values
        measure, oldest = name.measure, values[age == np.nanmax(age)]
        if each.column.why != "heading" or request.measure:
            pass
        elif measure in ("Sx", "Lx") and is_radix(values[first]) and not has_lx:
            measure = "lx"
        elif measure == "deaths" and alone and identities.shape(values, age) == "dx":
            name = replace(name, symbol="d")
        elif name.symbol in ("s", "S") and values[first] < 1:
            measure = "px" if alone else "Sx"
        elif (
            measure in ("ex", "px") and not name.certain and np.nanmedian([0, *values[:200]]) > 150
        ):
            measure = measure if name.scale > 1 else "exposure" if measure == "ex" else "population"
        elif measure == "mx" and alone and not name.symbol and (oldest == 1).all() and len(age) > 9:
            measure = "mx" if (values > 1).any() else "qx"
        if measure in RATES and measure != name.measure:
            request.report.assume(
                f"By their numbers, the values were read as {measure}, a chance for each interval "
                "of age. To overrule that, pass measure= or columns=."
            )
        result.append(replace(each, name=replace(name, measure=measure)))
    return result
