"""Change from each year of a population to its next."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd

from . import tidy
from .decomposition import PARTS, Cut, split_change
from .errors import TableError, unknown
from .lifetable import LifeTable


def split_periods(
    frame: pd.DataFrame,
    by: Literal["hazard", "survival"] = "hazard",
    at: Cut = None,
) -> pd.DataFrame:
    r""":func:`split_change` from each ``year`` of a tidy frame to the next, for each population.

    This is Table 4 of Fernández and Beltrán-Sánchez (2015). The columns are the population's
    keys, year, next_year, the observed :math:`\bar H_2 - \bar H_1`, the cut ``at``, the four
    parts and their ``total``. A period that cannot be split has nan, and why in ``problem``.

    >>> rows = ll.datasets.load("wpp", country="Peru", sex="male", year=[1950, 1980, 2010])
    >>> ll.split_periods(rows)[["year", "next_year", "observed", "total"]].round(3)
       year  next_year  observed  total
    0  1950       1980    -0.246 -0.246
    1  1980       2010    -0.130 -0.130
    """
    if by not in ("hazard", "survival"):
        raise unknown("split", by, ["hazard", "survival"])
    rows = []
    for keys, tables in tables_by_year(frame):
        for (year, before), (next_year, after) in pairwise(tables.items()):
            row = {**keys, "year": year, "next_year": next_year}
            row["observed"] = after.entropy() - before.entropy()
            try:
                parts = split_change(before, after, by, at)
            except ValueError as error:
                row |= dict.fromkeys(["at", *PARTS, "total"], np.nan) | {"problem": str(error)}
            else:
                row |= {"at": parts.attrs["at"], **parts, "total": parts.sum(), "problem": None}
            rows.append(row)
    if not rows:
        raise TableError("No population in this frame has two years, so there is no change.")
    return pd.DataFrame(rows)


def tables_by_year(frame: pd.DataFrame) -> Iterator[tuple[dict, dict[object, LifeTable]]]:
    """Each population's other keys, and its tables in order of year."""
    frame = tidy.prepare(frame)
    if "year" not in frame or frame["year"].isna().any():
        raise TableError("Every row needs a 'year'. Rename the column that tells periods apart.")
    keys = [key for key in tidy.keys_of(frame) if key != "year"]
    populations = frame.groupby(keys, sort=False, dropna=False) if keys else [((), frame)]
    for values, population in populations:
        tables: dict[object, LifeTable] = {}
        for year, rows in population.groupby("year"):
            try:
                tables[year] = LifeTable.from_frame(rows)
            except TableError as error:
                raise TableError(f"{', '.join(map(str, [*values, year]))}: {error}") from None
        yield dict(zip(keys, values, strict=True)), tables
