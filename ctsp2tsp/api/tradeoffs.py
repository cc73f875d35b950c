"""What urgency costs: the best route for every d of the priority rule."""

from collections.abc import Callable, Mapping

from ctsp2tsp.api.solving import solve
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import NoRouteError, Result
from ctsp2tsp.solving.registry import AUTO, choose


def tradeoff(
    instance: Instance,
    solver: str = AUTO,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int | None = None,
    params: Mapping[str, object] | None = None,
    on_progress: Callable[[Cost], None] | None = None,
) -> dict[int, Result]:
    """Solve for every d of the priority rule, which shows what urgency costs.

    Each search starts from the route before it, which stays valid as d grows, so the objective never rises.
    Ctrl-C returns the results that were found until then.

    Args:
        instance: A problem with priorities, and a start or an open route.
        solver: As for `solve`.
        seed: As for `solve`.
        time_limit: Seconds for each d.
        threads: As for `solve`.
        params: As for `solve`.
        on_progress: As for `solve`.

    Returns:
        The result for each d, from 0 to one less than the number of classes. A d for which forbidden edges
        leave no route is left out.

    Examples:
        >>> instance = ctsp2tsp.read("instances/relief.csv", start="BASE")
        >>> results = ctsp2tsp.tradeoff(instance, time_limit=1)
        >>> results[0].cost > results[1].cost
        True
    """
    if instance.paths:
        raise InputError("tradeoff lets classes mix, so they cannot be nested; give one --cluster-column")
    if not instance.has_priority_route:
        raise InputError("tradeoff needs priorities (a priority column or --order), and --start or --open")
    levels = [instance.with_route(relax=relax) for relax in range(max(1, instance.m))]
    for level in levels:
        choose(solver, level)

    results: dict[int, Result] = {}
    tour = None
    for relax, level in enumerate(levels):
        try:
            result = solve(
                level,
                solver,
                seed=seed,
                time_limit=time_limit,
                threads=threads,
                params=params,
                initial=tour,
                on_progress=on_progress,
            )
        except NoRouteError:
            if level is levels[-1]:
                raise
            continue
        results[relax], tour = result, result.tour
        if result.stop_reason == "interrupted":
            break
    return results
