"""HTTP through urllib3, with time-outs and retries. No error or log record from here holds a URL."""

import logging
import math
import socket
import ssl
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from contextvars import ContextVar
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3 import BaseHTTPResponse, PoolManager, ProxyManager, Retry, exceptions

from ctsp2tsp.version import __version__

# These wait 0, 0.4, 0.8 and 1.6 s between the tries.
_AFTER_FAULTS = Retry(total=4, backoff_factor=0.2, status_forcelist=(408, 500, 502, 503, 504))
# These wait 90 s in all, which outlasts a limit that is counted by the minute.
_AFTER_429 = Retry(total=7, backoff_factor=1, backoff_max=30)
_MOST_TIMEOUTS = 2
_LONGEST_WAIT_SECONDS = 120
_SLOWEST_INTERVAL_SECONDS = 10
_MOST_REDIRECTS = 10
_CHUNK_BYTES = 2**20

# urllib3 logs each URL with its query, so its records of our own requests are dropped.
_requesting = ContextVar("requesting", default=False)
for _name in ("urllib3.connection", "urllib3.connectionpool", "urllib3.poolmanager"):
    logging.getLogger(_name).addFilter(lambda _: not _requesting.get())


class WebError(Exception):
    """Its text follows the name of a server, as in "the server refused the connection"."""


class SilenceError(WebError):
    """The tries timed out."""


class Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes  # cut off once it is longer than was allowed


class Pace:
    """Keeps the requests to one server apart."""

    def __init__(self, interval: float = 0) -> None:
        self.interval = interval  # in seconds
        self._last = -math.inf

    def wait(self) -> None:
        if (early := self._last + self.interval - time.monotonic()) > 0:
            time.sleep(early)
        self._last = time.monotonic()

    def slow_down(self) -> None:
        self.interval = max(self.interval, min(max(1, 2 * self.interval), _SLOWEST_INTERVAL_SECONDS))


def download(url: str, most_bytes: int, timeout: float = 30) -> bytes:
    """A public file, through redirects and the environment's proxies. `timeout` is for each silence."""
    for _ in range(_MOST_REDIRECTS):
        reply = get(url, most_bytes=most_bytes, timeout=timeout, proxied=True)
        if reply.status not in BaseHTTPResponse.REDIRECT_STATUSES or "Location" not in reply.headers:
            break
        url = urljoin(url, reply.headers["Location"])
    if reply.status != 200:
        raise WebError(f"answered with HTTP status {reply.status}")
    if len(reply.body) > most_bytes:
        raise WebError(f"sent more than the {most_bytes:,} bytes that were expected")
    return reply.body


def get(
    url: str,
    *,
    most_bytes: int,
    timeout: float,
    whole_timeout: float | None = None,
    headers: Mapping[str, str] | None = None,
    pace: Pace | None = None,
    proxied: bool = False,
) -> Reply:
    """The first reply that is not a passing fault. It follows no redirect.

    `timeout` is for each silence, and `whole_timeout` for one try from first to last. The tries are driven
    from here, since urllib3's own loop ends before the body is read, and knows nothing of the pace.
    """
    pace = pace or Pace()
    headers = {"User-Agent": f"ctsp2tsp/{__version__}", **(headers or {})}
    faults, limits, timeouts = _AFTER_FAULTS, _AFTER_429, 0
    while True:
        pace.wait()
        status, asked_wait = None, 0.0
        try:
            with _proxy_for(url) if proxied else PoolManager() as pools:
                reply = _get_once(pools, url, headers, most_bytes, timeout, whole_timeout)
            status = reply.status
            if status != 429 and not faults.is_retry("GET", status):
                return reply
            fault, asked_wait = f"answered with HTTP status {status}", _retry_after(reply)
        except (exceptions.HTTPError, OSError) as error:
            fault = _passing_fault(error) or f"did not answer within {timeout:g} s"
            timeouts += _is_timeout(error)
        if asked_wait > _LONGEST_WAIT_SECONDS:
            raise WebError(f"{fault}, and asks us to wait {asked_wait:,.0f} s; try again later")
        retry = limits if status == 429 else faults
        if not retry.total or timeouts == _MOST_TIMEOUTS:
            kind = SilenceError if timeouts == _MOST_TIMEOUTS else WebError
            raise kind(f"{fault}, after {len(faults.history) + len(limits.history) + 1} tries")
        retry = retry.increment("GET")
        if status == 429 and not limits.history:
            pace.slow_down()
        faults, limits = (faults, retry) if status == 429 else (retry, limits)
        time.sleep(max(asked_wait, retry.get_backoff_time()))


