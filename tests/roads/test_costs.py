"""Costs from a map and from a server, against OSRM's own table."""

import bz2
import pickle
import re
import runpy

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import InputError

ISLAND = (35.98487, -39.98380)
OFF_SHORE = (36.004, -40.008)  # 700 m west of the old town
ELSEWHERE = (36.2, -40.0)


@pytest.mark.parametrize(("measure", "unit"), [(None, "seconds"), ("distances", "metres")])
def test_both_ways_give_osrms_own_table(town, town_map, osrm, measure, unit):
    expected = osrm.table(town, measure or "durations")
    assert (expected != expected.T).any()
    for roads in (town_map, osrm.url):
        instance = ctsp2tsp.read(town, roads=roads, measure=measure, start="DEPOT")
        assert np.array_equal(instance.costs.matrix, expected)
        assert (instance.unit, instance.warnings) == (unit, ())
        assert instance.positions[0].tolist() == [-39.990012, 36.001515]


def test_the_clock_runs_on_the_roads_times_when_the_costs_are_distances(town, town_map, osrm):
    instance = ctsp2tsp.read(town, roads=town_map, measure="distances", start="DEPOT").with_times(
        depart="08:00"
    )
    route = list(instance.route_of(instance.ids))
    driven = osrm.table(town)[route, np.roll(route, -1)].sum()
    assert ctsp2tsp.verify(instance, instance.ids).schedule.finish == pytest.approx(8 * 3600 + driven)


@pytest.mark.parametrize("limit", [3, 20])
def test_blocks_shrink_to_the_servers_limits(town, osrm, serve, tmp_path, limit):
    stops = tmp_path / "some.csv"
    stops.write_text("".join(town.read_text().splitlines(keepends=True)[: 4 * limit]))
    strict = serve(f"--max-table-size={limit}", f"--max-viaroute-size={limit}", "--max-header-size=8192")
    instance = ctsp2tsp.read(stops, roads=strict.url, start="DEPOT")
    expected = osrm.table(stops)
    assert np.array_equal(instance.costs.matrix, expected)
    legs = instance.streets.legs(instance.positions)
    assert [leg.seconds for leg in legs] == pytest.approx(expected.diagonal(1), abs=0.11)


def test_a_thousand_stops_through_default_limits(corpus, serve, tmp_path):
    andorra = corpus / "roads/andorra.osm.pbf"
    places = np.random.default_rng(1).normal((42.5075, 1.527), (0.0015, 0.005), (1000, 2))
    np.savetxt(tmp_path / "stops.csv", places, "%.6f", ",", header="lat,lon", comments="")
    instance = ctsp2tsp.read(tmp_path / "stops.csv", roads=serve(source=andorra).url)
    whole = serve("--max-table-size=1000", source=andorra).table(tmp_path / "stops.csv")
    assert np.array_equal(instance.costs.matrix, whole)
    assert instance.streets.credit == "© OpenStreetMap contributors"


def test_the_profile_decides_the_way(town_map, tmp_path):
    (tmp_path / "weir.csv").write_text("id,lat,lon\nwest,36.005055,-39.992097\neast,36.006076,-39.987165\n")
    metres = {
        profile: ctsp2tsp.read(tmp_path / "weir.csv", roads=town_map, profile=profile, measure="distances")
        for profile in ("car", "bicycle", "foot")
    }
    car, bicycle, foot = (instance.costs.matrix[0, 1] for instance in metres.values())
    assert max(bicycle, foot) < 500 < 1000 < car  # only the car must go round by a bridge


@pytest.mark.parametrize("count", [1, 2])
def test_the_smallest_routes(town, town_map, tmp_path, osrm, count):
    (tmp_path / "few.csv").write_text("".join(town.read_text().splitlines(keepends=True)[: count + 1]))
    instance = ctsp2tsp.read(tmp_path / "few.csv", roads=town_map)
    result = ctsp2tsp.solve(instance)
    assert result.cost == pytest.approx(osrm.table(town)[:count, :count].sum())
    for suffix in (".csv", ".gpx", ".geojson", ".html"):
        assert ctsp2tsp.write_result(instance, result, tmp_path / f"route{suffix}") == []


def test_an_instance_survives_pickling(town, town_map):
    instance = ctsp2tsp.read(town, roads=town_map)
    copy = pickle.loads(pickle.dumps(instance))
    assert copy.streets.legs(copy.positions[:2])[0].seconds == instance.costs.matrix[0, 1]


