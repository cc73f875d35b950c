"""Ids and coordinates in tables that are less than tidy, and options that cannot apply."""

import json

import numpy as np
import pytest

from ctsp2tsp import InputError, read, solve

PLACES = [[60.0, 10.0], [60.02, 10.05], [60.05, 10.01], [60.01, 10.09], [60.04, 10.07]]
SHOPS = ["Bakery", "Kiosk", "School", "Kiosk", "Clinic"]
ROUND = "id,lat,lon\nHome,45.0,7.0\nA,45.1,7.0\nB,45.1,7.1\nC,45.0,7.1\n"
OSLO = (
    "X,Y,id\n10.7717,59.9388,p0\n10.8,59.9621,p1\n10.7831,59.9208,p2\n10.7152,59.9159,p3\n"
    "10.7432,59.941,p4\n10.7195,59.9624,p5\n"
)
HEIGHTS = "id,x,y,z\na,0,0,0\nb,10,0,100\nc,10,10,0\nd,0,10,100\n"


def table(headings, row, names="Dabcd"):
    rows = (
        row.format(name=name, lat=lat, lon=lon, zone=zone)
        for name, (lat, lon), zone in zip(names, PLACES, "NSNSN", strict=True)
    )
    return "\n".join([headings, *rows]) + "\n"


def cost(instance):
    return solve(instance, threads=1).cost


def test_names_that_repeat_give_way_to_numbers(save):
    path = save(table("name,lat,lon,zone", "{name},{lat},{lon},{zone}", SHOPS))
    instance = read(path)
    assert (list(instance.ids), list(instance.columns["name"])) == ([1, 2, 3, 4, 5], SHOPS)
    assert "in row 5 the name 'Kiosk' repeats row 3, so the stops are numbered" in instance.warnings[0]
    assert cost(instance) == pytest.approx(18660.2833, abs=1e-4)
    with pytest.raises(InputError, match=r"in place of School give 3$"):
        read(path, start="School")
    with pytest.raises(InputError, match="row 5: the name 'Kiosk' repeats row 3"):
        read(path, id_column="name")


def test_names_that_repeat_give_way_to_the_next_column(save):
    assert read(save("stop,name,x,y\n1,a,0,0\n1,b,1,1\n")).ids == ["a", "b"]


def test_ids_stay_as_typed_but_are_found_by_their_looks(save):
    instance = read(save("id,x,y\nOld\xa0Mill,0,0\nCafe\u0301,1,1\nc,2,0\n"), start="Old Mill", end="Café")
    assert (instance.ids[:2], instance.start, instance.end) == (["Old\xa0Mill", "Cafe\u0301"], 0, 1)
    assert "only look the same" in read(save("id,x,y\na,0,0\na\u200b,1,1\n")).warnings[0]


@pytest.mark.parametrize("start", ["Home", None])
@pytest.mark.parametrize("last", ["Home,45.0,7.0", "Home,45,7.00"])
def test_a_last_row_that_repeats_the_first_is_the_return(save, start, last):
    instance = read(save(ROUND + last), start=start)
    assert instance.costs.points.tolist() == read(save(ROUND)).costs.points.tolist()
    assert instance.warnings[0].endswith("row 6 repeats row 2, and is taken as the return to Home")


def test_the_same_id_at_another_place_is_no_return(save):
    with pytest.raises(InputError, match="row 6: the id 'Home' repeats row 2"):
        read(save(ROUND + "Home,45.5,7"), start="Home")


@pytest.mark.parametrize("size", [4, 5])
def test_a_matrix_may_have_a_row_for_the_return(save, size):
    costs = np.array([[0, 1, 2, 3, 0], [4, 0, 5, 6, 4], [7, 8, 0, 9, 7], [2, 3, 4, 0, 2], [0, 1, 2, 3, 0]])
    matrix = save(json.dumps(costs[:size, :size].tolist()), "matrix")
    assert read(save(ROUND + "Home,45,7"), matrix=matrix).costs.matrix.tolist() == costs[:4, :4].tolist()


def test_degrees_under_x_and_y_warn(save):
    path = save(OSLO)
    assert "--lon-column X --lat-column Y" in read(path).warnings[0]
    assert read(path, x_column="X").warnings == ()
    instance = read(path, lon_column="X", lat_column="Y")
    assert (cost(instance), instance.warnings) == (pytest.approx(19354.93, abs=0.01), ())
    assert "--lon-column y" in read(save("x,y\n35.681,139.767\n35.658,139.701\n")).warnings[0]


@pytest.mark.parametrize("side", [1, 80, 1000])
def test_made_up_points_are_not_taken_for_degrees(save, side):
    rows = (f"{x},{y}\n" for x, y in np.random.default_rng(1).uniform(0, side, (30, 2)))
    assert read(save("x,y\n" + "".join(rows))).warnings == ()


def test_a_height_counts_only_when_named(save):
    path = save(HEIGHTS)
    assert read(path).warnings[0].endswith("--z-column z")
    instance = read(path, z_column="z")
    assert (cost(instance), instance.warnings) == (pytest.approx(229.28, abs=0.01), ())


@pytest.mark.parametrize(
    ("metric", "flat", "in_space"), [("euclidean", 2.5, 6.5), ("manhattan", 3.5, 9.5), ("Chebyshev", 2, 6)]
)
def test_metrics(save, metric, flat, in_space):
    path = save("x,y,h,lat,lon\n0,0,0,1,1\n1.5,2,6,2,2\n")
    legs = [read(path, metric=metric, z_column=z).legs(np.arange(2))[0] for z in (None, "h")]
    assert legs == [flat, in_space]


