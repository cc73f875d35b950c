"""Times as people type them: each is read rightly, or refused with its cause."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest

from ctsp2tsp import InputError, Instance
from ctsp2tsp.model.times.parsing import read_moment
from ctsp2tsp.model.times.stated import Column, Times
from ctsp2tsp.model.times.wording import length_of_time, time_of_day

H, INF = 3600, np.inf
BARE = Instance.from_matrix([[0, 10, 20], [10, 0, 10], [20, 10, 0]], ids="dab").with_route(start="d")


def clock(depart="08:00", unit="min", **cells):
    """`cells` are stop a's, by heading."""
    columns = {
        key.split("_")[0]: Column([None, cell, ""], key, "stops.csv", [2, 3, 4])
        for key, cell in cells.items()
    }
    return replace(BARE, times=Times(**columns)).with_times(depart=depart, unit=unit).clock


@pytest.mark.parametrize(
    ("hours", "cells"),
    [
        (
            9,
            [
                "9:00",
                "09:00:00",
                "9.00",
                "9 am",
                "9A.M.",
                "9h",
                "9 Uhr",
                " 9:00\u00a0AM ",
                "\uff19:00",
                time(9),
            ],
        ),
        (9.5, ["9.30", "9,30", "9h30", "9 h 30", "9.30am", "9u30", "9.30 Uhr", timedelta(hours=9.5)]),
        (
            9.5,
            [datetime(2026, 3, 1, 9, 30), datetime(1899, 12, 30, 9, 30), np.datetime64("2026-03-01T09:30")],
        ),
        (9.5, ["2026-03-01 09:30", "2026-03-01T09:30:00+01:00", "1.3.2026 9:30", "3/25/2026 9:30 AM"]),
        (12, ["12 pm", "noon", time(11, 59, 59, 999_999)]),
        (14.5, ["14h30", "2:30 pm", "14.30", "870 min"]),
        (25, ["25:00", "01:00+1", datetime(1900, 1, 1, 1)]),
        (INF, [None, "", " ", "-", float("nan"), INF]),
    ],
)
def test_a_time_of_day(hours, cells):
    assert [clock(latest=cell).latest[1] for cell in cells] == [hours * H] * len(cells)


@pytest.mark.parametrize(
    ("cell", "opens", "closes"),
    [
        ("09:00-12:00", 9, 12),
        ("9.00 – 12.30", 9, 12.5),
        ("9-11am", 9, 11),
        ("11-1 pm", 11, 13),
        ("1-3pm", 13, 15),
        ("9am to 2pm", 9, 14),
        ("9-12h", 9, 12),
        ("between 9:00 and 10:00", 9, 10),
        ("09:00-", 9, INF),
        ("-12:00", -INF, 12),
        ("after 2 pm", 14, INF),
        ("by 10:30", -INF, 10.5),
        ("until 10:30", -INF, 10.5),
        ("18:00-00:00", 18, 24),
        ("22:00-02:00", 22, 26),
        ("2026-03-01 09:00-12:00", 9, 12),
        ("2026-03-01T09:00-12:00", 9, 12),
        ("2026-03-01T09:00+01:00/2026-03-02T01:00+01:00", 9, 25),
    ],
)
def test_a_window(cell, opens, closes):
    found = clock(window=cell)
    assert (found.earliest[1], found.latest[1]) == (opens * H, closes * H)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        (
            "service",
            ["5 min", "5min", "5 Minutes", "5m", "300 s", "0:05", "00:05:00", "PT5M", "0h05", time(0, 5)],
        ),
        ("service", [timedelta(minutes=5), np.timedelta64(300 * 10**9, "ns")]),
        ("service_min", [5, "5", "5,0", "5.00", np.int64(5), "300 s"]),
        ("service_seconds", [300]),
    ],
)
def test_a_length_of_time(heading, cells):
    assert [clock(**{heading: cell}).service[1] for cell in cells] == [300] * len(cells)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("latest", "9", "without a unit"),
        ("latest", 9.3, "without a unit"),
        ("latest", 0.375, "without a unit"),
        ("latest", "930", "without a unit"),
        ("latest", "0", "without a unit"),
        ("latest", "9.50", "decimal hours"),
        ("latest_h", "9.30", "decimal hours"),
        ("latest", "9:75", "run to 59"),
        ("latest", "14 am", "run to 12"),
        ("latest", "morning", "not a time"),
        ("latest", True, "not a time"),
        ("latest", date(2026, 3, 1), "without a time of day"),
        ("latest", "3/4/2026 9:00", "day or the month"),
        ("latest", "2026-02-30 9:00", "calendar"),
        ("window", "9-12", "without a unit"),
        ("window", "10-12 am", "not one window"),
        ("window", "9:00", "not one window"),
        ("window", "9:00-12:00, 14:00-16:00", "not one window"),
        ("window", "9:00-5:00", "before it opens"),
        ("window", "14:00-09:00", "before it opens"),
        ("service", 5, "without a unit"),
        ("service", "5:00", "minutes and seconds"),
        ("service_min", "1,500", "thousands"),
        ("service_min", 1e20, "over the limit"),
        ("service_min", -1, "not negative"),
    ],
)
def test_what_can_mean_two_things_is_refused(heading, cell, cause):
    with pytest.raises(InputError, match=f"stops.csv, row 3, {heading} of stop a: .*{cause}"):
        clock(**{heading: cell})


