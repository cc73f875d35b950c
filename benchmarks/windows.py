"""Time windows as whole processes: the usual set and real routes, beside PyVRP, and with proofs.

python -m benchmarks.windows [--tables TABLE...] [--every N] [--seed N]

PyVRP runs on one core, for as much CPU time as the default solver took or was allowed, whichever is more.
Every fifth file, from the fifth, was kept out of all tuning, and is reported apart.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from statistics import median
from typing import Any, NamedTuple

from benchmarks.harness import corpus_folder, percent_gap, print_headings, print_row
from ctsp2tsp import read, verify, write_instance

_ROUNDING = 0.00501  # the table's costs have two decimals
# LKH-AMZ with windows after 2 s, where the route that ignores them is late. Only its objectives are known.
# That of 0010 pays more than all the cheap rules cost, and less than a dear one. That of 0000 breaks no dear
# rule, and we have found no punctual route that keeps them all.
_LKH_AMZ = {"windows0000": "is probably late", "windows0008": "splits a zone", "windows0010": "is not valid"}


class File(NamedTuple):
    path: Path
    best: float
    held_out: bool


class Run(NamedTuple):
    answer: dict[str, Any]
    wall: float
    cpu: float

    @property
    def objective(self) -> float:
        return float(self.answer.get("objective", math.inf))

    @property
    def settled(self) -> bool:
        return self.answer.get("status") == "optimal" or bool(self.answer.get("impossible"))

    def __str__(self) -> str:
        if self.objective == math.inf:
            return "impossible" if self.settled else "none found"
        return f"{self.objective:.10g}" + ", proven" * self.settled


def _solve(path: Path, *options: object) -> Run:
    """Finding no route is an answer too."""
    command = [sys.executable, "-m", "ctsp2tsp", "solve", *map(str, [path, *options]), "--json"]
    began, before = time.perf_counter(), sum(getrusage(RUSAGE_CHILDREN)[:2])
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    wall, cpu = time.perf_counter() - began, sum(getrusage(RUSAGE_CHILDREN)[:2]) - before
    if done.returncode > 1:
        raise RuntimeError(f"{' '.join(command)} failed: {done.stdout[-500:]}")
    return Run(json.loads(done.stdout), wall, cpu)


def _peer(path: Path, ours: Run, limit: float, *options: object) -> Run:
    return _solve(path, "--solver", "pyvrp", "--time-limit", max(ours.cpu, limit), *options)


def _usual_set(every: int) -> list[File]:
    with (corpus_folder() / "tsptw.csv").open(newline="") as table:
        rows = list(enumerate(csv.DictReader(table), 1))
    folder = corpus_folder() / "tsptw"
    return [File(folder / row["file"], float(row["cost"]), number % 5 == 0) for number, row in rows[::every]]


def _routes(every: int) -> list[File]:
    paths = list(enumerate(sorted((corpus_folder() / "last-mile-windows").iterdir()), 1))
    return [File(path, math.nan, number % 5 == 0) for number, path in paths[::every]]


def _parts(runs: dict[File, Run]) -> list[tuple[str, dict[File, Run]]]:
    held_out = {file: run for file, run in runs.items() if file.held_out}
    return [(name, part) for name, part in (("all", runs), ("held out", held_out)) if part]


def _beside_peer(file: File, *options: object) -> dict[str, Run]:
    ours = _solve(file.path, "--time-limit", 1, *options)
    return {"default": ours, "pyvrp": _peer(file.path, ours, 1, *options)}


def usual_set(every: int, seed: int) -> None:
    runs = {file: _beside_peer(file, "--seed", seed) for file in _usual_set(every)}
    print_headings("solver", "files", "feasible", "at the best known", "worst gap", "CPU s")
    for solver in ("default", "pyvrp"):
        for name, part in _parts({file: both[solver] for file, both in runs.items()}):
            found = {file: run.objective for file, run in part.items() if run.objective < math.inf}
            at_best = sum(cost <= file.best + _ROUNDING for file, cost in found.items())
            worst = max((percent_gap(cost, file.best) for file, cost in found.items()), default=math.nan)
            cpu = median(run.cpu for run in part.values())
            share = f"{at_best} ({at_best / len(part):.1%})"
            print_row(solver, f"{name}: {len(part)}", len(found), share, f"{worst:.3f}%", f"{cpu:.2f}")


def usual_set_soonest(every: int, seed: int) -> None:
    """How soon each is at the best known cost, when it is told to stop there."""
    runs = [
        _beside_peer(file, "--seed", seed, "--target", file.best + _ROUNDING) for file in _usual_set(every)
    ]
    print_headings("solver", "median s to the best known")
    for solver in ("default", "pyvrp"):
        print_row(solver, f"{median(both[solver].answer.get('seconds', math.inf) for both in runs):.2f}")


def usual_set_exact(every: int, seed: int) -> None:
    options = ["--seed", seed, "--solver", "exact", "--time-limit", 10]
    runs = {file: _solve(file.path, *options) for file in _usual_set(every)}
    print_headings("files", "proven in 10 s", "against the best known", "median s")
    for name, part in _parts(runs):
        proven = {file: run for file, run in part.items() if run.settled}
        wrong = [file.path.name for file, run in proven.items() if run.objective > file.best + _ROUNDING]
        verdict = f"WRONG: {', '.join(wrong)}" if wrong else "none above"
        seconds = median(run.wall for run in part.values())
        print_row(
            f"{name}: {len(part)}",
            f"{len(proven)} ({len(proven) / len(part):.1%})",
            verdict,
            f"{seconds:.2f}",
        )


def routes(every: int, seed: int) -> None:
    """PyVRP knows no rules, so it gets the route without them; its tour is then priced with them."""
    print_headings(
        "route", "default, 2 s", "pyvrp", "LKH-AMZ", "default without rules", "pyvrp without rules"
    )
    with tempfile.TemporaryDirectory() as folder:
        for file in _routes(every):
            instance, plain = read(file.path, depart=0), Path(folder, "plain.gtsp")
            write_instance(replace(instance, rules=()), plain)
            ours = _solve(file.path, "--depart", 0, "--seed", seed, "--time-limit", 2)
            free = _solve(plain, "--seed", seed, "--time-limit", 2)
            peer = _peer(plain, ours, 2, "--seed", seed)
            priced = verify(instance, peer.answer["tour"]).objective if "tour" in peer.answer else peer
            print_row(_name(file), ours, priced, _LKH_AMZ.get(file.path.stem, ""), free, peer)


def routes_exact(every: int, seed: int) -> None:
    print_headings("route", "exact, 60 s", "s", "default, no limit", "s")
    for file in _routes(every):
        proof = _solve(file.path, "--depart", 0, "--seed", seed, "--solver", "exact", "--time-limit", 60)
        usual = _solve(file.path, "--depart", 0, "--seed", seed)
        print_row(_name(file), proof, f"{proof.wall:.1f}", usual, f"{usual.wall:.1f}")


def _name(file: File) -> str:
    return file.path.stem + " (held out)" * file.held_out


_TABLES: dict[str, Callable[[int, int], None]] = {
    "tsptw": usual_set,
    "tsptw-soonest": usual_set_soonest,
    "routes": routes,
    "routes-exact": routes_exact,
    "tsptw-exact": usual_set_exact,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--tables", nargs="+", choices=_TABLES, default=list(_TABLES))
    parser.add_argument("--every", type=int, default=1, help="take every Nth file; avoid multiples of 5")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for table in options.tables:
        _TABLES[table](options.every, options.seed)


if __name__ == "__main__":
    main()
