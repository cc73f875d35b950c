"""Try to prove the catalogue's open costs, smallest first, and note each success in proven.csv.

python -m benchmarks.prove_catalogue [--sets gtsplib other] [--most-stops N] [--time-limit S]

A tour that beats the catalogue is kept among the records. Run `benchmarks.catalogue` afterwards.
"""

import argparse
import csv
import tempfile
from pathlib import Path

from benchmarks.catalogue import PROVEN
from benchmarks.harness import Case, corpus_folder, print_headings, print_row, time_cli
from benchmarks.record_tours import keep_if_record
from ctsp2tsp.catalogue import entries

_FOLDERS = {"gtsplib": "gtsplib", "other": "ctsp", "large": "ctsp", "priority": "ctspd"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sets", nargs="+", choices=_FOLDERS, default=list(_FOLDERS))
    parser.add_argument("--most-stops", type=int, default=1000)
    parser.add_argument("--time-limit", type=float, default=20)
    options = parser.parse_args()
    with PROVEN.open(newline="") as table:
        done = {row["file"] for row in csv.DictReader(table)}
    print_headings("instance", "catalogue", "found", "bound", "seconds")
    for entry in sorted(entries()):
        wanted = entry.set in options.sets and entry.n <= options.most_stops
        if not wanted or entry.status == "optimal" or entry.file in done:
            continue
        case = Case(corpus_folder() / _FOLDERS[entry.set] / entry.file, entry.name, entry.n, entry.cost, {})
        with tempfile.TemporaryDirectory() as folder:
            tour = Path(folder, "best.tour")
            run = time_cli(
                "solve", case.path, "--solver", "exact", "--time-limit", options.time_limit, "-o", tour
            )
            keep_if_record(case, run.json["cost"], tour)
        print_row(entry.name, entry.cost, run.json["cost"], run.json["lower_bound"], f"{run.wall:.1f}")
        if run.json["lower_bound"] is not None and run.json["lower_bound"] > entry.cost:
            print(f"{entry.name}: the bound is above the catalogue's cost, so one of the two is wrong")
        elif run.json["status"] == "optimal":
            with PROVEN.open("a", newline="") as table:
                csv.writer(table, lineterminator="\n").writerow([entry.file, run.json["cost"]])


if __name__ == "__main__":
    main()
