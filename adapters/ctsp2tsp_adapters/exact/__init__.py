"""Our branch and cut, which is the bundled program built from adapters/exact/src. See docs/exact.md.

Imports `highs`, `lp`, `runner` and the contracts.

forms       the settings, and which model a problem goes to
statement   a `Tsp` or a `Routing` as the program's input
program     runs the program
as_highs    the same adapter under its other name
"""

from ctsp2tsp_adapters.exact.forms import Params, adapter_named
from ctsp2tsp_adapters.exact.program import branch_and_cut, run_routing, run_tsp
from ctsp2tsp_adapters.exact.statement import Budget, Statement

ADAPTER = adapter_named("exact")

__all__ = ["ADAPTER", "Budget", "Params", "Statement", "branch_and_cut", "run_routing", "run_tsp"]
