"""The header that begins every request to the program; adapters/eax/src/request_header.cpp reads it."""

import math
import struct

from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.eax.settings import METHODS, Params

ABSENT = -1
_PROTOCOL_VERSION = 4


def request_header(stops: int, job: Job, params: Params, offset: int = 0) -> bytes:
    """`offset` is what the job's costs hold and the program's do not: the penalties."""
    seconds = job.seconds_left()
    return struct.pack(
        "=10q2d",
        _PROTOCOL_VERSION,
        stops,
        ABSENT if job.target is None else job.target - offset,
        job.seed,
        job.threads,
        METHODS.index(params.method),
        params.population or 0,
        params.offspring,
        job.initial is not None,
        job.use_spare_time,
        params.effort,
        math.inf if seconds is None else seconds,
    )
