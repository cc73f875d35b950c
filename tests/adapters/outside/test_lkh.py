import subprocess
import sys
import time

import numpy as np
import pytest

from ctsp2tsp_adapters import concorde, lkh
from ctsp2tsp_adapters.contract import AdapterError, Job, Tsp
from ctsp2tsp_adapters.lkh.potentials import with_cluster_potentials

ENDLESS = lkh.Params(runs=10**6)
BRIEF = lkh.Params(runs=1, trials=1)


def test_comes_close_to_a_published_optimum_and_keeps_its_files(cli, corpus, tmp_path):
    done = cli(
        "solve", corpus / "ctsp/i-10-lin318.tsp.txt", "--solver", "lkh", "--keep-files", "k", "-v", "--json"
    )
    assert 42984 <= done.json["cost"] <= 42984 * 1.002
    assert done.json["status"] == "feasible"
    assert {"lkh.tsp", "lkh.par", "lkh.log", "lkh.tour"} <= {path.name for path in (tmp_path / "k").iterdir()}
    assert "Preprocessing time" in done.stderr


@pytest.mark.parametrize("seed", range(4))
def test_long_edges_neither_abort_nor_lose_their_last_digits(make_tsp, seed):
    small = make_tsp(24, m=6, side=40, seed=seed)
    optimum = small.length(concorde.run(small, Job(), concorde.Params()).order) - small.tour_penalty
    long = small._replace(penalty=lkh.max_edge(24) - 100)
    assert long.length(lkh.run(long, Job(), lkh.Params()).order) - long.tour_penalty == optimum


def test_a_precision_that_would_overflow_is_refused(make_tsp):
    with pytest.raises(AdapterError, match="use at most 2"):
        lkh.run(make_tsp(9, penalty=10**8), Job(), lkh.Params(extra={"precision": "100"}))


def test_asymmetric_costs_keep_their_direction():
    order = np.random.default_rng(0).permutation(12)
    matrix = np.full((12, 12), lkh.max_edge(12))
    matrix[order, np.roll(order, -1)] = 1
    tsp = Tsp(lambda a, b: matrix[a, b], np.zeros(12, np.int64), 0, symmetric=False)
    assert tsp.length(lkh.run(tsp, Job(), lkh.Params()).order) == 12


def test_the_seed_alone_decides_the_tour(make_tsp):
    tsp = make_tsp(300, m=30)
    weak = lkh.Params(runs=1, trials=1, extra={"move_type": "2"})
    first, again, other = (lkh.run(tsp, Job(seed=seed), weak).order.tolist() for seed in (0, 0, 5))
    assert first == again != other


def test_starts_from_the_initial_tour(make_tsp):
    tsp = make_tsp(60)
    initial, log = np.argsort(tsp.clusters, kind="stable"), []
    frozen = lkh.Params(runs=1, extra={"MAX_TRIALS": "0", "INITIAL_TOUR_FRACTION": "1"})
    assert tsp.length(lkh.run(tsp, Job(initial=initial, on_log=log.append), frozen).order) == tsp.length(
        initial
    )
    assert "MAX_TRIALS = 0" in log


def test_an_interrupt_keeps_the_best_tour_so_far(make_tsp):
    tsp, costs = make_tsp(200, m=10), []
    job = Job(on_improvement=lambda cost: (costs.append(cost), job.interrupt.set()))
    outcome = lkh.run(tsp, job, ENDLESS)
    assert outcome.stop_reason == "interrupted"
    assert tsp.length(outcome.order) <= min(costs)


def test_stops_at_the_target(make_tsp):
    tsp = make_tsp(200, m=10)
    target = tsp.length(lkh.run(tsp, Job(), BRIEF).order) + 500
    outcome = lkh.run(tsp, Job(target=target), ENDLESS)
    assert outcome.stop_reason == "target"
    assert tsp.length(outcome.order) <= target


def test_stops_at_the_time_limit(make_tsp):
    assert lkh.run(make_tsp(200), Job(deadline=time.monotonic() + 0.5), ENDLESS).stop_reason == "time_limit"


def test_lkhs_own_complaint_is_passed_on(make_tsp):
    with pytest.raises(AdapterError, match="MOVE_TYPE: >= 2 expected") as failure:
        lkh.run(make_tsp(9), Job(), lkh.Params(extra={"move-type": "1"}))
    assert "Traceback" not in str(failure.value)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"runs": 0}, "runs must be"),
        ({"extra": {"max_canddates": "3"}}, "did you mean MAX_CANDIDATES"),
        ({"extra": {"SALESMEN": "2"}}, "not an LKH parameter that can be set"),
        ({"extra": {"KICKS": "1\nSALESMEN = 2"}}, "one line"),
        ({"extra": {"MERGE_TOUR_FILE": "absent.tour"}}, "no file absent.tour"),
    ],
)
def test_bad_parameters_are_refused(settings, cause):
    with pytest.raises(ValueError, match=cause):
        lkh.Params(**settings)


def test_potentials_change_edges_but_no_tours_length(make_tsp):
    tsp = make_tsp(61, m=9)
    tsp = tsp._replace(clusters=np.argmin(tsp.matrix(penalised=False)[:, :9], axis=1))
    shifted = with_cluster_potentials(tsp, Job())
    assert not np.array_equal(shifted.matrix(), tsp.matrix())
    for seed in range(5):
        order = np.random.default_rng(seed).permutation(61)
        assert shifted.length(order) == tsp.length(order)


def test_without_elkai_the_error_says_how_to_get_it(stops, tmp_path):
    hidden = "import sys; sys.modules['elkai'] = None; from ctsp2tsp.cli.main import main; main()"
    command = [sys.executable, "-c", hidden, "solve", stops, "--solver", "lkh"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3
    assert "[lkh]" in done.stderr
