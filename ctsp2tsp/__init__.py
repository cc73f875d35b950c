"""Solve and verify the Clustered Travelling Salesman Problem. Only the names here are public."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ctsp2tsp.api.reading import read
    from ctsp2tsp.api.showing import plot, route_table
    from ctsp2tsp.api.solving import solve
    from ctsp2tsp.api.tradeoffs import tradeoff
    from ctsp2tsp.api.transforming import Transformation, transform
    from ctsp2tsp.api.verifying import verify
    from ctsp2tsp.batch.each import solve_each
    from ctsp2tsp.errors import Ctsp2TspError, InputError, SolverError
    from ctsp2tsp.formats.tours.files import TourFile, read_tour
    from ctsp2tsp.formats.write import write_instance
    from ctsp2tsp.model.instance import Instance
    from ctsp2tsp.model.result import Claim, NoRouteError, Report, Result, Schedule, Violation
    from ctsp2tsp.outputs import write_result
    from ctsp2tsp.version import __version__

__all__ = [
    "Claim",
    "Ctsp2TspError",
    "InputError",
    "Instance",
    "NoRouteError",
    "Report",
    "Result",
    "Schedule",
    "SolverError",
    "TourFile",
    "Transformation",
    "Violation",
    "__version__",
    "plot",
    "read",
    "read_tour",
    "route_table",
    "solve",
    "solve_each",
    "tradeoff",
    "transform",
    "verify",
    "write_instance",
    "write_result",
]

# Each name is imported on first use, since the command line must set numpy's threads before numpy loads.
_HOMES = {
    "Claim": "model.result",
    "Ctsp2TspError": "errors",
    "InputError": "errors",
    "Instance": "model.instance",
    "NoRouteError": "model.result",
    "Report": "model.result",
    "Result": "model.result",
    "Schedule": "model.result",
    "SolverError": "errors",
    "TourFile": "formats.tours.files",
    "Transformation": "api.transforming",
    "Violation": "model.result",
    "__version__": "version",
    "plot": "api.showing",
    "read": "api.reading",
    "read_tour": "formats.tours.files",
    "route_table": "api.showing",
    "solve": "api.solving",
    "solve_each": "batch.each",
    "tradeoff": "api.tradeoffs",
    "transform": "api.transforming",
    "verify": "api.verifying",
    "write_instance": "formats.write",
    "write_result": "outputs",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
