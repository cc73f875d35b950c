"""Which files a batch writes."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ctsp2tsp.atomic import StrPath, check_outputs
from ctsp2tsp.batch.routes import Route
from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.outputs import RESULT_SUFFIXES
from ctsp2tsp.outputs.routes import ROUTES_SUFFIXES

NAME = "{name}"
REPORTS = _SUMMARY, _TABLE, _PAGE, _ROUTES = "summary.csv", "routes.csv", "routes.html", "routes"


@dataclass(frozen=True)
class Destinations:
    folder: Path
    asked: Sequence[Path]  # by -o: for each route if it holds NAME, else for all of them together
    split: bool  # the routes come from --each
    tiles: str | None = field(default=None, repr=False)  # the pages' background; the address may hold a key
    tiles_credit: str | None = None

    def __post_init__(self) -> None:
        for path in self.asked:
            suffix = path.suffix.lower()
            if NAME in str(path.parent):
                raise InputError(
                    f"cannot write {path}: {NAME} may stand in the file's name, not in a folder's"
                )
            if suffix not in RESULT_SUFFIXES:
                raise InputError(
                    f"cannot write {path}: the extension must be one of {' '.join(RESULT_SUFFIXES)}"
                )
            if NAME not in path.name and suffix not in (".json", *ROUTES_SUFFIXES):
                example = self.routes / f"{NAME}{suffix}"
                raise InputError(
                    f"cannot write {path}: it holds one route; for one each, give -o '{example}'"
                )
            if suffix == ".xlsx":
                import_extra("openpyxl", "xlsx", f"writing {path}")

    @property
    def summary(self) -> Path:
        return self.folder / _SUMMARY

    @property
    def routes(self) -> Path:
        return self.folder / _ROUTES

    def of_route(self, route: Route) -> list[Path]:
        asked = [
            path.with_name(path.name.replace(NAME, route.file_name))
            for path in self.asked
            if NAME in path.name
        ]
        own = [self.routes / f"{route.file_name}{suffix}" for suffix in (".json", ".csv")]
        return list(dict.fromkeys([*own, *asked]))

    def of_all(self) -> list[Path]:
        own = [self.folder / name for name in (_TABLE, _PAGE)] if self.split else []
        return list(dict.fromkeys([*own, *(path for path in self.asked if NAME not in path.name)]))

    def prepare(self, routes: Sequence[Route], inputs: Iterable[StrPath]) -> list[str]:
        """Check every file, then clear the reports of an earlier command. Returns warnings."""
        try:
            self.routes.mkdir(exist_ok=True)
            paths = [
                self.summary,
                *self.of_all(),
                *(path for route in routes for path in self.of_route(route)),
            ]
            reports = [self.folder / name for name in (_SUMMARY, _TABLE, _PAGE)]
            _check([*paths, *reports], inputs)
            _refuse_twins([*paths, self.folder / "batch.json"])
            for report in reports:
                report.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"--out {self.folder}: {error.filename}: {error.strerror}") from error
        others = {path.stem for path in self.routes.glob("[!.]*.json")} - {
            route.file_name for route in routes
        }
        return [f"{self.routes} also holds {len(others):,} routes of an earlier command"] if others else []


def _check(outputs: Iterable[Path], inputs: Iterable[StrPath]) -> None:
    """As `check_outputs`, but without comparing each of thousands of outputs with each input."""
    by_identity = {_identity(path): path for path in inputs}
    for output in outputs:
        check_outputs([output], [by_identity.get(_identity(output))])


def _identity(path: StrPath) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _refuse_twins(paths: Iterable[Path]) -> None:
    seen = set()
    for path in paths:
        if (real := os.path.realpath(path)) in seen:
            raise InputError(f"cannot write {path}: two outputs of this command have that name")
        seen.add(real)
