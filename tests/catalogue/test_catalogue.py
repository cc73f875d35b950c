import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from ctsp2tsp import read_tour, verify
from ctsp2tsp.api.reading import read
from ctsp2tsp.catalogue import DATA_FILE, FORMAT_LINE, Entry, best_known, entries
from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.formats.write import write_instance
from ctsp2tsp.model.instance import Instance

POINTS = np.array([[0, 0], [5, 1], [5, 1], [9, 7], [2, 8], [4, 4], [7, 3], [1, 6]], dtype=float)
LABELS = np.array(list("aabbccdd"))
MATRIX = np.abs(POINTS[:, None] - POINTS).sum(axis=2)


def by_points(points=POINTS, labels=LABELS, metric="EUC_2D"):
    return Instance.from_coordinates(points, labels, metric=metric)


def by_matrix(matrix=MATRIX, labels=LABELS):
    return Instance.from_matrix(matrix, labels)


def test_fingerprint_ignores_row_order_labels_and_the_sign_of_zero():
    renamed = np.array(list("zzyyxxww"))
    for seed in range(20):
        rows = np.random.default_rng(seed).permutation(len(POINTS))
        assert fingerprint(by_points(POINTS[rows], renamed[rows])) == fingerprint(by_points())
    assert fingerprint(by_points(np.where(POINTS == 0, -0.0, POINTS))) == fingerprint(by_points())
    renumbered = replace(by_matrix(), clusters=3 - by_matrix().clusters)
    assert fingerprint(renumbered) == fingerprint(by_matrix())


@pytest.mark.parametrize(("make", "data"), [(by_points, POINTS), (by_matrix, MATRIX)])
def test_every_variant_has_its_own_fingerprint(make, data):
    changed = data.copy()
    changed[3, 1] += 1
    routes = [
        {},
        {"open": True},
        {"start": 0},
        {"start": 3},
        {"start": 0, "open": True},
        {"end": 0},
        {"start": 0, "end": 3},
        {"start": 3, "end": 0},
        {"order": "a,b,c,d"},
        {"order": "a,c,b,d"},
        *({"start": 0, "order": "a,b,c,d", "relax": relax} for relax in range(4)),
    ]
    variants = [make().with_route(**route) for route in routes]
    variants += [make(changed), make(data, list("aabbcdcd")), by_points(metric="CEIL_2D")]
    assert len(set(map(fingerprint, variants))) == len(variants)


def test_data_file_has_the_format_that_the_code_reads():
    assert DATA_FILE.read_text(encoding="utf-8").splitlines()[:2] == [FORMAT_LINE, "\t".join(Entry._fields)]
    assert {entry.status for entry in entries()} == {"optimal", "best known", "best found"}
    assert best_known(by_points()) is None


@pytest.mark.parametrize("folder", ["ctsp", "ctspd", "tsplib", "gtsplib"])
def test_corpus_files_are_found_with_their_published_costs(corpus, folder):
    with (corpus / f"{folder}.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["cost"] and row["file"] != "linhp318.tsp"]
    listed = {entry.file: entry.cost for entry in entries()}
    costs = {row["file"]: int(row["cost"]) for row in rows}
    for tour in (Path(__file__).parents[2] / "benchmarks/records").glob("*.tour.gz"):
        stem, cost, *_ = tour.name.rsplit(".", 3)
        for file in (file for file in costs if stem in (file, Path(file).stem)):
            instance = read(corpus / folder / file)
            report = verify(instance, read_tour(tour, instance).tour)
            assert report.feasible
            assert report.cost == int(cost) < costs[file]
            costs[file] = report.cost
    assert costs.items() <= listed.items()
    for row in rows[::4]:
        assert best_known(read(corpus / folder / row["file"])).cost == costs[row["file"]], row["file"]


@pytest.mark.parametrize(
    ("file", "cost"),
    [
        ("ctsp/i-10-lin318.tsp.txt", 42_984),
        ("ctspd/kroA100-C-3-1-a.ctspd", 22_845),
        ("gtsp/39rat195.gtsp", 2_557),
        ("gtsp/107si535.gtsp", 48_592),
        ("tsplib/gr96.tsp", 55_209),
        ("tsplib/tsp225.tsp", 3_916),
    ],
)
def test_a_converted_file_matches_and_a_variant_does_not(corpus, tmp_path, file, cost):
    instance = read(corpus / file)
    write_instance(instance, tmp_path / "other.gtsp")
    assert best_known(read(tmp_path / "other.gtsp")).cost == cost
    assert best_known(instance.with_route(open=True)) is None


def test_list_shows_the_published_sets(cli):
    medium = cli("instances", "list", "--set", "medium", "--json").json["instances"]
    assert len(medium) == 20
    assert {entry["name"]: entry["cost"] for entry in medium}["10-lin318"] == 42_984
    assert "pla85900" in cli("instances", "list").stdout
    paths = cli("instances", "list", "--set", "small", "--paths", "ctsp").stdout.split()
    assert len(paths) == 27
    assert "ctsp/i-5-eil51.tsp.txt" in paths
    assert "choose from" in cli("instances", "list", "--set", "tiny", status=2).stderr