def test_one_unit_after_the_numbers_is_dropped(save):
    assert read(save("x;y\n0;1,5 km\n3km;4 km\n")).costs.points.tolist() == [[0, 1.5], [3, 4]]
    for other in ("400 m", "400"):
        with pytest.raises(InputError, match=f"row 3: y: '{other}' is not in the unit of '1 km'"):
            read(save(f"x,y\n1 km,2 km\n3 km,{other}\n"))


def test_degrees_minutes_and_seconds(save):
    instance = read(save("lat;lon\n52°30'36\"N;13° 15,6\u2032 W\n-5°3';\u200e7.5 deg\n"))
    assert instance.costs.points.ravel() == pytest.approx([52.51, -13.26, -5.05, 7.5])


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (table("site,centre_lat,centre_lon", "{name},{lat},{lon}"), "taken as lat and lon"),
        (table("site,Centre Lat,Centre Lon", "{name},{lat},{lon}"), "taken as lat and lon"),
        (table("Ort;Längengrad;Breitengrad", "{name};{lon};{lat}"), "taken as lat and lon"),
        (table("id,zone,coordinates", '{name},{zone},"{lat}, {lon}"'), "as lat and then lon"),
        (table("id,zone,WKT", "{name},{zone},POINT ({lon} {lat})"), "as lon and then lat"),
        (table("id;zone;lon,lat", "{name};{zone};({lon},{lat})"), None),
    ],
)
def test_coordinates_are_guessed_aloud(save, content, warning):
    instance = read(save(content))
    assert (instance.costs.metric, instance.costs.points.tolist()) == ("GREAT_CIRCLE", PLACES)
    assert warning in instance.warnings[0] if warning else not instance.warnings


def test_a_depot_in_an_unused_column_names_the_option(save):
    with pytest.raises(InputError, match="--id-column 'site'"):
        read(save(table("site,lat,lon", "{name},{lat},{lon}")), start="D")


def test_a_table_without_headings_is_described_and_can_be_read(save):
    path = save(table("", "{name};{lat};{lon}", "01234").lstrip())
    with pytest.raises(InputError, match=r"column2: '60.0'.*--lat-column"):
        read(path)
    instance = read(path, id_column="column1", lat_column="column2", lon_column="column 3")
    assert (instance.ids, instance.costs.points.tolist()) == (list("01234"), PLACES)


def test_unknown_headings_are_listed(save):
    with pytest.raises(
        InputError, match=r"the columns are site, from_lat, from_lon, to_lat, to_lon.*--lat-c"
    ):
        read(save(table("site,from_lat,from_lon,to_lat,to_lon", "{name},{lat},{lon},1,2")))


def test_a_very_long_cell_is_read(save):
    instance = read(save(f'id,x,y,shape\na,0,0,"{"1 2," * 50_000}"\nb,1,1,\n'))
    assert (instance.n, len(instance.columns["shape"][0])) == (2, 200_000)


def test_ditto_marks_that_swallow_rows_warn(save):
    assert "in row 2 makes one cell" in read(save('id,x,y,note\na,0,0,"\nb,1,1,"\nc,2,2,\n')).warnings[0]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (ROUND, {"metric": "manhattan"}, "--metric is for x and y"),
        (ROUND, {"z_column": "id"}, "--z-column is for x and y"),
        (ROUND, {"x_column": "id"}, "give --y-column too"),
        (ROUND, {"matrix_sheet": "a"}, "give --matrix"),
        (HEIGHTS, {"metric": "taxi"}, "--metric must be one of"),
        (HEIGHTS, {"x_column": "x", "lat_column": "z"}, "not both kinds"),
        (HEIGHTS, {"x_column": "z", "y_column": "z"}, "different columns"),
        ("1 0 0 1\n2 5 5 2\n", {"metric": "manhattan"}, "this is a TSPLIB file"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(save, content, options, message):
    with pytest.raises(InputError, match=message):
        read(save(content), **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (ROUND, {"sheet": "a"}),
        (ROUND, {"measure": "distances"}),
        ("[[0, 1], [1, 0]]", {"cluster_column": "zone"}),
        ("TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", {"id_column": "a"}),
    ],
)
def test_an_option_that_any_file_has_always_taken_only_warns(save, content, options):
    (warning,) = read(save(content), **options).warnings
    assert f"--{next(iter(options)).replace('_', '-')} has no effect" in warning


@pytest.mark.parametrize(
    ("place", "warning"),
    [("0,0", "not found: row 3"), ("11.55,48.15", "swapped: row 3"), ("48.6,12.1", None)],
)
def test_a_misplaced_stop_is_named(save, place, warning):
    instance = read(save(f"id,lat,lon\na,48.1,11.5\nb,{place}\nc,48.2,11.6\nd,48.21,11.61\n"))
    assert [said.endswith(warning) for said in instance.warnings] == [True] * bool(warning)


def test_cities_to_two_decimals_look_like_degrees(save):
    instance = read(save("id,x,y\na,2.35,48.86\nb,13.41,52.52\nc,-3.71,40.42\n"))
    assert "look like degrees" in instance.warnings[0]


def test_a_record_on_each_line(save):
    lines = '{"id": "a", "x": 0, "y": 0}\n\n{"id": "b", "x": 3, "y": 4}\n'
    assert read(save(lines)).positions.tolist() == [[0, 0], [3, 4]]
