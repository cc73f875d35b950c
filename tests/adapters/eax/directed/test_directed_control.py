"""Seeds, threads, limits and failures, on a problem for each stage of the plan."""

import random
import threading
import time
from dataclasses import replace

import numpy as np
import psutil
import pytest

from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.eax import Params, directed
from ctsp2tsp_adapters.routing import Clause, Link, Routing
from random_routings import objective, random_parents, search

QUICK = Params(population=6, effort=0.01)
ENDLESS = Params(effort=1e6)


def streets(n, levels=0, most=2, has_depot=True):
    numbers = np.random.default_rng(n)
    points = numbers.uniform(0, 10_000, n) + 1j * numbers.uniform(0, 10_000, n)
    matrix = (np.abs(points[:, None] - points) * numbers.uniform(1, 1.2, (n, n))).astype(np.int64)
    return Routing(matrix, random_parents(random.Random(n), n, has_depot, levels, most), has_depot)


def ranked(n):
    return replace(streets(n), ranks=np.append(-1, np.arange(n - 1) % 5), relax=1)


def ruled(n):
    clauses = [
        Clause((Link("before", stop, stop + 1),), None if stop % 4 == 1 else 900) for stop in range(1, 60, 2)
    ]
    return replace(streets(n), clauses=(*clauses, Clause((Link("then", 70, 71),), None)))


BRANCHES = {
    "zones": lambda: streets(150, 2, 14),
    "many zones": lambda: streets(180, 1, 5, has_depot=False),
    "large zones": lambda: streets(200, 1, 70, has_depot=False),
    "no zones": lambda: streets(200),
    "priorities": lambda: ranked(150),
    "rules": lambda: ruled(100),
    "long priorities": lambda: ranked(600),
    "long rules": lambda: ruled(600),
    "regions": lambda: streets(1400),
}


@pytest.mark.parametrize("branch", BRANCHES)
def test_threads_do_not_change_the_tour(branch):
    routing = BRANCHES[branch]()
    (one, found), (three, _) = (search(routing, QUICK, threads=threads) for threads in (1, 3))
    assert one.order.tolist() == three.order.tolist()
    assert found < search(routing, replace(QUICK, method="start"))[1]


def test_a_target_ends_an_endless_run():
    routing = ranked(80)
    target = search(routing, Params("start"))[1]
    outcome, found = search(routing, ENDLESS, target=2 * target)
    assert outcome.stop_reason == "target"
    assert found <= 2 * target


@pytest.mark.parametrize("branch", ["zones", "priorities", "long rules"])
def test_a_time_limit_ends_an_endless_run(branch):
    outcome, _ = search(BRANCHES[branch](), ENDLESS, deadline=time.monotonic() + 0.3)
    assert outcome.stop_reason == "time_limit"


def test_an_interrupt_leaves_a_valid_tour():
    routing, interrupt = ranked(80), threading.Event()
    outcome = directed.run(
        routing, Job(interrupt=interrupt, on_improvement=lambda _: interrupt.set()), ENDLESS
    )
    assert outcome.stop_reason == "interrupted"
    assert np.isfinite(objective(routing, outcome.order))


def test_a_long_time_limit_is_not_waited_out():
    assert search(streets(40, 1, 8), deadline=time.monotonic() + 1e6)[0].stop_reason == "finished"


def test_is_never_worse_than_the_starting_tour():
    routing = ranked(80)
    good, cost = search(routing, Params(effort=0.3))
    assert search(routing, Params("start"), initial=np.roll(good.order, 7))[1] <= cost


def test_a_killed_program_leaves_its_tour():
    def kill():
        for child in psutil.Process().children():
            if child.name() == "ctsp2tsp-eax":
                child.kill()

    routing, timer = ranked(80), threading.Timer(0.5, kill)
    job = Job(on_improvement=lambda _: timer.ident or timer.start())
    outcome = directed.run(routing, job, ENDLESS)
    assert "signal 9" in outcome.failure
    assert not outcome.proven
    assert np.isfinite(objective(routing, outcome.order))
