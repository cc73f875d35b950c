"""A routing problem goes to the program in binary; adapters/eax/src/directed/request.cpp reads it."""

import struct
import threading
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ctsp2tsp_adapters.contract import Geometry, Ints, Job, Outcome, Tsp
from ctsp2tsp_adapters.eax import symmetric
from ctsp2tsp_adapters.eax.header import ABSENT, request_header
from ctsp2tsp_adapters.eax.replies import converse
from ctsp2tsp_adapters.eax.settings import Params
from ctsp2tsp_adapters.routing import Points, Routing

FINE_EDGE = 2**36  # leaves room for a forbidden edge, which is dearer than a whole route
_LARGEST_SUM = 2**50  # the program adds tolls and bonuses of some hundred times the largest edge
_CHUNK_ENTRIES = 250_000
# With so many stops for each rule, most of the guide tour survives, and it is worth most of the time.
_STOPS_PER_RULE = 10
_GUIDE_SHARE = 0.6


def max_edge(n: int) -> int:
    return _LARGEST_SUM // n


def run(routing: Routing, job: Job, params: Params) -> Outcome:
    if isinstance(routing.costs, Points):
        return _run_guided(routing, routing.costs, job, params)
    outcome = converse(["directed"], request(routing, job, params), job, routing.n)
    if params.method not in ("local", "start"):
        return outcome
    why = f"method={params.method} breeds no tours"
    return outcome._replace(notes=params.ignored(["population", "offspring"], why))


def request(routing: Routing, job: Job, params: Params) -> Iterator[bytes]:
    matrix = routing.matrix
    yield request_header(routing.n, job, params)
    yield from _rules(routing)
    yield from _rows(matrix)
    if routing.timing:
        yield from _rows(routing.timing.travel)
        yield from _rows(np.array([routing.timing.earliest, routing.timing.latest]))
    if job.initial is not None:
        yield job.initial.astype(np.int32).tobytes()


def _rules(routing: Routing) -> Iterator[bytes]:
    clauses, timing = routing.clauses, routing.timing
    links = [
        (number, link.kind == "then", link.a, link.b)
        for number, clause in enumerate(clauses)
        for link in clause.links
    ]
    yield struct.pack(
        "=7q",
        len(routing.parents),
        routing.has_depot,
        len(clauses),
        len(links),
        ABSENT if routing.ranks is None else routing.relax,
        timing is not None,
        ABSENT if timing is None or timing.late_price is None else timing.late_price,
    )
    yield routing.parents.astype(np.int32).tobytes()
    yield np.array([ABSENT if price is None else price for _, price in clauses], dtype=np.int64).tobytes()
    yield np.array(links, dtype=np.int32).tobytes()
    if routing.ranks is not None:
        yield routing.ranks.astype(np.int32).tobytes()


def _rows(table: Ints) -> Iterator[bytes]:
    step = max(1, _CHUNK_ENTRIES // table.shape[1])
    for first in range(0, len(table), step):
        yield table[first : first + step].astype(np.int64, copy=False).tobytes()


def _run_guided(routing: Routing, points: Points, job: Job, params: Params) -> Outcome:
    """The symmetric search finds a guide tour that ignores the rules, and the directed search mends it."""
    *outer, clusters = points.levels or (np.zeros(routing.n, dtype=np.int64),)
    geometry = Geometry(points.metric, points.points, points.radius, points.free_stop)
    tsp = Tsp(points.between, clusters, 2 * points.largest + 1, geometry=geometry, outer=tuple(outer))
    guide = _guide(routing, tsp, job, params)
    is_late = guide.order is None or job.seconds_left() == 0
    if is_late:
        # A route that merely keeps the rules is many times too long, so a first tour is worth a moment more.
        job, params = replace(job, deadline=None), replace(params, method="start")
    if guide.order is None:
        guide = _guide(routing, tsp, job, params)
    if guide.order is None:
        return guide
    # Mending takes a moment, and must not be skipped if the user has interrupted the first search.
    if job.interrupt.is_set():
        job = replace(job, interrupt=threading.Event(), deadline=time.monotonic())
    mended = converse(
        ["points"], _guided_request(routing, points, tsp, guide.order, job, params), job, routing.n
    )
    if guide.stop_reason == "interrupted":
        return mended._replace(stop_reason="interrupted")
    return mended._replace(stop_reason="time_limit") if is_late else mended


def _guide(routing: Routing, tsp: Tsp, job: Job, params: Params) -> Outcome:
    if routing.ranks is not None or len(routing.clauses) * _STOPS_PER_RULE > routing.n:
        params = replace(params, method="start")
    seconds = job.seconds_left()
    deadline = None if seconds is None else time.monotonic() + _GUIDE_SHARE * seconds
    return symmetric.run(
        tsp, replace(job, deadline=deadline, target=None, initial=None, on_improvement=None), params
    )


def _guided_request(
    routing: Routing, points: Points, tsp: Tsp, guide: Ints, job: Job, params: Params
) -> Iterator[bytes]:
    target = None if job.target is None else job.target + tsp.tour_penalty  # the request takes that off again
    yield from symmetric.request(tsp, replace(job, initial=guide, target=target), params)
    yield from _rules(routing)
    yield struct.pack("=d", points.factor)
    if routing.has_depot:
        stops, depot = np.arange(routing.n), np.zeros(routing.n, dtype=np.int64)
        yield from _rows(np.array([points.between(depot, stops), points.between(stops, depot)]))
    initial = np.empty(0) if job.initial is None else job.initial
    yield struct.pack("=q", len(initial)) + initial.astype(np.int32).tobytes()
