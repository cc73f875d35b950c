"""Run the bundled program, and keep what it has reported when it ends or is stopped.

`name` is always the solver's, for messages and kept files.
"""

from pathlib import Path

from ctsp2tsp_adapters import highs
from ctsp2tsp_adapters.contract import AdapterError, Job, Outcome, Tsp
from ctsp2tsp_adapters.exact.statement import NO_LIMIT, Budget, Statement
from ctsp2tsp_adapters.lp.objective import ceiling
from ctsp2tsp_adapters.lp.reports import Reports
from ctsp2tsp_adapters.lp.task import Task
from ctsp2tsp_adapters.routing import Routing
from ctsp2tsp_adapters.runner import Program, job_stop_reason, run_program
from ctsp2tsp_adapters.runner.bundled import bundled


def run_tsp(tsp: Tsp, job: Job, name: str = "exact", budget: Budget = NO_LIMIT) -> Outcome:
    statement = Statement.of_tsp(tsp, job.initial)
    if job.keep_files is not None:
        _keep(Task.of_tsp("cuts", tsp, statement.start, job), statement, job.keep_files, name)
    return branch_and_cut(statement, job, budget, name)


def run_routing(routing: Routing, job: Job, name: str = "exact", budget: Budget = NO_LIMIT) -> Outcome:
    # The phase model is the stronger for priorities, but it has no windows and cannot count its work.
    if routing.ranks is not None and routing.timing is None and budget == NO_LIMIT:
        outcome = highs.run_phases(routing, job, name)
    else:
        statement = Statement.of_routing(routing, job.initial)
        if job.keep_files is not None:
            _keep(Task.of_routing("cuts", routing, statement.start, job), statement, job.keep_files, name)
        outcome = branch_and_cut(statement, job, budget, name)
    if outcome.lower_bound == ceiling(routing):
        windows = routing.timing is not None and routing.timing.late_price is None
        notes = () if windows else (f"{name} proved that no route keeps all the rules that have no price",)
        return Outcome(None, proven=True, notes=notes)
    return outcome


def branch_and_cut(statement: Statement, job: Job, budget: Budget = NO_LIMIT, name: str = "exact") -> Outcome:
    reports = Reports(statement.start, statement.measure, statement.penalty, job)
    if stopped := job_stop_reason(job) or reports.at_target():
        return reports.outcome(stopped)
    program = Program(name, [bundled("exact")], statement.chunks(job, budget, reports.take))
    ended = run_program(program, job, on_line=reports.read, should_stop=reports.at_target)
    return reports.outcome(ended.stopped, ended.failure)


def _keep(task: Task, statement: Statement, folder: Path, name: str) -> None:
    try:
        task.save(folder, name, statement.row_blocks())
    except OSError as error:
        raise AdapterError(f"cannot use the files for {name}: {error}") from error
