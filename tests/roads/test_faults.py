"""Servers that stall, refuse, mislead or die."""

import csv
import json
import socket
import time
from email.utils import formatdate

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import InputError, SolverError


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_heeded(town, osrm, front, pauses, as_date):
    wait = formatdate(time.time() + 40, usegmt=True) if as_date else "40"
    server = front(lambda _, count: (429, {"Retry-After": wait}, b"") if count == 1 else None)
    assert np.array_equal(ctsp2tsp.read(town, roads=server.url).costs.matrix, osrm.table(town))
    assert pauses[0] == pytest.approx(40, abs=8)


@pytest.mark.parametrize(
    ("reply", "message", "requests"),
    [
        ((503, {}, b""), "status 503, after 5 tries", 5),
        ((429, {"Retry-After": "3600"}, b""), "asks us to wait 3,600 s", 1),
        ((403, {}, b"no"), "does not let us in", 1),
        ((200, {}, b"<html>"), "did not answer as OSRM does", 1),
        ((200, {"Content-Length": 99}, b'{"code"'), "broke off.*after 5 tries", 5),
        (False, "broke off.*after 5 tries", 5),
        ((400, {}, b'{"code":"NoSegment","message":"lost"}'), "answered NoSegment: lost", 1),
        ((200, {}, b'{"code":"Ok"}'), "has no 'durations'", 1),
        ((200, {}, b'{"code":"Ok","durations":[[0]]}'), "wrong shape", 1),
        ((400, {}, b'{"code":"TooBig"}'), "answered TooBig", 6),
    ],
)
def test_a_bad_answer_ends_in_a_clear_error(town, front, pauses, reply, message, requests):
    server = front(lambda *_: reply)
    with pytest.raises(SolverError, match=message) as raised:
        ctsp2tsp.read(town, roads=server.url)
    assert server.url in str(raised.value)
    assert len(server.requests) == requests


def stall(request, _):
    request.server.over.wait()
    return False


def trickle(request, _):
    request.answer(200, {"Content-Length": 10**6}, b"")
    while not request.server.over.wait(0.02):
        request.wfile.write(b" ")
    return False


def trickle_headers(request, _):
    request.wfile.write(b"HTTP/1.1 200 OK\r\nNote: ")
    while not request.server.over.wait(0.02):
        request.wfile.write(b"x")
    return False


@pytest.mark.parametrize("fault", [stall, trickle, trickle_headers])
def test_a_slow_server_is_given_up(town, front, pauses, monkeypatch, fault):
    monkeypatch.setenv("CTSP2TSP_ROADS_TIMEOUT", "0.2")
    with pytest.raises(SolverError, match=r"within 0\.2 s, after 2 tries; CTSP2TSP_ROADS_TIMEOUT"):
        ctsp2tsp.read(town, roads=front(fault).url)


def test_a_refused_connection(town, pauses):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(SolverError, match="refused the connection"):
            ctsp2tsp.read(town, roads=f"http://127.0.0.1:{unheard.getsockname()[1]}")
    assert pauses == [0, 0.4, 0.8, 1.6]


def test_a_long_request_is_split(town, osrm, front):
    server = front(lambda request, _: (414, {}, b"") if len(request.path) > 1000 else None)
    assert np.array_equal(ctsp2tsp.read(town, roads=server.url).costs.matrix, osrm.table(town))


def test_no_other_host_sees_the_stops(town, town_map, front, monkeypatch):
    other = front(lambda *_: None)
    for setting in ("http_proxy", "HTTP_PROXY", "all_proxy"):
        monkeypatch.setenv(setting, other.url)
    for setting in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(setting, raising=False)
    server = front(lambda request, _: (302, {"Location": other.url + request.path}, b""))
    with pytest.raises(SolverError, match=f"redirects to {other.url}/"):
        ctsp2tsp.read(town, roads=server.url)
    ctsp2tsp.read(town, roads=town_map)
    assert other.requests == []


def test_a_login_and_a_key_are_sent_but_never_shown(town, front):
    server = front(lambda *_: (401, {}, b""))
    with pytest.raises(SolverError) as raised:
        ctsp2tsp.read(
            town, roads=server.url.replace("//", "//me:secret@") + "/car/table/v1/driving?key=secret"
        )
    (request,) = server.requests
    assert request.path.startswith("/car/table/v1/driving/-39.990012,36.001515;")
    assert request.path.endswith("&key=secret")
    assert request.headers["Authorization"] == "Basic bWU6c2VjcmV0"
    assert "secret" not in str(raised.value)


@pytest.mark.parametrize("url", ["http://", "ftp://127.0.0.1", "http://127.0.0.1:port", "127.0.0.1:5000"])
def test_a_url_that_is_none(town, url):
    with pytest.raises(InputError, match="--roads"):
        ctsp2tsp.read(town, roads=url)


def test_rounding_below_zero_is_zero(town, osrm, front):
    def below_zero(request, _):
        reply = json.loads(osrm.get(request.path)[1])
        reply["durations"][1][2] = -0.1
        return 200, {}, json.dumps(reply).encode()

    assert ctsp2tsp.read(town, roads=front(below_zero).url).costs.matrix[1, 2] == 0


def test_a_server_that_dies_after_the_costs_loses_no_route(town, serve, pauses, tmp_path):
    server = serve()
    instance = ctsp2tsp.read(town, roads=server.url, start="DEPOT")
    server.process.kill()
    server.process.wait()
    result = ctsp2tsp.solve(instance, threads=1)
    for suffix in (".csv", ".gpx", ".geojson", ".html"):
        warning, *_ = ctsp2tsp.write_result(instance, result, tmp_path / f"route{suffix}")
        assert "without its streets" in warning
    assert len(pauses) == 4  # only the first file waited
    with (tmp_path / "route.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert [row["id"] for row in rows] == result.tour
    assert {row["leg_distance_m"] for row in rows} == {""}
    assert "drawn straight" in (tmp_path / "route.html").read_text("utf-8")


def test_the_command_says_when_the_streets_are_missing(town, front, cli, tmp_path):
    server = front(lambda request, _: (403, {}, b"") if "/route/" in request.path else None)
    done = cli("solve", town, "--roads", server.url, "--start", "DEPOT", "-o", "a.gpx", "-o", "a.csv")
    assert done.stderr.count("without its streets") == 1
    assert "DEPOT" in (tmp_path / "a.gpx").read_text("utf-8")
