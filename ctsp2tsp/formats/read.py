"""Read an instance in any format. The content decides which, never the extension."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats import idle_options
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tsplib.keywords import has_keywords
from ctsp2tsp.formats.tsplib.read import is_tsplib, read_tsplib
from ctsp2tsp.model.instance import Instance

if TYPE_CHECKING:
    from ctsp2tsp.formats import tabular
else:
    tabular = Deferred("ctsp2tsp.formats.tabular")


def read_instance(source: Source, costs: Source | None, options: ReadOptions) -> Instance:
    """The problem as its files state it. `costs` is the file of `--matrix`."""
    idle_options.refuse_rival_costs(costs, options)
    instance = _read(source, costs, options)
    if options.on_roads:  # they bring their own times, in place of those that a stored clock went by
        instance = replace(
            instance, clock=None, durations=None, times=instance.times._replace(speed=None, unit=None)
        )
    return idle_options.warned(instance, idle_options.on_sheet(source, costs, options))


def _read(source: Source, costs: Source | None, options: ReadOptions) -> Instance:
    if not _is_tsplib(source, options):
        return tabular.read_tabular(source, costs, options)
    idle = idle_options.on_columns(source, options, "a TSPLIB file")
    idle += idle_options.on_matrix(source, costs, options)
    instance = idle_options.warned(read_tsplib(source), idle)
    return instance if costs is None else tabular.with_matrix(instance, costs, options)


def read_split(
    source: Source, costs: Source | None, options: ReadOptions, column: str
) -> dict[str, Callable[[], Instance]]:
    """For each value in a table's `column`, a function that gives the route of its rows."""
    idle_options.refuse_rival_costs(costs, options)
    if _is_tsplib(source, options) or tabular.is_matrix(source):
        raise InputError(f"--each {column}: {source.name} is not a table of stops")
    return tabular.split_table(source, costs, options, column)


def _is_tsplib(source: Source, options: ReadOptions) -> bool:
    """Bare rows of numbers are a table if the user names their columns."""
    if not source.is_text or source.is_json or source.is_xml:
        return False
    return has_keywords(source) if options.columns else is_tsplib(source)
