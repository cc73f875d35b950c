import json
import os
import pty
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pytest

import ctsp2tsp
from ctsp2tsp.research.generate import generate
from processes import descendants, until
from screens import read_screen

SAMPLE = Path(__file__).parents[2] / "instances/demo100.gtsp"
COMMAND = [sys.executable, "-m", "ctsp2tsp"]


@pytest.fixture(scope="module")
def slow_instance(tmp_path_factory):
    points = np.random.default_rng(0).integers(0, 10**6, (20_000, 2))
    path = tmp_path_factory.mktemp("slow") / "slow.gtsp"
    ctsp2tsp.write_instance(
        ctsp2tsp.Instance.from_coordinates(
            points, points[:, 0] // 10**5, ids=range(1, 20_001), metric="EUC_2D"
        ),
        path,
    )
    return path


def start_on_a_terminal(*arguments):
    """Start a solve, and return once its live progress shows a tour."""
    screen, terminal = pty.openpty()
    command, environment = [*COMMAND, "solve", *arguments], os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    while b"solving: best " not in shown:
        shown += os.read(screen, 1000)
    threading.Thread(
        target=read_screen, args=[screen], daemon=True
    ).start()  # A full terminal would block it.
    return process


def test_solve_writes_what_verify_reads(cli, tmp_path):
    done = cli("solve", SAMPLE, "-o", "best.tour", "-o", "best.json", "--json")
    assert done.stderr == ""
    assert done.json == json.loads((tmp_path / "best.json").read_text())
    assert sorted(done.json["tour"]) == list(range(1, 101))
    for name in ("best.tour", "best.json"):
        report = cli("verify", SAMPLE, name, "--json").json
        assert (report["feasible"], report["cost"], report["claim"]["verdict"]) == (
            True,
            done.json["cost"],
            "true",
        )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["best.json", "best.tour"]


def test_summary_shows_the_order_of_clusters(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("x,y,zone\n0,0,hub\n1,0,\x1b[2Jeast\n2,0,far\n2,1,far\n9,9,last\n")
    shown = cli("solve", "stops.csv", "--start", 1, "--end", 5).stdout
    assert "[2Jeast, far" in shown
    assert "\x1b" not in shown


def test_standard_input_convert_and_info(cli):
    cli("convert", "-", "-o", "copy.gtsp", input=SAMPLE.read_text())
    assert cli("info", "copy.gtsp", "--json").json == cli("info", SAMPLE, "--json").json


def test_an_invalid_tour_exits_1(cli):
    done = cli("verify", SAMPLE, "-", input=" ".join(map(str, range(1, 100))), status=1)
    assert "1 stop is missing: 100" in done.stdout


def test_no_route_names_the_stops(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("id,zone\nA,1\nB,1\nC,2\nisland,2\n")
    (tmp_path / "roads.csv").write_text(",A,B,C,island\nA,0,1,1,\nB,1,0,1,\nC,1,1,0,\nisland,1,1,1,0\n")
    done = cli("solve", "stops.csv", "--matrix", "roads.csv", "-o", "route.csv", "--json", status=1)
    assert "island cannot be reached" in done.stderr
    assert "island" in done.json["violations"][0]["stops"]
    assert not (tmp_path / "route.csv").exists()


@pytest.mark.parametrize(
    ("output", "message"),
    [("nowhere/best.tour", "No such file"), (".", "folder"), ("link.json", "an input"), ("best.doc", ".doc")],
)
def test_a_bad_output_is_refused_before_solving(cli, tmp_path, output, message):
    (tmp_path / "in.json").write_bytes(SAMPLE.read_bytes())
    (tmp_path / "link.json").symlink_to("in.json")
    # The solver would fail with status 3 if it were started.
    done = cli(
        "solve",
        "in.json",
        "-o",
        output,
        "--solver",
        "command",
        "--param",
        "command=false {problem} {tour}",
        status=2,
    )
    assert message in done.stderr
    assert (tmp_path / "in.json").read_bytes() == SAMPLE.read_bytes()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_best_tour(slow_instance, tmp_path, number):
    process = start_on_a_terminal(
        slow_instance, "--time-limit", "200", "--json", "-o", tmp_path / "best.json"
    )
    process.send_signal(number)
    result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["stop_reason"]) == (130, "interrupted")
    assert result == json.loads((tmp_path / "best.json").read_text())
    assert ctsp2tsp.verify(ctsp2tsp.read(slow_instance), result["tour"]).cost == result["cost"]
    assert result["warnings"] == []


def test_the_solver_dies_with_a_killed_command(slow_instance):
    process = start_on_a_terminal(slow_instance, "--time-limit", "200")
    children = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.communicate()
    assert children
    _, left = psutil.wait_procs(children, timeout=5)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in left)


