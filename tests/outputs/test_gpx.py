import csv

import gpxpy
import pytest

import ctsp2tsp
from ctsp2tsp import InputError, Instance


def test_users_text_stays_text(awkward, write_route):
    instance = ctsp2tsp.read(awkward(), lat_column="y", lon_column="x")
    result, path = write_route(instance, ".gpx")
    gpx = gpxpy.parse(path.read_text("utf-8"))
    assert (gpx.version, gpx.name, gpx.tracks) == ("1.1", "<i>&stops", [])
    assert [point.name for point in gpx.waypoints] == result.tour
    assert [point.name for point in gpx.routes[0].points] == [*result.tour, result.tour[0]]
    places = [[point.longitude, point.latitude] for point in gpx.waypoints]
    assert places == instance.positions[instance.route_of(result.tour)].tolist()
    assert {point.type for point in gpx.waypoints} == {"<b>$1$", "+zone", "_z"}
    assert "=<u>note: =A1" in gpx.waypoints[0].description


def test_what_gpx_cannot_hold_is_put_another_way(tmp_path, write_route):
    with (tmp_path / "edge.csv").open("w", newline="") as stream:
        rows = [["id", "lat", "lon", "note"], ["A", 1e-6, 180, "bell\x07]]>"], ["B", 0, 181, ""]]
        csv.writer(stream).writerows(rows)
    _, path = write_route(ctsp2tsp.read(tmp_path / "edge.csv", start="A"), ".gpx")
    first, second = gpxpy.parse(path.read_text("utf-8")).waypoints
    assert (first.longitude, second.longitude) == (-180, -179)
    assert "note: bell\\x07]]>" in first.description
    assert 'lat="0.0000010"' in path.read_text("utf-8")


def test_a_plane_is_refused(write_route):
    with pytest.raises(InputError, match="GPX needs the latitude and longitude"):
        write_route(Instance.from_coordinates([[0, 0], [1, 1]]), ".gpx")


@pytest.mark.parametrize(("stops", "warns"), [(49, False), (50, True)])
def test_a_route_too_long_for_a_device_warns(tmp_path, stops, warns):
    instance = ctsp2tsp.Instance.from_coordinates(
        [(50, k / 100) for k in range(stops)], metric="GREAT_CIRCLE"
    )
    warnings = ctsp2tsp.write_result(
        instance, ctsp2tsp.solve(instance, solver="eax", threads=1), tmp_path / "r.gpx"
    )
    assert ["51 points" in warning for warning in warnings] == [True] * warns
