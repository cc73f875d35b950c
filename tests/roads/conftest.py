"""A real OSRM on the made-up town, set up without the product's help, and a faulty front for it."""

import csv
import http.client
import json
import re
import subprocess
import threading
import time
from contextlib import ExitStack, closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from ctsp2tsp import web
from ctsp2tsp.roads import client
from ctsp2tsp.roads.install import install

INSTANCES = Path(__file__).parents[2] / "instances"


class Server:
    def __init__(self, process):
        self.process = process
        found = next(filter(None, (re.search(r"Listening on: (\S+:\d+)", line) for line in process.stdout)))
        self.address, self.url = found[1], f"http://{found[1]}"

    def get(self, path):
        with closing(http.client.HTTPConnection(self.address)) as connection:
            connection.request("GET", path)
            reply = connection.getresponse()
            return reply.status, reply.read()

    def table(self, stops, measure="durations"):
        """OSRM's own, in one request."""
        with open(stops, newline="") as stream:
            places = ";".join(f"{row['lon']},{row['lat']}" for row in csv.DictReader(stream))
        _, body = self.get(f"/table/v1/driving/{places}?annotations=duration,distance")
        return np.array(json.loads(body)[measure], dtype=float).clip(0)


@pytest.fixture(scope="session")
def town_map():
    return INSTANCES / "town.osm"


@pytest.fixture(scope="session")
def town():
    return INSTANCES / "town.csv"


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def _own_cache(shared_cache, monkeypatch):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(shared_cache))


@pytest.fixture(scope="session")
def serve(tmp_path_factory, town_map):
    """Starts `osrm-routed` with these options. `extract` has those of `osrm-extract`."""
    programs, prepared = install(), {}

    def start(*options, source=town_map, extract=()):
        if (source, extract) not in prepared:
            base = prepared[source, extract] = tmp_path_factory.mktemp("osrm") / "map.osrm"
            for command in (
                ["osrm-extract", "-p", programs / "profiles/car.lua", "-o", base, *extract, source],
                ["osrm-contract", base],
            ):
                subprocess.run([programs / "bin" / command[0], *command[1:]], check=True, capture_output=True)
        command = [programs / "bin/osrm-routed", prepared[source, extract], "-i127.0.0.1", "-p0", *options]
        quiet = {"DISABLE_ACCESS_LOGGING": "1"}
        process = running.enter_context(
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=quiet)
        )
        running.callback(process.kill)
        return Server(process)

    with ExitStack() as running:
        yield start


@pytest.fixture(scope="session")
def osrm(serve):
    """With OSRM's default limits."""
    return serve()


@pytest.fixture
def pauses(monkeypatch):
    """The waits before requests, which are noted instead of taken. The clock of `web` counts them."""
    noted = []
    clock = SimpleNamespace(sleep=noted.append, monotonic=lambda: time.monotonic() + sum(noted))
    monkeypatch.setattr(web, "time", clock)
    monkeypatch.setattr(client, "_paces", {})
    return noted


@pytest.fixture
def front(osrm):
    """Starts a server that calls `fault(request, count)`, and passes the request on if that gives None.

    Otherwise `fault` gives (status, headers, body), or False when it has dealt with the request itself.
    """

    def start(fault, tls=None):
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                server.requests.append(self)
                self.time = web.time.monotonic()
                with suppress(OSError):
                    reply = fault(self, len(server.requests))
                    if reply is None:
                        status, body = osrm.get(self.path)
                        reply = status, {}, body
                    if reply:
                        self.answer(*reply)

            def answer(self, status, headers, body):
                self.send_response(status)
                for header in {"Content-Length": len(body), **headers}.items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        server = running.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
            server.url = server.url.replace("http", "https")
        server.over = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        running.callback(server.shutdown)
        running.callback(server.over.set)
        return server

    with ExitStack() as running:
        yield start


@pytest.fixture
def town_with(town, tmp_path):
    """Writes the town's stops, and these further ones: each an id with its latitude and longitude."""

    def write(**stops):
        rows = [f"{stop},,{lat},{lon},Harbour,East\n" for stop, (lat, lon) in stops.items()]
        (tmp_path / "stops.csv").write_text(town.read_text() + "".join(rows))
        return tmp_path / "stops.csv"

    return write
