"""Read a problem: its stops and costs from files, and then the shape of its route."""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Self, Unpack

from ctsp2tsp.api.keywords import Keywords, refuse_unknown, spelled_out, starts_clock
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.read import read_instance, read_split
from ctsp2tsp.formats.source import Readable, Source
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import RuleText
from ctsp2tsp.text import listing

if TYPE_CHECKING:
    from ctsp2tsp.roads.network import Roads


@spelled_out
def read(path: Readable, **keywords: Unpack[Keywords]) -> Instance:
    """Read a problem from a data frame, or from a file in any format.

    A file's content decides its format, never its extension. A frame goes through the same checks as a file.
    Each keyword is the command line's option of that name. Those from `depart` to `window_column` start the
    clock.

    Args:
        path: A table of stops, a matrix or a TSPLIB file, or `-` for standard input. A table or a matrix may
            also be a pandas, polars or GeoPandas frame, here and for `matrix`.
        **keywords: The options of the command line that state the problem.

    Returns:
        The instance. Whatever looked doubtful in the input is in its `warnings`.

    Raises:
        InputError: The input is wrong or ambiguous. The message names the place and the cause.

    Examples:
        >>> instance = ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        >>> instance.ids[0]
        'DEPOT'
        >>> import pandas
        >>> stops = pandas.DataFrame({"x": [0, 0, 4, 4], "y": [0, 3, 3, 0], "zone": ["a", "a", "b", "b"]})
        >>> ctsp2tsp.read(stops).labels
        ('a', 'b')
    """
    refuse_unknown("read", keywords)
    with Reader(**keywords) as reader:
        source = reader.load(path)
        stops = reader.stops(source)
        return reader.finish(stops, keywords.get("order"), keywords.get("rules"), origin=source.name)


class Reader:
    """The steps of `read`, for any number of routes. Within a `with`, one OSRM serves them all."""

    def __init__(self, **keywords: Unpack[Keywords]) -> None:
        self.keywords = keywords
        self._held = ExitStack()
        on_roads = keywords.get("roads") is not None
        for manner in ("profile", "curb", "avoid"):
            if not on_roads and keywords.get(manner):
                raise InputError(f"--{manner} says how to travel on --roads; give that too")
        for rival in ("matrix", "metric"):
            if on_roads and keywords.get(rival) is not None:
                raise InputError(f"--roads and --{rival} each give the costs; give one")

    def __enter__(self) -> Self:
        if self.network is not None:
            self._held.enter_context(self.network)
        return self

    def __exit__(self, *_: object) -> None:
        self._held.close()

    @cached_property
    def network(self) -> "Roads | None":
        if (roads := self.keywords.get("roads")) is None:
            return None
        from ctsp2tsp.roads.network import Roads  # It loads the HTTP and TLS libraries.

        given = self.keywords
        return Roads(
            os.fspath(roads), given.get("profile"), curb=given.get("curb", False), avoid=given.get("avoid")
        )

    def check(self) -> None:
        """Meet now the faults that every route would meet, and prepare the map."""
        self._options()
        if self.network is not None:
            self.network.prepare()

    def load(self, file: Readable) -> Source:
        return Source.load(file, self.keywords.get("encoding"))

    def stops(self, file: Readable | Source) -> Instance:
        """The problem as its files state it."""
        source = file if isinstance(file, Source) else self.load(file)
        return read_instance(source, self._matrix_source, self._options())

    def split(self, file: Readable, column: str) -> dict[str, Callable[[], Instance]]:
        """For each value in a table's `column`, a function that gives the `stops` of its rows."""
        return read_split(self.load(file), self._matrix_source, self._options(), column)

    def finish(
        self,
        instance: Instance,
        order: Iterable[object] | None,
        rules: Iterable[RuleText] | None,
        *,
        origin: str | None = None,
    ) -> Instance:
        """The stops with their route's shape, the roads' costs and the clock. Errors name `origin`."""
        given = self.keywords
        shaped = instance.with_route(
            start=given.get("start"),
            end=given.get("end"),
            open=given.get("open", False),
            order=order,
            relax=given.get("relax"),
            rules=rules,
            split_price=given.get("split_price"),
        )
        if shaped.relax is not None and shaped.columns and order is None and not shaped.has_priority_route:
            raise InputError(
                f"{origin or instance.name}: priorities count from a depot: give --start ID, or --open to "
                "begin anywhere"
            )
        priced = shaped if self.network is None else self.network.priced(shaped, given.get("measure"))
        return self._timed(priced)

    def _timed(self, instance: Instance) -> Instance:
        given = self.keywords
        awaits_roads = instance.clock is None and instance.times.depart is not None  # as a stored route's may
        if starts_clock(given) or awaits_roads:
            return instance.with_times(
                depart=given.get("depart"),
                service=given.get("service"),
                speed=given.get("speed"),
                unit=given.get("matrix_unit"),
                late_price=given.get("late_price"),
            )
        if instance.clock is not None or not instance.times.columns:
            return instance
        headings = listing(list(dict.fromkeys(column.heading for column in instance.times.columns)))
        idle = f"the times in {headings} are not used, since the clock is off; give --depart to start it"
        return replace(instance, warnings=(*instance.warnings, idle))

    @cached_property
    def _matrix_source(self) -> Source | None:
        matrix = self.keywords.get("matrix")
        return None if matrix is None else self.load(matrix)

    def _options(self) -> ReadOptions:
        given = self.keywords
        clusters = given.get("cluster_column")
        levels = [clusters] if isinstance(clusters, str) else list(dict.fromkeys(clusters or ()))
        headings = {
            name.removesuffix("_column"): heading
            for name, heading in given.items()
            if name.endswith("_column")
        }
        headings["cluster"] = levels[-1] if levels else None
        options = ReadOptions(
            columns={role: str(heading) for role, heading in headings.items() if heading is not None},
            outer_columns=tuple(levels[:-1]),
            metric=given.get("metric"),
            sheet=given.get("sheet"),
            matrix_sheet=given.get("matrix_sheet"),
            decimal=given.get("decimal"),
            measure=given.get("measure"),
            depots=tuple(str(depot) for depot in (given.get("start"), given.get("end")) if depot is not None),
            meaning=self._meaning(),
            timed=starts_clock(given),
        )
        return options if given.get("roads") is None else replace(options, measure=None, on_roads=True)

    def _meaning(self) -> str | None:
        """Whether zones or priorities are meant, where a table has both."""
        if self.keywords.get("order") is not None:
            return "cluster"
        return None if self.keywords.get("relax") is None else "priority"
