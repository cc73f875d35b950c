"""One-way costs as whole processes: TSPLIB's and GTSPLIB's files, and made-up zones of every size."""

import argparse
import csv
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.harness import cases, corpus_folder, percent_gap, print_headings, print_row, time_cli

_MADE_UP = (200, 20), (400, 5), (1000, 1), (1000, 10), (1000, 50), (1000, 200), (3000, 100)  # stops, zones


def listed(seed: int) -> None:
    files = {case.path: case.cost for case in cases("atsp")}
    names = tuple(f"{path.stem}.gtsp" for path in files)
    with (corpus_folder() / "gtsplib.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["file"].endswith(names) and row["cost"]]
    files |= {corpus_folder() / "gtsplib" / row["file"]: int(row["cost"]) for row in rows}
    print_headings("instance", "listed", "cost", "gap %", "wall s")
    for path, best in files.items():
        run = time_cli("solve", path, "--solver", "eax", "--seed", seed)
        cost = run.json["cost"]
        print_row(path.stem, best, cost, f"{percent_gap(cost, best):.3f}", f"{run.wall:.2f}")


def _write_problem(stops: int, zones: int, table: Path, matrix: Path) -> None:
    """Each way between two stops is up to 40% longer than the straight line, independently of the other."""
    rng = np.random.default_rng(stops + zones)
    points, centres = rng.uniform(0, 10_000, (stops, 2)), rng.uniform(0, 10_000, (zones, 2))
    labels = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1)
    metres = np.linalg.norm(points[:, None] - points, axis=2) * rng.uniform(1, 1.4, (stops, stops))
    np.savetxt(matrix, metres, fmt="%.0f", delimiter=",")
    table.write_text("id,zone\n" + "".join(f"{stop},{zone}\n" for stop, zone in enumerate(labels)))


def made_up(seed: int) -> None:
    print_headings("stops", "zones", "cost", "wall s")
    with tempfile.TemporaryDirectory() as folder:
        table, matrix = Path(folder, "stops.csv"), Path(folder, "metres.csv")
        for stops, zones in _MADE_UP:
            _write_problem(stops, zones, table, matrix)
            run = time_cli(
                "solve", table, "--solver", "eax", "--matrix", matrix, "--start", 0, "--seed", seed
            )
            print_row(stops, zones, run.json["cost"], f"{run.wall:.2f}")


def main() -> None:
    tables = {"listed": listed, "made-up": made_up}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=list(tables), default=list(tables))
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for name in options.tables:
        tables[name](options.seed)


if __name__ == "__main__":
    main()
