"""From the log alone, a reader can tell which stages ran, and find each in the source and the docs."""

import re
from pathlib import Path

import numpy as np
import pytest

from ctsp2tsp import Instance, solve

ROOT = Path(__file__).parents[3]
SOURCE = "\n".join(path.read_text() for path in (ROOT / "adapters/eax/src").rglob("*.cpp"))
DOCS = "\n".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))


def check_findable(name):
    assert re.search(rf"^\w[^\n(]*[ :]{name}\(", SOURCE, re.MULTILINE), f"no function is called {name}"
    assert f"`{name}`" in DOCS, f"the docs lack {name}"


def instance_of(kind):
    random = np.random.default_rng(1)
    stops, clusters = {"tiny": (12, 3), "many clusters": (120, 30)}.get(kind, (80, 4))
    labels = np.arange(stops) % clusters
    if kind == "one-way":
        return Instance.from_matrix(random.integers(1, 1000, (stops, stops)), labels)
    return Instance.from_coordinates(random.random((stops, 2)), labels)


@pytest.mark.parametrize(
    ("kind", "method", "expected"),
    [
        ("tiny", "auto", {"shortestTour"}),
        ("few clusters", "auto", {"firstTour", "evolveStops", "searchEnds"}),
        ("few clusters", "local", {"firstTour", "chainKicks"}),
        ("many clusters", "auto", {"firstTour", "evolveOrder"}),
        ("one-way", "auto", set()),
    ],
)
def test_each_stage_says_why_it_runs_and_what_it_gained(kind, method, expected):
    lines = []
    solve(instance_of(kind), "eax", threads=1, params={"method": method}, on_log=lines.append)
    logged = [line for line in lines if line.startswith("stage ") and not line.endswith(" more turns")]
    names = set()
    for began, ended in zip(logged[::2], logged[1::2], strict=True):
        name = re.fullmatch(r"stage (\w+): .{10,}", began)[1]
        assert re.match(rf"stage {name}: gained (nothing|the first tour|[\d.e+-]+%), in [\d.]+ s", ended)
        names.add(name)
    assert names >= expected
    for name in names:
        check_findable(name)


def test_the_stages_of_large_problems_can_be_found_too():
    names = set(re.findall(r'(?:\brun\(|\.name = |[sS]tage\()\s*"(\w+)"', SOURCE))
    assert "evolveRegions" in names
    for name in names:
        check_findable(name)
