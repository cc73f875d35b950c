"""Files that were once misread or refused, each with its right answer."""

import csv
import json
from pathlib import Path

import pytest

from ctsp2tsp import Ctsp2TspError, read, solve, verify, write_result
from ctsp2tsp.formats.tours.files import read_tour
from workbooks import workbook

CASES = Path(__file__).parent / "cases"
FROM_D = {"start": "D"}
BY_PLACE = {f"{axis}_column": f"column{place}" for axis, place in (("id", 1), ("lat", 2), ("lon", 3))}


def case(name, matrix=None, **options):
    return read(CASES / name, matrix=matrix and CASES / matrix, **options)


@pytest.mark.parametrize(
    ("name", "options", "clusters", "cost", "warning"),
    [
        ("same-names.csv", {}, 2, 18660.2833, "the stops are numbered"),
        ("depot-twice.csv", {"start": "Home"}, 1, 37950.6392, "the return to Home"),
        ("no-break-space.csv", {}, 3, 104.7214, None),
        ("degrees-xy.csv", {}, 1, 0.256573, "--lon-column X --lat-column Y"),
        ("degrees-xy.csv", {"lon_column": "X", "lat_column": "Y"}, 1, 19354.93, None),
        ("height.csv", {}, 1, 40, "--z-column z"),
        ("height.csv", {"z_column": "z"}, 1, 229.28, None),
        ("two-levels.csv", FROM_D | {"cluster_column": ["district", "street"]}, 4, 29.557, None),
        ("records.json", {}, 2, 18660.2833, None),
        ("waypoints.gpx", {}, 2, 18660.2833, None),
        ("other-headings.csv", {}, 1, 18660.2833, "taken as lat and lon"),
        ("no-headings.csv", BY_PLACE, 1, 18660.2833, None),
        ("one-cell.csv", {}, 2, 18660.2833, "taken as lat and then lon"),
        ("priority-blank.csv", FROM_D, 2, 48.2843, "come last"),
        ("priority-words.csv", FROM_D | {"order": ["high", "normal"]}, 2, 48.2843, None),
        ("no-urgent-today.csv", FROM_D | {"order": "high,normal,low"}, 2, 9.226773, "no stops: high"),
        ("first-zone.csv", FROM_D | {"rules": ["B first"]}, 3, 100.645, None),
        ("merged.xlsx", {}, 3, 47857.4373, None),
        ("zone-na.xlsx", {}, 5, 49683.5885, "empty cluster cell"),
        ("filtered.xlsx", {}, 3, 47857.4373, "hidden or filtered"),
        ("script-wrapped.geojson", {}, 2, 3148.36, None),
        ("far-stop.csv", {}, 1, 16_505_511, "lost (row 7, 8,2"),
        ("gda94.geojson", {}, 4, 319089.15, None),
        ("feature-id.geojson", {"start": "1"}, 3, 47857.4373, "--id-column 'stop_id'"),
    ],
)
def test_tables_of_stops(name, options, clusters, cost, warning):
    instance = case(name, **options)
    assert (instance.m, solve(instance, threads=1).cost) == (clusters, pytest.approx(cost, rel=1e-5))
    assert warning in instance.warnings[0] if warning else not instance.warnings


@pytest.mark.parametrize(
    ("name", "matrix", "options", "cost", "warning"),
    [
        ("stops5.csv", "graphhopper.json", FROM_D, 1620, None),
        ("stops5.csv", "graphhopper-job.json", FROM_D, 1620, None),
        ("stops5.csv", "valhalla.json", FROM_D, 1620, None),
        ("stops5.csv", "google.json", FROM_D, 1620, None),
        ("stops5.csv", "pairs.csv", FROM_D, 1620, None),
        ("stops5.csv", "triangle.csv", FROM_D, 1650, "both ways"),
        ("stops-in-a-row.csv", "osrm-far-below-zero.json", {"measure": "distances"}, 1030, "as 0: s1 to s2"),
        ("zero-means-no-road.csv", None, {}, 0, "16 of 30 costs are 0"),
        ("int64-max.csv", None, {}, 600, None),
        ("netgen.tsp", None, {}, 80, None),
        ("cluster-section.clt", None, {}, 80, None),
        ("glns-simple.gtsp", None, {}, 15, None),
        ("zones.ctsptw", None, {}, 1620, None),
        ("stops-sorted.csv", "osrm.json", {}, 7784.3, "matched by place"),
        ("stops.csv", "matrix-two-sheets.xlsx", {}, 62274.4, "--matrix-sheet"),
        ("stops.csv", "matrix-two-sheets.xlsx", {"matrix_sheet": "seconds"}, 7784.3, None),
        ("stops.csv", "matrix-times.xlsx", {}, 7780, None),
        ("null-geometry.geojson", "osrm.json", {}, 7784.3, "cannot be drawn"),
    ],
)
def test_matrices_and_research_files(name, matrix, options, cost, warning):
    instance = case(name, matrix, **options)
    assert solve(instance, threads=1).cost == pytest.approx(cost)
    assert [warning in text for text in instance.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("sets.gvrp", {}, r"vehicle routing problem \(GVRP\)"),
        ("stops.csv", {"matrix": "osrm-offmap.json"}, r"outside the map.*S0 \(4,600.0 km\)"),
        ("stops.csv", {"matrix": "matrix-formulas.xlsx"}, "cell C2 holds a formula"),
        ("no-headings.csv", {}, r"column2: '60.0'.*--lat-column"),
        ("priority-words.csv", FROM_D, "--order high,normal"),
        ("first-zone.csv", FROM_D | {"order": ["B"]}, "--rule 'B first'"),
        ("repeated-id.geojson", {}, "feature 4: the id '3' repeats feature 3.*--id-column none"),
        ("lost-decimal-point.csv", {}, "2 of 5 rows.*decimal mark"),
        ("bad-waypoint.gpx", {}, "waypoint 2: lat: 'start' is not a number"),
        ("island.json", {}, "stop 3 cannot be reached at all"),
    ],
)
def test_refusals(name, options, message):
    with pytest.raises(Ctsp2TspError, match=message):
        solve(case(name, **options), threads=1)


