"""Make the process start quickly: loading modules is most of a small solve."""

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 10_000
_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
_STACK_SLOTS = 2**15  # just over 256 KB, for which Python sets aside twice that


def with_room_for_frames(function: Callable[[], None]) -> Callable[[], None]:
    """Python maps and unmaps a block whenever its frames cross the end of one, which loading numpy does up to
    two thousand times. A large frame gets a large block, and all that it calls fits in the rest."""
    function.__code__ = function.__code__.replace(co_stacksize=_STACK_SLOTS)
    return function


@contextmanager
def loading() -> Iterator[None]:
    """Modules hold no garbage to search for. BLAS's idle threads would spin on the solver's cores."""
    gc.disable()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    chosen = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    try:
        yield
    finally:
        if not chosen:
            del os.environ[_BLAS_THREADS]  # a user's own solver chooses for itself
        gc.freeze()
        gc.enable()
