"""The bundled solver. Imports `runner`, and no other solver."""

from functools import partial

from ctsp2tsp_adapters.contract import Adapter, Form, Needs, RoutingForm, TspForm
from ctsp2tsp_adapters.eax import directed, symmetric
from ctsp2tsp_adapters.eax.settings import Params
from ctsp2tsp_adapters.runner.bundled import find_bundled

_MOST_EXACT_STOPS = 17
_PROVING_EDGE = 2**40  # real-valued costs, rounded this finely, still let an exact answer count as a proof


def version() -> str | None:
    return None if find_bundled("eax") is None else "bundled"


def form(needs: Needs, params: Params) -> Form:
    exact = needs.stops <= _MOST_EXACT_STOPS
    if needs.asymmetric or needs.relations or needs.windows or needs.mixing is not None:
        fine_edge = _PROVING_EDGE if exact else directed.FINE_EDGE
        return RoutingForm(partial(directed.run, params=params), directed.max_edge, fine_edge)
    tsp = TspForm(partial(symmetric.run, params=params), symmetric.max_edge)
    return tsp._replace(fine_edge=_PROVING_EDGE) if exact else tsp


ADAPTER = Adapter(Params, version, form)
