from typing import Annotated

from typer import Option

from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.instance_output import InstanceOutput, write_and_report
from ctsp2tsp.research.generate import Style, generate


def command(
    stops: Annotated[int, Option("-n", "--stops", metavar="N", help="Stops, the depot included.")],
    clusters: Annotated[int, Option("-m", "--clusters", metavar="M", help="Clusters, or priority classes.")],
    output: InstanceOutput,
    style: Annotated[Style, Option("--style", help="How stops and clusters are laid out.")] = "centres",
    relax: Annotated[
        int | None, Option("--relax", metavar="D", help="d of a priority style; 0 by default.")
    ] = None,
    seed: options.Seed = 1,
    as_json: options.JsonFlag = False,
) -> None:
    """Make a random instance in the style of a published set.

    $ ctsp2tsp generate -n 200 -m 10 -o random.gtsp
    """
    check_outputs([output])
    write_and_report(generate(style, stops, clusters, seed=seed, relax=relax), output, as_json=as_json)
