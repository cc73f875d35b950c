"""The clustered problem as a TSP with +M, fitted to a solver's range, and the way back."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.extent import measured_once, smallest_cost, widest_cluster
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions.circuit import Circuit
from ctsp2tsp.reductions.doubling import Doubling, doubled_order, single_order
from ctsp2tsp.reductions.penalty import PenaltyChoice, safe_penalty
from ctsp2tsp.reductions.repair import regroup
from ctsp2tsp.reductions.scaling import Scaling, Units
from ctsp2tsp.text import format_cost
from ctsp2tsp_adapters.contract import Tsp

_INT32_EDGE = 2**31 - 1
_PORTABLE_EDGE = 10**7  # LKH multiplies costs by 100 in 32 bits, and Concorde stalls on longer edges


def widest_edge(n: int) -> int:
    """The largest edge with which a tour of n stops sums within 64 bits."""
    return 2**62 // (n + 1)


class TspReduction(NamedTuple):
    tsp: Tsp
    circuit: Circuit
    units: Units
    doubled: bool
    choice: PenaltyChoice
    warnings: tuple[str, ...]

    @property
    def size(self) -> int:
        return self.tsp.n

    @property
    def penalty(self) -> Cost:
        """M in the input's units."""
        return self.units.unscaled(self.tsp.penalty)

    @property
    def penalised_edges(self) -> int:
        """How many times a valid tour pays M."""
        return self.tsp.crossings

    def length(self, order: Ints) -> int:
        return self.tsp.length(order)

    def order_of(self, route: Ints) -> Ints:
        order = self.circuit.order_of(route)
        return doubled_order(order) if self.doubled else order

    def route_of(self, order: Ints) -> tuple[Ints, bool]:
        """The valid route that a solver's tour stands for, and whether it had to be repaired."""
        length = self.tsp.length(order)
        repairs = []
        for reading in self.circuit.readings(single_order(order) if self.doubled else order):
            route = regroup(self.circuit.instance, reading)
            route_length = self.tsp.length(self.order_of(route))
            if route_length <= length and np.array_equal(route, reading):
                return route, False
            repairs.append((route_length, route))
        return min(repairs, key=lambda repair: repair[0])[1], True


@measured_once
def _widest_cluster(instance: Instance) -> Cost:
    circuit = Circuit(instance)
    return widest_cluster(cast(PointCosts, instance.costs), (*circuit.outer, circuit.clusters)[0])


class _Penalties:
    """M and the largest edge at any scale."""

    def __init__(self, circuit: Circuit, choice: PenaltyChoice, doubled: bool) -> None:
        self.circuit = circuit
        self.costs = circuit.instance.costs
        self.choice = choice
        self.doubled = doubled

    def safe(self, scaling: Scaling) -> int:
        circuit = self.circuit
        if circuit.m < 2:
            return 0
        widest = None
        if isinstance(self.costs, PointCosts) and circuit.free_node is None and not circuit.ring:
            widest = scaling.up(_widest_cluster(circuit.instance)) + (
                self.costs.integral and not scaling.exact
            )
        spread = scaling.dearest
        any_cost = self.costs.between(np.array([0]), np.array([-1]))[0]
        # The closest pair is costly to find, so look only when the bound that uses it might be the smaller.
        if not circuit.instance.open and (widest is None or spread - scaling.up(any_cost) <= widest):
            spread -= scaling.down(smallest_cost(self.costs) + scaling.lift)
        return safe_penalty(spread, widest, circuit.m, symmetric=circuit.symmetric, ring=circuit.ring)

    def chosen(self, scaling: Scaling) -> int:
        if self.choice == "auto":
            return self.safe(scaling)
        return 10 * scaling.up(scaling.largest) if self.choice == "10x" else scaling.up(self.choice)

    def _most_added(self, scaling: Scaling) -> int:
        circuit = self.circuit
        return self.chosen(scaling) * (1 + circuit.ring + len(circuit.outer)) if circuit.m > 1 else 0

    def doubling(self, scaling: Scaling) -> Doubling:
        return Doubling(scaling.dearest + self._most_added(scaling))

    def largest_edge(self, scaling: Scaling) -> int:
        base = self.doubling(scaling).same_side if self.doubled else scaling.dearest
        return base + self._most_added(scaling)


