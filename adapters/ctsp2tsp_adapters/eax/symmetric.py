"""The TSP with +M goes to the program in binary; adapters/eax/src/protocol.cpp reads it."""

import struct
from collections.abc import Iterator

import numpy as np

from ctsp2tsp_adapters.contract import Job, Outcome, Tsp
from ctsp2tsp_adapters.eax.header import ABSENT, request_header
from ctsp2tsp_adapters.eax.replies import converse
from ctsp2tsp_adapters.eax.settings import Params

# By the first word of a metric's name, in the order of the program's own numbering.
_METRICS = ("EUC", "CEIL", "ATT", "MAN", "MAX", "SPHERE", "EXPLICIT", "GEO", "GEOM")
_LARGEST_SUM = 2**55  # the program raises the penalty to some dozens of times the largest edge
# So few stops are solved exactly. They go as a matrix, so that the proof is of the very costs that we have.
_MOST_EXHAUSTIVE_STOPS = 16


def max_edge(n: int) -> int:
    return _LARGEST_SUM // n


def run(tsp: Tsp, job: Job, params: Params) -> Outcome:
    outcome = converse((), request(tsp, job, params), job, tsp.n, tsp.tour_penalty)
    return outcome._replace(notes=_ignored(tsp, params))


def _ignored(tsp: Tsp, params: Params) -> tuple[str, ...]:
    notes = params.ignored(["effort"], "only the search for one-way costs and rules takes it")
    genetic = ["population", "offspring"]
    if tsp.n <= _MOST_EXHAUSTIVE_STOPS:
        return notes + params.ignored(["method", *genetic], "so few stops are solved exactly")
    if params.method in ("local", "start"):
        return notes + params.ignored(genetic, f"method={params.method} breeds no tours of the stops")
    return notes


def request(tsp: Tsp, job: Job, params: Params) -> Iterator[bytes]:
    geometry = tsp.geometry if tsp.n > _MOST_EXHAUSTIVE_STOPS else None
    free_stop = None if geometry is None else geometry.free_stop
    yield request_header(tsp.n, job, params, tsp.tour_penalty)
    yield struct.pack(
        "=6qd",
        tsp.m,
        len(tsp.outer),
        _METRICS.index("EXPLICIT" if geometry is None else geometry.metric.partition("_")[0]),
        ABSENT if free_stop is None else free_stop,
        tsp.ring,
        tsp.penalty,
        0.0 if geometry is None else geometry.radius,
    )
    yield tsp.clusters.astype(np.int32).tobytes()
    members = np.empty(tsp.m, dtype=np.int64)
    members[tsp.clusters] = np.arange(tsp.n)
    yield np.array([level[members] for level in reversed(tsp.outer)], dtype=np.int32).T.tobytes()
    if geometry is None:
        yield from (rows.astype(np.int64).tobytes() for rows in tsp.row_blocks(penalised=False))
    else:
        yield np.pad(geometry.points, ((0, 0), (0, 3 - geometry.points.shape[1]))).tobytes()
    if job.initial is not None:
        yield job.initial.astype(np.int32).tobytes()
