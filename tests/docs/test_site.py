"""The manual as a site: it builds without a broken link, can be searched, and asks no other host."""

import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import ctsp2tsp

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def test_the_reference_has_every_public_name_and_keyword(site):
    page = (site / "python/index.html").read_text()
    names = set(ctsp2tsp.__all__) - {"__version__"}
    assert [name for name in names if f'id="ctsp2tsp.{name}"' not in page] == []
    assert page.count("The column of latitudes.") == 2  # once for read, and once for solve_each


def test_search_finds_a_page_and_no_other_host_is_asked(site, browser):
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        home, elsewhere = f"http://127.0.0.1:{server.server_port}/", []

        def keep_at_home(route):
            if route.request.url.startswith(home):
                route.continue_()
            else:
                elsewhere.append(route.request.url)
                route.abort()

        try:
            context = browser.new_context()
            context.route("**/*", keep_at_home)
            page = context.new_page()
            for path in ("python/", ""):
                page.goto(home + path)
            page.locator("input[name=q]").fill("solve_each")
            page.keyboard.press("Enter")
            page.locator("#mkdocs-search-results a[href*='python']").first.wait_for()
        finally:
            server.shutdown()
    assert elsewhere == []
