"""Values in the units that a table needs, and those that follow from the other columns."""

import numpy as np

from ..numerics import Array
from .assembly import Tables
from .request import Report

_SCALES = np.array([100, 1_000, 10_000, 100_000])
_MOST_DECIMALS = 8


def rounding(tables: Tables, values: Array) -> Array:
    """The unit of the last printed digit, for each table."""
    unit = np.full(len(tables), 10.0**-_MOST_DECIMALS)
    for decimals in reversed(range(_MOST_DECIMALS)):
        scaled = values * 10.0**decimals
        with np.errstate(invalid="ignore"):
            finer = np.abs(scaled - np.round(scaled)) > 1e-9 + 1e-14 * np.abs(scaled)
        whole = tables.count(finer) == 0
        if not whole.any():
            break
        unit[whole] = 10.0**-decimals
    return unit


def convert(tables: Tables, report: Report) -> None:
    values = tables.values
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if "px" in values:
            alone = (
                tables.count(~np.isnan(tables.column("lx")) | ~np.isnan(tables.column("qx"))) == 0
            )
            if alone.any():
                values["qx"] = np.where(alone[tables.table], 1 - values["px"], tables.column("qx"))
        for name in ("qx", "mx"):
            if name in values:
                _rescale(tables, name, report)
        if "Lx" in values and "deaths" in values and not values.keys() & {"mx", "qx", "lx"}:
            values.setdefault("exposure", values["Lx"])
        _settle_ax(tables, report)
        _settle_ex(tables)
    for name in ("px", "Lx", "Tx"):
        values.pop(name, None)
    if "exposure" not in values and values.keys() & {"mx", "qx", "lx"}:
        values.pop("deaths", None)


def _rescale(tables: Tables, name: str, report: Report) -> None:
    """Undo a "per thousand" that the file does not state. One large value is only an error."""
    rates, lx = tables.values[name], tables.column("lx")
    large = tables.count(rates > 1) > np.maximum(0.15 * tables.count(rates > 0), 1)
    scaled = np.flatnonzero(large & (tables.count(rates > 10) > 0))
    if not scaled.size:
        return
    years = np.ones_like(rates) if name == "mx" else tables.width
    from_lx = (1 - tables.following(lx) / lx) * years / tables.width
    # Human death rates after age 60 lie within a factor of three of this Gompertz curve.
    human = np.where(tables.age >= 60, 5e-5 * np.exp(0.09 * tables.age), np.nan)
    human = np.minimum(human, 0.6) if name == "mx" else -np.expm1(-human * years)
    for table in scaled:
        rows = slice(tables.first[table], tables.last[table] + 1)
        scale, sure = _nearest_scale(rates[rows] / from_lx[rows]), True
        if not scale and name == "qx" and rates[rows][-1] in _SCALES:
            scale = int(rates[rows][-1])
        if not scale:
            scale, sure = _nearest_scale(rates[rows] / human[rows]), False
        if scale:
            rates[rows] /= scale
            report.assume(
                f"{name} is too large to be per person, and was read as per {scale:,}. To settle "
                f"it, name the column '{name} per {scale}' in columns=.",
                quietly=sure,
            )


def _nearest_scale(ratios: Array) -> int | None:
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if not ratios.size:
        return None
    distance = np.abs(np.log10(np.median(ratios) / _SCALES))
    return int(_SCALES[distance.argmin()]) if distance.min() <= 0.5 else None


def _settle_ax(tables: Tables, report: Report) -> None:
    ax, width = tables.column("ax"), tables.width
    wide = (width >= 4) & ~np.isnan(ax)
    shares = (tables.count(wide) > 2) & (tables.count(wide & (ax > 1)) == 0)
    if shares.any():
        report.assume("ax is a share of each interval, and was turned into years.", quietly=True)
        ax = np.where(shares[tables.table], ax * width, ax)
    annuities = tables.count(ax > width) > np.maximum(tables.count(ax <= width), 1)
    if annuities.any():
        report.skip("A column named ax was left out: its values exceed the intervals.")
        ax = np.where(annuities[tables.table], np.nan, ax)
    if "Lx" in tables.values and "lx" in tables.values and np.isnan(ax).any():
        lx, Lx = tables.values["lx"], tables.values["Lx"]
        deaths = lx - tables.following(lx)
        implied = (Lx - width * tables.following(lx)) / deaths
        unit = np.maximum(rounding(tables, lx), rounding(tables, Lx))[tables.table]
        # With few deaths, the rounding of lx and Lx is all that is left of the difference.
        reliable = (deaths > 200 * unit) & (implied > 0.02 * width) & (implied < 0.75 * width)
        printed = (tables.count(~np.isnan(ax)) > 0)[tables.table]
        ax = np.where(reliable & ~printed, implied, ax)
    if not np.isnan(ax).all():
        tables.values["ax"] = ax
    else:
        tables.values.pop("ax", None)


def _settle_ex(tables: Tables) -> None:
    """Where ex is not printed, other columns may still say how long the last survivors live."""
    ex, lx, last = tables.column("ex"), tables.column("lx"), tables.last
    if not np.isnan(ex).any():
        return
    from_totals = tables.column("Tx") / np.where(lx > 0, lx, np.nan)
    ex = np.where((tables.count(~np.isnan(ex)) == 0)[tables.table], from_totals, ex)
    ends = (tables.column("qx")[last] == 1) | tables.is_open[last]
    others = [tables.column("Lx")[last] / lx[last]]
    if tables.values.keys() & {"qx", "lx"}:
        others.insert(0, 1 / tables.column("mx")[last])
    for other in others:
        ex[last] = np.where(np.isnan(ex[last]) & ends & np.isfinite(other), other, ex[last])
    if not np.isnan(ex).all():
        tables.values["ex"] = ex
