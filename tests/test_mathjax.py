"""The build's typesetter, on formulas that the book does not hold."""

import pytest

from extensions import mathjax

pytestmark = pytest.mark.skipif(not mathjax.AVAILABLE, reason="here the browser typesets the maths")


@pytest.fixture(scope="module")
def typesetter(tmp_path_factory):
    return mathjax.Typesetter(tmp_path_factory.mktemp("maths") / "known.json")


def test_a_deeply_nested_formula_fits_on_the_stack(typesetter):
    continued_fraction = r"\frac{1}{1 + " * 20 + "x" + "}" * 20
    assert typesetter.html(continued_fraction).count("<mfrac>") == 20


def test_a_mistake_in_the_tex_is_named(typesetter):
    with pytest.raises(Exception, match=r"Undefined control sequence \\daggre"):
        typesetter.html(r"e^\daggre")
