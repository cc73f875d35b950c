"""Addresses of servers, which may hold a password or a key. Whatever shows one takes its wording from here.

A secret can stand before an `@`, in the path, in the query or in the fragment, and nothing tells a key from
a folder's name. So only the scheme, the host and the port are ever shown.
"""

import os
import re
import shlex
from collections.abc import Iterable, Sequence
from urllib.parse import quote, unquote

from ctsp2tsp.errors import InputError

HIDDEN = "***"

_FROM_ENVIRONMENT = re.compile(r"env:(\w+)", re.ASCII)
_SCHEME = re.compile(r"\s*([A-Za-z][A-Za-z0-9+]*://)?")
_HOST_AND_PORT = re.compile(r"([\w.%-]+|\[[\w:.%]+\])(:\d{0,5})?")
_LOGIN_OR_QUERY = re.compile(r"@|\?.*=", re.DOTALL)
_HOST_AND_PATH = re.compile(r"([\w-]+(\.[\w-]+)+|localhost|[\w-]+(?=:\d))(:\d+)?[/?#]")
_MAP_SUFFIXES = (".osm", ".pbf", ".bz2", ".gz", ".xml")
_ADDRESS_OPTIONS = ("--roads", "--scheduler", "--tiles")
_SHORTEST_SECRET = 4  # hiding every "1" or "v1" would garble a message, and would protect nothing


def resolved(option: str, value: str) -> str:
    """The value of an option. `env:NAME` stands for what that environment variable holds."""
    found = _FROM_ENVIRONMENT.fullmatch(value)
    if found is None or os.path.exists(value):
        return value
    if not (held := os.environ.get(found[1], "").strip()):
        raise InputError(f"{option} {value}: the environment variable {found[1]} is empty or not set")
    return held


def shown(address: str) -> str:
    """The address without anything that could be secret. It need not be well formed."""
    scheme, login, host, rest = _parts(address)
    if has_unclear_login(address) or not _HOST_AND_PORT.fullmatch(host):
        return scheme + HIDDEN
    return scheme + f"{HIDDEN}@" * bool(login) + host + f"/{HIDDEN}" * bool(rest.strip("/"))


def shown_if_address(text: str) -> str:
    """For a value that is either the name of a file or an address, which may lack its scheme."""
    if os.path.exists(text):
        return text
    marked = "://" in text or _LOGIN_OR_QUERY.search(text)
    hosted = _HOST_AND_PATH.match(text) and not text.lower().endswith(_MAP_SUFFIXES)
    return shown(text) if marked or hosted else text


def has_unclear_login(address: str) -> bool:
    """Whether an `@` comes after the host. What looks like the host may then be a part of the password."""
    _, login, host, rest = _parts(address)
    if "@" not in rest:
        return False
    before = rest.rpartition("@")[0]
    in_query_value = re.fullmatch(r"[^#@]*\?[^#]+=[^#]*", before) and _HOST_AND_PORT.fullmatch(host)
    return not in_query_value or "@" in login


def without_secrets(text: str, address: str) -> str:
    """Words of a server or of a library, which may repeat the address or any piece of it."""
    _, login, host, rest = _parts(address)
    private = login + "@" + host + rest if has_unclear_login(address) else login + "@" + rest
    values = re.sub(r"(?<=[?&])[\w-]+=", "", private)  # the names in a query are no secret
    pieces = {login, login.partition(":")[2], *re.split(r"[/?&]", values), *re.split(r"[/?&#@:;=]", values)}
    spellings = {each for piece in pieces for each in (piece, unquote(piece), quote(unquote(piece), ""))}
    secrets = sorted((each for each in spellings if len(each) >= _SHORTEST_SECRET), key=len, reverse=True)
    text = text.replace(address, shown(address))
    return re.sub("|".join(map(re.escape, secrets)), HIDDEN, text) if secrets else text


def command_line(words: Sequence[str]) -> str:
    """The command as a report may store it."""
    return shlex.join(_cleaned(words))


def without_typed_secrets(message: str, words: Sequence[str]) -> str:
    """A message that may quote a word of the command line, as one about a misspelt option does."""
    for word, cleaned in zip(words, _cleaned(words), strict=True):
        if word != cleaned:
            (_, typed), (_, safe) = _option_and_value(word), _option_and_value(cleaned)
            # A path loses its doubled slashes, and `repr` doubles backslashes.
            for spelling in (typed, repr(typed)[1:-1], os.path.normpath(typed)):
                message = message.replace(spelling, safe)
    return message


def _cleaned(words: Sequence[str]) -> Iterable[str]:
    for before, word in zip(["", *words], words, strict=False):
        option, value = _option_and_value(word)
        if (option.rstrip("=") or before) in _ADDRESS_OPTIONS:
            yield option + shown_if_address(value)
        else:
            yield option + re.sub(r"[A-Za-z][A-Za-z0-9+]*://\S+|^[^\s/:]+:\S+@\S+", _shown_match, value)


def _shown_match(found: re.Match[str]) -> str:
    return shown_if_address(found[0])


def _option_and_value(word: str) -> tuple[str, str]:
    """`--roads=URL` in its two parts. Any other word is all value."""
    found = re.match(r"--[\w-]+=", word)
    return (found[0], word[found.end() :]) if found else ("", word)


def _parts(address: str) -> tuple[str, str, str, str]:
    """The scheme with its `://`, the login, the host with its port, and all that follows."""
    start = _SCHEME.match(address)
    assert start is not None
    remainder = address[start.end() :].rstrip()
    authority = re.split(r"[/?#]", remainder, maxsplit=1)[0]
    login, _, host = authority.rpartition("@")
    return start[1] or "", login, host, remainder[len(authority) :]
