"""TSPLIB's relatives: other ways to list clusters, delivery routes, sequential ordering, other problems."""

import numpy as np
import pytest

from ctsp2tsp import InputError, read, solve, verify

SIX = (
    "NAME : six\nTYPE : TSP\nDIMENSION : 6\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 10 0\n3 10 10\n4 0 10\n5 20 5\n6 30 5\n"
)
GLNS = "N: 4\nM: 2\n1 1 3\n2 2 4\n0 1 5 2\n1 0 2 6\n5 2 0 3\n2 6 3 0\n"
ROUTE = """NAME: z5
TYPE: TSPTW
DIMENSION: 5
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 300 420 610 500
320 0 200 350 640
400 230 0 260 380
590 330 280 0 210
540 600 360 240 0
DEPOT_SECTION
1
-1
GTSP_SETS: 3
GTSP_SET_SECTION
1 1 -1
2 2 4 -1
3 3 5 -1
"""
SOP = """TYPE: SOP
DIMENSION: 5
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
5
0 1 2 3 1000000
-1 0 -1 -1 4
-1 5 0 -1 6
-1 7 8 0 9
-1 -1 -1 -1 0
"""


@pytest.mark.parametrize(
    "section",
    [
        "LOWER : 0\nUPPER : 100\nCLUSTER_MEMBERSHIP_SECTION\n1\n2\n1\n2\n1\n2\n",
        "CLUSTER_MEMBERSHIP_SECTION\n1 2 1\n2 1 2\n",
        "CLUSTER_SECTION\n0 1 0 1 0 1 -1\n",
        "NUMBER_OF_CLUSTERS : 2\nCLUSTER_SECTION\n1 1 3 5 -1\n2 2 4 6 -1\n",
        "Clusters_Section:\n1 1 3 5\n2 2 4 6\n",
        "SET_SECTION\n1 1 3\n5 -1 2 2 4 6 -1\n",
        "NODE_CLUSTER_SECTION\n6 2\n1 1\n2 2\n3 1\n4 2\n5 1\n-1\n",
        "GTSP_SET_SECTION\n1 1 3 5 -1\n2 2 4 6 -1\nEOF\n\n1 [ANB] Anniston,AL\n",
        "GTSP_SET_SECTION\n1 1 3 5 -1\n2 2 4 6 -1\nEOF\n80\n",
    ],
)
def test_ways_to_list_clusters(save, section):
    instance = read(save(SIX + section + "EOF\n"))
    assert (instance.clusters.tolist(), instance.warnings) == ([0, 1, 0, 1, 0, 1], ())
    assert solve(instance).cost == 80


def test_sets_that_count_from_zero(save):
    instance = read(save(SIX + "CLUSTER_SECTION\n1 0 2 4 -1\n2 1 3 5 -1\n"))
    assert instance.clusters.tolist() == [0, 1, 0, 1, 0, 1]
    assert "from 0" in instance.warnings[0]


@pytest.mark.parametrize(
    "content",
    [GLNS, GLNS.replace("1 1 3", "Symmetric: true\nTriangle: false\n\n2 1 3")],
    ids=["number", "size"],
)
def test_the_simple_format_of_glns(save, content):
    instance = read(save(content))
    assert (instance.clusters.tolist(), solve(instance).cost) == ([0, 1, 0, 1], 15)


def test_coordinates_off_the_globe_warn_and_get_no_map(save):
    instance = read(
        save(SIX.replace("EUC_2D", "GEO").replace("2 10 0", "2 900 150").replace("30 5", "3 181"))
    )
    assert "out of range: 2, 6;" in instance.warnings[0]
    assert not instance.geographic


def test_a_fixed_edge_must_be_used(save):
    instance = read(save(SIX + "FIXED_EDGES_SECTION\n1 6\n-1\n"))
    assert verify(instance, [1, 4, 3, 2, 5, 6]).feasible
    assert not verify(instance, [1, 4, 3, 5, 6, 2]).feasible


