"""The tile server of `--tiles`. A page is handed on, so it never holds a key, and asks its reader."""

import re
from typing import NamedTuple

from ctsp2tsp.addresses import resolved, shown
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.streets import OPENSTREETMAP

_EXAMPLE = "https://tiles.example.org/{z}/{x}/{y}.png"
_URL = re.compile(
    r"(https?://)([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:\d{1,5})?(/[^?#\s]*)?(?:\?([^#\s]*))?(#.*)?"
)
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_OF_A_TILE = ("z", "x", "y", "-y")
# Any other value in a query is taken for a key. Most of these names are those of WMTS.
_PUBLIC_NAMES = frozenset(
    {
        *(
            "format",
            "hl",
            "lang",
            "language",
            "layer",
            "layers",
            "lyrs",
            "ppi",
            "request",
            "scale",
            "service",
        ),
        *("size", "style", "styles", "theme", "tilematrixset", "tilesize", "transparent", "version"),
    }
)
_KEY_IN_A_PATH = re.compile(r"(?=.*\d)(.*[A-Za-z0-9]{16}.*|[0-9a-f-]{32,})")


class Tiles(NamedTuple):
    template: str  # with {z}, {x} and {y} or {-y}, and {0}, {1} and so on for the keys
    keys: list[str]  # what the page calls each key when it asks for it
    source: str  # from where the page's security policy lets it load images
    credit: str
    warnings: list[str]


def choose_tiles(url: str | None, credit: str | None = None) -> Tiles | None:
    """From `--tiles` and `--tiles-credit`."""
    if url is None:
        if credit is not None:
            raise InputError("--tiles-credit says whose the tiles of --tiles are; give that too")
        return None
    url = resolved("--tiles", url).strip()
    scheme, host, port, path, query = _parts(url)
    keys, left_out = list[str](), list[str]()

    def asked_for(name: str, value: str) -> str:
        keys.append(name)
        if not _PLACEHOLDER.fullmatch(value):
            left_out.append(name)
        return f"{{{len(keys) - 1}}}"

    def in_path(segment: str) -> str:
        is_key = _KEY_IN_A_PATH.fullmatch(segment) and not _PLACEHOLDER.search(segment)
        return asked_for("key", segment) if is_key or segment == "{key}" else segment

    def in_query(pair: str) -> str:
        name, equals, value = pair.partition("=")
        if not equals:
            return asked_for("key", pair)
        is_public = name.lower() in _PUBLIC_NAMES or set(_PLACEHOLDER.findall(value)) & set(_OF_A_TILE)
        return pair if is_public or not value else f"{name}={asked_for(name, value)}"

    template = scheme + host + port + "/".join(map(in_path, path.split("/")))
    template += "?" * bool(query) + "&".join(map(in_query, filter(None, query.split("&"))))
    used = set(_PLACEHOLDER.findall(template)) - set(map(str, range(len(keys))))
    if used not in ({"z", "x", "y"}, {"z", "x", "-y"}):
        raise InputError(
            f"--tiles {shown(url)}: the URL needs {{z}}, {{x}} and {{y}}, as in {_EXAMPLE}, "
            "and may also have {key}, {s} and {r}, but nothing else in braces"
        )
    warning = (
        f"--tiles: the value of {' and '.join(left_out)} is not written into the page, "
        "which asks its reader for it once; with {key} in its place there is no such warning"
    )
    return Tiles(
        template=template,
        keys=keys,
        source=scheme.rstrip("/") if host.startswith("[") else scheme + host + port,  # a policy has no IPv6
        credit=f"Tiles from {host}, {OPENSTREETMAP}" if credit is None else credit,
        warnings=[warning] * bool(left_out),
    )


def _parts(url: str) -> tuple[str, ...]:
    """The scheme, the host, the port, the path and the query, with the placeholders of Leaflet filled in."""
    found = _URL.fullmatch(url.replace("{s}", "a").replace("{r}", ""))
    # An @ in the path belongs to a size, as in @2x, unless a password with a slash has put it there.
    if found is None or re.search(r"@(?!\d(\.\d)?x)", found[4] or ""):
        cause = (
            "a browser loads no tiles with a password"
            if "@" in url
            else f"it must be a URL such as {_EXAMPLE}"
        )
        raise InputError(f"--tiles {shown(url)}: {cause}")
    return found.groups("")[:5]
