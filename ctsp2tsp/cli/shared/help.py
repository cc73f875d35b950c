"""`--help`: options in groups by what the user is doing, and examples at the end."""

from typing import Any

from typer.core import TyperCommand

from ctsp2tsp.api.keywords import CLOCK, COLUMNS, COSTS, ROUTE

RESULTS = "Get the result"
BATCH = "Solve many routes"
SEARCH = "Steer the search"
MACHINES = "Use many cores or machines"
_ARGUMENTS, _OTHERS = "Arguments", "Options"
_GROUPS = (_ARGUMENTS, _OTHERS, ROUTE, CLOCK, COSTS, RESULTS, BATCH, SEARCH, MACHINES, COLUMNS)
_WIDEST_NAME = 22
_EXAMPLES = "\n\n$ "  # where a command's docstring turns to them


def summary_of(docstring: str) -> str:
    return docstring.partition("\n")[0]


class GroupedCommand(TyperCommand):
    """typer's own groups come only with rich's markup, which would swallow the brackets in users' text."""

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
