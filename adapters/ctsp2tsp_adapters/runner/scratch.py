"""A private folder that disappears however we end, SIGKILL included."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp_adapters.contract import AdapterError

# `read` returns once every holder of the pipe's other end has closed it or died.
_SWEEPER = 'trap "" HUP INT TERM; read _; rm -rf -- "$1" || { chmod -R u+rwx "$1"; rm -rf -- "$1"; }'


class Scratch(NamedTuple):
    folder: Path
    lease: int  # a file descriptor; the folder stays while any process holds it


@contextmanager
def scratch_folder(
    name: str, keep_files: Path | None = None, *, parent: Path | None = None
) -> Iterator[Scratch]:
    """A new folder, in `parent` or the temporary one. At the end, its files `name.*` go to `keep_files`.

    An OSError in the block, such as a full disk, becomes an AdapterError.
    """
    import shutil  # these two are slow to load, and the bundled programs need no folder
    import tempfile

    try:
        folder = Path(parent or tempfile.gettempdir(), f"ctsp2tsp-{name}-{os.urandom(8).hex()}").absolute()
        with _sweeper(folder) as lease:
            folder.mkdir(mode=0o700)
            try:
                yield Scratch(folder, lease)
            finally:
                if keep_files is not None:
                    for path in filter(Path.is_file, folder.glob(f"{name}.*")):
                        shutil.copyfile(path, keep_files / path.name)
    except OSError as error:
        raise AdapterError(f"cannot use the files for {name}: {error}") from error


@contextmanager
def _sweeper(folder: Path) -> Iterator[int]:
    with subprocess.Popen(
        ["/bin/sh", "-c", _SWEEPER, "ctsp2tsp-sweeper", folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd="/",
        env={"PATH": os.pathsep.join([os.defpath, os.environ.get("PATH", "")])},
        start_new_session=True,
    ) as sweeper:
        assert sweeper.stdin is not None
        try:
            yield sweeper.stdin.fileno()
        finally:
            # A line, because a copy of this process made by fork would keep the pipe open.
            sweeper.communicate(b"\n")
