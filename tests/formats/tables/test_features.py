"""Stops in GeoJSON, GPX and JSON records, and routes in GeoJSON that read back as their problem."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest
from pyproj import Transformer

from ctsp2tsp import InputError, Instance, read, solve, write_result

SAMPLES = Path(__file__).parents[1] / "cases"
STORED = Path(__file__).parent / "stored"
PLACES = [[10.0, 60.0], [10.05, 60.02], [10.01, 60.05], [10.09, 60.01], [10.07, 60.04]]
STOPS = list(zip("Dabcd", PLACES, "NSNSN", strict=True))
GPX = '<?xml version="1.0" encoding="{}"?>\n<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{}</gpx>'
WAYPOINTS = "".join(
    f'<wpt lat="{lat}" lon="{lon}"><name>{name}</name><type>{zone}</type></wpt>'
    for name, (lon, lat), zone in STOPS
)


def collection(places, properties=lambda _: {}, crs=None, **own):
    features = [
        {
            "type": "Feature",
            "geometry": place and {"type": "Point", "coordinates": list(place)},
            "properties": properties(number),
            **{key: value(number) for key, value in own.items()},
        }
        for number, place in enumerate(places)
    ]
    system = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", "features": features, **system})


def projected(crs):
    return list(Transformer.from_crs("OGC:CRS84", crs, always_xy=True).itransform(PLACES))


def written(instance, path):
    result = solve(instance, threads=1)
    write_result(instance, result, path)
    return result


@pytest.mark.parametrize("crs", ["EPSG:4807", "urn:ogc:def:crs:EPSG::4230"], ids=["grads from Paris", "ED50"])
def test_other_units_and_datums_become_wgs_84(save, crs):
    assert read(save(collection(projected(crs), crs=crs))).positions == pytest.approx(
        np.array(PLACES), abs=1e-6
    )


def test_a_projection_gives_its_own_distances_and_true_places(save):
    points = projected("EPSG:25832")
    instance = read(save(collection(points, crs="EPSG:25832")))
    assert (instance.costs.metric, instance.warnings, instance.geographic) == ("EUCLIDEAN", (), True)
    assert np.array_equal(instance.costs.points, points)
    assert instance.positions == pytest.approx(np.array(PLACES))
    assert "2.00 times" in read(save(collection(projected("EPSG:3857"), crs="EPSG:3857"))).warnings[0]


def test_a_plane_without_a_system_names_the_options(save):
    path = save(collection(projected("EPSG:25832")))
    with pytest.raises(InputError, match="--x-column"):
        read(path)
    assert not read(path, x_column="lon", y_column="lat").geographic


def test_an_unknown_system_is_a_plane_aloud(save):
    instance = read(save(collection(PLACES, crs="our yard")))
    assert (instance.geographic, "is unknown" in instance.warnings[0]) == (False, True)


def test_without_pyproj_only_a_doubt_warns(save, monkeypatch):
    points = projected("EPSG:25832")
    monkeypatch.setitem(sys.modules, "pyproj", None)
    for crs in (None, "urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::4326"):
        assert read(save(collection(PLACES, crs=crs))).warnings == ()
    assert read(save(collection(points, crs="EPSG:25832"))).costs.metric == "EUCLIDEAN"
    assert "[geo]" in read(SAMPLES / "gda94.geojson").warnings[0]


def test_an_id_in_two_places_names_the_option(save):
    path = save(collection(PLACES, lambda k: {"stop_id": k + 1, "zone": "A"}, id=str))
    assert read(path, start=1).warnings[0].endswith("--id-column 'stop_id'")
    named = read(path, start=1, id_column="stop_id")
    assert (named.start, named.warnings) == (0, ())
    path = save(collection(PLACES, lambda k: {"id": k + 1, "zone": "A"}, id=str))
    assert read(path).warnings[0].endswith("--id-column 'feature id'")
    assert read(path, id_column="feature id").ids == list("01234")


def test_a_null_geometry_needs_a_matrix():
    with pytest.raises(InputError, match=r"feature 4: lat is empty.*--matrix"):
        read(SAMPLES / "null-geometry.geojson")


def test_without_any_geometry_the_properties_serve(save):
    instance = read(save(collection([None, None], lambda k: {"x": 3 * k, "y": 4 * k})))
    assert instance.legs(np.arange(2)).tolist() == [5, 5]


def test_every_property_is_kept_and_the_geometry_is_the_truth(save, tmp_path):
    given = {"zone": "A", "easting": 390000, "northing": 5820000, "lat": 1, "tags": {"a": [1]}}
    instance = read(save(collection(PLACES, lambda _: {**given, "weight": float("nan")})))
    assert (instance.positions.tolist(), instance.warnings) == (PLACES, ())
    for name in ("r.csv", "r.geojson"):
        written(instance, tmp_path / name)
        again = read(tmp_path / name)
        assert again.columns.keys() >= given.keys()
        assert sorted(again.positions.tolist()) == sorted(PLACES)
    document = json.loads((tmp_path / "r.geojson").read_text(), parse_constant=pytest.fail)
    assert document["features"][0]["properties"].items() >= {**given, "weight": None}.items()


def problem(instance):
    stops = np.arange(instance.n)
    return (
        list(instance.ids),
        instance.costs.between(stops[:, None], stops[None, :]).round(5).tolist(),
        [[(*level.paths, None)[k] for k in level.clusters] for level in instance.levels],
        (instance.start, instance.end, instance.open, instance.relax),
        [(rule.text, rule.price) for rule in instance.rules],
    )


TOWN = "Nr,Ost,Nord,h,area,street,zone\nD,0,0,0,,,1\n"
TOWN += "a,1,0,5,W,w1,2\nb,9,0,0,W,w2,1\nc,5,1,7,E,w1,2\nd,5,8,1,E,,1\n"
NAMED = {"id_column": "Nr", "x_column": "Ost", "y_column": "Nord", "cluster_column": "area"}
NODES = (
    "EDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n1 38.24 20.42\n2 39.57 26.15\n3 40.56 25.32\n4 36.26 23.12\n"
)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TOWN, NAMED),
        (TOWN, NAMED | {"cluster_column": ["area", "street"], "start": "D", "end": "d"}),
        (TOWN, NAMED | {"z_column": "h", "metric": "chebyshev", "open": True}),
        (TOWN, NAMED | {"start": "D", "order": "E,W"}),
        (TOWN, NAMED | {"start": "D", "rules": ["E first", ("b before a", 2.5)]}),
        ("name;lat;lon;priority\nk;1,5;190;\nk;2;3;2\nm;4;5;1,0\nn;4;6;\n", {"start": 1}),
        (NODES.format("GEO"), {}),
        (NODES.format("EUC_2D"), {}),
        (collection(projected("EPSG:25832"), crs="EPSG:25832"), {}),
    ],
    ids=["named", "nested", "metric", "order", "rules", "priorities", "GEO", "rounded", "projected"],
)
def test_a_route_reads_back_as_its_problem(save, tmp_path, content, options):
    instance, path = read(save(content), **options), tmp_path / "r.geojson"
    written(instance, path)
    assert problem(read(path)) == problem(instance)
    if content is TOWN:
        assert problem(read(path, **options)) == problem(instance)


def test_another_depot_sets_the_stated_route_aside(save, tmp_path):
    written(read(save(TOWN), start="D", **NAMED), tmp_path / "r.geojson")
    instance = read(tmp_path / "r.geojson", start="b")
    assert (instance.ids[instance.start], "other depots" in instance.warnings[-1]) == ("b", True)


def test_an_order_without_a_beginning_reads_back_as_rules(tmp_path):
    instance = Instance.from_coordinates(PLACES, "ABCDA").with_route(order="A,C,B,D")
    cost = written(instance, tmp_path / "r.geojson").cost
    assert solve(read(tmp_path / "r.geojson"), threads=1).cost == pytest.approx(cost)


def test_costs_that_a_route_does_not_hold_are_asked_for(save, tmp_path):
    matrix = save("[[0, 9, 1], [1, 0, 9], [9, 1, 0]]", "matrix")
    instance, path = read(save("x,y\n0,0\n1,1\n2,0\n"), matrix=matrix), tmp_path / "r.geojson"
    assert written(instance, path).tour == [1, 3, 2]
    assert "--matrix" in read(path).warnings[-1]
    assert problem(read(path, matrix=matrix)) == problem(instance)


def test_a_plane_stays_a_plane_in_every_version(tmp_path):
    written(read(SAMPLES / "XY.csv"), tmp_path / "r.geojson")
    for path in (tmp_path / "r.geojson", STORED / "XY-unstated.geojson", STORED / "XY-stated-1.geojson"):
        instance = read(path)
        assert (solve(instance, threads=1).cost, instance.warnings) == (pytest.approx(336.009, abs=1e-3), ())


@pytest.mark.parametrize(
    "member", [{"version": 3}, {"version": 1, "ids": [[]]}, {"version": 1, "start": "Z"}]
)
def test_a_statement_that_cannot_hold_is_refused(save, member):
    with pytest.raises(InputError, match="member 'ctsp2tsp'"):
        read(save(json.dumps(json.loads(collection(PLACES)) | {"ctsp2tsp": member})))


RECORDS = [{"id": name, "lat": lat, "lon": lon, "zone": zone} for name, (lon, lat), zone in STOPS]
NESTED = [{"id": name, "at": {"lat": lat, "lng": lon}, "zone": zone} for name, (lon, lat), zone in STOPS]
ARRAYS = [{"id": name, "location": place, "zone": zone} for name, place, zone in STOPS]
FORMS = {
    "records": json.dumps(RECORDS),
    "records in an object": json.dumps({"day": "Monday", "stops": RECORDS}),
    "nested records": json.dumps(NESTED),
    "records with arrays": json.dumps(ARRAYS),
    "waypoints": GPX.format("UTF-8", WAYPOINTS),
    "waypoints in UTF-16": GPX.format("UTF-16", WAYPOINTS).encode("utf-16"),
    "a route's points": GPX.format("UTF-8", f"<rte>{WAYPOINTS.replace('wpt', 'rtept')}</rte>"),
    "extensions": GPX.format(
        "UTF-8", WAYPOINTS.replace("<type>", "<extensions><zone>").replace("</type>", "</zone></extensions>")
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_records_and_waypoints(save, form):
    instance = read(save(FORMS[form]))
    assert (instance.ids, instance.labels, instance.positions.tolist()) == (list("Dabcd"), ("N", "S"), PLACES)
    assert len(instance.warnings) == (form in ("nested records", "records with arrays"))
    assert solve(instance, threads=1).cost == pytest.approx(18660.2833, abs=1e-4)


def test_gpx_declares_its_code_page(save):
    instance = read(save(GPX.format("ISO-8859-2", WAYPOINTS.replace(">D<", ">Łódź<")).encode("iso-8859-2")))
    assert (instance.ids[0], instance.warnings) == ("Łódź", ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GPX.format("UTF-8", "<trk/>"), "no waypoints in it; a track"),
        (GPX.format("UTF-8", '<wpt lat="x" lon="1"/>'), "waypoint 1: lat: 'x' is not a number"),
        (GPX.format("UTF-8", '<wpt lat="1" lon="1"/><wpt lat="1"/>'), "waypoint 2: lon is empty"),
        (GPX.format("UTF-8", WAYPOINTS)[:-9], "not valid XML.*line 2"),
        (GPX.format("UTF-8", '<wpt lat="95" lon="1"/>'), "waypoint 1: lat is 95"),
        ('<?xml version="1.0"?><osm/>', "of the kind <osm>, and neither KML nor GPX"),
        (json.dumps([*RECORDS, 5]), "record 6 is not an object"),
        (json.dumps([*RECORDS, {"id": "e"}]), "record 6: lat is empty"),
        ('{"a": 1, "b": 2}', "its keys are a, b"),
    ],
)
def test_faults_are_named(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))
