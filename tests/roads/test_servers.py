"""Pacing, limits, pasted URLs and HTTPS, against servers on the loopback address."""

import socket
import ssl
from urllib.parse import parse_qs

import numpy as np
import pytest
import trustme

import ctsp2tsp
from ctsp2tsp import InputError, SolverError
from ctsp2tsp.roads.server_url import ServerUrl


@pytest.fixture
def many(tmp_path):
    """Stops that take nine blocks of the table."""
    places = np.random.default_rng(1).uniform((36.001, -39.998), (36.006, -39.992), (250, 2))
    np.savetxt(tmp_path / "many.csv", places, "%.6f", ",", header="lat,lon", comments="")
    return tmp_path / "many.csv"


@pytest.fixture
def as_public(monkeypatch):
    """Gives a server a public name, which leads to the loopback address without any look-up."""
    look_up = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *rest: look_up("127.0.0.1", *rest))
    return lambda server: server.url.replace("127.0.0.1", "router.example.org")


def gaps(server):
    return np.diff([request.time for request in server.requests])


@pytest.mark.parametrize(
    "host", ["localhost", "127.0.0.1", "[::1]", "10.1.2.3", "192.168.0.9", "osrm", "nas.local"]
)
def test_what_is_local(host):
    assert ServerUrl.parse(f"http://{host}:5000").is_local


@pytest.mark.parametrize("host", ["router.example.org", "localhost.example.org", "11.1.2.3", "[2600::1]"])
def test_what_is_not_local(host):
    assert not ServerUrl.parse(f"http://{host}").is_local


def test_a_local_server_is_not_paced(many, front, pauses):
    ctsp2tsp.read(many, roads=front(lambda *_: None).url)
    assert pauses == []


@pytest.mark.parametrize(("rate", "interval"), [("", 1), ("0.2", 5)])
def test_a_public_server_is_paced_across_routes(
    many, town, front, pauses, as_public, monkeypatch, rate, interval
):
    monkeypatch.setenv("CTSP2TSP_ROADS_RATE", rate)
    server = front(lambda *_: None)
    ctsp2tsp.read(many, roads=as_public(server))
    instance = ctsp2tsp.read(town, roads=as_public(server))
    instance.streets.legs(instance.positions)
    assert len(server.requests) >= 11
    assert gaps(server).sum() > interval * (len(server.requests) - 1.5)
    assert len(pauses) > len(server.requests) / 2


@pytest.mark.parametrize("headers", [{}, {"Retry-After": "1"}, {"Retry-After": "soon"}])
def test_a_limit_by_the_minute_is_outlasted(many, osrm, front, pauses, headers):
    def three_a_minute(request, _):
        if sum(request.time - earlier < 60 for earlier in served) >= 3:
            return 429, headers, b""
        served.append(request.time)
        return None

    served = []
    costs = ctsp2tsp.read(many, roads=front(three_a_minute).url).costs.matrix
    assert np.array_equal(costs, ctsp2tsp.read(many, roads=osrm.url).costs.matrix)
    assert served[-1] - served[0] > 120


def test_a_429_slows_the_later_requests(many, front, pauses):
    server = front(lambda _, count: (429, {}, b"") if count == 2 else None)
    ctsp2tsp.read(many, roads=server.url)
    assert gaps(server)[1:].sum() > len(server.requests) - 2.5


def test_a_server_that_always_says_429_is_given_up(town, front, pauses):
    with pytest.raises(SolverError, match="status 429, after 8 tries"):
        ctsp2tsp.read(town, roads=front(lambda *_: (429, {}, b"")).url)
    assert 61 < sum(pauses) < 120


@pytest.mark.parametrize(
    "example",
    [
        "/route/v1/foot",
        "/route/v1/foot/13.388860,52.517037;13.397634,52.529407?overview=false&steps=true&alternatives=2",
        "/table/v1/foot/13.38,52.51;13.39,52.52?sources=0&annotations=distance&fallback_speed=5",
        "/nearest/v1/foot/13.38,52.51.json?number=3&bearings=0,20",
        "/trip/v1/foot/13.38,52.51;13.39,52.52?roundtrip=false&source=first&destination=last#top",
        "/match/v1/foot/polyline(ofp_Ik_vpAilAyu@te@g`E)?radiuses=5;5;5",
    ],
)
def test_a_pasted_request_keeps_its_profile_and_works(town, osrm, front, example):
    server = front(lambda *_: None)
    instance = ctsp2tsp.read(town, roads=server.url + example, start="DEPOT")
    assert np.array_equal(instance.costs.matrix, osrm.table(town))
    assert instance.streets.legs(instance.positions[:2])[0].seconds == instance.costs.matrix[0, 1]
    assert {request.path.split("/")[3] for request in server.requests} == {"foot"}
    assert instance.warnings == ()


def test_a_pasted_request_keeps_its_key_and_what_it_excludes(town, osrm, front):
    server = front(lambda request, _: (200, {}, osrm.get(request.path.replace("&key=k1", ""))[1]))
    ctsp2tsp.read(town, roads=server.url + "/route/v1/driving/1,2;3,4?steps=true&key=k1&exclude=toll")
    query = parse_qs(server.requests[0].path.partition("?")[2])
    assert (query["key"], query["exclude"], "steps" in query) == (["k1"], ["toll"], False)


def test_a_profile_that_replaces_the_pasted_one_is_named(town, front):
    url = front(lambda *_: None).url
    assert "in the URL, foot" in ctsp2tsp.read(town, roads=f"{url}/route/v1/foot", profile="car").warnings[-1]
    assert ctsp2tsp.read(town, roads=f"{url}/route/v1/driving", profile="car", start="DEPOT").warnings == ()


@pytest.mark.parametrize("value", ["0", "-1", "fast", "nan"])
def test_a_rate_that_is_none(town, osrm, monkeypatch, value):
    monkeypatch.setenv("CTSP2TSP_ROADS_RATE", value)
    with pytest.raises(InputError, match="CTSP2TSP_ROADS_RATE must be a number"):
        ctsp2tsp.read(town, roads=osrm.url)


@pytest.mark.parametrize(
    ("trusted", "name", "fault"),
    [(True, "127.0.0.1", None), (False, "127.0.0.1", "issuer"), (True, "other.example.org", "mismatch")],
)
def test_https(town, osrm, front, pauses, tmp_path, monkeypatch, trusted, name, fault):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert(name).configure_cert(tls)
    (authority if trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    server = front(lambda *_: None, tls)
    if fault is None:
        assert np.array_equal(ctsp2tsp.read(town, roads=server.url).costs.matrix, osrm.table(town))
        return
    with pytest.raises(SolverError, match=f"certificate that cannot be trusted .*{fault}.*SSL_CERT_FILE"):
        ctsp2tsp.read(town, roads=server.url)
    assert (server.requests, pauses) == ([], [])


def test_https_to_a_plain_server(town, osrm, pauses):
    with pytest.raises(SolverError, match="does not speak HTTPS"):
        ctsp2tsp.read(town, roads=osrm.url.replace("http", "https"))
