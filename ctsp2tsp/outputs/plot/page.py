"""Scenes as one HTML page that needs nothing else. Users' text travels as JSON and is set as text."""

import hashlib
import html
import json
import math
from collections.abc import Collection, Iterable
from pathlib import Path
from string import Template
from typing import Any, NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.streets import Street
from ctsp2tsp.outputs.plot import palette
from ctsp2tsp.outputs.plot.scene import Scene
from ctsp2tsp.outputs.plot.stop_list import stop_list
from ctsp2tsp.outputs.plot.tiles import Tiles
from ctsp2tsp.text import printable

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = (
    "lines",
    "labels",
    "streets",
    "tiles",
    "drawing",
    "map",
    "ticks",
    "rows",
    "views",
    "sheets",
    "page",
)
_ROUTE_COLOURS = 60  # more routes than this share them
_STREET_UNITS = 10**5  # to a degree, which is about a metre each


class PageData(NamedTuple):
    """One route, as JSON that is safe inside a script element."""

    route: str
    surroundings: list[str]  # a piece for each street, so that routes on one page can share them
    warnings: list[str]
    geographic: bool


def write_page(
    routes: Iterable[PageData],
    path: Path,
    title: str,
    subtitle: str,
    credits: Collection[str],
    tiles: Tiles | None = None,
) -> list[str]:
    """Returns warnings about the background."""
    before, after = _frame(title, subtitle, credits, tiles)
    streets, warnings, geographic = dict[str, None](), dict[str, None](), False
    with path.open("w", encoding="utf-8") as stream:
        stream.write(before)
        for each in routes:
            stream.write(f'<script class="route" type="application/json">{each.route}</script>\n')
            streets |= dict.fromkeys(each.surroundings)
            warnings |= dict.fromkeys(each.warnings)
            geographic |= each.geographic
        stream.write(f'<script id="streets" type="application/json">[{",".join(streets)}]</script>\n')
        stream.write(after)
    if tiles is None:
        return list(warnings)
    return (
        tiles.warnings
        if geographic
        else ["--tiles has no effect, since the stops have no latitude and longitude"]
    )


def page_data(scene: Scene) -> PageData:
    instance = scene.instance
    data = {
        "title": printable(scene.title),
        "subtitle": printable(scene.subtitle),
        "status": printable(scene.status),
        "key": _key(scene),
        "clusters": instance.clusters.tolist(),
        "colours": scene.colours,
        "legend": list(scene.legend.items()),
        "dashes": scene.dashes,
        "route": scene.route.tolist(),
        "open": instance.open,
        "depots": list(scene.depots.items()),
        "faulty": scene.faulty,
        "faultyEdges": scene.faulty_edges,
        "violations": scene.violations,
        "priced": scene.priced,
        "notes": scene.notes,
        **_shapes(scene),
        **stop_list(scene),
    }
    geographic = scene.xy is not None and instance.geographic
    return PageData(
        _json(data), list(map(_street, scene.surroundings)), scene.background_warnings, geographic
    )


def _frame(title: str, subtitle: str, credits: Collection[str], tiles: Tiles | None) -> list[str]:
    """The page before and after its data."""
    looks = {
        "ink": palette.INK,
        "fault": palette.FAULT,
        "priced": palette.PRICED,
        "routes": list(map(palette.colour, range(_ROUTE_COLOURS))),
        "shapes": [np.round(shape, 2).tolist() for shape in palette.SHAPES],
    }
    server = tiles and {"template": tiles.template, "keys": tiles.keys, "credit": printable(tiles.credit)}
    scripts = [
        '"use strict";',
        f"const palette = {_json(looks)};",
        f"const tileServer = {_json(server)};",
        *(_asset(f"{name}.js") for name in _SCRIPTS),
    ]
    texts = {
        "title": title,
        "subtitle": subtitle,
        "credit": "; ".join(sorted(credits)),
        "images": f"data: {tiles.source}" if tiles else "data:",
    }
    fields = {key: html.escape(printable(text)) for key, text in texts.items()}
    fields |= {"style": _asset("page.css") + _asset("print.css"), "script": "\n".join(scripts)}
    return [Template(half).substitute(fields) for half in _asset("page.html").split("$routes\n")]


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text("utf-8")


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _key(scene: Scene) -> str:
    """The name under which a browser keeps the ticks. Another route, or another day's, gets another."""
    instance = scene.instance
    columns = [list(column) for column in instance.columns.values()]
    facts = [scene.title, instance.tour_of(scene.route), columns, instance.clock and instance.clock.day]
    return hashlib.sha256(json.dumps(facts, default=str).encode()).hexdigest()[:16]


def _street(street: Street) -> str:
    """Its name, its rank, and the steps from point to point, which take fewer digits than the points."""
    steps = np.diff(np.rint(street.line * _STREET_UNITS).astype(np.int64), axis=0, prepend=0)
    return _json([street.name, street.rank, *steps.ravel().tolist()])


def _shapes(scene: Scene) -> dict[str, Any]:
    """Each list of places is a list of x and a list of y."""
    if scene.xy is None:
        return {"xy": None}
    size = float(np.ptp(scene.xy, axis=0).max())
    places = 7 if scene.instance.geographic else min(100, 8 - math.floor(math.log10(size or 1)))

    def rounded(points: Floats) -> Any:
        return np.round(points, places).T.tolist()

    return {
        "xy": rounded(scene.xy),
        "geographic": scene.instance.geographic,
        "stretch": scene.stretch,
        "streets": list(map(rounded, scene.streets)),
        "outlines": [
            [one.label, one.depth, rounded(one.corners), rounded(one.anchor[None])] for one in scene.outlines
        ],
    }
