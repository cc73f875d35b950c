from typing import Annotated

from typer import Option

from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.instance_output import InstanceOutput, write_and_report
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.clustering.assign import Method, with_clusters


@reads_problem
def command(
    file: options.InstanceFile,
    problem: ProblemOptions,
    clusters: Annotated[int, Option("-m", "-k", "--clusters", metavar="M", help="Clusters to make.")],
    output: InstanceOutput,
    method: Annotated[
        Method, Option("--method", help="k-means, a Gaussian mixture or grid cells.")
    ] = "kmeans",
    columns: Annotated[int | None, Option("--columns", metavar="N", help="Columns of the grid.")] = None,
    seed: options.Seed = 1,
    as_json: options.JsonFlag = False,
) -> None:
    """Put the stops of any instance into new clusters, labelled from 1.

    $ ctsp2tsp cluster stops.csv -m 8 -o zoned.csv
    """
    check_outputs([output], [file, *problem.files])
    # The order and the rules speak of the new clusters.
    instance = problem.read(file, order=None, relax=None, rules=None)
    clustered = with_clusters(instance, clusters, method, seed=seed, columns=columns)
    given = problem.keywords
    shaped = clustered.with_route(order=given["order"], relax=given["relax"], rules=given["rules"])
    write_and_report(shaped, output, as_json=as_json)
