import pytest

from ctsp2tsp import Report
from ctsp2tsp.model.quality import quality


@pytest.mark.parametrize(
    ("objective", "bound", "words"),
    [
        (1000, 1000, "optimal"),
        (1000, None, "not proven optimal"),
        (1003, 1000, "at most 0.3% above the best possible"),
        (100.301, 100, "at most 0.31% above the best possible"),
        (200, 100, "at most 100% above the best possible"),
        (10**12 + 1, 10**12, "at most 0.001% above the best possible"),
        (12.01, 0, "at most 13 above the best possible"),
        (-5, -7, "at most 2 above the best possible"),
    ],
)
def test_the_words_never_flatter_the_route(objective, bound, words):
    report = Report(
        cost=0, objective=objective, feasible=True, violations=[], lower_bound=bound, n=5, m=1, warnings=[]
    )
    assert quality(report) == words
