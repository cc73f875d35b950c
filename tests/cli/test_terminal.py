"""What people read in the terminal."""

import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ctsp2tsp
from ctsp2tsp.cli.app import COMMANDS
from ctsp2tsp.cli.shared import summary
from ctsp2tsp.model.result import Report
from screens import read_screen

ROOT = Path(__file__).parents[2]
SQUARE = "id,x,y,region,zone\nhub,0,0,,\na,0,30,N,west\nb,40,30,N,east\nc,40,10,S,east\nd,40,0,S,east\n"


def facts(output):
    return dict(re.split(r"  +", line, maxsplit=1) for line in output.partition("\n\n")[0].splitlines())


def rows(output):
    return [re.split(r"  +", line.strip()) for line in output.splitlines() if line.startswith("  ")]


def test_a_planner_reads_kilometres_and_nothing_of_m(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("lat,lon,zone\n0,0,a\n0,0.1,a\n0,0.2,b\n")
    shown = facts(cli("solve", "stops.csv", "-o", "best.tour").stdout)
    assert shown["cost"] == "44478.03209 (44.5 km)"  # 0.4 degrees of the equator
    assert "penalty" not in shown
    penalty = facts(cli("solve", "stops.csv", "-v").stdout)["penalty"]
    assert facts(cli("verify", "stops.csv", "best.tour", "--penalty", "auto").stdout)["penalty"] == penalty
    assert "penalty" in facts(cli("solve", ROOT / "instances/demo100.gtsp").stdout)


def on_a_terminal(*arguments):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "ctsp2tsp", *arguments]
    with subprocess.Popen(command, stdout=terminal, env=os.environ | {"COLUMNS": "100", "TERM": "xterm"}):
        os.close(terminal)
        return read_screen(screen).replace("\r\n", "\n")


def test_a_person_gets_the_answer_first_and_a_script_every_id(cli, tmp_path):
    arguments = ["solve", ROOT / "instances/deliveries.csv", "--start", "DEPOT", "-o", tmp_path / "a.json"]
    seen = on_a_terminal(*arguments)
    assert list(facts(seen)) == ["instance", "cost", "status", "wrote", "solver"]
    assert len(rows(seen)) == 8
    read = facts(cli(*arguments).stdout)
    result = json.loads((tmp_path / "a.json").read_text())
    assert read["tour"].split(", ") == result["tour"]
    assert read["status"].split()[0] == result["status"]
    assert len(read["clusters"].split(", ")) == 6


def test_no_gap_is_rounded_in_the_routes_favour():
    instance = ctsp2tsp.Instance.from_coordinates([[0, 0], [1, 1]])
    sizes = {"feasible": True, "violations": [], "n": 2, "m": 1, "warnings": []}
    report = Report(cost=100_301, objective=100_301, lower_bound=100_000, gap=301 / 100_301, **sizes)
    status = summary.headline(instance, report)["status"]
    assert status == "feasible (verified; at most 0.31% above the best possible)"
    details = summary.details(instance, report, with_bound=True, with_penalty=False)
    assert details["lower bound"] == "100000 (gap 0.301%)"


def test_levels_shares_and_broken_rules(cli, tmp_path):
    (tmp_path / "stops.csv").write_text(SQUARE)
    (tmp_path / "rules.csv").write_text("rule,price\nS before N,25\nwest first,7\n")
    options = [
        "--start",
        "hub",
        "--cluster-column",
        "region",
        "--cluster-column",
        "zone",
        "--rules",
        "rules.csv",
    ]
    output = cli("verify", "stops.csv", "-", *options, input="hub a b c d").stdout
    shown = facts(output)
    assert (shown["levels"], shown["cost"], shown["objective"][:4]) == ("region (2), zone (3)", "140", "165 ")
    assert rows(output) == [
        ["broken rule", "price"],
        ["S before N", "25"],
        ["zone", "stops", "length", "share", "in this order"],
        ["N", "2", "70", "50.0%"],
        ["west", "1", "30", "21.4%", "a"],
        ["east", "1", "40", "28.6%", "b"],
        ["S", "2", "30", "21.4%"],
        ["east", "2", "30", "21.4%", "c, d"],
        ["(to hub)", "40", "28.6%"],
    ]
    solved = cli("solve", "stops.csv", *options).stdout
    assert (facts(solved)["objective"][:4], rows(solved)[1]) == ("147 ", ["west first", "7"])
    assert "an input" in cli("solve", "stops.csv", *options, "-o", "rules.csv", status=2).stderr


@pytest.mark.parametrize(
    ("figures", "note"),
    [
        ({"lower_bound": 10**7 - 3, "gap": 3e-7}, "up to 3 better"),
        ({"best_known": 10**7, "best_known_gap": 0.0}, "did not prove"),
        ({"lower_bound": 10**7, "gap": 0.0, "best_known": 10**7, "best_known_gap": 0.0}, None),
    ],
)
def test_a_gap_of_next_to_nothing_is_explained(figures, note):
    report = Report(
        cost=10**7, objective=10**7, feasible=True, violations=[], n=9, m=2, warnings=[], **figures
    )
    explained = summary.why_unproven(report)
    assert explained is None if note is None else note in explained


def test_help_is_whole_and_every_option_is_documented(cli):
    overview = cli("--help").stdout
    assert not re.search(r"\.\.\.|<", overview.partition("Commands:")[2])
    assert set(re.findall(r"^  (\w+)  ", overview, re.MULTILINE)) == set(COMMANDS)
    manual = (ROOT / "docs/cli.md").read_text()
    shown = cli("solve", "--help").stdout
    assert re.findall(r"^(\w.*):$", shown, re.MULTILINE)[-1] == "Examples"
    groups = [re.findall(r"^  (?:-\w, )?(--[\w-]+)", group, re.MULTILINE) for group in shown.split("\n\n")]
    assert 0 < max(map(len, groups)) <= 12
    assert [name for group in groups for name in group if not re.search(f"{name}[ `]", manual)] == []


def test_bash_completes():
    """An empty offer leaves it to the shell, which completes file names."""
    offers = {
        "sol": "solve solvers",
        "solve a.csv --eac": "--each",
        "solve a.csv --solver hi": "highs",
        "solve a.c": "",
    }
    script = """
    eval "$(ctsp2tsp --show-completion)"
    for words; do
        COMP_WORDS=(ctsp2tsp $words)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        $(complete -p ctsp2tsp | sed 's/.*-F //')
        echo "${COMPREPLY[@]}"
    done
    """
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = ["bash", "-c", script, "bash", *offers]
    done = subprocess.run(command, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert (done.stdout.splitlines(), done.stderr) == (list(offers.values()), "")
