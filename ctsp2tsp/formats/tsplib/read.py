"""Read TSPLIB, GTSPLIB, the published CTSP files and their relatives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tsplib import extension, windows, zones
from ctsp2tsp.formats.tsplib.clusters import COUNT_KEYS, is_cluster_section, read_clusters
from ctsp2tsp.formats.tsplib.glns import is_glns, parse_glns
from ctsp2tsp.formats.tsplib.keywords import COORDINATES, KeywordFile, has_keywords, is_number, parse_keywords
from ctsp2tsp.formats.tsplib.precedence import with_fixed_edges, with_precedences
from ctsp2tsp.formats.tsplib.problems import UNCLUSTERED_TYPES, is_solomon, refuse_other_problems
from ctsp2tsp.formats.tsplib.sections import Nodes, read_nodes, read_weights
from ctsp2tsp.model.costs import Costs, MatrixCosts, PointCosts
from ctsp2tsp.model.distances import METRICS, geo_degrees
from ctsp2tsp.model.instance import Instance, number_labels
from ctsp2tsp.model.limits import MAX_MAGNITUDE, MAX_STOPS
from ctsp2tsp.text import listing

_STATED_GROUPS = re.compile(r"\bgrupos=(\d{1,9})\b")


def is_tsplib(source: Source) -> bool:
    """By its keywords, or as bare rows `id x y cluster`, perhaps after their count."""
    if has_keywords(source) or is_glns(source) or is_solomon(source) or windows.is_bare_tsptw(source):
        return True
    rows = [row for line in source.text[:5000].split("\n")[:40] if (row := line.split())]
    counted = bool(rows) and len(rows[0]) == 1 and rows[0][0].isdecimal()
    first = rows[counted : counted + 2]
    if not (first and all(len(row) in (3, 4) and all(map(is_number, row[:3])) for row in first)):
        return False
    is_matrix = len(rows) == len(first[0]) and all(
        row[place : place + 1] == ["0"] for place, row in enumerate(rows)
    )
    return counted or (not is_matrix and [row[0] for row in first] in (["1"], ["1", "2"], ["0", "1"]))


def read_tsplib(source: Source) -> Instance:
    if windows.is_bare_tsptw(source):
        return windows.read_bare_tsptw(source)
    file = parse_glns(source) if is_glns(source) else parse_keywords(source, refuse_other_problems)
    if (stated := file.count("DIMENSION") or 0) > MAX_STOPS:
        raise file.error("DIMENSION", f"{stated:,} stops are over the limit of {MAX_STOPS:,}")
    extras = extension.read_extras(file)
    costs, nodes = _read_costs(file, extras)
    explicit = isinstance(costs, MatrixCosts)
    ids = range(1, len(costs) + 1) if nodes is None or explicit else nodes.ids
    warnings: list[str] = []
    instance = _clustered(file, costs, ids, nodes, warnings)
    if nodes is not None and (len(nodes.ids) == instance.n if explicit else _off_the_globe(costs).any()):
        instance = replace(instance, positions=nodes.points[:, :2], geographic=False)
    warnings += (*_miscounts(file, instance, nodes), *_doubts(file, instance))
    instance = replace(instance, warnings=tuple(f"{source.name}: {warning}" for warning in warnings))
    return extension.applied(file, extras, _with_route(file, instance))


def _with_route(file: KeywordFile, instance: Instance) -> Instance:
    if "GROUP_SECTION" in file.sections:
        instance = _with_groups(file, instance)
    elif zones.has_zones(file):
        instance = zones.with_zones(file, instance)
    elif file.word("TYPE") == "SOP":
        instance = with_precedences(file, instance)
    elif file.word("TYPE") == "TSPTW":
        instance = _with_windows(file, instance)
    section = file.sections.get("FIXED_EDGES_SECTION")
    return instance if section is None else with_fixed_edges(section, instance)


def _read_costs(file: KeywordFile, extras: dict[str, Any]) -> tuple[Costs, Nodes | None]:
    metric = file.word("EDGE_WEIGHT_TYPE") or (
        "EXPLICIT" if "EDGE_WEIGHT_SECTION" in file.sections else "EUC_2D"
    )
    rows = file.sections.get(COORDINATES)
    three = metric.endswith("3D") or file.word("NODE_COORD_TYPE") == "THREED_COORDS"
    if metric == "EXPLICIT":
        if not (n := file.count("DIMENSION")):
            raise file.error("DIMENSION", "a matrix needs a DIMENSION of 1 or more")
        matrix = read_weights(file, n)
        if 0 < extras.get("forbidden", 0) <= MAX_MAGNITUDE:
            matrix[matrix == extras["forbidden"]] = np.inf
        rows = rows or file.sections.get("DISPLAY_DATA_SECTION")
        nodes = read_nodes(rows, 3 if three and rows.name == COORDINATES else 2) if rows else None
    elif metric not in METRICS:
        raise file.error("EDGE_WEIGHT_TYPE", f"EDGE_WEIGHT_TYPE {metric} is not supported")
    elif "EDGE_WEIGHT_SECTION" in file.sections:
        raise file.error("EDGE_WEIGHT_SECTION", f"EDGE_WEIGHT_SECTION needs the type EXPLICIT, not {metric}")
    elif rows is None:
        raise file.error(COORDINATES, "there are no coordinates; is the file cut short?")
    else:
        nodes = read_nodes(rows, 3 if three else 2)
        _refuse_cut(file, nodes)
    try:
        if nodes and metric in METRICS:
            return PointCosts(extras.get("metric", metric), nodes.points), nodes
        return MatrixCosts(matrix), nodes
    except InputError as error:
        raise file.source.error(str(error)) from error


def _refuse_cut(file: KeywordFile, nodes: Nodes) -> None:
    """Portuguese headers are often another file's, so they count only if the last row is unfinished."""
    stated = nodes.bare_count or file.count("DIMENSION")
    if stated is None and not file.source.text.endswith("\n"):
        stated = file.count("DIMENSAO VERTICES")
    if stated is not None and stated > len(nodes.ids):
        section = file.sections[COORDINATES]
        cause = f"the file is cut short: it should have {stated} stops, but has {len(nodes.ids)}"
        raise section.error_at(len(section.text), cause)


