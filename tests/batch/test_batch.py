"""`solve --out` as a whole, with real solvers, processes, signals and a Dask cluster."""

import csv
import json
import shlex
import shutil
import signal
from pathlib import Path

import numpy as np
import psutil
import pytest

import ctsp2tsp
from processes import descendants, is_over, until

DEPOT = "id,x,y,zone,van\nhub,50,50,,\n"

# Visits the stops as they are listed. It logs their number, and waits while the file hold-NUMBER is there.
SOLVER = """
n=$(sed -n 's/^DIMENSION *: *//p' "$1")
echo $$ > {folder}/pid
echo $n >> {folder}/started
while [ -e {folder}/hold-$n ]; do sleep 0.05; done
seq $n > "$2"
"""


def rows_of(van, count=20, zones="NSE"):
    points = np.random.default_rng(list(van.encode())).integers(0, 100, (count, 2))
    return "".join(f"{van}{k},{x},{y},{zones[k % len(zones)]},{van}\n" for k, (x, y) in enumerate(points))


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def timeless(route):
    return {key: value for key, value in route.items() if key not in ("seconds", "name")}


def alone(path, seed=1, **options):
    return timeless(ctsp2tsp.solve(ctsp2tsp.read(path, **options), seed=seed).to_dict())


def by_name(report):
    return {route["name"]: route for route in report["routes"]}


@pytest.fixture
def day(tmp_path):
    """A table of three vans, and each van's own."""
    vans = {"red": rows_of("red"), "blue": rows_of("blue", zones="NS"), "green": rows_of("green", zones="EW")}
    for van, rows in vans.items():
        (tmp_path / f"{van}.csv").write_text(DEPOT + rows)
    mixed = zip(*(rows.splitlines(keepends=True) for rows in vans.values()), strict=True)
    (tmp_path / "day.csv").write_text(DEPOT + "".join(map("".join, mixed)))
    return ["solve", "day.csv", "--each", "van", "--start", "hub", "--out", "out", "--json"]


@pytest.fixture
def gated(tmp_path):
    """Three files of 20, 21 and 22 stops, for that solver."""
    for count in (20, 21, 22):
        (tmp_path / f"{count}.csv").write_text("x,y\n" + "".join(f"{k},{k * k}\n" for k in range(count)))
    (tmp_path / "solver.sh").write_text(SOLVER.format(folder=shlex.quote(str(tmp_path))))
    (tmp_path / "started").touch()
    command = f"command=sh {shlex.quote(str(tmp_path / 'solver.sh'))} {{problem}} {{tour}}"
    options = ["--solver", "command", "--param", command, "--jobs", 1, "--out", "out", "--json"]
    return ["solve", "20.csv", "21.csv", "22.csv", *options]


def test_each_van_gets_its_own_result_and_the_table_comes_back(cli, tmp_path, day):
    report = cli(*day, "--seed", 7, "-o", "{name}.tour", "-o", "all.json").json
    assert list(by_name(report)) == ["red", "blue", "green"]
    assert json.loads((tmp_path / "all.json").read_text()) == report
    summary, together = table(tmp_path / "out/summary.csv"), table(tmp_path / "out/routes.csv")
    for (van, route), line in zip(by_name(report).items(), summary, strict=True):
        assert timeless(route) == alone(tmp_path / f"{van}.csv", seed=7, start="hub")
        assert (line["name"], float(line["cost"])) == (van, route["cost"])
        assert json.loads((tmp_path / "out" / line["result"]).read_text())["tour"] == route["tour"]
        assert [row["id"] for row in together if row["van"] == van] == route["tour"]
        assert (tmp_path / f"{van}.tour").exists()
    assert "green19" in (tmp_path / "out/routes.html").read_text()


