"""Read an instance from a table of stops, a matrix, or both."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats import idle_options
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.finding import FoundTable
from ctsp2tsp.formats.tables.points import Places
from ctsp2tsp.formats.tables.split import split
from ctsp2tsp.formats.tables.statement import Statement, is_stated
from ctsp2tsp.formats.tables.stops import MatrixReader, one_cluster, table_instance
from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.model.instance import Instance, StopId

if TYPE_CHECKING:
    from ctsp2tsp.formats.matrices import read as matrices
    from ctsp2tsp.formats.matrices.replies import read as replies
else:
    matrices = Deferred("ctsp2tsp.formats.matrices.read")
    replies = Deferred("ctsp2tsp.formats.matrices.replies.read")


def read_tabular(source: Source, costs: Source | None, options: ReadOptions) -> Instance:
    if is_matrix(source):
        return _matrix_alone(source, costs, options)
    with without_garbage_collection():
        return _read_stated(source, costs, options) or _read_table(source, costs, options)


def split_table(
    source: Source, costs: Source | None, options: ReadOptions, column: str
) -> dict[str, Callable[[], Instance]]:
    options = replace(options, columns={**options.columns, "each": column})
    idle = idle_options.on_sheet(source, costs, options) + idle_options.on_matrix(source, costs, options)
    if idle:
        raise InputError(idle[0])
    return split(FoundTable(source, options).columns(costs is not None), _matrix_reader(costs, options))


def is_matrix(source: Source) -> bool:
    """One that could not be anything else."""
    return source.is_npy or ((source.is_json or source.is_xml) and replies.is_router_reply(source))


def _read_stated(source: Source, costs: Source | None, options: ReadOptions) -> Instance | None:
    """None unless this is a route's GeoJSON that states its problem."""
    if not source.is_json or not is_stated(source):
        return None
    idle = idle_options.on_matrix(source, costs, options)
    return idle_options.warned(Statement(source, options, _matrix_reader(costs, options)).read(), idle)


def _read_table(source: Source, costs: Source | None, options: ReadOptions) -> Instance:
    found = FoundTable(source, options)
    as_matrix = None
    if costs is None and not options.columns and found.could_be_matrix:
        try:
            return _matrix_alone(source, costs, options)
        except InputError as error:
            as_matrix = error
    table = found.columns(costs is not None, as_matrix)
    idle = idle_options.on_matrix(source, costs, options)
    return idle_options.warned(table_instance(table, source.stem, _matrix_reader(costs, options)), idle)


def _matrix_reader(costs: Source | None, options: ReadOptions) -> MatrixReader | None:
    return None if costs is None else partial(_stops_of_matrix, costs, options)


def _stops_of_matrix(costs: Source, options: ReadOptions, ids: Sequence[StopId], places: Places) -> Instance:
    matched = matrices.read_matrix(costs, options, ids, places.coordinates, geographic=places.geographic)
    return matched.applied(one_cluster(ids, matched.costs))


def with_matrix(instance: Instance, costs: Source, options: ReadOptions) -> Instance:
    matched = matrices.read_matrix(
        costs, options, instance.ids, instance.positions, geographic=instance.geographic
    )
    return matched.applied(instance)


def _matrix_alone(source: Source, costs: Source | None, options: ReadOptions) -> Instance:
    if costs is not None:
        raise source.error("this is a matrix already; with --matrix, FILE must list the stops")
    idle = idle_options.on_columns(source, options, "a matrix")
    return idle_options.warned(matrices.matrix_instance(source, options), idle)
