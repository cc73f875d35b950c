"""The public delivery routes and sequential ordering instances."""

import csv

import numpy as np

from ctsp2tsp import read, read_tour, verify


def rows(corpus, name):
    with (corpus / f"{name}.csv").open(newline="") as table:
        return list(csv.DictReader(table))


def test_delivery_routes_get_the_cost_and_objective_of_lkh_amz(corpus):
    routes = rows(corpus, "last-mile")
    assert len(routes) == 204
    for row in routes:
        path = corpus / "last-mile" / row["file"]
        instance = read(path)
        names = [level.name for level in instance.levels]
        assert names == ["super-super-zone", "super-zone", "zone"]
        assert (instance.n, instance.m + 1) == (int(row["n"]), int(row["zones"]))
        assert all("no route keeps the rule" in warning for warning in instance.warnings)
        report = verify(instance, read_tour(corpus / "last-mile-tours" / f"{path.stem}.tour", instance).tour)
        assert report.feasible == bool(row["lkh_amz_cost"]), path.name
        if report.feasible:
            cost, weight = int(row["lkh_amz_cost"]), int(row["lkh_amz_broken_weight"])
            assert (report.cost, report.objective) == (cost, cost + 1500 * weight), path.name


def test_the_rules_of_a_sop_file_imply_just_its_order(corpus):
    for row in rows(corpus, "sop"):
        path, n = corpus / "sop" / row["file"], int(row["n"])
        instance = read(path)
        assert (instance.n, instance.start, instance.end, instance.warnings) == (n, 0, n - 1, ())
        stated = np.array(path.read_text().split()[-1 - n * n : -1], dtype=int).reshape(n, n).T == -1
        ruled = np.zeros((n, n), dtype=bool)
        for rule in instance.rules:
            ruled[tuple(place.number for place in rule.options[0].places)] = True
        assert np.array_equal(closure(ruled)[1:-1, 1:-1], closure(stated)[1:-1, 1:-1]), path.name


def closure(before):
    before = before.copy()
    for stop in range(len(before)):
        before[before[:, stop]] |= before[stop]
    return before


def test_the_usual_instances_with_time_windows(corpus):
    for row in rows(corpus, "tsptw")[::10]:
        instance = read(corpus / "tsptw" / row["file"])
        assert (instance.n, instance.ids[instance.start], instance.has_windows) == (int(row["n"]), 0, True)
