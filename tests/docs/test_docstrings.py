"""Every public name has a docstring with an example, and the example is true."""

import doctest
import inspect

import pytest

import ctsp2tsp

METHODS = ["from_coordinates", "from_matrix", "from_tsplib95", "with_route", "with_times"]
PUBLIC = {
    **{name: getattr(ctsp2tsp, name) for name in ctsp2tsp.__all__ if name != "__version__"},
    **{f"Instance.{name}": getattr(ctsp2tsp.Instance, name) for name in METHODS},
}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_is_true(name, scratch):
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {"ctsp2tsp": ctsp2tsp}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("name", [name for name, value in PUBLIC.items() if not inspect.isclass(value)])
def test_every_argument_is_explained(name):
    explained = inspect.getdoc(PUBLIC[name])
    arguments = inspect.signature(PUBLIC[name]).parameters.keys() - {"self"}
    assert [argument for argument in arguments if f"\n    {argument}: " not in explained] == []
