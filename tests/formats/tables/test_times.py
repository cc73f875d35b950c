"""Columns of times: finding them in every kind of table, and keeping the clock in what we write."""

import json
from datetime import datetime, time, timedelta
from pathlib import Path

import numpy as np
import pytest

from ctsp2tsp import InputError, read, solve, verify, write_instance, write_result
from workbooks import workbook

STORED = Path(__file__).parent / "stored"
HOUR = 3600
CLOCK = {"start": "D", "depart": "08:00", "speed": "30km/h"}
PLACES = [("D", 50, 10, ""), ("a", 50.01, 10, "A"), ("b", 50.01, 10.01, "B")]
TIMES = [("", "", ""), ("5 min", "09:00", "12:00"), ("90 s", "", "14:30")]
MEANT = [[0, 300, 90], [-np.inf, 9 * HOUR, -np.inf], [np.inf, 12 * HOUR, 14.5 * HOUR]]


def rows(headings=("service", "earliest", "latest"), times=TIMES):
    return [["id", "lat", "lon", "zone", *headings], *([*a, *b] for a, b in zip(PLACES, times, strict=True))]


def as_csv(table):
    return "".join(",".join(map(str, row)) + "\n" for row in table)


def records(table):
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


def as_kml(table):
    pins = (
        "<Placemark><ExtendedData>"
        + "".join(f'<Data name="{key}"><value>{value}</value></Data>' for key, value in record.items())
        + f"</ExtendedData><Point><coordinates>{record['lon']},{record['lat']}</coordinates>"
        + "</Point></Placemark>"
        for record in records(table)
    )
    return f"<kml>{''.join(pins)}</kml>"


def as_gpx(table):
    points = (
        f'<wpt lat="{record.pop("lat")}" lon="{record.pop("lon")}"><extensions>'
        + "".join(f"<{key}>{value}</{key}>" for key, value in record.items())
        + "</extensions></wpt>"
        for record in records(table)
    )
    return f"<gpx>{''.join(points)}</gpx>"


def numbers(instance):
    return [getattr(instance.clock, role).tolist() for role in ("service", "earliest", "latest")]


NATIVE = [(None,) * 3, (timedelta(minutes=5), time(9), time(12)), (time(0, 1, 30), None, time(14, 30))]
DATED = [
    (None,) * 3,
    (5, datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 12)),
    (1.5, None, datetime(2026, 3, 2, 14, 30)),
]
FILES = {
    "csv": as_csv(rows()),
    "json": json.dumps(records(rows())),
    "kml": as_kml(rows()),
    "gpx": as_gpx(rows()),
    "times of Excel": workbook(stops=rows(times=NATIVE)),
    "dates of Excel": workbook(stops=rows(("Service (min)", "Ready", "Due"), DATED)),
    "windows": as_csv(
        rows(("Stop time", "Time window"), [("", ""), ("5min", "9:00-12:00"), ("90s", "-14:30")])
    ),
    "from and to": as_csv(rows(("Dauer", "From", "To"))),
    "min and max": as_csv(rows(("service", "tw_min", "tw_max"))),
    "tw": as_csv(rows(("serviceDuration", "tw_start", "TW end"))),
    "units": as_csv(
        rows(("service_s", "earliest_h", "latest_min"), [("",) * 3, (300, 9, 720), (90, "", 870)])
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_times_are_found_in_every_kind_of_table(save, kind):
    instance = read(save(FILES[kind]), **CLOCK)
    assert (numbers(instance), instance.warnings) == (MEANT, ())


def test_while_the_clock_is_off_times_only_get_a_warning(save):
    instance = read(save(as_csv(rows(times=[("soon", "?", "1:2:3:4")] * 3))), start="D")
    assert instance.clock is None
    assert ["--depart" in warning for warning in instance.warnings] == [True]


def test_other_things_under_such_headings_are_no_times(save):
    table = rows(("service", "from", "to", "open"), [("Express", "Berlin", 12, "yes")] * 3)
    assert read(save(as_csv(table)), start="D").warnings == ()


def test_times_that_the_clock_would_overlook_are_named(save):
    path = save(as_csv(rows(("service", "Lieferung ab", "latest"))))
    assert "does not use 'Lieferung ab'" in read(path, **CLOCK).warnings[0]
    assert numbers(read(path, earliest_column="Lieferung ab", **CLOCK)) == MEANT


@pytest.mark.parametrize(("heading", "cell"), [("service", "5-10 min"), ("until", "10ish"), ("slot", "AM")])
def test_a_column_of_times_that_cannot_be_read_is_named(save, heading, cell):
    path = save(f"id,lat,lon,{heading}\nD,50,10,\na,50.1,10,{cell}\n")
    assert any(f"does not use '{heading}'" in warning for warning in read(path, **CLOCK).warnings)


def test_the_coordinates_show_the_decimal_mark_of_the_times(save):
    with pytest.raises(InputError, match=r"'1\.200' may have '\.' as a decimal mark or between thousands"):
        read(save("id;lat;lon;service_s\nD;50,1;10;\na;50,2;10;1.200\n"), **CLOCK)


def test_a_column_can_be_left_out(save):
    assert numbers(read(save(FILES["csv"]), service_column="none", **CLOCK)) == [[0, 0, 0], *MEANT[1:]]


def test_slots_may_be_both_zones_and_windows(save):
    table = rows(("slot",), [("",), ("09:00-12:00",), ("12:00-15:00",)])
    instance = read(save(as_csv(table)), cluster_column="slot", **CLOCK)
    assert (instance.labels, numbers(instance)[2][2]) == (("09:00-12:00", "12:00-15:00"), 15 * HOUR)


def test_a_last_row_for_the_return_gives_its_latest_time(save):
    instance = read(save(as_csv([*rows(), [*PLACES[0], "", "", "17:00"]])), **CLOCK)
    assert (instance.n, instance.clock.latest[0], instance.columns["latest"][0]) == (3, 17 * HOUR, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (as_csv(rows()).replace("5 min", "5"), "row 3, service of stop a: '5' is a number without a unit"),
        (as_csv(rows()).replace("14:30", "#N/A"), "row 4, latest of stop b: '#N/A' is not a time"),
        (workbook(s=rows(times=[*TIMES[:2], ("", "", "=F3")])), "row 4, latest of stop b: '=F3'"),
    ],
    ids=range(3),
)
def test_a_doubtful_cell_is_refused_with_its_place(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content), **CLOCK)


