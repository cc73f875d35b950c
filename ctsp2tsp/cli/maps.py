"""`ctsp2tsp maps`: the maps that were prepared for `--roads`, and the way to free their space."""

import time
from typing import TYPE_CHECKING, Annotated

import typer

from ctsp2tsp.cli.shared.terminal import print_json, print_table
from ctsp2tsp.errors import InputError
from ctsp2tsp.text import printable

if TYPE_CHECKING:
    from ctsp2tsp.roads.cache import PreparedMap

_USUAL_DAYS = 30
_DAY_SECONDS = 86_400

_Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]

command = typer.Typer(add_completion=False, rich_markup_mode=None)


@command.callback(invoke_without_command=True)
def maps(context: typer.Context, as_json: _Json = False) -> None:
    """List or prune the maps that were prepared for --roads."""
    if context.invoked_subcommand is None:
        list_maps(as_json)


@command.command("list")
def list_maps(as_json: _Json = False) -> None:
    """Show each prepared map, its size, and when it was last used."""
    from ctsp2tsp.roads import cache

    found = cache.prepared_maps()
    if as_json:
        print_json({"folder": str(cache.maps_folder()), "maps": list(map(_record, found))})
    else:
        _print(found, f"{_count(found)} in {printable(cache.maps_folder())}")


@command.command()
def prune(
    days: Annotated[
        float | None,
        typer.Option("--older-than", metavar="DAYS", help=f"Unused for this long; {_USUAL_DAYS} by default."),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Remove every prepared map.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only show what would be removed.")] = False,
    as_json: _Json = False,
) -> None:
    """Remove the prepared maps that were not used lately. Your own map files stay."""
    from ctsp2tsp.roads import cache

    if everything and days is not None:
        raise InputError("--all and --older-than each say which maps to remove; give one")
    if days is not None and not days >= 0:
        raise InputError(f"--older-than must be a number of days, 0 or more, not {days:g}")
    limit = time.time() - _DAY_SECONDS * (_USUAL_DAYS if days is None else days)
    found = cache.prepared_maps()
    chosen = [each for each in found if everything or each.last_used <= limit]
    if not dry_run:
        for each in chosen:
            cache.remove(each.folder)
    kept = [each for each in found if each not in chosen]
    if as_json:
        print_json(
            {"removed": list(map(_record, chosen)), "kept": list(map(_record, kept)), "dry_run": dry_run}
        )
    else:
        _print(chosen, f"{'would remove' if dry_run else 'removed'} {_count(chosen)}; {len(kept):,} kept")


def _record(prepared: "PreparedMap") -> dict[str, object]:
    return {
        "map": prepared.source,
        "profile": prepared.profile,
        "osrm": prepared.osrm,
        "bytes": prepared.size,
        "last_used": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(prepared.last_used)),
        "folder": str(prepared.folder),
    }


def _print(found: list["PreparedMap"], summary: str) -> None:
    rows = [
        (
            each.source or each.folder.name,
            each.profile,
            _megabytes(each.size),
            time.strftime("%Y-%m-%d", time.localtime(each.last_used)),
        )
        for each in found
    ]
    if rows:
        print_table(("map", "profile", "size", "last used"), rows)
    print(summary)


def _count(found: list["PreparedMap"]) -> str:
    size = _megabytes(sum(each.size for each in found))
    return f"{len(found):,} prepared map{'s' * (len(found) != 1)} ({size})"


def _megabytes(size: int) -> str:
    return f"{size / 1e6:,.1f} MB"
