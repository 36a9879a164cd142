"""Step 5: close each table, at its own last age or at the one that the user asks for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import exprel

from .. import graduation, tail
from ..errors import unknown
from ..numerics import Array, Mask
from ..pieces import Pieces
from ..shapes import anywhere, everywhere
from . import checks, ending
from .tables import FEW_SURVIVORS, Batch, reached, surviving

OpenAge = float | Literal["auto"] | None
Closure = Literal["rising", "flat"]
Curves = Iterator[tuple[Batch, Pieces]]
_OPEN_DEATHS = 10


@dataclass(frozen=True)
class Options:
    open_age: OpenAge = "auto"
    closure: Closure = "rising"
    few_deaths: bool = False  # whether chance may have left the oldest ages empty

    def __post_init__(self) -> None:
        if self.closure not in ("rising", "flat"):
            raise unknown("closure", self.closure, ["rising", "flat"])
        if isinstance(self.open_age, str) and self.open_age != "auto":
            raise ValueError(f"open_age must be an age, 'auto' or None, not {self.open_age!r}.")


@dataclass(frozen=True)
class _Last:
    """What a table's last row says. Each entry is nan where it says nothing."""

    open_rate: Array
    rate: Array  # of a last interval that is closed
    q: Array  # likewise


def close(batch: Batch, options: Options) -> Curves:
    """The sound tables of a batch with one source, and their curves."""
    if (
        options.few_deaths
        and options.open_age == "auto"
        and batch.columns.keys() & {"mx", "deaths"}
    ):
        ages = _before_empty_top(batch)
        for age in np.unique(ages[np.isfinite(ages)]).tolist():
            part = batch.take(ages == age)
            message = f"The oldest ages have no deaths, so those from {age:g} were pooled."
            batch.findings.assume(part.number, message, quietly=True)
            yield from _close_early(part, age, options)
        if len(batch := batch.take(np.isinf(ages))):
            yield from _close_at_end(batch, options)
    elif options.open_age is None or isinstance(options.open_age, str):
        yield from _close_at_end(batch, options)
    else:
        yield from _close_early(batch, options.open_age, options)


def _before_empty_top(batch: Batch) -> Array:
    """Where to start the open interval, if the rates give out while many live; otherwise inf."""
    with np.errstate(divide="ignore", invalid="ignore"):
        rate = batch.columns.get("mx", batch.column("deaths") / batch.column("exposure"))
    known = np.logical_and.accumulate(np.isfinite(rate), axis=1)
    age = checks.last_age_with(batch, known & (rate > 0))
    later = batch.age > age[:, None]
    # An open interval with a death or two could leave decades to live.
    above = np.nancumsum(batch.column("deaths")[:, ::-1], axis=1)[:, ::-1]
    enough = checks.last_age_with(batch, (above >= _OPEN_DEATHS) & ~later)
    alive = reached(batch, np.where(known, rate, 0))
    empty = ~known | (later & (batch.age == batch.age[:, -1:]))
    start = np.where(above[:, 0] >= 4 * _OPEN_DEATHS, enough, age)
    at_top = np.where(later, alive, 0).max(axis=1) < 0.5
    return np.where((empty & (alive >= FEW_SURVIVORS)).any(axis=1) & at_top, start, np.inf)


def _close_at_end(batch: Batch, options: Options) -> Curves:
    checks.extras(batch)
    if "qx" in batch.columns or "lx" in batch.columns:
        batch.columns["q"] = checks.probabilities(batch)
        graduate = _from_probabilities
    else:
        batch.columns["rate"] = checks.rates(batch, fill_top=options.open_age == "auto")
        _refuse_endless_life(batch)
        graduate = _from_rates
    if not len(batch := batch.sound()):
        return
    h, s, last = graduate(batch)
    mean = h / batch.width
    checks.doubt_shape(batch, h, mean)
    ending.doubt_sudden_end(batch, h)
    level, slope = _open_hazard(batch, mean, last, surviving(h), options.closure)
    if everywhere(sound := level > 0.0):
        yield batch, tail.attach(batch.age, h, s, level, slope)
    elif sound.any():
        yield batch.take(sound), tail.attach(*(x[sound] for x in (batch.age, h, s, level, slope)))


def _printed_rate(batch: Batch) -> Array:
    ex = batch.at_end("ex")
    return 1 / np.where(ex > 0, ex, np.nan)


def _refuse_endless_life(batch: Batch) -> None:
    rate = batch.columns["rate"]
    if anywhere(endless := rate[:, -1] == 0.0):
        endless &= np.isnan(_printed_rate(batch)) & ~np.isfinite(batch.at_end("age_end"))
        batch.refuse(endless & ~(rate > 0).any(axis=1), "No age has any deaths. Check the column.")
        batch.refuse(
            endless,
            "The open interval at age {age:g} has no deaths (its rate is 0), so life there would "
            "never end. Close the table earlier, with open_age={earlier:g} or less.",
            earlier=checks.last_age_with(batch, rate > 0),
        )


