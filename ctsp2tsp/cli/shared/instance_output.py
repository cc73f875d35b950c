"""The ending of every command that writes an instance."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_warnings
from ctsp2tsp.formats.write import write_instance
from ctsp2tsp.model.description import size
from ctsp2tsp.model.instance import Instance

_OF_OTHER_FORMATS = (".xlsx", ".tsv", ".json", ".geojson", ".gpx", ".kml", ".npy", ".html", ".png", ".svg")

InstanceOutput = Annotated[
    Path, Option("-o", "--output", metavar="OUT", help="GTSPLIB, or a table for .csv; .gz packs it.")
]


def write_and_report(instance: Instance, output: Path, *, as_json: bool) -> None:
    write_instance(instance, output)
    if output.suffix.lower() in _OF_OTHER_FORMATS:
        misnamed = f"{output} holds GTSPLIB text, whatever its name; only .csv gives a table"
        instance = replace(instance, warnings=(*instance.warnings, misnamed))
    report_written(instance, f"{output}: {size(instance)}", as_json=as_json)


def report_written(instance: Instance, what: str, *, as_json: bool) -> None:
    print_warnings(instance.warnings)
    if as_json:
        print_json({"n": instance.n, "m": instance.m, "warnings": instance.warnings})
    else:
        print_facts({"wrote": what})
