from pathlib import Path
from typing import Annotated

import typer

from ctsp2tsp.catalogue import entries
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_table
from ctsp2tsp.errors import InputError
from ctsp2tsp.text import listing

_Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]

command = typer.Typer(
    help="List the catalogue of best-known costs, or fetch the public set.", no_args_is_help=True
)


@command.command("list")
def list_catalogue(
    collection: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME", help="small, medium, large, other, priority, tsplib, gtsp or gtsplib."
        ),
    ] = None,
    folder: Annotated[
        Path | None,
        typer.Option("--paths", metavar="DIR", help="Print only the files' paths in this folder."),
    ] = None,
    as_json: _Json = False,
) -> None:
    """Show the catalogue of best-known costs."""
    catalogue = entries()
    sets = list(dict.fromkeys(entry.set for entry in catalogue))
    if unknown := [name for name in collection or () if name not in sets]:
        raise InputError(f"--set {listing(unknown)}: choose from {listing(sets)}")
    chosen = [entry for entry in catalogue if entry.set in (collection or sets)]
    if folder is not None:
        chosen = [entry._replace(file=str(folder / entry.file)) for entry in chosen]
    if as_json:
        print_json({"instances": [entry._asdict() for entry in chosen]})
    elif folder is not None:
        print("\n".join(entry.file for entry in chosen))
    else:
        headings = ("name", "set", "n", "m", "cost", "status", "source")
        print_table(headings, ([getattr(entry, heading) for heading in headings] for entry in chosen))


@command.command("fetch")
def fetch_public_set(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where the files go.")] = Path("ctsp"),
    source: Annotated[
        str | None, typer.Option("--from", metavar="FILE|URL", help="The archive, or another address for it.")
    ] = None,
    sha256: Annotated[
        str | None,
        typer.Option(metavar="HEX", help="The hash to expect, for an archive other than the public one."),
    ] = None,
    as_json: _Json = False,
) -> None:
    """Download the public CTSP instances, check them and unpack them."""
    from ctsp2tsp.catalogue.fetch import ADDRESS, SHA256, fetch

    fetched = fetch(folder, ADDRESS if source is None else source, sha256 or SHA256)
    if as_json:
        print_json({"folder": str(folder), **fetched._asdict()})
    else:
        print_facts({"fetched": f"{fetched.files:,} files in {folder}, {fetched.written:,} of them new"})
