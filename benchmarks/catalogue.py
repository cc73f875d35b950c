"""Rebuild the catalogue's data file from the corpus: `python -m benchmarks.catalogue`."""

import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Case, cases, print_headings, print_row
from benchmarks.record_tours import record_tours
from ctsp2tsp.api.reading import read
from ctsp2tsp.api.verifying import verify
from ctsp2tsp.catalogue import DATA_FILE, FORMAT_LINE, Entry
from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.formats.tours.files import read_tour

_CONCORDE = "proven with Concorde"
PROVEN = Path(__file__).with_name("proven.csv")  # by --solver exact
_GTSP_OPTIMA = {"39rat195.gtsp": 2_557, "107si535.gtsp": 48_592}
_NOT_A_ROUND_TRIP = "linhp318.tsp"  # it has a fixed edge, and its listed value leaves that edge out
_PUBLISHED = {
    "small": "Mestria, Ochi and Martins 2013, Table 7",
    "medium": "Lu, Hao and Wu, Table 1, less m×M",
    "large": "Lu, Hao and Wu, Table 2",
}


def _entry(path: Path, group: str, name: str, cost: int, status: str, source: str) -> Entry:
    instance = read(path)
    for tour in record_tours(path).values():
        report = verify(instance, read_tour(tour, instance).tour)
        if report.feasible and report.cost is not None and report.cost < cost:
            cost, status, source = int(report.cost), "best known", f"ctsp2tsp; {source} has {cost}"
    return Entry(instance.n, instance.m, fingerprint(instance), group, path.name, name, cost, status, source)


def _clustered(case: Case) -> Entry:
    group, status = case.row["set"], case.row["status"]
    source = _PUBLISHED.get(group, _CONCORDE if status == "optimal" else "one run of Nagata's GA-EAX")
    return _entry(case.path, group, case.name.removesuffix(".txt"), case.cost, status, source)


def _entries() -> Iterator[Entry]:
    clustered = cases("ctsp")
    yield from map(_clustered, clustered)
    for case in cases("ctspd"):
        status = case.row["status"]
        source = "Helsgaun's LKH-3 tour" + f", {_CONCORDE}" * (status == "optimal")
        yield _entry(case.path, "priority", case.path.stem, case.cost, status, source)
    for case in cases("tsplib"):
        if case.path.name != _NOT_A_ROUND_TRIP:
            yield _entry(case.path, "tsplib", case.path.stem, case.cost, "optimal", "TSPLIB")
    for case in cases("gtsplib"):
        yield _entry(case.path, "gtsplib", case.path.stem, case.cost, "best known", "Helsgaun's CLKH")
    for file, cost in _GTSP_OPTIMA.items():
        path = clustered[0].path.parents[1] / "gtsp" / file
        yield _entry(path, "gtsp", path.stem, cost, "optimal", _CONCORDE)


def _with_proofs(entries: Iterator[Entry]) -> Iterator[Entry]:
    with PROVEN.open(newline="") as table:
        proven = {row["file"]: int(row["cost"]) for row in csv.DictReader(table)}
    for entry in entries:
        if proven.get(entry.file, entry.cost) != entry.cost:
            raise SystemExit(f"{entry.file}: the proven cost is not that of the best tour known")
        marked = entry._replace(status="optimal", source=f"{entry.source}; proven with exact")
        yield marked if entry.file in proven else entry


def _reconciled(entries: list[Entry]) -> list[Entry]:
    """Some files are the same problem. All of them get the best figure that any has."""
    best: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda entry: (entry.cost, entry.status != "optimal")):
        leader = best.setdefault(entry.fingerprint, entry)
        if entry.status == "optimal" and entry.cost != leader.cost:
            raise SystemExit(f"{entry.file} and {leader.file} are one problem, but their costs conflict")
    leaders = [best[entry.fingerprint] for entry in entries]
    return [
        entry
        if (entry.cost, entry.status) == (leader.cost, leader.status)
        else entry._replace(cost=leader.cost, status=leader.status, source=leader.source)
        for entry, leader in zip(entries, leaders, strict=True)
    ]


def main() -> None:
    entries = _reconciled(list(_with_proofs(_entries())))
    lines = [FORMAT_LINE, *("\t".join(map(str, row)) for row in (Entry._fields, *entries))]
    DATA_FILE.write_text("\n".join(lines) + "\n", encoding="utf-8")
    print_headings("set", "files")
    for group, count in Counter(entry.set for entry in entries).items():
        print_row(group, count)
    print(f"\n{len({entry.fingerprint for entry in entries})} distinct problems in {len(entries)} files")


if __name__ == "__main__":
    main()
