"""Every solver, and the choice among them. The command line, `auto` and `compare` all read this."""

from collections.abc import Mapping

from ctsp2tsp.errors import InputError, install_command
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.limits import MAX_MATRIX_STOPS, MAX_STOPS
from ctsp2tsp.solving.abilities import EVERY_RULE, TABLE_STOPS, Abilities, needs_of
from ctsp2tsp.solving.adapted import Adapted
from ctsp2tsp.solving.compiled import Compiled
from ctsp2tsp.solving.solver import Solver

AUTO = "auto"
QUICK_SETTINGS: Mapping[str, str] = {"method": "start"}  # with these, DEFAULT stops at its first good tour
BOUNDED_SETTINGS: Mapping[str, str] = {"effort": "bounded"}  # with these, PROVER gives up when it is slow

_BUNDLED = "reinstall ctsp2tsp, which builds it"
_EAX = Abilities(
    max_stops=MAX_STOPS,
    max_asymmetric_stops=MAX_MATRIX_STOPS,
    max_ruled_stops=200_000,
    max_timed_stops=5_000,
    any_relax=True,
    relations=EVERY_RULE,
)
_EXACT = Abilities(
    max_stops=5_000,
    max_asymmetric_stops=2_500,
    max_ruled_stops=2_500,
    max_timed_stops=1_000,
    any_relax=True,
    relations=EVERY_RULE,
)
_DOUBLING = Abilities(max_asymmetric_stops=TABLE_STOPS // 2)
_BASELINE = Abilities(max_asymmetric_stops=0, ordered=False, nesting=False)

_ALL: tuple[Solver, ...] = (
    Adapted(
        "eax",
        "our own search: edge assembly crossover, and a directed search for one-way costs and rules",
        _EAX,
        how_to_get=_BUNDLED,
    ),
    Adapted(
        "lkh",
        "Helsgaun's Lin-Kernighan heuristic",
        Abilities(),
        licence="research use only",
        how_to_get=install_command("lkh") + "; needs Python 3.11 to 3.13, on Linux x86-64 or Apple silicon",
        start="quick",
    ),
    Adapted(
        "concorde",
        "exact branch and cut",
        _DOUBLING,
        licence="academic research use only",
        how_to_get="ctsp2tsp solvers install concorde, or set CTSP2TSP_CONCORDE to an executable",
        start="best",
    ),
    Adapted(
        "exact", "our own branch and cut, until it has a proof", _EXACT, how_to_get=_BUNDLED, start="best"
    ),
    Adapted(
        "highs", "another name for exact", _EXACT, how_to_get=_BUNDLED, start="best", module="exact.as_highs"
    ),
    Adapted(
        "pyvrp",
        "PyVRP's iterated local search, with its own time windows",
        Abilities(max_stops=5_000, ordered=False, max_timed_stops=5_000, late_price=False),
        how_to_get=install_command("pyvrp"),
    ),
    Adapted(
        "command",
        "any program that reads TSPLIB and writes a tour",
        _DOUBLING,
        licence="the program's own",
        how_to_get="--param command='PROGRAM {problem} {tour}'",
        start="quick",
    ),
    Adapted(
        "priority",
        "another name for eax, on problems with priorities",
        _EAX._replace(max_stops=MAX_MATRIX_STOPS, relations=frozenset(), only_priorities=True),
        how_to_get=_BUNDLED,
        module="eax",
    ),
    Compiled(
        "gils-rvnd", "GRASP, ILS and random VND (Hà et al.)", Abilities(any_relax=True, only_priorities=True)
    ),
    Compiled("grasp", "reactive GRASP (Mestria, Ochi and Martins 2013)", _BASELINE),
    Compiled("gpr1", "GRASP with path relinking PR1 (2013)", _BASELINE),
    Compiled("gpr2", "GRASP with path relinking PR2 (2013)", _BASELINE),
    Compiled("gpr1r2", "GRASP with path relinking PR1 and PR2 (2013)", _BASELINE),
    Compiled("gpr3", "GRASP with path relinking PR3 (2013)", _BASELINE),
    Compiled("gpr4", "GRASP with path relinking PR4 (2013)", _BASELINE),
    Compiled("tlga", "two-level genetic algorithm (as described in 2013)", _BASELINE),
    Compiled("hhgils", "GRASP, ILS and VND (Mestria 2016)", _BASELINE),
    Compiled("vnrdgils", "hhgils with neighbourhoods in random order", _BASELINE),
    Compiled("mrsils", "NEH and multi-restart ILS in each cluster (Anaya et al. 2018)", _BASELINE),
)
SOLVERS = {solver.name: solver for solver in _ALL}
DEFAULT = SOLVERS["eax"]
PROVER = SOLVERS["exact"]


def find(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name!r}; choose from {AUTO}, {', '.join(SOLVERS)}")
    return SOLVERS[name]


def choose(name: str, instance: Instance) -> Solver:
    """The solver that `name` means. Refuses one that cannot take the instance, and names one that can."""
    needs = needs_of(instance)
    solver = DEFAULT if name == AUTO else find(name)
    obstacle = solver.abilities.obstacle(needs)
    if obstacle is None:
        return solver
    hopeless = DEFAULT.abilities.obstacle(needs)
    advice = "no other solver can take it either" if hopeless else f"use --solver {DEFAULT.name}"
    raise InputError(f"{solver.name} {obstacle}; {advice}")