@pytest.mark.parametrize(
    ("section", "rules"),
    [
        ("ZONE_PRECEDENCE_SECTION\n3 2\n1 2\n", [("zone:3 before zone:2", 1500)]),
        (
            "ZONE_PATH_SECTION\n2 3\n|\n1 3\n2 1\n",
            [("zone:2 then zone:3 or zone:3 first", 1500), ("zone:2 last", 1500)],
        ),
        (
            "ZONE_NEIGHBOR_SECTION\n1 2\n|\n1 3\n",
            [("zone:2 first or zone:2 last or zone:3 first or zone:3 last", 1500)],
        ),
        (
            "SUPER_GTSP_SET_SECTION\n1 1 -1\n7 2 -1\n8 3 -1\nSUPER_ZONE_NEIGHBOR_SECTION\n8 7\n",
            [("super-zone:8 beside super-zone:7", 1.5e6)],
        ),
    ],
)
def test_rules_of_a_delivery_route(save, section, rules):
    instance = read(save(f"{ROUTE}{section}-1\nEOF\n"))
    assert [(rule.text, rule.price) for rule in instance.rules] == rules
    assert (instance.start, instance.labels, instance.warnings) == (0, ("2", "3"), ())


def test_a_rule_that_no_route_keeps_is_paid_for(save):
    instance = read(save(ROUTE + "ZONE_PRECEDENCE_SECTION\n3 3\n-1\n"))
    report = verify(instance, [1, 2, 4, 5, 3])
    assert (report.cost, report.objective) == (1620, 3120)
    assert "line 21: no route keeps" in instance.warnings[0]


def test_sequential_ordering(save):
    instance = read(save(SOP))
    assert [rule.text for rule in instance.rules] == ["stop:3 before stop:2", "stop:4 before stop:3"]
    assert (instance.start, instance.end, instance.costs.matrix[1, 2]) == (0, 4, np.inf)
    report = verify(instance, [1, 4, 3, 2, 5])
    assert (report.feasible, report.cost) == (True, 20)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SIX + "CLUSTER_MEMBERSHIP_SECTION\n1\n2\n1\n", "for 3 stops, but there are 6"),
        (SIX + "CLUSTER_SECTION\n1 1 3 5 -1\n2 2 4", "cut short"),
        (SIX + "CLUSTER_SECTION\n", "cut short"),
        (SIX + "FIXED_EDGES_SECTION\n1 9\n-1\n", "line 13: .*no stop or cluster is called"),
        (GLNS[:-4], "cut short"),
        (GLNS.replace("2 2 4", "2 2 3"), "line 4: stop 3 is in two sets"),
        (ROUTE + "ZONE_PATH_SECTION\n2 9\n-1\n", "line 21: this rule names set 9"),
        (ROUTE + "ZONE_PATH_SECTION\n2 3\n|\n-1\n", "line 23: a row of ZONE_PATH_SECTION is two numbers"),
        (ROUTE + "ZONE_PATH_SECTION\n2 3\n", "cut short"),
        (ROUTE + "SUPER_GTSP_SET_SECTION\n1 1 2 -1\n", "zones are in no set.*: 3"),
        (ROUTE.replace("1\n-1", "1 2\n-1"), "DEPOT_SECTION must hold the number of one stop"),
        (SOP.replace("7 8 0", "-1 8 0"), "each of these stops comes before the next"),
        (SOP.replace("0 1 2", "0 -1 2"), "stop 2 before the first stop"),
        (SIX + "CAPACITY : 9\n", r"capacitated vehicle routing problem \(CVRP\)"),
        (SIX + "CTSP_SET_SECTION\n1 2 -1\n", "the coloured TSP"),
        (SIX.replace(": TSP", ": TSPTW"), "TYPE TSPTW needs a TIME_WINDOW_SECTION"),
        (SIX.replace(": TSP", ": PDPTW") + "stray words\n", "pickup and delivery"),
        ("C101\n\nVEHICLE\nNUMBER     CAPACITY\n  25   200\n\nCUSTOMER\n0 40 50 0 0 1236 0\n", "VRPTW"),
    ],
    ids=lambda value: value[-24:],
)
def test_errors(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))
