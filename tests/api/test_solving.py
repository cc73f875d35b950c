import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import InputError, Instance


@pytest.fixture(scope="module")
def instance():
    points = np.random.default_rng(3).integers(0, 1000, (60, 2))
    return Instance.from_coordinates(points, points[:, 0] // 250, metric="EUC_2D")


def test_tour_begins_where_a_cluster_begins(instance):
    result = ctsp2tsp.solve(instance)
    assert instance.clusters[result.tour[0]] != instance.clusters[result.tour[-1]]
    assert result.penalised_cost == result.cost + 4 * result.penalty
    assert (result.solver, result.status, result.lower_bound, result.gap) == (
        "eax",
        "optimal",
        result.cost,
        0,
    )


def test_one_stop():
    result = ctsp2tsp.solve(Instance.from_coordinates([(5, 5)], ids=["007"]))
    assert (result.tour, result.cost, result.status) == (["007"], 0, "optimal")


def test_one_cluster_pays_no_penalty():
    result = ctsp2tsp.solve(
        Instance.from_coordinates([(0, 0), (0, 1), (1, 1), (1, 0), (0.5, 0)]), penalty=100
    )
    assert result.cost == result.penalised_cost == 4


@pytest.mark.parametrize("side", [1e-9, 1, 1e12])
def test_any_unit_gives_the_same_tour(side):
    angles = np.random.default_rng(0).permutation(24) * np.pi / 12
    circle = Instance.from_coordinates(
        side * np.column_stack([np.cos(angles), np.sin(angles)]), angles > np.pi
    )
    assert ctsp2tsp.solve(circle).cost == pytest.approx(side * 48 * np.sin(np.pi / 24))


def test_sums_beyond_32_bits_are_exact():
    matrix = np.full((6, 6), 10**14)
    matrix[np.arange(6), np.roll(np.arange(6), -1)] -= 1
    assert ctsp2tsp.solve(Instance.from_matrix(matrix, "aabbcc")).cost == 6 * 10**14 - 6


def test_coarsened_costs_are_never_called_optimal():
    matrix = np.random.default_rng(0).integers(10**12, 10**13, (12, 12))
    result = ctsp2tsp.solve(Instance.from_matrix(matrix + matrix.T, "aaaabbbbcccc"), "concorde")
    assert result.status == "feasible"
    assert 0 < result.gap < 1e-3
    assert "coarsened" in result.warnings[0]


def test_progress_only_improves_and_ends_at_the_cost(instance):
    seen = []
    result = ctsp2tsp.solve(instance, on_progress=seen.append)
    assert seen == sorted(set(seen), reverse=True)
    assert seen[-1] == result.cost


@pytest.mark.parametrize("solver", ["eax", "lkh", "concorde", "highs", "hhgils"])
def test_target_ends_the_run(instance, solver):
    assert ctsp2tsp.solve(instance, solver, target=20_000).stop_reason == "target"


@pytest.mark.parametrize("solver", ["eax", "lkh", "concorde", "highs"])
def test_a_limit_too_short_for_any_solver_still_gives_a_valid_tour(instance, solver):
    result = ctsp2tsp.solve(instance, solver, time_limit=1e-6)
    assert ctsp2tsp.verify(instance, result.tour).cost == result.cost


def test_an_unsafe_penalty_warns_and_the_tour_is_repaired():
    angles = np.arange(20) * np.pi / 10
    stripes = Instance.from_coordinates(np.column_stack([np.cos(angles), np.sin(angles)]), "ab" * 10)
    result = ctsp2tsp.solve(stripes, "lkh", penalty=0)
    assert ctsp2tsp.verify(stripes, result.tour).feasible
    assert "below the safe" in result.warnings[0]
    assert "repaired" in result.warnings[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "best"}, "unknown solver 'best'"),
        ({"solver": "priority"}, "needs priorities.*use --solver eax"),
        ({"seed": -1}, "--seed"),
        ({"threads": 0}, "--threads"),
        ({"time_limit": 0}, "--time-limit"),
        ({"time_limit": float("nan")}, "--time-limit"),
        ({"penalty": "lots"}, "--penalty"),
        ({"params": {"colour": 1}}, "no --param colour"),
        ({"params": {"population": "many"}}, "whole number"),
        ({"initial": [0, 1]}, "initial tour is not valid: 58 stops are missing"),
    ],
)
def test_bad_settings_are_refused(instance, options, message):
    with pytest.raises(InputError, match=message):
        ctsp2tsp.solve(instance, **options)


def test_a_solver_that_cannot_take_the_problem_names_one_that_can(instance):
    with pytest.raises(InputError, match="use --solver eax"):
        ctsp2tsp.solve(instance.with_route(start=0, order="0,1,2,3", relax=1), "concorde")
    with pytest.raises(InputError, match="asymmetric costs; use --solver eax"):
        ctsp2tsp.solve(Instance.from_matrix(np.arange(25).reshape(5, 5)), "grasp")
    with pytest.raises(InputError, match="at most 10,000 stops, not 30,000; use --solver eax"):
        ctsp2tsp.solve(Instance.from_coordinates(np.zeros((30_000, 2))), "lkh")


def test_tradeoff_never_rises(instance):
    results = ctsp2tsp.tradeoff(instance.with_route(start=0, order="2,0,3,1"))
    costs = [results[relax].cost for relax in range(4)]
    assert costs == sorted(costs, reverse=True)
    assert (
        costs[0]
        > costs[3]
        == ctsp2tsp.solve(Instance.from_coordinates(instance.positions, metric="EUC_2D")).cost
    )


def test_every_public_name_is_there_and_no_other():
    assert all(hasattr(ctsp2tsp, name) for name in ctsp2tsp.__all__)
    assert set(ctsp2tsp.__all__) <= set(dir(ctsp2tsp))
    assert all(callable(getattr(ctsp2tsp, name)) for name in ("solve", "verify", "transform", "tradeoff"))
    assert not hasattr(ctsp2tsp, "dispatch")
