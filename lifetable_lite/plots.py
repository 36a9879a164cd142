"""The book's plotting style, and the plots that its chapters repeat.

Each plot draws on ``ax``, or on a new figure, and returns the axes.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import Bbox, ScaledTranslation

from ._change import layout
from ._curves.smoothing import drawing_step
from ._numerics.arrays import Array, accumulate_from_end
from ._output import coverage
from ._output.names import shown_name
from ._output.palette import CAUSES, COLOURS, OTHERS, SYMBOLS, colour_of, symbol_of
from .language import to_translate, tr
from .lifetable import CauseTable
from .measures import MEASURES, full_name
from .schedule import Schedule

__all__ = [
    "ages",
    "causes",
    "contributions",
    "deaths",
    "hazard",
    "history",
    "label",
    "mark",
    "sensitivities",
    "split",
    "survival",
    "use_style",
]

STYLE = Path(__file__).with_name("book.mplstyle")
_SIDES = {"early": to_translate("{measure}, early"), "late": to_translate("{measure}, late")}


def use_style() -> None:
    """Give all later figures the book's style.

    >>> ll.plots.use_style()
    """
    plt.style.use(STYLE)


def ages(schedule: Schedule) -> Array:
    """Ages at which to draw a schedule: the middle of each year, for a human one.

    A table's hazard may jump at each birthday, and the midpoints show its trend.

    >>> ll.plots.ages(ll.Gompertz(3e-5, 0.1))[:3]
    array([0.5, 1.5, 2.5])
    """
    span = schedule.quantile(0.9995) - schedule.first_age
    step = drawing_step(span)
    if np.isfinite(schedule.last_age):  # so that the last step stops at the window's end
        step = span / np.ceil(span / step)
    return schedule.first_age + np.arange(step / 2, span, step)


def label(ax: Axes, x: float, y: float, text: str, colour: str = "survival", **how: object) -> None:
    """Write beside a point, in a quantity's colour. ``offset`` is in points.

    A name from the book's data, such as "Mexico", is written in the language that is set.

    >>> ll.plots.label(ll.plots.survival(ll.Constant(0.02)), 50, 0.37, "no ageing")
    """
    style: dict = {"va": "center", "annotation_clip": False, **how}
    offset = style.pop("offset", (4, 0))
    style["color"] = COLOURS.get(colour, colour)
    ax.annotate(shown_name(text), (x, y), offset, textcoords="offset points", **style)


def mark(
    ax: Axes, schedule: Schedule, which: Iterable[str] = ("a_dagger", "e0", "a_entropy")
) -> None:
    """Draw a labelled vertical line at each of a†, e₀ and aᴴ that exists.

    >>> ll.plots.mark(ll.plots.hazard(ll.Gompertz(3e-5, 0.1)), ll.Gompertz(3e-5, 0.1))
    """
    summary = schedule.summary()
    summary["e0"] += schedule.first_age
    marks = summary[list(which)].dropna().sort_values()
    left, right = ax.get_xlim()
    places = _spread(marks, (right - left) / 17)
    is_crowded = not np.allclose(places, marks)
    top, inches = ax.get_xaxis_transform(), ax.figure.dpi_scale_trans
    for (name, age), place in zip(marks.items(), places, strict=True):
        colour = COLOURS[str(name)]
        ax.axvline(age, color=colour, lw=1.3, ls="--" if name == "e0" else "-")
        symbol = _symbol_of_age(str(name), schedule.first_age, schedule.last_age)
        # A label that had to move aside is joined to its line.
        leader = {"arrowstyle": "-", "color": colour, "lw": 0.8, "relpos": (0.5, 0), "shrinkB": 0}
        ax.annotate(
            symbol,
            xy=(age, 1),
            xycoords=top,
            xytext=(place, 1),
            textcoords=top + ScaledTranslation(0, (12 if is_crowded else 4) / 72, inches),
            arrowprops=leader if is_crowded else None,
            color=colour,
            ha="center",
        )


def hazard(schedule: Schedule, ax: Axes | None = None, **line: object) -> Axes:
    r""":math:`\mu(x)` on a logarithmic scale.

    >>> ll.plots.hazard(ll.Gompertz(3e-5, 0.1)).get_yscale()
    'log'
    """
    ax = _curve(schedule, "hazard", tr("Hazard μ(x)"), ax, line)
    ax.set_yscale("log", nonpositive="mask")
    ax.yaxis.set_major_formatter(
        FuncFormatter(lambda y, _: np.format_float_positional(y, 9, trim="-"))
    )
    return ax


def survival(schedule: Schedule, ax: Axes | None = None, **line: object) -> Axes:
    r""":math:`\ell(x)`.

    >>> ll.plots.survival(ll.Gompertz(3e-5, 0.1)).get_ylabel()
    'Share alive ℓ(x)'
    """
    ax = _curve(schedule, "survival", tr("Share alive ℓ(x)"), ax, line)
    ax.set_ylim(0, 1.03)
    return ax


def deaths(schedule: Schedule, ax: Axes | None = None) -> Axes:
    r""":math:`d(x)` with a†, e₀ and aᴴ marked. A tall infant peak runs off the top.

    >>> ll.plots.deaths(ll.Gompertz(3e-5, 0.1)).get_xlabel()
    'Age'
    """
    ax = _curve(schedule, "density", tr("Deaths d(x), per year of age"), ax, {})
    x, density = np.asarray(ax.lines[-1].get_data())
    ax.fill_between(x, density, color=COLOURS["density"], alpha=0.12, lw=0)
    ax.set_ylim(0, 1.25 * _past_infancy(density).max())
    mark(ax, schedule)
    return ax


def causes(table: CauseTable, ax: Axes | None = None) -> Axes:
    """:math:`d(x)` stacked by cause, with a†, e₀ and aᴴ marked. Small causes are put together.

    >>> rows = ll.datasets.load("denmark_causes", sex="male", year=1983)
    >>> len(ll.plots.causes(ll.LifeTable.from_causes(rows)).collections)
    7
    """
    ax, x = _axes(ax), ages(table)
    step = x[1] - x[0]
    starts = _edges_around(x, table)
    by_cause = table.deaths_by_cause(starts).iloc[:-1]
    density = -np.diff(table.smoothed().survival(starts)) / step
    density_by_cause = by_cause.mul(density / by_cause.sum(axis=1), axis=0).fillna(0)
    stacks, colours = _largest(density_by_cause)
    layers = ax.stackplot(x, stacks.T, colors=colours, lw=0)
    ax.set(
        xlabel=tr("Age"), ylabel=tr("Deaths d(x), per year of age"), xlim=(table.first_age, x[-1])
    )
    ax.set_ylim(0, 1.25 * _past_infancy(stacks.sum(axis=1).to_numpy()).max())
    ax.legend(layers[::-1], _as_text(stacks.columns[::-1]), loc="upper left", borderaxespad=1)
    mark(ax, table)
    return ax


def sensitivities(
    schedule: Schedule,
    measures: Iterable[str] = ("disparity", "entropy"),
    ax: Axes | None = None,
    origin: float | None = None,
) -> Axes:
    """The per cent change in each measure if 10% of deaths in one year of age are averted.

    It is the first-order change. The large effect of infant lives runs off the bottom.
    ``origin`` is as in :meth:`lifetable_lite.Schedule.gini`.

    >>> len(ll.plots.sensitivities(ll.Gompertz(3e-5, 0.1)).texts)
    4
    """
    ax, x = _axes(ax), ages(schedule)
    reach, earlier_texts = 0.0, len(ax.texts)
    for number, measure in enumerate(measures):
        value = getattr(schedule.with_origin(origin, measure), measure)()
        percent = 10 * schedule.smoothed().sensitivity(measure, x, origin) / value
        colour = colour_of(measure)
        ax.plot(x, percent, color=colour)
        peak = percent.argmax()
        offset = (0, 9) if number == 0 else (0, -15)  # the first above its line, the others below
        symbol = _symbol(measure, schedule.first_age, schedule.last_age, origin)
        label(ax, x[peak], percent[peak], symbol, colour, offset=offset, ha="center")
        reach = max(reach, np.abs(_past_infancy(percent)).max())
    ax.axhline(0, color=COLOURS["muted"], lw=0.8)
    ax.set(xlabel=tr("Age at which lives are saved"), ylabel=tr("Change (%)"))
    ax.set(xlim=(schedule.first_age, x[-1]), ylim=(-1.3 * reach, 1.3 * reach))
    _move_apart(ax.texts[earlier_texts:])
    mark(ax, schedule, ["a_dagger", "a_entropy"])
    return ax


def _move_apart(labels: Sequence[Text]) -> None:
    """Lower each label, whose position is an offset in points, until it covers no earlier one."""
    taken: list[Bbox] = []
    for each in labels:
        for _ in range(len(taken) * 4):  # four steps of 6 points clear one label
            if not each.get_window_extent().count_overlaps(taken):
                break
            each.set_y(each.get_position()[1] - 6)
        taken.append(each.get_window_extent())


def contributions(parts: pd.Series | pd.DataFrame, ax: Axes | None = None) -> Axes:
    """The result of :func:`lifetable_lite.decompose`, as one bar for each age group.

    Parts by cause are stacked, gains upwards and losses downwards, with a dot for their sum. The
    six largest causes have their own colours. A confidence interval is a line through its bar.
    By cause it is that of the dot, and needs ``totals=True``. Totals over ages are not drawn.

    >>> parts = ll.decompose(ll.Gompertz(6e-5, 0.1), ll.Gompertz(3e-5, 0.1), ages=[0, 50, 70])
    >>> len(ll.plots.contributions(parts).patches)
    3
    """
    ax, recorded = _axes(ax), parts.attrs
    measure = str(parts.name) if isinstance(parts, pd.Series) else recorded.get("measure", "")
    first_age, last_age = recorded.get("first_age", 0), recorded.get("last_age", np.inf)
    parts, intervals = layout.for_drawing(parts)
    starts = parts.index.to_numpy(dtype=float)
    widths = np.diff(starts, append=last_age)
    if np.isinf(last_age):
        widths[-1] = widths[-2] if len(widths) > 1 else 1  # for the open group
    if isinstance(parts, pd.Series):
        alpha = 1 if intervals is None else 0.5  # so that a line shows against its bar
        ax.bar(starts, parts, widths * 0.9, align="edge", color=colour_of(measure), alpha=alpha)
    else:
        _stacked_bars(ax, parts, starts, widths * 0.9)
    if intervals is not None:
        ax.vlines(starts + widths * 0.45, intervals["low"], intervals["high"], "black", lw=1.2)
    ax.axhline(0, color=COLOURS["muted"], lw=0.8)
    ax.margins(x=0.01)
    changed = _symbol(measure, first_age, last_age, recorded.get("origin"))
    title = tr("Contribution to {measure}", measure=changed)
    ax.set(xlabel=tr("Age"), ylabel=title if changed else tr("Contribution to the change"))
    if coverage.ages(first_age, last_age):
        end = f"{starts[-1]:g}+" if np.isinf(last_age) else f"{last_age:g}"
        ax.set_xlabel(tr("Age groups from {first:g} to {last}", first=first_age, last=end))
    return ax


def split(parts: pd.Series, ax: Axes | None = None) -> Axes:
    """The four parts of :func:`lifetable_lite.split_change`, as bars. Late parts are pale.

    >>> parts = ll.split_change(ll.Gompertz(6e-5, 0.1), ll.Gompertz(3e-5, 0.1))
    >>> len(ll.plots.split(parts).patches)
    4
    """
    ax = _axes(ax)
    for name, value in parts.items():
        measure, when = str(name).replace("expectancy", "e0").split("_")
        alpha = 1 if when == "early" else 0.45
        title = tr(_SIDES[when], measure=SYMBOLS[measure])
        ax.barh(title, value, color=COLOURS[measure], alpha=alpha)
    ax.axvline(0, color=COLOURS["muted"], lw=0.8)
    ax.yaxis.set_inverted(True)
    ax.margins(x=0.05)
    ax.grid(False)
    ax.set_xlabel(tr("Contribution to {measure}", measure=SYMBOLS["entropy"]))
    return ax


def history(summaries: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """a†, e₀ and aᴴ against ``year``, from one population's rows of a summary.

    >>> len(ll.plots.history(ll.datasets.load("hmd_series", country="Japan")).lines)
    3
    """
    if summaries["year"].duplicated().any():
        raise ValueError("A year appears twice, so these rows hold several populations. Pick one.")
    ax, rows = _axes(ax), summaries.sort_values("year")
    rows = rows.assign(e0=rows["e0"] + rows.get("first_age", 0))
    for name in ("a_dagger", "e0", "a_entropy"):
        ax.plot(rows["year"], rows[name], color=COLOURS[name], lw=1.4)
    first_age = rows["first_age"].iloc[-1] if "first_age" in rows else 0
    last_age = rows["last_age"].iloc[-1] if "last_age" in rows else np.inf
    ends = rows[["a_dagger", "e0", "a_entropy"]].iloc[-1].dropna().sort_values()
    for name, place in zip(ends.index, _spread(ends, np.ptp(ax.get_ylim()) / 11), strict=True):
        label(ax, rows["year"].iloc[-1], place, _symbol_of_age(name, first_age, last_age), name)
    ax.set(xlabel=tr("Year"), ylabel=tr("Age"))
    return ax


def _symbol(measure: str, first_age: float, last_age: float, origin: float | None) -> str:
    """It says where a measure counts lifespans from, unless both conventions are the same."""
    if full_name(measure) == "life_expectancy":
        return f"${_expectancy(first_age, last_age)}$"
    if measure not in SYMBOLS and measure not in MEASURES:
        return ""  # for a function of the reader's own
    if not (first_age and coverage.takes_origin(measure)):
        return symbol_of(measure)
    origin = first_age if origin is None else origin
    if not origin:
        return tr("{measure} of age at death", measure=symbol_of(measure))
    return tr("{measure} of years after {age:g}", measure=symbol_of(measure), age=origin)


def _expectancy(first_age: float, last_age: float) -> str:
    years = f"{{}}_{{{last_age - first_age:g}}}" if np.isfinite(last_age) else ""
    return f"{years}e_{{{first_age:g}}}" if first_age else f"{years}e_0"


def _symbol_of_age(name: str, first_age: float, last_age: float) -> str:
    """The mean age at death is e₀ only in a table that covers a whole life."""
    if name != "e0":
        return SYMBOLS[name]
    years_before = f"{first_age:g}+" if first_age else ""
    return f"${years_before}{_expectancy(first_age, last_age)}$"


def _largest(parts: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The causes that have a colour, then the sum of the rest. Few causes keep their order."""
    if parts.shape[1] <= len(CAUSES):
        return parts, CAUSES[: parts.shape[1]]
    named = parts.drop(columns=OTHERS, errors="ignore").abs().sum()
    kept = named.index if len(named) == len(CAUSES) else named.nlargest(len(CAUSES)).index
    rest = parts.drop(columns=kept).sum(axis=1)
    return parts[kept].assign(**{OTHERS: rest}), [*CAUSES, COLOURS["others"]]


