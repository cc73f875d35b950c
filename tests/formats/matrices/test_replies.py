"""Routing engines' replies, each laid out as its documentation describes."""

import json
from itertools import product

import numpy as np
import pytest

from ctsp2tsp import InputError, read

SECONDS = np.array([[0, 300, 420], [320, 0, 200], [400, 230, 0]])
METRES = np.array([[0, 9000, 2500], [9100, 0, 3000], [2400, 3100, 0]])
PLACES = np.array([[13.40, 52.50], [13.42, 52.51], [13.39, 52.53]])
PAIRS = list(product(range(3), repeat=2))
NORTH = np.array([0, 1 / 111_195])  # a metre


def grid(cell):
    return [[cell(a, b) for b in range(3)] for a in range(3)]


def osrm(order=(0, 1, 2), moved=(3, 3, 3), **more):
    cut = np.ix_(order, order)
    points = [
        {
            "hint": "",
            "name": "",
            "distance": moved[stop],
            "location": (PLACES[stop] + moved[stop] * NORTH).tolist(),
        }
        for stop in order
    ]
    tables = {"distances": METRES[cut].tolist(), "durations": SECONDS[cut].tolist()}
    return {"code": "Ok", **tables, "sources": points, "destinations": points, **more}


def openrouteservice(order=(0, 1, 2), moved=(3, 3, 3), query=True):
    reply = osrm(order, moved)
    points = [
        {"location": point["location"], "snapped_distance": point["distance"]} for point in reply["sources"]
    ]
    asked = {"locations": PLACES[list(order)].tolist()} if query else {}
    del reply["code"]
    return reply | {"sources": points, "destinations": points, "metadata": {"query": asked}}


def valhalla(order=(0, 1, 2), moved=(3, 3, 3), nested=False):
    reply = osrm(order, moved)
    points = [dict(zip(("lon", "lat"), point["location"], strict=True)) for point in reply["sources"]]
    cells = grid(
        lambda a, b: {
            "from_index": a,
            "to_index": b,
            "time": reply["durations"][a][b],
            "distance": reply["distances"][a][b] / 1000,
        }
    )
    points = [points] if nested else points
    return {"sources_to_targets": cells, "sources": points, "targets": points, "units": "kilometers"}


def google(**more):
    def element(a, b):
        values = {"duration": int(SECONDS[a, b]), "distance": int(METRES[a, b])}
        return {"status": "OK"} | {key: {"value": value, "text": "some"} for key, value in values.items()}

    addresses = ["High St 1", "Low St 2", "Mill Rd 3"]
    rows = [{"elements": row} for row in grid(element)]
    return {
        "origin_addresses": addresses,
        "destination_addresses": addresses,
        "rows": rows,
        "status": "OK",
    } | more


def google_xml():
    parts = "<duration><value>{}</value></duration><distance><value>{}</value></distance>"
    element = f"<element><status>OK</status>{parts}</element>"
    rows = "".join(
        f"<row>{''.join(row)}</row>" for row in grid(lambda a, b: element.format(SECONDS[a, b], METRES[a, b]))
    )
    return (
        f'<?xml version="1.0"?>\n<DistanceMatrixResponse><status>OK</status>{rows}</DistanceMatrixResponse>'
    )


def google_routes():
    """In any order, and without the fields that are 0."""
    elements = [
        {
            "originIndex": a,
            "destinationIndex": b,
            "distanceMeters": int(METRES[a, b]),
            "duration": f"{SECONDS[a, b]}s",
        }
        for a, b in reversed(PAIRS)
    ]
    return [
        {key: value for key, value in e.items() if value} | {"status": {}, "condition": "ROUTE_EXISTS"}
        for e in elements
    ]


def here(**more):
    tables = {"travelTimes": SECONDS.ravel().tolist(), "distances": METRES.ravel().tolist()}
    return {"matrixId": "7", "matrix": {"numOrigins": 3, "numDestinations": 3, **tables, **more}}


def changed(reply, path, value):
    reply = part = json.loads(json.dumps(reply))
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return reply


GRAPHHOPPER = {
    "distances": METRES.tolist(),
    "times": SECONDS.tolist(),
    "weights": np.ones((3, 3)).tolist(),
    "info": {},
}
HERE_7 = [
    {
        "startIndex": a,
        "destinationIndex": b,
        "summary": {"travelTime": int(SECONDS[a, b]), "distance": int(METRES[a, b])},
    }
    for a, b in PAIRS
]
REPLIES = {
    "osrm": osrm(),
    "osrm without waypoints": {"code": "Ok", "durations": SECONDS.tolist(), "distances": METRES.tolist()},
    "openrouteservice": openrouteservice(),
    "valhalla": valhalla(),
    "valhalla, older": valhalla(nested=True),
    "valhalla, concise": {
        "sources_to_targets": {"durations": SECONDS.tolist(), "distances": (METRES / 1609.344).tolist()},
        "units": "miles",
    },
    "graphhopper": GRAPHHOPPER,
    "graphhopper job": {"status": "finished", "solution": GRAPHHOPPER},
    "google": google(),
    "google xml": google_xml(),
    "google routes": google_routes(),
    "here": here(),
    "here 7": {"response": {"matrixEntry": HERE_7}},
}


