"""The folder of `--out`: a manifest, one file for each finished run, and reports beside them."""

import fcntl
import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ctsp2tsp.atomic import replacing
from ctsp2tsp.errors import InputError
from ctsp2tsp.text import listing


class Folder(NamedTuple):
    path: Path
    kind: str  # of work; it names the manifest
    format_version: int

    @property
    def manifest(self) -> Path:
        return self.path / f"{self.kind}.json"

    @property
    def runs(self) -> Path:
        return self.path / "runs"

    def run_files(self) -> list[Path]:
        return sorted(self.runs.glob("[!.]*.json"))

    @contextmanager
    def held(self, reports: Iterable[str]) -> Iterator[None]:
        """For this process alone. `reports` are the names to come beside the runs."""
        with ExitStack() as stack:
            try:
                self.path.mkdir(parents=True, exist_ok=True)
                self._refuse_strangers(reports)
                lock = stack.enter_context((self.path / ".lock").open("a"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                self.runs.mkdir(exist_ok=True)
            except BlockingIOError as error:
                raise InputError(
                    f"--out {self.path}: another {self.kind} is using this folder now"
                ) from error
            except FileExistsError as error:
                raise InputError(f"--out {self.path}: {error.filename} is a file, not a folder") from error
            except OSError as error:
                raise InputError(f"--out {self.path}: {error.strerror}") from error
            yield

    def read_manifest(self, *parts: str) -> dict[str, dict[str, Any]] | None:
        """These of its objects, or None in a new folder."""
        path = self.manifest
        try:
            stored = json.loads(path.read_bytes())
            version = stored["format_version"]
            if version == self.format_version:
                return {part: dict(stored[part]) for part in parts}
        except FileNotFoundError:
            return None
        except (OSError, ValueError, TypeError, KeyError) as error:
            raise InputError(f"{path} is damaged, or is not a {self.kind}'s; give another --out") from error
        raise InputError(
            f"{path} has format version {version}; this ctsp2tsp reads version {self.format_version}"
        )

    def read(self, path: Path) -> dict[str, Any]:
        """Empty for a file that is not there, or is damaged."""
        try:
            stored = dict(json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}
        return stored if stored.get("format_version") == self.format_version else {}

    def write(self, path: Path, content: Mapping[str, object]) -> None:
        with replacing(path) as draft:
            draft.write_text(json.dumps({"format_version": self.format_version, **content}) + "\n")

    def _refuse_strangers(self, reports: Iterable[str]) -> None:
        taken = [name for name in reports if (self.path / name).exists()]
        if taken and not self.manifest.exists():
            raise InputError(
                f"--out {self.path} is not a {self.kind}'s folder, and {listing(taken)} would be replaced"
            )


def digest(value: object) -> str:
    """A short name for anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]
