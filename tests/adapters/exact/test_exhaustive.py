"""Every model, and the bound, against exhaustive search."""

import itertools
import random

import numpy as np
import pytest

import oracle
from ctsp2tsp.bound import lower_bound
from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.highs.worker import solve
from ctsp2tsp_adapters.lp.progress import Progress
from ctsp2tsp_adapters.lp.task import Task
from exact_problems import best_tour_cost, is_valid, random_tsp


def solved(task, matrix):
    progress = Progress(
        lambda order: int(oracle.route_cost(matrix, order)), np.array(task.start), lambda _: None
    )
    solve(task, matrix, progress)
    return progress


def test_branch_and_cut_proves_the_optimum():
    for seed in range(120):
        tsp = random_tsp(seed, 12)
        outcome, best = exact.run_tsp(tsp, Job(threads=1 + seed % 2)), best_tour_cost(tsp)
        assert is_valid(tsp, outcome.order), seed
        assert tsp.length(outcome.order) - tsp.tour_penalty == best, seed
        assert outcome.lower_bound - tsp.tour_penalty == best, seed


def test_chismans_model_proves_the_optimum():
    for seed in range(25):
        tsp = random_tsp(seed, 8)
        start = np.argsort(tsp.clusters, kind="stable")
        start = np.roll(start, -start.argmin()).tolist()
        task = Task("mtz", tsp.clusters.tolist(), start, 1, 1, tsp.ring)
        progress = solved(task, tsp.matrix(penalised=False))
        best = best_tour_cost(tsp)
        assert is_valid(tsp, progress.order), seed
        assert progress.length == best, seed
        assert best - best // 10**10 <= progress.bound <= best, seed


@pytest.mark.parametrize("formulation", ["phases", "f1", "f1-plus", "f2", "f2-plus"])
def test_priority_models_prove_the_optimum(formulation):
    for seed in range(60 if formulation == "phases" else 15):
        rng = random.Random(seed)
        n, top = rng.randint(4, 8), rng.choice([1, 100, 2**40])
        ranks = [-1, *np.unique([rng.randrange(6) for _ in range(n - 1)], return_inverse=True)[1].tolist()]
        relax = rng.randint(0, max(ranks))
        matrix = np.array([[rng.randint(0, top) * (a != b) for b in range(n)] for a in range(n)])
        progress = solved(Task(formulation, ranks, np.argsort(ranks).tolist(), 1, 1, relax=relax), matrix)
        best = oracle.best_cost(matrix.tolist(), ranks, start=0, relax=relax)
        assert oracle.keeps_priorities([ranks[stop] for stop in progress.order[1:]], relax), seed
        assert progress.length == best, seed
        assert best - best // 10**10 <= progress.bound <= best, seed


@pytest.mark.parametrize("formulation", ["phases", "f1", "f1-plus", "f2", "f2-plus"])
def test_the_route_that_passes_constraint_9_is_ruled_out(formulation):
    ranks = [-1, 0, 1, 0, 2, 1, 3, 6, 2, 4, 5]  # the example of Hà et al., free of cost in this order
    matrix = np.ones((11, 11), np.int64)
    for a, b in itertools.pairwise([*range(11), 0]):
        matrix[a, b] = 0
    progress = solved(Task(formulation, ranks, np.argsort(ranks).tolist(), 1, 1, relax=2), matrix)
    assert progress.bound == progress.length == 3
    assert oracle.keeps_priorities([ranks[stop] for stop in progress.order[1:]], 2)


def test_the_bound_is_never_above_the_optimum_and_mostly_on_it():
    reached = 0
    for seed in range(120):
        tsp = random_tsp(seed, 12)
        bound, best = lower_bound(tsp, None, Job()) - tsp.tour_penalty, best_tour_cost(tsp)
        assert bound <= best, seed
        reached += bound == best
    assert reached >= 110
