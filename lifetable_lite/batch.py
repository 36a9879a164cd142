"""From the columns of equally long tables to their curves. One table is a batch of one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from . import graduation
from .checks import Findings, at_last_age
from .errors import unknown
from .numerics import Array
from .pieces import Pieces

Columns = Mapping[str, Array]
OpenAge = float | Literal["auto"] | None
Closure = Literal["rising", "flat"]

FEW_SURVIVORS = 1e-3  # how a table ends hardly matters once fewer than this are alive
_SHARE_FEMALE = {
    **dict.fromkeys(["female", "females", "women", "f"], 1.0),
    **dict.fromkeys(["male", "males", "men", "m"], 0.0),
    **dict.fromkeys(["total", "both", "both sexes", "none"], 0.5),
}


def share_female(sex: object, strict: bool = True) -> float:
    """How to weigh the female infant rule against the male one."""
    label = str(sex).strip().casefold()
    if strict and label not in _SHARE_FEMALE:
        raise unknown("sex", sex, ["female", "male", "total"])
    return _SHARE_FEMALE.get(label, 0.5)


@dataclass(frozen=True)
class Batch:
    pieces: Pieces  # of the usable rows only
    usable: np.ndarray
    findings: Findings


def build(
    age: Array, columns: Columns, female: Array, open_age: OpenAge, closure: Closure
) -> Batch:
    """Check and graduate tables given by mx, deaths with exposure, qx or lx.

    ``columns`` may also hold ax and ex. A numeric ``open_age`` must be at the same position
    in every table.
    """
    if closure not in ("rising", "flat"):
        raise unknown("closure", closure, ["rising", "flat"])
    if isinstance(open_age, str) and open_age != "auto":
        raise ValueError(f"open_age must be an age, 'auto' or None, not {open_age!r}.")
    findings = Findings(age)
    findings.check_ages()
    if open_age is not None and open_age != "auto":
        age, columns = _close_early(age, columns, female, open_age, findings)
    missing = np.full_like(age, np.nan)
    ax, ex = columns.get("ax", missing), columns.get("ex", missing)
    findings.check_ax(ax)
    findings.check_column("ex", np.where(at_last_age(np.True_, ex), ex, 0), needed=False)
    with np.errstate(divide="ignore"):
        printed_rate = np.where(ex[:, -1] > 0, 1 / ex[:, -1], np.nan)

    if "mx" in columns or "deaths" in columns:
        rate = _rates(age, columns, printed_rate, open_age == "auto", findings)
        impossible = ax[:, :-1] * rate[:, :-1] >= 1
        findings.assume(
            impossible & (_reached(age, rate)[:, :-1] > FEW_SURVIVORS),
            ax,
            "ax at age {age:g} is {value:g}, which is too long for that death rate, so the "
            "neighbouring rates stand in for it.",
        )
        usable = _usable(findings)
        age, rate, ax = age[usable], rate[usable], np.where(impossible, np.nan, ax[:, :-1])[usable]
        rate, open_rate, last_q = rate[:, :-1], rate[:, -1], np.ones(len(rate))
        h, s = graduation.closed_from_rates(age, rate, ax, female[usable])
    else:
        q = _probabilities(columns, findings)
        with np.errstate(divide="ignore"):
            from_ax = np.where((ax[:, -1] > 0) & ~(q[:, -1] < 1), 1 / ax[:, -1], np.nan)
        open_rate = _open_rate(age, q, np.where(printed_rate > 0, printed_rate, from_ax), findings)
        usable = _usable(findings)
        age, q, ax, open_rate = age[usable], q[usable], ax[usable], open_rate[usable]
        h, s, rate = graduation.closed_from_probabilities(
            age, q[:, :-1], ax[:, :-1], female[usable]
        )
        last_q = q[:, -1]
    pieces = graduation.close(age, h, s, rate, open_rate, last_q, closure == "flat")
    return Batch(pieces, usable, findings)


def _usable(findings: Findings) -> np.ndarray:
    return np.delete(np.arange(len(findings.age)), list(findings.problems))


def _reached(age: Array, rate: Array) -> Array:
    """Roughly the share alive at each age, from rates that may have gaps."""
    reached = np.ones_like(rate)
    with np.errstate(invalid="ignore"):
        hazard = np.fmax(rate[:, :-1] * np.diff(age), 0)
    reached[:, 1:] = np.exp(-np.cumsum(hazard, axis=1))
    return reached


def _rates(
    age: Array, columns: Columns, printed_rate: Array, tidy_top: bool, findings: Findings
) -> Array:
    """Checked death rates. The last one describes the whole open interval."""
    if "mx" in columns:
        name, rate = "mx", columns["mx"].copy()
    else:
        deaths, exposure = columns["deaths"], columns["exposure"]
        findings.check_column("deaths", deaths, needed=not tidy_top)
        findings.check_column("exposure", exposure, needed=not tidy_top)
        with np.errstate(divide="ignore", invalid="ignore"):
            name, rate = "deaths ÷ exposure", np.where(exposure > 0, deaths / exposure, np.nan)
    # A table that stops at 100 prints the rate for that one year, and only ex covers the rest.
    stops = (np.abs(rate[:, -1] / printed_rate - 1) > 0.01) | np.isnan(rate[:, -1])
    rate[:, -1] = np.where(stops & (printed_rate > 0), printed_rate, rate[:, -1])
    if tidy_top:
        rate = _fill_ragged_top(age, rate, FEW_SURVIVORS)
    if "mx" not in columns:
        findings.refuse(
            (exposure == 0) & np.isnan(rate),
            exposure,
            "exposure at age {age:g} is 0, so there is no death rate. Pool that age with a "
            "younger one by passing a lower open_age=.",
        )
    findings.check_column(name, rate)
    findings.refuse(
        at_last_age(rate[:, -1] == 0, rate),
        rate,
        "The open interval at age {age:g} has no deaths (its rate is 0), so life there would "
        "never end. Close the table earlier: pass open_age= with an age that has deaths at or "
        "above it.",
    )
    return rate


def _fill_ragged_top(age: Array, rate: Array, negligible: float) -> Array:
    """Carry the last positive rate over zeros and gaps at ages that hardly anyone reaches."""
    ragged = np.isnan(rate) | (rate == 0)
    if not ragged.any():
        return rate
    ragged &= _reached(age, rate) < negligible
    source = np.maximum.accumulate(np.where(rate > 0, np.arange(rate.shape[1]), 0), axis=1)
    return np.where(ragged, np.take_along_axis(rate, source, axis=1), rate)


def _probabilities(columns: Columns, findings: Findings) -> Array:
    """Checked probabilities of dying, which are 1 from the age at which nobody is left."""
    if "qx" in columns:
        q = columns["qx"]
        findings.refuse(
            q > 1,
            q,
            "qx at age {age:g} is {value:g}, but a probability is at most 1. If the column is "
            "per thousand, divide it by 1,000.",
        )
        extinct = np.logical_or.accumulate(q == 1, axis=1)
        findings.assume(
            extinct & (q > 0) & (q < 1),
            q,
            "qx at age {age:g} is {value:g}, but it was 1 at a younger age, so nobody is left "
            "and the older rows are not used.",
        )
        q = np.where(extinct, 1, q)
        findings.check_column("qx", q, needed=~at_last_age(np.True_, q))
        return q
    lx = columns["lx"]
    extinct = np.logical_or.accumulate(lx == 0, axis=1)
    findings.check_column("lx", lx, needed=~extinct)
    findings.refuse(lx[:, :1] == 0, lx, "lx at age {age:g} is 0. The table must start with people.")
    with np.errstate(divide="ignore", invalid="ignore"):
        change = np.diff(lx, prepend=lx[:, :1])
        q = np.where(extinct, 1, -np.diff(lx, append=np.nan) / lx)
    findings.refuse(
        change > 0, lx, "lx rises to {value:g} at age {age:g}. Survivors can only fall: check it."
    )
    return q


def _open_rate(age: Array, q: Array, open_rate: Array, findings: Findings) -> Array:
    """The rate of the open interval where it is known, with a warning where it matters."""
    alive = np.prod(1 - np.clip(q[:, :-1], 0, 1), axis=1)
    unknown_end = np.isnan(open_rate) & (alive > 0)
    no_trend = ~(q[:, -2] > 0) if q.shape[1] > 1 else np.True_
    findings.refuse(
        at_last_age(unknown_end & no_trend, q),
        q,
        "Nothing says how long those alive at age {age:g} will live, and no deaths just before "
        "it give a trend. Give ex for that age, or close the table earlier with open_age=.",
    )
    findings.assume(
        at_last_age(unknown_end & (alive > FEW_SURVIVORS), q),
        np.broadcast_to(100 * alive[:, None], q.shape),
        "{value:.2g}% are still alive at age {age:g}, and the table does not say how long they "
        "live, so the hazard goes on from the last rates. Give ex for that age to settle it.",
    )
    return open_rate


def _close_early(
    age: Array, columns: Columns, female: Array, open_age: float, findings: Findings
) -> tuple[Array, Columns]:
    """Pool the ages from ``open_age`` on into one open interval."""
    last = int(np.argmax(age[0] == open_age))
    findings.refuse(
        age[:, last, None] != open_age,
        age,
        f"open_age={open_age:g} is not the start of an interval. Choose one of the table's ages.",
    )
    kept = {name: values[:, : last + 1].copy() for name, values in columns.items()}
    if "deaths" in columns:
        for name in ("deaths", "exposure"):
            findings.check_column(name, columns[name], needed=False)
            kept[name][:, -1] = np.nansum(columns[name][:, last:], axis=1)
    else:
        # The older rows, as far as they go, say how long those who reach that age live.
        older = dict(columns)
        if "mx" in older:
            older["mx"] = _fill_ragged_top(age, older["mx"], np.inf)
        whole = build(age, older, female, None, "rising")
        H, lived, _ = whole.pieces.at_edges()
        kept.setdefault("ex", np.full((len(age), last + 1), np.nan))
        with np.errstate(over="ignore", invalid="ignore"):
            kept["ex"][whole.usable, -1] = lived[:, last] * np.exp(H[:, last])
        if "mx" in kept:
            kept["mx"][whole.usable, -1] = np.nan
        findings.assumptions = whole.findings.assumptions
    findings.age = age[:, : last + 1]
    return findings.age, kept
