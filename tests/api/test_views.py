"""How instances and results show themselves at a prompt and in a notebook."""

from xml.etree import ElementTree

import numpy as np

import ctsp2tsp

MARKUP = "<img src=x onerror=alert(1)> & $x$"


def cells(thing):
    table = ElementTree.fromstring(thing._repr_html_())
    assert {element.tag for element in table.iter()} == {"table", "caption", "tr", "th", "td"}
    return {row[0].text: row[1].text for row in table.iter("tr")}


def test_users_text_stays_text():
    square = [[0, 0], [0, 3], [4, 3], [4, 0]]
    instance = ctsp2tsp.Instance.from_coordinates(
        square, [MARKUP, MARKUP, "b", "b"], ids=[MARKUP, "x", "y", "z"], name=MARKUP
    )
    result = ctsp2tsp.solve(instance, threads=1)
    assert MARKUP in cells(instance)["clusters"]
    assert MARKUP in cells(result)["tour"]
    assert (cells(result)["cost"], cells(result)["quality"]) == ("14", "optimal")
    assert MARKUP in cells(ctsp2tsp.verify(instance, ["x", "y", "z"]))["violations"]


def test_a_large_result_stays_short():
    instance = ctsp2tsp.Instance.from_coordinates(np.random.default_rng(1).random((2000, 2)))
    result = ctsp2tsp.solve(instance, "eax", threads=1, target=1e9)
    report = ctsp2tsp.verify(instance, result.tour[:5])
    assert repr(result).startswith("Result(cost=")
    assert max(len(repr(thing)) for thing in (instance, result, report)) < 110
    assert max(len(thing._repr_html_()) for thing in (instance, result, report)) < 2500
