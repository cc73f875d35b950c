"""The exact solver's settings, and the choice between our branch and cut and a model in HiGHS."""

from dataclasses import dataclass
from functools import partial

from ctsp2tsp_adapters import highs
from ctsp2tsp_adapters.contract import Adapter, Form, Needs, RankedForm, RoutingForm, TspForm, UnsuitableError
from ctsp2tsp_adapters.exact.program import run_routing, run_tsp
from ctsp2tsp_adapters.exact.statement import NO_LIMIT, Budget
from ctsp2tsp_adapters.runner.bundled import find_bundled

_PRIORITY_FORMULATIONS = ("f1", "f1-plus", "f2", "f2-plus")
_FORMULATIONS = ("auto", "cuts", "mtz", *_PRIORITY_FORMULATIONS)

_BUDGETS = {"full": NO_LIMIT, "bounded": Budget(4_000_000_000, gives_up=True)}

_FINE_EDGE = 2**40
_MOST_STOPS_COMPACT = 1_000  # a model with n² rows then takes a few gigabytes in HiGHS


@dataclass(frozen=True)
class Params:
    formulation: str = "auto"
    effort: str = "full"  # or "bounded": a counted amount of work, and less if the gap is not closing

    def __post_init__(self) -> None:
        if self.formulation not in _FORMULATIONS:
            raise ValueError(
                f"formulation must be one of {', '.join(_FORMULATIONS)}, not {self.formulation!r}"
            )
        if self.effort not in _BUDGETS:
            raise ValueError(f"effort must be {' or '.join(_BUDGETS)}, not {self.effort!r}")
        if self.effort == "bounded" and self.formulation not in ("auto", "cuts"):
            raise ValueError(f"effort=bounded does not go with formulation={self.formulation}")


def adapter_named(name: str) -> Adapter[Params]:
    """`name` is the solver's, for messages and kept files."""
    return Adapter(Params, _version, partial(_form, name=name))


def _version() -> str | None:
    return None if find_bundled("exact") is None else "bundled"


def _max_edge(n: int) -> int:
    """Costs reach an LP divided down to its range, and tours are summed in 64 bits."""
    return min(2**50, 2**61 // (n + 1))


def _form(needs: Needs, params: Params, name: str) -> Form:
    formulation, budget = params.formulation, _BUDGETS[params.effort]
    _require_suitable(needs, params)
    if formulation in _PRIORITY_FORMULATIONS:
        run = partial(highs.run_priority, formulation=formulation, name=name)
        return RankedForm(run, _max_edge, _FINE_EDGE)
    if formulation == "mtz":
        return TspForm(partial(highs.run_mtz, name=name), _max_edge, _FINE_EDGE, asymmetric=True)
    if needs.relations or needs.asymmetric or needs.windows or needs.mixing is not None:
        # Windows are narrowed by the tour before the LP begins, and HiGHS takes a tour only at its start.
        overlaps = not needs.windows and needs.mixing is None
        return RoutingForm(partial(run_routing, name=name, budget=budget), _max_edge, _FINE_EDGE, overlaps)
    return TspForm(partial(run_tsp, name=name, budget=budget), _max_edge, _FINE_EDGE, overlaps_search=True)


def _require_suitable(needs: Needs, params: Params) -> None:
    formulation = params.formulation
    if needs.windows and formulation not in ("auto", "cuts"):
        raise UnsuitableError(f"formulation={formulation} cannot take time windows; leave it out")
    if formulation in _PRIORITY_FORMULATIONS and not needs.priorities:
        raise UnsuitableError(f"formulation={formulation} needs priorities, and --start or --open")
    if needs.mixing is not None and formulation not in ("auto", *_PRIORITY_FORMULATIONS):
        raise UnsuitableError(f"formulation={formulation} cannot take d = {needs.mixing}; leave it out")
    if needs.relations and formulation not in ("auto", "cuts"):
        raise UnsuitableError(f"formulation={formulation} cannot take rules; leave it out")
    if needs.levels > 1 and formulation in _PRIORITY_FORMULATIONS:
        raise UnsuitableError(f"formulation={formulation} cannot take nested clusters; leave it out")
    compact = needs.mixing is not None or formulation not in ("auto", "cuts")
    if compact and params.effort == "full" and needs.stops > _MOST_STOPS_COMPACT:
        model = f"formulation={formulation}" if needs.mixing is None else f"d = {needs.mixing}"
        raise UnsuitableError(
            f"with {model} it takes at most {_MOST_STOPS_COMPACT:,} stops, not {needs.stops:,}; "
            "use --solver auto"
        )
