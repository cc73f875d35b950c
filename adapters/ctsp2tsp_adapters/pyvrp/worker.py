"""PyVRP in a process of its own: `worker.py PROBLEM SEED PATIENCE`. It prints each better tour."""

import sys
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import NoImprovement


class _Printer(pyvrp.IteratedLocalSearchCallbacks):
    def on_start(self, ils: Any) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: Any) -> None:
        stops = [visit.idx + 1 for route in best.routes() for visit in route if visit.is_client()]
        print(" ".join(map(str, ["tour", 0, *stops, "end"])))


def main(problem: str, seed: str, patience: str) -> None:
    costs, travel, earliest, latest, start = np.load(problem).values()
    windows = list(zip(earliest.tolist(), latest.tolist(), strict=True))
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in windows],
        [pyvrp.Client(stop, tw_early=a, tw_late=b) for stop, (a, b) in enumerate(windows) if stop],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(tw_late=windows[0][1])],
        [costs],
        [travel],
    )
    pyvrp.solve(
        data,
        NoImprovement(int(patience)),
        seed=int(seed),
        collect_stats=False,
        params=pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=_Printer())),
        initial_solution=pyvrp.Solution(data, [(start[1:] - 1).tolist()]) if len(start) else None,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
