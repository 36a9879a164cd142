"""Step 2: understand the ages. They must rise, leave no gap, and say how the table ends."""

import numpy as np

from ..numerics import Mask, padded, row_medians
from ..shapes import everywhere
from .checks import all_finite_from_zero
from .tables import Batch

_SLACK = 0.012  # a month is 28 to 31 days
_SKETCH = 5  # a table with fewer rows is an example, which may skip to its open interval


def understand(batch: Batch) -> Batch:
    """The tables whose ages are sound, with ``age_end`` settled for their last rows."""
    with np.errstate(invalid="ignore"):
        if not (all_finite_from_zero(batch.age) and everywhere(batch.width > 0.0)):
            _refuse_disorder(batch)
    if not len(batch := batch.sound()):
        return batch
    _shift_midpoints(batch)
    if "age_end" in batch.columns:
        _check_labels(batch)
    _settle_end(batch)
    return batch.sound()


def _refuse_disorder(batch: Batch) -> None:
    age = batch.age
    step = np.diff(age, prepend=-1)
    batch.refuse(~np.isfinite(age), "An age is {age:g}. Give every row a finite age.")
    batch.refuse(age < 0, "Age {age:g} is negative. Ages count from 0.")
    batch.refuse(
        step == 0,
        "Age {age:g} is repeated. Give one row for each age, or add a column that tells the "
        "tables apart.",
    )
    batch.refuse(step < 0, "Age {age:g} comes after a higher age. Sort the rows by age.")


def _shift_midpoints(batch: Batch) -> None:
    """Ages 0.5, 1.5, 2.5 or 2, 7, 12 in a human table are middles, and 4, 9, 14 are ends."""
    age = batch.age
    if age.shape[1] < 8 or not any(x % 1 == 0.5 or x % 5 in (2, 4) for x in {*age[:, 3].tolist()}):
        return
    step = batch.width[:, 3, None]
    offset = age[:, 3, None] % step
    middles = ((step == 1) & (offset == 0.5) & (age[:, :1] > 0)) | (
        (step == 5) & ((offset == 2.5) | (np.isin(offset, (2, 4)) & (age[:, :1] < 5)))
    )
    regular = (batch.width[:, 2:-1] == step).all(axis=1) & (age[:, -1] > 60)
    middles = middles & regular[:, None] & np.isnan(batch.column("age_end")[:, 3, None])
    starts = np.floor(age / step) * step
    starts[:, 1] = np.where(starts[:, 1] == starts[:, 0], 1, starts[:, 1])
    middles = middles & (np.diff(starts) > 0).all(axis=1, keepdims=True)
    batch.assume(
        middles & (age != starts),
        "Age {age:g} and those after it look like the middles or ends of their intervals, and "
        "were moved back to the starts. If they are starts, write them as ranges, like '2-6'.",
    )
    batch.age = np.where(middles, starts, age)
    del batch.width


def _check_labels(batch: Batch) -> None:
    """Each interval must end where the next begins."""
    age, end = batch.age, batch.columns["age_end"]
    if age.shape[1] > 2:  # a user's own age_end may be the last whole age of each group
        end += (end[:, :-1] == age[:, 1:] - 1).all(axis=1, keepdims=True)
    wide = (end - age > 1) & np.isfinite(end)
    # Beside "15-19", a bare "0" is one year of age.
    beside_range = wide[:, 1:] & ~padded(wide)[:, :-2]
    end = np.where(np.isnan(end[:, :-1]) & beside_range, age[:, :-1] + 1, end[:, :-1])
    following = age[:, 1:]
    batch.refuse(
        end > following + _SLACK,
        "The interval from age {age:g} to {end:g} overlaps the next, which starts at {following:g}."
        " Drop the row that adds up the others.",
        end=end,
        following=following,
    )
    absent = end < following - _SLACK
    if not _needs_widths(batch):
        return
    message = "The ages from {end:g} up to {following:g} are absent"
    if age.shape[1] < _SKETCH:
        last = absent & (np.arange(absent.shape[1]) == absent.shape[1] - 1)
        stretched = message + ", so the rate of age {age:g} stands for them too."
        batch.assume(last, stretched, end=end, following=following)
        absent &= ~last
    batch.refuse(absent, message + ". Add their rows.", end=end, following=following)


def _needs_widths(batch: Batch) -> bool:
    """Survivors are true at whichever ages they are given. Rates and probabilities are not."""
    return not batch.columns.keys().isdisjoint({"mx", "qx", "deaths", "px", "dx"})


def _settle_end(batch: Batch) -> None:
    """The numbers outrank the label: where everyone dies, the interval is open."""
    names = batch.columns.keys()
    if batch.age.shape[1] < 2 or not (names & {"age_end", "qx"} or names >= {"ax", "ex"}):
        return
    last, before = batch.age[:, -1], batch.width[:, -1]
    end, q, ax, ex = (batch.at_end(name) for name in ("age_end", "qx", "ax", "ex"))
    end = np.where((q < 1) & np.isnan(end), last + before, end)
    with np.errstate(invalid="ignore"):
        is_open = (q == 1) | (np.abs(ax - ex) < 0.02 * ex) & np.isnan(end)
    is_open |= end - last > 3 * np.maximum(before, 1)  # "85-120"
    batch.set_end("age_end", np.where(is_open, np.inf, end))


def warn_of_lost_rows(batch: Batch) -> None:
    """Without labels, a lost row would silently widen the interval before it."""
    width = batch.width
    if width.shape[1] < 5 or everywhere(width[:, 1:-1] == width[:, 2:]):
        return
    if everywhere(width[:, :-1] <= width[:, 1:]) and everywhere(width[:, -2] == width[:, -1]):
        return  # the usual abridged table
    usual = row_medians(width)[:, None]
    regular = (np.abs(width - usual) < 1e-9 * usual).mean(axis=1, keepdims=True) > 0.6
    narrowest_after = np.minimum.accumulate(width[:, ::-1], axis=1)[:, ::-1]
    # Groups may widen with age, but do not narrow again, nor widen only for the last.
    odd: Mask = np.column_stack(
        [
            (narrowest_after[:, 1:] <= usual) | (width[:, :-1] > 1.01 * narrowest_after[:, 1:]),
            width[:, -2] <= usual[:, 0],
        ]
    )
    batch.assume(
        odd & regular & (width > 1.5 * usual) & np.isnan(batch.column("age_end")[:, :-1]),
        "Here age {following:g} follows age {age:g}, which was read as one wide interval. If rows "
        "are missing there, restore them; if not, write the ages as ranges, like '20-29'.",
        following=batch.age[:, 1:],
    )
