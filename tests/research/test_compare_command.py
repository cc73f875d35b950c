"""`compare` as a whole, with real solvers, processes, signals and a Dask cluster."""

import csv
import json
import math
import os
import shlex
import shutil
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

import oracle
from ctsp2tsp.formats.write import write_instance
from ctsp2tsp.research.generate import generate
from ctsp2tsp.version import __version__
from processes import descendants, is_over, until

INSTANCE = generate("centres", 14, 3)
VALID_TOUR = [int(index) + 1 for index in INSTANCE.clusters.argsort(kind="stable")]

# A solver that logs each seed, waits while the file hold-SEED is there, and fails if fail-SEED is.
SOLVER = """
echo "$1" >> {folder}/started
while [ -e {folder}/hold-"$1" ]; do sleep 0.05; done
[ -e {folder}/fail-"$1" ] && exit 7
echo {tour} > "$2"
"""


@pytest.fixture(autouse=True)
def without_matplotlib(tmp_path, monkeypatch):
    """The plots are tested elsewhere, and take most of the time."""
    (tmp_path / "hidden").mkdir()
    (tmp_path / "hidden" / "matplotlib.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "hidden"), prepend=os.pathsep)
    write_instance(INSTANCE, tmp_path / "one.gtsp")


@pytest.fixture
def gated(tmp_path):
    """The arguments of a comparison of that solver."""
    script = tmp_path / "solver.sh"
    script.write_text(SOLVER.format(folder=shlex.quote(str(tmp_path)), tour=" ".join(map(str, VALID_TOUR))))
    command = f"command=sh {shlex.quote(str(script))} {{seed}} {{tour}} {{problem}}"
    return ["compare", "one.gtsp", "--solvers", "command", "--param", command, "--out", "out", "--json"]


def seeds_started(folder):
    return sorted(map(int, (folder / "started").read_text().split())) if (folder / "started").exists() else []


def statuses(report):
    return [run["status"] for run in report["runs"]]


def test_runs_are_reported_extended_and_never_mixed(cli, tmp_path):
    small = generate("scattered", 8, 3)
    write_instance(small, tmp_path / "small.gtsp")
    write_instance(small, tmp_path / "twin.gtsp")
    common = ["compare", "small.gtsp", "one.gtsp", "twin.gtsp", "--out", "out"]
    first = cli(*common, "--solvers", "eax,priority", "--runs", 2, "--json").json
    assert statuses(first)[:4] == ["optimal", "optimal", "unsupported", "unsupported"]
    matrix = [[round(math.dist(a, b)) for b in small.positions] for a in small.positions]
    assert first["runs"][0]["cost"] == oracle.best_cost(matrix, small.clusters.tolist())
    assert "twin.gtsp is the same problem as small.gtsp" in first["warnings"][0]
    assert "'plot' extra" in first["warnings"][-1]
    with (tmp_path / "out" / "runs.csv").open() as table:
        assert [row["cost"] for row in csv.DictReader(table)] == [
            str(run["cost"] or "") for run in first["runs"]
        ]

    more = ["--solvers", "eax,quick=eax", "--param", "quick:method=start", "--runs", 3]
    second = cli(*common, *more, "--json").json
    assert (first["made"], second["resumed"], second["made"]) == (4, 4, 8)
    assert second["runs"][:2] == first["runs"][:2]
    assert "Wilcoxon" in cli(*common, *more).stdout
    for other in (["--time-limit", 5], ["--param", "eax:method=start"]):
        assert "other settings" in cli(*common, *more, *other, status=2).stderr


def test_a_changed_instance_and_a_damaged_run_are_solved_again(cli, tmp_path, gated):
    cli(*gated, "--runs", 3)
    cut, forged, _ = sorted((tmp_path / "out" / "runs").iterdir())
    cut.write_text(cut.read_text()[:50])
    stored = json.loads(forged.read_text())
    stored["run"]["cost"] -= 1
    forged.write_text(json.dumps(stored))
    assert cli(*gated, "--runs", 3).json["made"] == 2
    assert cli(*gated, "--runs", 1, "--start", 1).json["resumed"] == 0


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--solvers", "eax,eex"], 2, "unknown solver 'eex'"),
        (["--solvers", "eax,eax"], 2, "two competitors"),
        (["--solvers", "eax", "--param", "lkh:runs=1"], 2, "none of --solvers"),
        (["--solvers", "eax", "--param", "colour=red"], 2, "no --param colour"),
        (["--solvers", "eax", "--runs", 0], 2, "--runs"),
        (["--solvers", "eax,concorde"], 3, "concorde is not installed"),
    ],
)
def test_mistakes_are_refused_before_any_run(cli, tmp_path, arguments, status, message):
    bare = {**os.environ, "PATH": "", "CTSP2TSP_DATA_DIR": str(tmp_path), "CTSP2TSP_CONCORDE": ""}
    assert message in cli("compare", "one.gtsp", "--out", "out", *arguments, status=status, env=bare).stderr
    assert not (tmp_path / "out").exists()


