"""What `auto` and `--bound` claim, held against an integer program that shares no code with the product."""

import math
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from ctsp2tsp import Instance, read, solve, verify
from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.routing import TOP, Routing

CASES = Path(__file__).with_name("cases")


def best_route(matrix, zones):
    """An optimal round trip over the finite legs, from stop 0."""
    n = len(matrix)
    tails, heads = np.nonzero(np.isfinite(matrix) & ~np.eye(n, dtype=bool))

    def leaving(inside):
        return inside[tails] & ~inside[heads]

    once = [*(ends == stop for ends in (tails, heads) for stop in range(n))]
    once += [leaving(zones == zone) for zone in set(zones)]
    rows = [LinearConstraint(np.array(once), 1, 1)]
    costs = matrix[tails, heads] / np.median(matrix[tails, heads]) * 1e4
    while True:
        used = (
            milp(costs, constraints=rows, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0}).x
            > 0.5
        )
        successor = heads[used]
        count, parts = connected_components(np.eye(n)[successor])
        if count == 1:
            route = [0]
            while len(route) < n:
                route.append(int(successor[route[-1]]))
            return route
        rows.append(LinearConstraint(np.array([leaving(parts == part) for part in range(count)]), 1))


def length(matrix, route):
    return math.fsum(matrix[route, np.roll(route, -1)])


def problem(seed, numbers, huge):
    """24 stops. Returns the instance, and the matrix in which its huge legs are closed."""
    rng = np.random.default_rng(seed)
    places = rng.random((24, 2)) * 10
    matrix = cdist(places, places) * (1 if seed % 2 else rng.uniform(1, 1.4, (24, 24)))
    matrix = {"real": matrix, "cents": matrix.round(2), "ties": matrix.round()}[numbers]
    zones = np.append(-1, rng.integers(6, size=23))
    closed = np.triu(rng.random((24, 24)) < 0.25)
    closed = (closed | closed.T) & (zones[:, None] != zones)
    instance = Instance.from_matrix(np.where(closed, huge, matrix), zones).with_route(start=0)
    return instance, np.where(closed, np.inf, matrix), zones


@pytest.mark.parametrize("numbers", ["real", "cents", "ties"])
@pytest.mark.parametrize(("seed", "huge"), [(0, math.inf), (1, 999_999_999), (2, 10**15), (3, 10**15)])
def test_the_default_proves_the_optimum_whatever_closes_a_leg(seed, huge, numbers):
    instance, matrix, zones = problem(seed, numbers, huge)
    optimum = length(matrix, best_route(matrix, zones))
    result = solve(instance, threads=1)
    assert (result.solver, result.status, result.gap, result.warnings) == ("eax", "optimal", 0, [])
    assert result.cost == pytest.approx(optimum, rel=1e-9)
    assert solve(instance, "eax", threads=1).cost == pytest.approx(optimum, rel=0.02)


@pytest.mark.parametrize("numbers", ["real", "cents", "ties"])
@pytest.mark.parametrize("price", [10**6, 10**9, 10**13, 10**15])
def test_a_price_that_must_be_paid_never_hides_a_better_route(numbers, price):
    instance, matrix, zones = problem(5, numbers, 12)
    matrix = np.where(np.isinf(matrix), 12, matrix)
    instance = instance.with_route(
        rules=[(f"cluster:{a} before cluster:{b}", price) for a, b in ("01", "10")]
    )
    best = best_route(matrix, zones)
    swaps = ([*best[:k], best[k + 1], best[k], *best[k + 2 :]] for k in range(1, 23))
    worse = [route for route in swaps if length(matrix, route) > length(matrix, best) + 1e-6]
    worse = min(
        (route for route in worse if verify(instance, route).feasible), key=lambda r: length(matrix, r)
    )
    optimum = verify(instance, best).objective
    report = verify(instance, worse, bound=True)
    assert 0 <= report.lower_bound <= optimum
    assert report.gap > 0
    result = solve(instance, threads=1)
    assert result.status == "feasible" or result.cost == pytest.approx(length(matrix, best), rel=1e-9)


@pytest.mark.parametrize("numbers", ["real", "cents"])
def test_a_huge_price_that_need_not_be_paid_spoils_nothing(numbers):
    instance, matrix, zones = problem(7, numbers, 12)
    matrix = np.where(np.isinf(matrix), 12, matrix)
    # The costs are symmetric, so one direction of the best route keeps the rule.
    result = solve(instance.with_route(rules=[("cluster:0 before cluster:1", 10**15)]), threads=1)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(length(matrix, best_route(matrix, zones)), rel=1e-9)


