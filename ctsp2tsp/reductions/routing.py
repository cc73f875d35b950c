"""The problem without a penalty, for solvers that know directions, levels, rules or priorities themselves."""

from dataclasses import dataclass

import numpy as np

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.reductions.circuit import FREE
from ctsp2tsp.reductions.groups import Groups
from ctsp2tsp.reductions.repair import between_depots, from_cluster_start
from ctsp2tsp.reductions.scaling import Scaling, Units
from ctsp2tsp.reductions.timing import Windows
from ctsp2tsp_adapters.routing import Clause, Routing

_BLOCK_ENTRIES = 250_000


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
    clauses, unavoidable = [Clause((link,), None) for link in groups.prescribed()], 0
    for rule in instance.rules:
        price = None if rule.price is None else scaling.nearest(rule.price)
        if (links := groups.links(rule)) == ():
            unavoidable += price or 0
        elif links and price != 0:
            clauses.append(Clause(links, price))
    ranks, relax = ranks_of(instance) if instance.partly_relaxed else (None, 0)
    matrix, parents = _matrix(instance, groups, scaling), np.array(groups.parents, dtype=np.int64)
    routing = Routing(matrix, parents, groups.has_depot, tuple(clauses), ranks, relax, timing)
    units = Units.of(scaling, instance.n - instance.open, -unavoidable)
    return RoutingReduction(routing, instance, groups, units)


def _matrix(instance: Instance, groups: Groups, scaling: Scaling) -> Ints:
    leaving = entering = groups.stops
    if groups.has_depot:
        ends = instance.start, instance.end if instance.open else instance.start
        leaving, entering = (np.append(FREE if end is None else end, groups.stops) for end in ends)
    matrix = np.empty((groups.size, groups.size), dtype=np.int64)
    step = max(1, _BLOCK_ENTRIES // groups.size)
    for first in range(0, groups.size, step):
        matrix[first : first + step] = scaling.between(leaving[first : first + step, None], entering)
    matrix[0, 0] = 0
    return matrix
