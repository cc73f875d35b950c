"""A lower bound on every valid tour. docs/exact.md says why it holds.

Up to a few thousand stops it is the exact solver's, after a fixed amount of work. Beyond:

ascent    spanning trees with a price on each stop, after Held and Karp
trees     the cheapest such tree over all edges, for any costs
spatial   the same from coordinates, with `kdtree` and `boruvka`

Imports `model` and the adapters.
"""

from contextlib import suppress

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp_adapters.contract import Job, Tsp
from ctsp2tsp_adapters.exact import Budget, Statement, branch_and_cut
from ctsp2tsp_adapters.routing import Routing
from ctsp2tsp_adapters.runner import job_stop_reason

MOST_NODES_LINEAR = 6_000
_LEAST_EFFORT = 200_000_000
_EFFORT_PER_NODE = 300_000
_EFFORT_PER_PAIR = 100


class _HaltedError(Exception):
    pass


def lower_bound(tsp: Tsp, order: Ints | None, job: Job) -> int:
    """A bound with the penalty included; when the job must stop, the best so far. `order` is a valid tour."""
    if tsp.n <= MOST_NODES_LINEAR:
        return _linear_bound(Statement.of_tsp(tsp, order), tsp.n, job)
    from ctsp2tsp.bound.ascent import ascent_bounds

    def checkpoint() -> None:
        if job_stop_reason(job):
            raise _HaltedError

    best = 0
    enough = None if order is None else tsp.length(order) - tsp.tour_penalty
    with suppress(_HaltedError):
        checkpoint()
        for bound in ascent_bounds(tsp, checkpoint):
            best = max(best, bound)
            if best == enough:
                break
    return best + tsp.tour_penalty


def routing_bound(routing: Routing, order: Ints | None, job: Job) -> int:
    """The same with directions, rules, priorities and windows. Each stop counts as two nodes."""
    return _linear_bound(Statement.of_routing(routing, order), 2 * routing.n, job)


def _linear_bound(statement: Statement, nodes: int, job: Job) -> int:
    effort = _LEAST_EFFORT + _EFFORT_PER_NODE * nodes + _EFFORT_PER_PAIR * nodes**2
    # If the program dies, the bounds that it has printed still hold.
    return branch_and_cut(statement, job, Budget(effort)).lower_bound or statement.penalty
