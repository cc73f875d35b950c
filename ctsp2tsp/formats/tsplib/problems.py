"""Tell the files of other routing problems, and refuse them by name."""

import re

from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tsplib import windows, zones
from ctsp2tsp.formats.tsplib.clusters import is_cluster_section
from ctsp2tsp.formats.tsplib.keywords import COORDINATES, KeywordFile

UNCLUSTERED_TYPES = ("", "TSP", "ATSP", "SOP", "TSPTW")
_TYPES = (*UNCLUSTERED_TYPES, "GTSP", "AGTSP", "CTSP", "ACTSP", "CLUTSP", "CLUSTERED_TSP", "CTSP-D", "PCVG")
_SECTIONS = (COORDINATES, "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "FIXED_EDGES_SECTION")
# Each problem's name, then the TYPEs and the keywords that tell it. The more special come first.
_PROBLEMS = (
    ("the generalised or clustered vehicle routing problem (GVRP)", "GVRP|CLU.?VRP", r"GVRP_\w+"),
    ("the coloured TSP", "", "CTSP_SET_SECTION"),
    ("a pickup and delivery problem", ".*PD.*", "PICKUP_AND_DELIVERY_SECTION"),
    ("the vehicle routing problem with time windows (VRPTW)", ".*VRP.?TW", ""),
    ("the capacitated vehicle routing problem (CVRP)", ".*VRP.*", "CAPACITY|DEMAND_SECTION"),
    ("a problem with time windows whose TYPE is not TSPTW", ".*TSPTW", "TIME_WINDOW_SECTION"),
    ("the TSP with several salesmen (mTSP)", "MTSP", "SALESMEN|VEHICLES"),
    ("the Hamiltonian cycle or path problem", "HCP|HPP", ""),
    ("an orienteering problem", "[TS]?OP", "COST_LIMIT|TMAX|NODE_SCORE_SECTION"),
    ("the precedence-constrained generalised TSP (PCGTSP)", "PCGTSP", "GTSP_SET_ORDERING"),
    ("a clustered tree problem", ".*TREE|CLUSPT", "SOURCE_VERTEX"),
    ("the travelling thief problem", "TTP", "CAPACITY OF KNAPSACK"),
)
_CHANGING_KEYS = ("DISTANCE", "EDGE_DATA_FORMAT", "SCALE", "SERVICE_TIME")
_SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s*$", re.MULTILINE)


def is_solomon(source: Source) -> bool:
    return bool(_SOLOMON.search(source.text[:500]))


def refuse_other_problems(file: KeywordFile) -> None:
    kind = file.word("TYPE")
    if kind == "TOUR" or "TOUR_SECTION" in file.lines:
        raise file.error("TYPE", "this is a tour, not an instance")
    if is_solomon(file.source):
        raise file.source.error(_unsupported("Solomon's layout", "the vehicle routing problem (VRPTW)"))
    zoned = zones.has_zones(file)
    if kind not in _TYPES and not zoned:
        name = next((name for name, types, _ in _PROBLEMS if re.fullmatch(types, kind)), "another problem")
        raise file.error("TYPE", _unsupported(f"TYPE {kind[:40]}", name))
    known = _SECTIONS + (zones.SECTIONS if zoned else ("DEPOT_SECTION",) * ("GROUP_SECTION" in file.lines))
    known += ("DEPOT_SECTION", *windows.SECTIONS) * (kind == "TSPTW")
    keys = [key for key in file.lines if key not in known]
    for name, _, keywords in _PROBLEMS:
        for key in filter(re.compile(keywords).fullmatch, keys):
            raise file.error(key, _unsupported(key, name))
    for key in keys:
        if key in _CHANGING_KEYS or (key.endswith("_SECTION") and not is_cluster_section(key)):
            raise file.error(key, f"{key} changes the problem and is not supported")


def _unsupported(sign: str, problem: str) -> str:
    return f"{sign} belongs to {problem}, which is not supported"
