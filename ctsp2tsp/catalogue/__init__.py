"""Best-known costs of public instances, found by content. They are for reports: no solver sees them.

Imports `model`.
"""

from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.model.instance import Instance

DATA_FILE = Path(__file__).with_name("best_known.tsv")
FORMAT_LINE = "# format_version 1"
_HEAD_LINES = 2  # the format, then the headings


class BestKnown(NamedTuple):
    name: str
    cost: int  # never includes m×M
    status: str  # optimal, best known (published) or best found (by one run of a heuristic)
    source: str


class Entry(NamedTuple):
    """A line of the data file. The size comes first, so that `best_known` can pick lines unparsed."""

    n: int
    m: int
    fingerprint: str
    set: str
    file: str
    name: str
    cost: int
    status: str
    source: str


def entries(prefix: str = "") -> list[Entry]:
    """The entries whose line begins with `prefix`."""
    lines = DATA_FILE.read_text(encoding="utf-8").splitlines()[_HEAD_LINES:]
    return [_parse(line) for line in lines if line.startswith(prefix)]


def best_known(instance: Instance) -> BestKnown | None:
    """The catalogue's figure for exactly this problem, whatever its file is called."""
    candidates = entries(f"{instance.n}\t{instance.m}\t")
    if not candidates:
        return None
    wanted = fingerprint(instance, schedule=False)
    for entry in candidates:
        if entry.fingerprint == wanted:
            return BestKnown(entry.name, entry.cost, entry.status, entry.source)
    return None


def _parse(line: str) -> Entry:
    n, m, fingerprint, group, file, name, cost, status, source = line.split("\t")
    return Entry(int(n), int(m), fingerprint, group, file, name, int(cost), status, source)
