"""The outputs and the commands, on the town's streets."""

import csv
import json
from itertools import pairwise
from xml.etree import ElementTree

import gpxpy
import numpy as np
import pytest

import ctsp2tsp


def streets_of(town_map):
    """Each piece of street in each direction that a car may drive it, read from the map itself."""
    root = ElementTree.parse(town_map).getroot()
    nodes = {node.get("id"): (float(node.get("lon")), float(node.get("lat"))) for node in root.iter("node")}
    pieces = []
    for way in root.iter("way"):
        tags = {tag.get("k"): tag.get("v") for tag in way.iter("tag")}
        line = [nodes[node.get("ref")] for node in way.iter("nd")]
        if tags["highway"] != "cycleway":
            pieces += [*pairwise(line), *([] if "oneway" in tags else pairwise(line[::-1]))]
    return np.array(pieces)


def assert_lawful(line, town_map):
    pieces = streets_of(town_map)
    origins, ways = pieces[:, 0], pieces[:, 1] - pieces[:, 0]

    def lies_on(point):
        shares = (((point - origins) * ways).sum(axis=1) / (ways**2).sum(axis=1)).clip(0, 1)
        return np.hypot(*(origins + shares[:, None] * ways - point).T) < 3e-6

    for a, b in pairwise(np.array(line)):
        assert (lies_on(a) & lies_on(b) & (ways @ (b - a) > 0)).any(), (a, b)


@pytest.mark.parametrize("is_open", [False, True])
def test_the_files_follow_the_streets(town, town_map, osrm, tmp_path, is_open):
    instance = ctsp2tsp.read(town, roads=town_map, start="DEPOT", open=is_open)
    result = ctsp2tsp.solve(instance, threads=1)
    for suffix in (".csv", ".gpx", ".geojson"):
        assert "streets" not in " ".join(ctsp2tsp.write_result(instance, result, tmp_path / f"route{suffix}"))

    route = instance.route_of(result.tour)
    with (tmp_path / "route.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    for heading, measure in (("leg_time_s", "durations"), ("leg_distance_m", "distances")):
        expected = osrm.table(town, measure)[route, np.roll(route, -1)]
        expected[-1] *= not is_open
        assert [float(row[heading]) for row in rows] == pytest.approx(expected, abs=0.5)

    feature = json.loads((tmp_path / "route.geojson").read_text())["features"][-1]
    line, facts = feature["geometry"]["coordinates"], feature["properties"]
    assert_lawful(line, town_map)
    assert (line[0] == line[-1]) != is_open
    assert facts["time_s"] == pytest.approx(result.cost, abs=1)

    gpx = gpxpy.parse((tmp_path / "route.gpx").read_text("utf-8"))
    assert [point.name for point in gpx.waypoints] == result.tour
    assert [point.name for point in gpx.routes[0].points] == result.tour + ["DEPOT"] * (not is_open)
    assert [[point.longitude, point.latitude] for point in gpx.tracks[0].segments[0].points] == line
    assert gpx.length_2d() == pytest.approx(facts["distance_m"], rel=0.005)


@pytest.mark.parametrize("made_up", [False, True])
def test_only_a_real_map_is_credited_to_openstreetmap(town, town_map, tmp_path, made_up):
    unmarked = town_map.read_text().replace(' copyright="Map of a made-up town"', "")
    (tmp_path / "real.osm").write_text(unmarked)
    instance = ctsp2tsp.read(town, roads=town_map if made_up else tmp_path / "real.osm", start="DEPOT")
    result = ctsp2tsp.solve(instance, threads=1)
    for suffix in (".svg", ".html", ".geojson", ".gpx"):
        ctsp2tsp.write_result(instance, result, tmp_path / f"route{suffix}")
        text = (tmp_path / f"route{suffix}").read_text("utf-8")
        assert ("made-up town" in text, "OpenStreetMap contributors" in text) == (made_up, not made_up)


def test_verify_prices_a_route_as_it_is_listed(town, town_map, osrm, cli):
    report = cli("verify", town, town, "--roads", town_map, "--start", "DEPOT", "--json").json
    table = osrm.table(town)
    assert report["cost"] == pytest.approx(table.diagonal(1).sum() + table[-1, 0])


@pytest.mark.parametrize("name", ["m.csv", "m.tsv", "m.xlsx", "m.npy", "m.gtsp"])
def test_convert_saves_the_matrix(town, town_map, osrm, cli, tmp_path, name):
    cli("convert", town, "--roads", town_map, "-o", name)
    saved = tmp_path / name
    instance = ctsp2tsp.read(saved) if name == "m.gtsp" else ctsp2tsp.read(town, matrix=saved)
    assert np.array_equal(instance.costs.matrix, osrm.table(town))


def test_a_leg_without_a_road_loses_no_other(town, osrm):
    instance = ctsp2tsp.read(town, roads=osrm.url)
    places = np.insert(instance.positions[:4], 2, (-39.98380, 35.98487), axis=0)  # the island
    legs = instance.streets.legs(places)
    assert [leg and leg.seconds for leg in legs] == [
        instance.costs.matrix[0, 1],
        None,
        None,
        instance.costs.matrix[2, 3],
    ]


def test_each_van_drives_the_streets_as_it_would_alone(town, town_map, cli, tmp_path):
    heading, depot, *stops = town.read_text().splitlines()
    vans = {"east": stops[:15:2], "west": stops[25::4]}
    rows = [f"{stop},{van}" for van, own in vans.items() for stop in own]
    (tmp_path / "day.csv").write_text("\n".join([f"{heading},van", f"{depot},", *rows]))
    levels = ["--cluster-column", "bank", "--cluster-column", "zone"]
    batch = ["--each", "van", "--out", "out", "--jobs", 1, "-o", "all.geojson", "--json"]
    routes = cli("solve", "day.csv", "--start", "DEPOT", "--roads", town_map, *levels, *batch).json["routes"]
    features = json.loads((tmp_path / "all.geojson").read_text())["features"]
    lines = [feature for feature in features if feature["geometry"]["type"] == "LineString"]
    for own, route, line in zip(vans.values(), routes, lines, strict=True):
        (tmp_path / "van.csv").write_text("\n".join([heading, depot, *own]))
        alone = ctsp2tsp.read(
            tmp_path / "van.csv", roads=town_map, start="DEPOT", cluster_column=["bank", "zone"]
        )
        assert route["cost"] == ctsp2tsp.solve(alone, threads=1).cost
        assert line["properties"]["time_s"] == pytest.approx(route["cost"], abs=1)
        assert_lawful(line["geometry"]["coordinates"], town_map)
