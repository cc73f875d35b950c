"""The manual's tables of options say what the keywords' own help says."""

import re
from itertools import groupby
from pathlib import Path

import pytest
import typer

from ctsp2tsp.api.keywords import KEYWORDS
from ctsp2tsp.cli.app import build_app

MANUAL = Path(__file__).parents[2] / "docs/cli.md"
GROUPS = {group: list(members) for group, members in groupby(KEYWORDS, lambda keyword: keyword.about.group)}


def table(group):
    rows = ["| option | meaning |", "| --- | --- |"]
    for keyword in GROUPS[group]:
        value = f" {keyword.about.value.replace('|', '/')}" if keyword.about.value else ""
        rows.append(f"| `{keyword.option}{value}` | {keyword.about.help} |")
    return f"### {group}\n\n" + "\n".join(rows) + "\n"


@pytest.mark.parametrize("group", GROUPS)
def test_the_table_is_made_from_the_keywords(group):
    assert table(group) in MANUAL.read_text(), f"docs/cli.md must hold:\n\n{table(group)}"


def test_every_option_of_every_command_is_in_the_manual():
    def options(command):
        yield from (name for parameter in command.params for name in parameter.opts if name.startswith("--"))
        for subcommand in getattr(command, "commands", {}).values():
            yield from options(subcommand)

    manual = "".join(page.read_text() for page in MANUAL.parent.glob("*.md"))
    offered = set(options(typer.main.get_command(build_app(["--help"]))))
    assert len(offered) > len(KEYWORDS)
    assert offered - set(re.findall(r"--[\w-]+", manual)) == set()
