"""Things that come in any order and are wanted in the routes' order, kept on disk meanwhile."""

import os
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, Generic, TypeVar

Item = TypeVar("Item")


class Spool(Generic[Item]):
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._offsets: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self._offsets)

    def put(self, number: int, item: Item) -> None:
        offset = self._file.seek(0, os.SEEK_END)
        pickle.dump(item, self._file)
        self._offsets[number] = offset

    def __iter__(self) -> Iterator[Item]:
        for number in sorted(self._offsets):
            self._file.seek(self._offsets[number])
            yield pickle.load(self._file)


@contextmanager
def spool_in(folder: Path) -> Iterator[Spool[Any]]:
    with TemporaryFile(dir=folder) as file:
        yield Spool(file)
