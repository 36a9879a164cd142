"""Deaths from one file joined to exposures from another."""

import numpy as np

from ..door.report import Report, listed
from ..door.tables import Tables
from ..errors import TableError, counted


def with_exposure(deaths: Tables, exposure: Tables, report: Report) -> Tables:
    for tables, name, place in ((deaths, "deaths", "first file"), (exposure, "exposure", "second")):
        held = [each for each in tables.values if each != "age_end"]
        if name not in tables.values or tables.values.keys() & {"mx", "qx", "lx"}:
            raise TableError(
                f"The {place} should hold {name}, but it holds {', '.join(held)}. Call "
                "read(deaths_file, exposure=exposure_file), or read a life table on its own."
            )
    if {"year", "cohort"} <= set(deaths.labels) ^ set(exposure.labels):
        raise TableError("One file is by period and the other by cohort. Use two of one kind.")
    keys = [key for key in deaths.labels if key in exposure.labels]
    ours, theirs = (
        [tuple(map(str, row)) for row in tables.labels[keys].to_numpy(dtype=object)]
        for tables in (deaths, exposure)
    )
    position = {labels: at for at, labels in enumerate(theirs)}
    partner = np.array([position.get(labels, -1) for labels in ours])
    if (partner < 0).all() or len(position) < len(theirs):
        raise TableError(
            f"The deaths ({listed(deaths.names(np.arange(1)))}; …) and the exposures "
            f"({listed(exposure.names(np.arange(1)))}; …) do not pair up. Use two files for the "
            "same population and years."
        )
    alone = deaths.names(np.flatnonzero(partner < 0))
    alone += exposure.names(np.setdiff1d(np.arange(len(exposure)), partner))
    if alone:
        report.skip(
            f"Skipped {counted(len(alone), 'table')} that only one file has: {listed(alone)}."
        )
    deaths, partner = deaths.take(partner[deaths.table] >= 0), partner[partner >= 0]
    rows = np.arange(len(deaths.age)) + (exposure.first[partner] - deaths.first)[deaths.table]
    if (rows[deaths.last] != exposure.last[partner]).any() or (
        exposure.age[rows] != deaths.age
    ).any():
        raise TableError(
            "The deaths and the exposures have different ages. Use two files with the same age "
            "groups, such as both 1x1."
        )
    deaths.values["exposure"] = exposure.values["exposure"][rows]
    return deaths