def test_going_on_notices_changed_input_settings_and_damage(cli, tmp_path, day):
    def counts(*more):
        report = cli(*day, *more).json
        return report["made"], report["resumed"], report["changed"]

    assert counts() == (3, 0, 0)
    path = tmp_path / "day.csv"
    path.write_text(path.read_text().replace("blue3,", "renamed,") + "new,1,1,W,green\n")
    assert counts() == (2, 1, 2)
    assert "renamed" in (tmp_path / "out/routes/blue.csv").read_text()
    assert counts("--seed", 2) == (3, 0, 3)
    for run in (tmp_path / "out/runs").iterdir():
        stored = json.loads(run.read_text())
        stored["result"]["cost"] -= stored["name"] == "red"
        run.write_text(json.dumps(stored))
    assert counts() == (1, 2, 0)


def test_a_folder_of_version_1_opens_whole(cli, tmp_path):
    shutil.copytree(Path(__file__).parent / "stored/batch-1", tmp_path, dirs_exist_ok=True)
    command = ["solve", "day.csv", "--each", "van", "--start", "hub", "--out", "out", "--json"]
    report = cli(*command).json
    assert (report["resumed"], [route["cost"] for route in report["routes"]]) == (2, [14, 24])
    (tmp_path / "out/batch.json").write_text('{"format_version": 99}')
    assert "version 99" in cli(*command, status=2).stderr


def test_a_folder_with_a_clock_from_release_0_3_0_opens_whole(cli, tmp_path):
    shutil.copytree(Path(__file__).parent / "stored/batch-0.3.0", tmp_path, dirs_exist_ok=True)
    problem = ["--start", "hub", "--matrix", "minutes.csv", "--matrix-unit", "min", "--depart", "08:00"]
    report = cli("solve", "day.csv", "--each", "van", *problem, "--out", "out", "--json").json
    assert report["resumed"] == 1
    assert [row["arrival"] for row in table(tmp_path / "out/routes.csv")] == ["08:00", "08:10", "08:45"]


def test_a_bad_file_loses_no_other_and_leaves_no_stale_route(cli, tmp_path, day):
    command = ["solve", "red.csv", "blue.csv", "green.csv", "--start", "hub", "--out", "out"]
    cli(*command)
    (tmp_path / "blue.csv").write_text(DEPOT + "b,1,oops,N,blue\n")
    done = cli(*command, "--json", status=2)
    assert "route blue: blue.csv, row 3" in done.stderr
    assert (done.json["failed"], done.json["resumed"]) == (["blue"], 2)
    assert "oops" in by_name(done.json)["blue"]["error"]
    assert [line["status"] == "failed" for line in table(tmp_path / "out/summary.csv")] == [
        False,
        True,
        False,
    ]
    assert {path.stem for path in (tmp_path / "out/routes").iterdir()} == {"red", "green"}


def test_names_stay_inside_the_folder_and_apart(cli, tmp_path):
    names = ["../../up", "/etc/x", "..", "Van", "van", "a/b", "a_b", "=1+1", "é" * 300, "summary", "東"]
    rows = "".join(f"{k},{k},{k},{name}\n" for k, name in enumerate(names))
    (tmp_path / "day.csv").write_text("id,x,y,van\n" + rows, encoding="utf-8")
    report = cli("solve", "day.csv", "--each", "van", "--out", "deep/out", "--json").json
    assert {route["name"]: route["tour"] for route in report["routes"]} == {
        name: [str(k)] for k, name in enumerate(names)
    }
    results = [tmp_path / "deep/out" / line["result"] for line in table(tmp_path / "deep/out/summary.csv")]
    assert [json.loads(path.read_text())["tour"] for path in results] == [[str(k)] for k in range(len(names))]
    assert {path.resolve().parent for path in results} == {tmp_path / "deep/out/routes"}
    assert len({path.name.casefold() for path in results}) == len(names)
    assert "'=1+1" in (tmp_path / "deep/out/summary.csv").read_text(encoding="utf-8")


def test_the_order_and_the_rules_are_narrowed_to_each_route(cli, tmp_path, day):
    routes = by_name(cli(*day, "--order", "W,S,E,N").json)
    for van, order in {"red": "SEN", "blue": "SN", "green": "WE"}.items():
        assert timeless(routes[van]) == alone(tmp_path / f"{van}.csv", start="hub", order=list(order))

    routes = by_name(cli(*day, "--solver", "highs", "--rule", "N before E", "--rule", "green4 first").json)
    zones = ["NSE"[int(stop.removeprefix("red")) % 3] for stop in routes["red"]["tour"][1:]]
    assert zones.index("N") < zones.index("E")
    assert routes["green"]["tour"][1] == "green4"
    assert routes["blue"]["warnings"] == ["rule `N before E` is left out, since the route has no E"]


