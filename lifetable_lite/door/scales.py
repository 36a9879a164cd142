"""Rates that are per thousand, or per any power of ten, with nothing to say so."""

import numpy as np
import pandas as pd

from ..numerics import Array, Mask
from ..shapes import anywhere
from .keys import combined, is_all_causes, key_named
from .tables import Tables

_POWERS = (2, 3, 4, 5, 6)
_LOWEST_HUMAN_RATE = 1e-5


def human_rate(age: Array) -> Array:
    """Human death rates in old age lie within a factor of three of this Gompertz curve."""
    return np.minimum(5e-5 * np.exp(0.09 * np.minimum(age, 110)), 0.6)


def settle(tables: Tables) -> None:
    """Divide each table's rates, probabilities or deaths by the scale that they show."""
    values = tables.values
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for name in ("px", "qx", "mx"):
            if name in values:
                _rescale(tables, name, values[name])
        if "deaths" in values and "exposure" in values:
            _rescale(tables, "deaths", values["deaths"] / values["exposure"])


def _rescale(tables: Tables, name: str, rates: Array) -> None:
    if not anywhere(above_one := rates > 1.0):
        return
    # One large value is only an error, and the oldest few may really die that fast.
    large = tables.count(above_one) > np.maximum(0.1 * tables.count(rates > 0), 1)
    if name in ("qx", "px"):
        large |= rates[tables.last] == 100
    if not large.any():
        return
    power = np.where(large, _proven_power(tables, name, rates), np.nan)
    sure = ~np.isnan(power)
    if name != "px" and (large & ~sure).any():
        power = np.where(sure, power, _human_power(tables, name, rates, large & ~sure))
    scaled = np.isin(power, _POWERS)
    changed = "exposure" if name == "deaths" else name
    factor = np.where(scaled, 10**power, 1)[tables.table]
    tables.values[changed] = tables.values[changed] / (1 / factor if name == "deaths" else factor)
    for table in np.flatnonzero(scaled).tolist():
        scale = f"{10 ** power[table]:,.0f}"
        message = f"{name} is too large to be per person, and was read as per {scale}."
        if name == "deaths":
            message = f"The deaths are too many, so the exposure was read as in units of {scale}."
        remedy = f" If that is wrong, give {changed} in its true unit."
        tables.findings.assume([table], message + remedy * (not sure[table]), quietly=sure[table])


def _medians(tables: Tables, ratios: Array) -> Array:
    """Of each table's logarithms to base 10."""
    usable = np.isfinite(ratios) & (ratios > 0)
    medians = pd.Series(np.log10(ratios[usable])).groupby(tables.table[usable]).median()
    return np.asarray(medians.reindex(range(len(tables))), dtype=float)


def _proven_power(tables: Tables, name: str, rates: Array) -> Array:
    """From the table's other columns, or from a last probability, which must be 1."""
    lx, qx = tables.column("lx"), tables.column("qx")
    q = 1 - tables.following(lx) / lx
    if name in ("mx", "deaths"):
        implied = -np.log1p(-np.where(np.isnan(q), qx, q)) / tables.width
    else:
        implied = q if name == "qx" else 1 - q
    power = _medians(tables, rates / implied)
    power = np.where(np.abs(power - np.round(power)) < 0.15, np.round(power), np.nan)
    highest = np.log10(np.fmax.reduceat(rates, tables.first))
    if name == "px":
        return np.where(np.isnan(power), np.ceil(highest), power)
    if name == "qx":
        return np.where(np.isnan(power) & np.isin(highest, _POWERS), highest, power)
    return power


def _human_power(tables: Tables, name: str, rates: Array, large: Mask) -> Array:
    """From the size of human rates. The tables of one column share the scale of its highest."""
    human = human_rate(tables.age)
    if name == "qx":
        human = -np.expm1(-human * tables.width)
    if (cause := key_named("cause", tables.labels)) is not None:
        rates = _all_causes(tables, cause, rates)
    oldest = tables.age[tables.last]
    old = tables.age >= np.minimum(oldest - 10, 70)[tables.table]
    level = _medians(tables, np.where(old, rates / human, np.nan))
    lowest = np.fmin.reduceat(np.where(rates > 0, rates, np.nan), tables.first)
    highest = np.fmax.reduceat(rates, tables.first)
    is_human = large & (oldest >= 45) & (oldest <= 130) & (highest > 3 * lowest) & (level > 1.4)
    if not is_human.any():
        return np.full(len(tables), np.nan)
    power = max(np.round(np.median(level[is_human & (level > level[is_human].max() - 0.7)])), 2)
    if cause is not None:
        return np.full(len(tables), power)
    # A table far below the highest is in a column of its own, such as one from another office.
    own = np.where(level > power - 0.7, power, np.maximum(np.round(level), 2))
    return np.where(is_human & (lowest > _LOWEST_HUMAN_RATE * 10**own), own, np.nan)


def _all_causes(tables: Tables, key: object, rates: Array) -> Array:
    """For each row, the rate of its population and age: the given total, or else the sum."""
    if any(map(is_all_causes, tables.labels[key].unique())):
        return rates
    codes = [
        pd.factorize(column)[0][tables.table] + 1 for k, column in tables.labels.items() if k != key
    ]
    place = combined(pd.factorize(tables.age)[0] + 1, *codes)
    return np.bincount(place, np.nan_to_num(rates))[place]