@pytest.fixture
def with_reply(save):
    def instance(reply, headings="lon,lat", places=PLACES, **options):
        rows = "".join(f"{stop},{x},{y},N\n" for stop, (x, y) in zip("abc", places, strict=False))
        matrix = save(reply if isinstance(reply, str) else json.dumps(reply))
        return read(save(f"id,{headings},zone\n{rows}", "stops"), matrix=matrix, **options)

    return instance


@pytest.mark.parametrize("engine", REPLIES)
def test_durations_are_the_default_and_distances_are_metres(with_reply, save, engine):
    reply = REPLIES[engine]
    for instance in (with_reply(reply), read(save(reply if isinstance(reply, str) else json.dumps(reply)))):
        assert (instance.costs.matrix.tolist(), instance.unit, instance.warnings) == (
            SECONDS.tolist(),
            "seconds",
            (),
        )
    instance = with_reply(reply, measure="distances")
    assert (instance.costs.matrix.tolist(), instance.unit) == (METRES.tolist(), "metres")


@pytest.mark.parametrize(
    "engine", [osrm, openrouteservice, valhalla, lambda *given: openrouteservice(*given, query=False)]
)
class TestLocations:
    def test_another_order_is_matched_by_place(self, with_reply, engine):
        instance = with_reply(engine((2, 0, 1), (40, 3, 90)))
        assert instance.costs.matrix.tolist() == SECONDS.tolist()
        assert "matched by place" in instance.warnings[0]

    @pytest.mark.parametrize("headings", ["x,y", "y,x"])
    def test_degrees_under_x_and_y_are_matched_too(self, with_reply, engine, headings):
        assert with_reply(engine((2, 0, 1)), headings).costs.matrix.tolist() == SECONDS.tolist()

    def test_further_locations_are_left_out(self, with_reply, engine):
        assert with_reply(engine((2, 1, 0)), places=PLACES[:2]).costs.matrix.tolist() == [[0, 300], [320, 0]]

    def test_a_stop_far_from_its_road_is_named(self, with_reply, engine):
        (warning,) = with_reply(engine((0, 1, 2), (3, 700, 3))).warnings
        assert "b (700 m)" in warning

    def test_a_reply_for_other_stops_is_refused(self, with_reply, engine):
        with pytest.raises(InputError, match="no location at these stops: c"):
            with_reply(engine((0, 1, 2)), places=[*PLACES[:2], PLACES[0] - 600 * NORTH])

    def test_a_reply_from_the_wrong_map_is_refused(self, with_reply, engine):
        with pytest.raises(InputError, match=r"these stops.*: [abc] \(\d"):
            with_reply(engine((0, 1, 2), (460_000,) * 3))


def test_neighbours_that_one_road_serves_keep_their_order(with_reply):
    points = [{"lon": x, "lat": y} for x, y in (PLACES[0], PLACES[0], PLACES[2])]
    places = [PLACES[0] + 30 * NORTH, PLACES[0] - 10 * NORTH, PLACES[2]]
    instance = with_reply(valhalla() | {"sources": points, "targets": points}, places=places)
    assert (instance.costs.matrix.tolist(), instance.warnings) == (SECONDS.tolist(), ())


def test_destinations_in_another_order_than_the_sources(with_reply):
    reply = osrm(durations=SECONDS[:, ::-1].tolist(), destinations=osrm((2, 1, 0))["sources"])
    assert with_reply(reply).costs.matrix.tolist() == SECONDS.tolist()


def test_addresses_that_are_the_ids_order_the_rows(with_reply):
    reply = google(origin_addresses=list("cba"), destination_addresses=list("cba"))
    assert with_reply(reply).costs.matrix.tolist() == SECONDS[::-1, ::-1].tolist()


NO_ROUTE = (np.inf, "no route in the reply, and may not be used: a to b")