REPLY = {
    "code": "Ok",
    "distances": (1000 - 1000 * np.eye(3)).tolist(),
    "durations": [[0, 60, 70], [80, 0, 90], [95, 99, 0]],
}
PAIRS = "from,to,distance_m,duration_s\n" + "".join(
    f"{PLACES[a][0]},{PLACES[b][0]},1000,{REPLY['durations'][a][b]}\n"
    for b in (2, 1, 0)
    for a in (2, 1, 0)
    if a != b
)


@pytest.mark.parametrize("matrix", [json.dumps(REPLY), PAIRS], ids=["reply", "pairs"])
def test_distances_bring_their_durations(save, tmp_path, matrix):
    options = {"matrix": save(matrix, "matrix"), "measure": "distances", "start": "D", "depart": "08:00"}
    instance = read(save(FILES["csv"]), **options)
    write_instance(instance, tmp_path / "converted")
    for each in (instance, read(tmp_path / "converted")):
        report = verify(each, ["D", "b", "a"])
        assert (report.cost, report.schedule.arrival[1:]) == (3000, [8 * HOUR + 70, 8 * HOUR + 259])


@pytest.mark.parametrize("suffix", [".gtsp", ".geojson"])
@pytest.mark.parametrize("kind", ["csv", "windows", "times of Excel", "dates of Excel", "python"])
def test_what_we_write_holds_the_clock(save, tmp_path, kind, suffix):
    instance = read(save(FILES.get(kind, FILES["csv"])), late_price=2, split_price=7.5, **CLOCK)
    if kind == "python":
        instance = instance.with_times(latest={"a": timedelta(hours=26)}, depart=time(7, 30))
    path = tmp_path / f"stored{suffix}"
    write_instance(instance, path) if suffix == ".gtsp" else write_result(
        instance, solve(instance, threads=1), path
    )
    again = read(path)
    assert (again.clock.to_dict(), again.split_price) == (instance.clock.to_dict(), 7.5)
    # Times from Python take the place of the table's own, and an edit of those would be lost.
    assert bool(again.warnings) == ((kind, suffix) == ("python", ".geojson"))
    assert read(path, depart="06:00").clock.depart == 6 * HOUR


def test_a_window_that_is_edited_in_a_route_counts(save, tmp_path):
    instance, path = read(save(FILES["csv"]), **CLOCK), tmp_path / "route.geojson"
    write_result(instance, solve(instance, threads=1), path)
    assert read(save(path.read_text().replace('"14:30"', '"15:00"'))).clock.latest[2] == 15 * HOUR


def test_without_a_clock_the_older_versions_are_written(save, tmp_path):
    instance = read(save(FILES["csv"]), start="D")
    write_instance(instance, tmp_path / "a.gtsp")
    write_result(instance, solve(instance, threads=1), tmp_path / "a.geojson")
    assert '{"version": 2' in (tmp_path / "a.gtsp").read_text()
    assert json.loads((tmp_path / "a.geojson").read_text())["ctsp2tsp"]["version"] == 1


@pytest.mark.parametrize(
    "path", [STORED / "timed-stated-2.geojson", STORED.parents[1] / "tsplib/stored/version-3/timed.gtsp"]
)
def test_stored_files_with_a_clock_open(path):
    instance = read(path)
    assert (numbers(instance), instance.clock.depart, instance.clock.late_price) == (MEANT, 8 * HOUR, 2)
    assert (instance.split_price, instance.clock.pace) == (7.5, pytest.approx(0.12))
