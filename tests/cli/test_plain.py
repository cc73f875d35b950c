"""The reader of plain command lines, against typer."""

import functools
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from ctsp2tsp.cli import plain
from ctsp2tsp.cli.commands import COMMANDS, GROUPS, load
from ctsp2tsp.cli.shared.help import for_typer
from ctsp2tsp.cli.shared.parameters import declared

SAMPLE = Path(__file__).parents[2] / "instances/demo100.gtsp"
TEXTS = ["7", "7", "12", "2.5", "1_0", " 3", "nan", "a.csv", "a=b", "", "-", "-4", "--", "grid", "true", "."]
ODD_WORDS = ["--", "--help", "--json=1", "--see", "-ox.csv", "-o=x", "-vo", "--nothing"]


def by_typer(command):
    """A function that gives what typer passes to the command, or None if it runs nothing."""
    passed = []
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command()(for_typer(functools.wraps(command)(lambda **values: passed.append(values))))
    main = typer.main.get_command(app).main

    def parse(words):
        with pytest.raises(SystemExit):
            main(words, prog_name="test")
        return passed.pop() if passed else None

    return parse


def random_line(command, rng):
    parts = []
    for item, kind, declaration in declared(command):
        needed = item.default is item.empty
        for _ in range(rng.choices([0, 1, 2], [1, 20, 1] if needed else [40, 2, 1])[0]):
            text = "7" if rng.random() < 0.7 else rng.choice(TEXTS)
            name = rng.choice(declaration.names or [None])
            if name is None or kind is bool:
                parts.append([name or text])
            else:
                parts.append(rng.choices([[name, text], [f"{name}={text}"], [name]], [20, 5, 1])[0])
    if rng.random() < 0.1:
        parts.append([rng.choice(ODD_WORDS + TEXTS)])
    rng.shuffle(parts)
    return [word for part in parts for word in part]


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in GROUPS])
def test_a_plain_line_means_what_it_means_to_typer(name):
    command, rng = load(name), random.Random(name)
    reference, read = by_typer(command), 0
    for _ in range(300):
        words = random_line(command, rng)
        values = plain.parse(command, words)
        if values is not None:
            read += 1
            assert repr(sorted(values.items())) == repr(sorted(reference(words).items())), words
    assert 60 < read < 290


def test_other_spellings_still_work(cli, tmp_path):
    assert cli("solve", "--json", "-oa.tour", "--", SAMPLE).json["feasible"]
    assert (tmp_path / "a.tour").exists()


def test_a_reader_that_has_left_causes_no_traceback():
    command = [sys.executable, "-m", "ctsp2tsp", "solve", SAMPLE]
    for buffering in ("", "1"):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, **pipes, env=os.environ | {"PYTHONUNBUFFERED": buffering}) as process:
            process.stdout.close()
            assert process.stderr.read() == b""
        assert process.returncode == 1


def test_standard_output_may_be_closed(cli, tmp_path):
    cli("solve", SAMPLE, "-o", "a.tour", preexec_fn=lambda: os.close(1))
    assert (tmp_path / "a.tour").exists()
