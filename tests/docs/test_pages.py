"""Every command and example in the manual works as it is written."""

import re
import sys

import pytest

from docs.manual import PAGES, blocks, run

# The tests themselves run on what these lines make.
INSTALLS = re.compile(r"(make\b|pip install|uv (tool|pip) install|git clone|\. \.venv/bin/activate)")
NEXT_COMMAND = "--- the next command ---"


def pages_with(*languages):
    return [
        pytest.param(page, id=page.name) for page in PAGES if any(blocks(page, each) for each in languages)
    ]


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
