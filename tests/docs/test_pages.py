"""Every command and example in the manual works as it is written."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The tests themselves run on what these lines make.
INSTALLS = re.compile(r"(make\b|pip install|uv (tool|pip) install|git clone|\. \.venv/bin/activate)")
NEXT_COMMAND = "--- the next command ---"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(*languages):
    return [
        pytest.param(page, id=page.name) for page in PAGES if any(blocks(page, each) for each in languages)
    ]


def run(*command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command,
        env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    assert "Traceback" not in done.stdout, done.stdout[-3000:]
    return done.stdout


@pytest.mark.parametrize("page", pages_with("sh", "python"))
def test_the_commands_and_then_the_programs_run(page, scratch):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    run("bash", "-exc", "\n".join(line for line in lines if not INSTALLS.match(line)))
    run(sys.executable, "-c", "\n".join(blocks(page, "python")))


def transcripts(page):
    """A page's `console` blocks, if any of them works on the samples. Others show what cannot run here."""
    shown = "".join(blocks(page, "console"))
    return (
        re.split(r"^\$ ", shown.replace("\\\n", " "), flags=re.MULTILINE)[1:]
        if " instances/" in shown
        else []
    )


@pytest.mark.parametrize("page", [pytest.param(page, id=page.name) for page in PAGES if transcripts(page)])
def test_the_commands_print_what_is_shown(page, scratch):
    """`...` stands for whatever is left out, and how long a solver took may differ."""
    commands, _, expected = zip(*(step.partition("\n") for step in transcripts(page)), strict=True)
    script = "".join(f"{command}\nprintf '\\n%s' \"$?\"\necho '{NEXT_COMMAND}'\n" for command in commands)
    outputs = run("bash", "-c", script).split(NEXT_COMMAND)[:-1]
    for command, shown, output in zip(commands, expected, outputs, strict=True):
        *printed, status = squeezed(output)
        assert (status != "0") == bool(re.search("^error|NOT VALID", output, re.MULTILINE)), output
        patterns = [re.escape(line).replace(r"\.\.\.", ".*") for line in squeezed(shown)]
        absent = [pattern for pattern in patterns if not re.search(f"^{pattern}$", "\n".join(printed), re.M)]
        assert absent == [], f"$ {command}\n{output}"


def squeezed(text):
    return [
        " ".join(line.split()) for line in re.sub(r"\d+\.\d\d s \(", "(", text).splitlines() if line.strip()
    ]
