"""Run a solver on the suite of kinds, as whole processes.

python -m benchmarks.kinds --seeds 101 102                    the search, on the kinds used in tuning
python -m benchmarks.kinds --kinds aside --beside lkh         on the others, and with lkh's time
python -m benchmarks.kinds --solver auto --most-stops 250     how many are proven
python -m benchmarks.kinds --solver exact --time-limit 30     a longer run, to better the references

Every run that beats or proves a reference is recorded in references.csv.
"""

import argparse
import re
import shlex
import sys
import tempfile
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from benchmarks.harness import Timed, percent_gap, print_headings, print_row, time_process
from benchmarks.kinds.references import DEFAULT_FILE, Reference, References
from benchmarks.kinds.suite import Problem, problems
from ctsp2tsp import write_instance

_SMALL_STOPS = 500


class _Run(NamedTuple):
    problem: Problem
    timed: Timed
    gap: float
    behind_peer: float | None  # in percent, when given the peer's time


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--kinds", choices=["tuning", "aside", "all"], default="tuning")
    parser.add_argument("--match", default="", help="only problems whose name has this regular expression")
    parser.add_argument("--most-stops", type=int, default=sys.maxsize)
    parser.add_argument("--draw", type=int, default=1, help="the seed of the problems themselves")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], help="the solver's")
    parser.add_argument("--solver", default="eax")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--options", type=shlex.split, default=[], help="further options of `solve`")
    parser.add_argument("--beside", metavar="SOLVER", help="a peer, whose time becomes our limit")
    parser.add_argument("--command", type=shlex.split, help="another installation of ctsp2tsp to run")
    parser.add_argument("--references", type=Path, default=DEFAULT_FILE)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the problems' files here")
    return parser.parse_args()


def _chosen(options: argparse.Namespace) -> list[Problem]:
    return [
        problem
        for problem in problems()
        if options.kinds in ("all", "aside" if problem.kind.set_aside else "tuning")
        and re.search(options.match, problem.name)
        and problem.stops <= options.most_stops
    ]


def _run(problem: Problem, path: Path, seed: int, options: argparse.Namespace) -> _Run:
    references = References(options.references, options.draw)

    def solve(solver: str, time_limit: float | None) -> Timed:
        command = options.command or [sys.executable, "-m", "ctsp2tsp"]
        limit = [] if time_limit is None else ["--time-limit", time_limit]
        timed = time_process(
            [*command, "solve", path, "--json", "--solver", solver, "--seed", seed, *limit, *options.options]
        )
        references.record(problem.name, Reference(timed.json["objective"], timed.json["status"] == "optimal"))
        return timed

    peer = solve(options.beside, options.time_limit).json if options.beside else None
    timed = solve(options.solver, peer["seconds"] if peer else options.time_limit)
    objective = timed.json["objective"]
    reference = references.of(problem.name) or Reference(objective, proven=False)
    run = _Run(
        problem,
        timed,
        gap=percent_gap(objective, reference.objective),
        behind_peer=percent_gap(objective, peer["objective"]) if peer else None,
    )
    open_gap = timed.json["gap"]
    print_row(
        problem.name,
        seed,
        f"{reference.objective}{'*' * reference.proven}",
        objective,
        f"{run.gap:.3f}",
        "" if open_gap is None else f"{100 * open_gap:.3f}",
        "" if run.behind_peer is None else f"{run.behind_peer:+.3f}",
        f"{timed.wall:.2f}",
        f"{timed.cpu:.2f}",
    )
    return run


def _summarise(title: str, runs: list[_Run]) -> None:
    gaps = [run.gap for run in runs]
    behind = [run.behind_peer for run in runs if run.behind_peer is not None]
    small = [run.timed.wall for run in runs if run.problem.stops <= _SMALL_STOPS]
    print_row(
        title,
        f"{gaps.count(0)} of {len(runs)}",
        f"{fmean(gaps):.3f}",
        f"{max(gaps):.3f}",
        sum(run.timed.json["status"] == "optimal" for run in runs),
        sum(run.timed.json["lower_bound"] is not None for run in runs),
        f"{max(behind):+.3f}" if behind else "",
        f"{median(run.timed.wall for run in runs):.2f}",
        f"{max(small, default=0):.2f}",
    )


def main() -> None:
    options = _options()
    runs = []
    figures = "objective", "gap %", "above own bound %", "above peer %", "wall s", "CPU s"
    print_headings("problem", "seed", "reference (* proven)", *figures)
    with tempfile.TemporaryDirectory() as scratch:
        for problem in _chosen(options):
            instance = problem.instance(options.draw)
            if options.beside and instance.rules:  # The outside solvers take no rules.
                continue
            path = Path(options.keep or scratch, f"{problem.name}.gtsp")
            write_instance(instance, path)
            runs += [_run(problem, path, seed, options) for seed in options.seeds]
    gaps = "mean gap %", "worst gap %", "proven", "with a bound", "most above peer %"
    print_headings("kinds", "at the reference", *gaps, "median s", f"longest s up to {_SMALL_STOPS} stops")
    for title, aside in (("used in tuning", False), ("set aside", True)):
        if group := [run for run in runs if run.problem.kind.set_aside == aside]:
            _summarise(title, group)


if __name__ == "__main__":
    main()
