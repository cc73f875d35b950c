"""The best tour and bound that a solver's process has printed so far."""

from collections.abc import Callable

import numpy as np

from ctsp2tsp_adapters.contract import Ints, Job, Outcome, StopReason
from ctsp2tsp_adapters.lp.progress import BOUND, TOUR


class Reports:
    def __init__(self, start: Ints, measure: Callable[[Ints], int], penalty: int, job: Job) -> None:
        """`measure` gives a tour's cost, which includes `penalty`; the bounds that are printed do not."""
        self._measure = measure
        self._penalty = penalty
        self._job = job
        self.order = start
        self.length = measure(start)
        # No cost is negative, so a start that costs nothing needs no proof, and the worker sends none.
        self.bound = penalty if self.length == penalty else None

    def read(self, line: str) -> bool:
        """Whether the line was a report. One that was cut short by a signal lacks its full stop."""
        kind, *words = line.split() or [""]
        if kind == BOUND and words[-1:] == ["."]:
            self.bound = int(words[0]) + self._penalty
        elif kind == TOUR and words[-1:] == ["."]:
            self.take(np.array(words[:-1], dtype=np.int64))
        return kind in (BOUND, TOUR)

    def take(self, order: Ints) -> None:
        """A solver that was given a relaxation may report a tour that is in fact no better."""
        length = self._measure(order)
        if length >= self.length:
            return
        self.order, self.length = order, length
        if length == self._penalty:
            self.bound = length
        if self._job.on_improvement:
            self._job.on_improvement(length)

    def at_target(self) -> StopReason | None:
        return "target" if self._job.target is not None and self.length <= self._job.target else None

    def outcome(self, stopped: StopReason | None, failure: str | None = None) -> Outcome:
        proven = self.bound is not None and self.bound >= self.length
        return Outcome(self.order, stopped or "finished", proven, self.bound, failure=failure)
