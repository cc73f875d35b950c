import csv
import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import ctsp2tsp
from ctsp2tsp.outputs.plot import draw
from ctsp2tsp.outputs.routes import write_routes

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESKTOP = {"viewport": {"width": 1000, "height": 600}}
PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
AWKWARD_IDS = [
    "007",
    "7",
    "=1+1",
    "'=x",
    "=x",
    "@sum",
    "-5",
    'a,"b";c',
    "</script><img src=x onerror=alert(1)>",
    "$x$ $title \\frac{",
    "東京 Ελλάς",
]


@pytest.fixture
def awkward(tmp_path):
    """Writes a stop list full of troublesome text, under this id heading, and returns its path."""

    def write(id_heading="id"):
        path = tmp_path / "<i>&stops.csv"
        rows = [[id_heading, "x", "y", "zone", "=<u>note"]]
        for row, stop in enumerate(AWKWARD_IDS):
            typed = "'" + stop if stop.startswith("'") else stop  # as a spreadsheet guards it
            rows.append([typed, row * 7 % 11, row * row % 13, ("<b>$1$", "+zone", "_z")[row % 3], "=A1"])
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(row if id_heading else row[1:] for row in rows)
        return path

    write.ids = AWKWARD_IDS
    return write


@pytest.fixture
def write_route(tmp_path):
    """Solves an instance and writes the route; returns the result and the file."""

    def write(instance, suffix):
        result = ctsp2tsp.solve(instance, threads=1)
        path = tmp_path / f"route{suffix}"
        ctsp2tsp.write_result(instance, result, path)
        return result, path

    return write


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("CTSP2TSP_CHROMIUM") or shutil.which("chromium")
    if not executable:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("put chromium on PATH, or set CTSP2TSP_CHROMIUM")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    """Opens the page of a tour, or of parts with a title. Errors, and unasked requests, fail the test."""
    path, troubles, requests, pages = tmp_path / "page.html", [], set(), []

    def open_page(instance, tour, *, phone=False, tiles=None, **settings):
        if isinstance(instance, ctsp2tsp.Instance):
            draw(instance, tour, ctsp2tsp.verify(instance, tour), path, tiles)
        else:
            write_routes(instance, path, title=tour)
        if not pages:
            pages.append(browser.new_page(**(PHONE if phone else DESKTOP), **settings))
            pages[0].on("pageerror", lambda trouble: troubles.append(trouble))
            if tiles is None:
                pages[0].on("console", lambda trouble: troubles.append(trouble))
                pages[0].on("request", lambda request: requests.add(request.url))
        pages[0].goto(path.as_uri())
        return pages[0]

    yield open_page
    for page in pages:
        page.close()
    assert troubles == []
    assert requests <= {path.as_uri()}