def test_an_island_is_named(town_with, town_map, osrm):
    with pytest.raises(InputError, match=r"to and from these stops: ferry\nThey lie on an island"):
        ctsp2tsp.read(town_with(ferry=ISLAND), roads=osrm.url)
    with pytest.raises(InputError, match=r"on an island.*: ferry \(1\.\d km\)"):
        ctsp2tsp.read(town_with(ferry=ISLAND), roads=town_map)


def test_an_island_is_named_when_osrm_moves_its_stop_to_the_mainland(town_with, serve):
    server, stops = serve(extract=("--small-component-size=100",)), town_with(ferry=ISLAND)
    assert np.isfinite(server.table(stops)).all()
    with pytest.raises(InputError, match=r"on an island.*: ferry \(1\.\d km\)"):
        ctsp2tsp.read(stops, roads=server.url)


def test_stops_off_the_roads_are_named(town_with, town_map):
    (warning,) = ctsp2tsp.read(town_with(buoy=OFF_SHORE), roads=town_map, start="DEPOT").warnings
    assert re.search(r"far from any road.*: buoy \(7\d\d m\)$", warning)
    with pytest.raises(InputError, match=r"(?s)outside the map.*: ship \(2\d\.\d km\).*buoy.*ferry"):
        ctsp2tsp.read(town_with(ship=ELSEWHERE, ferry=ISLAND, buoy=OFF_SHORE), roads=town_map)


def test_swapped_coordinates_are_suspected(town, town_map):
    with pytest.raises(InputError, match="the right way round"):
        ctsp2tsp.read(town, roads=town_map, lat_column="lon", lon_column="lat")


def test_what_cannot_be_asked_is_refused_before_any_request(town, front, tmp_path):
    server = front(lambda *_: None)
    (tmp_path / "many.csv").write_text("lat,lon\n" + "36,-40\n" * 5001)
    (tmp_path / "plane.csv").write_text("x,y\n0,0\n1,1\n")
    for stops, options, message in (
        (tmp_path / "many.csv", {}, "5,001 stops are over the limit of 5,000"),
        (tmp_path / "plane.csv", {}, "needs the latitude and longitude"),
        (town, {"profile": "boat"}, "car, bicycle or foot"),
        (town, {"matrix": town}, "each give the costs"),
        (town, {"start": "nowhere"}, "no stop has this id"),
    ):
        with pytest.raises(InputError, match=message):
            ctsp2tsp.read(stops, roads=server.url, **options)
    assert server.requests == []
    with pytest.raises(InputError, match="--profile says how to travel on --roads"):
        ctsp2tsp.read(town, profile="foot")


def test_a_map_is_known_by_its_content(town, town_map, osrm, tmp_path):
    (tmp_path / "my map (1).dat").write_bytes(bz2.compress(town_map.read_bytes()))
    instance = ctsp2tsp.read(town, roads=tmp_path / "my map (1).dat")
    assert np.array_equal(instance.costs.matrix, osrm.table(town))


def test_a_changed_map_is_prepared_again(town, town_map, tmp_path):
    path, totals = tmp_path / "map.osm", []
    for one_way in ('k="oneway" v="yes"', 'k="oneway"  v="no"'):
        path.write_text(town_map.read_text().replace('k="oneway" v="yes"', one_way))
        totals.append(ctsp2tsp.read(town, roads=path).costs.matrix.sum())
    assert totals[1] < totals[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b"<html>Not found</html>", "not an OpenStreetMap extract"),
        (b'<osm version="0.6"><node id="1" lat="1" lon="1"/></osm>', "no roads for the car profile"),
        (b'<osm version="0.6"><node id="1" la', "damaged or cut short"),
        (b"\0\0\0\x0d\x0a\x09OSMHeader\x18\x7f", "damaged or cut short"),
    ],
    ids=["missing", "a web page", "no roads", "half XML", "half PBF"],
)
def test_a_bad_map_is_named_and_not_kept(town, tmp_path, monkeypatch, content, message):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(tmp_path / "cache"))
    if content:
        (tmp_path / "bad.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=rf"bad\.osm\.pbf: .*{message}"):
        ctsp2tsp.read(town, roads=tmp_path / "bad.osm.pbf")
    assert not any(path.is_dir() for path in tmp_path.glob("cache/roads/*"))


def test_the_sample_is_what_its_script_makes(town, town_map):
    script = runpy.run_path(town.with_name("make_town.py"))
    built = script["build"]()
    assert script["map_text"](built) == town_map.read_text()
    assert list(map(",".join, script["stop_rows"](built))) == town.read_text().splitlines()
