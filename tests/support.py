"""Paths, reference values and generators that tests share."""

import json
import os
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import strategies as st

import lifetable_lite as ll

ROOT = Path(__file__).resolve().parent.parent


def shared(relative):
    """A file that may not be redistributed, from a folder beside the checkout, or a skip."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{relative} may not be redistributed, and ../shared does not hold it")
    return path


def swept(cases, sample):
    """Parameters for a costly test: `make test` runs the sample, and `make sweeps` the others."""
    assert set(sample) <= set(cases)
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]),
            marks=[] if case in sample else [pytest.mark.sweep],
        )
        for case in cases
    ]


def needs(program):
    """Skip without it, except under CI, which installs it."""
    if not shutil.which(program):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def reference(name):
    return pd.read_csv(ROOT / "tests" / "reference" / f"{name}.csv")


def law_of(case):
    row = reference("laws").set_index("case").loc[case]
    return getattr(ll, row.law)(**json.loads(row.parameters))


def hmd_tables(code):
    """An HMD life-table file, parsed without the package's reader."""
    rows = pd.read_csv(shared(f"hmd/{code}.fltper_1x1.txt"), sep=r"\s+", skiprows=2)
    return rows.rename(columns={"Age": "age", "Year": "year"})


def integral(function, edges):
    """Composite Gauss–Legendre quadrature on given edges, apart from the package's mesh."""
    points, weights = np.polynomial.legendre.leggauss(20)
    edges = np.asarray(edges, dtype=float)
    half = np.diff(edges)[:, None] / 2
    return float((function(edges[:-1, None] + half * (points + 1)) * half * weights).sum())


YEARS = np.concatenate([[0], 2.0 ** np.arange(-30, 0), np.arange(1, 200)])

silers = st.builds(
    ll.Siler,
    alpha=st.floats(1e-6, 1e-3),
    beta=st.floats(0.07, 0.14),
    c=st.floats(0, 0.03),
    infant=st.floats(0, 0.9),
    decay=st.floats(0.6, 6),
)


@st.composite
def rate_tables(draw):
    """Ages and rates with no pattern at all: uneven widths, any first age, zeros."""
    size = draw(st.integers(1, 12))
    widths = draw(st.lists(st.sampled_from([0.5, 1, 4, 5]), min_size=size, max_size=size))
    rates = draw(st.lists(st.just(0.0) | st.floats(1e-4, 0.7), min_size=size, max_size=size))
    age = draw(st.sampled_from([0, 0, 20])) + np.append(0, np.cumsum(widths))
    return age, np.append(rates, draw(st.floats(0.1, 1.5)))


# Such tables deserve warnings, which tests of the mathematics need not hear.
patternless = pytest.mark.filterwarnings("ignore::lifetable_lite.AssumptionWarning")


def _table(columns):
    with warnings.catch_warnings(action="ignore", category=ll.AssumptionWarning):
        return ll.LifeTable.from_rates(*columns)


schedules = silers | rate_tables().map(_table)
