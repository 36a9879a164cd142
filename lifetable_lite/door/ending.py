"""Whether a table's last interval is really open, judged by the trend of the rates before it."""

import numpy as np

from .. import tail
from ..numerics import Array, Mask, padded
from ..shapes import anywhere
from .tables import FEW_SURVIVORS, Batch, reached, survivors

_LONGEST_LIFE = 130
_ENOUGH_TO_JUDGE = 10 * FEW_SURVIVORS
# How far the last rate may lie from the open rate that the trend predicts, as logarithms. Real
# tables closed at 60 to 95 pass the first limit, while looking closed, under 1% of the time.
_LOOKS_CLOSED, _TOO_LOW, _TOO_HIGH = 0.25, 0.5, 1.0


def judge(batch: Batch, mean: Array, rate: Array, alive: Array) -> tuple[Mask, Mask]:
    """Where the last ``rate`` fits one more closed interval, and where it fits no open one."""
    closed, last = np.zeros(len(batch), dtype=bool), batch.age[:, -1]
    if not mean.shape[1] or not anywhere(matters := (rate > 0) & (alive > _ENOUGH_TO_JUDGE)):
        return closed, closed
    # A table that stops in youth has no rising trend, but its rate gives it away.
    years = 1 / np.where(matters, rate, np.nan)
    too_long = (last + years > _LONGEST_LIFE) | ((years > 30) & (2 * rate < mean[:, 0]))
    unlikely = too_long & (years > last) & (np.abs(mean * years[:, None] - 1) > 0.5).any(axis=1)
    judged = matters & _rises_steadily(mean)
    # Chance moves the last rate, and the trend too, which reaches far from its last counts.
    chance = np.zeros(len(batch))
    if "deaths" in batch.columns:
        last_counts = batch.columns["deaths"][:, -2:].clip(1)
        chance = np.nan_to_num(2 * np.sqrt(last_counts**-1.0 @ [2, 1]))
    far = np.zeros_like(closed)
    # A verdict must stand with and without the last closed rate, which may be a freak.
    for keep in (1, 0):
        if not judged.any():
            break
        rates = np.column_stack([mean[judged, :-1], keep * mean[judged, -1]])
        verdicts = _against_trend(batch.age[judged], rates, rate[judged], chance[judged])
        for known, verdict in zip((closed, far), verdicts, strict=True):
            known[judged] = verdict & (known[judged] | bool(keep))
        judged = closed | far
    return closed, unlikely | far


def _against_trend(age: Array, mean: Array, rate: Array, chance: Array) -> tuple[Mask, Mask]:
    line, given = tail.trend(age, mean), np.log(rate)
    as_closed = np.log(line.mean_over(age[:, -1] - age[:, -2]))
    as_open, noise = np.log(line.open_rate()), 3 * line.scatter + chance
    low, near = as_open - given - noise, (given - as_closed) / (as_open - as_closed + 1e-12)
    # Real rates level off after 95, and so look closed.
    plateau = (age[:, -1] >= 95) & (age[:, -1] < _LONGEST_LIFE) & (low < _TOO_LOW)
    closed = (low > _LOOKS_CLOSED) & (near < 0.4) & (as_open > as_closed) & ~plateau
    far = (low > _TOO_LOW) | (given - as_open > _TOO_HIGH + noise) | (closed & (near < 0.15))
    return closed, far


def closed_after_all(batch: Batch, mean: Array, rate: Array, alive: Array) -> Mask:
    """The tables that look closed, where nothing says how they end. Other odd rates warn."""
    closed, unlikely = judge(batch, mean, rate, alive)
    if not anywhere(closed | unlikely):
        return closed
    unsaid = np.isnan(batch.at_end("age_end")) & ~(batch.at_end("ex") > 0)
    closed = closed & unsaid & ("rate" in batch.columns)
    if "ex" in batch.columns:  # a whole column of it is the better judge, and comes later
        unlikely = unlikely & np.isnan(batch.columns["ex"][:, 0])
    if not (unlikely & ~closed).any():
        return closed
    batch.assume(
        unlikely & ~closed,
        "The table gives the {share:.0f}% alive at age {age:g} another {years:.3g} years each, "
        "which is far from what the rates before suggest. If that last interval is not open, "
        "write its end, as in '{age:g}-{end:g}'; otherwise check its rate, ex or ax.",
        share=100 * alive,
        years=1 / rate,
        end=batch.age[:, -1] + np.maximum(batch.width[:, -1] - 1, 0),
    )
    return closed


def _rises_steadily(mean: Array) -> Mask:
    """Whether five rates spread over the last third of the table each exceed the one before."""
    if mean.shape[1] < 6:
        return np.zeros(len(mean), dtype=bool)
    spread = mean[:, :: -max(mean.shape[1] // 17, 1)][:, :5]
    return (spread[:, :-1] > 1.02 * spread[:, 1:]).all(axis=1) & (spread[:, -1] > 0)


def doubt_last_rate_of_one(batch: Batch, rate: Array) -> None:
    """Some publishers cap rates at 1. But those rise steeply to it, when hardly anyone is left."""
    if rate.shape[1] < 3 or not anywhere(rate[:, -1] == 1.0):
        return
    capped = (reached(batch, rate)[:, -1] < FEW_SURVIVORS) & (rate[:, -2] > 1.4 * rate[:, -3])
    capped |= batch.column("ex")[:, 0] > 0  # which will be checked
    batch.assume(
        (rate[:, -1] == 1)
        & (rate[:, :-1] < 1).all(axis=1)
        & _rises_steadily(rate[:, :-1])
        & ~capped,
        "mx is exactly 1 at the last age, {age:g}, as a column of probabilities would be. If that "
        "is what it holds, give it as qx.",
    )


def doubt_sudden_end(batch: Batch, h: Array) -> None:
    """Warn where everyone dies within a closed interval that most should have survived."""
    if h.shape[1] < 10 or not anywhere(h > 10.0):
        return
    alive = survivors(h)
    sudden = (h[:, 1:] > 10) & (h[:, :-1] < 0.7) & (alive[:, 1:-1] > 0.2)
    batch.assume(
        padded(sudden),
        "All the {share:.0f}% alive at age {age:g} die before the next age. If the table only "
        "stops there, drop the older rows, and give ex for that age.",
        share=100 * alive,
    )
