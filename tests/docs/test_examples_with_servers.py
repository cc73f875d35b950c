"""The manual's commands that need more than the samples, and so are fenced as `text`."""

import re
import shlex

import pytest
from typer.testing import CliRunner

from ctsp2tsp.cli.app import build_app
from docs.manual import PAGES, ROOT, blocks, run
from roads.conftest import osrm as osrm
from roads.conftest import serve as serve
from roads.conftest import town_map as town_map


def example(page, word):
    """The one such block of a page that has this word."""
    [block] = [block for block in blocks(ROOT / "docs" / page, "text") if word in block]
    return block


def test_the_address_of_a_server_is_read_from_the_environment(osrm, scratch):
    printed = run("bash", "-ec", example("roads.md", "OSRM_URL"), typed=f"{osrm.url}\n")
    assert re.search(r"^cost +[\d.]+ \(\d+ min\)$", printed, re.MULTILINE), printed


def test_a_comparison_runs_on_a_dask_cluster(scratch, dask_cluster):
    """The fixture starts the scheduler and a worker, on the loopback address only."""
    address, _ = dask_cluster(1)
    making = [line for line in blocks(ROOT / "docs/compare.md", "sh")[0].splitlines() if " generate " in line]
    comparing = example("compare.md", "--scheduler").splitlines()[-1].replace("tcp://HOST:8786", address)
    run("bash", "-ec", "\n".join([*making, comparing]))
    assert len(list((scratch / "results/runs").rglob("*.json"))) == 2 * 3


def test_a_set_of_the_catalogue_is_compared(corpus, scratch):
    """The corpus stands in for the download."""
    (scratch / "ctsp").symlink_to(corpus / "ctsp")
    run("bash", "-ec", example("instances.md", "--set small").splitlines()[-1])
    assert len(list((scratch / "small/runs").rglob("*.json"))) == 27


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "text")], ids=lambda page: page.name)
def test_the_options_exist_even_where_the_command_cannot_run_here(page):
    text = re.sub(r"\$\(.*?\)", "FILE", "".join(blocks(page, "text")).replace("\\\n", " "))
    for line in re.findall(r"^(?:docker run .* )?ctsp2tsp (.+)", text, re.MULTILINE):
        words = [*shlex.split(line, comments=True), "--help"]
        done = CliRunner().invoke(build_app(words), words)
        assert done.exit_code == 0, f"{line}\n{done.output}"
