"""`ctsp2tsp solvers`: which solvers there are, and the installers for Concorde and OSRM."""

import sys
from typing import Annotated

import typer

from ctsp2tsp.cli.shared.terminal import print_json, print_table, print_warnings
from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.roads import install as osrm_installer
from ctsp2tsp.solving.registry import SOLVERS
from ctsp2tsp.solving.solver import Solver
from ctsp2tsp.text import printable
from ctsp2tsp_adapters.concorde import install as concorde_installer
from ctsp2tsp_adapters.concorde.locate import SETTING, locate
from ctsp2tsp_adapters.contract import AdapterError

command = typer.Typer(add_completion=False, rich_markup_mode=None)

_Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@command.callback(invoke_without_command=True)
def list_solvers(context: typer.Context, as_json: _Json = False) -> None:
    """List the solvers: available or not, version, licence, what each takes and how to get it."""
    if context.invoked_subcommand is not None:
        return
    entries = [_describe(solver) for solver in SOLVERS.values()]
    if as_json:
        print_json({"solvers": entries})
        return
    keys = ("licence", "takes", "how_to_get")
    print_table(
        ("solver", "available", "version", "licence", "takes", "how to get it"),
        [
            (
                entry["name"],
                "yes" if entry["available"] else "no",
                entry["version"] or "-",
                *map(entry.get, keys),
            )
            for entry in entries
        ],
    )


@command.command()
def install(
    name: Annotated[str, typer.Argument(help="What to install: concorde, or osrm for --roads.")],
    accept_license: Annotated[
        bool, typer.Option("--accept-license", help="Accept the solver's licence without a prompt.")
    ] = False,
    as_json: _Json = False,
) -> None:
    """Install Concorde or OSRM in your data folder. Concorde is licensed for academic research only."""
    if name == "concorde":
        _install_concorde(accept_license, as_json)
    elif name == "osrm":
        _install_osrm(as_json)
    else:
        advice = f"; {name}: {SOLVERS[name].how_to_get}" if name in SOLVERS else f", not {name!r}"
        raise InputError(f"only concorde and osrm are installed this way{advice}")


def _install_osrm(as_json: bool) -> None:
    state = "already installed" if osrm_installer.installed() else "installed"
    folder = osrm_installer.install()
    if as_json:
        print_json({"name": "osrm", "kind": "programs", "path": str(folder), "warnings": []})
    else:
        print(f"OSRM {osrm_installer.version()} is {state}: {printable(folder)}")


def _install_concorde(accept_license: bool, as_json: bool) -> None:
    copy = concorde_installer.complete_copy()
    state, warnings = "already installed", list[str]()
    if copy is None:
        print(concorde_installer.LICENCE, file=sys.stderr)
        if not (accept_license or _accepts()):
            raise InputError("the licence was not accepted; answer yes, or pass --accept-license")
        print(f"downloading {concorde_installer.wheel()}", file=sys.stderr)
        try:
            state, (copy, warnings) = "installed", concorde_installer.install()
        except AdapterError as error:
            raise SolverError(str(error)) from error
    if (used := locate()) != copy:
        warnings.append(
            f"{used.path} is used instead of this copy" if used else f"{SETTING} names no program"
        )

    print_warnings(warnings)
    if as_json:
        print_json({"name": "concorde", "kind": copy.kind, "path": str(copy.path), "warnings": warnings})
    else:
        print(f"Concorde's {copy.kind} is {state}: {printable(copy.path)}")


def _describe(solver: Solver) -> dict[str, object]:
    version = solver.version()
    return {
        "name": solver.name,
        "summary": solver.summary,
        "available": version is not None,
        "version": version,
        "licence": solver.licence,
        "takes": str(solver.abilities),
        "max_stops": solver.abilities.max_stops,
        "how_to_get": solver.how_to_get,
    }


def _accepts() -> bool:
    print("Do you accept these terms? [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not (answer and sys.stdin.isatty()):
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")
