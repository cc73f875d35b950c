"""Run the worker on a task, and keep what it has reported when it ends or is stopped."""

from collections.abc import Callable, Iterable
from itertools import takewhile

import numpy as np

from ctsp2tsp_adapters.contract import Ints, Job, Outcome
from ctsp2tsp_adapters.lp.reports import Reports
from ctsp2tsp_adapters.lp.task import Task
from ctsp2tsp_adapters.runner import job_stop_reason, python_worker, run_program, scratch_folder


def launch(
    name: str, task: Task, row_blocks: Iterable[Ints], measure: Callable[[Ints], int], penalty: int, job: Job
) -> Outcome:
    """`measure` gives a tour's cost, which includes `penalty`; the rows do not."""
    reports = Reports(np.array(task.start), measure, penalty, job)
    with scratch_folder(name, job.keep_files) as scratch:
        task.save(scratch.folder, name, takewhile(lambda _: job_stop_reason(job) is None, row_blocks))
        if stopped := job_stop_reason(job) or reports.at_target():
            return reports.outcome(stopped)
        worker = python_worker(name, "ctsp2tsp_adapters.highs.worker", name)
        ended = run_program(worker, job, scratch, on_line=reports.read, should_stop=reports.at_target)
    return reports.outcome(ended.stopped, ended.failure)