def _clustered(
    file: KeywordFile, costs: Costs, ids: Sequence[int], nodes: Nodes | None, warnings: list[str]
) -> Instance:
    given = list(filter(is_cluster_section, file.sections))
    column = None if nodes is None or len(nodes.ids) != len(ids) else nodes.labels
    if len(given) + (column is not None) > 1:
        raise file.error(given[0], "the file gives its clusters twice, in two different ways")
    if given:
        numbers, clusters = np.unique(
            read_clusters(file.sections[given[0]], ids, warnings), return_inverse=True
        )
        labels = tuple(map(str, numbers.tolist()))
    elif column is None and _promises_clusters(file):
        raise file.error("TYPE", "the header promises clusters, but the file has none; is it cut short?")
    else:
        clusters, labels = number_labels(column or ["1"] * len(ids))
    # The published CTSP files often carry another file's name.
    trusted = column is None and file.values.get("NAME", "").strip()
    return Instance(ids=ids, clusters=clusters, labels=labels, costs=costs, name=trusted or file.source.stem)


def _promises_clusters(file: KeywordFile) -> bool:
    keys = {"GTSP_SETS", "NUMBER_OF_CLUSTERS", *filter(is_cluster_section, file.lines)}
    return file.word("TYPE") not in UNCLUSTERED_TYPES or bool(keys & file.lines.keys())


def _with_groups(file: KeywordFile, instance: Instance) -> Instance:
    depots = np.flatnonzero(instance.clusters == 0)
    if len(depots) != 1:
        raise file.error(
            "GROUP_SECTION", f"the first group must be the depot alone, but has {len(depots)} stops"
        )
    if "DEPOT_SECTION" in file.sections and zones.read_depot(file, instance) != depots[0]:
        raise file.error("DEPOT_SECTION", "the depot must be the stop of the first group")
    relax = file.count("RELAXATION_LEVEL") or 0
    return instance.with_route(start=instance.ids[depots[0]], order=instance.labels, relax=relax)


def _with_windows(file: KeywordFile, instance: Instance) -> Instance:
    """LKH-3's TSPTW. Its windows are the whole problem, so the clock is on."""
    instance = windows.with_sections(file, instance)
    if instance.times.latest is None or np.isnan(np.array(instance.times.latest.cells)).any():
        raise file.error("TYPE", "TYPE TSPTW needs a TIME_WINDOW_SECTION with every stop; is it cut short?")
    return instance.with_route(start=instance.ids[zones.read_depot(file, instance)]).with_times()


def _miscounts(file: KeywordFile, instance: Instance, nodes: Nodes | None) -> Iterator[str]:
    stops = {file.count("DIMENSION"), file.count("DIMENSAO VERTICES"), nodes and nodes.bare_count}
    groups = {file.count(key) for key in COUNT_KEYS if file.word(key).isdecimal()}
    groups |= {int(count) for comment in file.comments for count in _STATED_GROUPS.findall(comment)}
    for what, stated, found in (("stops", stops, instance.n), ("clusters", groups, instance.m)):
        for count in sorted(count for count in stated if isinstance(count, int) and count != found):
            yield f"the header says {count} {what}, but the rows hold {found}; going by the rows"


def _off_the_globe(costs: Costs) -> np.ndarray:
    if not isinstance(costs, PointCosts) or not costs.geographic:
        return np.zeros(len(costs), dtype=bool)
    degrees = geo_degrees(costs.points) if costs.metric == "GEO" else costs.points
    return np.asarray((np.abs(degrees) > (90, 180 if costs.integral else 360)).any(axis=1))


def _doubts(file: KeywordFile, instance: Instance) -> Iterator[str]:
    costs = instance.costs
    if outside := instance.tour_of(np.flatnonzero(_off_the_globe(costs))):
        yield (
            f"{costs.metric} takes a latitude within ±90 and then a longitude within ±180, but these stops "
            f"are out of range: {listing(outside)}; are the two swapped, or is EUC_2D meant?"
        )
    if not costs.symmetric and file.word("TYPE") in ("TSP", "GTSP"):
        yield f"TYPE {file.word('TYPE')} is symmetric, but the matrix is not; going by the matrix"
    if isinstance(costs, PointCosts) and costs.integral and not costs.geographic and len(costs) > 1:
        spacing = np.ptp(costs.points, axis=0).max() / np.sqrt(len(costs))
        if spacing < 2 and (costs.points != np.floor(costs.points)).any():
            yield (
                f"{costs.metric} rounds distances to whole numbers, which is coarse for stops this close; "
                "a CSV table with x and y columns gets true distances"
            )
