"""Time windows in research files."""

from pathlib import Path

import numpy as np
import pytest

from ctsp2tsp import InputError, read, verify

MATRIX = "0 5 6 7\n5 9 3 4\n6 3 9 2\n7 4 2 9\n"
BARE = f"4\n{MATRIX}0 100\n20 30\n0 8\n0 50\n# Sum of service times: 0\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 20 30\n3 0 8\n4 0 50\n"
LKH = f"TYPE : TSPTW\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_SECTION\n{MATRIX}{WINDOWS}"
ZONES = (Path(__file__).parents[1] / "cases" / "zones.ctsptw").read_text()
SERVICE = "SERVICE_TIME_SECTION\n1 0\n2 10\n3 20\n4 30\n5 40\n"
TIMED_ZONES = ZONES.replace("DEPOT_SECTION", f"{WINDOWS}5 7 1000000\n{SERVICE}DEPOT_SECTION")


@pytest.mark.parametrize(
    ("content", "first"), [(BARE, 0), (f"# made by hand\n{BARE}".replace("\n", " \r\n"), 0), (LKH, 1)]
)
def test_the_clock_of_a_tsptw_file_is_on(save, content, first):
    instance = read(save(content))
    report = verify(instance, [first + stop for stop in (0, 2, 3, 1)])
    assert (report.feasible, report.cost, report.schedule.arrival[1:]) == (True, 17, [6, 8, 12])
    assert (report.schedule.finish, instance.ids[instance.start], instance.warnings) == (25, first, ())
    assert not verify(instance, [first + stop for stop in (0, 1, 2, 3)]).feasible


def test_a_count_and_coordinates_are_no_windows(save):
    assert read(save("4\n1 0 0 1\n2 0 5 1\n3 5 5 2\n4 5 0 2\n")).clock is None


def test_the_clock_of_a_delivery_route_is_off_until_it_is_set(save):
    instance = read(save(TIMED_ZONES))
    assert instance.clock is None
    clock = instance.with_times().clock
    assert (clock.earliest[4], clock.latest.tolist()) == (7, [100, 30, 8, 50, np.inf])
    assert clock.service.tolist() == [0, 10, 20, 30, 40]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("5\n" + "0 1 2 3 4\n" * 5 + "0 9\n" * 4, "35 numbers, not 33; is the file cut short"),
        (BARE.replace("20 30", "30 20"), "stop 1: '20.0' closes the window before it opens"),
        (LKH.replace("4 0 50\n", ""), "with every stop"),
        (LKH.replace("4 0 50", "3 0 50"), "line 13: stop 3 comes twice"),
        (LKH.replace("4 0 50", "4 0"), "line 13: a row of TIME_WINDOW_SECTION"),
        (LKH.replace(WINDOWS, ""), "needs a TIME_WINDOW_SECTION"),
        (LKH.replace("TSPTW", "TSP"), "TYPE is not TSPTW"),
    ],
    ids=range(7),
)
def test_faults_are_named(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))
