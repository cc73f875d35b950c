"""Tours with a pickup before each delivery, with a limit of 10 s, against the best-known costs."""

import argparse
import tempfile
from pathlib import Path
from statistics import fmean

import numpy as np

from benchmarks.harness import cases, percent_gap, print_headings, print_row, time_cli
from ctsp2tsp import Instance, write_instance


def read_pickups(path: Path) -> Instance:
    """Rows are `id x y kind partner`, and go by their position, since some files misnumber one."""
    count, *lines = filter(str.strip, path.read_text().splitlines())
    rows = [line.split() for line in lines[: int(count)]]
    points = np.array([row[1:3] for row in rows], dtype=np.float64)
    ids = [str(number) for number in range(1, len(rows) + 1)]
    rules = [
        f"stop:{stop} before stop:{row[4]}" for stop, row in zip(ids, rows, strict=True) if row[3:4] == ["0"]
    ]
    instance = Instance.from_coordinates(points, [1] * len(rows), ids=ids, metric="EUC_2D")
    return instance.with_route(start="1", rules=rules)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=15, metavar="N", help="take every Nth row of the table")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    print_headings("instance", "stops", "best known", "cost", "gap %", "wall s")
    gaps = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "pickups.gtsp"
        for case in cases("pickups")[options.every - 1 :: options.every]:
            write_instance(read_pickups(case.path), path)
            limits = "--time-limit", options.time_limit, "--seed", options.seed
            timed = time_cli("solve", path, "--solver", "eax", *limits)
            cost = timed.json["cost"]
            gaps.append(percent_gap(cost, case.cost))
            print_row(case.path.stem, case.n, case.cost, cost, f"{gaps[-1]:.2f}", f"{timed.wall:.1f}")
    below, level = sum(gap < 0 for gap in gaps), gaps.count(0)
    print(f"\nmean gap {fmean(gaps):.3f}%, worst {max(gaps):.3f}%; of {len(gaps)}, {level} at the best known")
    print(f"and {below} below it")


if __name__ == "__main__":
    main()
