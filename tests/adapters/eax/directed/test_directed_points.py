"""Rules on many coordinates, which are solved without a table. `solve` verifies every route."""

import numpy as np
import pytest

from ctsp2tsp import Instance, solve
from ctsp2tsp.reductions.routing import reduce_to_routing
from ctsp2tsp_adapters.eax import directed

STOPS = 2100
START = {"method": "start"}
BRIEF = {"population": 2, "offspring": 1, "effort": 0.01}
RULES = ["z3 before z60", "z61 before z4", "z10 then z55", "z70 last or z71 first", "stop:5 beside stop:9"]


def town(metric="EUCLIDEAN", stops=STOPS):
    points = np.random.default_rng(1).random((stops, 2))
    cells = np.floor(points * 9).astype(int)
    zones = [f"z{9 * x + y}" for x, y in cells.tolist()]
    return Instance.from_coordinates(points * (1 if metric == "GREAT_CIRCLE" else 1e4), zones, metric=metric)


@pytest.mark.parametrize(
    ("metric", "route"),
    [
        ("EUCLIDEAN", {"start": 0, "rules": RULES}),
        ("GREAT_CIRCLE", {"start": 0, "end": 1, "rules": RULES}),
        ("EUC_2D", {"open": True, "rules": [*RULES, ("z20 before z21", 0.5), ("z21 before z20", 2.5)]}),
        ("MANHATTAN", {"rules": ["z10 then z55", "z55 beside z2"]}),
    ],
)
def test_mending_keeps_the_rules_and_reports_the_true_objective(metric, route):
    reported = []
    result = solve(
        town(metric).with_route(**route), "eax", threads=1, params=START, on_progress=reported.append
    )
    assert result.objective == pytest.approx(reported[-1], rel=1e-6)
    assert result.cost < 1.25 * solve(town(metric), "eax", threads=1, params=START).cost


def test_a_limit_that_has_already_passed_still_gives_a_mended_tour():
    ruled = town().with_route(start=0, rules=RULES)
    result = solve(ruled, "eax", threads=1, time_limit=1e-6)
    assert result.stop_reason == "time_limit"
    assert result.cost < 1.25 * solve(town(), "eax", threads=1, params=START).cost


def test_subproblems_improve_on_mending_and_threads_change_nothing():
    flat = Instance.from_coordinates(town().costs.points)
    pickups = flat.with_route(start=0, rules=[f"stop:{k} before stop:{k + 1}" for k in range(1, 600, 2)])
    one, three = (solve(pickups, "eax", threads=threads, params=BRIEF) for threads in (1, 3))
    assert one.tour == three.tour
    assert one.cost < solve(pickups, "eax", threads=1, params=START).cost


def test_priority_classes_that_mix_are_mended_in_laps():
    points = town().costs.points
    classes = Instance.from_coordinates(points, np.arange(STOPS) % 4)
    mixed, strict = (classes.with_route(start=0, order=[0, 1, 2, 3], relax=relax) for relax in (1, 0))
    assert (
        solve(mixed, "eax", threads=1, params=START).cost < solve(strict, "eax", threads=1, params=START).cost
    )


def test_no_table_is_made_for_200_000_stops():
    instance = town(stops=200_000).with_route(start=0, rules=RULES)
    routing = reduce_to_routing(instance, max_edge=directed.max_edge(200_000), fine_edge=2**36).routing
    assert routing.length(np.arange(routing.n)) > 0
    assert "matrix" not in vars(routing)
