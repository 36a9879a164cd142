"""Values whose headings name no measure: years, sexes, or one indicator to a row."""

from dataclasses import dataclass, replace

import numpy as np

from ..door import vocabulary as words
from ..door.report import listed
from ..door.vocabulary import Name
from ..numerics import Array
from . import headings, titles
from .blocks import Block
from .grid import Grid
from .headings import Column
from .identities import only_falls, shape
from .keys import Key, key_in, known_key
from .measures import RATES, name_by_numbers
from .request import Ask, Request

SAMPLE_ROWS = 200_000


class Unnamed(Ask):
    """A block has ages, but nothing says what its numbers are."""


@dataclass
class Indicator:
    """A column that says which measure each row holds, with a Column for each of its labels."""

    key: Key
    kinds: list[Column]


@dataclass
class Sample:
    """One table of a block: a row of numbers for each of the grid's columns, in order of age."""

    numbers: Array
    age: Array

    def of(self, columns: list[Column]) -> Array:
        return self.numbers[[column.position for column in columns]]

    def shapes(self, columns: list[Column]) -> list[str]:
        return [shape(numbers, self.age) for numbers in self.of(columns)]


def first_table(age: Array, *codes: np.ndarray) -> np.ndarray:
    """The positions of one row for each age, in order, among the rows labelled as the first is."""
    alike = ~np.isnan(age[:SAMPLE_ROWS])
    for each in codes:
        alike &= each[:SAMPLE_ROWS] == each[0]
    rows = np.flatnonzero(alike)
    return rows[np.unique(age[rows], return_index=True)[1]]


def value_columns(
    free: list[Column], sample: Sample, block: Block, age_column: int
) -> list[Column]:
    """Those that could hold values: unnamed, and changing with age."""
    free = [c for c in free if not c.name]
    free = [c for c in free if np.unique(sample.of([c])).size > 1] or free
    labelled = [c for c in free if any(words.period_of(x) or words.sex_of(x) for x in c.cells)]
    ranks = {c.position: words.value_rank(c.cells[-1]) for c in free if c.cells}
    ranked = sorted((rank, at) for at, rank in ranks.items() if rank is not None)
    if ranked and len(labelled) < 2:
        return [column for column in free if column.position == ranked[0][1]]
    spanning = len(block.header) > 1 and labelled
    right = [column for column in free if column.position > age_column]
    return (right if spanning else labelled) or right or free


def find_indicator(
    grid: Grid,
    rows: np.ndarray,
    columns: list[Column],
    values: list[Column],
    age: Array,
    request: Request,
) -> Indicator | None:
    """The likeliest indicator. It and its twins leave ``columns``."""
    keys = {}
    for column in columns if values else ():
        variety = np.unique(grid.word[rows, column.position])
        is_text = variety.any() and len(variety) < 100 and not words.is_ignored(column.heading)
        if is_text or known_key(column, request):
            keys[column.position] = key_in(grid, rows, column.position, age)
    found = []
    for column in [c for c in columns if c.position in keys and not known_key(c, request)]:
        key = keys[column.position]
        kinds = [Column(-1, (x,), request.name((x,)) if len(x) > 1 else None) for x in key.labels]
        others = [other.codes for other in keys.values() if other is not key]
        if 1 < len(kinds) <= 30:
            ages = age[first_table(age, *others)]
            sample = np.full((len(kinds), len(ages)), np.nan)
            for code in range(len(kinds)):
                own = first_table(np.where(key.codes == code, age, np.nan), *others)
                sample[code, np.searchsorted(ages, age[own])] = grid.number[
                    rows[own], values[0].position
                ]
            name_by_numbers(kinds, sample, ages, request)
        named = np.array([bool(kind.name) for kind in kinds])
        if named[key.codes].mean() > 0.3 or any(kind.family is not None for kind in kinds):
            found.append((named.sum(), Indicator(key, kinds)))
            columns.remove(column)
    return max(found, key=lambda pair: pair[0])[1] if found else None


def name_from_context(
    grid: Grid,
    block: Block,
    free: list[Column],
    loose: list[Column],
    sample: Sample,
    request: Request,
) -> str:
    """Name the loose columns by an argument, a title or their shape. Returns the title used."""
    headings.label_columns(loose, block.header)
    named = {column.name.measure for column in free if column.name}
    shapes, titled = sample.shapes(loose), titles.measure_in_titles(block)
    fractions = (sample.of(loose) < 1).sum() > (sample.of(loose) >= 1).sum()
    name, line, why = None, "", "heading"
    if request.measure and request.measure.measure not in named:
        name, why = request.measure, "your argument"
    elif named:
        if named <= {"exposure", "population"} and shapes in (["rate"], ["mx"]):
            name, why = _by_shape(loose, ["mx"], request), "numbers"  # a rate of those exposed
    elif titled and not (fractions and titled[0].measure in ("ex", "Tx")):
        name, line = replace(titled[0], scale=1), titled[1]
    elif request.expected or (titles.has_hmd_header(block) and sample.age[-1] == 110):
        name = request.expected or (Name("mx") if fractions else None)
    else:
        name, why = _by_shape(loose, shapes, request), "numbers"
    if not (name and loose):
        error = _refusal(grid, block, loose, sample)
        if not named or ("measure" in error.arguments and not request.expected):
            raise error
        return ""
    # Beside columns that have the measure's shape, those that lack it are something else.
    fitting = ("rate", *RATES) if name.measure in RATES else (name.measure,)
    for column, its_shape in zip(loose, shapes, strict=True):
        if its_shape in fitting or column.labels or not set(shapes) & set(fitting):
            column.name, column.why = name, why
    return line


def _by_shape(values: list[Column], shapes: list[str], request: Request) -> Name | None:
    kinds = set(shapes) - {"", "rate"}
    # Rates are sometimes capped at 1, and words that differ by column may be what says so.
    worded = {words.without_labels(column.heading) for column in values if len(column.cells) == 1}
    if len(kinds) != 1 or (kinds == {"qx"} and len(worded - {""}) > 1):
        return None
    [measure] = kinds
    if shapes.count("rate") > (shapes.count(measure) if measure in RATES else 0):
        return None
    request.report.assume(
        f"Nothing names the values, which look like {measure} and were read so. To settle it, "
        "pass measure=."
    )
    return Name("deaths", symbol="d") if measure == "dx" else Name(measure)


def _refusal(grid: Grid, block: Block, values: list[Column], sample: Sample) -> Unnamed:
    seen = [
        f"{column.heading!r}: {', '.join(f'{x:g}' for x in numbers[:3])}, …"
        for column, numbers in zip(values, sample.of(values), strict=True)
    ]
    text = (
        f"Nothing says what the numbers from {grid.where(block.rows[0])} on are "
        f"({listed(seen, 6) or 'there are none'})."
    )
    shapes = set(sample.shapes(values))
    falling = [c for c, x in zip(values, sample.of(values), strict=True) if only_falls(x)]
    if not shapes & {"rate", "qx", "mx"}:
        if falling:
            question = f"{text} {falling[0].heading!r} only falls. If it counts the survivors:"
            return Unnamed(question, columns={falling[0].position: "lx"})
        return Unnamed(
            f"{text} None looks like mx, qx or lx. If one is, name it by its heading or its "
            "position from 0, as in columns={1: 'lx'}."
        )
    likelier = "qx" if "qx" in shapes or (np.diff(sample.age) == 1).all() else "mx"
    return Unnamed(
        f"{text} They may be death rates (mx) or probabilities of dying (qx), which give different "
        "results. Name each with columns=, or all with measure='mx' or measure='qx':",
        measure=likelier,
    )
