"""The schedule in the files of a route."""

import csv
import json
import pickle
from datetime import UTC, date, datetime, time, timedelta
from time import tzset
from xml.etree import ElementTree

import gpxpy
import openpyxl
import pytest

from ctsp2tsp import read, read_tour, route_table, solve, verify, write_instance, write_result
from ctsp2tsp.outputs.routes import route_part, write_routes

STOPS = """id,lat,lon,zone,arrival,window
D,50,10,,mine,
a,50.01,10,A,too,{}
b,50.01,10.01,B,,{}
"""


def planned(folder, windows=("09:00-09:30", "-09:10"), depart="08:00"):
    """Ten minutes lead from D to a, to b and back. The other way round takes hours."""
    (folder / "stops.csv").write_text(STOPS.format(*windows))
    (folder / "minutes.csv").write_text("0,10,500\n500,0,10\n10,500,0\n")
    clock = {"depart": depart, "service": "5min", "late_price": 1, "matrix_unit": "min"}
    instance = read(folder / "stops.csv", matrix=folder / "minutes.csv", start="D", **clock)
    return instance, solve(instance, threads=1)


def written(folder, suffix, **changes):
    instance, result = planned(folder, **changes)
    path = folder / f"route{suffix}"
    write_result(instance, result, path)
    assert verify(instance, read_tour(path, instance).tour).schedule == result.schedule
    return path


def test_the_table_has_the_times_beside_the_users_own_column(tmp_path):
    rows = csv.DictReader(written(tmp_path, ".csv").read_text().splitlines())
    assert [[row[key] for key in ("arrival", "arrival_2", "wait", "departure", "late")] for row in rows] == [
        ["mine", "08:00", "0 min", "08:00", "0 min"],
        ["too", "08:10", "50 min", "09:05", "0 min"],
        ["", "09:15", "0 min", "09:20", "5 min"],
    ]


@pytest.mark.parametrize(
    ("changes", "arrival", "late"),
    [
        ({}, time(9, 15), 5),
        ({"depart": "23:50", "windows": ("", "")}, timedelta(hours=24, minutes=15), 0),
        ({"depart": "2026-03-02 08:00"}, datetime(2026, 3, 2, 9, 15), 5),
    ],
)
def test_a_workbook_has_real_times(tmp_path, changes, arrival, late):
    headings, *_, last = openpyxl.load_workbook(written(tmp_path, ".xlsx", **changes)).active.values
    row = dict(zip(headings, last, strict=True))
    assert (row["arrival_2"], row["late"]) == (arrival, timedelta(minutes=late))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_last_row_says_when_the_route_is_back(tmp_path, suffix):
    path = written(tmp_path, suffix)
    if suffix == ".csv":
        assert [row["back"] for row in csv.DictReader(path.read_text().splitlines())] == ["", "", "09:30"]
    else:
        *_, column = openpyxl.load_workbook(path).active.columns
        assert [cell.value for cell in column] == ["back", None, None, time(9, 30)]


def test_a_late_return_is_in_the_table_and_an_open_route_has_no_return(tmp_path):
    instance, _ = planned(tmp_path)
    early = instance.with_times(latest={"D": "09:20"})
    last = route_table(early, solve(early, threads=1))[-1]
    assert (last["back"], last["back_late"]) == ("09:30", "10 min")
    one_way = instance.with_route(start="D", open=True)
    assert "back" not in route_table(one_way, solve(one_way, threads=1))[-1]


@pytest.fixture
def two_hours_east(monkeypatch):
    with monkeypatch.context() as changed:
        changed.setenv("TZ", "EET-2")
        tzset()
        yield
    tzset()


@pytest.mark.parametrize(("depart", "hour"), [("2026-03-02 08:00", 6), ("2026-03-02T08:00-05:00", 13)])
def test_gpx_has_each_arrival_in_utc(tmp_path, two_hours_east, depart, hour):
    gpx = gpxpy.parse(written(tmp_path, ".gpx", depart=depart).read_text())
    leaving = datetime(2026, 3, 2, hour, tzinfo=UTC)
    expected = [leaving + timedelta(minutes=minutes) for minutes in (0, 10, 75, 90)]
    assert [point.time for point in gpx.routes[0].points] == expected
    assert [point.time for point in gpx.waypoints] == expected[:-1]


def test_a_converted_instance_keeps_its_time_zone(tmp_path):
    instance, result = planned(tmp_path, depart="2026-03-02T08:00-05:00")
    write_instance(instance, tmp_path / "day.gtsp")
    write_result(read(tmp_path / "day.gtsp"), result, tmp_path / "day.gpx")
    assert "<time>2026-03-02T13:00:00Z</time>" in (tmp_path / "day.gpx").read_text()


def test_gpx_takes_times_without_a_date_for_todays(tmp_path, two_hours_east):
    before = date.today()
    points = gpxpy.parse(written(tmp_path, ".gpx", depart="23:55", windows=("", "")).read_text()).waypoints
    leaving, arriving = (point.time.astimezone() for point in points[:2])
    assert before <= leaving.date() <= date.today()
    assert (leaving.time(), arriving - leaving) == (time(23, 55), timedelta(minutes=10))


def test_times_stay_real_on_the_way_from_a_worker(tmp_path):
    part = pickle.loads(pickle.dumps(route_part("monday", *planned(tmp_path))))
    write_routes([part], tmp_path / "all.xlsx")
    assert time(9, 15) in list(openpyxl.load_workbook(tmp_path / "all.xlsx").active.values)[-1]


def test_maps_say_when_the_route_is_where(tmp_path):
    *stops, line = (
        each["properties"] for each in json.loads(written(tmp_path, ".geojson").read_text())["features"]
    )
    assert (stops[1]["wait"], line["finish"], line["lateness"]) == ("50 min", "09:30", "5 min")
    points = gpxpy.parse(written(tmp_path, ".gpx").read_text()).routes[0].points
    assert [point.comment[-5:] for point in points] == ["08:00", "08:10", "09:15", "09:30"]
    assert "late: 5 min" in points[2].description
    pins = ElementTree.parse(written(tmp_path, ".kml")).findall(".//{*}Placemark")
    assert pins[2].findtext("{*}name") == "3. b (09:15)"
    assert pins[2].findtext(".//{*}Data[@name='departure']/{*}value") == "09:20"
