"""Read a tour from any source, and write one as a TSPLIB TOUR."""

import re
from dataclasses import dataclass, replace
from typing import Any

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.formats.source import Readable, Source
from ctsp2tsp.formats.tours.layouts import Listed, plain_layout, stated_cost
from ctsp2tsp.formats.tours.numbering import resolve
from ctsp2tsp.formats.tours.table import route_table_layout
from ctsp2tsp.formats.tsplib.keywords import has_keywords, parse_keywords
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import RESULT_FORMAT_VERSION, Result
from ctsp2tsp.text import printable

_LENGTH = re.compile(r"\bLength\s*[=:]\s*(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)", re.IGNORECASE)
_RECORDS = re.compile(r'\A\s*\[\s*\{|"features"\s*:')
_NUMPY_ARRAY = re.compile(r"\s*\[[\d.\s]+\]\s*")  # as print() shows one, without commas
_OUR_COMMENT = "Stops are numbered from 1 in the order of the instance (ctsp2tsp)"


@dataclass(frozen=True)
class TourFile:
    """What `read_tour` found in a file.

    Attributes:
        tour: The ids as the instance spells them. A stop that it lacks is as the file spells it.
        claimed: The cost that the file states, if it does.
        warnings: Whatever looked doubtful.

    Examples:
        >>> instance = ctsp2tsp.read("instances/demo100.gtsp")
        >>> _ = ctsp2tsp.write_result(instance, ctsp2tsp.solve(instance), "best.json")
        >>> ctsp2tsp.read_tour("best.json", instance).claimed
        8048
    """

    tour: list[StopId]  # as the instance spells them; a stop that it lacks is as the file spells it
    claimed: Cost | None = None  # a cost that the file states
    warnings: tuple[str, ...] = ()


def read_tour(path: Readable, instance: Instance) -> TourFile:
    """Read a tour from a TSPLIB tour file, a solver's output, a list of ids or a table in visiting order.

    A faulty tour is read as it stands, so that `verify` can name its faults.

    Args:
        path: The file. `-` is standard input.
        instance: The problem whose stops it lists.

    Raises:
        InputError: The file holds no tour, or it is unclear which stops it means.

    Examples:
        >>> instance = ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        >>> ctsp2tsp.read_tour("instances/deliveries.csv", instance).tour[:3]
        ['DEPOT', '001', '002']
    """
    source = Source.load(path)
    listed = _listed(source, instance)
    if not listed.words:
        raise source.error("there is no tour in it")
    tour, doubts = resolve(listed, instance)
    return TourFile(
        tour, listed.claimed, tuple(f"{source.name}: {doubt}" for doubt in (*listed.doubts, *doubts))
    )


def write_tour(instance: Instance, result: Result, path: StrPath) -> None:
    header = [
        f"NAME : {printable(instance.name)}",
        f"COMMENT : Length = {result.cost}",
        f"COMMENT : {_OUR_COMMENT}",
    ]
    stops = map(str, (instance.route_of(result.tour) + 1).tolist())
    lines = [*header, "TYPE : TOUR", f"DIMENSION : {instance.n}", "TOUR_SECTION", *stops, "-1", "EOF", ""]
    with replacing(path) as draft:
        draft.write_text("\n".join(lines), encoding="utf-8")


def _listed(source: Source, instance: Instance) -> Listed:
    if not source.is_text or source.is_xml or (source.is_json and _RECORDS.search(source.text)):
        return route_table_layout(source, instance) or Listed([])
    if source.is_json:
        is_array = _NUMPY_ARRAY.fullmatch(source.text)
        return plain_layout(source, instance) if is_array else _from_json(source, instance)
    if has_keywords(source):
        return _from_tsplib(source)
    return route_table_layout(source, instance) or plain_layout(source, instance)


def _from_json(source: Source, instance: Instance) -> Listed:
    document = source.json()
    fields = document if isinstance(document, dict) else {"tour": document}
    if stated_cost(str(fields.get("format_version", 1))) not in range(1, RESULT_FORMAT_VERSION + 1):
        raise source.error(f"format_version {fields['format_version']} needs a newer ctsp2tsp")
    if "tour" not in fields and isinstance(fields.get("routes"), list):
        fields = _route_of_batch(source, fields["routes"], instance)
    if not isinstance(fields.get("tour"), list):
        raise source.error("this JSON has no list called tour")
    listed = Listed([str(stop) for stop in fields["tour"]], stated_cost(str(fields.get("cost"))))
    return replace(listed, numberings=("ids",)) if "format_version" in fields else listed


def _route_of_batch(source: Source, routes: list[Any], instance: Instance) -> dict[str, Any]:
    """The one that has this instance's stops or, among several such, its name."""
    stops = instance.index_by_id.keys()
    toured = [route for route in routes if isinstance(route, dict) and isinstance(route.get("tour"), list)]
    fitting = [route for route in toured if set(map(str, route["tour"])) == stops]
    fitting = [route for route in fitting if route.get("name") == instance.name] or fitting
    if len(fitting) != 1:
        raise source.error(f"{len(fitting)} of its {len(routes)} routes have the stops of {instance.name}")
    return fitting[0]


def _from_tsplib(source: Source) -> Listed:
    file = parse_keywords(source)
    section = file.sections.get("TOUR_SECTION")
    if section is None:
        raise source.error("there is no TOUR_SECTION with stops in it; is this the instance?")
    words = section.text.split()
    end = words.index("-1") if "-1" in words else len(words)
    comments = "\n".join(file.comments)
    length = _LENGTH.search(comments)
    return Listed(
        words[:end],
        stated_cost(length[1]) if length else None,
        ("from 1",) if _OUR_COMMENT in comments else ("from 1", "ids", "from 0"),
        cyclic=_OUR_COMMENT not in comments,
        doubts=("it holds several tours; only the first is read",)
        * any(word != "-1" for word in words[end:]),
    )