def _stacked_bars(ax: Axes, parts: pd.DataFrame, starts: Array, widths: Array) -> None:
    stacks, colours = _largest(parts)
    above, below = np.zeros((2, len(parts)))
    bars = []
    for height, colour in zip(stacks.to_numpy().T, colours, strict=True):
        base = np.where(height > 0, above, below)
        bars.append(ax.bar(starts, height, widths, base, align="edge", color=colour))
        above, below = above + height.clip(min=0), below + height.clip(max=0)
    dots = ax.plot(starts + widths / 2, above + below, "o", ms=3.5, mfc="white", mec="black")
    ax.use_sticky_edges = False
    place: dict = {"loc": "lower left", "bbox_to_anchor": (-0.05, 1), "ncols": 3, "handlelength": 1}
    ax.legend([*bars, *dots], _as_text([*stacks.columns, tr("sum")]), columnspacing=1, **place)


def _as_text(names: Iterable[object]) -> list[str]:
    return [shown_name(name).replace("$", r"\$") for name in names]


def _axes(ax: Axes | None) -> Axes:
    return ax or plt.subplots(layout="constrained")[1]


def _curve(schedule: Schedule, name: str, title: str, ax: Axes | None, line: dict) -> Axes:
    ax, x = _axes(ax), ages(schedule)
    smooth = schedule.smoothed()
    edges = _edges_around(x, schedule)
    # Means over each year, since the hazard at six months says little about infancy.
    points = {
        "survival": (edges, smooth.survival(edges)),
        "hazard": (x, np.diff(smooth.cumulative_hazard(edges)) / np.diff(edges)),
        "density": (x, -np.diff(smooth.survival(edges)) / np.diff(edges)),
    }
    if isinstance(line.get("label"), str):
        line = line | {"label": shown_name(line["label"])}
    ax.plot(*points[name], **{"color": COLOURS[name], **line})
    ax.set(xlabel=tr("Age"), ylabel=title, xlim=(schedule.first_age, ax.dataLim.x1))
    return ax


def _edges_around(x: Array, schedule: Schedule) -> Array:
    return np.append(schedule.first_age, x + (x[1] - x[0]) / 2).clip(max=schedule.last_age)


def _past_infancy(values: Array) -> Array:
    return values[len(values) // 25 :]


def _spread(ascending: pd.Series, gap: float) -> Array:
    """Places for labels near their values, at least a gap apart."""
    wanted = ascending.to_numpy(dtype=float)
    steps = gap * np.arange(len(wanted))
    pushed_up = np.maximum.accumulate(wanted - steps)
    pushed_down = accumulate_from_end(np.minimum, wanted - steps)
    return (pushed_up + pushed_down) / 2 + steps
