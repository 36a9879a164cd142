"""What a header of one or more rows says about each column of numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from ..door import vocabulary as words
from ..door.vocabulary import Name
from .blocks import Line
from .request import Request


@dataclass
class Column:
    position: int
    cells: tuple[str, ...]
    name: Name | None = None
    labels: dict[str, str] = field(default_factory=dict)
    why: str = "heading"  # what gave it its name
    ages: bytes = b""  # those on its left, since the halves of a table may stand side by side
    family: int | None = None  # shared by the columns whose numbers prove each other

    @property
    def heading(self) -> str:
        return " ".join(self.cells) or f"column {self.position}"


def columns_under(header: list[Line], width: int) -> list[Column]:
    return [Column(at, tuple(line[at] for line in header if line[at])) for at in range(width)]


def name_columns(columns: list[Column], header: list[Line], request: Request) -> None:
    """Name each column from its own cells, or from a heading that spans it."""
    header = [_with_sexes_spelt_out(line) for line in header]
    spans = [_spanned(line) for line in header]
    counts = [Counter(line) for line in header]
    for column in columns:
        at = column.position
        cells = tuple(line[at] for line in header if line[at])
        if request.role(column.cells, at) is not None:
            cells = column.cells
        column.name = request.name(cells, at)
        if request.role(cells, at):
            column.why = "your argument"
        if column.name or request.role(cells, at) is not None or words.is_ignored(" ".join(cells)):
            continue
        for depth in reversed(range(len(header))):
            cell = header[depth][at]
            if cell and (words.sex_of(cell) or words.period_of(cell) or counts[depth][cell] > 1):
                column.name = request.name(tuple(span[at] for span in spans[:depth] if span[at]))
                if column.name:
                    break


def label_columns(columns: list[Column], header: list[Line]) -> None:
    """Give each column the sex and the period that stand over it."""
    sources = [_measure(c) for c in columns if _measure(c) in ("mx", "qx", "lx", "deaths", "")]
    # In a lone table, the year in a heading such as "Population 2019" is about that column only.
    lone = len(set(sources)) == len(sources) > 0 and "" not in sources
    aside = {c.position for c in columns if lone and _measure(c) not in sources}
    for line in map(_with_sexes_spelt_out, header):
        line = [
            "" if words.is_note(cell) or (at in aside and words.name_of(cell)) else cell
            for at, cell in enumerate(line)
        ]
        for key, read in (("sex", words.sex_of), ("year", words.period_of)):
            for column, label in zip(columns, _spread(line, read, columns), strict=True):
                if label:
                    column.labels[key] = label


def label_groups(columns: list[Column], header: list[Line]) -> None:
    """Where measures repeat under the same labels, find the row that tells them apart."""
    if len({(*column.labels.items(), _measure(column)) for column in columns}) == len(columns):
        return
    choices = [_spread(line, lambda cell: cell or None, columns) for line in reversed(header)]
    choices += [[words.beside_symbol(column.heading) for column in columns]]
    if not any(column.name for column in columns):
        choices += [[column.heading for column in columns]]
    for labels in choices:
        groups = defaultdict(list)
        for column, label in zip(columns, labels, strict=True):
            groups[*column.labels.items(), label].append(_measure(column))
        alike = len({tuple(sorted(measures)) for measures in groups.values()}) == 1
        most = max(
            max(Counter(m for m in g if m != "lx").values(), default=1) for g in groups.values()
        )
        if alike and most == 1 and all(labels) and len(set(labels)) > 1:
            if any(column.name for column in columns) and any(map(words.name_of, labels)):
                continue
            for column, label in zip(columns, labels, strict=True):
                column.labels["group"] = str(label)
            return
    by_labels = defaultdict(list)
    for column in columns:
        by_labels[column.ages, *column.labels.items()].append(column)
    for group in by_labels.values():
        _label_panels(_panels(group))


def _panels(columns: list[Column]) -> list[list[Column]]:
    """The tables among columns that no row of the header tells apart."""
    families = [column.family for column in columns if column.family is not None]
    if len(set(families)) > 1:
        panels, family = defaultdict(list), families[0]
        for column in columns:
            family = family if column.family is None else column.family
            panels[family].append(column)
        return list(panels.values())
    measures = [_measure(column) for column in columns]
    size = len(set(measures))
    if size > 1 and measures == measures[:size] * (len(measures) // size):
        return [columns[at : at + size] for at in range(0, len(columns), size)]
    # Variants, as in mx_low and mx_high. Any other column belongs to none of them.
    for measure in ("qx", "mx", "lx"):
        rivals = [c for c in columns if _measure(c) == measure]
        alike = len({bool(c.name and c.name.symbol) for c in rivals}) == 1
        if not families and alike and len({c.heading for c in rivals}) == len(rivals) > 1:
            for column in columns:
                column.name = column.name if column in rivals else None
            return [[column] for column in rivals]
    return []


def _label_panels(panels: list[list[Column]]) -> None:
    """Each gets the words that are in all its headings and not in every panel's, or a number."""
    if len(panels) < 2:
        return
    split = [[re.findall(r"[^\W_]+", " ".join(c.cells)) for c in panel] for panel in panels]
    own = [[word for word in first if all(word in x for x in rest)] for first, *rest in split]
    names = [" ".join(w for w in each if not all(w in other for other in own)) for each in own]
    if len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(panels) + 1)]
    for panel, name in zip(panels, names, strict=True):
        for column in panel:
            column.labels["group"] = name or panel[0].heading


def _measure(column: Column) -> str:
    return column.name.measure if column.name else ""


def _spanned(line: Line) -> Line:
    """A merged cell holds its text on the left only."""
    filled, last = [], ""
    for cell in line:
        last = cell or last
        filled.append(last)
    return filled


def _with_sexes_spelt_out(line: Line) -> Line:
    """A letter alone, or at the end of a heading, as in "deaths_m"."""
    found = [re.fullmatch(r"(.{2,}[_ .]|)([a-z])", cell, re.I) for cell in line]
    others = {x[1] for x in found if x and x[1] and x[2].casefold() not in "mfhwvktb"}
    found = [None if x and x[1] in others else x for x in found]
    letters = {each[2].casefold() for each in found if each}
    if len(letters & set("mfhwvk")) < 2:
        return line
    sexes = words.sexes_of_letters(letters, " ".join(line))
    return [
        x[1] + sexes.get(x[2].casefold(), x[2]) if x else c
        for c, x in zip(line, found, strict=True)
    ]


def _spread(
    line: Line, read: Callable[[str], str | None], columns: list[Column]
) -> list[str | None]:
    """The label that one row of the header gives to each column."""
    labels = [label for cell in line if cell and (label := read(cell))]
    spanned = _spanned(line)
    if not labels or not all(column.name for column in columns):
        over = [read(spanned[column.position]) for column in columns]
        beside = len(labels) == 1 and not any(read(line[c.position]) for c in columns)
        return [labels[0]] * len(columns) if beside else over
    # Headings may be centred over their panels. If there is one for each, their order decides.
    panels, panel = [], -1
    for column in columns:
        panel += column.name == columns[0].name
        panels.append(panel)
    if len(labels) == panel + 1:
        return [labels[panel] for panel in panels]
    return [read(spanned[column.position]) for column in columns]
