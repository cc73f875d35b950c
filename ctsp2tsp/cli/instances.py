"""`instances`: the catalogue of best-known costs, and the public sets."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ctsp2tsp.catalogue import entries
from ctsp2tsp.catalogue.fetch import ADDRESS, HOST, SHA256, Fetched, fetch, fetch_set
from ctsp2tsp.catalogue.public_sets import PUBLIC_SETS, PublicSet
from ctsp2tsp.cli.shared.options import JsonFlag
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_table
from ctsp2tsp.errors import InputError
from ctsp2tsp.progress import step
from ctsp2tsp.text import listing

command = typer.Typer(
    help="List the catalogue of best-known costs, or fetch the public sets.", no_args_is_help=True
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
    as_json: JsonFlag = False,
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
def fetch_instances(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="Where the files go: ctsp, or corpus with --set.")
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME", help=f"Repeatable: all, {', '.join(PUBLIC_SETS)}."),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE|URL", help="The archive; with --set, a mirror of all the sets."),
    ] = None,
    sha256: Annotated[
        str | None,
        typer.Option(metavar="HEX", help="The hash to expect, for an archive other than the public one."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Download the public CTSP instances, or any of the benchmark sets, and check them."""
    folder = folder or Path("corpus" if names else "ctsp")
    if not names:
        _show_terms(PUBLIC_SETS["ctsp"])
        fetched = fetch(folder, source or ADDRESS, sha256 or SHA256)
    elif sha256:
        raise InputError("--sha256 is for one archive; each file of a --set has a known hash")
    else:
        counts = [_fetch_set(chosen, folder, source) for chosen in _named_sets(names)]
        fetched = Fetched(*map(sum, zip(*counts, strict=True)))
    if as_json:
        print_json({"folder": str(folder), **fetched._asdict()})
    else:
        print_facts({"fetched": f"{fetched.files:,} files in {folder}, {fetched.written:,} of them new"})


def _named_sets(names: list[str]) -> list[PublicSet]:
    if unknown := [name for name in names if name not in (*PUBLIC_SETS, "all")]:
        raise InputError(f"--set {listing(unknown)}: choose from all, {', '.join(PUBLIC_SETS)}")
    return [chosen for name, chosen in PUBLIC_SETS.items() if name in names or "all" in names]


def _show_terms(chosen: PublicSet) -> None:
    print(f"{chosen.name}: by {chosen.credit}. Licence: {chosen.licence}.", file=sys.stderr)


def _fetch_set(chosen: PublicSet, folder: Path, mirror: str | None) -> Fetched:
    _show_terms(chosen)
    with step(chosen.name, logged=False) as show:
        return fetch_set(chosen, folder, mirror or HOST, lambda done, total: show("fetching", done, total))
