"""Connect to a Dask scheduler within a time limit, or say in plain words why that cannot be done."""

import asyncio
import logging
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from ctsp2tsp.addresses import resolved, shown, without_secrets
from ctsp2tsp.errors import InputError, import_extra

CONNECT_SECONDS = 10

_SPARE_SECONDS = 2  # so that Dask's own time-out, which knows more of the cause, comes first
_EXAMPLE = "give the address that the scheduler prints, such as tcp://host:8786, and not its dashboard's"
_TLS_SETTINGS = (
    "Dask takes the certificates from its own configuration, or from DASK_DISTRIBUTED__COMM__TLS__CA_FILE, "
    "DASK_DISTRIBUTED__COMM__TLS__CLIENT__CERT and DASK_DISTRIBUTED__COMM__TLS__CLIENT__KEY"
)


def distributed() -> Any:
    return import_extra("distributed", "dask", "--scheduler")


@contextmanager
def connected(option: str) -> Iterator[Any]:
    """Dask's client for the value of `--scheduler`."""
    address = resolved("--scheduler", option).strip()
    distributed()
    for name in ("distributed", "distributed.client"):  # their tracebacks only repeat our errors
        logging.getLogger(name).setLevel(logging.CRITICAL)
    if cause := _obstacle(address):
        raise InputError(f"--scheduler {shown(address)}: {cause}")
    try:
        client = _client(address)
    except Exception as error:  # Dask has many ways to fail here
        cause = without_secrets(_innermost_words(error), address)
        advice = _TLS_SETTINGS if _is_secure(address) else _EXAMPLE
        raise InputError(f"--scheduler {shown(address)}: cannot connect: {cause}\n{advice}") from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def _obstacle(address: str) -> str | None:
    if not address:  # Dask would start a cluster of its own
        return f"the address is empty; {_EXAMPLE}"
    if address.startswith(("http://", "https://")):
        return f"this is the address of a web page; {_EXAMPLE}"
    if "@" in address:
        return f"Dask takes no password in an address; {_EXAMPLE}"
    if (
        address.startswith("tls://")
        and not distributed().Security().get_tls_config_for_role("client")["cert"]
    ):
        return f"tls:// needs certificates, and none are set. {_TLS_SETTINGS}"
    return None


def _is_secure(address: str) -> bool:
    return address.startswith(("tls://", "wss://"))


def _client(address: str) -> Any:
    """A client that fails to connect can hang, and again at exit, so a plain call tries the address first."""
    with ThreadPoolExecutor(1) as thread:  # ours may be running an event loop already, as in a notebook
        thread.submit(asyncio.run, _greet(address)).result()
    return distributed().Client(address, timeout=CONNECT_SECONDS, set_as_default=False)


async def _greet(address: str) -> None:
    settings = distributed().Security().get_connection_args("client")
    try:
        async with (
            asyncio.timeout(CONNECT_SECONDS + _SPARE_SECONDS),  # Dask's own does not cover the greeting
            distributed().rpc(address, timeout=CONNECT_SECONDS, connection_args=settings) as peer,
        ):
            identity = await peer.identity()
    except TimeoutError:
        raise TimeoutError(f"nothing there answered as a scheduler within {CONNECT_SECONDS} s") from None
    if identity["type"] != "Scheduler":
        raise ValueError(f"this is the address of a {identity['type'].lower()}")


def _innermost_words(error: BaseException) -> str:
    while error.__cause__ is not None and str(error.__cause__):
        error = error.__cause__
    return str(error) or type(error).__name__