def reduce(
    instance: Instance,
    *,
    penalty: PenaltyChoice = "auto",
    max_edge: Callable[[int], int] = widest_edge,
    fine_edge: int = _INT32_EDGE,
    asymmetric: bool = False,
    strict: bool = True,
) -> TspReduction:
    """The TSP for a solver that takes edges up to `max_edge(nodes)`, and `asymmetric` costs or not.

    It leaves out rules, windows, and a priority rule with 0 < d < classes − 1. It is then only a bound.
    """
    circuit = Circuit(instance)
    doubled = not (circuit.symmetric or asymmetric)
    longest = max_edge(circuit.size * (1 + doubled))
    penalties = _Penalties(circuit, penalty, doubled)
    scaling = Scaling.of(instance.costs, strict=strict).fit(penalties.largest_edge, longest, fine_edge)
    chosen, safe = penalties.chosen(scaling), penalties.safe(scaling)
    if instance.costs.integral and not scaling.exact and chosen > safe:
        raise InputError(
            f"with --penalty {penalty} an edge costs more than the solver can hold ({longest:,}); "
            "leave --penalty out, or use --solver eax"
        )

    tsp = _closed_tsp(circuit, scaling, chosen)
    added = tsp.tour_penalty
    if len(circuit.ends) == 2:
        added += int(tsp.base_cost(np.array(circuit.ends[1:]), np.array(circuit.ends[:1]))[0])
    if doubled:
        doubling = penalties.doubling(scaling)
        added += tsp.n * doubling.toll
        tsp = doubling.double(tsp)
    units = Units.of(scaling, instance.n - instance.open, added)
    warnings = []
    if chosen < safe:
        warnings.append(
            f"M = {format_cost(units.unscaled(chosen))} is below the safe "
            f"{format_cost(units.unscaled(safe))}: "
            "the best tour of the transformed TSP may split a cluster"
        )
    return TspReduction(tsp, circuit, units, doubled, penalty, tuple(warnings))


def portable_reduction(instance: Instance, penalty: PenaltyChoice = "auto") -> TspReduction:
    """The TSP for a solver that we do not know, which is what `transform` writes."""
    return reduce(instance, penalty=penalty, fine_edge=_PORTABLE_EDGE, asymmetric=True)


def reported_reduction(instance: Instance, penalty: PenaltyChoice = "auto") -> TspReduction | None:
    """The one whose M every command reports. None for a problem that no TSP with a safe M can state."""
    if instance.partly_relaxed or instance.rules or instance.has_windows or instance.split_price is not None:
        return None
    return portable_reduction(instance, penalty)


def _closed_tsp(circuit: Circuit, scaling: Scaling, penalty: int) -> Tsp:
    leaving, entering = circuit.stops_of()
    clusters, geometry = circuit.clusters, scaling.geometry(circuit.free_node)

    def base_cost(a: Ints, b: Ints) -> Ints:
        costs = scaling.between(leaving[a], entering[b])
        if len(circuit.ends) == 2 and geometry is None:
            first, last = circuit.ends
            costs = np.where((a == last) & (b == first), 0, costs)
            # With asymmetric costs the two ends are interchangeable; the dear edge settles their order.
            costs = np.where((a == first) & (b == last), 0 if circuit.symmetric else scaling.dearest, costs)
        if circuit.ring and not circuit.symmetric:
            costs = costs + penalty * ((clusters[a] - clusters[b]) % circuit.m == 1)  # against the ring
        return np.where(a == b, 0, costs)

    return Tsp(
        base_cost,
        clusters,
        penalty,
        circuit.ring,
        circuit.symmetric,
        geometry,
        circuit.instance.positions,
        circuit.outer,
    )
