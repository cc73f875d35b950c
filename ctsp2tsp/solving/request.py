"""What a search is asked to do, and what it brings back. Costs are in the input's units."""

import math
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Self

from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.reductions.penalty import PenaltyChoice
from ctsp2tsp.reductions.scaling import Units
from ctsp2tsp_adapters.contract import Job, StopReason

_START_SHARE = 0.3  # of the time limit, at most, for the route that another solver starts from


class Request(NamedTuple):
    interrupt: threading.Event
    seed: int = 1
    deadline: float | None = None  # on time.monotonic()
    use_spare_time: bool = True  # If not, the deadline only cuts in on the work of a run without one.
    threads: int = 1
    target: Cost | None = None
    penalty: PenaltyChoice = "auto"
    initial: Ints | None = None  # a valid route
    keep_files: Path | None = None
    on_log: Callable[[str], None] | None = None
    on_progress: Callable[[Cost], None] | None = None
    search: Callable[[], Ints] | None = None  # finds a better route than `initial`, once the solver has begun

    def with_share_of_time(self, share: float) -> Self:
        if self.deadline is None:
            return self
        now = time.monotonic()
        return self._replace(deadline=now + share * max(0.0, self.deadline - now))

    def for_starting_route(self) -> Self:
        """A quiet search that takes only the time that it needs."""
        early = self.with_share_of_time(_START_SHARE)
        return early._replace(use_spare_time=False, penalty="auto", keep_files=None, on_log=None)

    def raised_by(self, offset: Cost) -> Self:
        """The same request for a problem in which every route's objective is higher by `offset`."""
        report = self.on_progress
        return self._replace(
            target=None if self.target is None else self.target + offset,
            on_progress=None if report is None else lambda cost: report(cost - offset),
        )

    def halted(self) -> StopReason | None:
        if self.interrupt.is_set():
            return "interrupted"
        return "time_limit" if self.deadline is not None and time.monotonic() >= self.deadline else None

    def job(self, units: Units, order_of: Callable[[Ints], Ints]) -> Job:
        """The same request in a solver's units and numbering."""
        report, search = self.on_progress, self.search
        return Job(
            seed=self.seed,
            deadline=self.deadline,
            use_spare_time=self.use_spare_time,
            threads=self.threads,
            target=units.solver_target(self.target),
            initial=None if self.initial is None else order_of(self.initial),
            keep_files=self.keep_files,
            on_log=self.on_log,
            on_improvement=None if report is None else lambda length: report(units.true_cost(length)),
            interrupt=self.interrupt,
            search=None if search is None else lambda: order_of(search()),
        )


class Found(NamedTuple):
    route: Ints | None  # None when the solver was stopped before its first tour
    stop_reason: StopReason = "finished"
    lower_bound: Cost | None = None
    notes: tuple[str, ...] = ()
    failure: str | None = None  # how the solver died

    @property
    def impossible(self) -> bool:
        """Whether the solver has proven that there is no valid route."""
        return self.lower_bound == math.inf
