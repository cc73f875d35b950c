"""Output files: checked before the work starts, and replaced in one step."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ctsp2tsp.errors import InputError

StrPath = str | os.PathLike[str]


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".ctsp2tsp-{os.urandom(6).hex()}{target.suffix}")


def _cannot_write(path: StrPath, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror or error}")


def _is_stream(path: StrPath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def check_outputs(outputs: Iterable[StrPath], inputs: Iterable[StrPath | None] = ()) -> None:
    """Refuse an output that cannot be written, or that is one of the inputs under any name."""
    sources = [source for source in inputs if source is not None and os.path.isfile(source)]
    for output in outputs:
        if os.path.isdir(output):
            raise InputError(f"cannot write {output}: it is a folder")
        if os.path.exists(output):
            if any(os.path.samefile(output, source) for source in sources):
                raise InputError(f"cannot write {output}: it is an input of this command")
            if not os.access(output, os.W_OK):
                raise InputError(f"cannot write {output}: it is read-only")
        if _is_stream(output):
            continue
        try:
            target = Path(os.path.realpath(output))
            target.exists()  # raises for a name that is too long
            draft = _draft_beside(target)
            draft.touch(exist_ok=False)
            draft.unlink()
        except OSError as error:
            raise _cannot_write(output, error) from error


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Yield a path to write to, with the same suffix. It takes the place of `path` only on success."""
    target = Path(os.path.realpath(path))
    draft = _draft_beside(target)
    try:
        if _is_stream(path):  # a device or a pipe must not be replaced by a file
            yield Path(path)
            return
        try:
            yield draft
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _cannot_write(path, error) from error
