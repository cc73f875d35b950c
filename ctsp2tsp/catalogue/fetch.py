"""Download public instances. Nothing is written before its hash is checked, and no file is replaced."""

import csv
import hashlib
import io
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ctsp2tsp.addresses import shown_if_address
from ctsp2tsp.atomic import replacing
from ctsp2tsp.catalogue.archive import MOST_BYTES, unpack
from ctsp2tsp.catalogue.public_sets import PUBLIC_SETS, PublicFile, PublicSet
from ctsp2tsp.errors import InputError
from ctsp2tsp.web import WebError, download

HOST = "https://raw.githubusercontent.com"
ADDRESS = f"{HOST}/{PUBLIC_SETS['ctsp'].repository}/{PUBLIC_SETS['ctsp'].archive}"
SHA256 = "e406746db15f11ee3094562322b1e839beabc126881c79811d0ab884ef23dcd9"

_CONNECTIONS = 4


class Fetched(NamedTuple):
    files: int
    written: int  # the others were there already


def fetch(folder: Path, source: str = ADDRESS, sha256: str = SHA256) -> Fetched:
    """Put an archive's instances into `folder`, side by side. Nothing is written unless all is in order."""
    _require_folder(folder)
    files = unpack(_checked(source, sha256), shown_if_address(source))
    missing = {name: data for name, data in files.items() if not _is_there(folder / name, _hash(data))}
    for name, data in missing.items():
        _write(folder / name, data)
    return Fetched(len(files), len(missing))


def fetch_set(chosen: PublicSet, corpus: Path, host: str, on_progress: Callable[[int, int], None]) -> Fetched:
    """Put a set's files into `corpus`/NAME, and its right answers into `corpus`/NAME.csv.

    `host` is an address or a folder, under which each file lies at owner/repository/commit/path.
    Only what is missing is fetched, so a run that was cut short can be repeated.
    """
    _require_folder(corpus)
    files, folder = chosen.files(), corpus / chosen.name
    missing = [file for file in files if not _is_there(folder / file.name, file.sha256)]
    contents = _from_archive(chosen, missing, host) if chosen.archive else _one_by_one(chosen, missing, host)
    for done, (file, data) in enumerate(zip(missing, contents, strict=True), 1):
        _write(folder / file.name, data)
        on_progress(done, len(missing))
    if files[0].answers:
        table, answers = corpus / f"{chosen.name}.csv", _answers(files)
        if not _is_there(table, _hash(answers)):
            _write(table, answers)
    return Fetched(len(files), len(missing))


def _one_by_one(chosen: PublicSet, files: list[PublicFile], host: str) -> Iterator[bytes]:
    with ThreadPoolExecutor(_CONNECTIONS) as pool:
        yield from pool.map(lambda file: _checked(_place(chosen, file, host), file.sha256), files)


def _from_archive(chosen: PublicSet, files: list[PublicFile], host: str) -> Iterator[bytes]:
    """The files are found by their hashes, since several in the archive share a name."""
    if not files:
        return
    source = _place(chosen, files[0], host)
    by_hash = {_hash(data): data for data in unpack(_get(source), shown_if_address(source)).values()}
    for file in files:
        if file.sha256 not in by_hash:
            raise InputError(f"{shown_if_address(source)} does not hold {file.name} as it was published")
        yield by_hash[file.sha256]


def _answers(files: list[PublicFile]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, ["file", *files[0].answers], lineterminator="\n")
    writer.writeheader()
    writer.writerows({"file": file.name, **file.answers} for file in files)
    return text.getvalue().encode()


def _is_address(source: str) -> bool:
    return source.lower().startswith(("http://", "https://"))


def _place(chosen: PublicSet, file: PublicFile, host: str) -> str:
    return f"{host.rstrip('/')}/{chosen.repository}/{quote(file.path) if _is_address(host) else file.path}"


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _checked(source: str, sha256: str) -> bytes:
    data = _get(source)
    if (found := _hash(data)) != sha256.lower():
        raise InputError(f"{shown_if_address(source)} has the SHA-256 {found}, not {sha256}; it was not kept")
    return data


def _get(source: str) -> bytes:
    try:
        if _is_address(source):
            return download(source, MOST_BYTES)
        with open(source, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except WebError as error:
        advice = "if you can get it in another way, name that with --from"
        raise InputError(
            f"cannot download {shown_if_address(source)}: the server {error}\n{advice}"
        ) from error
    except OSError as error:
        raise InputError(f"cannot read {shown_if_address(source)}: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(
            f"{shown_if_address(source)} is over {MOST_BYTES // 2**20} MiB, so it is none of the public files"
        )
    return data


def _require_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot unpack into {folder}: it is not a folder")


def _is_there(path: Path, sha256: str) -> bool:
    try:
        if not path.exists() and not path.is_symlink():
            return False
        if path.is_file() and _hash(path.read_bytes()) == sha256:
            return True
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    raise InputError(f"{path} differs from the public file; move it away, or use another folder")


def _write(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot unpack into {path.parent}: {error.strerror}") from error
    with replacing(path) as draft:
        draft.write_bytes(data)
