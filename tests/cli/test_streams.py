"""Pipes, closed streams and terminals."""

import json
import os
import pty
import subprocess
import sys
from pathlib import Path

from screens import read_screen

SAMPLE = Path(__file__).parents[2] / "instances/demo100.gtsp"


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


def test_progress_is_drawn_on_the_terminal_and_never_in_the_pipe(tmp_path):
    def watch(*arguments):
        screen, terminal = pty.openpty()
        command = [sys.executable, "-m", "ctsp2tsp", "solve", SAMPLE, "--json", *arguments]
        environment = os.environ | {"TERM": "xterm"}
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
            os.close(terminal)
            drawn = read_screen(screen)
            return json.load(process.stdout), drawn

    result, drawn = watch()
    assert f"best {result['cost']}" in drawn
    batch, drawn = watch("--out", tmp_path / "out")
    assert batch["made"] == 1
    assert "1 of 1 routes" in drawn
