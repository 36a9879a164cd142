"""Columns that follow from the others, in the units that a table needs."""

import numpy as np

from ..numerics import Array
from .tables import Batch, rounding


def complete(batch: Batch) -> None:
    """Leave a batch with sources, ax in years, and ex wherever other columns give it."""
    columns = batch.columns
    if columns.keys() <= {"mx", "deaths", "exposure", "ex", "age_end"}:
        return
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if "px" in columns:
            _from_px(batch)
        if "dx" in columns or "Lx" in columns:
            _from_dx(batch)
        if "ax" in columns:
            _settle_ax(batch)
        if "Lx" in columns and "lx" in columns:
            _ax_from_Lx(batch)
        if "lx" in columns or "qx" in columns:
            _settle_ex(batch)
    for name in ("px", "dx", "Lx", "Tx"):
        columns.pop(name, None)


def _lacking(batch: Batch, *names: str) -> np.ndarray:
    """The tables that have no value in any of these columns."""
    lacking = np.ones(len(batch), dtype=bool)
    for name in batch.columns.keys() & set(names):
        lacking &= np.isnan(batch.columns[name]).all(axis=1)
    return lacking


def _fill(batch: Batch, name: str, tables: np.ndarray, values: Array) -> None:
    if tables.any():
        batch.columns[name] = np.where(tables[:, None], values, batch.column(name))


def _from_px(batch: Batch) -> None:
    px, alone = batch.columns["px"], _lacking(batch, "qx", "lx")
    # Nobody's chance of surviving an interval is exactly 1, but the share alive at birth is.
    survivors = alone & (px[:, 0] == 1) & ~(np.diff(px) > 0).any(axis=1) & (px[:, 1:2] < 1).all(1)
    batch.assume(
        survivors,
        "px starts at 1 and only falls, so it was read as the share still alive, lx. If it is "
        "the chance of surviving each interval, give qx = 1 − px instead.",
    )
    _fill(batch, "lx", survivors, px)
    _fill(batch, "qx", alone & ~survivors, 1 - px)


def _from_dx(batch: Batch) -> None:
    alone = _lacking(batch, "mx", "qx", "lx", "exposure")
    deaths = batch.column("dx" if "dx" in batch.columns else "deaths")
    if "Lx" in batch.columns:
        with_years = alone & ~_lacking(batch, "Lx")
        _fill(batch, "deaths", with_years, deaths)
        _fill(batch, "exposure", with_years, batch.columns["Lx"])
        alone &= ~with_years
    if "dx" not in batch.columns or not alone.any():
        return
    batch.refuse(
        alone[:, None] & ~(deaths >= 0),
        "dx at age {age:g} is {value:g}, but every age needs its deaths. Correct that row.",
        value=deaths,
    )
    lx = np.cumsum(deaths[:, ::-1], axis=1)[:, ::-1]
    total = lx[:, 0]
    batch.assume(
        alone & (np.abs(total / 10 ** np.round(np.log10(total)) - 1) > 0.002),
        "dx adds up to {total:g}, which is no round radix, and was taken as all the deaths of one "
        "cohort. If these are a year's deaths in a population, give their exposure too.",
        total=total,
    )
    _fill(batch, "lx", alone, lx)


def _settle_ax(batch: Batch) -> None:
    ax, width = batch.columns["ax"], batch.width
    closed = ax[:, :-1]
    if not (width > 1).any() and not (closed > width).any():
        return
    # Those who die in a wide interval have lived more than a quarter of it, except as infants.
    wide = (width >= 2) & ~np.isnan(closed)
    low = wide & (closed <= 1) & (closed < 0.3 * width)
    shares = (low.sum(axis=1) >= 2) & (low.sum(axis=1) * 2 > wide.sum(axis=1))
    shares &= ~(closed > 1).any(axis=1)
    batch.assume(
        low & shares[:, None] & (batch.age[:, :-1] > 0),
        "ax at age {age:g} is {value:g}, and none is above 1, so they were taken as shares of "
        "their intervals. To settle it, give ax in years.",
        value=ax,
    )
    in_years = np.column_stack([closed * width, np.where(ax[:, -1] > 1, ax[:, -1], np.nan)])
    _fill(batch, "ax", shares, in_years)
    annuities = (
        (closed > width).sum(axis=1) > np.maximum((closed <= width).sum(axis=1), 1)
    ) & ~shares
    batch.assume(
        annuities, "The column ax was left out, as most of its values exceed the intervals."
    )
    _fill(batch, "ax", annuities, np.full_like(ax, np.nan))


def _ax_from_Lx(batch: Batch) -> None:
    if not (lacking := _lacking(batch, "ax")).any():
        return
    lx, Lx, width = batch.columns["lx"], batch.columns["Lx"], batch.width
    deaths = -np.diff(lx)
    implied = (Lx[:, :-1] - width * lx[:, 1:]) / deaths
    unit = np.maximum(rounding(lx), rounding(Lx))[:, None]
    # With few deaths, the rounding of lx and Lx is all that is left of the difference.
    reliable = (deaths > 200 * unit) & (implied > 0.02 * width) & (implied < 0.75 * width)
    ax = np.column_stack([np.where(reliable, implied, np.nan), np.full(len(batch), np.nan)])
    _fill(batch, "ax", lacking & reliable.any(axis=1), ax)


def _settle_ex(batch: Batch) -> None:
    """Where ex is not given, other columns may still say how long the last survivors live."""
    lx = batch.column("lx")
    if "Tx" in batch.columns:
        from_totals = batch.columns["Tx"] / np.where(lx > 0, lx, np.nan)
        _fill(batch, "ex", _lacking(batch, "ex") & (from_totals[:, 0] > 0), from_totals)
    ends = (batch.at_end("qx") == 1) | (batch.at_end("age_end") == np.inf)
    for other in (1 / batch.at_end("mx"), batch.at_end("Lx") / lx[:, -1]):
        if (fill := np.isnan(batch.at_end("ex")) & ends & np.isfinite(other) & (other > 0)).any():
            batch.set_end("ex", np.where(fill, other, batch.at_end("ex")))