def test_the_users_own_files_are_not_replaced(cli, tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    assert "runs.csv" in cli("compare", "one.gtsp", "--solvers", "eax", "--out", ".", status=2).stderr
    assert (tmp_path / "runs.csv").read_text() == "mine"


def test_outside_tours_are_verified_and_measured_both_ways(cli, corpus, tmp_path):
    (tmp_path / "theirs").mkdir()
    optimal = next((corpus / "tours").iterdir())
    (tmp_path / "theirs" / "10-lin318.1.tour").write_bytes(optimal.read_bytes())
    (tmp_path / "theirs" / "10-lin318.2.tour").write_text(" ".join(map(str, range(1, 319))))
    (tmp_path / "theirs" / "ones.tour").write_text("1 2 3")
    files = [corpus / "ctsp" / "i-10-lin318.tsp.txt", "one.gtsp"]
    report = cli("compare", *files, "--tours", "theirs", "--gaps", "penalised", "--out", "out", "--json").json
    assert statuses(report) == ["feasible", "invalid", "failed"]
    best, split, _ = report["runs"]
    assert (best["solver"], best["cost"], best["penalised_cost"], best["hit"]) == (
        "theirs",
        42_984,
        529_584,
        True,
    )
    assert "split" in split["message"]
    assert any("ones.tour" in warning for warning in report["warnings"])


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_comparison_resumes(cli, tmp_path, gated, start, number, status):
    (tmp_path / "hold-2").touch()
    running = start("ctsp2tsp", *gated, "--runs", 3, "--jobs", 1)
    until(lambda: 2 in seeds_started(tmp_path))
    assert "another comparison" in cli(*gated, status=2).stderr
    helpers = descendants(running)
    running.send_signal(number)
    assert running.wait(60) == status
    until(lambda: all(map(is_over, helpers)))
    (tmp_path / "hold-2").unlink()
    assert statuses(cli(*gated, "--runs", 3).json) == ["feasible"] * 3
    assert seeds_started(tmp_path) == [1, 2, 2, 3]


def test_a_failed_solver_and_a_dead_worker_are_rows(cli, tmp_path, gated, start):
    (tmp_path / "fail-1").touch()
    (tmp_path / "hold-2").touch()
    running = start("ctsp2tsp", *gated, "--runs", 3, "--jobs", 1)
    until(lambda: 2 in seeds_started(tmp_path))
    psutil.Process(running.pid).children()[0].kill()
    report = json.loads(running.communicate(timeout=120)[0])
    assert (running.returncode, statuses(report)) == (0, ["failed", "failed", "feasible"])
    assert "died" in report["runs"][1]["message"]
    (tmp_path / "hold-2").unlink()
    assert statuses(cli(*gated, "--runs", 3, "--retry-failed").json) == ["failed", "feasible", "feasible"]


def test_a_dask_cluster_survives_the_loss_of_a_worker(tmp_path, gated, start, dask_cluster):
    address, workers = dask_cluster(2)

    def worker_with_the_solver():
        with suppress(psutil.NoSuchProcess):
            return [each for each in workers if any(child.name() == "sleep" for child in descendants(each))]

    (tmp_path / "hold-2").touch()
    running = start("ctsp2tsp", *gated, "--runs", 3, "--scheduler", address)
    victim = until(worker_with_the_solver)[0]
    helpers = descendants(victim)
    victim.kill()
    until(lambda: all(map(is_over, helpers)) and seeds_started(tmp_path).count(2) == 2)

    survivor = next(worker for worker in workers if worker is not victim)
    running.send_signal(signal.SIGINT)  # must also end the run on the cluster
    assert running.wait(60) == 130
    until(lambda: not descendants(survivor))

    (tmp_path / "hold-2").unlink()
    resumed = start("ctsp2tsp", *gated, "--runs", 3, "--scheduler", address)
    report = json.loads(resumed.communicate(timeout=120)[0])
    assert [(run["seed"], run["status"]) for run in report["runs"]] == [
        (seed, "feasible") for seed in (1, 2, 3)
    ]


def test_a_folder_of_the_first_release_is_opened_and_extended(cli, tmp_path):
    shutil.copytree(Path(__file__).parent / "stored/compare-0.1.0", tmp_path, dirs_exist_ok=True)
    stored = {path: path.read_bytes() for path in (tmp_path / "out/runs").iterdir()}
    command = [
        "compare",
        "twenty.gtsp",
        "five.csv",
        "--solvers",
        "eax",
        "--runs",
        3,
        "--out",
        "out",
        "--json",
    ]
    report = cli(*command).json
    assert (report["resumed"], report["made"]) == (4, 2)
    assert [run["version"] for run in report["runs"]] == ["0.1.0", "0.1.0", __version__] * 2
    assert (report["runs"][0]["cost"], report["runs"][0]["seconds"]) == (4281, 0.0212)
    assert f"4 by 0.1.0, 2 by {__version__}" in " ".join(report["warnings"])
    assert "bundled in ctsp2tsp 0.1.0 (4 runs)" in (tmp_path / "out/report.html").read_text()
    assert all(path.read_bytes() == content for path, content in stored.items())
    assert cli(*command).json["runs"] == report["runs"]
    assert "other settings" in cli(*command, "--time-limit", 5, status=2).stderr


def test_priced_rules_rank_by_the_objective(cli, tmp_path):
    (tmp_path / "square.csv").write_text("id,x,y,zone\na,0,0,A\nb,30,0,B\nc,30,40,C\nd,0,40,D\n")
    (tmp_path / "rules.csv").write_text("rule,price\nA beside C,100\n")
    (tmp_path / "short.tour").write_text("a b c d")
    options = ["--rules", "rules.csv", "--solvers", "highs", "--runs", 1, "--tours", "short.tour"]
    runs = cli("compare", "square.csv", *options, "--out", "out", "--json").json["runs"]
    assert [(run["cost"], run["objective"], run["gap_percent"], run["hit"]) for run in runs] == [
        (160, 160, 0, True),
        (140, 240, 50, False),
    ]


def test_a_folder_of_the_second_release_is_opened_and_extended(cli, tmp_path):
    shutil.copytree(Path(__file__).parent / "stored/compare-0.2.0", tmp_path, dirs_exist_ok=True)
    stored = {path: path.read_bytes() for path in (tmp_path / "out/runs").iterdir()}
    command = ["compare", "twenty.gtsp", "--solvers", "auto,eax,highs", "--runs", 2, "--out", "out", "--json"]
    report = cli(*command).json
    assert (report["resumed"], report["made"]) == (3, 3)
    assert {run["cost"] for run in report["runs"]} == {4281}
    assert all(path.read_bytes() == content for path, content in stored.items())


def test_runs_are_ranked_with_their_lateness(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("id,x,y,latest\na,0,0,\nb,30,0,\nc,30,40,50\nd,0,40,\n")
    (tmp_path / "short.tour").write_text("a b c d")
    command = ["compare", "stops.csv", "--start", "a", "--depart", 0, "--tours", "short.tour", "--json"]
    command += ["--solvers", "auto", "--runs", 1, "--out", "out"]
    runs = cli(*command, "--late-price", 3).json["runs"]
    assert [(run["cost"], run["objective"]) for run in runs] == [(160, 160), (140, 200)]
    hard = cli(*command).json  # another clock is another instance
    assert (hard["made"], [run["cost"] for run in hard["runs"]]) == (1, [160, None])
