import shutil
import time

import numpy as np
import pytest

import oracle
from ctsp2tsp_adapters import concorde
from ctsp2tsp_adapters.concorde.locate import install_folder, locate
from ctsp2tsp_adapters.concorde.progress import Progress
from ctsp2tsp_adapters.contract import AdapterError, Job, Tsp


def solve(tsp, job=None):
    return concorde.run(tsp, job or Job(), concorde.Params())


@pytest.fixture(params=["executable", "binding"])
def either_kind(request, tmp_path, monkeypatch):
    """The binding is laid out as a user's own pyconcorde, whose package must not be imported."""
    if request.param == "binding":
        package = tmp_path / "site/concorde"
        package.mkdir(parents=True)
        (package / "__init__.py").write_text("raise ImportError")
        shutil.copy(next(install_folder().glob("*.so")), package)
        monkeypatch.syspath_prepend(package.parent)
        monkeypatch.setenv("PATH", "/usr/bin:/bin")
        monkeypatch.delenv("CTSP2TSP_CONCORDE", raising=False)
    assert locate().kind == request.param


@pytest.mark.parametrize("n", range(4, 10))
def test_few_stops_with_long_edges(either_kind, n):
    matrix = np.triu(np.random.default_rng(n).integers(0, concorde.max_edge(n), (n, n)), 1)
    matrix += matrix.T
    tsp = Tsp(lambda a, b: matrix[a, b], np.zeros(n, np.int64), 0)
    outcome = solve(tsp)
    assert outcome.proven
    assert sorted(outcome.order) == list(range(n))
    assert tsp.length(outcome.order) == oracle.best_cost(matrix.tolist(), [0] * n, start=0)


def test_proves_a_published_optimum_from_our_tour(cli, corpus, tmp_path):
    file = corpus / "ctsp/i-10-lin318.tsp.txt"
    result = cli(
        "solve", file, "--solver", "concorde", "--penalty", "10x", "--keep-files", "k", "--json"
    ).json
    assert (result["cost"], result["penalised_cost"], result["status"]) == (42984, 529584, "optimal")
    assert "-t concorde.start" in (tmp_path / "k/concorde.log").read_text()


def test_the_seed_alone_decides_among_equal_tours(either_kind, make_tsp):
    tsp = make_tsp(40, side=4)

    def tours():
        return [tuple(solve(tsp, Job(seed=seed)).order) for seed in range(3)]

    first = tours()
    time.sleep(1)  # a seed from the clock would now differ
    assert first == tours()
    assert len(set(first)) > 1


def test_an_interrupt_keeps_a_valid_bound(either_kind, make_tsp):
    tsp = make_tsp(150, m=5)
    job = Job(on_log=lambda line: job.interrupt.set() if line.startswith("New lower bound") else None)
    stopped, finished = solve(tsp, job), solve(tsp)
    assert (stopped.stop_reason, stopped.proven) == ("interrupted", False)
    assert tsp.tour_penalty < stopped.lower_bound <= tsp.length(finished.order)


def test_stops_at_the_target(make_tsp):
    tsp = make_tsp(300, m=5, seed=3)
    target = tsp.length(np.argsort(tsp.clusters, kind="stable")) - 1
    outcome = solve(tsp, Job(target=target))
    assert outcome.stop_reason == "target" or outcome.proven
    assert tsp.length(outcome.order) <= target


@pytest.mark.parametrize("m", [127, 200])
def test_a_tour_beyond_32_bits_is_coarsened_and_not_called_proven(either_kind, make_tsp, m):
    tsp = make_tsp(m, m=m, side=10**5)._replace(penalty=concorde.max_edge(m) - 2 * 10**5)
    optimum = tsp.length(solve(tsp._replace(penalty=0)).order)
    outcome = solve(tsp)
    assert outcome.lower_bound <= optimum <= tsp.length(outcome.order) <= outcome.lower_bound + 10 * m
    assert outcome.proven != bool(outcome.notes)
    assert not outcome.proven or optimum < 2**31


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("print('FATAL ERROR - received signal SIGSEGV', file=sys.stderr); time.sleep(600)", "crashed"),
        ("sys.exit(1)", "exit status 1"),
        ("print('Optimal Solution: 5.00')", "no valid tour"),
    ],
)
def test_a_crash_with_no_tour_is_an_error(stand_in, make_tsp, monkeypatch, body, cause):
    monkeypatch.setenv("CTSP2TSP_CONCORDE", str(stand_in(body)))
    with pytest.raises(AdapterError, match=cause):
        solve(make_tsp(12))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("pass", "without a proof"),
        ("print('Optimal Solution: 5.00')", "claimed 5 for"),
        ("print('FATAL ERROR - received signal SIGSEGV', file=sys.stderr); time.sleep(600)", "crashed"),
    ],
)
def test_a_saved_tour_outlives_a_crash_or_a_false_claim(stand_in, make_tsp, monkeypatch, body, cause):
    monkeypatch.setenv(
        "CTSP2TSP_CONCORDE", str(stand_in(f"os.rename('concorde.start', 'concorde.sol'); {body}"))
    )
    outcome = solve(make_tsp(6), Job(initial=np.arange(6)))
    assert cause in outcome.failure
    assert (outcome.order.tolist(), outcome.proven, outcome.lower_bound) == ([*range(6)], False, None)


def test_starts_from_the_initial_tour(either_kind, make_tsp):
    tsp, costs = make_tsp(20), []
    initial = np.argsort(tsp.clusters, kind="stable")
    solve(tsp, Job(initial=initial, on_improvement=costs.append))
    assert costs[0] == tsp.length(initial) > costs[-1]


def test_only_bounds_over_all_edges_count():
    progress = Progress()
    for line in ("  LP Value  1: 990.000000  (0.01 seconds)", "New lower bound: 900.000001"):
        progress.read(line)
    assert progress.bound == 900
    progress.read("LOWER BOUND: 910.500000   ACTIVE NODES: 2")
    progress.read("BBnode 1 (now 1) done cutting: lowerbound 950.00 (0.10 seconds)")
    assert progress.bound == 911
    progress.read("TOUR FOUND - upperbound is 905.00")
    assert progress.valid_bound == 905


def test_the_setting_comes_before_the_path_and_that_before_our_copy(stand_in, tmp_path, monkeypatch):
    monkeypatch.delenv("CTSP2TSP_CONCORDE", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert locate().path == install_folder() / "concorde"
    on_path, chosen = stand_in("", "concorde"), stand_in("")
    assert locate().path == on_path
    monkeypatch.setenv("CTSP2TSP_CONCORDE", str(chosen))
    assert locate().path == chosen
    chosen.unlink()
    assert concorde.version() is None
