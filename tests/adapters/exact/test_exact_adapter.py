"""The adapter with its real worker process, and the exported model."""

import tempfile
from dataclasses import replace

import highspy
import numpy as np
import pytest

import random_problems
from ctsp2tsp.api.reading import read
from ctsp2tsp.api.solving import solve
from ctsp2tsp.api.transforming import transform
from ctsp2tsp.reductions import reduce
from ctsp2tsp_adapters import exact, highs
from ctsp2tsp_adapters.contract import AdapterError, Job, Needs, Tsp, UnsuitableError
from exact_problems import is_valid


@pytest.fixture
def pr76(corpus):
    return reduce(read(corpus / "ctsp/i-10-pr76.tsp.txt")).tsp


@pytest.mark.parametrize("name", ["exact", "highs"])
def test_a_published_optimum_is_found_and_proven_without_a_start(pr76, name, tmp_path, monkeypatch):
    kept, scratch, costs, log = tmp_path / "kept", tmp_path / "scratch", [], []
    kept.mkdir()
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    outcome = exact.run_tsp(pr76, Job(keep_files=kept, on_improvement=costs.append, on_log=log.append), name)
    assert (outcome.proven, outcome.stop_reason) == (True, "finished")
    assert is_valid(pr76, outcome.order)
    assert pr76.length(outcome.order) == outcome.lower_bound == costs[-1] == 109_538 + pr76.tour_penalty
    assert sorted(path.name for path in kept.iterdir()) == [f"{name}.json", f"{name}.log", f"{name}.npy"]
    assert (kept / f"{name}.log").read_text().splitlines() == log != []
    assert not list(scratch.iterdir())


def test_an_interrupt_keeps_the_tour_and_the_bound(corpus):
    tsp, job = reduce(read(corpus / "ctsp/i-10-pcb442.tsp.txt")).tsp, Job()
    outcome = exact.run_tsp(tsp, replace(job, on_log=lambda line: "gained" in line and job.interrupt.set()))
    assert (outcome.proven, outcome.stop_reason) == (False, "interrupted")
    assert is_valid(tsp, outcome.order)
    assert 0 < outcome.lower_bound - tsp.tour_penalty <= 53_319


def test_a_passed_deadline_gives_the_start_and_claims_nothing(pr76):
    outcome = exact.run_tsp(pr76, Job(deadline=0.0))
    assert (outcome.proven, outcome.lower_bound, outcome.stop_reason) == (False, None, "time_limit")
    assert is_valid(pr76, outcome.order)


def test_a_target_stops_the_search(pr76):
    target = 120_000 + pr76.tour_penalty
    outcome = exact.run_tsp(pr76, Job(target=target))
    assert outcome.stop_reason == "target"
    assert pr76.length(outcome.order) <= target


@pytest.mark.parametrize(
    ("kind", "shape", "ordered", "relax", "formulation"),
    [
        ("unit-square", "open", False, 0, "auto"),
        ("one-way", "start", True, 0, "cuts"),
        ("globe", "start-end", True, 0, "mtz"),
        ("asymmetric", "start-open", True, 1, "auto"),
        ("unit-square", "start", True, 1, "f1-plus"),
    ],
)
def test_solve_calls_the_optimum_optimal(kind, shape, ordered, relax, formulation):
    problem = random_problems.make(3, kind, shape, ordered, n=9, relax=relax)
    result = solve(problem.instance, "exact", params={"formulation": formulation}, threads=1)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(problem.best_cost(), rel=1e-12)


@pytest.mark.parametrize("formulation", ["auto", "mtz"])
@pytest.mark.parametrize("name", ["exact", "highs"])
def test_the_result_and_the_kept_files_have_the_name_that_was_asked_for(name, formulation, tmp_path):
    instance = random_problems.make(3, "plane", "start", False, n=9).instance
    result = solve(instance, name, params={"formulation": formulation}, threads=1, keep_files=tmp_path)
    assert (result.solver, result.status) == (name, "optimal")
    assert {path.name for path in tmp_path.iterdir()} == {f"{name}.json", f"{name}.log", f"{name}.npy"}


def test_the_priority_model_proves_a_published_instance(corpus):
    result = solve(read(corpus / "ctspd/swiss42-R-3-1-a.ctspd"), "exact", threads=1)
    assert (result.cost, result.status) == (1652, "optimal")


@pytest.mark.parametrize("suffix", [".lp", ".mps", ".LP"])
@pytest.mark.parametrize(("kind", "ordered"), [("plane", False), ("asymmetric", True), ("symmetric", True)])
def test_the_exported_model_has_the_optimum(tmp_path, suffix, kind, ordered):
    for seed in range(3):
        problem = random_problems.make(seed, kind, "start", ordered)
        written = transform(problem.instance, tmp_path / f"model{suffix}")
        model = (tmp_path / f"model{suffix}").replace(tmp_path / f"copy{suffix.lower()}")
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.readModel(str(model))
        solver.run()
        assert solver.getObjectiveValue() - written.offset == pytest.approx(problem.best_cost())
        assert "x_1_2" in model.read_text() or ordered


@pytest.mark.parametrize(
    ("formulation", "needs", "message"),
    [
        ("mtz", Needs(1_001, 5), "at most 1,000 stops, not 1,001"),
        ("auto", Needs(1_001, 5, priorities=True, mixing=1), "d = 1 it takes at most 1,000 stops"),
        ("mtz", Needs(20, 5, relations=frozenset({"then"})), "cannot take rules"),
        ("f1", Needs(20, 5, levels=2, priorities=True), "cannot take nested clusters"),
    ],
)
def test_what_a_model_cannot_take_is_refused_before_any_search(formulation, needs, message):
    with pytest.raises(UnsuitableError, match=message):
        exact.ADAPTER.form(needs, exact.Params(formulation))


def test_too_large_a_model_is_not_written(tmp_path):
    with pytest.raises(AdapterError, match="at most 2,000 stops"):
        highs.export_mtz(Tsp(None, np.zeros(2_001, np.int64), 0), tmp_path / "model.lp")


def test_an_unknown_formulation_lists_the_known():
    with pytest.raises(ValueError, match="auto, cuts, mtz, f1, f1-plus, f2, f2-plus, not 'f3'"):
        exact.Params("f3")
