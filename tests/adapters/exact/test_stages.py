"""What `-v` says of a proof."""

import re
from pathlib import Path

import numpy as np

from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from exact_problems import from_matrix

ROOT = Path(__file__).parents[3]


def stages_in_source():
    source = "".join(path.read_text() for path in (ROOT / "adapters/exact/src").rglob("*.cpp"))
    return set(re.findall(r'\(\s*best_?,\s+"([a-z-]+)",', source))


def test_the_docs_explain_every_stage_and_no_other():
    section = (ROOT / "docs/exact.md").read_text().partition("| stage |")[2].partition("\n\n")[0]
    assert set(re.findall(r"^\| `([a-z-]+)` \|", section, re.MULTILINE)) == stages_in_source() != set()


def test_each_stage_says_why_it_begins_and_what_it_gained():
    points, log = np.random.default_rng(1).random((120, 2)), []
    matrix = (1000 * np.linalg.norm(points[:, None] - points, axis=2)).astype(np.int64)
    assert exact.run_tsp(from_matrix(matrix, points[:, 0] // 0.08), Job(on_log=log.append)).proven
    lines = [line.removeprefix("stage ").split(": ", 1) for line in log if line.startswith("stage ")]
    for (name, reason), (again, gain) in zip(lines[::2], lines[1::2], strict=True):
        assert name == again
        assert not reason.startswith("gained")
        assert re.fullmatch(r"gained .+, in \d+\.\d+ s", gain)
    assert {"root-lp", "cluster-paths", "branch-and-cut"} <= {name for name, _ in lines} <= stages_in_source()