def _from_rates(batch: Batch) -> tuple[Array, Array, _Last]:
    rate, ax = batch.columns["rate"], batch.column("ax")[:, :-1]
    if "ax" in batch.columns and (impossible := ax * rate[:, :-1] >= 1).any():
        batch.assume(
            impossible & (reached(batch, rate)[:, :-1] > FEW_SURVIVORS),
            "ax at age {age:g} is {value:g}, which is too long for that death rate, so the "
            "neighbouring rates stand in for it.",
            value=ax,
        )
        ax = np.where(impossible, np.nan, ax)
    h, s = graduation.closed_from_rates(batch.age, rate[:, :-1], ax, batch.female)
    if "mx" in batch.columns:
        ending.doubt_last_rate_of_one(batch, rate)
    return h, s, _last_rate(batch, h)


def _last_rate(batch: Batch, h: Array) -> _Last:
    last = batch.columns["rate"][:, -1]
    nothing = last * np.nan
    if "ex" not in batch.columns and "age_end" not in batch.columns:
        return _Last(last, nothing, nothing)
    printed, end, alive = _printed_rate(batch), batch.at_end("age_end"), surviving(h)
    # A table that stops at 100 prints the rate for that one year, and only ex covers the rest.
    # But where that interval is open, a whole column of ex may be left from before an edit.
    differs = ~(np.abs(last / printed - 1) <= 0.01) & (printed > 0)
    stale = differs & (end == np.inf) & (last > 0) & (batch.column("ex")[:, 0] > 0)
    stale &= batch.age.shape[1] > 1
    with np.errstate(divide="ignore"):
        batch.assume(
            stale & (alive * np.abs(1 / last - 1 / printed) > 0.02),
            "In the open interval at age {age:g}, the death rate leaves {years:.3g} years to live, "
            "but ex is {ex:.3g}. The two disagree, and the table follows the rate. To settle it, "
            "leave out the one that is out of date.",
            years=1 / last,
            ex=1 / printed,
        )
    stops = np.isfinite(end) & np.isnan(printed)
    open_rate = np.where(differs & ~stale, printed, np.where(stops, np.nan, last))
    return _Last(open_rate, np.where(stops, last, np.nan), nothing)


def _from_probabilities(batch: Batch) -> tuple[Array, Array, _Last]:
    q, ax = batch.columns["q"], batch.column("ax")
    h, s = graduation.closed_from_probabilities(batch.age, q[:, :-1], ax[:, :-1], batch.female)
    lived = np.where((ax[:, -1] > 0) & ~(q[:, -1] < 1), ax[:, -1], np.nan)
    printed = _printed_rate(batch)
    open_rate = np.where(printed > 0, printed, 1 / lived)
    last_q = np.where((q[:, -1] > 0) & (q[:, -1] < 1), q[:, -1], np.nan)
    return h, s, _Last(open_rate, np.full(len(batch), np.nan), last_q)


def _open_hazard(
    batch: Batch, mean: Array, last: _Last, alive: Array, closure: Closure
) -> tuple[Array, Array]:
    """The level and slope of the hazard from the last age on; nan for a table with a problem."""
    guessed = ending.closed_after_all(batch, mean, last.open_rate, alive)
    known = ~(np.isnan(last.open_rate) | guessed)
    if closure == "rising" and everywhere(known):
        return tail.keeping_expectancy(batch.age, mean, last.open_rate)
    level, slope = last.open_rate.copy(), np.zeros(len(batch))
    if closure == "rising" and known.any():
        level[known], slope[known] = tail.keeping_expectancy(
            batch.age[known], mean[known], level[known]
        )
    if known.all():
        return level, slope
    rate = np.where(guessed, last.open_rate, last.rate)
    level[~known], slope[~known] = _extended(
        batch.take(~known), mean[~known], rate[~known], last.q[~known], closure
    )
    batch.refuse(
        ~(level > 0),
        "Nothing says how long those alive at age {age:g} will live, and no deaths just before "
        "it give a trend. Give ex for that age.",
    )
    batch.assume(
        guessed,
        "The rate at age {age:g} is too low for an open interval, so the table was taken to stop "
        "there. If that interval is open, write it as '{age:g}+'.",
    )
    batch.assume(
        ~known & (alive.round(9) > FEW_SURVIVORS),
        "{share:g}% are still alive at age {age:g}, and the table does not say how long they "
        "live, so the hazard goes on from the last rates. Give ex for that age to settle it.",
        share=np.where(alive < 0.1, np.round(100 * alive, 1), np.round(100 * alive)),
    )
    return level, slope


