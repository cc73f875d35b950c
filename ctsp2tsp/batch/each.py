"""A batch from Python: one route for each value in a table's column."""

from collections.abc import Mapping
from typing import NamedTuple, Unpack

from ctsp2tsp.api.keywords import Keywords, refuse_unknown, spelled_out
from ctsp2tsp.api.reading import Reader
from ctsp2tsp.batch.execute import Batch, Outcome, threads_for_each
from ctsp2tsp.batch.routes import split_table
from ctsp2tsp.batch.task import Settings
from ctsp2tsp.cores import available_cores
from ctsp2tsp.errors import Ctsp2TspError, InputError
from ctsp2tsp.formats.source import Readable
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.solving.registry import AUTO
from ctsp2tsp.text import listing
from ctsp2tsp.workers.local import LocalRunner


class Solved(NamedTuple):
    instance: Instance
    result: Result


@spelled_out
def solve_each(
    table: Readable,
    by: str,
    solver: str = AUTO,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int | None = None,
    target: float | None = None,
    penalty: str | float = "auto",
    params: Mapping[str, object] | None = None,
    bound: bool = False,
    jobs: int | None = None,
    **keywords: Unpack[Keywords],
) -> dict[str, Solved]:
    """Solve one route for each value in a column, such as each van, on all cores, as `solve --each` does.

    A depot whose cell in that column is empty belongs to every route. Each route gets the result that it
    would get alone.

    Args:
        table: The stops of all routes, as a file or a data frame.
        by: The heading of the column that says which route takes each stop.
        solver: As for `solve`.
        seed: As for `solve`.
        time_limit: Seconds for each route.
        threads: Threads for each route. By default 1, or more if there are fewer routes than cores.
        target: As for `solve`.
        penalty: As for `solve`.
        params: As for `solve`.
        bound: As for `solve`.
        jobs: How many routes to solve at once. At most, and by default, as many as have cores.
        **keywords: Those of `read`.

    Returns:
        For each value in the column, as text, a pair of the route's `instance` and its `result`.

    Raises:
        Ctsp2TspError: The table is wrong, or a route failed. That costs no other route: all are tried, and
            the error of the first that failed then holds the others as `solved`.

    Examples:
        >>> routes = ctsp2tsp.solve_each("instances/districts.csv", "district", start="DEPOT")
        >>> instance, result = routes["North"]
        >>> len(routes), result.tour[0]
        (3, 'DEPOT')
    """
    refuse_unknown("solve_each", keywords)
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}")
    given = {key: str(value) for key, value in (params or {}).items()}
    settings = Settings(solver, seed, time_limit, threads, target, str(penalty), given, bound)
    settings.check()
    outcomes: list[Outcome] = []
    with Reader(**keywords) as reader:
        reader.check()
        # Its warnings are only about routes that cannot be read, and those raise their own errors.
        routes = split_table(table, by, reader).routes
        batch = Batch(routes, settings, threads or threads_for_each(len(routes), jobs))
        room = max(1, available_cores() // batch.threads)
        batch.execute(None, LocalRunner(min(jobs or room, room)), outcomes.append)

    solved: dict[str, Solved] = {}
    failed: dict[str, Ctsp2TspError] = {}
    for number, instance, result, error in sorted(outcomes, key=lambda outcome: outcome.number):
        if instance is not None and result is not None:
            solved[routes[number].name] = Solved(instance, result)
        if error is not None:
            failed[routes[number].name] = error
    if failed:
        raise _first_error(failed, solved)
    return solved


def _first_error(failed: Mapping[str, Ctsp2TspError], solved: dict[str, Solved]) -> Ctsp2TspError:
    """It keeps its class and its attributes, and gains the route's name and the routes that were solved."""
    first, *others = failed
    error = failed[first]
    also = f"\nthese failed too: {listing(others)}" if others else ""
    error.args = (f"route {first}: {error}{also}",)
    error.solved = solved  # type: ignore[attr-defined]
    return error
