"""Exact solving that anyone may use: our branch and cut, or a model in HiGHS. See docs/exact.md.

Imports `exact`, `lp` and `runner`.
"""

from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ctsp2tsp_adapters.contract import (
    Adapter,
    AdapterError,
    Form,
    Ints,
    Job,
    Needs,
    Outcome,
    RankedForm,
    RoutingForm,
    Tsp,
    TspForm,
    UnsuitableError,
)
from ctsp2tsp_adapters.exact import Statement, branch_and_cut
from ctsp2tsp_adapters.highs.launch import launch
from ctsp2tsp_adapters.highs.task import Task
from ctsp2tsp_adapters.lp.arrays import tour_edges
from ctsp2tsp_adapters.lp.objective import ceiling, objective
from ctsp2tsp_adapters.lp.starts import routing_start, tsp_start
from ctsp2tsp_adapters.routing import Routing

PRIORITY_FORMULATIONS = ("f1", "f1-plus", "f2", "f2-plus")
_FORMULATIONS = ("auto", "cuts", "mtz", *PRIORITY_FORMULATIONS)

_NO_TOUR = "highs proved that no route keeps all the rules that have no price"
_FINE_EDGE = 2**40
_MOST_STOPS_COMPACT = 1_000  # a model with n² rows then takes a few gigabytes in HiGHS
_MOST_STOPS_EXPORT = 2_000
_MOST_ARCS_PHASES = 2_000_000


@dataclass(frozen=True)
class Params:
    formulation: str = "auto"

    def __post_init__(self) -> None:
        if self.formulation not in _FORMULATIONS:
            raise ValueError(
                f"formulation must be one of {', '.join(_FORMULATIONS)}, not {self.formulation!r}"
            )


def version() -> str | None:
    package = find_spec("highspy")
    if package is None or package.origin is None:
        return None
    installed = Path(package.origin).parent.parent.glob("highspy-*.dist-info")
    return next((folder.stem.removeprefix("highspy-") for folder in installed), "of unknown version")


def max_edge(n: int) -> int:
    """Costs reach HiGHS divided down to its range, and tours are summed in 64 bits."""
    return min(2**50, 2**61 // (n + 1))


def form(needs: Needs, params: Params) -> Form:
    formulation = params.formulation
    if formulation in PRIORITY_FORMULATIONS and not needs.priorities:
        raise UnsuitableError(f"formulation={formulation} needs priorities, and --start or --open")
    if needs.mixing is not None and formulation not in ("auto", *PRIORITY_FORMULATIONS):
        raise UnsuitableError(f"formulation={formulation} cannot take d = {needs.mixing}; leave it out")
    if needs.relations and formulation not in ("auto", "cuts"):
        raise UnsuitableError(f"formulation={formulation} cannot take rules; leave it out")
    if needs.levels > 1 and formulation in PRIORITY_FORMULATIONS:
        raise UnsuitableError(f"formulation={formulation} cannot take nested clusters; leave it out")
    compact = needs.mixing is not None or formulation not in ("auto", "cuts")
    if compact and needs.stops > _MOST_STOPS_COMPACT:
        model = f"formulation={formulation}" if needs.mixing is None else f"d = {needs.mixing}"
        raise UnsuitableError(
            f"with {model} it takes at most {_MOST_STOPS_COMPACT:,} stops, not {needs.stops:,}; "
            "use --solver auto"
        )
    if formulation in PRIORITY_FORMULATIONS:
        return RankedForm(partial(run_priority, params=params), max_edge, _FINE_EDGE)
    if formulation != "mtz" and (needs.relations or needs.asymmetric or needs.mixing is not None):
        return RoutingForm(run_routing, max_edge, _FINE_EDGE)
    return TspForm(partial(run, params=params), max_edge, _FINE_EDGE, asymmetric=formulation == "mtz")


def run(tsp: Tsp, job: Job, params: Params) -> Outcome:
    start, outer = tsp_start(tsp, job.initial), [level.tolist() for level in tsp.outer]
    formulation = "mtz" if params.formulation == "mtz" else "cuts"
    task = Task(
        formulation, tsp.clusters.tolist(), start.tolist(), job.seed, job.threads, tsp.ring, outer=outer
    )
    if formulation == "cuts":
        return _cut(task, Statement.of_tsp(tsp, start), job)
    return launch(task, tsp.row_blocks(penalised=False), tsp.length, tsp.tour_penalty, job)


def run_priority(matrix: Ints, ranks: Ints, relax: int, job: Job, params: Params) -> Outcome:
    """Solve a published model of the d-relaxed priority rule. Stop 0 is the depot, with rank -1."""
    start = np.argsort(ranks, kind="stable") if job.initial is None else job.initial
    task = Task(params.formulation, ranks.tolist(), start.tolist(), job.seed, job.threads, relax=relax)
    return launch(task, [matrix], lambda order: int(matrix[*tour_edges(order)].sum()), 0, job)


def run_routing(routing: Routing, job: Job) -> Outcome:
    start, ranks = routing_start(routing, job.initial), routing.ranks
    task = Task("cuts", routing.parents[: routing.n].tolist(), start.tolist(), job.seed, job.threads)
    task = replace(task, parents=routing.parents.tolist(), clauses=routing.clauses, relax=routing.relax)
    if ranks is None:
        outcome = _cut(task, Statement.of_routing(routing, start), job)
    else:
        fits = _phase_arcs(ranks, routing.relax) <= _MOST_ARCS_PHASES  # the size of F2 does not grow with d
        task = replace(task, formulation="phases" if fits else "f2-plus", groups=ranks.tolist())
        outcome = launch(task, [routing.matrix], partial(objective, routing), 0, job)
    if outcome.lower_bound == ceiling(routing):
        return outcome._replace(proven=False, lower_bound=None, notes=(_NO_TOUR,))
    return outcome


def _cut(task: Task, statement: Statement, job: Job) -> Outcome:
    if job.keep_files is not None:
        try:
            task.save(job.keep_files, statement.row_blocks())
        except OSError as error:
            raise AdapterError(f"cannot use the files for highs: {error}") from error
    return branch_and_cut(statement, job)


def export_mtz(tsp: Tsp, path: Path) -> None:
    """Write the Chisman model on the base costs: as MPS for the suffix .mps, else in the LP format."""
    if tsp.n > _MOST_STOPS_EXPORT:
        raise AdapterError(
            f"with n² rows, the model takes at most {_MOST_STOPS_EXPORT:,} stops, not {tsp.n:,}; "
            "write a .tsp file, or solve with --solver eax"
        )
    from ctsp2tsp_adapters.highs.export import write_mtz

    write_mtz(tsp, path)


def _phase_arcs(ranks: Ints, relax: int) -> int:
    sizes = np.bincount(ranks[1:])
    phases = range(max(1, len(sizes) - relax))
    return sum(int(sizes[k : k + relax + 1].sum() * sizes[k : k + 2 * relax + 2].sum()) for k in phases)


ADAPTER = Adapter(Params, version, form)
