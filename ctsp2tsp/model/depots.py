"""A depot leaves its cluster, which surprises a user who starts in the middle of a zone."""

import shlex

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import Place
from ctsp2tsp.model.rules.grammar import spelled, unquoted
from ctsp2tsp.model.rules.names import Names


def parted_depots(instance: Instance, route: Ints) -> list[str]:
    """A warning for each depot that `route`, read from its start, parts from the rest of its cluster."""
    if instance.relax is not None or len(route) < 2:
        return []
    warnings = []
    for depot, path in instance.depot_paths.items():
        role, position = ("start", "first") if depot == instance.start else ("end", "last")
        neighbours = route[[1, -1] if not instance.open else [1] if role == "start" else [-2]]
        for depth, level in reversed(list(enumerate(instance.levels))):
            if path[: depth + 1] in level.paths:
                cluster = level.paths.index(path[: depth + 1])
                if cluster not in level.clusters[neighbours]:
                    name = _shortest_name(instance, Place(depth, cluster), path[depth])
                    warnings.append(
                        f"the {role} {instance.ids[depot]} lies in {name}, but counts as a depot, so "
                        f"the rest of {name} is visited apart from it; to keep them together, give "
                        f"--rule {shlex.quote(f'{name} {position}')}"
                    )
                break
    return warnings


def _shortest_name(instance: Instance, place: Place, label: str) -> str:
    names = Names(instance.index_by_id, instance.levels)
    is_enough = spelled(label) == label and names.meanings(unquoted(label)) == [place]
    return label if is_enough else names.spelling(place)
