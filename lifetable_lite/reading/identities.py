"""What columns are, proved by the identities of a life table, whatever their headings say.

Every function here takes the columns of one table: a row for each column, in order of age.
"""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from .. import tail
from ..door.scales import human_rate
from ..door.tables import rounding
from ..door.vocabulary import is_radix
from ..numerics import Array, row_medians

_MOST_TRIED = 40  # columns, where each must be tried as the one that the others follow from
_FITS = 0.02  # a mean relative error, beyond rounding


@dataclass(frozen=True)
class Proof:
    errors: dict[str, float]  # of each measure that the column could be
    scale: int
    family: int  # the column that it follows from

    @property
    def measure(self) -> str:
        return min(self.errors, key=self.errors.__getitem__)

    def allows(self, measure: str) -> bool:
        return self.errors.get(measure, np.inf) < 3 * self.errors[self.measure] + 0.003


def prove(columns: Array, age: Array) -> dict[int, Proof]:
    """The columns that follow from one another."""
    if len(age) < 5 or len(columns) < 2:
        return {}
    with np.errstate(all="ignore"):
        falling = [at for at, column in enumerate(columns) if only_falls(column)]
        anchors = [at for at in falling if is_radix(columns[at, 0])]
        proofs = _families(columns, age, [(at, "lx", 1) for at in anchors], anchors)
        if len(columns) > _MOST_TRIED:
            return proofs
        # Survivors lack a radix in the second half of a table, but then qx must vouch for them.
        later = _families(
            columns, age, [(at, "lx", 1) for at in falling if at not in proofs], [*proofs]
        )
        vouched = {proof.family for proof in later.values() if proof.measure == "qx"}
        proofs |= {at: proof for at, proof in later.items() if proof.family in vouched}
        if not proofs:
            rates = [at for at, x in enumerate(columns) if shape(x, age) in ("rate", "qx", "mx")]
            trials = [(at, m, scale_of(columns[at], age)) for at in rates for m in ("qx", "mx")]
            proofs = _families(columns, age, trials, [])
    return proofs


def only_falls(values: Array) -> bool:
    steps = np.diff(values[~np.isnan(values)])
    return bool(values[0] > 0 and (steps <= 0).all() and (steps < 0).sum() > 2)


def _families(
    columns: Array, age: Array, trials: list[tuple[int, str, int]], anchors: list[int]
) -> dict[int, Proof]:
    """Suppose that a column is a measure, and see which others then follow from it."""
    unit, found = rounding(columns)[:, None], []
    for anchor, measure, scale in trials:
        given = columns[anchor] / scale
        hazard = given[:-1] * np.diff(age) if measure == "mx" else -np.log1p(-given[:-1])
        lx = given if measure == "lx" else np.exp(-np.append(0, np.cumsum(hazard)))
        if measure != "lx" and not np.fmin.reduce(lx) < 0.5 * lx[0]:
            continue  # while few die, any two columns in proportion would pass for mx and qx
        errors, scales = _errors(lx, unit[anchor, 0] * (measure == "lx"), age, columns, unit)
        for at in set(range(len(columns))) - {anchor, *anchors}:
            own = {name: float(error[at]) for name, error in errors.items()}
            proof = Proof(own, 1, anchor)
            best = proof.measure
            if own[best] < _FITS and best != measure:
                member = Proof(own, int(scales.get(best, np.ones(len(columns)))[at]), anchor)
                found.append((own[best], at, member, Proof({measure: 0}, scale, anchor)))
    proofs: dict[int, Proof] = {}
    for _, at, member, anchor_as in sorted(found, key=lambda each: each[:2]):
        if at not in proofs and proofs.get(member.family, anchor_as) == anchor_as:
            proofs |= {at: member, member.family: anchor_as}
    return proofs


