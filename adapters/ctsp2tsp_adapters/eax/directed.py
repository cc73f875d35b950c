"""A routing problem goes to the program in binary; adapters/eax/src/directed/request.cpp reads it."""

import struct
from collections.abc import Iterator

import numpy as np

from ctsp2tsp_adapters.contract import Job, Outcome
from ctsp2tsp_adapters.eax.header import ABSENT, request_header
from ctsp2tsp_adapters.eax.replies import converse
from ctsp2tsp_adapters.eax.settings import Params
from ctsp2tsp_adapters.routing import Routing

FINE_EDGE = 2**36  # leaves room for a forbidden edge, which is dearer than a whole route
_LARGEST_SUM = 2**50  # the program adds tolls and bonuses of some hundred times the largest edge
_CHUNK_ENTRIES = 250_000


def max_edge(n: int) -> int:
    return _LARGEST_SUM // n


def run(routing: Routing, job: Job, params: Params) -> Outcome:
    outcome = converse(["directed"], request(routing, job, params), job, routing.n)
    if params.method not in ("local", "start"):
        return outcome
    why = f"method={params.method} breeds no tours"
    return outcome._replace(notes=params.ignored(["population", "offspring"], why))


def request(routing: Routing, job: Job, params: Params) -> Iterator[bytes]:
    clauses = routing.clauses
    links = [
        (number, link.kind == "then", link.a, link.b)
        for number, clause in enumerate(clauses)
        for link in clause.links
    ]
    relax = ABSENT if routing.ranks is None else routing.relax
    yield request_header(routing.n, job, params)
    yield struct.pack("=5q", len(routing.parents), routing.has_depot, len(clauses), len(links), relax)
    yield routing.parents.astype(np.int32).tobytes()
    yield np.array([ABSENT if price is None else price for _, price in clauses], dtype=np.int64).tobytes()
    yield np.array(links, dtype=np.int32).tobytes()
    if routing.ranks is not None:
        yield routing.ranks.astype(np.int32).tobytes()
    step = max(1, _CHUNK_ENTRIES // routing.n)
    for first in range(0, routing.n, step):
        yield routing.matrix[first : first + step].astype(np.int64, copy=False).tobytes()
    if job.initial is not None:
        yield job.initial.astype(np.int32).tobytes()
