"""Run the bundled program, and keep what it has reported when it ends or is stopped.

`name` is always the solver's, for messages and kept files.
"""

from pathlib import Path

from ctsp2tsp_adapters import highs
from ctsp2tsp_adapters.contract import AdapterError, Job, Outcome, Tsp
from ctsp2tsp_adapters.exact.statement import Statement
from ctsp2tsp_adapters.lp.objective import ceiling
from ctsp2tsp_adapters.lp.reports import Reports
from ctsp2tsp_adapters.lp.task import Task
from ctsp2tsp_adapters.routing import Routing
from ctsp2tsp_adapters.runner import Program, job_stop_reason, run_program
from ctsp2tsp_adapters.runner.bundled import bundled


def run_tsp(tsp: Tsp, job: Job, name: str = "exact") -> Outcome:
    statement = Statement.of_tsp(tsp, job.initial)
    if job.keep_files is not None:
        _keep(Task.of_tsp("cuts", tsp, statement.start, job), statement, job.keep_files, name)
    return branch_and_cut(statement, job, name=name)


def run_routing(routing: Routing, job: Job, name: str = "exact") -> Outcome:
    if routing.ranks is not None:
        outcome = highs.run_phases(routing, job, name)
    else:
        statement = Statement.of_routing(routing, job.initial)
        if job.keep_files is not None:
            _keep(Task.of_routing("cuts", routing, statement.start, job), statement, job.keep_files, name)
        outcome = branch_and_cut(statement, job, name=name)
    if outcome.lower_bound == ceiling(routing):
        note = f"{name} proved that no route keeps all the rules that have no price"
        return outcome._replace(proven=False, lower_bound=None, notes=(note,))
    return outcome


def branch_and_cut(statement: Statement, job: Job, effort: int = 0, name: str = "exact") -> Outcome:
    """`effort` limits the work by a count, in which a second is about 10⁹; it then uses one thread."""
    reports = Reports(statement.start, statement.measure, statement.penalty, job)
    if stopped := job_stop_reason(job) or reports.at_target():
        return reports.outcome(stopped)
    program = Program(name, [bundled("exact")], statement.chunks(job, effort))
    ended = run_program(program, job, on_line=reports.read, should_stop=reports.at_target)
    return reports.outcome(ended.stopped, ended.failure)


def _keep(task: Task, statement: Statement, folder: Path, name: str) -> None:
    try:
        task.save(folder, name, statement.row_blocks())
    except OSError as error:
        raise AdapterError(f"cannot use the files for {name}: {error}") from error
