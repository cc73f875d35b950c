from pathlib import Path
from typing import Annotated

from typer import Option

from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.instance_output import report_written, write_and_report
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.outputs import check_fit
from ctsp2tsp.outputs.matrix import MATRIX_SUFFIXES, write_matrix

_OUTPUT_HELP = "GTSPLIB, or a table for .csv; .gz packs it. With --roads, .csv .xlsx .npy get the matrix."


@reads_problem
def command(
    file: options.InstanceFile,
    problem: ProblemOptions,
    output: Annotated[Path, Option("-o", "--output", metavar="OUT", help=_OUTPUT_HELP)],
    as_json: options.JsonFlag = False,
) -> None:
    """Write an instance as GTSPLIB, or save the matrix of --roads.

    $ ctsp2tsp convert stops.csv --start depot -o problem.gtsp
    $ ctsp2tsp convert stops.csv --roads map.osm.pbf -o times.csv
    """
    check_outputs([output], [file, *problem.files])
    instance = problem.read(file)
    if instance.streets is None or output.suffix.lower() not in MATRIX_SUFFIXES:
        write_and_report(instance, output, as_json=as_json)
        return
    check_fit(output, instance.n, placed=True, geographic=True)
    write_matrix(instance, output)
    what = f"{output}: the {instance.unit} between {instance.n:,} stops, for --matrix"
    report_written(instance, what, as_json=as_json)
