from dataclasses import replace
from typing import Annotated

from typer import Argument, Option

from ctsp2tsp.api.verifying import verify
from ctsp2tsp.checking.validity import inspect_tour
from ctsp2tsp.cli.shared import options, summary
from ctsp2tsp.cli.shared.help import RESULTS
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.route_tables import print_route
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_warnings
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tours.files import read_tour
from ctsp2tsp.text import printable

_HINT = "--bound says how far it can be from the best possible"


@reads_problem
def command(
    file: options.InstanceFile,
    tour: Annotated[str, Argument(metavar="TOUR", help="The tour, or - for standard input.")],
    problem: ProblemOptions,
    claimed: Annotated[
        float | None,
        Option("--claimed", metavar="COST", help="A cost to check, in place of the tour file's own."),
    ] = None,
    penalty: options.PenaltyIfGiven = None,
    bound: options.BoundFlag = False,
    verbose: Annotated[
        bool, Option("-v", "--verbose", help="Show M and every cluster.", rich_help_panel=RESULTS)
    ] = False,
    as_json: options.JsonFlag = False,
) -> None:
    """Check a tour from any source, and recompute its cost.

    $ ctsp2tsp verify stops.csv today.csv --start depot
    $ ctsp2tsp verify problem.gtsp theirs.tour --claimed 42984 --bound
    """
    if file == tour == "-":
        raise InputError("only one of FILE and TOUR can be standard input")
    instance = problem.read(file)
    stated = read_tour(tour, instance)
    cost = stated.claimed if claimed is None else claimed
    report = verify(instance, stated.tour, claimed=cost, penalty=penalty or "auto", bound=bound)
    report = replace(report, warnings=[*report.warnings, *stated.warnings])

    print_warnings(report.warnings)
    if as_json:
        print_json(report.to_dict())
    else:
        valid = "valid and optimal" if report.gap == 0 else "valid"
        print_facts(
            {
                "instance": summary.describe(instance),
                "tour": valid if report.feasible else "NOT VALID",
                **summary.headline(instance, report),
                "claim": report.claim and report.claim.message,
                "note": summary.why_unproven(report) or (_HINT if report.feasible and not bound else None),
                **summary.details(
                    instance, report, with_bound=True, with_penalty=verbose or penalty is not None
                ),
            }
        )
        summary.print_broken_rules(instance, report)
        print_route(instance, report, inspect_tour(instance, stated.tour).route, verbose=verbose)
        for violation in report.violations:
            print(f"- {printable(violation.message)}")
    if not report.feasible or (report.claim and report.claim.verdict == "wrong"):
        raise SystemExit(1)
