"""The d-relaxed priority instances: the defaults, GILS-RVND beside its paper, and Concorde's proofs."""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import fmean

from benchmarks.harness import Case, cases, percent_gap, print_headings, print_row, time_cli
from benchmarks.record_tours import keep_if_record
from ctsp2tsp.api.reading import read
from ctsp2tsp.api.solving import solve, warm_up


def defaults(sample: list[Case]) -> None:
    print_headings("instance", "solver", "best known", "cost", "gap %", "wall s")
    gaps, seconds = [], []
    for case in sample:
        timed = time_cli("solve", case.path)
        cost = timed.json["cost"]
        gaps.append(percent_gap(cost, case.cost))
        seconds.append(timed.wall)
        print_row(
            case.path.stem, timed.json["solver"], case.cost, cost, f"{gaps[-1]:.3f}", f"{timed.wall:.1f}"
        )
        if cost < case.cost:  # the same seed gives the same tour
            with tempfile.TemporaryDirectory() as folder:
                tour = Path(folder, "best.tour")
                keep_if_record(case, time_cli("solve", case.path, "-o", tour).json["cost"], tour)
    print(
        f"\nbest known or better on {sum(gap <= 0 for gap in gaps)} of {len(gaps)}, better on "
        f"{sum(gap < 0 for gap in gaps)}; mean gap {fmean(gaps):.4f}%; "
        f"mean {fmean(seconds):.1f} s, the slowest {max(seconds):.1f} s"
    )


def gils_rvnd(sample: list[Case]) -> None:
    """One run each. At 100 stops the paper's figure is its best of ten."""
    warm_up("gils-rvnd")
    print_headings("instance", "paper", "gils-rvnd", "gap %", "CPU s")
    gaps = []
    for case in sample:
        if case.n <= 100 and case.row["gils_rvnd_published"]:
            published, began = int(case.row["gils_rvnd_published"]), time.process_time()
            cost = solve(read(case.path), "gils-rvnd").cost
            gaps.append(percent_gap(cost, published))
            print_row(
                case.path.stem, published, cost, f"{gaps[-1]:.2f}", f"{time.process_time() - began:.1f}"
            )
    print(f"\ngils-rvnd on {len(gaps)} instances of up to 100 stops: {fmean(gaps):.3f}% above the paper")


def concorde(sample: list[Case]) -> None:
    print_headings("instance", "best known", "concorde", "status", "s")
    strict, proven = [case for case in sample if case.row["d"] == "0"], 0
    for case in strict:
        result = solve(read(case.path), "concorde")
        proven += result.status == "optimal" and result.cost == case.cost
        print_row(case.path.stem, case.cost, result.cost, result.status, f"{result.seconds:.1f}")
    print(f"\nConcorde proved the best-known cost on {proven} of {len(strict)} instances with d = 0")


def main() -> None:
    tables = {"defaults": defaults, "gils-rvnd": gils_rvnd, "concorde": concorde}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=list(tables), default=list(tables))
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth instance")
    options = parser.parse_args()
    for name in options.tables:
        tables[name](cases("ctspd")[:: options.every])


if __name__ == "__main__":
    main()
