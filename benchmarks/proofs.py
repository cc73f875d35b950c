"""How many delivery routes the default proves with no options, and what that costs beside the search alone.

python -m benchmarks.proofs [--every N] [--seed N]

`python -m benchmarks.kinds --solver auto --most-stops 250` has the same for the suite of kinds.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.harness import percent_gap, print_headings, print_row, time_cli
from benchmarks.routes import FORMS, proven_optima, route_in_form
from ctsp2tsp import write_instance


def _report(optima: dict[str, int], form: str, seed: int) -> None:
    proven, searched, ratios, seconds, open_gaps = 0, 0, [], [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "route.gtsp")
        for name, optimum in optima.items():
            write_instance(route_in_form(name, form), path)
            alone = time_cli("solve", path, "--seed", seed, "--solver", "eax")
            default = time_cli("solve", path, "--seed", seed)
            if not default.json["lower_bound"] <= optimum <= default.json["objective"]:
                raise SystemExit(f"{name}, {form}: the bound and the route do not enclose the optimum")
            proven += default.json["status"] == "optimal"
            searched += alone.json["objective"] == optimum
            open_gaps.append(percent_gap(default.json["objective"], default.json["lower_bound"]))
            ratios.append(default.wall / alone.wall)
            seconds.append(default.wall)
    print_row(
        form,
        f"{proven} of {len(optima)}",
        f"{max(open_gaps):.3f}",
        f"{median(seconds):.2f}",
        f"{max(seconds):.2f}",
        f"{median(ratios):.2f}",
        searched,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="5: the routes kept out of tuning")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    times = "median s", "longest s", "median times eax"
    print_headings("form", "proven", "widest open gap %", *times, "optimal by eax alone")
    for form in FORMS:
        optima = dict(sorted(proven_optima(form).items())[options.every - 1 :: options.every])
        _report(optima, form, options.seed)


if __name__ == "__main__":
    main()