def _get_once(
    pools: PoolManager,
    url: str,
    headers: Mapping[str, str],
    most_bytes: int,
    timeout: float,
    whole_timeout: float | None,
) -> Reply:
    """On a thread of its own, since urllib3's time-outs would let a server that trickles keep us for ever."""
    reply = Future[Reply]()
    is_abandoned = threading.Event()

    def fetch() -> None:
        _requesting.set(True)
        try:
            body = bytearray()
            options = {"retries": False, "redirect": False, "preload_content": False}
            with pools.urlopen("GET", url, headers=headers, timeout=timeout, **options) as response:
                while (
                    len(body) <= most_bytes
                    and not is_abandoned.is_set()
                    and (chunk := response.read1(_CHUNK_BYTES))
                ):
                    body += chunk
            reply.set_result(Reply(response.status, response.headers, bytes(body)))
        except Exception as error:
            reply.set_exception(error)

    threading.Thread(target=fetch, daemon=True).start()
    try:
        return reply.result(whole_timeout)
    finally:
        is_abandoned.set()


def _retry_after(reply: Reply) -> float:
    """In seconds. `Retry` reads whole numbers and dates, and some servers send a fraction."""
    value = reply.headers.get("Retry-After", "0")
    try:
        return float(value) if value.replace(".", "", 1).isdigit() else Retry().parse_retry_after(value)
    except (exceptions.InvalidHeader, ValueError, OverflowError):
        return 0


def _is_timeout(error: Exception) -> bool:
    timed_out = isinstance(error, exceptions.TimeoutError | TimeoutError)
    return timed_out and not isinstance(error, exceptions.NewConnectionError)


def _passing_fault(error: Exception) -> str | None:
    """In our own words, or None for a time-out. A fault that another try would not mend is raised."""
    causes: list[BaseException] = [error]
    while cause := causes[-1].__cause__ or causes[-1].__context__:
        causes.append(cause)
    via = "through the proxy " * isinstance(error, exceptions.ProxyError)
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            raise WebError(
                f"has a certificate that cannot be trusted ({cause.verify_message.rstrip('.')}); "
                "SSL_CERT_FILE can name the file of your own authority"
            ) from None
        if isinstance(cause, ssl.SSLError):
            return "broke off (if it does not speak HTTPS, begin its address with http://)"
        if isinstance(cause, socket.gaierror):
            raise WebError(f"cannot be reached {via}by that name: {cause.strerror}") from None
        if isinstance(cause, exceptions.LocationValueError):
            raise WebError("has an address that cannot be used") from None
        if isinstance(cause, ConnectionRefusedError):
            return f"refused the connection {via}(is it running?)"
    if _is_timeout(error):
        return None
    return f"broke off {via}({getattr(causes[-1], 'strerror', None) or type(causes[-1]).__name__})"


def _proxy_for(url: str) -> PoolManager:
    """urllib3 leaves `https_proxy`, `no_proxy` and the like to its caller."""
    try:
        parts = urlsplit(url)
        proxy = getproxies().get(parts.scheme)
        if not proxy or proxy_bypass(parts.netloc.rpartition("@")[2]):
            return PoolManager()
        parsed = urllib3.util.parse_url(proxy if "://" in proxy else f"http://{proxy}")
        login = urllib3.make_headers(proxy_basic_auth=parsed.auth and unquote(parsed.auth))
        return ProxyManager(parsed._replace(auth=None).url, proxy_headers=login)
    except ValueError:
        raise WebError("cannot be reached: its address, or that of the proxy, cannot be used") from None
