from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ctsp2tsp.api.verifying import verify
from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.checking.validity import inspect_tour
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_warnings
from ctsp2tsp.cli.shared.tiles import TilesAddress, TilesCredit, check_tiles
from ctsp2tsp.formats.tours.files import read_tour
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import RESULT_FORMAT_VERSION, Report
from ctsp2tsp.outputs.plot import check_drawing, draw
from ctsp2tsp.outputs.plot.tiles import choose_tiles


@reads_problem
def command(
    file: options.InstanceFile,
    problem: ProblemOptions,
    tour: Annotated[str | None, Argument(metavar="[TOUR]", help="A tour to draw, valid or not.")] = None,
    output: Annotated[
        list[Path] | None,
        Option("-o", "--output", metavar="OUT", help=".png .svg .html; repeatable. Default: NAME.plot.html"),
    ] = None,
    tiles: TilesAddress = None,
    tiles_credit: TilesCredit = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Draw an instance or a tour, and mark the violations of an invalid one."""
    name = Path(tour or file).stem
    outputs = output or [Path(f"{'instance' if name == '-' else name}.plot.html")]
    check_outputs(outputs, [file, *problem.files, tour])
    check_tiles(tiles, tiles_credit, outputs)
    instance = problem.read(file)
    for path in outputs:
        check_drawing(instance, path)
    stops, report, warnings = (None, None, [*instance.warnings]) if tour is None else _judged(instance, tour)
    background = choose_tiles(tiles, tiles_credit)
    drawn = (draw(instance, stops, report, path, background) for path in outputs)
    warnings += dict.fromkeys(warning for notes in drawn for warning in notes)

    print_warnings(warnings)
    if as_json:
        sizes = {"n": instance.n, "m": instance.m}
        print_json({"format_version": RESULT_FORMAT_VERSION, **sizes, "warnings": warnings})
    else:
        print_facts({"wrote": ", ".join(map(str, outputs))})


def _judged(instance: Instance, path: str) -> tuple[list[StopId], Report, list[str]]:
    """The tour to draw, the verifier's report and all warnings."""
    stated = read_tour(path, instance)
    report = verify(instance, stated.tour)
    warnings = [*report.warnings, *stated.warnings]
    if not report.feasible:  # left as given, since the violations name positions in it
        return stated.tour, report, [*warnings, "the tour is not valid; its violations are marked"]
    as_driven = inspect_tour(instance, stated.tour).route  # from the depot, in the valid direction
    return instance.tour_of(as_driven), report, warnings