def test_one_matrix_serves_every_route(cli, tmp_path):
    (tmp_path / "day.csv").write_text("id,van\nhub,\na,1\nb,2\nc,1\n")
    (tmp_path / "costs.csv").write_text("0,1,2,30\n40,0,5,6\n7,8,0,9\n10,11,12,0\n")
    options = ["--matrix", "costs.csv", "--each", "van", "--start", "hub", "--out", "out", "--json"]
    routes = cli("solve", "day.csv", *options).json["routes"]
    assert [(route["tour"], route["cost"]) for route in routes] == [
        (["hub", "a", "c"], 17),
        (["hub", "b"], 9),
    ]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--rule", "N before Q"], "no route has a stop or cluster called Q"),
        (["--rule", "hubb then N"], "did you mean hub?"),
        (["--order", "N,S,E,W,Q"], "no route has a cluster called Q"),
        (["--seed", -1], "--seed"),
        (["-o", "all.png"], "{name}.png"),
        (["-o", "day.csv"], "an input"),
        (["--out", "."], "summary.csv would be replaced"),
    ],
)
def test_mistakes_are_refused_before_any_route(cli, tmp_path, day, more, message):
    (tmp_path / "summary.csv").write_text("mine")
    assert message in cli(*day, *more, status=2).json["error"]
    assert not list(tmp_path.glob("**/runs/*"))
    assert (tmp_path / "summary.csv").read_text() == "mine"


def test_ctrl_c_keeps_what_is_finished(cli, tmp_path, gated, start):
    (tmp_path / "hold-21").touch()
    running = start("ctsp2tsp", *gated)
    until(lambda: "21" in (tmp_path / "started").read_text())
    helpers = descendants(running)
    running.send_signal(signal.SIGINT)
    report = json.loads(running.communicate(timeout=60)[0])
    assert (running.returncode, list(by_name(report))) == (130, ["20"])
    assert [line["status"] for line in table(tmp_path / "out/summary.csv")] == [
        "feasible",
        *["unfinished"] * 2,
    ]
    until(lambda: all(map(is_over, helpers)))
    (tmp_path / "hold-21").unlink()
    assert cli(*gated).json["resumed"] == 1
    assert (tmp_path / "started").read_text().split() == ["20", "21", "21", "22"]


def test_a_dead_worker_and_a_dead_solver_cost_their_routes_alone(cli, tmp_path, gated, start):
    for count in (20, 21):
        (tmp_path / f"hold-{count}").touch()
    running = start("ctsp2tsp", *gated)
    until(lambda: "20" in (tmp_path / "started").read_text())
    (worker,) = psutil.Process(running.pid).children()
    helpers = descendants(worker)
    worker.kill()
    until(lambda: "21" in (tmp_path / "started").read_text() and all(map(is_over, helpers)))
    psutil.Process(int((tmp_path / "pid").read_text())).kill()
    lost, cut_short, whole = json.loads(running.communicate(timeout=60)[0])["routes"]
    assert running.returncode == 3
    assert "died" in lost["error"]
    assert (cut_short["stop_reason"], len(cut_short["tour"]), "error" in cut_short) == ("failed", 21, True)
    assert "error" not in whole
    for count in (20, 21):
        (tmp_path / f"hold-{count}").unlink()
    assert cli(*gated).json["made"] == 2


def test_a_dask_cluster_gives_the_same_results(cli, tmp_path, day, dask_cluster):
    address, _ = dask_cluster(1)
    routes = by_name(cli(*day, "--scheduler", address).json)
    for van in ("red", "blue", "green"):
        assert timeless(routes[van]) == alone(tmp_path / f"{van}.csv", start="hub")
