"""How a release's results are written down, so that later code can be compared with them."""

import warnings

import numpy as np
import pandas as pd

import lifetable_lite as ll


def outcome(code):
    """What an expression gives, as plain data, with the warnings that it raises."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        result = eval(code, {"ll": ll, "np": np, "load": ll.datasets.load})
    return {"result": plain(result), "warnings": [str(each.message) for each in raised]}


def plain(value):
    if isinstance(value, pd.DataFrame):
        columns = {str(name): plain(value[name].tolist()) for name in value}
        return {"index": plain(value.index.tolist()), "columns": columns}
    if isinstance(value, pd.Series):
        return {"index": plain(value.index.tolist()), "values": plain(value.tolist())}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if pd.isna(value):
        return None
    return value if isinstance(value, int | float | str) else str(value)
