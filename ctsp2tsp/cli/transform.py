from pathlib import Path
from typing import Annotated

from typer import Option

from ctsp2tsp.api.transforming import transform
from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_warnings
from ctsp2tsp.model.description import size
from ctsp2tsp.text import format_cost


@reads_problem
def command(
    file: options.InstanceFile,
    problem: ProblemOptions,
    output: Annotated[
        Path, Option("-o", "--output", metavar="OUT", help="A TSPLIB file, or a .lp or .mps model.")
    ],
    penalty: options.Penalty = "auto",
    as_json: options.JsonFlag = False,
) -> None:
    """Write the instance as a TSP, with M added between clusters.

    $ ctsp2tsp transform stops.csv -o plain.tsp
    $ ctsp2tsp transform problem.gtsp --penalty 10x -o plain.tsp
    """
    check_outputs([output], [file, *problem.files])
    instance = problem.read(file)
    written = transform(instance, output, penalty=penalty)
    print_warnings(written.warnings)
    if as_json:
        print_json(written.to_dict())
    else:
        print_facts(
            {
                "wrote": f"{output}: {size(instance)}",
                "penalty": f"M = {format_cost(written.penalty)}",
                "true cost": written.way_back,
            }
        )