def _errors(
    lx: Array, lx_unit: float, age: Array, columns: Array, unit: Array
) -> tuple[dict[str, Array], dict[str, Array]]:
    """How far each column is from each measure of these survivors, and on what scale."""
    width, left, dx = np.diff(age), lx[1:], -np.diff(lx)
    q, lived = dx / lx[:-1], width * (left + dx / 2)
    alive = left > 1e-3 * lx[0]
    closed, q_unit = np.where(alive, columns[:, :-1], np.nan), lx_unit / lx[:-1]

    def error(values: Array, expected: Array, slack: Array) -> Array:
        telling = (slack < 0.3 * expected) & ~np.isnan(values)
        excess = np.clip((np.abs(values - expected) - slack) / expected, 0, 1)
        # Among columns that all fit within their rounding, the nearest is the likeliest.
        excess += 1e-3 * np.minimum(np.abs(values / expected - 1), 1)
        count = telling.sum(axis=1)
        mean = np.where(telling, excess, 0).sum(axis=1) / count
        return np.where((count > 2) & (count * 4 > alive.sum()), mean, np.inf)

    def power(expected: Array) -> Array:
        ratios = np.log10(np.where((closed > 0) & (expected > 0), closed / expected, np.nan))
        return 10 ** np.nan_to_num(row_medians(ratios)).round().clip(0, 6)[:, None]

    def years(values: Array) -> Array:
        """Those who die live about half of the interval."""
        within = np.abs(values - lived) <= width * (0.2 * dx + lx_unit) + unit
        distance = np.nansum(np.abs(values / lived - 1), axis=1) / len(age)
        return np.where(within.sum(axis=1) > 0.75 * alive.sum(), distance / 10, np.inf)

    highest = np.fmax.reduce(columns, axis=1)[:, None]
    by = {
        "qx": power(q),
        "mx": power(dx / lived),
        "px": 10 ** np.ceil(np.log10(highest)).clip(0, 6),
    }
    last = np.append(alive, False).argmin()
    beyond = np.append(np.cumsum(lived[:last][::-1])[::-1], 0)
    ex = (beyond + lx[last] * np.nan_to_num(columns[:, last, None])) / lx[: last + 1]
    rates = (dx / lived, -np.log1p(-q) / width)
    errors = {
        "qx": error(closed / by["qx"], q, q_unit + unit / by["qx"]),
        "px": error(1 - closed / by["px"], q, q_unit + unit / by["px"]),
        "mx": np.minimum(
            *(error(closed / by["mx"], m, q_unit / width + unit / by["mx"]) for m in rates)
        ),
        "ex": error(columns[:, :last], ex[:, :last], unit / 2),
    }
    if lx_unit:
        errors["deaths"] = error(closed, dx, lx_unit + unit)
        errors |= {"Lx": years(closed), "Tx": years(closed - columns[:, 1:])}
    return errors, {name: np.nan_to_num(scale[:, 0], nan=1) for name, scale in by.items()}


def counts(columns: Array, age: Array) -> list[tuple[int, int]]:
    """The pairs of deaths and people whose ratio is a human death rate."""
    large = [at for at, x in enumerate(columns) if np.fmax.reduce(x) > 5][:8]
    with np.errstate(all="ignore"):
        levels = {(a, b): level(columns[a] / columns[b], age) for a, b in permutations(large, 2)}
    return [pair for pair, height in levels.items() if abs(height) < 0.7]


def level(values: Array, age: Array) -> float:
    """log₁₀ of the values over human death rates, if they rise with age as those do; else nan."""
    old = (age >= 45) & (age <= 95) & (values > 0) & np.isfinite(values)
    if old.sum() < 3:
        return np.nan
    above = np.log10(values[old] / human_rate(age[old]))
    parts = [np.median(part) for part in np.array_split(np.log10(values[old]), 3)]
    rises = (np.diff(parts) > 0.005 * np.ptp(age[old]) / 3).all() and values[old][-1] > 10 ** parts[
        1
    ]
    return float(np.median(above[len(above) // 2 :])) if rises and above.std() < 0.5 else np.nan


def scale_of(values: Array, age: Array) -> int:
    """Of a column of rates or probabilities."""
    highest = np.fmax.reduce(values)
    if highest < 7 or is_radix(highest):
        return 1 if highest < 7 else int(highest)
    return 10 ** int(max(np.nan_to_num(np.round(level(values, age))), 2))


def shape(values: Array, age: Array) -> str:
    """What a lone column is: "lx", "dx", "px", "qx", "mx", "rate" (qx or mx), or "" if none."""
    age, values = age[~np.isnan(values)], values[~np.isnan(values)]
    if len(values) < 3 or values.min() < 0 or not values.any():
        return ""
    if is_radix(values[0]) and only_falls(values):
        return "lx"
    if values[0] <= 1 and age[0] > 0 and only_falls(values) and values[-2] < values[0] / 10:
        return "lx"  # of those born, though the table starts later
    if values.max() <= 1 and np.median(values) > 0.5:
        return "px" if level(1 - values, age) < 0.8 else ""
    human, total = not np.isnan(level(values, age)), values.sum()
    if abs(total / 10 ** np.round(np.log10(total)) - 1) < 0.002 and not (
        human and values.max() < 7
    ):
        return "dx"
    if not human and (values.max() > 7 or np.median(values) > 0.5):
        return ""
    if is_radix(values[-1]) and values[-1] == values.max():
        return "qx"
    return (
        "mx"
        if (1 < values.max() < 7 and not level(values, age) > 1)
        or _ends_in_an_open_rate(values, age)
        else "rate"
    )


def _ends_in_an_open_rate(values: Array, age: Array) -> bool:
    """In single years, an open interval's rate jumps above the trend, to a height that it sets."""
    if len(age) < 30 or (np.diff(age[-30:]) != 1).any():
        return False
    rates = values / scale_of(values, age)
    line = tail.trend(age[None], rates[None, :-1])
    jump, expected = np.log([rates[-1] or np.nan, line.open_rate()[0]] / line.mean_over(np.ones(1)))
    return bool(abs(jump - expected) < 0.35 * expected and expected > 0.05 + 10 * line.scatter[0])
