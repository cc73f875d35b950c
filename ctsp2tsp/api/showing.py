"""A route as a table and as a picture, in memory."""

from typing import TYPE_CHECKING, Any

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.outputs.frames import route_frame
from ctsp2tsp.outputs.plot import draw_on

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def route_table(instance: Instance, result: Result) -> Any:
    """The stops in visiting order: your own columns, then each leg and, with the clock, the schedule.

    It is the table that `write_result` writes as CSV.

    Args:
        instance: The problem.
        result: What `solve` returned for it.

    Returns:
        A frame of the kind that `read` was given, or else a list with a dict for each stop.

    Examples:
        >>> import pandas
        >>> stops = pandas.DataFrame({"id": ["hub", "far", "near"], "x": [0, 9, 4], "y": [0, 0, 0]})
        >>> instance = ctsp2tsp.read(stops, start="hub", open=True)
        >>> route = ctsp2tsp.route_table(instance, ctsp2tsp.solve(instance))
        >>> route["id"].tolist(), route["leg_cost"].tolist()
        (['hub', 'near', 'far'], [4.0, 5.0, 0.0])
    """
    _require_same_stops(instance, result)
    return route_frame(instance, result)


def plot(instance: Instance, result: Result | None = None, *, ax: "Axes | None" = None) -> "Axes":
    """Draw the stops in the colours of their clusters, and the route if there is one. Needs the extra `plot`.

    Args:
        instance: The problem. Its stops need coordinates.
        result: What `solve` returned for it.
        ax: The matplotlib axes to draw on. By default they are those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> instance = ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        >>> axes = ctsp2tsp.plot(instance, ctsp2tsp.solve(instance))
        >>> axes.figure.savefig("route.png")
    """
    if result is not None:
        _require_same_stops(instance, result)
    return draw_on(ax, instance, None if result is None else result.tour, result)


def _require_same_stops(instance: Instance, result: Result) -> None:
    """In a notebook, a cell that is run again easily leaves the two out of step."""
    if len(result.tour) != instance.n or instance.route_of(result.tour).min() < 0:
        raise InputError(f"this result is of another instance: its stops are not those of {instance.name}")
