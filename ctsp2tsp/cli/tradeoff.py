from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ctsp2tsp.api.tradeoffs import tradeoff
from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.help import RESULTS, SEARCH
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.progress import live_progress
from ctsp2tsp.cli.shared.summary import priced_things
from ctsp2tsp.cli.shared.terminal import exit_interrupted, print_json, print_table, print_warnings
from ctsp2tsp.deferred import Deferred
from ctsp2tsp.model.quality import quality
from ctsp2tsp.model.result import RESULT_FORMAT_VERSION, Result
from ctsp2tsp.outputs.plot import check_picture
from ctsp2tsp.solving.registry import AUTO
from ctsp2tsp.solving.settings import split_params
from ctsp2tsp.text import format_cost

if TYPE_CHECKING:
    from ctsp2tsp.outputs.plot import tradeoff as picture
else:
    picture = Deferred("ctsp2tsp.outputs.plot.tradeoff")  # It needs the extra `plot`.

_BAR_WIDTH = 30


@reads_problem
def command(
    file: options.InstanceFile,
    problem: ProblemOptions,
    solver: options.SolverName = AUTO,
    seed: options.Seed = 1,
    time_limit: Annotated[
        float | None, Option("--time-limit", metavar="S", help="Seconds for each d.", rich_help_panel=SEARCH)
    ] = None,
    threads: options.Threads = None,
    param: options.Params = None,
    output: Annotated[
        list[Path] | None,
        Option(
            "-o",
            "--output",
            metavar="OUT",
            help="The plot: .png or .svg; repeatable.",
            rich_help_panel=RESULTS,
        ),
    ] = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Solve for every d of the priority rule, and show cost against d.

    $ ctsp2tsp tradeoff relief.csv --start depot -o cost.png
    """
    outputs = output or []
    check_outputs(outputs, [file, *problem.files])
    for path in outputs:
        check_picture(path)
    instance = problem.read(file, relax=0)  # the command itself says that priorities are meant
    print_warnings(instance.warnings)
    with live_progress() as on_progress:
        results = tradeoff(
            instance,
            solver,
            seed=seed,
            time_limit=time_limit,
            threads=threads,
            params=split_params(param or []),
            on_progress=on_progress,
        )

    priced = bool(priced_things(instance))
    if as_json:
        levels = [{"d": relax, **result.to_dict()} for relax, result in results.items()]
        sizes = {"n": instance.n, "m": instance.m, "warnings": instance.warnings}
        print_json({"format_version": RESULT_FORMAT_VERSION, **sizes, "results": levels})
    else:
        _print_costs(results, priced=priced)
    for path in outputs:
        objectives = {relax: _objective(result) for relax, result in results.items()}
        picture.plot_tradeoff(objectives, path, "cost and prices" if priced else "cost")
    if any(result.stop_reason == "interrupted" for result in results.values()):
        exit_interrupted()


def _print_costs(results: dict[int, Result], *, priced: bool) -> None:
    objectives = [_objective(result) for result in results.values()]
    dearest, cheapest = objectives[0], objectives[-1]
    rows = [
        (
            relax,
            format_cost(result.cost),
            *[format_cost(_objective(result))] * priced,
            f"{(_objective(result) - cheapest) / cheapest:+.2%}" if cheapest > 0 else "",
            quality(result),
            "#" * round(_BAR_WIDTH * _objective(result) / dearest) if cheapest > 0 else "",
        )
        for relax, result in results.items()
    ]
    print_table(["d", "cost", *["objective"] * priced, f"over d = {max(results)}", "status", ""], rows)


def _objective(result: Result) -> float:
    return result.cost if result.objective is None else result.objective
