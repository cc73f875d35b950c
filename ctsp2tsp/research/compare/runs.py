"""One run: how it is made, and what is kept of it."""

import time
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from ctsp2tsp.api.solving import solve, warm_up
from ctsp2tsp.errors import Ctsp2TspError, InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import StopId
from ctsp2tsp.research.compare.plan import Task
from ctsp2tsp.solving.registry import AUTO, choose
from ctsp2tsp.workers.contract import Lost
from ctsp2tsp.workers.machine import describe_machine
from ctsp2tsp.workers.recheck import tour_holds

Progress: TypeAlias = list[tuple[float, Cost]]  # the second at which each better objective was reached

_SCALING_ERROR = 1e-6  # solvers report real-valued costs as they were rounded for them


@dataclass(frozen=True, kw_only=True)
class Run:
    # failed: the solver broke. unsupported: it cannot take the instance. invalid: the tour breaks a rule.
    status: Literal["optimal", "feasible", "failed", "unsupported", "invalid"]
    cost: Cost | None = None  # None unless there is a valid tour
    objective: Cost | None = None  # what runs are ranked by; the cost, unless rules have prices
    seconds: float | None = None
    stop_reason: str | None = None
    lower_bound: Cost | None = None
    message: str = ""  # the error, or the solver's warnings
    progress: Progress = field(default_factory=list)
    machine: dict[str, str] = field(default_factory=dict)
    version: str | None = None  # of ctsp2tsp
    solver_version: str | None = None
    tour: list[StopId] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        if self.objective is None:
            object.__setattr__(self, "objective", self.cost)


class Trial(NamedTuple):
    """A task as a worker takes it."""

    task: Task

    @property
    def solver(self) -> str:
        return self.task.competitor.solver

    @property
    def threads(self) -> int:
        return self.task.settings.threads

    def perform(self) -> Run:
        try:
            run = _solve(self.task)
        except Ctsp2TspError as error:
            run = Run(status="failed", message=str(error))
        except Exception as error:  # whatever one solver does, the other runs go on
            run = Run(status="failed", message=f"{type(error).__name__}: {error}")
        return replace(run, machine=describe_machine())


def lost_run(lost: Lost) -> Run:
    return Run(status="failed", stop_reason="interrupted" if lost.interrupted else None, message=lost.message)


def refusal(task: Task) -> Run | None:
    """The row of a solver that cannot take the instance."""
    try:
        choose(task.competitor.solver, task.problem.instance)
    except InputError as error:
        obstacle = str(error).partition(";")[0]  # the advice that follows is for `solve`
        return Run(status="unsupported", message=obstacle.partition(" ")[2])
    return None


def holds(task: Task, run: Run) -> bool:
    """Whether a run that comes from a file or another machine has the valid tour that its cost claims."""
    return run.cost is None or tour_holds(task.problem.instance, run.tour, run.cost, run.objective)


def _solve(task: Task) -> Run:
    instance, params = task.problem.instance, task.competitor.params
    solver = choose(task.competitor.solver, instance)
    warm_up(solver.name, params)
    if solver.start is not None:
        warm_up(choose(AUTO, instance).name)

    progress: Progress = []
    began = time.monotonic()
    result = solve(
        instance,
        task.competitor.solver,
        seed=task.seed,
        time_limit=task.settings.time_limit,
        threads=task.settings.threads,
        params=params,
        on_progress=lambda cost: progress.append((round(time.monotonic() - began, 5), cost)),
    )
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    objective = result.cost if result.objective is None else result.objective
    return Run(
        status=result.status,
        cost=result.cost,
        objective=objective,
        seconds=result.seconds,
        stop_reason=result.stop_reason,
        lower_bound=result.lower_bound,
        message="; ".join(result.warnings),
        progress=_ending_at(progress, result.seconds, objective),
        tour=result.tour,
    )


def _ending_at(progress: Progress, seconds: float, cost: Cost) -> Progress:
    """Only the final cost is verified, so no report below it counts."""
    slack = _SCALING_ERROR * abs(cost) if isinstance(cost, float) else 0
    reached = next((at for at, reported in progress if abs(reported - cost) <= slack), seconds)
    return [*(step for step in progress if step[1] > cost + slack), (min(reached, seconds), cost)]
