"""Step 3: what makes a column unusable, and what makes its numbers hard to believe."""

import numpy as np

from ..numerics import Array, Mask, padded
from ..pieces import EXTINCT
from ..shapes import anywhere, everywhere
from .tables import FEW_SURVIVORS, Batch, reached, surviving, survivors

_SPIKE = 6  # times the mean of its neighbours
_BEYOND_CHANCE = 6  # standard deviations
_NOBODY = 1e-6


def all_finite_from_zero(values: Array) -> bool:
    return everywhere(values >= 0.0) and everywhere(np.isfinite(values))


def column(
    batch: Batch, name: str, values: Array, needed: Mask | bool = True, closable: bool = True
) -> None:
    """Refuse gaps and impossible values. ``closable`` says that the caller takes ``open_age``."""
    if all_finite_from_zero(values):
        return
    missing = np.isnan(values) & needed
    gap = name + " at age {age:g} is missing (nan). Fill the gap"
    batch.refuse(missing[:, :1], gap + ", or drop that row.")
    if name in ("deaths", "exposure") or not closable:
        batch.refuse(missing, gap + ", or drop the rows from that age on.")
    batch.refuse(missing, gap + ", or close the table below it with open_age={before:g}.")
    batch.refuse(
        (values < 0) | np.isinf(values),
        name + " at age {age:g} is {value:g}, but it must be finite and not negative. Check "
        "that row.",
        value=values,
    )


def extras(batch: Batch) -> None:
    if "ax" in batch.columns:
        ax = batch.columns["ax"]
        column(batch, "ax", ax[:, :-1], needed=False)
        batch.refuse(
            ax[:, :-1] > batch.width,
            "ax at age {age:g} is {value:g}, more than the width of the interval. Give the "
            "years lived within the interval by those who die in it.",
            value=ax,
        )
    if "ex" in batch.columns:
        ex = batch.at_end("ex")
        message = "ex at age {age:g} is {value:g}, but it must be finite and not negative."
        batch.refuse((ex < 0) | np.isinf(ex), message + " Check that row.", value=ex)


def rates(batch: Batch, fill_top: bool) -> Array:
    """Checked death rates, from mx or from counts. The last may be missing if ex is given."""
    if "mx" in batch.columns:
        name, rate = "mx", batch.columns["mx"]
    else:
        deaths, exposure = batch.columns["deaths"], batch.columns["exposure"]
        with np.errstate(divide="ignore", invalid="ignore"):
            name, rate = "deaths ÷ exposure", np.where(exposure > 0, deaths / exposure, np.nan)
    if fill_top:
        rate = _fill_ragged_top(batch, rate)
    if name == "mx" and all_finite_from_zero(rate):
        return rate
    needed = np.isnan(rate)
    needed[:, -1] &= ~(batch.at_end("ex") > 0)
    if name != "mx":
        column(batch, "deaths", deaths, needed & (exposure != 0))
        column(batch, "exposure", exposure, needed)
        batch.refuse(
            (exposure == 0) & needed,
            "exposure at age {age:g} is 0, so there is no death rate. Pool that age with a "
            "younger one by passing open_age={pooled:g}.",
            pooled=last_age_with(batch, np.logical_and.accumulate(exposure > 0, 1) & (deaths > 0)),
        )
    column(batch, name, rate, needed)
    return rate


def last_age_with(batch: Batch, where: Mask) -> Array:
    return np.where(where, batch.age, batch.age[:, :1]).max(axis=1)


def _fill_ragged_top(batch: Batch, rate: Array) -> Array:
    """Carry the last positive rate over zeros and gaps at ages that hardly anyone reaches."""
    if not rate.size or rate.min() > 0:
        return rate
    ragged = (np.isnan(rate) | (rate == 0)) & (reached(batch, rate) < FEW_SURVIVORS)
    source = np.maximum.accumulate(np.where(rate > 0, np.arange(rate.shape[1]), 0), axis=1)
    return np.where(ragged, np.take_along_axis(rate, source, axis=1), rate)


