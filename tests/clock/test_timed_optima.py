"""Windows, lateness and splits: solvers against exhaustive search, and against a model for HiGHS."""

import math
from itertools import permutations

import highspy
import numpy as np
import pytest
import tsplib95

import timed_problems
from ctsp2tsp import InputError, Instance, NoRouteError, solve, transform
from random_problems import SHAPES
from timed_problems import KINDS, TIMED_SHAPES


def check(problem, solver):
    try:
        result = solve(problem.instance, solver, threads=1)
    except (NoRouteError, InputError):
        if problem.best < math.inf:
            raise
        return
    assert result.objective == pytest.approx(problem.best, rel=1e-7)
    assert result.objective == pytest.approx(problem.objective(result.tour))
    assert result.lower_bound is None or result.lower_bound <= problem.best + 1e-9 * abs(problem.best)
    assert solver != "exact" or result.gap < 1e-6


@pytest.mark.parametrize("solver", ["auto", "exact"])
@pytest.mark.parametrize("shape", TIMED_SHAPES)
@pytest.mark.parametrize("kind", KINDS)
def test_windows_agree_with_exhaustive_search(kind, shape, solver):
    for seed, relax in enumerate([None, None, KINDS.index(kind) % 3]):
        check(timed_problems.make(seed, kind, shape, relax=relax), solver)


@pytest.mark.parametrize("solver", ["auto", "exact"])
@pytest.mark.parametrize("shape", SHAPES)
def test_splits_agree_with_exhaustive_search(shape, solver):
    for seed, kind in enumerate(KINDS):
        check(timed_problems.make(seed, kind, shape, windows=False), solver)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_tsp_solver_and_transform_take_a_split_price(shape, tmp_path):
    problem = timed_problems.make(3, KINDS[0], shape, windows=False, n=6, rules=0)
    problem.split_price = 7
    check(problem, "lkh")
    written = transform(problem.instance, tmp_path / "plain.tsp")
    plain = tsplib95.load(tmp_path / "plain.tsp")
    first, *rest = plain.get_nodes()
    shortest = min(plain.trace_tours([[first, *order] for order in permutations(rest)]))
    assert (shortest - written.offset) / written.scale == pytest.approx(problem.best)


def test_a_route_that_is_exactly_on_time_is_kept():
    """In floating point, 0.1 + 0.2 is more than 0.3; and a third has no decimal form."""
    for legs in ([0.1, 0.2, 0.4, 0.1], [1 / 3] * 4):
        places = np.append(0, np.cumsum(legs))
        matrix = [[math.fsum(legs[min(a, b) : max(a, b)]) for b in range(5)] for a in range(5)]
        line = Instance.from_matrix(matrix).with_route(start=0)
        latest = [None, *(round(place, 15) for place in places[1:].tolist())]
        assert solve(line.with_times(latest=latest), threads=1).tour == [0, 1, 2, 3, 4]
        with pytest.raises(NoRouteError):
            solve(line.with_times(latest=[*latest[:-1], latest[-1] - 1e-6]), threads=1)


def by_integer_programming(matrix, zones, earliest, latest, late_price, split_price):
    """A round trip from stop 0 with a time for each stop, which also rules out subtours."""
    model, n = highspy.Highs(), len(matrix)
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    # The stops in their own order are punctual, so no better route pays more than that one costs.
    most = 0 if late_price is None else (np.diagonal(matrix, 1).sum() + matrix[-1][0]) / late_price
    arcs = [
        (a, b)
        for a, b in permutations(range(n), 2)
        if not b or earliest[a] + matrix[a][b] <= latest[b] + most
    ]
    used = {arc: model.addBinary(obj=matrix[arc]) for arc in arcs}
    begins = [model.addVariable(earliest[stop], latest[stop] + most) for stop in range(n)]
    for stop in range(n):
        for side in (0, 1):
            model.addConstr(model.qsum(used[arc] for arc in arcs if arc[side] == stop) == 1)
        model.addConstr(begins[stop] - model.addVariable(obj=late_price or 0) <= latest[stop])
    for a, b in arcs:
        slack = float(latest[a] + most + matrix[a][b])
        if b:
            model.addConstr((begins[a] if a else 0) + matrix[a][b] - begins[b] + slack * used[a, b] <= slack)
    for zone in set(zones[1:]):
        entries = model.qsum(used[a, b] for a, b in arcs if zones[a] != zone == zones[b])
        splits = model.addVariable(0, 0 if split_price is None else n, obj=split_price or 0)
        model.addConstr(entries - splits == 1)
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue()


@pytest.mark.parametrize(("late_price", "split_price"), [(None, None), (None, 5), (8, None)])
def test_larger_routes_agree_with_an_independent_model(late_price, split_price):
    rng, n = np.random.default_rng(7), 26 if late_price is None else 21
    matrix = rng.integers(10, 50, (n, n)).astype(float)
    np.fill_diagonal(matrix, 0)
    zones = [-1, *(np.arange(n - 1) // 5).tolist()]
    arrivals = np.append(0, np.diagonal(matrix, 1).cumsum())
    earliest, latest = np.maximum(arrivals - rng.integers(40, 140, n), 0), arrivals + rng.integers(0, 30, n)
    latest[0] = 10_000
    best = by_integer_programming(matrix, zones, earliest.tolist(), latest.tolist(), late_price, split_price)
    instance = Instance.from_matrix(matrix, zones).with_route(start=0, split_price=split_price)
    instance = instance.with_times(earliest=earliest, latest=latest, late_price=late_price)
    for solver in ("auto", "exact"):
        assert solve(instance, solver, threads=1).objective == pytest.approx(best)