@pytest.mark.parametrize("seed", [0, 3])
def test_a_huge_leg_that_every_route_takes_leaves_the_rest_fine(seed):
    _, matrix, zones = problem(seed, "real", math.inf)
    matrix[0, 1:] = matrix[1:, 0] = 7
    best = best_route(matrix, zones)
    matrix[0, 1:] = matrix[1:, 0] = 999_999_999
    result = solve(Instance.from_matrix(matrix, zones).with_route(start=0), threads=1)
    assert result.cost == pytest.approx(length(matrix, best), abs=1e-3)


def test_the_bound_of_a_poor_tour_is_the_optimum():
    instance, matrix, zones = problem(8, "cents", 999_999_999)
    report = verify(instance, np.argsort(zones, kind="stable").tolist(), bound=True)
    assert report.cost > 999_999_999
    assert report.lower_bound == round(length(matrix, best_route(matrix, zones)), 2)


def case(name, start="s0"):
    return read(CASES / f"{name}.csv", matrix=CASES / f"{name}-matrix.csv", start=start)


@pytest.mark.parametrize("solver", ["auto", "eax", "exact", "lkh", "concorde"])
def test_one_stand_in_for_a_closed_road_coarsens_nothing(solver):
    result = solve(case("stand-in"), solver, threads=1)
    assert result.cost == pytest.approx(35.48929, abs=1e-5)
    assert result.status == "optimal" or solver not in ("auto", "exact")


def test_thousandths_beside_ten_million():
    result = solve(case("mixed-sizes", start="s7"), threads=1)
    assert 0 < result.lower_bound <= result.cost <= 0.1056974


def test_costs_in_cents_are_decided_exactly_beside_a_price_of_a_billion(cli, tmp_path):
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)
    options = [
        "--matrix",
        "dear-rule-matrix.csv",
        "--start",
        "s0",
        "--rules",
        "dear-rule-rules.csv",
        "--bound",
    ]
    worse = cli("verify", "dear-rule.csv", "dear-rule-worse.csv", *options, "--json").json
    assert (worse["cost"], worse["lower_bound"]) == (pytest.approx(43.57), 1_000_000_042.84)
    assert worse["gap"] > 0
    assert "optimal" not in cli("verify", "dear-rule.csv", "dear-rule-worse.csv", *options).stdout
    assert "optimal" in cli("verify", "dear-rule.csv", "dear-rule-best.csv", *options).stdout


def test_the_proof_changes_nothing_between_threads_and_a_spare_limit_ends_early():
    rng = np.random.default_rng(4)
    instance = Instance.from_matrix(rng.integers(1, 1000, (70, 70)), rng.integers(9, size=70))
    one, two, limited = (
        solve(instance, threads=1),
        solve(instance, threads=2),
        solve(instance, time_limit=600),
    )
    assert one.tour == two.tour == limited.tour
    assert (limited.status, limited.stop_reason) == ("optimal", "finished")
    assert solve(instance, "eax", threads=1).lower_bound is None


def test_a_prover_that_dies_leaves_the_route_and_a_warning(monkeypatch):
    monkeypatch.setenv("CTSP2TSP_EXACT", shutil.which("false"))
    result = solve(problem(0, "cents", 12)[0], threads=1)
    assert result.status == "feasible"
    assert "attempt to prove" in result.warnings[0]


@cache
def large_zones(seed):
    """Three zones that are too large to enumerate, with many ties. Odd seeds have one-way costs."""
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 25, (48, 2))
    matrix = cdist(points, points, "cityblock").astype(np.int64) + 1
    matrix += seed % 2 * rng.integers(0, 4, matrix.shape)
    zones = np.argsort(np.argsort(points[:, 0] + rng.normal(0, 4, 48))) // 16
    return matrix, zones, length(matrix, best_route(matrix, zones))


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_paths_through_large_zones_are_proven_from_a_poor_tour_and_with_a_late_one(seed):
    matrix, zones, best = large_zones(seed)
    routing, log = Routing(matrix, np.append(48 + zones, [TOP] * 3), False), []
    poor, invalid = np.argsort(zones), np.arange(48)
    found = exact.run_routing(routing, Job(seed=seed, initial=poor, on_log=log.append))
    assert routing.length(found.order) == found.lower_bound == best
    assert any("cluster-paths" in line for line in log)
    for late in (np.roll(found.order, 5), poor[::-1], invalid):
        outcome = exact.run_routing(routing, Job(threads=2, initial=poor, search=late.copy))
        assert routing.length(outcome.order) == outcome.lower_bound == best


@pytest.mark.parametrize("seed", [0, 3])
def test_the_root_lp_runs_beside_the_search(seed, monkeypatch):
    monkeypatch.setattr("ctsp2tsp.solving.dispatch._LEAST_OVERLAPPED_STOPS", 0)
    matrix, zones, best = large_zones(seed)
    for threads in (1, 2):
        log = []
        result = solve(Instance.from_matrix(matrix, zones), "exact", threads=threads, on_log=log.append)
        assert (result.status, result.cost) == ("optimal", best)
        assert any("searched-tour" in line for line in log) == (threads > 1)
