"""What lies behind the route: the streets of a map file, or the tiles of a server on the loopback address."""

import io
import json
import re
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from pyproj import Transformer

import ctsp2tsp
from ctsp2tsp import InputError, Instance
from ctsp2tsp.outputs.plot import draw
from ctsp2tsp.outputs.plot.tiles import choose_tiles
from ctsp2tsp.outputs.routes import route_part, write_routes

INSTANCES = Path(__file__).parents[2] / "instances"
TOWN, TOWN_MAP = INSTANCES / "town.csv", INSTANCES / "town.osm"
NORTH = Instance.from_coordinates([[59.91, 10.75], [69.65, 18.96], [63.43, 10.4]], metric="GREAT_CIRCLE")
PIXEL = """([x, y]) => {
    const copy = new OffscreenCanvas(1, 1).getContext("2d");
    copy.drawImage(map.canvas, -Math.round(x), -Math.round(y));
    return [...copy.getImageData(0, 0, 1, 1).data];
}"""


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "backgrounds"))


@pytest.fixture
def tile_server():
    """Each tile has one colour, which tells its x, its y and its z."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.paths.append(self.path)
            z, x, y = map(int, re.findall(r"/(\d+)", self.path))
            picture = io.BytesIO()
            Image.new("RGB", (256, 256), (10 * x % 250, 10 * y % 250, 10 * z)).save(picture, "png")
            self.send_response(403 if "wrong" in self.path else 200)
            self.end_headers()
            self.wfile.write(b"" if "wrong" in self.path else picture.getvalue())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.paths, server.url = [], f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def stored_streets(path):
    return json.loads(
        re.search('id="streets" type="application/json">(.*?)</script>', path.read_text("utf-8"))[1]
    )


def pieces(lines):
    return {frozenset(map(tuple, line[at : at + 2])) for line in lines for at in range(len(line) - 1)}


@pytest.mark.parametrize(
    "edit", [str, lambda text: re.sub(r'\b(id|ref)="', r"\g<0>-", text)], ids=["", "negative"]
)
def test_the_streets_are_those_of_the_map(tmp_path, edit):
    root = ElementTree.parse(TOWN_MAP).getroot()
    nodes = {node.get("id"): (float(node.get("lon")), float(node.get("lat"))) for node in root.iter("node")}
    ways = [
        [nodes[node.get("ref")] for node in way.iter("nd")]
        for way in root.iter("way")
        if way.find("tag[@k='name']").get("v").startswith(("Mill", "Market", "Weir"))
    ]
    (tmp_path / "map.osm").write_text(edit(TOWN_MAP.read_text()))
    for _ in ("read", "from the cache"):
        instance = ctsp2tsp.read(TOWN, roads=tmp_path / "map.osm")
        streets = instance.streets.around(instance.positions)
        lines = [each.line.tolist() for each in streets if each.name.startswith(("Mill", "Market", "Weir"))]
        assert pieces(lines) == pieces(ways)
    assert instance.streets.around(instance.positions + 1) == []


def test_the_page_and_the_picture_show_streets_and_their_names(show, tmp_path):
    (tmp_path / "map.osm").write_text(TOWN_MAP.read_text().replace("Quay Road", "&lt;/script&gt;$x$"))
    instance = ctsp2tsp.read(TOWN, roads=tmp_path / "map.osm", start="DEPOT")
    tour = ctsp2tsp.solve(instance, "eax", threads=1).tour
    page = show(instance, tour)
    undriven = "map.places(map.surroundings.find((each) => each.name.includes('$x$')).shape)[2]"
    page.evaluate(f"map.zoom(3, ...{undriven})")
    written = page.evaluate("""() => {
        const texts = [], pen = map.canvas.getContext("2d");
        pen.fillText = (text) => texts.push(text);
        map.paint(1);
        return texts;
    }""")
    assert {"</script>$x$", "Harbour Street D"} <= set(written)
    assert page.evaluate(PIXEL, page.evaluate(undriven))[:3] == pytest.approx([0xD5, 0xD8, 0xDD], abs=3)

    assert draw(instance, tour, None, tmp_path / "a.svg") == []
    assert "Mill Street B" in (tmp_path / "a.svg").read_text("utf-8")


def test_routes_on_one_page_share_their_streets(tmp_path):
    instance = ctsp2tsp.read(TOWN, roads=TOWN_MAP, start="DEPOT")
    result = ctsp2tsp.solve(instance, "eax", threads=1)
    ctsp2tsp.write_result(instance, result, tmp_path / "one.html")
    write_routes([route_part(name, instance, result) for name in "abc"], tmp_path / "three.html")
    assert stored_streets(tmp_path / "three.html") == stored_streets(tmp_path / "one.html") != []


def test_a_whole_country_keeps_the_page_small(corpus, tmp_path):
    (tmp_path / "far.csv").write_text("lat,lon\n42.4650,1.4914\n42.5425,1.7330\n42.5561,1.5331\n")
    instance = ctsp2tsp.read(tmp_path / "far.csv", roads=corpus / "roads/andorra.osm.pbf")
    draw(instance, list(instance.ids), None, tmp_path / "a.html")
    streets = stored_streets(tmp_path / "a.html")
    assert {rank for _, rank, *_ in streets} == {0, 1, 2, 3}
    assert 100_000 < len(json.dumps(streets, separators=(",", ":"))) < 200_000


def test_without_pyosmium_the_route_is_still_drawn(tmp_path, monkeypatch):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "osmium", None)
    (warning,) = draw(ctsp2tsp.read(TOWN, roads=TOWN_MAP), ["DEPOT", "S01"], None, tmp_path / "a.html")
    assert re.search("streets around the route are not drawn.*'maps' extra", warning)
    assert stored_streets(tmp_path / "a.html") == []


def test_each_stop_lies_on_its_own_tile(show, tile_server):
    page = show(NORTH, list(NORTH.ids), tiles=choose_tiles(tile_server.url, "<b>Tiles of ours"))
    expect(page.locator("footer")).to_have_text("<b>Tiles of ours")
    page.wait_for_function(
        "() => tiles.images.size && [...tiles.images.values()].every((each) => each.complete)"
    )
    (z,) = {int(path.split("/")[1]) for path in tile_server.paths}
    page.evaluate("() => { map.canvas.width += 0; tiles.draw(map.canvas.getContext('2d'), map); }")
    picture = Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")
    metres = np.array(Transformer.from_crs(4326, 3857, always_xy=True).transform(*NORTH.positions.T)).T
    for stop, (x, y) in enumerate(np.floor((0.5 + metres * (1, -1) / 40_075_016.686) * 2**z)):
        faded = 0.7 * np.array([10 * x % 250, 10 * y % 250, 10 * z]) + 0.3 * 251
        assert picture.getpixel(tuple(page.evaluate(f"map.place({stop})"))) == pytest.approx(faded, abs=2)


def test_the_page_asks_for_the_key_that_it_does_not_hold(show, tile_server, tmp_path):
    tiles = choose_tiles(f"{tile_server.url}?lang=en&apikey=zqx1")
    page = show(NORTH, list(NORTH.ids), tiles=tiles)
    assert "zqx1" not in (tmp_path / "page.html").read_text("utf-8") + repr(tiles)
    assert "the value of apikey is not written" in tiles.warnings[0]
    expect(page.locator("footer")).to_have_text("Tiles from 127.0.0.1, © OpenStreetMap contributors")
    for key, shown in (("wrong", "could not be loaded"), ("a&b", None)):
        page.get_by_label("apikey").fill(key)
        page.keyboard.press("Enter")
        if shown:
            expect(page.locator("#tiles")).to_contain_text(shown)
    page.reload()
    page.wait_for_function("() => tiles.working")
    expect(page.locator("#tiles")).to_be_hidden()
    assert {path.partition("?")[2] for path in tile_server.paths} == {
        "lang=en&apikey=wrong",
        "lang=en&apikey=a%26b",
    }


@pytest.mark.parametrize(
    ("url", "template", "warned"),
    [
        ("https://{s}.example.org/{z}/{x}/{y}{r}.png", "https://a.example.org/{z}/{x}/{y}.png", False),
        (
            "https://example.org/v4/{z}/{x}/{-y}@2x.png#zqx",
            "https://example.org/v4/{z}/{x}/{-y}@2x.png",
            False,
        ),
        (
            "https://example.org/t?x={x}&y={y}&z={z}&k={key}",
            "https://example.org/t?x={x}&y={y}&z={z}&k={0}",
            False,
        ),
        ("https://example.org/zqx0123456789abcdef/{z}/{x}/{y}", "https://example.org/{0}/{z}/{x}/{y}", True),
        (
            "https://example.org/{z}/{x}/{y}?id=zqx&code=zqx",
            "https://example.org/{z}/{x}/{y}?id={0}&code={1}",
            True,
        ),
    ],
)
def test_what_the_page_keeps_of_a_url(url, template, warned, monkeypatch):
    monkeypatch.setenv("TILES", url)
    tiles = choose_tiles("env:TILES")
    assert (tiles.template, bool(tiles.warnings)) == (template, warned)


@pytest.mark.parametrize(
    "url",
    [
        "example.org/{z}/{x}/{y}?key=zqx",
        "javascript:alert(1)//{z}/{x}/{y}",
        "https://example.org/tiles?key=zqx",
        "https://example.org/{z}/{x}/{y}/{time}",
        "https://me:zqx@example.org/{z}/{x}/{y}",
        "https://me:1/zqx@example.org/{z}/{x}/{y}",
        "https://example.org;script-src/{z}/{x}/{y}",
    ],
)
def test_a_url_that_gives_no_tiles(url):
    with pytest.raises(InputError, match="--tiles") as raised:
        choose_tiles(url)
    assert "zqx" not in str(raised.value)


def test_tiles_need_latitude_and_longitude(tile_server, tmp_path):
    plane = Instance.from_coordinates([[0, 0], [1, 1]])
    assert "no effect" in draw(plane, None, None, tmp_path / "a.html", choose_tiles(tile_server.url))[0]
