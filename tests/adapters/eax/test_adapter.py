"""What the adapter's contract promises: every metric and route, the settings, and each way to stop."""

import threading
import time

import numpy as np
import pytest

from ctsp2tsp import Instance
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.reductions import reduce
from ctsp2tsp_adapters import eax
from ctsp2tsp_adapters.contract import AdapterError, Job

START = eax.Params(method="start")
ROUTES = {
    "round": {},
    "depot": {"start": 0},
    "two ends": {"start": 0, "end": 1},
    "open": {"open": True},
    "ordered": {"start": 0, "open": True, "order": list(range(6))},
}


def scattered(n, metric="EUC_2D", **route):
    """Six clusters that lie all through each other."""
    kind = METRICS[metric]
    points = np.random.default_rng(n).random((n, kind.dimensions[-1])) * (80 if kind.geographic else 10_000)
    instance = Instance.from_coordinates(points, np.arange(n) % 6, metric=metric)
    return reduce(instance.with_route(**route)).tsp


@pytest.mark.parametrize("metric", METRICS)
def test_the_program_measures_as_python_does(run_eax, metric):
    assert run_eax(scattered(80, metric), START).stop_reason == "finished"


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("method", ["eax", "local"])
def test_each_method_beats_a_starting_tour(run_eax, method, route):
    tsp, params = scattered(300, **ROUTES[route]), eax.Params(method, population=10)
    assert tsp.length(run_eax(tsp, params).order) < tsp.length(run_eax(tsp, START).order)


@pytest.mark.parametrize("route", ROUTES)
def test_a_large_tour_stays_valid(run_eax, route):
    tsp = scattered(6000, **ROUTES[route])
    assert run_eax(tsp, START, threads=2).stop_reason == "finished"
    run_eax(tsp, threads=2, deadline=time.monotonic() + 1)


@pytest.mark.parametrize("penalty", [0, 1])
def test_an_unsafe_penalty_splits_no_cluster(run_eax, penalty):
    assert run_eax(scattered(80)._replace(penalty=penalty)).stop_reason == "finished"


@pytest.mark.parametrize(
    ("n", "params"), [(400, eax.Params(population=10)), (400, eax.Params("local")), (6000, START)]
)
def test_threads_do_not_change_the_tour(run_eax, n, params):
    tsp = scattered(n)
    alone, together = (run_eax(tsp, params, seed=7, threads=threads).order for threads in (1, 3))
    assert np.array_equal(alone, together)


def test_the_seed_changes_the_tour(run_eax):
    tsp = scattered(400)
    assert len({tsp.length(run_eax(tsp, START, seed=seed).order) for seed in range(4)}) > 1


def test_never_worse_than_the_initial_tour(run_eax):
    tsp = scattered(150)
    good = run_eax(tsp).order
    assert tsp.length(run_eax(tsp, START, initial=good).order) <= tsp.length(good)


def test_target(run_eax):
    tsp = scattered(400)
    target = tsp.length(run_eax(tsp, START).order) - 1
    outcome = run_eax(tsp, target=target)
    assert outcome.stop_reason == "target"
    assert tsp.length(outcome.order) <= target


def test_time_limit(run_eax):
    outcome = run_eax(scattered(3000), eax.Params("eax", population=2000), deadline=time.monotonic() + 1)
    assert outcome.stop_reason == "time_limit"


def test_a_converged_search_leaves_a_generous_limit_unused(run_eax):
    assert run_eax(scattered(40), deadline=time.monotonic() + 120).stop_reason == "finished"


def test_interrupt_keeps_the_best_tour():
    tsp, interrupt, reported = scattered(3000), threading.Event(), []

    def on_improvement(cost):
        reported.append(cost)
        interrupt.set()

    outcome = eax.symmetric.run(tsp, Job(interrupt=interrupt, on_improvement=on_improvement), eax.Params())
    assert outcome.stop_reason == "interrupted"
    assert tsp.length(outcome.order) == reported[-1]


def test_log_is_streamed_and_kept(run_eax, tmp_path):
    lines = []
    run_eax(scattered(40), on_log=lines.append, keep_files=tmp_path)
    assert lines[-1] in (tmp_path / "eax.log").read_text()


@pytest.mark.parametrize(("key", "value"), [("method", "best"), ("population", 1), ("offspring", 0)])
def test_a_bad_setting_is_named(key, value):
    with pytest.raises(ValueError, match=key):
        eax.Params(**{key: value})


@pytest.mark.parametrize(
    ("n", "params", "ignored"),
    [
        (40, eax.Params(population=5, offspring=5), []),
        (40, eax.Params(effort=2), ["effort"]),
        (40, eax.Params("local", population=5), ["population"]),
        (12, eax.Params("eax", offspring=5), ["method", "offspring"]),
    ],
)
def test_a_setting_without_effect_gets_a_warning(run_eax, n, params, ignored):
    assert [note.split()[1] for note in run_eax(scattered(n), params).notes] == ignored


def test_a_limit_changes_nothing_unless_spare_time_is_wanted(run_eax):
    def stages(**job):
        lines = []
        run_eax(scattered(100), on_log=lines.append, **job)
        return [line.partition(":")[0] for line in lines if line.startswith("stage ")]

    deadline = time.monotonic() + 600
    assert stages() == stages(deadline=deadline, use_spare_time=False) != stages(deadline=deadline)


def test_a_missing_program_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setenv("CTSP2TSP_EAX", str(tmp_path / "absent"))
    assert eax.version() is None
    with pytest.raises(AdapterError, match="missing"):
        eax.symmetric.run(scattered(40), Job(), eax.Params())
