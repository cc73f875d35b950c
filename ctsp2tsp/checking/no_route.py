"""The error for a search whose best route needs a forbidden edge, or breaks a hard rule or window."""

from collections.abc import Sequence

from ctsp2tsp.checking.impossible import no_punctual_route
from ctsp2tsp.checking.reach import cut_off
from ctsp2tsp.checking.validity import Inspection
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import NoRouteError
from ctsp2tsp.text import listing


def no_route(instance: Instance, best: Inspection, notes: Sequence[str], *, proven: bool) -> NoRouteError:
    """`notes` are the solver's. `proven` says that it has ruled out every route."""
    closed = [violation.stops for violation in best.violations if violation.kind == "forbidden"]
    if not closed and any(violation.kind == "late" for violation in best.violations):
        return no_punctual_route(instance, best.violations, proven=proven)
    edges = listing([" -> ".join(map(str, stops)) for stops in closed])
    rules = listing([f"`{rule.text}`" for rule in best.broken if rule.price is None])
    cause = cut_off(instance) if edges else None
    if cause:
        finding = f"there is no route, since {cause}; the best one needs the forbidden {edges}"
    elif not rules:
        finding = f"found no route that avoids the forbidden edges; the best one needs {edges}"
    else:
        needs = f", and needs the forbidden {edges}" if edges else ""
        finding = f"the search found no route that keeps every hard rule; the best one breaks {rules}{needs}"
    return NoRouteError("\n".join([finding, *notes]), best.violations, impossible=proven or bool(cause))