def test_a_night_shift():
    night = clock(depart="22:00", window="01:00-02:00")
    assert (night.earliest[1], night.latest[1]) == (25 * H, 26 * H)
    assert "day after" in night.warnings[0]
    assert clock(depart="22:00", latest=datetime(2026, 3, 2, 1)).day == date(2026, 3, 1)
    assert clock(depart="00:30", window="22:00-02:00").latest[1] == 2 * H
    assert clock(depart="08:00", window="06:00-07:00").latest[1] == 7 * H  # missed, and not tomorrow's
    assert clock(depart="22:00", window="06:00-23:00").earliest[1] == 6 * H


def test_a_reading_that_is_only_likely_gets_a_warning():
    assert "times of day" in clock(depart="8.30", latest="9.45").warnings[0]
    assert "taken as seconds" in replace(BARE, unit="seconds").with_times(service=5).warnings[0]
    assert "close before" in BARE.with_times(depart=9, latest=5, late_price=1).warnings[0]
    assert not clock(latest="9.45").warnings


def test_plain_numbers_are_in_the_units_of_the_costs():
    for unit, priced_time in ((None, 1), ("min", 1), ("h", 1 / 60)):
        plain = clock(depart=30, unit=unit, latest="109.30", service=2)
        assert (plain.in_seconds, plain.latest[1], plain.service[1]) == (False, 109.3, 2)
        assert plain.priced_time == priced_time


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"depart": "08:00"}, "--matrix-unit"),
        ({"unit": "km"}, "--speed 30km/h"),
        ({"speed": "30km/h"}, "--matrix-unit m or km"),
        ({"speed": 30, "unit": "km"}, "needs its unit"),
        ({"speed": "30km/h", "unit": "min"}, "times already"),
        ({"speed": "0km/h", "unit": "m"}, "more than 0"),
        ({"late_price": -1}, "--late-price must be"),
        ({"latest": [1, 2]}, "3 stops but 2 values"),
        ({"latest": {"z": 1}}, "no stop has the id z"),
    ],
)
def test_options_that_do_not_fit_say_what_would(options, advice):
    with pytest.raises(InputError, match=advice):
        BARE.with_times(**options)


@pytest.mark.parametrize("depart", ["22:00", "2026-03-01 22:00", None])
def test_a_stored_clock_comes_back(depart):
    first = clock(depart=depart, window="23:00-01:00", service="90 s")
    again = replace(BARE, times=Times.from_dict(first.to_dict())).with_times().clock
    assert (again.to_dict(), again.day) == (first.to_dict(), first.day)


def test_what_is_written_reads_back():
    for seconds in (0, 59, 61, 9 * H + 5, 86_399, 90_061):
        assert read_moment(time_of_day(seconds, precise=True)).value == seconds
        assert read_moment(length_of_time(seconds, precise=True)).value == seconds
