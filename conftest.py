"""What the tests and the doctests share."""

import os
import sys
from collections.abc import Iterator

import numpy as np
import pytest

import lifetable_lite as ll


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers() -> int:
    """One more than the cores, since a browser's test spends some of its time waiting."""
    return (os.cpu_count() or 1) + 1


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace: dict) -> None:
    doctest_namespace.update(ll=ll, np=np)


@pytest.fixture(autouse=True)
def _close_figures() -> Iterator[None]:
    """matplotlib warns once twenty are open, in whichever test comes then."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