def test_a_cost_just_below_zero_is_zero():
    matrix = case("stops.csv", "osrm-negative.json").costs.matrix
    assert (matrix.min(), (matrix == 0).sum()) == (0, len(matrix) + 1)


def test_a_latitude_of_900_warns():
    assert "out of range" in case("geo-range.tsp").warnings[0]


def test_houses_are_served_on_the_way_in():
    result = solve(case("dead-end.csv", start="D"), threads=1)
    assert (result.cost, result.tour) == (120, ["D", "h10", "h20", "h30", "h40", "h50", "h60"])


def route_text(name, path):
    instance = case(name)
    write_result(instance, solve(instance, threads=1), path)
    return path.read_text("utf-8")


def test_properties_called_like_coordinates_are_kept(tmp_path):
    rows = csv.DictReader(route_text("dropped-props.geojson", tmp_path / "r.csv").splitlines())
    assert {row["id"]: (row["easting"], row["northing"]) for row in rows}["S0"] == ("390000", "5820000")


def test_nan_is_written_as_null(tmp_path):
    route = json.loads(route_text("nan-prop.geojson", tmp_path / "r.geojson"), parse_constant=pytest.fail)
    stops = {stop["properties"]["id"]: stop["properties"] for stop in route["features"][:-1]}
    assert stops["S0"]["weight"] is None


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".geojson", ".gpx", ".kml"])
@pytest.mark.parametrize(
    ("name", "options", "ids"),
    [
        ("repeated-id.geojson", {"id_column": "none"}, ["1", "2", "3", "4", "5", "6"]),
        ("long-ids.geojson", {}, [f"3404341610940425{end}" for end in (57, 58, 71, 90)]),
    ],
)
def test_awkward_ids_survive_the_route_files(tmp_path, name, options, ids, suffix):
    instance, path = case(name, **options), tmp_path / f"route{suffix}"
    result = solve(instance, threads=1)
    write_result(instance, result, path)
    tour = read_tour(path, instance).tour
    assert (list(map(str, instance.ids)), tour, verify(instance, tour).feasible) == (ids, result.tour, True)


def test_ids_that_are_all_empty_need_no_option(save):
    instance = read(save("id,x,y,zone\n,0,0,A\n,1,1,A\n"))
    assert (list(instance.ids), instance.warnings) == ([1, 2], ())


@pytest.mark.parametrize(
    "script",
    [
        "const a = {};",
        "// stops\nexport default {}",
        "window.a={}",
        "// made by a script\n{}",
        "show({});",
        "/* a\nb */ let a =\n{};\nexport default a;",
    ],
)
def test_json_in_a_script(save, script):
    document = (CASES / "long-ids.geojson").read_text()
    assert read(save(script.replace("{}", document))).ids == case("long-ids.geojson").ids


def test_a_strict_workbook_is_read():
    assert (case("strict.xlsx").n, case("strict.xlsx").m) == (3, 2)


def test_escapes_in_a_workbook(save, tmp_path):
    assert "_x000D_" not in route_text("carriage-return.xlsx", tmp_path / "r.csv")
    notes = {
        "a_x000D_\nb": "a\nb",
        "a_x000D_b": "a\nb",
        "a_x0009_b": "a\tb",
        "Zip_x0020_Code": "Zip_x0020_Code",
    }
    instance = read(
        save(workbook(stops=[["x", "y", "note"], *([k, 0, note] for k, note in enumerate(notes))]))
    )
    assert list(instance.columns["note"]) == list(notes.values())


def test_text_that_looks_like_an_escape_survives_a_workbook(save, tmp_path):
    instance = read(save("id,x,y\n_x000D_,0,0\n"))
    write_result(instance, solve(instance, threads=1), tmp_path / "r.xlsx")
    assert list(read(tmp_path / "r.xlsx").ids) == ["_x000D_"]


@pytest.mark.parametrize(
    ("rows", "warns"),
    [
        ("0,0,9,8\n0,0,9,8\n9,9,0,5\n8,8,5,0", False),  # two stops at one place
        ("0,0,9,8\n7,0,2,3\n9,2,0,5\n8,3,5,0", True),
    ],
)
def test_only_zeros_between_different_places_are_suspected(save, rows, warns):
    assert bool(read(save(rows)).warnings) == warns


@pytest.mark.parametrize(
    "largest", [2**63 - 1, 2**64 - 1, "9.22E+18", "3.4028235e38", "1.7976931348623157e308"]
)
def test_the_largest_number_of_a_type_closes_a_leg(save, largest):
    rows = f"0 {largest}\n1 0\n"
    for content in (rows, f"DIMENSION: 2\nEDGE_WEIGHT_SECTION\n{rows}"):
        assert read(save(content)).costs.matrix.tolist() == [[0, float("inf")], [1, 0]]


def test_a_start_that_is_visited_apart_from_its_zone_is_named():
    ends = {"start": "a1", "end": "home"}
    (warning,) = solve(case("start-in-zone.csv", **ends), threads=1).warnings
    assert warning.endswith("--rule 'A first'")
    together = solve(case("start-in-zone.csv", rules=["A first"], **ends), threads=1)
    assert (together.cost, together.warnings) == (pytest.approx(69.0105, abs=1e-4), [])
    (warning,) = solve(case("start-in-zone.csv", start="home", end="a1"), threads=1).warnings
    assert warning.endswith("--rule 'A last'")
