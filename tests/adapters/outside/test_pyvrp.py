"""PyVRP with clusters by +M and its own windows."""

from itertools import permutations

import numpy as np
import pytest

from ctsp2tsp import InputError, Instance, NoRouteError, solve, verify

pytest.importorskip("pyvrp")

QUICK = {"params": {"patience": 300}, "threads": 1}
POINTS = np.random.default_rng(4).random((7, 2)) * 100
NESTED = Instance.from_coordinates(POINTS, "abcabcd", within=[list("xxyxxyy")])
TIMES = {"service": 5, "earliest": {1: 200}, "latest": {2: 150, 5: 160}}


@pytest.mark.parametrize(
    "instance",
    [
        NESTED,
        NESTED.with_route(start=0).with_times(**TIMES),
        NESTED.with_route(start=0, end=6, split_price=10).with_times(**TIMES),
    ],
    ids=["nested", "windows", "splits"],
)
def test_it_finds_the_best_of_all_routes(instance):
    reports = (verify(instance, [0, *order]) for order in permutations(range(1, 7)))
    best = min(report.objective for report in reports if report.feasible)
    assert solve(instance, "pyvrp", **QUICK).objective == pytest.approx(best)


def test_it_starts_from_a_given_tour_and_stops_at_a_target():
    best = solve(NESTED, threads=1)
    assert solve(NESTED, "pyvrp", initial=best.tour, **QUICK).cost == pytest.approx(best.cost)
    assert solve(NESTED, "pyvrp", target=2 * best.cost, time_limit=100).stop_reason == "target"


def test_a_late_tour_is_never_the_result():
    clash = NESTED.with_route(start=0).with_times(earliest={1: 300, 2: 300}, latest={1: 300, 2: 300})
    with pytest.raises(NoRouteError, match="impossible"):
        solve(clash, "pyvrp", **QUICK)


def test_it_refuses_what_it_cannot_state():
    timed = NESTED.with_route(start=0).with_times(**TIMES)
    for instance in (timed.with_times(late_price=1), timed.with_route(rules=["x first"])):
        with pytest.raises(InputError, match="pyvrp cannot take"):
            solve(instance, "pyvrp")
