"""The HTML page in a real browser."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import ctsp2tsp
from ctsp2tsp import Instance
from ctsp2tsp.outputs.routes import route_part

NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
SQUARE = Instance.from_coordinates([[0, 0], [0, 2], [3, 2], [3, 0]], "LLRR", ids="ABCD")


def place(page, stop):
    """Where a stop is in the window."""
    page.evaluate(NEXT_FRAME)
    box, (x, y) = page.locator("canvas").bounding_box(), page.evaluate(f"map.place({stop})")
    return box["x"] + x, box["y"] + y


def painted(page, stop=None, where=None):
    """The colour of the canvas at a stop, or at the place that a script gives."""
    page.evaluate(NEXT_FRAME)
    pixel = f"""() => {{
        const copy = new OffscreenCanvas(1, 1).getContext("2d"), [x, y] = {where or f"map.place({stop})"};
        copy.drawImage(map.canvas, -Math.round(x), -Math.round(y));
        return [...copy.getImageData(0, 0, 1, 1).data];
    }}"""
    return "#" + bytes(page.evaluate(pixel)[:3]).hex()


def names(page):
    return page.locator("#list .name").all_text_contents()


def test_pan_zoom_resize_and_fit(show):
    page = show(SQUARE, list("ABCD"))
    (x, y), width = place(page, 1), place(page, 2)[0] - place(page, 1)[0]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 20, y + 30)
    page.mouse.up()
    assert place(page, 1) == pytest.approx((x + 20, y + 30), abs=1)
    assert [painted(page, stop) for stop in (1, 2)] == ["#0072b2", "#e69f00"]

    page.mouse.wheel(0, -300)
    page.wait_for_function("() => map.scale > map.fitted")
    zoomed = place(page, 2)[0] - place(page, 1)[0]
    assert zoomed > 1.5 * width
    assert place(page, 1) == pytest.approx((x + 20, y + 30), abs=2)

    page.set_viewport_size({"width": 1000, "height": 700})
    assert place(page, 2)[0] - place(page, 1)[0] == pytest.approx(zoomed)
    page.click("#zoom-fit")
    assert place(page, 2)[0] - place(page, 1)[0] == pytest.approx(width)


def test_hover_table_and_legend(show):
    page = show(SQUARE.with_route(start="A", order="L,R"), list("ABCD"))
    assert page.locator("#legend li").all_text_contents() == ["between classes", "priority L", "priority R"]
    page.mouse.move(*place(page, 2))
    expect(page.locator("#details dd").first).to_have_text("C")
    page.mouse.move(250, 350)
    expect(page.locator("#details")).to_be_hidden()

    assert names(page) == list("ABCD")
    page.fill("#search", "d")
    assert names(page) == ["D"]
    page.mouse.click(*place(page, 1))
    expect(page.locator("tr.chosen .name").first).to_have_text("B")
    page.click("tbody tr:last-child .name")
    expect(page.locator("#details dd").first).to_have_text("D")


def test_users_text_stays_text(show, awkward):
    page = show(ctsp2tsp.read(awkward()), [*awkward.ids, "<b>stranger"])
    page.mouse.move(*place(page, 8))
    expect(page.locator("#details dd").first).to_have_text(awkward.ids[8])
    assert names(page) == awkward.ids
    assert page.text_content("h1").startswith("<i>&stops")
    assert "<b>stranger" in page.text_content("#violations")
    assert page.locator("img, b, i, u").count() == 0


def test_long_tables_and_many_violations(show):
    instance = Instance.from_coordinates([[stop % 26, stop // 26] for stop in range(520)])
    page = show(instance, [*range(520), *(f"stranger {number}" for number in range(305))])
    expect(page.locator("#violations li").last).to_have_text("and 5 more")
    expect(page.locator("#count")).to_have_text("1 to 500 of 520")
    page.mouse.click(*place(page, 510))
    expect(page.locator("tr.chosen .name").first).to_have_text("510")
    page.click("#earlier")
    assert names(page)[0] == "0"


def test_without_coordinates_the_page_is_a_table(show):
    page = show(Instance.from_matrix([[0, 1], [2, 0]], ids="AB"), list("BA"))
    expect(page.locator("#map")).to_be_hidden()
    page.click("tbody .name")
    assert page.locator("tbody td:last-child").all_text_contents() == ["2", "3"]


def test_a_route_follows_its_streets(show, tmp_path, monkeypatch):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(tmp_path))
    (tmp_path / "hill.csv").write_text("id,lat,lon\nfoot,36.008683,-39.980105\ntop,36.011109,-39.972181\n")
    town = Path(__file__).parents[2] / "instances/town.osm"
    page = show(ctsp2tsp.read(tmp_path / "hill.csv", roads=town, open=True), ["foot", "top"])
    expect(page.locator("footer")).to_have_text("Map of a made-up town")
    assert page.locator("th").all_text_contents()[-2:] == ["leg_time_s", "leg_distance_m"]
    assert painted(page, where="map.places(map.tours[0].streets[0]).at(-8)") == "#0072b2"  # in a bend
    straight = "map.place(0).map((value, axis) => 0.9 * value + 0.1 * map.place(1)[axis])"
    assert painted(page, where=straight) != "#0072b2"


def test_nesting_and_broken_rules(show):
    nested = Instance.from_coordinates(SQUARE.positions, "abab", within=[list("LLRR")], ids="ABCD")
    page = show(nested.with_route(open=True, rules=[("R before L", 2.5)]), list("ABCD"))
    assert page.locator("#legend li").all_text_contents()[1:] == ["L / a", "L / b", "R / a", "R / b"]
    assert page.evaluate("map.outlines.map((outline) => outline[0])") == ["L", "R"]
    expect(page.locator("#subtitle")).to_contain_text("cost 7 · objective 9.5")
    expect(page.locator("#notes")).to_have_text("broken: R before L (price 2.5)")
    assert page.locator("tr.priced .name").all_text_contents() == ["A", "C"]


def test_every_route_on_one_page(show):
    far = Instance.from_coordinates([[9, 0], [9, 2], [7, 1]], ids="EFG").with_route(start="E")
    parts = [route_part(name, one, ctsp2tsp.solve(one)) for name, one in (("<b>1", SQUARE), ("2", far))]
    page = show(parts, "<i>today")
    assert page.text_content("h1") == "<i>today"
    assert [zone.split(" · ")[0] for zone in page.locator(".zone").all_text_contents()] == ["<b>1"] * 4 + [
        "2"
    ] * 3
    expect(page.locator("#subtitle")).to_contain_text("2 routes · 7 stops · cost 16.472136")
    assert [painted(page, stop) for stop in (0, 2, 5)] == ["#0072b2", "#0072b2", "#e69f00"]
    widths = [place(page, stop)[0] - place(page, 0)[0] for stop in (2, 5)]
    assert widths[1] == pytest.approx(3 * widths[0])

    page.click("#legend li:last-child button")
    assert (page.text_content("h1"), sorted(names(page))) == ("2", list("EFG"))
    page.select_option("#choice", "<b>1")
    page.mouse.move(*place(page, 2))
    expect(page.locator("#details dd").first).to_have_text("C")
    assert page.locator("b, i").count() == 0


def test_routes_with_and_without_coordinates(show):
    blind = Instance.from_matrix([[0, 1], [2, 0]], ids="YZ")
    page = show([route_part(str(one.n), one, ctsp2tsp.solve(one)) for one in (blind, SQUARE)], "mixed")
    expect(page.locator("#map")).to_be_hidden()
    page.select_option("#choice", "4")
    assert painted(page, 2) == "#e69f00"