HEAVY = ["scipy", "numba", "matplotlib", "highspy", "openpyxl", "elkai", "dask"]
FOR_OTHER_WORK = ["outputs", "batch", "roads", "formats.matrices", "formats.tours", "formats.rules"]


def modules_loaded_by(*arguments):
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import ctsp2tsp.__main__"
    command = [sys.executable, "-c", listing, *arguments]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return set(printed.splitlines()[-1].split())


def test_the_help_needs_no_extra():
    """It loads every command, and so does each completion in a shell."""
    loaded = modules_loaded_by("--help")
    assert "ctsp2tsp.cli.tradeoff" in loaded
    assert not loaded & {*HEAVY, "distributed", "osmium", "pyproj", "pyvrp", "tsplib95"}


@pytest.mark.parametrize(
    ("file", "options", "unused"),
    [
        ("demo100.gtsp", [], ["formats.tables"]),
        ("demo100.gtsp", ["--solver", "eax"], ["formats.tables", "solving.proving"]),
        ("deliveries.csv", ["--json"], []),
    ],
)
def test_a_small_solve_loads_only_what_it_uses(file, options, unused):
    loaded = modules_loaded_by("solve", SAMPLE.with_name(file), *options)
    assert {"numpy", "ctsp2tsp.formats.read"} <= loaded
    assert not loaded & {*HEAVY, "rich", "urllib3", *(f"ctsp2tsp.{name}" for name in FOR_OTHER_WORK + unused)}


def test_tradeoff_prints_and_plots_every_d(cli, tmp_path):
    rows = [f"{x * 37 % 101},{x * 53 % 89},north,{x % 3 * 10}" for x in range(12)]
    (tmp_path / "stops.csv").write_text("\n".join(["x,y,zone,priority", *rows]))
    results = cli("tradeoff", "stops.csv", "--start", 1, "-o", "cost.svg", "--json").json["results"]
    assert [result["d"] for result in results] == [0, 1, 2]
    assert results[0]["cost"] > results[1]["cost"] >= results[2]["cost"]
    assert "<svg" in (tmp_path / "cost.svg").read_text()


def test_tradeoff_compares_objectives(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("id,x,y,priority\nD,0,0,\na,1,0,2\nb,5,5,1\nc,2,0,3\nd,4,4,1\n")
    (tmp_path / "rules.csv").write_text("rule,price\nd before b,1\nc first,2\n")
    shown = cli("tradeoff", "stops.csv", "--start", "D", "--rules", "rules.csv").stdout
    headings, *rows = map(str.split, shown.splitlines())
    assert headings[:3] == ["d", "cost", "objective"]
    assert [row[3] for row in rows] == [f"{float(row[2]) / float(rows[-1][2]) - 1:+.2%}" for row in rows]
    assert float(rows[1][1]) < float(rows[2][1]) == float(rows[2][2]) < float(rows[1][2])


@pytest.mark.parametrize("solver", ["eax", "lkh"])
def test_a_killed_solver_loses_no_tour(tmp_path, solver):
    if solver == "lkh":
        pytest.importorskip("elkai")
    instance, best = tmp_path / "slow.gtsp", tmp_path / "best.json"
    ctsp2tsp.write_instance(generate("centres", 3_000, 10), instance)
    process = start_on_a_terminal(instance, "--solver", solver, "--time-limit", "200", "--json", "-o", best)

    def solvers():
        with suppress(psutil.Error):  # the shell among them only sweeps scratch files
            others = [child for child in descendants(process) if child.name() != "sh"]
            return [child for child in others if any(solver in word for word in child.cmdline()[:5])]

    try:
        until(solvers)[-1].kill()
        result = json.loads(process.communicate(timeout=60)[0])
    finally:
        process.kill()
    assert (process.returncode, result["stop_reason"]) == (3, "failed")
    assert solver in result.pop("error")
    assert result == json.loads(best.read_text())
    assert ctsp2tsp.verify(ctsp2tsp.read(instance), result["tour"]).cost == result["cost"]
