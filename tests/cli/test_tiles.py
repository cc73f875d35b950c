"""`--tiles` reaches every page, and its key reaches no file."""

import pytest

KEY = "sesame123"
TILES = ["--tiles", f"http://127.0.0.1:9/{{z}}/{{x}}/{{y}}.png?key={KEY}", "--tiles-credit", "Our own map"]


@pytest.fixture(autouse=True)
def _stops(tmp_path):
    (tmp_path / "day.csv").write_text("id,lat,lon,van\nhub,52,5,\na,52,5.01,red\nb,52.01,5,blue\n")


@pytest.mark.parametrize(
    ("command", "pages"),
    [
        ("solve day.csv -o a.html -o a.json", {"a.html"}),
        ("plot day.csv", {"day.plot.html"}),
        (
            "solve day.csv --start hub --each van --out out -o {name}.html",
            {"routes.html", "red.html", "blue.html"},
        ),
    ],
)
def test_the_pages_get_the_tiles_and_no_file_gets_the_key(cli, tmp_path, command, pages):
    done = cli(*command.split(), *TILES)
    assert KEY not in done.stdout + done.stderr
    written = {path.name: path.read_text() for path in tmp_path.rglob("*") if path.is_file()}
    assert {name for name, text in written.items() if "Our own map" in text} == pages
    assert [name for name, text in written.items() if KEY in text] == []


def test_tiles_without_a_page_are_refused(cli):
    assert "-o route.html" in cli("solve", "day.csv", *TILES, status=2).stderr
