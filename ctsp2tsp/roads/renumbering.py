"""Editors give negative ids to what is drawn by hand, and OSRM cannot store those."""

from collections import defaultdict
from pathlib import Path

from ctsp2tsp.errors import import_extra
from ctsp2tsp.roads.extract import Extract, damaged


def renumbered(source: Path, extract: Extract) -> Path:
    """A copy beside `source`, whose nodes, ways and relations are each numbered from 1."""
    purpose = f"--roads {extract.path.name} has negative ids, as roads drawn by hand do; renumbering them"
    osmium = import_extra("osmium", "maps", purpose)
    numbers: dict[str, dict[int, int]] = defaultdict(dict)

    def number(kind: str, old: int) -> int:
        return numbers[kind].setdefault(old, len(numbers[kind]) + 1)

    target = source.with_name("renumbered.osm.pbf")
    try:
        with osmium.SimpleWriter(str(target)) as writer:
            for node in osmium.FileProcessor(str(source), osmium.osm.NODE):
                writer.add_node(node.replace(id=number("n", node.id)))
            for way in osmium.FileProcessor(str(source), osmium.osm.WAY):
                nodes = [number("n", node.ref) for node in way.nodes]
                writer.add_way(way.replace(id=number("w", way.id), nodes=nodes))
            for relation in osmium.FileProcessor(str(source), osmium.osm.RELATION):
                members = [(each.type, number(each.type, each.ref), each.role) for each in relation.members]
                writer.add_relation(relation.replace(id=number("r", relation.id), members=members))
    except RuntimeError as error:
        raise damaged(extract.path, error) from error
    return target
