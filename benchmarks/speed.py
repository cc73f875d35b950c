"""How soon the search reaches the optimum on the published sets, beside a peer.

python -m benchmarks.speed [TABLE]... [--seeds N] [--only TEXT] [--peer 'COMMAND {problem} {seed}']

The peer prints the true cost as the last word of its output. `benchmarks.scale` has the large sizes.
"""

import argparse
import shlex
from collections.abc import Callable, Iterable
from statistics import geometric_mean, mean, median
from typing import NamedTuple

from benchmarks.harness import Case, cases, percent_gap, print_headings, print_row, time_cli, time_process

# Each table's set of instances, and its options for `solve`.
_TABLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "small": ("small", ()),
    "medium": ("medium", ()),
    "large": ("large", ()),
    "one-second": ("large", ("--time-limit", "1")),
    "other": ("other", ()),
}
_DEFAULT_TABLES = ("small", "medium", "large", "one-second")
_HEADINGS = ("optimal", "mean gap %", "wall s", "CPU s")
_PEER_HEADINGS = ("peer optimal", "peer gap %", "peer wall s", "times faster", "times less CPU")


class Score(NamedTuple):
    """One run, or several together."""

    runs: int
    optimal: int
    gap: float
    wall: float
    cpu: float


def _score(case: Case, cost: float, wall: float, cpu: float) -> Score:
    # A tour below a published optimum counts as that optimum, so that it cannot offset a miss.
    return Score(1, int(cost <= case.cost), max(0, percent_gap(cost, case.cost)), wall, cpu)


def _combined(scores: list[Score], average_time: Callable[[Iterable[float]], float]) -> Score:
    runs, optimal, gaps, walls, cpus = zip(*scores, strict=True)
    return Score(sum(runs), sum(optimal), mean(gaps), average_time(walls), average_time(cpus))


def _run_ours(case: Case, seed: int, options: tuple[str, ...]) -> Score:
    run = time_cli("solve", case.path, "--solver", "eax", "--seed", seed, *options)
    return _score(case, run.json["cost"], run.wall, run.cpu)


def _run_peer(case: Case, seed: int, template: str) -> Score:
    words = shlex.split(template)
    run = time_process(
        [word.replace("{problem}", str(case.path)).replace("{seed}", str(seed)) for word in words]
    )
    return _score(case, float(run.output.split()[-1]), run.wall, run.cpu)


def _cells(ours: Score, peer: Score | None) -> list[str]:
    cells = [f"{ours.optimal}/{ours.runs}", f"{ours.gap:.4f}", f"{ours.wall:.2f}", f"{ours.cpu:.2f}"]
    if peer:
        cells += [f"{peer.optimal}/{peer.runs}", f"{peer.gap:.4f}", f"{peer.wall:.2f}"]
        cells += [f"{peer.wall / ours.wall:.1f}", f"{peer.cpu / ours.cpu:.1f}"]
    return cells


def _print_table(name: str, options: argparse.Namespace) -> None:
    instance_set, solve_options = _TABLES[name]
    template = options.peer if name in ("medium", "large") else None
    ours: list[Score] = []
    peers: list[Score] = []
    print_headings(name, *_HEADINGS, *(_PEER_HEADINGS if template else ()))
    for case in cases("ctsp", instance_set):
        if options.only not in case.name:
            continue
        ours.append(
            _combined(
                [_run_ours(case, options.first_seed + seed, solve_options) for seed in range(options.seeds)],
                mean,
            )
        )
        if template:
            runs = [
                _run_peer(case, options.first_seed + seed, template) for seed in range(options.peer_seeds)
            ]
            peers.append(_combined(runs, mean))
        print_row(case.name, *_cells(ours[-1], peers[-1] if peers else None))
    if ours:
        peer = _combined(peers, geometric_mean) if peers else None
        print_row("**all** (times: geometric mean)", *_cells(_combined(ours, geometric_mean), peer))
        always = sum(score.optimal == score.runs for score in ours)
        print(f"\n{always} of {len(ours)} instances optimal on every seed; ", end="")
        walls = [score.wall for score in ours]
        print(f"median {median(walls):.2f} s, longest {max(walls):.2f} s")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"among {', '.join(_TABLES)}; by default all but the last")
    parser.add_argument("--seeds", type=int, default=5, help="how many")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--only", default="", help="only instances with this in their name")
    parser.add_argument("--peer", help="a command line with {problem} and {seed}")
    parser.add_argument("--peer-seeds", type=int, default=1)
    options = parser.parse_args(arguments)
    if unknown := set(options.tables) - set(_TABLES):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    for name in options.tables or _DEFAULT_TABLES:
        _print_table(name, options)


if __name__ == "__main__":
    main()
