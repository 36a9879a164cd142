import inspect

import pytest
from support import ROOT

import lifetable_lite as ll


def public():
    for module in (ll, ll.gompertz, ll.datasets, ll.plots, ll.widgets):
        yield from (
            each for name in module.__all__ if not inspect.ismodule(each := getattr(module, name))
        )
    for owner in (ll.Schedule, ll.LifeTable):
        yield from (
            each
            for name in vars(owner)
            if name[0] != "_" and callable(each := getattr(owner, name))
        )


@pytest.mark.parametrize("each", list(public()), ids=lambda each: each.__qualname__)
def test_each_public_name_has_an_example(each):
    assert ">>>" in each.__doc__


def test_each_top_level_name_is_in_the_reference():
    reference = (ROOT / "book" / "api.md").read_text(encoding="utf-8")
    assert [name for name in ll.__all__ if name not in reference] == []
