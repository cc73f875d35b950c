"""Real delivery routes as whole processes: against proven optima, and with their rules against LKH-AMZ.

routes.csv holds the optima that `--solver exact` proved. A run on a route without one is not counted as
optimal. `--tables prove` fills the empty cells that it can.
"""

import argparse
import csv
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median

from benchmarks.harness import corpus_folder, percent_gap, print_headings, print_row, time_cli
from ctsp2tsp import Instance, read, solve, write_instance

_OPTIMA = Path(__file__).with_suffix(".csv")
FORMS = ("zones", "nested", "rules")
_PRICE = 1500  # of LKH-AMZ's unit of broken rules
_PROOF_SECONDS = 60


def _table(path: Path) -> dict[str, dict[str, str]]:
    with path.open(newline="") as table:
        return {row["file"]: row for row in csv.DictReader(table)}


def proven_optima(form: str) -> dict[str, int]:
    return {name: int(row[form]) for name, row in _table(_OPTIMA).items() if row[form]}


def route_in_form(name: str, form: str) -> Instance:
    with warnings.catch_warnings(action="ignore"):  # of rules that no route can keep
        route = read(corpus_folder() / "last-mile" / name)
    if form == "rules":
        return route
    route = replace(route, rules=())
    return route if form == "nested" else route.with_levels([[route.labels[zone] for zone in route.clusters]])


def _runs(names: list[str], form: str, seeds: list[int]) -> list[tuple[str, int, float]]:
    """The route, the objective and the seconds of each run."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            path, limit = corpus_folder() / "last-mile" / name, ["--time-limit", 1]
            if form != "rules":
                path, limit = Path(folder, "route.gtsp"), []
                write_instance(route_in_form(name, form), path)
            for seed in seeds:
                timed = time_cli("solve", path, "--solver", "eax", "--seed", seed, *limit)
                runs.append((name, timed.json["objective"], timed.wall))
    return runs


def _report(names: list[str], form: str, seeds: list[int]) -> None:
    runs, optima, peer = _runs(names, form, seeds), _table(_OPTIMA), _table(corpus_folder() / "last-mile.csv")
    gaps = [percent_gap(found, int(optima[name][form])) for name, found, _ in runs if optima[name][form]]
    leads = [
        int(row["lkh_amz_cost"]) + _PRICE * int(row["lkh_amz_broken_weight"]) - found
        for name, found, _ in runs
        if form == "rules" and (row := peer[name])["lkh_amz_cost"]
    ]
    seconds = [wall for *_, wall in runs]
    print_row(
        form,
        len(runs),
        f"{gaps.count(0)} of {len(gaps)}",
        f"{max(gaps, default=0):.3f}",
        f"{sum(lead >= 0 for lead in leads)} of {len(leads)}" if leads else "",
        sum(lead > 0 for lead in leads) if leads else "",
        f"{fmean(seconds):.2f} / {median(seconds):.2f} / {max(seconds):.2f}",
        sum(wall <= 0.5 for wall in seconds),
    )


def _prove(names: list[str]) -> None:
    optima = _table(_OPTIMA)
    for name in names:
        for form in (form for form in FORMS if not optima[name][form]):
            result = solve(route_in_form(name, form), "exact", time_limit=_PROOF_SECONDS)
            print_row(name, form, result.objective, result.status)
            optima[name][form] = str(result.objective) if result.status == "optimal" else ""
        with _OPTIMA.open("w", newline="") as table:
            writer = csv.DictWriter(table, ["file", *FORMS], lineterminator="\n")
            writer.writeheader()
            writer.writerows(optima.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=[*FORMS, "prove"], default=FORMS)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="5: the routes kept out of tuning")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    options = parser.parse_args()
    names = sorted(_table(_OPTIMA))[options.every - 1 :: options.every]
    if "prove" in options.tables:
        _prove(names)
    against_peer = "no worse than LKH-AMZ", "better"
    seconds = "wall s: mean / median / most", "within 0.5 s"
    print_headings("form", "runs", "optimal, of those proven", "worst gap %", *against_peer, *seconds)
    for form in FORMS:
        if form in options.tables:
            _report(names, form, options.seeds)


if __name__ == "__main__":
    main()
