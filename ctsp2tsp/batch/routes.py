"""The routes of a batch. Each is read when its turn comes, so that few are in memory at once."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, NoReturn

from ctsp2tsp.api.reading import Reader
from ctsp2tsp.batch.narrowing import Narrowing
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Readable
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules.reading import listed
from ctsp2tsp.workers.folder import digest

_LONGEST_FILE_NAME = 120  # bytes
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # Windows has no such files


_Part = tuple[str, str, Callable[[], Instance]]  # a route's name, its file, and what reads it


class Route(NamedTuple):
    name: str
    file: str
    file_name: str  # the name as it can stand in any folder
    read: Callable[[], Instance]


class Listed(NamedTuple):
    routes: list[Route]
    warnings: list[str]


def list_routes(files: Iterable[str], each: str | None, reader: Reader) -> Listed:
    """One route for each file, or for each value in its column `each`."""
    named = _named(files)
    if each is None:
        whole = [(name, file, partial(_whole, reader, file)) for file, name in named.items()]
        return Listed(_with_file_names(whole), [])

    parts: list[_Part] = []
    for file, name in named.items():
        try:
            split = reader.split(file, each)
        except InputError as error:
            if len(named) == 1:
                raise
            parts.append((name, file, partial(_fail, error)))
        else:
            prefix = f"{name}/" * (len(named) > 1)
            parts += [(prefix + value, file, stops) for value, stops in split.items()]
    return _narrowed(parts, reader)


def split_table(table: Readable, each: str, reader: Reader) -> Listed:
    """One route for each value in the column `each` of one table, which need not be a file."""
    return _narrowed(
        [(value, "the table", stops) for value, stops in reader.split(table, each).items()], reader
    )


def _narrowed(parts: Sequence[_Part], reader: Reader) -> Listed:
    narrowing = Narrowing(reader.keywords.get("order"), listed(reader.keywords.get("rules")))
    warnings = narrowing.check(stops for _, _, stops in parts)
    routes = [(name, file, partial(_part, reader, stops, narrowing)) for name, file, stops in parts]
    return Listed(_with_file_names(routes), warnings)


def _whole(reader: Reader, file: str) -> Instance:
    given = reader.keywords
    return reader.finish(reader.stops(file), given.get("order"), given.get("rules"), origin=file)


def _part(reader: Reader, stops: Callable[[], Instance], narrowing: Narrowing) -> Instance:
    return reader.finish(*narrowing.of(stops()))


def _fail(error: InputError) -> NoReturn:
    raise error


def _named(files: Iterable[str]) -> Mapping[str, str]:
    """Each distinct file's stem, or its whole path where stems are alike."""
    distinct: dict[str, str] = {}
    for file in files:
        distinct.setdefault(os.path.abspath(file), file)
    stems = {file: Path(file.removesuffix(".gz")).stem or file for file in distinct.values()}
    uses = Counter([*stems.values(), *(file for file, stem in stems.items() if file != stem)])
    return {file: stem if uses[stem] == 1 else file for file, stem in stems.items()}


def _with_file_names(routes: Sequence[_Part]) -> list[Route]:
    """No two are the same file, even where the file system ignores letter case."""
    plain = [_plain(name) for name, _, _ in routes]
    uses = Counter(text.casefold() for text in plain)
    return [
        Route(name, file, text if uses[text.casefold()] == 1 else f"{text}~{digest([name, file])[:10]}", read)
        for text, (name, file, read) in zip(plain, routes, strict=True)
    ]


def _plain(name: str) -> str:
    """Letters, digits and a few marks, so that it is no path, no option and no hidden file."""
    kept = "".join(
        char if char in "._-" or unicodedata.category(char)[0] in "LNM" else "_"
        for char in unicodedata.normalize("NFC", name)
    )
    short = kept.encode()[:_LONGEST_FILE_NAME].decode(errors="ignore").lstrip(".-").rstrip(".")
    return f"_{short}" if not short or _DEVICES.match(short) else short
