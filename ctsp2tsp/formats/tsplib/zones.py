"""LKH-AMZ's delivery routes (.ctsptw): a depot, nested zones, priced rules on their order, and times."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tsplib import windows
from ctsp2tsp.formats.tsplib.clusters import read_sets
from ctsp2tsp.formats.tsplib.keywords import KeywordFile, Section
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import RuleText


class _Tier(NamedTuple):
    prefix: str  # of its sections
    name: str


_TIERS = (
    _Tier("", "zone"),
    _Tier("SUPER_", "super-zone"),
    _Tier("SUPER_SUPER_", "super-super-zone"),
)
_RELATIONS = {"NEIGHBOR": "beside", "PATH": "then", "PRECEDENCE": "before"}
_SMALL_PRICE, _LARGE_PRICE = 1_500, 1_500_000  # of a broken rule, as LKH-AMZ weighs it against travel time
_NO_LIMIT = 1_000_000  # as the latest time of a stop

SECTIONS = (
    "DEPOT_SECTION",
    *(f"{tier.prefix}GTSP_SET_SECTION" for tier in _TIERS[1:]),
    *(f"{tier.prefix}ZONE_{kind}_SECTION" for tier in _TIERS for kind in _RELATIONS),
    *windows.SECTIONS,
)


def has_zones(file: KeywordFile) -> bool:
    kind = file.word("TYPE")
    return kind == "CTSPTW" or (kind == "TSPTW" and "GTSP_SET" in file.source.text.upper())


def with_zones(file: KeywordFile, instance: Instance) -> Instance:
    """`instance` has the zones as its clusters."""
    columns = _columns(file, instance)
    tiers = _TIERS[: len(columns)]
    nested = instance.with_levels(columns[::-1], [tier.name for tier in reversed(tiers)])
    nested = windows.with_sections(file, nested, _NO_LIMIT)
    depot = read_depot(file, instance)
    rules: list[RuleText] = []
    warnings = list(instance.warnings)
    for depth, tier in enumerate(_TIERS):
        names = _set_names(tier.name, columns[depth], depot) if depth < len(columns) else {}
        for kind, relation in _RELATIONS.items():
            if section := file.sections.get(f"{tier.prefix}ZONE_{kind}_SECTION"):
                price = _SMALL_PRICE if depth == 0 else _LARGE_PRICE
                texts = _rules(section, relation, names, f"stop:{instance.ids[depot]}", warnings)
                rules += ((text, price) for text in texts)
    try:
        return replace(nested, warnings=tuple(warnings)).with_route(start=instance.ids[depot], rules=rules)
    except InputError as error:
        raise file.source.error(str(error)) from error


def _columns(file: KeywordFile, instance: Instance) -> list[Ints]:
    """Each stop's set at each level, from the zones outwards."""
    columns = [np.array(instance.labels, dtype=np.int64)[instance.clusters]]
    for depth, tier in enumerate(_TIERS[1:], 1):
        name = f"{tier.prefix}GTSP_SET_SECTION"
        if name not in file.sections:
            if file.count(f"{tier.prefix}GTSP_SETS"):
                raise file.error(f"{tier.prefix}GTSP_SETS", f"{name} is missing; is the file cut short?")
        elif depth != len(columns):
            raise file.error(name, f"{name} groups the sets of a level that the file does not have")
        else:
            inner, places = np.unique(columns[-1], return_inverse=True)
            columns.append(read_sets(file.sections[name], inner.tolist(), _TIERS[depth - 1].name)[places])
    return columns


def read_depot(file: KeywordFile, instance: Instance) -> int:
    section = file.sections.get("DEPOT_SECTION")
    if section is None:
        return 0
    words = section.text.split()
    if words[1:] not in ([], ["-1"]) or words[0] not in instance.index_by_id:
        raise section.error_at(0, "DEPOT_SECTION must hold the number of one stop, and then -1")
    return instance.index_by_id[words[0]]


def _set_names(level: str, sets: Ints, depot: int) -> dict[int, str | None]:
    """None for a set that holds the depot alone, and so is no cluster."""
    return {int(sets[depot]): None} | {
        number: f"{level}:{number}" for number in np.delete(sets, depot).tolist()
    }


def _rules(
    section: Section, relation: str, names: dict[int, str | None], depot: str, warnings: list[str]
) -> Iterator[str]:
    for pairs in _alternatives(section):
        for line, *sets in pairs:
            if unknown := [number for number in sets if number not in names]:
                raise section.source.error(f"this rule names set {unknown[0]}, which does not exist", line)
        options = [
            _condition(names[a], relation, names[b])
            for _, a, b in pairs
            if a != b and (names[b] or relation != "before")
        ]
        if options and all(options):
            yield " or ".join(options)
        elif not options:
            # LKH-AMZ always pays for such a row, so the objectives compare only if we do too.
            line, a, b = pairs[0]
            text = f"{names[a] or next(filter(None, names.values()), depot)} before {depot}"
            warnings.append(
                f"{section.source.name}, line {line}: no route keeps the rule `{a} {relation} {b}`; "
                f"its price is always paid, as `{text}`"
            )
            yield text


def _condition(a: str | None, relation: str, b: str | None) -> str:
    """None is the depot's own set. Empty if the condition always holds."""
    if a and b:
        return f"{a} {relation} {b}"
    if relation == "beside":
        return f"{a or b} first or {a or b} last"
    return "" if relation == "before" else f"{a} last" if a else f"{b} first"


def _alternatives(section: Section) -> Iterator[list[tuple[int, int, int]]]:
    """The rows of each rule, which `|` joins, as their line and two sets."""
    words = [(line, word) for line, row in section.rows() for word in row]
    if words[-1][1] != "-1":
        raise section.error_at(len(words), f"the file is cut short: {section.name} does not end with -1")
    pairs: list[tuple[int, int, int]] = []
    place = 0
    while place < len(words) - 1 or pairs:
        (line, a), (_, b) = words[place], words[min(place + 1, len(words) - 1)]
        if not all(word.isdecimal() and len(word) < 19 for word in (a, b)):
            raise section.source.error(f"a row of {section.name} is two numbers of sets, or |", line)
        pairs.append((line, int(a), int(b)))
        place += 2
        if words[place][1] == "|":
            place += 1
        else:
            yield pairs
            pairs = []
