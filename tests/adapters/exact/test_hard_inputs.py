"""Inputs on which an LP goes astray, published optima, and a solver that dies."""

from dataclasses import replace

import numpy as np
import psutil
import pytest

from ctsp2tsp import Instance, read, solve
from ctsp2tsp.reductions import reduce
from ctsp2tsp.reductions.routing import reduce_to_routing
from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from exact_problems import is_valid


@pytest.mark.parametrize(
    ("file", "optimum"),
    [
        ("ctsp/i-10-lin318.tsp.txt", 42_984),
        ("ctsp/i-42-a280.tsp-6x7.txt", 2_805),
        ("gtsp/39rat195.gtsp", 2_557),
    ],
)
def test_without_a_start_no_cut_removes_the_published_optimum(corpus, file, optimum):
    tsp = reduce(read(corpus / file)).tsp
    outcome = exact.run_tsp(tsp, Job(threads=2))
    assert is_valid(tsp, outcome.order)
    assert tsp.length(outcome.order) == outcome.lower_bound == optimum + tsp.tour_penalty


@pytest.mark.parametrize(("file", "optimum"), [("atsp/ftv70.atsp", 1_950), ("sop/ESC47.sop", 1_288)])
def test_nor_does_one_with_directions_or_precedences(corpus, file, optimum):
    reduction = reduce_to_routing(read(corpus / file), max_edge=2**50, fine_edge=2**40)
    outcome = exact.run_routing(reduction.routing, Job(threads=2))
    assert outcome.proven
    assert reduction.units.true_bound(outcome.lower_bound) == optimum


def test_many_stops_in_few_places_cost_what_the_places_do():
    rng = np.random.default_rng(1)
    places = rng.random((9, 2))
    few, many = (
        solve(Instance.from_coordinates(places[chosen], chosen // 3), "exact", threads=1)
        for chosen in (np.arange(9), np.arange(180) % 9)
    )
    assert few.status == many.status == "optimal"
    assert many.cost == pytest.approx(few.cost, rel=1e-9)


def test_a_killed_solver_leaves_its_best_tour_and_bound(corpus):
    def kill(line):
        for child in psutil.Process().children():
            if "gained" in line and child.name() == "ctsp2tsp-exact":
                child.kill()

    tsp = reduce(read(corpus / "ctsp/i-144-rat783.tsp-12x12.txt")).tsp
    outcome = exact.run_tsp(tsp, replace(Job(), on_log=kill))
    assert "signal 9" in outcome.failure
    assert not outcome.proven
    assert is_valid(tsp, outcome.order)
    assert 9_800 < outcome.lower_bound - tsp.tour_penalty <= 9_908
