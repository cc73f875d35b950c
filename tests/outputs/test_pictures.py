import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import rcParams
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

import ctsp2tsp
from ctsp2tsp import Instance
from ctsp2tsp.outputs.plot import draw, draw_on
from ctsp2tsp.outputs.plot.palette import FAULT
from ctsp2tsp.outputs.plot.scene import compose
from ctsp2tsp.outputs.plot.tradeoff import plot_tradeoff

STOPS = "id,x,y,zone\nA,0,0,left\nB,0,2,left\nC,3,2,right\nD,3,0,right\n"


def shows(path, colour):
    return bool((np.abs(imread(path)[..., :3] - to_rgb(colour)).max(axis=2) < 0.01).any())


def page_data(path):
    return json.loads(re.search('type="application/json">(.*?)</script>', path.read_text("utf-8"))[1])


@pytest.fixture
def stops(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    return tmp_path / "stops.csv"


def test_svg_holds_no_markup_of_the_users(awkward, write_route):
    _, path = write_route(ctsp2tsp.read(awkward()), ".svg")
    tags = {element.tag.rpartition("}")[2] for element in ElementTree.parse(path).iter()}
    assert "path" in tags
    assert not tags & {"script", "img", "b", "i", "u"}


def test_plot_draws_an_instance_to_a_page_by_default(stops, cli, tmp_path):
    assert cli("plot", stops, "--json").json == {"format_version": 1, "n": 4, "m": 2, "warnings": []}
    data = page_data(tmp_path / "stops.plot.html")
    assert (data["route"], data["columns"][0]) == ([], list("ABCD"))


def test_plot_marks_an_invalid_tour(stops, cli, tmp_path):
    (tmp_path / "tour.txt").write_text("A\nC\nB\nD\n")
    assert "not valid" in cli("plot", stops, "tour.txt", "-o", "a.png", "-o", "a.html").stderr
    assert shows(tmp_path / "a.png", FAULT)
    assert "cluster left is split" in " ".join(page_data(tmp_path / "a.html")["violations"])


def test_plot_turns_a_backward_tour_round(stops, cli, tmp_path):
    (tmp_path / "tour.txt").write_text("D\nC\nB\nA\n")
    assert "backwards" in cli("plot", stops, "tour.txt", "--start", "A", "--open", "-o", "a.html").stderr
    assert page_data(tmp_path / "a.html")["columns"][0] == list("ABCD")


def test_the_page_rounds_costs_alike(tmp_path):
    instance = Instance.from_coordinates([[0, 0], [1, 1], [1, 3]])
    draw(instance, [0, 1, 2], None, tmp_path / "a.html")
    assert page_data(tmp_path / "a.html")["columns"][-2] == ["1.41421", "2.00000", "3.16228"]


def test_a_valid_tour_shows_each_cluster_and_no_fault(stops, write_route):
    instance = ctsp2tsp.read(stops)
    _, path = write_route(instance, ".png")
    assert all(shows(path, colour) for colour in compose(instance, None, None).colours)
    assert not shows(path, FAULT)


@pytest.mark.parametrize(
    ("xy", "tour"),
    [([[1, 1]], [0]), ([[1, 1]] * 3, [0, 1, 2]), ([[0, 0], [0, 5]], [0, 1]), ([[0, 0], [5, 0]], ["nowhere"])],
    ids=["one stop", "one place", "upright", "no known stop"],
)
def test_degenerate_drawings(tmp_path, xy, tour):
    instance = Instance.from_coordinates(xy)
    for name in ("a.png", "a.html"):
        draw(instance, tour, ctsp2tsp.verify(instance, tour), tmp_path / name)
    assert shows(tmp_path / "a.png", compose(instance, None, None).colours[0])
    assert np.isfinite(page_data(tmp_path / "a.html")["xy"]).all()


def test_stops_across_the_date_line_are_drawn_together():
    instance = Instance.from_coordinates([[60, 179], [60, -178]], metric="GREAT_CIRCLE")
    scene = compose(instance, None, None)
    assert scene.xy[:, 0].tolist() == [179, 182]
    assert scene.stretch == pytest.approx(2)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_drawing_on_a_callers_axes_touches_nothing_else(awkward):
    instance, figure, settings = ctsp2tsp.read(awkward()), Figure(), dict(rcParams.copy())
    mine, other = figure.subplots(1, 2)
    assert draw_on(mine, instance, awkward.ids, ctsp2tsp.verify(instance, awkward.ids)) is mine
    figure.draw_without_rendering()  # a dollar sign that was taken for a formula would fail here
    drawn = {tuple(place) for each in mine.findobj(PathCollection) for place in each.get_offsets()}
    assert drawn == set(map(tuple, instance.positions))
    assert (other.has_data(), figure.texts, dict(rcParams.copy())) == (False, [], settings)


def test_the_tradeoff_names_each_surcharge(tmp_path):
    plot_tradeoff({0: 150, 1: 110, 2: 100}, tmp_path / "a.svg")
    assert re.findall(r"\+\d+\.\d%", (tmp_path / "a.svg").read_text("utf-8")) == ["+50.0%", "+10.0%", "+0.0%"]


def test_an_edge_that_may_not_be_used_is_marked(stops, tmp_path):
    (tmp_path / "costs.csv").write_text(",A,B,C,D\nA,0,1,1,1\nB,1,0,,1\nC,1,1,0,1\nD,1,1,1,0\n")
    instance, tour = ctsp2tsp.read(stops, matrix=tmp_path / "costs.csv"), list("ABCD")
    for name in ("a.png", "a.html"):
        draw(instance, tour, ctsp2tsp.verify(instance, tour), tmp_path / name)
    assert shows(tmp_path / "a.png", FAULT)
    data = page_data(tmp_path / "a.html")
    assert (data["faultyEdges"], data["columns"][-2]) == ([[1, 2]], ["1", "", "1", "1"])
