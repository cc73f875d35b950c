"""Make the runs of a plan that its folder does not hold yet."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ctsp2tsp.research.compare.plan import Plan, Task
from ctsp2tsp.research.compare.rows import Row
from ctsp2tsp.research.compare.runs import Run, Trial, holds, lost_run, refusal
from ctsp2tsp.research.compare.store import Store
from ctsp2tsp.workers.contract import Lost, Runner


class Executed(NamedTuple):
    rows: list[Row]
    made: int
    resumed: int


def execute(
    plan: Plan, store: Store, runner: Runner, *, retry_failed: bool, on_count: Callable[[int, int], None]
) -> Executed:
    """`on_count` is told how many of how many runs are finished."""
    rows: list[Row] = []

    def add(task: Task, run: Run) -> None:
        # Tours stay in the store: thousands of long ones would fill the memory.
        rows.append(Row(task.problem, task.competitor.name, task.seed, replace(run, tour=[])))

    def finish(trial: Trial, outcome: Run | Lost) -> None:
        task, run = trial.task, lost_run(outcome) if isinstance(outcome, Lost) else outcome
        if not holds(task, run):
            run = Run(status="invalid", message="the tour does not pass the verifier", machine=run.machine)
        if run.stop_reason != "interrupted":
            run = store.save(task, run)
        add(task, run)
        on_count(len(rows), len(tasks))

    tasks, missing, resumed = plan.tasks(), [], 0
    for task in tasks:
        if refused := refusal(task):
            add(task, refused)
        elif (stored := store.load(task)) and not (retry_failed and stored.cost is None):
            add(task, stored)
            resumed += 1
        else:
            missing.append(task)
    on_count(len(rows), len(tasks))
    runner.run(map(Trial, missing), finish)
    return Executed(rows, len(missing), resumed)
