"""Our simplex method against HiGHS. adapters/exact/tests/simplex/simplex.cpp reads the LPs and compares."""

import os
import subprocess
from pathlib import Path

import highspy
import numpy as np
import pytest

from ctsp2tsp_adapters.highs.engine import new_highs

INFEASIBLE = 1e7


def optimum(costs, lower, upper, rows):
    columns, highs = len(costs), new_highs()
    highs.addVars(columns, lower[:columns], upper[:columns])
    highs.changeColsCost(columns, np.arange(columns), costs)
    for row, least, most in zip(rows, lower[columns:], upper[columns:], strict=True):
        highs.addRow(least, most, np.count_nonzero(row), np.flatnonzero(row), row[row != 0])
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return INFEASIBLE
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def random_lp(seed):
    """Sparse and degenerate, with ties, equations and a repeated row. Some need many refactorisations."""
    rng = np.random.default_rng(seed)
    height = int(rng.choice([3, 10, 40, 120]))
    columns = 2 * height
    rows = rng.choice([-1.0, 1, 1, 2], (height, columns)) * (rng.random((height, columns)) < 3 / height)
    rows[-1] = rows[0]
    costs = rng.integers(-2, rng.choice([3, 1000]), columns).astype(float)
    activity = rows @ rng.choice([0, 0.5, 1], columns) + (seed % 5 == 0) * rng.integers(0, 3, height)
    lower = np.append(np.zeros(columns), activity - rng.choice([0, 0, 1, 50], height))
    upper = np.append(np.ones(columns), activity + rng.choice([0, 0, 1], height))
    return costs, lower, upper, rows


@pytest.mark.skipif("CTSP2TSP_UNIT_TESTS" not in os.environ, reason="`make sanitize` builds the unit tests")
def test_the_simplex_method_agrees_with_highs(tmp_path):
    numbers, optima = [], []
    for seed in range(100):
        costs, lower, upper, rows = random_lp(seed)
        optima.append(optimum(costs, lower, upper, rows))
        fixed = optimum(costs, lower, np.append(lower[0], upper[1:]), rows)
        numbers += [len(costs), len(rows), optima[-1], fixed, *costs, *lower, *upper, *rows.ravel()]
    assert 5 < optima.count(INFEASIBLE) < 30
    (tmp_path / "lps").write_text(" ".join(map(str, numbers)))
    program = Path(os.environ["CTSP2TSP_UNIT_TESTS"], "exact-unit-tests")
    environment = {**os.environ, "CTSP2TSP_LPS": str(tmp_path / "lps")}
    ended = subprocess.run([program, "--test-case=*HiGHS*"], env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert " 1 passed" in ended.stdout
