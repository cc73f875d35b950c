"""The clock on the command line, on a route whose times can be worked out by eye."""

import csv
import re

import pytest

# In minutes, the way round is 10 + 15 + 20.
STOPS = "id,zone,window\nhub,,\nbakery,west,08:30-09:00\nschool,east,08:00-08:45\n"
MINUTES = ",hub,bakery,school\nhub,0,10,60\nbakery,60,0,15\nschool,20,60,0\n"
PROBLEM = ["--matrix", "minutes.csv", "--start", "hub"]
CLOCK = ["--matrix-unit", "min", "--depart", "8:00", "--service", "5min"]


@pytest.fixture(autouse=True)
def _files(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    (tmp_path / "minutes.csv").write_text(MINUTES)


def lines(output):
    return [re.sub(r"  +", " | ", line.strip()) for line in output.splitlines()]


def test_solve_says_when_the_van_is_where(cli):
    shown = lines(cli("solve", "stops.csv", *PROBLEM, *CLOCK, "--late-price", 2).stdout)
    assert shown[2:6] == [
        "back | 09:15 (1 h 15 min after leaving at 08:00, with 20 min of waiting)",
        "late | 5 min in all, at 1 stop",
        "objective | 55 (the cost, and 10 for lateness)",
        "status | optimal (proven)",
    ]
    assert shown[-5:] == [
        "# | stop | zone | arrival | wait | departure | window | late",
        "1 | hub | 08:00 | 08:00",
        "2 | bakery | west | 08:10 | 20 min | 08:35 | 08:30-09:00",
        "3 | school | east | 08:50 | 08:55 | 08:00-08:45 | 5 min",
        "hub | 09:15",
    ]


def test_verify_shows_the_schedule_of_a_late_tour(cli):
    done = cli("verify", "stops.csv", "-", *PROBLEM, *CLOCK, input="hub bakery school", status=1)
    assert "3 | school | east | 08:50 | 08:55 | 08:00-08:45 | 5 min" in lines(done.stdout)
    assert re.search(r"^- .*school.*5 min", done.stdout, re.MULTILINE)


def test_times_count_only_once_an_option_starts_the_clock(cli):
    off = cli("solve", "stops.csv", *PROBLEM, "--json").json
    assert (off["cost"], off["schedule"]) == (45, None)
    assert len([warning for warning in off["warnings"] if "--depart" in warning]) == 1
    on = cli("info", "stops.csv", *PROBLEM, *CLOCK, "--json").json
    assert on["clock"] == {"depart": 8 * 3600, "service": 600, "windows": 2, "late_price": None}
    assert on["warnings"] == []


def test_a_batch_keeps_the_schedule_and_notices_another_clock(cli, tmp_path):
    command = ["solve", "stops.csv", *PROBLEM, *CLOCK, "--out", "day", "--json", "--late-price"]
    made, resumed, dearer = (cli(*command, price).json for price in (2, 2, 3))
    assert (made["made"], resumed["resumed"], dearer["changed"]) == (1, 1, 1)
    assert resumed["routes"] == made["routes"]
    assert made["routes"][0]["schedule"]["finish"] == 9.25 * 3600
    assert dearer["routes"][0]["objective"] == 60
    with (tmp_path / "day/summary.csv").open(encoding="utf-8-sig") as stream:
        [row] = csv.DictReader(stream)
    shown = [row[heading] for heading in ("quality", "finish", "waiting", "lateness")]
    assert shown == ["optimal", "09:15", "20 min", "5 min"]


def test_splits_are_counted_and_paid(cli, tmp_path):
    (tmp_path / "square.csv").write_text("x,y,zone\n0,0,a\n0,3,b\n4,3,a\n4,0,b\n")
    shown = lines(cli("solve", "square.csv", "--split-price", 0.5).stdout)
    assert shown[1:4] == ["cost | 14", "splits | 2", "objective | 15 (the cost, and 1 for splits)"]
