"""TSPLIB's sequential ordering problems with a limit of 10 s, against one such run of LKH-3."""

import argparse
from statistics import fmean

from benchmarks.harness import cases, percent_gap, print_headings, print_row, time_cli


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth instance")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print_headings("instance", "LKH-3", "cost", "gap %", "wall s")
    gaps = []
    for case in cases("sop")[options.every - 1 :: options.every]:
        timed = time_cli("solve", case.path, "--solver", "eax", "--time-limit", 10, "--seed", options.seed)
        gaps.append(percent_gap(timed.json["cost"], case.cost))
        print_row(case.path.stem, case.cost, timed.json["cost"], f"{gaps[-1]:.2f}", f"{timed.wall:.1f}")
    better, worse = sum(gap < 0 for gap in gaps), sum(gap > 0 for gap in gaps)
    print(f"\nmean gap {fmean(gaps):.3f}%; better on {better} of {len(gaps)}, worse on {worse}")


if __name__ == "__main__":
    main()
