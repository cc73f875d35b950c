"""The search on 13,509 to 1,000,000 stops under a time limit, reading and writing included.

python -m benchmarks.scale [ROW]... [--seed N] [--time-share FRACTION]
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.harness import cases, percent_gap, print_headings, print_row
from ctsp2tsp.model.distances import EARTH_RADIUS_METRES

_SECONDS_BETWEEN_SAMPLES = 0.05
_METRES_PER_DEGREE = EARTH_RADIUS_METRES * math.pi / 180
_SIDE = 1_000_000  # of the square, in metres


class Published(NamedTuple):
    seconds: float


class Uniform(NamedTuple):
    """Uniform stops in a square, with a grid of clusters."""

    stops: int
    columns: int
    rows: int
    seconds: float
    geographic: bool = False
    depot: bool = False
    equal_clusters: bool = False  # the cells' borders follow the stops, so each holds as many


class Ruled(NamedTuple):
    """Uniform stops from a depot, solved without rules and then with random hard `before` rules."""

    stops: Uniform
    rules: int
    on_clusters: bool  # else on stops


_ROWS: dict[str, Published | Uniform | Ruled] = {
    "usa13509": Published(60),
    "d18512": Published(60),
    "pla85900": Published(60),
    "100k": Uniform(100_000, 10, 10, 60),
    "100k-latlon": Uniform(100_000, 10, 10, 60, geographic=True),
    "100k-depot": Uniform(100_000, 10, 10, 60, depot=True),
    "1m": Uniform(1_000_000, 32, 32, 120),
    "1m-latlon": Uniform(1_000_000, 32, 32, 120, geographic=True),
    "1m-depot": Uniform(1_000_000, 32, 32, 120, depot=True),
    "1m-clusters-of-ten": Uniform(1_000_000, 400, 250, 120, equal_clusters=True),
    "15k-2-rules": Ruled(Uniform(15_000, 40, 25, 10, equal_clusters=True), 2, on_clusters=True),
    "200k-2-rules": Ruled(Uniform(200_000, 125, 100, 30, equal_clusters=True), 2, on_clusters=True),
    "15k-200k-rules": Ruled(Uniform(15_000, 1, 1, 5), 200_000, on_clusters=False),
}


def _write_uniform(row: Uniform, path: Path) -> None:
    x, y = np.random.default_rng(1).random((2, row.stops))
    if row.equal_clusters:
        column = x.argsort().argsort() * row.columns // row.stops
        clusters = np.lexsort((y, column)).argsort() * row.columns * row.rows // row.stops
    else:
        clusters = np.floor(x * row.columns) * row.rows + np.floor(y * row.rows)
    x, y = (x - 0.5) * _SIDE, (y - 0.5) * _SIDE
    if row.geographic:  # by an equal-area projection, so the stops stay uniform and the area the same
        x, y = np.degrees(np.arcsin(x / EARTH_RADIUS_METRES)), y / _METRES_PER_DEGREE
    header = "id,lat,lon,cluster" if row.geographic else "id,x,y,cluster"
    table = np.column_stack([np.arange(row.stops) + 1, x, y, clusters + 1])
    np.savetxt(path, table, fmt="%d,%.7f,%.7f,%d", header=header, comments="")


def _write_rules(row: Ruled, path: Path) -> None:
    """All rules agree with one random order, so they never contradict each other. Stop 1 is the depot."""
    random = np.random.default_rng(2)
    level, last = (
        ("cluster", row.stops.columns * row.stops.rows) if row.on_clusters else ("stop", row.stops.stops)
    )
    order = random.permutation(np.arange(2, last + 1))
    pairs = order[np.sort([random.choice(len(order), 2, replace=False) for _ in range(row.rules)])]
    path.write_text("rule\n" + "".join(f"{level}:{a} before {level}:{b}\n" for a, b in pairs.tolist()))


def _resident_bytes(process: psutil.Process) -> int:
    with suppress(psutil.NoSuchProcess):
        return sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
    return 0


def _solve(folder: Path, *arguments: object) -> tuple[float, float, float]:
    """The cost, the wall time, and the sampled peak of Python's and the solver's megabytes together."""
    result = folder / "result.json"
    command = [sys.executable, "-m", "ctsp2tsp", "solve", "--solver", "eax", *map(str, arguments)]
    command += ["-o", str(result)]
    began, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            peak = max(peak, _resident_bytes(watched))
            time.sleep(_SECONDS_BETWEEN_SAMPLES)
    wall = time.perf_counter() - began
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return json.loads(result.read_text())["cost"], wall, peak / 1e6


def _measure_ruled(name: str, row: Ruled, folder: Path, seed: int, time_share: float) -> None:
    stops, rules, seconds = folder / "stops.csv", folder / "rules.csv", row.stops.seconds * time_share
    _write_uniform(row.stops, stops)
    _write_rules(row, rules)
    options = stops, "--start", 1, "--seed", seed, "--time-limit", seconds
    plain = _solve(folder, *options)[0]
    cost, wall, megabytes = _solve(folder, *options, "--rules", rules)
    solving = json.loads((folder / "result.json").read_text())["seconds"]
    reached = f"{percent_gap(cost, plain):.2f}% longer than without, solved in {solving:.1f} s"
    print_row(name, f"{seconds:g}", reached, f"{wall:.1f}", f"{megabytes:.0f}")


def _measure(name: str, folder: Path, seed: int, time_share: float) -> None:
    row = _ROWS[name]
    if isinstance(row, Ruled):
        _measure_ruled(name, row, folder, seed, time_share)
        return
    seconds = row.seconds * time_share
    options = "--seed", seed, "--time-limit", seconds
    if isinstance(row, Published):
        case = next(case for case in cases("tsplib") if case.path.stem == name)
        cost, wall, megabytes = _solve(folder, case.path, *options)
        reached = f"gap {percent_gap(cost, case.cost):.3f}%"
    else:
        path = folder / "stops.csv"
        _write_uniform(row, path)
        cost, wall, megabytes = _solve(folder, path, *options, *(("--start", 1) if row.depot else ()))
        reached = f"{cost / (math.sqrt(row.stops) * _SIDE):.4f} √(n × area)"
    print_row(name, f"{seconds:g}", reached, f"{wall:.1f}", f"{megabytes:.0f}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"among {', '.join(_ROWS)}; all by default")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-share", type=float, default=1, help="multiplies every time limit")
    options = parser.parse_args(arguments)
    if unknown := set(options.rows) - set(_ROWS):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    print_headings("instance", "limit s", "reached", "wall s", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.rows or _ROWS:
            _measure(name, Path(folder), options.seed, options.time_share)


if __name__ == "__main__":
    main()