@pytest.mark.parametrize(
    ("reply", "cost", "warning"),
    [
        (changed(osrm(), ["durations", 0, 1], -0.1), 0, None),
        (changed(osrm(), ["durations", 0, 1], None), *NO_ROUTE),
        (osrm((2, 1, 0), fallback_speed_cells=[[2, 1]]), 300, "estimates from the straight line: a to b"),
        (changed(valhalla(), ["sources_to_targets", 0, 1, "time"], None), *NO_ROUTE),
        (changed(GRAPHHOPPER, ["times", 0, 1], None), *NO_ROUTE),
        ({"distances": METRES.tolist(), "info": {}}, 9000, "no durations"),
        (changed(google(), ["rows", 0, "elements", 1], {"status": "ZERO_RESULTS"}), *NO_ROUTE),
        (changed(google(), ["rows", 0, "elements", 1, "duration_in_traffic"], {"value": 345}), 345, None),
        (changed(google_routes(), [7], {"destinationIndex": 1, "condition": "ROUTE_NOT_FOUND"}), *NO_ROUTE),
        (changed(google_routes(), [7], {"destinationIndex": 1, "status": {"code": 5}}), *NO_ROUTE),
        (changed(google_routes(), [7, "fallbackInfo"], {"reason": "SERVER_ERROR"}), 300, "simpler way"),
        (here(errorCodes=[0, 1, 0, 0, 0, 0, 0, 0, 0]), *NO_ROUTE),
        (here(errorCodes=[0, 3, 0, 0, 0, 0, 0, 0, 0]), 300, "breaking an option"),
    ],
)
def test_estimates_and_failures(with_reply, reply, cost, warning):
    instance = with_reply(reply)
    assert instance.costs.matrix[0, 1] == cost
    assert warning in instance.warnings[-1] if warning else not instance.warnings


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ({"error_code": 171, "error": "No suitable edges", "status_code": 400}, "error: No suitable edges"),
        ({"message": "Cannot find point 2", "hints": []}, "error: Cannot find point 2"),
        ({"status": "processing"}, "tells of a job"),
        ({"job_id": "4"}, "tells of a job"),
        ({"matrixId": "7", "status": "accepted"}, "tells of a job"),
        (
            {"title": "Malformed request", "status": 400, "code": "E601201", "cause": "Origins"},
            "Malformed request: Origins",
        ),
        (google(status="REQUEST_DENIED", error_message="No key", rows=[]), "REQUEST_DENIED: No key"),
        ([{"error": {"code": 400, "message": "Bad mask"}}], "400: Bad mask"),
        (google(destination_addresses=["x", "y", "z"]), "sources differ from the destinations"),
        (google_routes()[:-1], "8 of the 9 pairs"),
        (google_routes() * 2, "comes twice"),
        (here(numOrigins=2), "2 by 3 entries, but has 9"),
        (changed(osrm(), ["durations", 0, 1], -1), "from a to b is -1"),
        (changed(google(), ["rows", 1], 5), "damaged"),
        ({"code": "Ok", "routes": []}, "a route, not a matrix"),
        ({"cells": []}, "its keys are cells"),
    ],
)
def test_errors(with_reply, reply, message):
    with pytest.raises(InputError, match=message):
        with_reply(reply)


@pytest.mark.parametrize("engine", [name for name in REPLIES if name != "google xml"])
def test_only_input_errors_come_out_of_damaged_replies(with_reply, engine):
    def paths(part):
        for key in (
            part if isinstance(part, dict) else range(min(1, len(part))) if isinstance(part, list) else ()
        ):
            yield [key]
            yield from ([key, *rest] for rest in paths(part[key]))

    refused = 0
    for path, value in product(paths(REPLIES[engine]), [None, "x", 7, [], [[1]], {"a": 1}]):
        try:
            assert with_reply(changed(REPLIES[engine], path, value)).n == 3
        except InputError:
            refused += 1
    assert refused


def test_here_7_with_cost_factors_alone(with_reply):
    entries = [entry | {"summary": {"costFactor": entry["summary"]["travelTime"]}} for entry in HERE_7]
    instance = with_reply({"response": {"matrixEntry": entries}})
    assert (instance.costs.matrix.tolist(), instance.unit) == (SECONDS.tolist(), None)
    assert "cost factors" in instance.warnings[0]
    with pytest.raises(InputError, match="InvalidInputData: bad start"):
        with_reply({"type": "ApplicationError", "subtype": "InvalidInputData", "details": "bad start"})


def test_route_elements_on_lines_of_their_own_and_without_the_diagonal(with_reply):
    lines = [json.dumps(element) for element in google_routes() if element["duration"] != "0s"]
    assert with_reply("\n".join(lines)).costs.matrix.tolist() == SECONDS.tolist()


def test_addresses_that_are_coordinates_are_matched_by_place(with_reply):
    asked = [f"{lat},{lon}" for lon, lat in PLACES[::-1]]
    instance = with_reply(google(origin_addresses=asked, destination_addresses=asked))
    assert instance.costs.matrix.tolist() == SECONDS[::-1, ::-1].tolist()


def test_ids_saved_beside_the_table_are_its_labels(with_reply):
    instance = with_reply({"ids": ["c", "b", "a"], "durations": SECONDS.tolist()})
    assert instance.costs.matrix.tolist() == SECONDS[::-1, ::-1].tolist()


def test_minus_one_is_no_free_road(with_reply):
    with pytest.raises(InputError, match="from a to b is -1"):
        with_reply(changed(osrm(), ("durations", 0, 1), -1))
