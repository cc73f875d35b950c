"""The problem without a penalty, for solvers that know directions, levels, rules or priorities themselves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import repeat

import numpy as np

from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.reductions.circuit import FREE
from ctsp2tsp.reductions.groups import Groups
from ctsp2tsp.reductions.repair import between_depots, from_cluster_start
from ctsp2tsp.reductions.scaling import Scaling, Units
from ctsp2tsp.reductions.timing import Windows
from ctsp2tsp_adapters.routing import Clause, Link, Points, Routing, tabulated

# With more stops, coordinates are handed over as they are: a search without the table is then the better one.
_MOST_TABULATED_POINTS = 2000


@dataclass(frozen=True)
class RoutingReduction:
    routing: Routing
    instance: Instance
    groups: Groups
    units: Units

    @property
    def size(self) -> int:
        return self.routing.n

    def length(self, order: Ints) -> int:
        return self.routing.length(order)

    def order_of(self, route: Ints) -> Ints:
        nodes = self.groups.nodes_of(route[self.instance.clusters[route] != DEPOT])
        return np.append(0, nodes) if self.groups.has_depot else nodes

    def route_of(self, order: Ints) -> tuple[Ints, bool]:
        if not self.groups.has_depot:
            return from_cluster_start(self.instance, order), False
        from_depot = np.roll(order, -int(order.argmin()))
        return between_depots(self.instance, self.groups.stops[from_depot[1:] - 1]), False


def ranks_of(instance: Instance) -> tuple[Ints, int]:
    """Each node's rank, and d."""
    ranks = np.append(DEPOT, instance.clusters[instance.clusters != DEPOT])
    return ranks, min(instance.relax or 0, instance.m - 1)


def reduce_to_routing(instance: Instance, *, max_edge: int, fine_edge: int) -> RoutingReduction:
    """No arc, nor all prices together, exceed `max_edge`."""
    groups = Groups(instance)
    windows = Windows.of(instance, groups)
    prices = tuple(rule.price for rule in instance.rules if rule.price) + (windows.prices if windows else ())
    scaling = Scaling.of(instance.costs, prices=prices)
    scaling = scaling.fit(lambda fitted: max(fitted.dearest, fitted.all_prices), max_edge, fine_edge)
    timing = None
    if windows:
        timing, scaling = windows.fit(scaling, max_edge)
    clauses, unavoidable = _clauses(instance, groups, scaling)
    ranks, relax = ranks_of(instance) if instance.partly_relaxed else (None, 0)
    costs = _costs(instance, groups, scaling, timed=timing is not None)
    parents = np.array(groups.parents, dtype=np.int64)
    routing = Routing(costs, parents, groups.has_depot, clauses, ranks, relax, timing)
    units = Units.of(scaling, instance.n - instance.open, -unavoidable)
    return RoutingReduction(routing, instance, groups, units)


@without_garbage_collection()
def _clauses(instance: Instance, groups: Groups, scaling: Scaling) -> tuple[tuple[Clause, ...], int]:
    """The clauses, and the prices of the rules that no route can keep."""
    clauses, unavoidable = [Clause((link,), None) for link in groups.prescribed()], 0
    indices, pairs = groups.ordered_siblings()
    befores = dict(zip(indices.tolist(), zip(map(Link, repeat("before"), *pairs.T.tolist())), strict=True))
    for index, rule in enumerate(instance.rules):
        price = None if rule.price is None else scaling.nearest(rule.price)
        if (links := befores.get(index) or groups.links(rule)) == ():
            unavoidable += price or 0
        elif links and price != 0:
            clauses.append(Clause(links, price))
    return tuple(clauses), unavoidable


def _costs(instance: Instance, groups: Groups, scaling: Scaling, *, timed: bool) -> Ints | Points:
    leaving, entering = groups.stops_of_arcs()
    between = partial(_between, scaling, leaving, entering)
    points = None
    if groups.size > _MOST_TABULATED_POINTS and not timed:
        points = _points(instance, groups, scaling, between, np.where(leaving == FREE, entering, leaving))
    return points or tabulated(between, groups.size)


def _between(scaling: Scaling, leaving: Ints, entering: Ints, origins: Ints, destinations: Ints) -> Ints:
    return scaling.between(leaving[origins], entering[destinations])


def _points(
    instance: Instance, groups: Groups, scaling: Scaling, between: Callable[[Ints, Ints], Ints], places: Ints
) -> Points | None:
    """`places` has the stop at which each node lies. None if the costs do not come from coordinates."""
    # Whole distances are rounded before they are scaled.
    unscaled = scaling._replace(scale=1) if instance.costs.integral else scaling
    if (geometry := unscaled.geometry(None)) is None:
        return None
    factor = scaling.scale / unscaled.scale
    shrink = min(factor, 1)
    levels = []
    for level in () if instance.relax else instance.levels:
        clusters = np.unique(level.clusters[groups.stops], return_inverse=True)[1]
        if clusters.any():
            levels.append(np.append(0, clusters + 1) if groups.has_depot else clusters)
    return Points(
        between,
        geometry.metric,
        geometry.points[np.maximum(places, 0)] * shrink,
        geometry.radius,
        free_stop=0 if places[0] == FREE else None,
        factor=factor / shrink,
        largest=math.ceil(unscaled.dearest * shrink),
        levels=tuple(levels),
    )