def probabilities(batch: Batch) -> Array:
    """Checked probabilities of dying, from qx or lx. They are 1 once nobody is left."""
    if "qx" in batch.columns:
        q = batch.columns["qx"]
        batch.refuse(
            q > 1,
            "qx at age {age:g} is {value:g}, but a probability is at most 1. If the column is "
            "per thousand, divide it by 1,000.",
            value=q,
        )
        extinct = np.logical_or.accumulate(q == 1, axis=1)
        batch.assume(
            extinct & (q > 0) & (q < 1),
            "qx at age {age:g} is {value:g}, but it was 1 at a younger age, so nobody is left "
            "and the older rows are not used.",
            value=q,
        )
        q = np.where(extinct, 1, q)
        column(batch, "qx", q, needed=np.arange(q.shape[1]) < q.shape[1] - 1)
        return q
    lx = batch.columns["lx"]
    extinct = np.logical_or.accumulate(lx == 0, axis=1)
    column(batch, "lx", lx, needed=~extinct)
    batch.refuse(lx[:, :1] == 0, "lx at age {age:g} is 0. The table must start with people.")
    with np.errstate(divide="ignore", invalid="ignore"):
        batch.refuse(
            np.diff(lx, prepend=lx[:, :1]) > 0,
            "lx rises to {value:g} at age {age:g}. Survivors can only fall: check it.",
            value=lx,
        )
        return np.where(extinct, 1, -np.diff(lx, append=np.nan) / lx)


def doubt_shape(batch: Batch, h: Array, rate: Array) -> None:
    """Warn of hazards that no population has. ``h`` is cumulative within each closed interval."""
    if h.shape[1] < 5:
        return
    if anywhere(early := surviving(h[:, : h.shape[1] * 3 // 5]) < _NOBODY):
        # A constant hazard is an exercise, and a column that ends in zeros is only padded.
        filled = (h >= EXTINCT).any(axis=1) & ("qx" in batch.columns or "lx" in batch.columns)
        early &= (rate.max(axis=1) > 1.01 * rate.min(axis=1)) & ~filled
        batch.assume(
            early[:, None] & (survivors(h) < _NOBODY),
            "By age {age:g} fewer than one in a million are left, yet the table goes on to "
            "{last:g}. Check that the values are chances or rates of dying, per person and per "
            "unit of age.",
            last=batch.age[:, -1],
        )
    if "rate" in batch.columns and anywhere(h[:, 0] > 1.0):
        young = (batch.age[:, 1] == 1) & (batch.age[:, -1] < 45) & (rate[:, 0] > 5 * rate[:, 1])
        batch.assume(
            (young & (h[:, 0] > 1) & ~early)[:, None],
            "The death rate at age 0 is {value:.3g}, so most die in their first year. If these "
            "are human rates per 1,000, divide them by 1,000.",
            value=batch.columns["rate"],
        )
    # A spike starts with a jump, and a dip ends with one unless it is in the last rate.
    if not anywhere(rate[:, 1:] > 3 * rate[:, :-1]) and not anywhere(3 * rate[:, -1] < rate[:, -2]):
        return
    # The last closed rate has no neighbour above it, so the two before it stand in.
    ratio = np.clip(rate[:, -2] / np.maximum(rate[:, -3], 1e-300), 1, 2)
    rate = np.column_stack([rate, rate[:, -2] * ratio**2])
    here, before, after = rate[:, 1:-1], rate[:, :-2], rate[:, 2:]
    odd = 3 * here < np.minimum(before, after)
    odd[:, : odd.shape[1] // 4] = False  # few children die, so their rates may dip by chance
    odd |= here > 3 * np.maximum(before, after)
    if odd.any():
        _doubt_spikes(batch, h, rate, odd)


def _doubt_spikes(batch: Batch, h: Array, rate: Array, odd: Mask) -> None:
    """One rate far from both its neighbours, in a table too smooth for that to be chance."""
    around = np.sqrt(rate[:, :-2] * rate[:, 2:])
    with np.errstate(divide="ignore", invalid="ignore"):
        distance = np.abs(np.log(rate[:, 1:-1] / around))
    if not anywhere(odd := odd & (distance > np.log(_SPIKE))):
        return
    smooth = (distance < 0.3).mean(axis=1, keepdims=True) > 0.45
    own, h_around = h[:, 1:], around * batch.width[:, 1:]
    moved = np.abs(np.exp(-own) - np.exp(-h_around)) * survivors(h)[:, 1:-1]
    dies_out = np.maximum(own, rate[:, 2:] * batch.width[:, 1:]) > 0.5 * EXTINCT
    odd &= smooth & (moved > 4 * FEW_SURVIVORS) & ~dies_out
    odd &= around > 0  # a neighbour with no deaths shows that deaths are few
    if "deaths" in batch.columns:
        # The square root of a Poisson count has a standard deviation of ½.
        roots = np.sqrt(np.stack([rate[:, 1:-1], around]) * batch.columns["exposure"][:, 1:-1])
        odd &= np.abs(roots[0] - roots[1]) > _BEYOND_CHANCE / 2
    batch.assume(
        padded(odd),
        "The hazard at age {age:g} is {value:.3g}, against about {around:.3g} on either side. "
        "Check that row for a misplaced decimal point.",
        value=rate,
        around=padded(around),
    )
