"""Requests to one OSRM server. It follows no redirect and uses no proxy, so no other host sees a stop."""

import base64
import json
import math
import os
from contextlib import suppress
from typing import Any

from ctsp2tsp import web
from ctsp2tsp.addresses import shown, without_secrets
from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.roads.server_url import ServerUrl

RATE_SETTING = "CTSP2TSP_ROADS_RATE"

_TIMEOUT_SETTING = "CTSP2TSP_ROADS_TIMEOUT"
_TIMEOUT_SECONDS = 20.0
_OWN_TIMEOUT_SECONDS = 600.0  # our own server is asked for far larger tables
_PUBLIC_RATE = 1.0  # requests a second, which is what the public servers of FOSSGIS allow
_LARGEST_SETTING = 86_400
_MOST_BYTES = 2**28
_TOO_LONG = (413, 414, 431)

_paces: dict[tuple[str, float], web.Pace] = {}  # all routes of this process share a server's pace


class RefusalError(SolverError):
    """The server understood the request, and answered with one of OSRM's error codes."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Client:
    def __init__(self, url: ServerUrl, profile: str | None = None, *, own: bool = False) -> None:
        """`own` is for the server that we started ourselves."""
        self._url = url
        self._profile = profile or url.profile or "driving"
        self._timeout = _setting(_TIMEOUT_SETTING, "seconds") or (
            _OWN_TIMEOUT_SECONDS if own else _TIMEOUT_SECONDS
        )
        rate = None if own else _setting(RATE_SETTING, "requests a second")
        interval = 1 / (rate or (math.inf if url.is_local else _PUBLIC_RATE))
        self.pace = _paces.setdefault((url.origin, interval), web.Pace(interval))
        self._headers = {"Accept": "application/json"}
        if url.login is not None:
            self._headers["Authorization"] = "Basic " + base64.b64encode(url.login.encode()).decode()

    def __str__(self) -> str:
        return f"the OSRM server at {self._url}"

    def ask(self, service: str, places: Floats, **options: str) -> dict[str, Any]:
        """The reply of a service about rows of (longitude, latitude)."""
        coordinates = ";".join(f"{x:.6f},{y:.6f}" for x, y in places.tolist())
        pairs = [f"{key}={value}" for key, value in {**options, "generate_hints": "false"}.items()]
        query = "&".join([*pairs, *self._url.pairs_for(service)])
        try:
            reply = web.get(
                f"{self._url.origin}{self._url.prefix}/{service}/v1/{self._profile}/{coordinates}?{query}",
                most_bytes=_MOST_BYTES,
                timeout=self._timeout,
                whole_timeout=self._timeout,
                headers=self._headers,
                pace=self.pace,
            )
        except web.WebError as error:
            advice = f"; {_TIMEOUT_SETTING} sets the seconds" * isinstance(error, web.SilenceError)
            raise SolverError(f"{self} {error}{advice}") from None
        return self._understood(reply)

    def quoted(self, words: object) -> str:
        """What the server said, which may repeat the request, fit to be shown."""
        text = str(words)
        if login := self._headers.get("Authorization"):
            text = text.replace(login.split()[1], "")
        return without_secrets(text, self._url.secret_parts)[:200]

    def _understood(self, reply: web.Reply) -> dict[str, Any]:
        if reply.status in _TOO_LONG:
            raise RefusalError(f"{self} finds the request too long (HTTP status {reply.status})", "TooBig")
        if 300 <= reply.status < 400:
            elsewhere = self.quoted(shown(reply.headers.get("Location", "")))
            raise SolverError(
                f"{self} redirects to {elsewhere}; if it may see your stops, give it to --roads"
            )
        document = None
        with suppress(ValueError, RecursionError):
            document = json.loads(reply.body)
        if not isinstance(document, dict) or "code" not in document:
            denied = reply.status in (401, 403)
            cause = "does not let us in" if denied else "did not answer as OSRM does; is the URL right?"
            raise SolverError(f"{self} {cause} (HTTP status {reply.status})")
        if (code := str(document["code"])) != "Ok":
            raise RefusalError(
                f"{self} answered {self.quoted(code)}: {self.quoted(document.get('message'))}", code
            )
        return document


def _setting(name: str, unit: str) -> float | None:
    if not (text := os.environ.get(name)):
        return None
    with suppress(ValueError):
        if 0 < float(text) <= _LARGEST_SETTING:
            return float(text)
    raise InputError(
        f"{name} must be a number of {unit}, above 0 and up to {_LARGEST_SETTING:,}, not {text!r}"
    )
