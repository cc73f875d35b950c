"""Take the instance files out of a zip archive, and trust nothing in it."""

import io
import zipfile
from pathlib import PurePosixPath

from ctsp2tsp.errors import InputError

MOST_BYTES = 200 * 2**20  # packed, and unpacked too
_INSTANCES_FOLDER = "instances"


def unpack(archive: bytes, source: str) -> dict[str, bytes]:
    """The contents by file name. A second file of one name keeps its folders' names, joined to its own."""
    files: dict[str, bytes] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as packed:
            for member, parts in _instance_members(packed, source):
                data = packed.read(member)
                files[parts[-1] if files.get(parts[-1], data) == data else "-".join(parts[-3:])] = data
    except (zipfile.BadZipFile, NotImplementedError, RuntimeError) as error:
        raise InputError(f"{source} is not a readable zip archive: {error}") from error
    if not files:
        raise InputError(f"{source} holds no instance files")
    return files


def _instance_members(packed: zipfile.ZipFile, source: str) -> list[tuple[zipfile.ZipInfo, tuple[str, ...]]]:
    """The files under a folder `instances`, or all files if there is none."""
    if sum(member.file_size for member in packed.infolist()) > MOST_BYTES:
        raise InputError(f"{source} unpacks to over {MOST_BYTES // 2**20} MiB")
    members = []
    for member in packed.infolist():
        path = PurePosixPath(member.filename.replace("\\", "/"))
        if path.is_absolute() or ".." in path.parts:
            raise InputError(f"{source} has a file outside its own folder: {member.filename}")
        hidden = any(part.startswith((".", "__MACOSX")) for part in path.parts)
        if path.parts and not member.is_dir() and not hidden:
            members.append((member, path.parts))
    return [(member, parts) for member, parts in members if _INSTANCES_FOLDER in parts[:-1]] or members