def _extended(
    batch: Batch, mean: Array, rate: Array, q: Array, closure: Closure
) -> tuple[Array, Array]:
    """The trend of the last rates, through that of the last row if it is a closed interval."""
    age = batch.age
    width = batch.at_end("age_end") - age[:, -1]
    width = np.where(np.isfinite(width), width, batch.width[:, -1] if mean.size else 1)
    own = np.where(rate > 0, rate, -np.log1p(-q) / width)
    edges = np.column_stack([age, age[:, -1] + width])
    level, slope = np.full(len(batch), np.nan), np.zeros(len(batch))
    if (has_own := own > 0).any():
        slope[has_own] = tail.trend(edges[has_own], np.column_stack([mean, own])[has_own]).slope
    if mean.size and not has_own.all():
        line = tail.trend(age[~has_own], mean[~has_own])
        level[~has_own], slope[~has_own] = line.level, line.slope
        if closure == "flat":
            level = np.where(mean[:, -1] > 0, mean[:, -1], level)
    if closure == "flat":
        slope[:] = 0
    if (by_rate := rate > 0).any():
        rise, exposure = (slope * width)[by_rate], (rate * width)[by_rate]
        own[by_rate] = graduation.hazard_matching(exposure, rise) / width[by_rate]
    return np.where(has_own, own / exprel(slope * width), level), slope


def _close_early(batch: Batch, open_age: float, options: Options) -> Curves:
    """Pool the ages from ``open_age`` on into one open interval."""
    starts = batch.age == open_age
    batch.refuse(
        ~starts.any(axis=1),
        f"open_age={open_age:g} is not the start of an interval. Choose one of the table's "
        "ages, such as {nearest:g}.",
        nearest=checks.last_age_with(batch, batch.age < open_age),
    )
    kept, rows = starts.argmax(axis=1) + 1, _usable_rows(batch, batch.age >= open_age)
    for size, length in set(zip(kept.tolist(), rows.tolist(), strict=True)):
        alike = (kept == size) & (rows == length) & starts.any(axis=1)
        whole = batch.take(alike, max(length, size))
        if length < batch.age.shape[1]:
            whole.set_end(
                "age_end", batch.age[alike, min(max(length, size), batch.age.shape[1] - 1)]
            )
        if "deaths" in whole.columns:
            complete = _has_every_age(whole)
            yield from _close_at_end(_pooled(whole.take(complete), size), options)
            whole = whole.take(~complete)
        # The older rows, as far as they go, say how long those who reach that age live.
        for older, pieces in _close_at_end(whole, Options()):
            yield older.take(np.ones(len(older), bool), size), _cut(pieces, size, options.closure)


def _usable_rows(batch: Batch, pooled: Mask) -> np.ndarray:
    """How many rows each table has before its values give out, among the ``pooled`` ages."""
    columns = batch.columns
    if "deaths" in columns:
        empty = np.isnan(columns["deaths"]) & np.isnan(columns["exposure"])
        ends = np.logical_and.accumulate(empty[:, ::-1], axis=1)[:, ::-1]
    elif "mx" in columns:
        ends = np.isnan(columns["mx"])
        ends |= np.logical_and.accumulate(~(columns["mx"] > 0)[:, ::-1], axis=1)[:, ::-1]
        ends[:, -1] &= np.isnan(_printed_rate(batch))
    else:
        ends = np.isnan(columns["qx" if "qx" in columns else "lx"])
        ends[:, -1] &= "lx" in columns
    ends &= pooled
    return np.where(ends.any(axis=1), ends.argmax(axis=1), batch.age.shape[1])


def _has_every_age(batch: Batch) -> Mask:
    """Counts can be pooled only if the last of them covers all the oldest people."""
    exposure, end = batch.columns["exposure"], batch.at_end("age_end")
    rate = batch.columns["deaths"] / np.where(exposure > 0, exposure, np.nan)
    stops = ending.judge(batch, rate[:, :-1], rate[:, -1], reached(batch, rate)[:, -1])[0]
    return (end == np.inf) | (np.isnan(end) & ~stops)


def _pooled(batch: Batch, size: int) -> Batch:
    deaths, exposure = batch.columns["deaths"], batch.columns["exposure"]
    checks.column(batch, "deaths", deaths, needed=exposure != 0)
    checks.column(batch, "exposure", exposure, needed=deaths != 0)
    short = batch.take(np.ones(len(batch), bool), size)
    for name in ("deaths", "exposure"):
        short.set_end(name, np.nansum(batch.columns[name][:, size - 1 :], axis=1))
    if size < batch.age.shape[1]:
        short = replace(short, columns={n: c for n, c in short.columns.items() if n != "ex"})
        short.set_end("age_end", np.inf)
    return short


def _cut(pieces: Pieces, size: int, closure: Closure) -> Pieces:
    """The first pieces, and one open interval that keeps the life expectancy of the rest."""
    age, h, s = pieces.start[:, :size], pieces.h[:, : size - 1], pieces.s[:, : size - 1]
    open_rate = 1 / pieces.take(pieces=slice(size - 1, None)).at_edges[1][:, 0]
    if closure == "flat":
        return tail.attach(age, h, s, open_rate, 0 * open_rate)
    return tail.attach(age, h, s, *tail.keeping_expectancy(age, h / np.diff(age), open_rate))
