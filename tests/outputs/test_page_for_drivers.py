"""The page on a phone, on paper and by keyboard, in a real browser."""

from dataclasses import fields

import numpy as np
import pypdfium2
import pytest
from playwright.sync_api import expect

import ctsp2tsp
from ctsp2tsp import Instance
from ctsp2tsp.outputs.routes import route_part

# A minute of latitude is 1,853 m, so at this speed each leg takes ten minutes.
SPEED = f"{6 * 6371.0088 * np.pi / 180 / 60}km/h"
STOPS = """\
lat,lon,zone,Order id,Street,Customer,parcels,time slot
52,5,,D,Depot Road 1,,,
52.01666667,5,North,A,High Street 2,Bakery & Sons with a very long name indeed,3,8:30-9:00
52.03333333,5,North,B,High Street 3,,1,-8:40
52.05,5,Far,C,,,,
"""
ASSESSED = {field.name for field in fields(ctsp2tsp.Result)}
IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148"


@pytest.fixture
def day(tmp_path):
    (tmp_path / "day.csv").write_text(STOPS)
    instance = ctsp2tsp.read(tmp_path / "day.csv", start="D", id_column="Order id")
    return instance.with_times(depart="08:00", service="5min", speed=SPEED, late_price=1)


@pytest.fixture(scope="module")
def many():
    rows, columns = np.divmod(np.arange(5000), 100)
    places = np.column_stack([52 + rows / 1000, 5 + np.where(rows % 2, 99 - columns, columns) / 1000])
    return Instance.from_coordinates(places, rows // 5, metric="GREAT_CIRCLE")


def words(locator):
    return [" ".join(text.split()) for text in locator.all_inner_texts()]


def given(instance):
    """The stops in the order of their rows, as a result."""
    known = {
        key: value for key, value in vars(ctsp2tsp.verify(instance, instance.ids)).items() if key in ASSESSED
    }
    found = {
        "status": "feasible",
        "stop_reason": "finished",
        "solver": "",
        "seed": 1,
        "params": {},
        "seconds": 0,
    }
    return ctsp2tsp.Result(**known, **found, tour=list(instance.ids))


def printed(page):
    return [
        " ".join(sheet.get_textpage().get_text_range().split()) for sheet in pypdfium2.PdfDocument(page.pdf())
    ]


def test_a_phone_opens_on_all_that_a_driver_needs(show, day):
    page = show(day, list("DABC"), phone=True)
    expect(page.locator("#map")).to_be_hidden()
    assert words(page.locator("#list tbody tr")) == [
        "1 Depot Road 1 D depot 08:00 Go",
        "2 Bakery & Sons with a very long name indeed High Street 2 · A North parcels: 3 "
        "08:10 window 08:30-09:00 waits 20 min, leaves 08:35 Go",
        "3 High Street 3 B North parcels: 1 08:45 window by 08:40 leaves 08:50 ! 5 min late Go",
        "4 C Far 09:00 leaves 09:05 Go",
    ]
    assert words(page.locator("#list tfoot")) == ["Back to Depot Road 1 09:35 Go"]
    status = "leaves at 08:00, back at 09:35 · waits 20 min · 5 min late in all · not proven optimal"
    expect(page.locator("#status")).to_have_text(status)
    for part in page.locator("#list tbody :is(label, a, .number, .time, .stop)").all():
        box = part.bounding_box()
        assert 0 <= box["x"] <= box["x"] + box["width"] <= 360
    for target in page.locator("#list :is(label, a)").all():
        assert min(target.bounding_box()["width"], target.bounding_box()["height"]) >= 44

    page.locator(".name").nth(2).tap()
    expect(page.locator("#details")).to_contain_text("High Street 3")
    page.tap("#panes [value=list]")
    expect(page.locator("tr.chosen .name")).to_have_text("High Street 3")


@pytest.mark.parametrize(
    ("settings", "link"),
    [
        ({"phone": True}, "geo:52.05,5?q=52.05,5"),
        ({"phone": True, "user_agent": IPHONE}, "https://maps.apple.com/?daddr=52.05,5"),
        ({}, "https://www.openstreetmap.org/search?query=52.05,5"),
    ],
)
def test_each_stop_has_a_link_for_the_devices_navigation(show, day, settings, link):
    page = show(day, list("DABC"), **settings)
    expect(page.get_by_role("link", name="Navigate to C")).to_have_attribute("href", link)


def test_without_coordinates_the_link_goes_to_the_address(show, tmp_path):
    (tmp_path / "stops.csv").write_text('id,address\nA,"1 Rue d\'Été & Co #2"\nB,\n')
    (tmp_path / "costs.csv").write_text(",A,B\nA,0,1\nB,1,0\n")
    page = show(ctsp2tsp.read(tmp_path / "stops.csv", matrix=tmp_path / "costs.csv"), list("AB"), phone=True)
    expect(page.locator("#list a")).to_have_attribute(
        "href", "geo:0,0?q=1%20Rue%20d'%C3%89t%C3%A9%20%26%20Co%20%232"
    )


@pytest.mark.parametrize("has_storage", [True, False])
def test_ticks_survive_a_reload_and_belong_to_their_route(show, day, has_storage):
    page = show(day, list("DABC"), phone=True)
    if not has_storage:
        page.add_init_script('Object.defineProperty(window, "localStorage", {get() { throw new Error(); }})')
        page.reload()

    def ticks():
        return [box.is_checked() for box in page.locator("#list input").all()]

    for row in (1, 2, 3, 2):
        page.locator("#list label").nth(row).tap()
    page.reload()
    assert ticks() == [False, True, False, True]
    expect(page.locator("#progress")).to_contain_text("2 of 4 done")
    if has_storage:
        show(day, list("DBAC"))
        assert not any(ticks())
        show(day, list("DABC"))
    page.once("dialog", lambda dialog: dialog.accept())
    page.tap("#clear")
    page.reload()
    assert not any(ticks())


def test_the_page_works_by_keyboard(show, day):
    page = show(day, list("DABC"))

    def tab_to(selector):
        for _ in range(12):
            page.keyboard.press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("canvas")
    scale, (x, y) = page.evaluate("[map.scale, map.place(0)]")
    page.keyboard.press("ArrowLeft")
    assert page.evaluate("map.place(0)") == pytest.approx([x + 80, y])
    page.keyboard.press("+")
    assert page.evaluate("map.scale") > scale
    page.keyboard.press("0")
    assert page.evaluate("map.scale") == scale

    tab_to("#list input")
    for key in ("ArrowDown", "ArrowDown", "Space", "Tab", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("tr.done .name")).to_have_text("High Street 3")
    expect(page.locator("#details")).to_contain_text("Bakery")
    page.keyboard.press("Escape")
    expect(page.locator("#details")).to_be_hidden()


def test_zones_differ_in_shape_as_well_as_in_colour(show, day):
    swatches = show(day, list("DABC")).locator("#legend .swatch").all()
    assert len({each.evaluate("(swatch) => swatch.style.clipPath") for each in swatches}) == 2


@pytest.mark.parametrize("phone", [False, True])
def test_five_thousand_stops(show, many, phone):
    page = show(many, list(many.ids), phone=phone)
    page.fill("#search", "4321")
    page.get_by_label("Done: 4322, 4321").check()
    page.reload()
    expect(page.locator("tr.done")).to_be_in_viewport()
    expect(page.locator("#count")).to_have_text("4001 to 4500 of 5000")

    if phone:
        page.tap("#panes [value=map]")
    page.wait_for_function("() => map.numbered?.length === 0")
    for _ in range(6):
        page.click("#zoom-in")
    page.wait_for_function("() => map.numbered.length > 10")


def test_each_van_is_printed_on_a_sheet_of_its_own(show, day, many):
    long = Instance.from_coordinates(many.positions[:600], ids=[f"stop{number}x" for number in range(600)])
    results = [given(each) for each in (day, long)]
    page = show([route_part("Van 1", day, results[0]), route_part("Van 2", long, results[1])], "Monday")
    page.fill("#search", "bakery")
    first, *others = printed(page)
    assert "Van 1 leaves at 08:00" in first
    assert all(
        text in first for text in ("High Street 3", "window 08:30-09:00", "parcels: 3", "Back to Depot")
    )
    assert not any(text in first for text in ("Van 2", "Print", "Find a stop", "Go ", "52.05"))
    assert "Van 2 not proven optimal" in others[0]
    assert all("Stop of Van 2" in sheet for sheet in others)
    assert [word for word in " ".join(others).split() if word.endswith("x")] == results[1].tour

    page.select_option("#choice", "Van 1")
    assert len(printed(page)) == 1
    page.reload()
    expect(page.locator("h1")).to_have_text("Van 1")
