"""The names that every doctest may use."""

import numpy as np
import pytest

import lifetable_lite as ll


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace: dict) -> None:
    doctest_namespace.update(ll=ll, np=np)
