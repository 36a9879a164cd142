"""Ages as people write them: 0, "1 - 4", "5-9", "110+", "<1 year"."""

import re

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .numerics import Array

_UNDER = re.compile(r"(?:<|under|less than|menos de|menor de|moins de|unter)\s*\d", re.IGNORECASE)
_DATE = re.compile(r"\d+/\d|\d+([.-])\d+\1\d|\d+[.-] ?[^\W\d]{3}\b")
_LEADING_NUMBER = re.compile(r"\[?(?:>=?|≥)?\s*(\d+(?:\.\d+)?)")


def interval_start(label: object) -> float:
    """The age at which a labelled interval starts, or nan if the label is not an age."""
    if isinstance(label, int | float | np.number):
        return float(label)
    text = str(label).strip()
    if _UNDER.match(text):
        return 0.0
    if _DATE.match(text):  # what a spreadsheet makes of "1-4"
        return np.nan
    found = _LEADING_NUMBER.match(text)
    return float(found[1]) if found else np.nan


def interval_starts(labels: ArrayLike) -> Array:
    values = np.asarray(labels)
    if values.dtype.kind in "iuf":
        return values.astype(float)
    codes, distinct = pd.factorize(values.astype(object).ravel(), use_na_sentinel=False)
    return np.array([interval_start(label) for label in distinct])[codes].reshape(values.shape)
