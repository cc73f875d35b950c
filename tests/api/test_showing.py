"""Frames in and out, and pictures on a user's own axes."""

import csv
import subprocess
import sys

import geopandas
import pandas
import polars
import pytest
from matplotlib.figure import Figure

import ctsp2tsp

STOPS = {
    "id": ["hub", "007", "=b", "c"],
    "lon": [5.0, 5.03, 5.01, 5.02],
    "lat": [52.0, 52.0, 52.0, 52.0],
    "zone": [None, "east", "west", "west"],
    "parcels": [0, 1, 2, 3],
}


def with_geometry(stops):
    others = {heading: column for heading, column in stops.items() if heading not in ("lon", "lat")}
    return geopandas.GeoDataFrame(
        others, geometry=geopandas.points_from_xy(stops["lon"], stops["lat"]), crs=4326
    )


FRAMES = [pandas.DataFrame, polars.DataFrame, with_geometry]


@pytest.mark.parametrize("make", FRAMES)
def test_a_frame_comes_back_as_its_own_kind_in_visiting_order(make):
    frame = make(STOPS)
    instance = ctsp2tsp.read(frame, start="hub", open=True, depart="08:00", speed="30km/h")
    route = ctsp2tsp.route_table(instance, ctsp2tsp.solve(instance, threads=1))
    assert type(route) is type(frame)
    assert list(route["id"]) == ["hub", "=b", "c", "007"]
    assert list(route["parcels"]) == [0, 2, 3, 1]
    assert list(route["running_cost"])[-1] == pytest.approx(2053.8, abs=0.1)  # 0.03° at 52° north
    assert str(list(route["arrival"])[-1]).startswith("08:04")


@pytest.mark.parametrize("make", FRAMES)
def test_each_route_of_a_frame_comes_back_as_that_kind(make):
    frame = make(STOPS | {"van": [None, 1, 2, 2]})
    routes = ctsp2tsp.solve_each(frame, "van", start="hub", open=True, jobs=1, threads=1)
    assert list(routes) == ["1", "2"]
    route = ctsp2tsp.route_table(*routes["2"])
    assert type(route) is type(frame)
    assert (list(route["id"]), list(route["parcels"])) == (["hub", "=b", "c"], [0, 2, 3])


def test_a_file_gives_the_rows_of_its_csv_as_dicts(tmp_path):
    (tmp_path / "stops.csv").write_text("id,x,y\nhub,0,0\nfar,9,0\nnear,4,0\n")
    instance = ctsp2tsp.read(tmp_path / "stops.csv", start="hub", open=True)
    result = ctsp2tsp.solve(instance, threads=1)
    ctsp2tsp.write_result(instance, result, tmp_path / "route.csv")
    rows = [{key: str(value) for key, value in row.items()} for row in ctsp2tsp.route_table(instance, result)]
    with (tmp_path / "route.csv").open(encoding="utf-8-sig") as stream:
        assert rows == list(csv.DictReader(stream))


@pytest.mark.parametrize("show", [ctsp2tsp.route_table, ctsp2tsp.plot])
def test_the_result_of_another_instance_is_refused(show):
    instance = ctsp2tsp.read(pandas.DataFrame(STOPS), start="hub")
    other = ctsp2tsp.solve(ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 1], [1, 1], [1, 0]]), threads=1)
    with pytest.raises(ctsp2tsp.InputError, match="another instance"):
        show(instance, other)


def test_plot_draws_on_the_axes_that_it_is_given():
    instance = ctsp2tsp.read(pandas.DataFrame(STOPS), start="hub")
    bare, routed, untouched = Figure().subplots(1, 3)
    assert ctsp2tsp.plot(instance, ax=bare) is bare
    assert ctsp2tsp.plot(instance, ctsp2tsp.solve(instance, threads=1), ax=routed) is routed
    assert len(routed.get_children()) > len(bare.get_children()) > len(untouched.get_children())


def test_plot_says_when_there_are_no_coordinates():
    with pytest.raises(ctsp2tsp.InputError, match="coordinates"):
        ctsp2tsp.plot(ctsp2tsp.Instance.from_matrix([[0, 1], [1, 0]]), ax=Figure().subplots())


def test_no_frame_library_is_needed():
    program = """
import sys
sys.modules.update(pandas=None, polars=None, geopandas=None, matplotlib=None)
from ctsp2tsp import *
instance = Instance.from_coordinates([[0, 0], [3, 4]])
assert route_table(instance, solve(instance))[0]["leg_cost"] == 5
"""
    subprocess.run([sys.executable, "-c", program], check=True)
