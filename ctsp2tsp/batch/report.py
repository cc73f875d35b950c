"""What a batch hands over: each route's files as it ends, and at last the files of all routes."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from ctsp2tsp.atomic import replacing
from ctsp2tsp.batch.destinations import Destinations
from ctsp2tsp.batch.execute import Outcome
from ctsp2tsp.batch.routes import Route
from ctsp2tsp.batch.spool import Spool, spool_in
from ctsp2tsp.errors import Ctsp2TspError, InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.quality import quality
from ctsp2tsp.model.result import RESULT_FORMAT_VERSION, Result, error_object
from ctsp2tsp.outputs import write_result
from ctsp2tsp.outputs.routes import RoutePart, route_part, write_routes
from ctsp2tsp.outputs.spreadsheet import write_rows

UNFINISHED, FAILED = "unfinished", "failed"


class Line(NamedTuple):
    """A route's row of the summary table."""

    name: str
    status: str = UNFINISHED
    stops: int | None = None
    clusters: int | None = None
    cost: Cost | None = None
    unit: str | None = None
    objective: Cost | None = None
    broken_rules: int | None = None
    lower_bound: Cost | None = None
    seconds: float | None = None
    stop_reason: str | None = None
    file: str = ""
    result: str | None = None  # its path within the folder
    error: str | None = None
    warnings: str | None = None
    quality: str | None = None  # how good the route is, in words
    finish: str | None = None  # this and the next two are as people write them
    waiting: str | None = None
    lateness: str | None = None
    splits: int | None = None


class BatchReport:
    def __init__(self, routes: Sequence[Route], destinations: Destinations, stack: ExitStack) -> None:
        """`stack` closes the scratch files."""
        self.lines = [Line(route.name, file=route.file) for route in routes]
        self.warned: dict[str, list[str]] = {}  # the routes that have each warning
        self.errors: list[str] = []  # of the files of all routes
        self.exit_status = 0
        self._routes = routes
        self._destinations = destinations
        self._objects: Spool[dict[str, object]] = stack.enter_context(spool_in(destinations.folder))
        self._parts: Spool[RoutePart] = stack.enter_context(spool_in(destinations.folder))
        self._needs_parts = any(path.suffix.lower() != ".json" for path in destinations.of_all())

    @property
    def finished(self) -> int:
        return len(self._objects)

    def add(self, outcome: Outcome) -> None:
        number, instance, result, error = outcome
        route, line = self._routes[number], self.lines[number]._replace(status=FAILED)
        paths = self._destinations.of_route(route)
        errors = [] if error is None else [error]
        warnings = [*(result.warnings if result else instance.warnings if instance else ())]
        if instance is not None and result is not None:
            line = self._solved(line, instance, result, paths[0])
            errors += self._write(number, instance, result, paths, warnings)
        else:
            for path in paths:  # an earlier command's route must not pass for this one's
                if path.parent == self._destinations.routes:
                    with suppress(OSError):
                        path.unlink()

        message = "; ".join(map(str, errors))
        failure = {**error_object(errors[0]), "error": message} if errors else {}
        self.exit_status = max([self.exit_status, *(each.exit_status for each in errors)])
        warnings = list(dict.fromkeys(warnings))
        for warning in warnings:
            self.warned.setdefault(warning, []).append(route.name)
        self.lines[number] = line._replace(error=message or None, warnings="; ".join(warnings) or None)
        self._objects.put(number, {"name": route.name, **(result.to_dict() if result else {}), **failure})

    def write_summary(self) -> Path:
        with replacing(self._destinations.summary) as draft:
            write_rows(Line._fields, lambda: self.lines, draft, ".csv")
        return self._destinations.summary

    def write_together(self, title: str, facts: Mapping[str, object], warnings: list[str]) -> list[Path]:
        """The files of all routes. One that fails costs no other. What writing warns of joins `warnings`."""
        written, destinations = [], self._destinations
        # JSON comes last, since it reports the warnings of the others.
        for path in sorted(destinations.of_all(), key=lambda path: path.suffix.lower() == ".json"):
            try:
                if path.suffix.lower() == ".json":
                    with replacing(path) as draft, draft.open("w", encoding="utf-8") as stream:
                        self.write_json(stream, facts)
                elif len(self._parts):
                    warnings += write_routes(
                        self._parts,
                        path,
                        title=title,
                        tiles=destinations.tiles,
                        tiles_credit=destinations.tiles_credit,
                    )
                else:
                    continue
            except InputError as error:
                self.errors.append(str(error))
                self.exit_status = max(self.exit_status, error.exit_status)
            else:
                written.append(path)
        return written

    def write_json(self, stream: IO[str], facts: Mapping[str, object]) -> None:
        """Route by route, so that the tours are never all in memory."""
        stream.writelines(self._json_pieces({"format_version": RESULT_FORMAT_VERSION, **facts}))

    def _json_pieces(self, head: Mapping[str, Any]) -> Iterator[str]:
        yield json.dumps(head).removesuffix("}") + ', "routes": ['
        for place, route in enumerate(self._objects):
            yield ", " * (place > 0) + json.dumps(route, allow_nan=False)
        yield "]}\n"

    def _solved(self, line: Line, instance: Instance, result: Result, path: Path) -> Line:
        if (clock := instance.clock) is not None and (schedule := result.schedule) is not None:
            line = line._replace(
                finish=clock.moment(schedule.finish),
                waiting=clock.duration(schedule.waiting),
                lateness=clock.duration(schedule.lateness),
            )
        return line._replace(
            status=result.status,
            stops=result.n,
            clusters=result.m,
            cost=result.cost,
            unit=instance.unit,
            objective=result.objective,
            broken_rules=len(result.broken_rules),
            lower_bound=result.lower_bound,
            seconds=result.seconds,
            stop_reason=result.stop_reason,
            quality=quality(result),
            splits=None if instance.split_price is None else result.splits,
            result=str(path.relative_to(self._destinations.folder)),
        )

    def _write(
        self, number: int, instance: Instance, result: Result, paths: list[Path], warnings: list[str]
    ) -> list[Ctsp2TspError]:
        errors: list[Ctsp2TspError] = []
        tiles, credit = self._destinations.tiles, self._destinations.tiles_credit
        for path in paths:
            try:
                warnings += write_result(instance, result, path, tiles=tiles, tiles_credit=credit)
            except InputError as error:
                errors.append(error)
        if self._needs_parts:
            part = route_part(self._routes[number].name, instance, result)
            warnings += part.warnings
            self._parts.put(number, part)
        return errors
