"""`solve_each`, against solving each route alone."""

import inspect

import pytest

import ctsp2tsp

HEAD = "id,x,y,zone,van\nhub,0,0,,\n"
VANS = {
    "red": "a,0,3,N,red\nb,4,3,N,red\nc,4,0,S,red\n",
    "blue": "d,0,5,N,blue\ne,12,5,E,blue\nf,12,0,S,blue\n",
}


@pytest.fixture
def day(tmp_path):
    path = tmp_path / "day.csv"
    path.write_text(HEAD + "".join(VANS.values()))
    return path


def test_each_route_gets_what_it_would_get_alone(day, tmp_path):
    routes = ctsp2tsp.solve_each(day, "van", start="hub", order=["S", "E", "N"], threads=1)
    assert {van: (route.result.cost, route.result.tour) for van, route in routes.items()} == {
        "red": (14, ["hub", "c", "b", "a"]),
        "blue": (34, ["hub", "f", "e", "d"]),
    }
    instance, result = routes["blue"]
    ctsp2tsp.write_result(instance, result, tmp_path / "blue.csv")
    assert (tmp_path / "blue.csv").read_text().splitlines()[2].startswith("f,12,0,S,blue,2,")


def test_a_failed_route_is_named_and_costs_no_other(day):
    with pytest.raises(ctsp2tsp.Ctsp2TspError, match=r"^route red: .*a before b") as caught:
        ctsp2tsp.solve_each(day, "van", start="hub", rules=["a before b", "b before a"], jobs=1)
    assert list(caught.value.solved) == ["blue"]
    assert caught.value.solved["blue"].result.cost == 34


@pytest.mark.parametrize(
    ("by", "keywords", "message"),
    [
        ("lorry", {}, "lorry"),
        ("van", {"solver": "none"}, "none"),
        ("van", {"jobs": 0}, "jobs must be"),
        ("van", {"rules": "W first"}, "no route has a stop or cluster called W"),
    ],
)
def test_mistakes_are_refused_before_any_route(day, by, keywords, message):
    with pytest.raises(ctsp2tsp.InputError, match=message) as caught:
        ctsp2tsp.solve_each(day, by, start="hub", **keywords)
    assert not hasattr(caught.value, "solved")


def test_the_keywords_of_read_are_spelled_out_and_no_others_are_taken(day):
    of_read = list(inspect.signature(ctsp2tsp.read).parameters)[1:]
    assert list(inspect.signature(ctsp2tsp.solve_each).parameters)[-len(of_read) :] == of_read
    with pytest.raises(TypeError, match=r"solve_each\(\) got an unexpected keyword argument 'strat'"):
        ctsp2tsp.solve_each(day, "van", strat="hub")
    with pytest.raises(TypeError, match=r"read\(\) got an unexpected keyword argument 'strat'"):
        ctsp2tsp.read(day, strat="hub")
