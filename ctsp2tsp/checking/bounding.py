"""Our own lower bound on an instance."""

from ctsp2tsp.bound import MOST_NODES_LINEAR, lower_bound, routing_bound
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions import reduce
from ctsp2tsp.reductions.routing import reduce_to_routing
from ctsp2tsp.reductions.splitting import flattened
from ctsp2tsp_adapters.contract import Job

_BOUND_EDGE = 2**40
_LARGEST_ARC = 2**48  # a tour of the most stops still sums within 61 bits


def own_bound(instance: Instance, route: Ints | None, job: Job) -> Cost:
    """Our lower bound, in the input's units. `route` is a valid route, if there is one."""
    instance, offset = flattened(instance)
    directed = (
        instance.rules or instance.has_windows or instance.partly_relaxed or not instance.costs.symmetric
    )
    if directed and 2 * instance.n <= MOST_NODES_LINEAR:
        plain = reduce_to_routing(instance, max_edge=_LARGEST_ARC, fine_edge=_BOUND_EDGE)
        order = None if route is None else plain.order_of(route)
        return plain.units.true_bound(routing_bound(plain.routing, order, job)) - offset
    reduction = reduce(instance, fine_edge=_BOUND_EDGE, strict=False)
    order = None if route is None else reduction.order_of(route)
    return reduction.units.true_bound(lower_bound(reduction.tsp, order, job)) - offset
