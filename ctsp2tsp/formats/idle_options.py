"""Options that cannot apply to a file.

One that would change the problem is refused. Those that scripts have always been able to pass to any file get
a warning, so that the scripts go on working.
"""

from dataclasses import replace

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.model.instance import Instance


def refuse_rival_costs(costs: Source | None, options: ReadOptions) -> None:
    if options.metric is not None and costs is not None:
        raise InputError("--matrix and --metric each give the costs; give one")
    if "z" in options.columns and (costs is not None or options.on_roads):
        raise InputError("--z-column is for straight distances, and cannot apply with --matrix or --roads")


def on_sheet(source: Source, costs: Source | None, options: ReadOptions) -> list[str]:
    if options.sheet is None or source.is_workbook:
        return []
    hint = "; --matrix-sheet picks the matrix's sheet" * (costs is not None)
    return [f"{source.name} is no workbook, so --sheet has no effect{hint}"]


def on_columns(source: Source, options: ReadOptions, kind: str) -> list[str]:
    """For a file that is not a table."""
    changing = {"--metric": options.metric, "--z-column": "z" in options.columns}
    for option in filter(changing.get, changing):
        raise source.error(f"{option} is for a table of stops, and this is {kind}")
    return [f"{source.name} is {kind}, so --{role}-column has no effect" for role in options.columns]


def on_matrix(source: Source, costs: Source | None, options: ReadOptions) -> list[str]:
    """For a file that is not itself a matrix."""
    if costs is None and options.matrix_sheet is not None:
        hint = f" {source.name}" * source.is_workbook
        raise InputError(f"--matrix-sheet picks a sheet of the matrix's workbook; give --matrix{hint} too")
    if costs is None and options.measure is not None:
        return ["--measure has no effect without --roads, or a routing engine's reply as --matrix"]
    return []


def warned(instance: Instance, warnings: list[str]) -> Instance:
    return replace(instance, warnings=(*instance.warnings, *warnings)) if warnings else instance
