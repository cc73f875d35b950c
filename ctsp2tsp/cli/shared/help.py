"""`--help`: options in groups by what the user is doing, and examples at the end."""

import functools
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ctsp2tsp.cli.shared.parameters import GROUPS, Declaration, declared, set_parameters

_ARGUMENTS, _OTHERS = "Arguments", "Options"
_GROUPS = (_ARGUMENTS, _OTHERS, *GROUPS)
_WIDEST_NAME = 22
_EXAMPLES = "\n\n$ "  # where a command's docstring turns to them


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, with its parameters declared in typer's terms."""

    @functools.wraps(command)
    def translated(**arguments: Any) -> None:
        command(**arguments)

    set_parameters(
        translated,
        (item.replace(annotation=Annotated[kind, _translate(own)]) for item, kind, own in declared(command)),
    )
    return translated


def _translate(declaration: Declaration) -> Any:
    names, metavar, help, group, completions = declaration
    if not names:
        return typer.Argument(metavar=metavar, help=help)
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=group, autocompletion=completions)


def summary_of(docstring: str) -> str:
    return docstring.partition("\n")[0]


class GroupedCommand(TyperCommand):
    """Plain text, since rich would slow every error and take users' brackets for markup."""

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text((self.help or "").partition(_EXAMPLES)[0])

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {group: [] for group in _GROUPS}
        for parameter in self.get_params(ctx):
            fallback = _ARGUMENTS if parameter.param_type_name == "argument" else _OTHERS
            if parameter.name != "help" and (record := parameter.get_help_record(ctx)):
                groups[getattr(parameter, "rich_help_panel", None) or fallback].append(record)
        for group, records in groups.items():
            if records:
                with formatter.section(group):
                    formatter.write_dl(records, col_max=_WIDEST_NAME)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        if examples := (self.help or "").partition(_EXAMPLES)[2]:
            with formatter.section("Examples"):
                for line in examples.splitlines():
                    formatter.write(f"  {line.removeprefix('$ ')}\n")
