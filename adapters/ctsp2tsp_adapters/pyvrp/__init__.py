"""PyVRP's iterated local search, with one vehicle: clusters by +M, and its own time windows.

Imports `runner`, and no other solver.
"""

from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ctsp2tsp_adapters.contract import Adapter, Ints, Job, Needs, Outcome, RoutingForm, StopReason
from ctsp2tsp_adapters.pyvrp.problem import arrays, exits
from ctsp2tsp_adapters.routing import Routing
from ctsp2tsp_adapters.runner import python_worker, run_program, scratch_folder

_PROBLEM = "pyvrp.npz"
_LARGEST_EDGE = 2**34  # with M at several levels, an edge stays within PyVRP's 2**44
_FINE_EDGE = 10**6  # PyVRP weighs lateness against costs within fixed limits, so costs must not be huge


@dataclass(frozen=True)
class Params:
    patience: int | None = None  # iterations without a better tour; by default 5,000, or until the time limit

    def __post_init__(self) -> None:
        if self.patience is not None and self.patience < 1:
            raise ValueError(f"patience must be 1 or more, not {self.patience}")


def version() -> str | None:
    package = find_spec("pyvrp")
    if package is None or package.origin is None:
        return None
    installed = Path(package.origin).parent.parent.glob("pyvrp-*.dist-info")
    return next((folder.stem.removeprefix("pyvrp-") for folder in installed), "of unknown version")


def form(needs: Needs, params: Params) -> RoutingForm:
    return RoutingForm(partial(run, params=params), lambda n: _LARGEST_EDGE, _FINE_EDGE)


def run(routing: Routing, job: Job, params: Params) -> Outcome:
    patience = params.patience or (5_000 if job.deadline is None else 2**62)
    progress = _Progress(routing, job)
    with scratch_folder("pyvrp", job.keep_files) as scratch:
        np.savez(scratch.folder / _PROBLEM, *arrays(routing, job.initial))
        worker = python_worker("pyvrp", Path(__file__).with_name("worker.py"), _PROBLEM, job.seed, patience)
        ended = run_program(worker, job, scratch, on_line=progress.read, should_stop=progress.at_target)
    if progress.order is None:
        ended.check()
    return Outcome(progress.order, ended.stopped or "finished", failure=ended.failure)


class _Progress:
    """Keeps the least late, and then the shortest, of the worker's tours that split no cluster."""

    def __init__(self, routing: Routing, job: Job) -> None:
        self._routing, self._job = routing, job
        self._exits = exits(routing)
        self._best = (np.inf, np.inf)
        self.order: Ints | None = None

    def read(self, line: str) -> bool:
        if not (line.startswith("tour ") and line.endswith(" end")):
            return False
        routing, order = self._routing, np.array(line.split()[1:-1], dtype=np.int64)
        clusters = len(routing.parents) - routing.n
        if len(order) != routing.n or self._exits[order, np.roll(order, -1)].sum() > clusters:
            return True
        lateness = 0 if routing.timing is None else routing.timing.lateness(order)
        length = routing.length(order)
        if (lateness, length) < self._best:
            self._best, self.order = (lateness, length), order
            if self._job.on_improvement and not lateness:
                self._job.on_improvement(length)
        return True

    def at_target(self) -> StopReason | None:
        return "target" if self._job.target is not None and self._best <= (0, self._job.target) else None


ADAPTER = Adapter(Params, version, form)
