"""In a solver's whole ticks, the same routes are punctual as in the verifier, and no bound is too high."""

import math
import random

import numpy as np
import pytest

import timed_problems
from ctsp2tsp.reductions.routing import reduce_to_routing
from ctsp2tsp.reductions.splitting import flattened
from timed_problems import KINDS, TIMED_SHAPES


@pytest.mark.parametrize("shape", TIMED_SHAPES)
@pytest.mark.parametrize("kind", KINDS)
def test_every_route_means_the_same_to_a_solver(kind, shape):
    for seed in range(4):
        problem = timed_problems.make(seed, kind, shape, n=6, rules=0)
        flat, offset = flattened(problem.instance)
        reduction = reduce_to_routing(flat, max_edge=2**47, fine_edge=2**40)
        timing = reduction.routing.timing
        for route in random.Random(seed).choices(problem.routes, k=20):
            order, objective = reduction.order_of(np.array(route)), problem.objective(route)
            if objective < math.inf:
                bound = reduction.units.true_bound(reduction.length(order)) - offset
                assert objective * (1 - 1e-7) - 1e-9 <= bound <= objective * (1 + 1e-12) + 1e-12
            if timing and problem.late_price is None and np.isfinite(flat.legs(np.array(route))).all():
                assert (timing.lateness(order) > 0) == (objective == math.inf)
