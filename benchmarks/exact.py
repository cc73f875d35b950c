"""What `--solver exact` proves, and how soon. Times are of the whole process, the starting tour included.

python -m benchmarks.exact medium --concorde
python -m benchmarks.exact zones nested rules --every 5 --time-limit 30
python -m benchmarks.exact large --time-limit 300
python -m benchmarks.exact ortec --time-limit 30
python -m benchmarks.exact priority --match berlin52-R-5-1 --formulations auto f1 f1-plus f2 f2-plus

zones, nested and rules are the delivery routes: with zones alone, with all levels, and with their rules too.
ortec is the real road matrices in compact zones, up to 500 stops.
"""

import argparse
import csv
import re
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.harness import cases, corpus_folder, print_headings, print_row, time_cli
from benchmarks.kinds import roads
from benchmarks.kinds.suite import KINDS, Problem
from benchmarks.routes import route_in_form
from ctsp2tsp import write_instance

_ROUTES = ("zones", "nested", "rules")
_ORTEC_STOPS = (200, 250, 300, 400, 500)
_MARKS = (1, 10, 30)  # seconds


class Input(NamedTuple):
    name: str
    path: Path
    known: int | None  # the objective of some valid tour


def ortec_inputs(match: str, every: int, draw: int) -> Iterator[Input]:
    drawn = [
        Problem(kind, stops)
        for kind in KINDS
        if kind.make in (roads.streets, roads.districts)
        for stops in _ORTEC_STOPS
    ]
    with tempfile.TemporaryDirectory() as folder:
        for problem in [one for one in drawn if re.search(match, one.name)][every - 1 :: every]:
            write_instance(problem.instance(draw), Path(folder, "route.gtsp"))
            yield Input(problem.name, Path(folder, "route.gtsp"), None)


def inputs(kind: str, match: str, every: int, draw: int) -> Iterator[Input]:
    if kind == "ortec":
        yield from ortec_inputs(match, every, draw)
        return
    if kind not in _ROUTES:
        listed = cases("ctspd") if kind == "priority" else cases("ctsp", kind)
        chosen = sorted(Input(case.name, case.path, case.cost) for case in listed)
        yield from [one for one in chosen if re.search(match, one.name)][every - 1 :: every]
        return
    with (corpus_folder() / "last-mile.csv").open(newline="") as table:
        names = sorted(row["file"] for row in csv.DictReader(table) if re.search(match, row["file"]))
    with tempfile.TemporaryDirectory() as folder:
        for name in names[every - 1 :: every]:
            path = corpus_folder() / "last-mile" / name
            if kind != "rules":
                path = Path(folder, "route.gtsp")
                write_instance(route_in_form(name, kind), path)
            yield Input(name, path, None)


def measure(title: str, chosen: Iterator[Input], solvers: dict[str, list[str]], time_limit: float) -> int:
    """Print a table, and return how many bounds are above a known tour."""
    columns = (f"{solver}: {what}" for solver in solvers for what in ("objective", "bound", "seconds"))
    print_headings("instance", "known", *columns)
    runs: dict[str, list[tuple[float, bool]]] = {solver: [] for solver in solvers}
    wrong = 0
    for name, path, known in chosen:
        cells = []
        for solver, options in solvers.items():
            timed = time_cli("solve", path, *options, "--time-limit", time_limit)
            objective, bound, status = (timed.json[key] for key in ("objective", "lower_bound", "status"))
            cells += [objective, bound, f"{timed.wall:.1f}"]
            runs[solver].append((timed.wall, status == "optimal"))
            wrong += known is not None and (bound or 0) > known
        print_row(name, known or "", *cells)
    print()
    for solver, timings in runs.items():
        seconds, proofs = [wall for wall, _ in timings], [wall for wall, proven in timings if proven]
        marks = ", ".join(f"{sum(wall <= mark for wall in proofs)} in {mark} s" for mark in _MARKS)
        print(
            f"{title}, {solver}: {len(proofs)} of {len(seconds)} proven ({marks}); "
            f"total {sum(seconds):.1f} s, median {median(seconds):.2f} s, longest {max(seconds):.1f} s"
        )
    for first, other in pairwise(runs):
        ratios = [b / a for (a, _), (b, _) in zip(runs[first], runs[other], strict=True)]
        total = sum(wall for wall, _ in runs[other]) / sum(wall for wall, _ in runs[first])
        print(f"{title}: {other} over {first}: {total:.2f}× in all, {median(ratios):.2f}× in the median")
    print(f"bounds above the known cost: {wrong}")
    return wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "sets", nargs="+", choices=["small", "medium", "large", "other", "priority", "ortec", *_ROUTES]
    )
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--match", default="", help="only instances whose name has this regular expression")
    parser.add_argument("--every", type=int, default=1, metavar="K", help="only every Kth, by name")
    parser.add_argument("--formulations", nargs="+", default=["auto"])
    parser.add_argument("--draw", type=int, default=1, help="the seed of the ortec problems")
    parser.add_argument("--concorde", action="store_true", help="time Concorde on each instance too")
    options, wrong = parser.parse_args(), 0
    solvers = {
        "exact" if name == "auto" else name: ["--solver", "exact", "--param", f"formulation={name}"]
        for name in options.formulations
    }
    if options.concorde:
        solvers["concorde"] = ["--solver", "concorde"]
    for kind in options.sets:
        chosen = inputs(kind, options.match, options.every, options.draw)
        wrong += measure(kind, chosen, solvers, options.time_limit)
    sys.exit(wrong > 0)


if __name__ == "__main__":
    main()
