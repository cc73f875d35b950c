"""The models that go to HiGHS: those of the papers, and our phase model. See docs/exact.md.

Imports `lp` and `runner`. `name` is always the solver's, for messages and kept files.
"""

from functools import partial
from pathlib import Path

import numpy as np

from ctsp2tsp_adapters.contract import AdapterError, Ints, Job, Outcome, Tsp
from ctsp2tsp_adapters.highs.launch import launch
from ctsp2tsp_adapters.lp.arrays import tour_edges
from ctsp2tsp_adapters.lp.objective import objective
from ctsp2tsp_adapters.lp.starts import routing_start, tsp_start
from ctsp2tsp_adapters.lp.task import Task
from ctsp2tsp_adapters.routing import Routing

_MOST_STOPS_EXPORT = 2_000
_MOST_ARCS_PHASES = 2_000_000


def run_mtz(tsp: Tsp, job: Job, name: str) -> Outcome:
    """Solve Chisman's model."""
    task = Task.of_tsp("mtz", tsp, tsp_start(tsp, job.initial), job)
    return launch(name, task, tsp.row_blocks(penalised=False), tsp.length, tsp.tour_penalty, job)


def run_priority(matrix: Ints, ranks: Ints, relax: int, job: Job, formulation: str, name: str) -> Outcome:
    """Solve a published model of the d-relaxed priority rule. Stop 0 is the depot, with rank -1."""
    start = np.argsort(ranks, kind="stable") if job.initial is None else job.initial
    task = Task(formulation, ranks.tolist(), start.tolist(), job.seed, job.threads, relax=relax)
    return launch(name, task, [matrix], lambda order: int(matrix[*tour_edges(order)].sum()), 0, job)


def run_phases(routing: Routing, job: Job, name: str) -> Outcome:
    """Solve the phase model of the priority rule, or `f2-plus` where that would be too large."""
    assert routing.ranks is not None
    fits = _phase_arcs(routing.ranks, routing.relax) <= _MOST_ARCS_PHASES  # F2 does not grow with d
    task = Task.of_routing("phases" if fits else "f2-plus", routing, routing_start(routing, job.initial), job)
    return launch(name, task, [routing.matrix], partial(objective, routing), 0, job)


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
