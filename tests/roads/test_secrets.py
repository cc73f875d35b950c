"""No message, log, stored file or traceback holds a password or a key."""

import base64
import json
import logging
import traceback

import pytest

import ctsp2tsp
from ctsp2tsp import InputError, SolverError
from ctsp2tsp.addresses import command_line, shown

# Every secret, and every piece of one, holds these letters.
MARK = "zqx"
UNUSABLE = [
    "me:zqx1@127.0.0.1:1",
    "me:zqx1@127.0.0.1:1/osrm?key=zqx2",
    "127.0.0.1:1/?key=zqx1",
    "localhost/zqx1",
    "//me:zqx1@127.0.0.1:1",
    "http:/me:zqx1@127.0.0.1:1",
    "htp://me:zqx1@127.0.0.1:1",
    "http://me:zqx1#zqx2@127.0.0.1:1",
    "http://me:zqx1/zqx2@127.0.0.1:1",
    "http://me:zqx1?zqx2@127.0.0.1:1",
    "http://me:zqx1?zqx2=zqx3@127.0.0.1:1",
    "http://localhost:1/zqx2@127.0.0.1:1",
    "http://me:zqx1@zqx2#zqx3@127.0.0.1:1",
    "http://me:[zqx1@127.0.0.1:1",
    "http://me:zqx1",
    "http://me:zqx1 zqx2@127.0.0.1:port?key=zqx3",
]


def with_secrets(server):
    return server.url.replace("//", "//zqxme:zqx1%23zqx2@") + "/zqxpath?key=zqx3&from=zqx4@example.org"


@pytest.fixture
def guarded(front, osrm):
    """A server that wants the login, the path and the key."""

    def check(request, _):
        login = "Basic " + base64.b64encode(b"zqxme:zqx1#zqx2").decode()
        path, key, _ = request.path.removeprefix("/zqxpath").partition("&key=zqx3")
        if request.headers["Authorization"] != login or not key:
            return 401, {}, b""
        status, body = osrm.get(path)
        return status, {}, body

    return front(check)


def test_what_is_shown():
    assert shown("https://me:pw@example.org:8443/osrm?key=1") == "https://***@example.org:8443/***"
    assert shown("tcp://[::1]:8786") == "tcp://[::1]:8786"
    words = ["ctsp2tsp", "compare", "a@b.csv", "--roads", "maps.d/my map.osm.pbf", "--param", "eax:x=1"]
    assert command_line(words) == "ctsp2tsp compare a@b.csv --roads 'maps.d/my map.osm.pbf' --param eax:x=1"


@pytest.mark.parametrize("url", UNUSABLE)
def test_an_unusable_url_is_refused_without_its_secrets(town, url):
    with pytest.raises(InputError, match="--roads") as raised:
        ctsp2tsp.read(town, roads=url)
    assert MARK not in "".join(traceback.format_exception(raised.value))
    for option in ("--roads", "--scheduler", "--tiles"):
        assert MARK not in command_line([option, url, f"{option}={url}"])


def echo(request, _):
    words = f"{request.path[:20]} {request.path[-60:]} {request.headers['Authorization']} zqx1#zqx2"
    return 400, {}, json.dumps({"code": "zqx3", "message": words}).encode()


@pytest.mark.parametrize(
    "fault",
    [
        echo,
        lambda *_: False,
        lambda *_: (401, {}, b"zqx3"),
        lambda *_: (503, {"Broken header": "x"}, b""),
        lambda request, _: (302, {"Location": f"http://zqxme:zqx1@127.0.0.1:1{request.path}"}, b""),
        lambda request, _: (302, {"Location": request.path}, b""),
        lambda *_: (200, {}, b'{"code": "Ok", "durations": [["zqx3"]]}'),
    ],
)
def test_a_failing_server_brings_out_no_secret(town, front, pauses, caplog, fault):
    caplog.set_level(logging.DEBUG)
    server = front(fault)
    with pytest.raises(SolverError, match=server.url.partition("//")[2]) as raised:
        ctsp2tsp.read(town, roads=with_secrets(server))
    said = "".join(traceback.format_exception(raised.value)) + caplog.text
    assert MARK not in said
    assert server.requests[0].headers["Authorization"].split()[1] not in said


def test_the_address_can_come_from_the_environment(town, guarded, monkeypatch):
    monkeypatch.setenv("OSRM_URL", with_secrets(guarded))
    instance = ctsp2tsp.read(town, roads="env:OSRM_URL")
    assert MARK not in repr(instance) + repr(vars(instance.streets))
    monkeypatch.setenv("OSRM_URL", "zqx1")
    with pytest.raises(InputError, match=r"^--roads env:OSRM_URL: No such file"):
        ctsp2tsp.read(town, roads="env:OSRM_URL")
    with pytest.raises(InputError, match="CTSP2TSP_NOT_SET is empty or not set"):
        ctsp2tsp.read(town, roads="env:CTSP2TSP_NOT_SET")


def test_nothing_that_is_printed_or_stored_holds_a_secret(town, guarded, cli, tmp_path):
    common = [town, "--start", "DEPOT", "--threads", 1, f"--roads={with_secrets(guarded)}"]
    tiles = ["--tiles", "http://127.0.0.1:1/{z}/{x}/{y}.png?key=zqx3"]
    outputs = [
        word for suffix in ("html", "json", "geojson", "gpx", "csv", "svg") for word in ("-o", f"r.{suffix}")
    ]
    runs = [
        cli("solve", *common, "-v", "--keep-files", "kept", *outputs, *tiles),
        cli("solve", *common, "--out", "batch", "-o", "all.html", "--json", *tiles),
        cli("compare", *common, "--solvers", "eax", "--runs", 1, "--out", "compared", "--json"),
        cli("convert", town, "--roads", with_secrets(guarded), "-o", "r.gtsp"),
    ]
    assert MARK not in "".join(run.stdout + run.stderr for run in runs)
    assert guarded.url.partition("//")[2] in (tmp_path / "compared/report.html").read_text()
    for file in filter(
        lambda path: path.is_file() and path.suffix not in (".png", ".pdf"), tmp_path.rglob("*")
    ):
        assert not any(
            secret in file.read_bytes() for secret in (b"zqxme", b"zqxpath", b"zqx1#", b"=zqx3")
        ), file


@pytest.mark.parametrize(
    "mistake",
    [
        ["URL"],
        ["--road=URL"],
        ["--matrix", "URL"],
        ["--seed", "URL"],
        ["--out", "out", "--scheduler", "tcp://me:zqx1@127.0.0.1:1", "--json"],
        ["--out", "out", "--scheduler", "tcp://127.0.0.1:1/?token=zqx1"],
    ],
)
def test_a_mistake_on_the_command_line_shows_no_secret(town, cli, mistake):
    words = [word.replace("URL", "http://me:zqx1@127.0.0.1:1/?key=zqx2") for word in mistake]
    done = cli("solve", town, *words, status=2)
    assert MARK not in done.stdout + done.stderr
