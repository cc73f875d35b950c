"""Write an instance so that `read` gives the same problem back."""

import gzip
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.formats.tables.write import table_text
from ctsp2tsp.formats.tsplib import extension
from ctsp2tsp.model.arrays import Numbers
from ctsp2tsp.model.costs import Costs, MatrixCosts, PointCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.limits import MAX_MAGNITUDE
from ctsp2tsp.text import printable

_ROUNDED = {"EUCLIDEAN": "EUC_{}D", "MANHATTAN": "MAN_{}D", "CHEBYSHEV": "MAX_{}D", "GREAT_CIRCLE": "GEOM"}


def write_instance(instance: Instance, path: StrPath) -> None:
    """Write an instance as `ctsp2tsp convert` does, so that `read` gives the same problem again.

    Args:
        instance: The problem.
        path: The file. It gets GTSPLIB, or CTSP-D for priorities from a depot. The suffix .csv gives a
            table, and .gz packs either.

    Raises:
        InputError: The file cannot be written, or its format cannot hold this problem.

    Examples:
        >>> instance = ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        >>> ctsp2tsp.write_instance(instance, "problem.gtsp")
        >>> ctsp2tsp.read("problem.gtsp").m
        6
    """
    name = Path(path).name.lower()
    lines: Iterable[str] = _gtsplib_lines(instance)
    if name.removesuffix(".gz").endswith(".csv"):
        lines = [table_text(instance, path)]
    with replacing(path) as draft:
        if name.endswith(".gz"):
            draft.write_bytes(gzip.compress("".join(lines).encode(errors="replace"), 6, mtime=0))
        else:
            with draft.open("w", encoding="utf-8", errors="replace", newline="") as stream:
                stream.writelines(lines)


def _listed(values: Numbers) -> list[list[float]]:
    """Rows whose numbers print without a decimal point if all are whole."""
    whole = np.isfinite(values).all() and (values == np.floor(values)).all()
    return list((values.astype(np.int64) if whole else values).tolist())


def _line(words: Iterable[object]) -> str:
    return " ".join(map(str, words)) + "\n"


def _gtsplib_lines(instance: Instance) -> Iterator[str]:
    costs = instance.costs
    grouped = instance.relax is not None and instance.start is not None and not instance.open
    by_cluster = np.argsort(instance.clusters, kind="stable")
    bounds = np.searchsorted(instance.clusters[by_cluster], np.arange(instance.m + 1)).tolist()
    numbers = (by_cluster + 1).tolist()
    depots = [[number] for number in numbers[: bounds[0]]]
    clusters = [numbers[first:last] for first, last in pairwise(bounds)]
    sets = depots + clusters if grouped else clusters + depots

    weight_type, corrections = _standard_costs(costs)
    drawn = isinstance(costs, MatrixCosts) and instance.positions is not None
    header = {
        "NAME": printable(instance.name),
        "TYPE": "CTSP-D" if grouped else "GTSP" if costs.symmetric else "AGTSP",
        "DIMENSION": instance.n,
        "GROUPS" if grouped else "GTSP_SETS": len(sets),
        "RELAXATION_LEVEL": instance.relax if grouped else None,
        "EDGE_WEIGHT_TYPE": weight_type,
        "DISPLAY_DATA_TYPE": "TWOD_DISPLAY" if drawn else None,
        # Last, since it can be very long, and a file is recognised by its beginning.
        "COMMENT": extension.comment(instance, 1 + grouped, corrections, with_route=not grouped),
    }
    yield from (f"{key} : {value}\n" for key, value in header.items() if value is not None)
    if isinstance(costs, PointCosts):
        if costs.points.shape[1] == 3:
            yield "NODE_COORD_TYPE : THREED_COORDS\n"
        yield from _point_lines("NODE_COORD_SECTION", costs.points)
    else:
        yield "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
        closed = corrections.get("forbidden", np.inf)
        yield from (_line(_listed(np.minimum(row, closed))) for row in costs.matrix)
        if instance.positions is not None:
            yield from _point_lines("DISPLAY_DATA_SECTION", instance.positions)
    yield "GROUP_SECTION\n" if grouped else "GTSP_SET_SECTION\n"
    yield from (_line([number, *stops, -1]) for number, stops in enumerate(sets, 1))
    if grouped and instance.start:  # LKH-3 starts at stop 1 unless told
        yield f"DEPOT_SECTION\n{instance.start + 1}\n-1\n"
    yield "EOF\n"


def _standard_costs(costs: Costs) -> tuple[str, dict[str, Any]]:
    """The nearest EDGE_WEIGHT_TYPE that other programs know, and what our own line must add to it."""
    if isinstance(costs, PointCosts):
        if costs.integral:
            return costs.metric, {}
        return _ROUNDED[costs.metric].format(costs.points.shape[1]), {"metric": costs.metric}
    if costs.has_forbidden_edges:
        usable = np.where(np.isfinite(costs.matrix), costs.matrix, 0)
        above_any_route = int(np.ptp(usable, axis=1).sum()) + 1
        if above_any_route <= MAX_MAGNITUDE:
            return costs.metric, {"forbidden": above_any_route}
    return costs.metric, {}


def _point_lines(section: str, points: Numbers) -> Iterator[str]:
    yield f"{section}\n"
    yield from (_line([number, *point]) for number, point in enumerate(_listed(points), 1))
