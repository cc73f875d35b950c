"""Time routes on the roads of Andorra, as whole processes, and price the best route by straight lines."""

import argparse
import math
import os
import statistics
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.harness import Timed, percent_gap, print_headings, print_row, time_cli
from ctsp2tsp.roads.extract import Extract
from ctsp2tsp.roads.install import install
from ctsp2tsp.roads.local import LocalServer
from ctsp2tsp.roads.preparing import prepared
from ctsp2tsp.roads.travel import Travel

_TOWNS = {
    "Andorra la Vella": (42.5075, 1.5218),
    "Escaldes": (42.5100, 1.5388),
    "Encamp": (42.5361, 1.5828),
    "Canillo": (42.5669, 1.5994),
    "Ordino": (42.5561, 1.5331),
    "La Massana": (42.5447, 1.5147),
    "Sant Julià": (42.4650, 1.4914),
}
_SPREAD_DEGREES = (0.002, 0.0027)  # about 220 m
_DEFAULT_TABLE_SIDE = 100


def _write_stops(path: Path, n: int, seed: int) -> Path:
    scatter = np.random.default_rng(seed).normal(0, _SPREAD_DEGREES, (n, 2))
    names = list(_TOWNS)
    lines = ["id,lat,lon,zone"]
    for stop, offset in enumerate(scatter):
        town = names[stop % len(names)]
        latitude, longitude = offset + _TOWNS[town]
        lines.append(f"S{stop},{latitude:.6f},{longitude:.6f},{town}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def _print_times(work: str, runs: list[Timed]) -> None:
    walls = [run.wall for run in runs]
    cpu = statistics.median(run.cpu for run in runs)
    print_row(work, len(runs), f"{statistics.median(walls):.2f}", f"{max(walls):.2f}", f"{cpu:.2f}")


def _to_the_page(folder: Path, extract: Path, seeds: range) -> None:
    first, later = list[Timed](), list[Timed]()
    for seed in seeds:
        stops = _write_stops(folder / "stops.csv", 130, seed)
        os.environ["CTSP2TSP_CACHE_DIR"] = str(folder / f"cache{seed}")
        for runs in (first, later):
            runs.append(time_cli("solve", stops, "--roads", extract, "-o", folder / "route.html"))
    _print_times("130 stops to the page, from the raw extract", first)
    _print_times("the same with the map prepared", later)


def _through_a_server(folder: Path, extract: Path) -> None:
    stops = _write_stops(folder / "stops.csv", 1000, 1)
    with ExitStack() as stack:
        server = LocalServer(prepared(Extract.open(str(extract)), Travel()), _DEFAULT_TABLE_SIDE)
        stack.callback(server.stop)
        table = time_cli("convert", stops, "--roads", server.url, "-o", folder / "costs.npy")
        _print_times("the costs of 1,000 stops, through a server with default limits", [table])
        route = time_cli("solve", stops, "--roads", server.url, "-o", folder / "route.html")
        _print_times("those 1,000 stops to the page", [route])


def _saving(folder: Path, extract: Path, seeds: range) -> None:
    print_headings("seed", "best by road, s", "best by straight lines, s", "longer by")
    for seed in seeds:
        stops, tour = _write_stops(folder / "stops.csv", 130, seed), folder / "straight.txt"
        by_road = time_cli("solve", stops, "--roads", extract).json["cost"]
        ids, straight = time_cli("solve", stops).json["tour"], math.inf
        for order in (ids, ids[::-1]):  # straight lines have no direction, so they get the better one
            tour.write_text("\n".join(order) + "\n")
            straight = min(straight, time_cli("verify", stops, tour, "--roads", extract).json["cost"])
        print_row(seed, f"{by_road:.0f}", f"{straight:.0f}", f"{percent_gap(straight, by_road):.1f}%")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("page", "server", "saving"))
    parser.add_argument("--seeds", type=int, default=5, help="how many sets of 130 stops")
    arguments = parser.parse_args()
    corpus = os.environ.get("CTSP2TSP_CORPUS") or sys.exit("set CTSP2TSP_CORPUS to the corpus folder")
    extract, seeds = Path(corpus, "roads/andorra.osm.pbf"), range(1, arguments.seeds + 1)
    install()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["CTSP2TSP_CACHE_DIR"] = str(folder / "cache")
        if arguments.only != "saving":
            print_headings("work", "runs", "median wall s", "slowest", "median CPU s")
        if arguments.only in (None, "page"):
            _to_the_page(folder, extract, seeds)
        if arguments.only in (None, "server"):
            _through_a_server(folder, extract)
        if arguments.only in (None, "saving"):
            _saving(folder, extract, seeds)


if __name__ == "__main__":
    main()
