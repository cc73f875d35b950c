"""The URL of an OSRM server, as a user gives it. It is often a whole request, pasted from an example."""

import ipaddress
import re
from dataclasses import dataclass, field
from typing import Self
from urllib.parse import SplitResult, quote, unquote, urlsplit

from ctsp2tsp.addresses import has_unclear_login, shown
from ctsp2tsp.errors import InputError

_REQUEST = re.compile(r"/(?:table|route|nearest|trip|match|tile)/v1(?:/([^/]*).*)?$")
_POLYLINE = re.compile(r"/polyline6?\([^)]*\)")  # an example's places, in a code that uses @ and ?
_URL_MARKS = "/%:@&=+,;?"
# These options of OSRM's describe the example's own places, or the form of its reply.
_OPTIONS_OF_AN_EXAMPLE = frozenset(
    {
        *("alternatives", "annotations", "approaches", "bearings", "continue_straight", "destination"),
        *("destinations", "gaps", "generate_hints", "geometries", "hints", "number", "overview", "radiuses"),
        *("roundtrip", "skip_waypoints", "source", "sources", "steps", "tidy", "timestamps", "waypoints"),
    }
)
_OPTIONS_OF_THE_TABLE = frozenset({"fallback_coordinate", "fallback_speed", "scale_factor"})
_LOCAL_DOMAINS = (".localhost", ".local", ".internal", ".lan", ".home.arpa")


@dataclass(frozen=True)
class ServerUrl:
    whole: str = field(repr=False)
    host: str
    origin: str  # the scheme, the host and the port
    prefix: str = field(repr=False)  # of the services' paths
    login: str | None = field(repr=False)
    pairs: tuple[str, ...] = field(repr=False)  # of the query, such as a key
    profile: str | None  # of a pasted request
    excluded: tuple[str, ...]  # the kinds of road that its `exclude` names

    @classmethod
    def parse(cls, url: str) -> Self:
        url = _POLYLINE.sub("/", url.strip())
        parts, host, port = _split(url)
        request = _REQUEST.search(parts.path)
        prefix = parts.path[: request.start()] if request else parts.path
        pairs = [pair for pair in quote(parts.query, _URL_MARKS).split("&") if pair]
        excluded = ",".join(unquote(pair.partition("=")[2]) for pair in pairs if _name(pair) == "exclude")
        origin = f"{parts.scheme}://" + (f"[{host}]" if ":" in host else host)
        return cls(
            whole=url,
            host=host,
            origin=origin if port is None else f"{origin}:{port}",
            prefix=quote(prefix.rstrip("/"), _URL_MARKS),
            login=None if parts.username is None else unquote(f"{parts.username}:{parts.password or ''}"),
            pairs=tuple(pair for pair in pairs if _name(pair) not in {*_OPTIONS_OF_AN_EXAMPLE, "exclude"}),
            profile=request[1] if request and re.fullmatch(r"[\w.-]+", request[1] or "", re.ASCII) else None,
            excluded=tuple(filter(None, excluded.split(","))),
        )

    def __str__(self) -> str:
        return shown(self.whole)

    @property
    def secret_parts(self) -> str:
        """The URL without the words of a pasted request, which a server's messages may well use."""
        return f"http://{quote(self.login or '', ':')}@{self.host}{self.prefix}?{'&'.join(self.pairs)}"

    def pairs_for(self, service: str) -> list[str]:
        return [pair for pair in self.pairs if service == "table" or _name(pair) not in _OPTIONS_OF_THE_TABLE]

    @property
    def is_local(self) -> bool:
        """Whether the host is this machine, or is on a private network. Its name alone decides."""
        try:
            return not ipaddress.ip_address(self.host).is_global
        except ValueError:
            name = self.host.rstrip(".")
            return "." not in name or name.endswith(_LOCAL_DOMAINS)


def _split(url: str) -> tuple[SplitResult, str, int | None]:
    """The parts, the host and the port. Python's own errors are not passed on, since they quote the URL."""
    if has_unclear_login(url):
        cause = "it is not clear where its password ends; write # as %23, / as %2F, ? as %3F and @ as %40"
    else:
        cause = "it must begin with http:// or https://, and name a host, with a number for its port"
        try:
            parts = urlsplit(url)
            if parts.scheme in ("http", "https") and re.fullmatch(r"[\w.:%-]+", parts.hostname or ""):
                return parts, (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            cause += "; in a password, write [ as %5B and ] as %5D" * ("@" in url)
    raise InputError(f"--roads {shown(url)}: cannot use this URL: {cause}")


def _name(pair: str) -> str:
    return pair.partition("=")[0]
