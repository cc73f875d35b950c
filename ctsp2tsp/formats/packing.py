"""Read and unpack bytes within the limits of size: gzip, and the zip archives of xlsx and KMZ."""

import io
import zlib
from typing import IO, TYPE_CHECKING

from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.limits import MAX_UNPACKED_BYTES

if TYPE_CHECKING:
    import gzip
    import zipfile
else:
    gzip = Deferred("gzip")
    zipfile = Deferred("zipfile")

ZIP = b"PK\x03\x04"
WORKBOOK_INDEX = "[Content_Types].xml"

_GZIP = b"\x1f\x8b"
_CHUNK_BYTES = 2**24


def check_size(size: int, name: str, limit: int, what: str = "size") -> None:
    if size > limit:
        raise InputError(f"{name}: its {what} is over the limit of {limit / 2**30:g} GiB")


def read_bounded(stream: "IO[bytes] | gzip.GzipFile", name: str, limit: int, what: str = "size") -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        check_size(size, name, limit, what)
        chunks.append(chunk)
    return b"".join(chunks)


def unpacked(data: bytes, name: str) -> bytes:
    """The content of a gzip file, or the KML in a KMZ. Anything else stays as it is."""
    if data.startswith(_GZIP):
        try:
            with gzip.open(io.BytesIO(data)) as stream:
                data = read_bounded(stream, name, MAX_UNPACKED_BYTES, "unpacked size")
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{name}: the gzip file is cut short or damaged: {error}") from error
    return _from_archive(data, name) if data.startswith(ZIP) else data


def _from_archive(data: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
            check_size(size, name, MAX_UNPACKED_BYTES, "unpacked size")
            names = archive.namelist()
            maps = [each for each in names if each.lower().endswith(".kml") and "__MACOSX" not in each]
            if not maps or WORKBOOK_INDEX in names:
                return data
            if len(maps) > 1:
                raise InputError(f"{name}: it holds {len(maps)} KML files; unpack it, and give one")
            return archive.read(maps[0])
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the zip format and each of its compressions fail in their own way
        raise InputError(f"{name}: this is not a readable xlsx workbook or KMZ file: {error}") from error
