import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from ctsp2tsp.api.solving import solve
from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options, summary
from ctsp2tsp.cli.shared.help import BATCH, RESULTS, SEARCH
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.progress import live_progress
from ctsp2tsp.cli.shared.route_tables import has_shares, print_route
from ctsp2tsp.cli.shared.terminal import (
    exit_interrupted,
    print_error,
    print_facts,
    print_json,
    print_warnings,
)
from ctsp2tsp.cli.shared.tiles import TilesAddress, TilesCredit, check_tiles
from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import CutShortError, Result
from ctsp2tsp.solving.registry import AUTO
from ctsp2tsp.solving.settings import split_params
from ctsp2tsp.text import printable

if TYPE_CHECKING:
    from ctsp2tsp import outputs as writers
    from ctsp2tsp.cli import batch
    from ctsp2tsp.formats.tours import files as tour_files
else:
    writers = Deferred("ctsp2tsp.outputs")
    batch = Deferred("ctsp2tsp.cli.batch")
    tour_files = Deferred("ctsp2tsp.formats.tours.files")

_WRITING_SECONDS_PER_STOP = 3e-6
_OUTPUTS = ".html .csv .xlsx .gpx .kml .geojson .png .svg .json .tour; repeatable."


@reads_problem
def command(
    files: Annotated[
        list[str],
        Argument(metavar="FILE...", help="A table of stops or a TSPLIB file; - is standard input."),
    ],
    problem: ProblemOptions,
    output: Annotated[
        list[Path] | None, Option("-o", "--output", metavar="OUT", help=_OUTPUTS, rich_help_panel=RESULTS)
    ] = None,
    as_json: options.JsonFlag = False,
    bound: options.BoundFlag = False,
    verbose: Annotated[
        bool, Option("-v", "--verbose", help="Show the solver's log, and M.", rich_help_panel=RESULTS)
    ] = False,
    keep_files: Annotated[
        Path | None,
        Option(
            "--keep-files", metavar="DIR", help="Keep the solver's files and log.", rich_help_panel=RESULTS
        ),
    ] = None,
    tiles: TilesAddress = None,
    tiles_credit: TilesCredit = None,
    each: Annotated[
        str | None,
        Option(
            "--each",
            metavar="COLUMN",
            help="One route for each value, such as each van.",
            rich_help_panel=BATCH,
        ),
    ] = None,
    out: Annotated[
        Path | None,
        Option(
            "--out", metavar="DIR", help="Holds all routes; goes on if used before.", rich_help_panel=BATCH
        ),
    ] = None,
    time_limit: options.TimeLimit = None,
    solver: options.SolverName = AUTO,
    seed: options.Seed = 1,
    target: Annotated[
        float | None,
        Option("--target", metavar="COST", help="Stop at a tour this short.", rich_help_panel=SEARCH),
    ] = None,
    initial: Annotated[
        Path | None,
        Option("--initial", metavar="TOUR", help="A valid tour to start from.", rich_help_panel=SEARCH),
    ] = None,
    penalty: options.PenaltyIfGiven = None,
    param: options.Params = None,
    threads: options.Threads = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Find the shortest tour that visits each cluster in one run.

    $ ctsp2tsp solve stops.csv --start depot -o route.html -o route.xlsx
    $ ctsp2tsp solve stops.csv --start depot --rule 'north before south'
    $ ctsp2tsp solve stops.csv --roads map.osm.pbf --depart 08:00 -o route.gpx
    $ ctsp2tsp solve day.csv --start depot --each van --out today
    $ ctsp2tsp solve problem.gtsp --solver exact --json
    """
    began = time.monotonic()
    outputs = output or []
    settings: dict[str, Any] = {
        "solver": solver,
        "seed": seed,
        "threads": threads,
        "target": target,
        "bound": bound,
    }
    settings |= {"penalty": "auto" if penalty is None else penalty, "params": split_params(param or [])}
    if out is not None:
        if initial is not None:
            raise InputError("--initial is one route's tour, so it cannot go with --out")
        chosen = batch.BatchOptions(
            each=each,
            out=out,
            outputs=outputs,
            tiles=tiles,
            tiles_credit=tiles_credit,
            jobs=jobs,
            scheduler=scheduler,
            keep_files=keep_files,
            verbose=verbose,
            as_json=as_json,
        )
        batch.solve_batch(files, problem, {**settings, "time_limit": time_limit}, chosen)
        return
    _require_one_route(files, {"--each": each, "--jobs": jobs, "--scheduler": scheduler})

    check_outputs(outputs, [*files, *problem.files, initial])
    check_tiles(tiles, tiles_credit, outputs)
    instance = problem.read(files[0])
    start = _prepare(instance, outputs, initial)
    if time_limit is not None:
        # The limit covers reading and writing, but the solver keeps a tenth of it however long those take.
        around = time.monotonic() - began + _WRITING_SECONDS_PER_STOP * instance.n * (1 + len(outputs))
        time_limit = max(time_limit - around, time_limit / 10) if time_limit > 0 else time_limit

    failure = None
    try:
        with live_progress(wanted=not verbose) as on_progress:
            result = solve(
                instance,
                **settings,
                time_limit=time_limit,
                initial=start,
                keep_files=keep_files,
                on_log=_print_log if verbose else None,
                on_progress=on_progress,
            )
    except CutShortError as error:
        result, failure = error.result, str(error)
    warnings = result.warnings[len(instance.warnings) :]
    written, cut_off = list[Path](), False

    def write(path: Path) -> list[str]:
        return writers.write_result(instance, result, path, tiles=tiles, tiles_credit=tiles_credit)

    try:
        written += (path for path in outputs if _write(write, path, warnings))
    except KeyboardInterrupt:  # fetching streets or drawing can take long, and the tour must outlive that
        cut_off = True
    print_warnings(dict.fromkeys(warnings))
    if as_json:
        print_json(result.to_dict() | ({} if failure is None else {"error": failure}))
    else:
        _print_summary(instance, result, written, verbose=verbose, bound=bound, penalty=penalty is not None)
    if failure is not None:
        print_error(f"{failure}\nthe tour is the best that was found until then, and it is verified")
        raise SystemExit(SolverError.exit_status)
    if len(written) < len(outputs) and not cut_off:
        raise SystemExit(InputError.exit_status)
    if cut_off or result.stop_reason == "interrupted":
        exit_interrupted()


def _require_one_route(files: list[str], batch_options: dict[str, object]) -> None:
    if len(files) > 1:
        raise InputError(
            f"{len(files):,} files need a folder for their routes: give --out DIR (-o names an output)"
        )
    for name, value in batch_options.items():
        if value is not None:
            raise InputError(f"{name} is for many routes, which need a folder: give --out DIR")


def _prepare(instance: Instance, outputs: list[Path], initial: Path | None) -> list[StopId] | None:
    """Check the outputs, and read the tour to start from."""
    if outputs:
        writers.check_result_outputs(instance, outputs)
    print_warnings(instance.warnings)
    if initial is None:
        return None
    start = tour_files.read_tour(initial, instance)
    print_warnings(start.warnings)
    return start.tour


def _print_log(line: str) -> None:
    print(printable(line.rstrip().expandtabs()), file=sys.stderr)


def _write(write: Callable[[Path], list[str]], path: Path, warnings: list[str]) -> bool:
    """One output that fails must not cost the user the others, or the printed tour."""
    try:
        warnings += write(path)
    except InputError as error:
        print_error(error)
        return False
    return True


def _print_summary(
    instance: Instance, result: Result, written: list[Path], *, verbose: bool, bound: bool, penalty: bool
) -> None:
    """`bound` and `penalty` say whether the user gave those options."""
    ending = result.stop_reason.replace("_", " ")
    tabled = result.schedule is not None or has_shares(instance, wanted=verbose)
    print_facts(
        {
            "instance": summary.describe(instance),
            **summary.headline(instance, result),
            "note": summary.why_unproven(result),
            "wrote": ", ".join(map(str, written)) or None,
            **summary.details(instance, result, with_bound=verbose or bound, with_penalty=verbose or penalty),
            "solver": f"{result.solver}, seed {result.seed}, {result.seconds:.2f} s ({ending})",
            **summary.visiting_order(instance, result, table_follows=tabled),
        }
    )
    summary.print_broken_rules(instance, result)
    print_route(instance, result, instance.route_of(result.tour), verbose=verbose)
