from typing import Annotated

from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.instance_output import InstanceOutput, write_and_report
from ctsp2tsp.cli.shared.parameters import option
from ctsp2tsp.research.generate import Style, generate


def command(
    stops: Annotated[int, option("-n --stops", "N", "Stops, the depot included.")],
    clusters: Annotated[int, option("-m --clusters", "M", "Clusters, or priority classes.")],
    output: InstanceOutput,
    style: Annotated[Style, option("--style", None, "How stops and clusters are laid out.")] = "centres",
    relax: Annotated[int | None, option("--relax", "D", "d of a priority style; 0 by default.")] = None,
    seed: options.Seed = 1,
    as_json: options.JsonFlag = False,
) -> None:
    """Make a random instance in the style of a published set.

    $ ctsp2tsp generate -n 200 -m 10 -o random.gtsp
    """
    check_outputs([output])
    write_and_report(generate(style, stops, clusters, seed=seed, relax=relax), output, as_json=as_json)
