import math

import pytest
import tsplib95

import ctsp2tsp
from ctsp2tsp import InputError, Instance

POINTS = [(0, 0), (0, 1), (1, 1), (1, 0)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance.from_coordinates([(0, 0), (math.nan, 1)]), "index 1 must be finite"),
        (lambda: Instance.from_coordinates([(0, 0), (95, 1)], metric="GREAT_CIRCLE"), "index 1 .* latitude"),
        (lambda: Instance.from_coordinates([(0, 0), (1,)]), "rectangular"),
        (lambda: Instance.from_coordinates(POINTS, "abc"), "4 stops but 3 cluster labels"),
        (lambda: Instance.from_coordinates(POINTS, ids="abca"), "repeat: a"),
        (lambda: Instance.from_matrix([[0, 1, 2], [1, 0, 2]]), "square"),
        (lambda: Instance.from_matrix([[0, -math.inf], [1, 0]]), r"index \[0, 1\]"),
    ],
)
def test_bad_arrays_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("route", "message"),
    [
        ({"start": 9}, "no stop has this id"),
        ({"start": 0, "end": 1, "open": True}, "give one"),
        ({"order": "a,z"}, "names no cluster: z"),
        ({"order": "a,b,a"}, "repeats: a"),
        ({"order": "a"}, "leaves out: b"),
        ({"relax": 1}, "needs --order"),
        ({"order": "a,b", "relax": 1}, "--start"),
        ({"order": "a,b", "start": 0, "relax": -1}, "0 or more"),
    ],
)
def test_contradictory_routes_are_refused(route, message):
    with pytest.raises(InputError, match=message):
        Instance.from_coordinates(POINTS, "aabb").with_route(**route)


def test_a_depot_leaves_its_cluster():
    instance = Instance.from_coordinates(POINTS, ["depot", "a", "a", "b"]).with_route(start=0, end=0)
    assert (instance.m, instance.labels, instance.open) == (2, ("a", "b"), False)


@pytest.mark.parametrize(("name", "optimum"), [("gr17", 2085), ("bayg29", 1610), ("berlin52", 7542)])
def test_from_tsplib95(corpus, name, optimum):
    instance = Instance.from_tsplib95(tsplib95.load(corpus / f"tsplib/{name}.tsp"))
    result = ctsp2tsp.solve(instance)
    assert result.cost == optimum
    assert sorted(result.tour) == list(range(1, instance.n + 1))
