"""`--curb` and `--avoid`: the costs, and the drawn route that must agree with them."""

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import InputError
from ctsp2tsp.roads.network import Roads

# Four ways from west to east, each longer and slower than the last. The number is its bend to the north.
CROSSINGS = {
    "ferry": (0, '<tag k="route" v="ferry"/><tag k="duration" v="00:00:10"/><tag k="motorcar" v="yes"/>'
                 '<tag k="foot" v="yes"/><tag k="bicycle" v="yes"/>'),
    "motorway": (0.003, '<tag k="highway" v="motorway"/><tag k="oneway" v="no"/>'),
    "toll": (0.006, '<tag k="highway" v="primary"/><tag k="toll" v="yes"/>'),
    "lane": (0.009, '<tag k="highway" v="residential"/>'),
}  # fmt: skip


def priced(stops, roads, profile=None, **options):
    return ctsp2tsp.read(stops, roads=roads, profile=profile, **options)


@pytest.fixture(scope="module")
def strait(tmp_path_factory):
    folder = tmp_path_factory.mktemp("strait")
    places = {1: (0, -0.004), 2: (0, 0), 3: (0, 0.01), 4: (0, 0.014)}
    ways = [((1, 2), '<tag k="highway" v="residential"/>'), ((3, 4), '<tag k="highway" v="residential"/>')]
    for node, (bend, tags) in enumerate(CROSSINGS.values(), 10):
        places[node] = (bend, 0.005)
        ways.append(((2, node, 3), tags))
    lines = [f'<node id="{node}" lat="{36 + y}" lon="{-40 + x}"/>' for node, (y, x) in places.items()]
    for way, (nodes, tags) in enumerate(ways, 1):
        lines.append(f'<way id="{way}">' + "".join(f'<nd ref="{node}"/>' for node in nodes) + f"{tags}</way>")
    (folder / "map.osm").write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]))
    (folder / "stops.csv").write_text("id,lat,lon\nwest,36,-40.002\neast,36,-39.988\n")
    return folder


@pytest.mark.parametrize(
    ("profile", "avoid", "crossing"),
    [
        ("car", None, "ferry"),
        ("car", "toll", "ferry"),
        ("car", ["ferry"], "motorway"),
        ("car", "ferry,motorway", "toll"),
        ("car", ["toll", "motorway", "ferry"], "lane"),
        ("foot", None, "ferry"),
        ("foot", "ferry", "toll"),
        ("bicycle", "ferry", "toll"),
    ],
)
def test_the_route_keeps_off_what_is_avoided(strait, profile, avoid, crossing):
    instance = priced(strait / "stops.csv", strait / "map.osm", profile, avoid=avoid)
    (leg,) = instance.streets.legs(instance.positions)
    assert leg.line[:, 1].max() == pytest.approx(36 + CROSSINGS[crossing][0], abs=1e-5)
    assert leg.seconds == pytest.approx(instance.costs.matrix[0, 1], abs=0.11)


def test_a_server_avoids_what_it_was_set_up_for(strait, serve):
    url = serve(source=strait / "map.osm").url
    costs = [
        priced(strait / "stops.csv", roads, avoid="ferry").costs.matrix for roads in (url, strait / "map.osm")
    ]
    assert np.array_equal(*costs)
    with pytest.raises(InputError, match="not set up to avoid ferry and toll"):
        priced(strait / "stops.csv", url, avoid=["toll", "ferry"])


def test_a_stop_that_only_a_ferry_reaches(strait, tmp_path):
    lines = (strait / "map.osm").read_text().splitlines()
    (tmp_path / "map.osm").write_text("\n".join([*lines[:-4], lines[-1]]))
    with pytest.raises(InputError, match=r"(?s)stops: (east|west).*--avoid ferry may be"):
        priced(strait / "stops.csv", tmp_path / "map.osm", avoid="ferry")


@pytest.mark.parametrize(("profile", "avoid"), [(None, "hills"), ("foot", "motorway")])
def test_what_cannot_be_avoided(town_map, profile, avoid):
    with pytest.raises(InputError, match="--avoid"):
        Roads(str(town_map), profile, avoid=avoid)


@pytest.mark.parametrize("in_blocks", [False, True])
def test_each_stop_is_passed_on_the_kerbs_side(town, town_map, osrm, serve, in_blocks):
    roads = serve("--max-table-size=25", "--max-viaroute-size=25").url if in_blocks else town_map
    instance = priced(town, roads, curb=True)
    assert instance.costs.matrix.sum() > osrm.table(town).sum()
    legs = instance.streets.legs(instance.positions)
    assert [leg.seconds for leg in legs] == pytest.approx(instance.costs.matrix.diagonal(1), abs=0.11)

    free = priced(town, town_map)
    turned, on_the_left = sides(instance, legs)
    turned_freely, on_the_left_freely = sides(free, free.streets.legs(free.positions))
    assert (len(turned), len(turned_freely) > 5) == (0, True)
    # On a one-way street the van may stop on either side, and only there.
    assert on_the_left < on_the_left_freely
    for stop in on_the_left:
        there_and_back = np.array([legs[stop - 1].line[-2:].mean(axis=0), legs[stop - 1].line[-1]])
        ahead, back = free.streets.legs(there_and_back[[0, 1, 0]])
        assert back.metres > 2 * ahead.metres


def sides(instance, legs):
    """The stops at which the route turns round, and those that lie on its left."""
    turned, on_the_left = set(), set()
    for stop in range(1, len(legs)):
        arriving, leaving = legs[stop - 1].line, legs[stop].line
        heading, aside = arriving[-1] - arriving[-2], instance.positions[stop] - arriving[-1]
        if heading @ (leaving[1] - leaving[0]) < 0:
            turned.add(stop)
        if heading[0] * aside[1] - heading[1] * aside[0] > 0:
            on_the_left.add(stop)
    return turned, on_the_left


def test_where_traffic_keeps_left_so_does_the_kerb(town, town_map, tmp_path):
    """The town is moved to the middle of England."""

    def moved(text):
        return (
            text.replace('"36.', '"52.')
            .replace('"35.', '"51.')
            .replace('"-39.', '"-0.')
            .replace('"-40.', '"-1.')
        )

    (tmp_path / "map.osm").write_text(moved(town_map.read_text()))
    rows = [f"{stop},{lat + 16},{lon + 39}" for stop, (lon, lat) in enumerate(ctsp2tsp.read(town).positions)]
    (tmp_path / "stops.csv").write_text("\n".join(["id,lat,lon", *rows]))
    instance = ctsp2tsp.read(tmp_path / "stops.csv", roads=tmp_path / "map.osm", curb=True)
    _, on_the_left = sides(instance, instance.streets.legs(instance.positions))
    at_home = priced(town, town_map, curb=True)
    _, on_one_way_streets = sides(at_home, at_home.streets.legs(at_home.positions))
    assert on_one_way_streets < on_the_left
    assert len(on_the_left - on_one_way_streets) > instance.n / 2
