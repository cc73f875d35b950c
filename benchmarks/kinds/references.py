"""The best objective that any solver has reached on each problem of the suite."""

import csv
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.atomic import replacing

DEFAULT_FILE = Path(__file__).with_suffix(".csv")


class Reference(NamedTuple):
    objective: int
    proven: bool


class References:
    def __init__(self, path: Path, draw: int) -> None:
        self._path = path
        self._draw = draw

    def of(self, name: str) -> Reference | None:
        return self._load().get((self._draw, name))

    def record(self, name: str, found: Reference) -> None:
        """Keep a run's result if it is better than the reference, or proves it."""
        table = self._load()
        known = table.get((self._draw, name), found)
        better, worse = sorted((known, found), key=lambda one: (one.objective, not one.proven))
        if worse.proven and worse.objective > better.objective:
            raise SystemExit(f"{name}: {worse.objective} was called optimal, but {better.objective} exists")
        table[self._draw, name] = better
        rows = [(*key, objective, int(proven)) for key, (objective, proven) in sorted(table.items())]
        with replacing(self._path) as draft, draft.open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([("draw", "problem", *Reference._fields), *rows])

    def _load(self) -> dict[tuple[int, str], Reference]:
        with self._path.open(newline="") as file:
            return {
                (int(row["draw"]), row["problem"]): Reference(int(row["objective"]), row["proven"] == "1")
                for row in csv.DictReader(file)
            }
