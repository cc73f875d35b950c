"""The default solver on GTSPLIB, whose sets serve as many small clusters, against CLKH's best-known costs.

python -m benchmarks.gtsplib [below] [above] [--seed N] [--only TEXT] [--least STOPS] [--seconds S] [--save]

Below 4,000 stops there is no time limit. `--save` keeps each record tour in benchmarks/records; then run
`benchmarks.catalogue`.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import mean

from benchmarks.harness import Case, cases, percent_gap, print_headings, print_row, time_cli
from benchmarks.record_tours import keep_if_record

_MOST_STOPS_BELOW = 4000
_HELD_OUT = slice(4, None, 5)  # of the files by name: no constant was tuned on them
_PARTS = ("below", "above")


def _measure(case: Case, options: argparse.Namespace) -> tuple[float, float]:
    """The gap in percent, and the wall time."""
    limit = ("--time-limit", options.seconds) if case.n > _MOST_STOPS_BELOW else ()
    with tempfile.TemporaryDirectory() as folder:
        tour = Path(folder, "best.tour")
        run = time_cli("solve", case.path, "--solver", "eax", "--seed", options.seed, "-o", tour, *limit)
        cost = run.json["cost"]
        if options.save:
            keep_if_record(case, cost, tour)
    gap = percent_gap(cost, case.cost)
    print_row(case.path.stem, case.cost, cost, f"{gap:+.4f}", f"{run.wall:.2f}", f"{run.cpu:.2f}")
    return gap, run.wall


def _summarise(title: str, results: list[tuple[float, float]]) -> None:
    if results:
        gaps, walls = zip(*results, strict=True)
        reached, beaten = sum(gap <= 0 for gap in gaps), sum(gap < 0 for gap in gaps)
        print(f"\n{title}: {reached} of {len(gaps)} at or below CLKH's cost, {beaten} below; ", end="")
        print(f"mean gap {mean(gaps):+.4f}%, worst {max(gaps):+.4f}%; longest {max(walls):.2f} s")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="below, above; by default both")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", action="append", help="only files with this in their name; repeatable")
    parser.add_argument("--least", type=int, default=0, help="only files of at least so many stops")
    parser.add_argument("--seconds", type=float, default=60, help="the time limit above 4,000 stops")
    parser.add_argument("--save", action="store_true", help="keep the tours that beat every known one")
    options = parser.parse_args(arguments)
    if unknown := set(options.parts) - set(_PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    listed = cases("gtsplib")
    held_out = set(sorted(path.name for path in listed[0].path.parent.glob("*.gtsp"))[_HELD_OUT])
    for part in options.parts or _PARTS:
        print_headings(f"{part} 4,000 stops", "CLKH", "ours", "gap %", "wall s", "CPU s")
        results = {
            case.path.name: _measure(case, options)
            for case in listed
            if (case.n > _MOST_STOPS_BELOW) == (part == "above")
            and case.n >= options.least
            and any(text in case.name for text in options.only or [""])
        }
        _summarise("all", list(results.values()))
        _summarise("held out", [result for name, result in results.items() if name in held_out])


if __name__ == "__main__":
    main()
