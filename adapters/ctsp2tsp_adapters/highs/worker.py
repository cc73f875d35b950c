"""HiGHS in a process of its own. It reads the task that its argument names, and prints its progress."""

import math
import sys
from functools import partial
from pathlib import Path

import numpy as np

from ctsp2tsp_adapters.contract import AdapterError, Ints, Tsp
from ctsp2tsp_adapters.highs import published
from ctsp2tsp_adapters.highs.clauses import add_clauses
from ctsp2tsp_adapters.highs.mip import cost_unit, solve_mip, was_too_coarse
from ctsp2tsp_adapters.highs.model import Model
from ctsp2tsp_adapters.lp.objective import ceiling, objective
from ctsp2tsp_adapters.lp.progress import Progress
from ctsp2tsp_adapters.lp.task import Task


def solve(task: Task, matrix: Ints, progress: Progress) -> None:
    groups = np.array(task.groups)
    if task.formulation == "phases":
        # Only this model needs SciPy's graph routines, which are slow to import.
        from ctsp2tsp_adapters.highs.phases.network import Network
        from ctsp2tsp_adapters.highs.phases.solve import solve_phases

        network = Network.of(matrix, groups, task.relax)
        solve_phases(network, task.routing(matrix), progress, task.seed, task.threads)
    else:
        model = _published_model(task, matrix, progress.length)
        add_clauses(model, task.routing(matrix))
        unit = math.inf
        while was_too_coarse(unit, progress):
            unit = cost_unit(progress)
            solve_mip(model, model.values_of(progress.order), progress, task.seed, task.threads)


def _tsp(task: Task, matrix: Ints) -> Tsp:
    return Tsp(
        lambda a, b: matrix[a, b], np.array(task.groups), 0, task.ring, outer=tuple(map(np.array, task.outer))
    )


def _published_model(task: Task, matrix: Ints, length: int) -> Model:
    if task.formulation == "mtz":
        return published.mtz(_tsp(task, matrix))
    ranks = np.array(task.groups)
    if task.formulation.startswith("f1"):
        model = published.f1(matrix, ranks, task.relax, length)
    else:
        model = published.f2(matrix, ranks, task.relax)
    if task.formulation.endswith("plus"):
        published.strengthen(model, ranks, task.relax)
    return model


def main() -> None:
    try:
        task, matrix = Task.load(Path(), sys.argv[1])
        routing = task.routing(matrix)
        measure = partial(objective, routing)
        solve(task, matrix, Progress(measure, np.array(task.start), ceiling=ceiling(routing)))
    except AdapterError as error:
        sys.exit(f"error: {error}")
    except MemoryError:
        sys.exit("error: out of memory; use --solver eax")


if __name__ == "__main__":
    main()
