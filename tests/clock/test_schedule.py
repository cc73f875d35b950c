"""The verifier's schedule, lateness and splits, and what `solve` says when windows cannot be kept."""

import math
import random

import numpy as np
import pytest

import timed_problems
from ctsp2tsp import InputError, Instance, NoRouteError, solve, verify
from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.checking.collisions import find_collision
from ctsp2tsp.checking.impossible import refuse_hopeless_windows
from timed_problems import KINDS, TIMED_SHAPES


def street(zones="-aabb", **times):
    """A depot and stops s1, s2, ... ten minutes apart."""
    places = np.arange(len(zones)) * 10
    ids = ["depot", *(f"s{k}" for k in range(1, len(zones)))]
    instance = Instance.from_matrix(abs(places[:, None] - places), zones, ids=ids).with_route(start="depot")
    return instance.with_times(**{"depart": "08:00", "unit": "min"} | times)


@pytest.mark.parametrize("shape", TIMED_SHAPES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_verifier_agrees_with_a_walk_along_the_route(kind, shape):
    for seed in range(6):
        problem = timed_problems.make(seed, kind, shape, n=6)
        instance = problem.instance
        for route in random.Random(seed).choices(problem.routes, k=8):
            report, objective = verify(instance, route), problem.objective(route)
            assert report.feasible == (objective < math.inf)
            if report.feasible:
                assert (report.objective, report.splits) == (pytest.approx(objective), problem.splits(route))
                arrivals = [float(arrival) for _, arrival, _ in problem.visits(route)]
                assert report.schedule.arrival == pytest.approx(arrivals[: len(route)])


def test_each_late_stop_is_named():
    instance = street(service="5 min", earliest={"s1": "8:30"}, latest={"s2": "8:40", "depot": "9:30"})
    report = verify(instance, ["s3", "s4", "depot", "s1", "s2"])
    assert [violation.message for violation in report.violations] == [
        "stop s2 (position 5) is reached at 08:45, 5 min late for its window (by 08:40)",
        "the route is back at depot at 10:00, 30 min late for its window (by 09:30)",
    ]
    schedule = report.schedule
    assert (schedule.stops[0], schedule.wait[1], schedule.finish, schedule.lateness) == (
        "depot",
        1200,
        36000,
        2100,
    )
    assert verify(instance.with_times(late_price=2), schedule.stops).objective == 80 + 2 * 35


def test_a_tour_without_its_start_is_not_also_called_late():
    report = verify(street(latest="8:15"), ["s4", "s3", "s2", "s1"])
    assert [violation.kind for violation in report.violations] == ["missing"]


def test_a_tour_with_windows_is_not_read_backwards():
    tour = ["depot", "s4", "s3", "s2", "s1"]
    assert verify(street().with_route(order="a,b"), tour).schedule.stops == ["depot", *tour[:0:-1]]
    assert not verify(street(latest="12:00").with_route(order="a,b"), tour).feasible


def test_a_long_route_has_a_schedule():
    n = 200_000
    line = Instance.from_coordinates(np.column_stack([np.arange(n), np.zeros(n)]))
    schedule = verify(
        line.with_times(depart="6:00", service="1 s", speed="1m/s", unit="m"), range(n)
    ).schedule
    assert schedule.arrival[-1] == 6 * 3600 + 2 * (n - 1)


def test_windows_need_a_beginning_and_a_solver_that_knows_them():
    with pytest.raises(InputError, match="--start ID"):
        solve(Instance.from_matrix(np.ones((5, 5))).with_times(latest=9))
    with pytest.raises(InputError, match="grasp cannot take time windows"):
        solve(street(latest="12:00"), "grasp")


def test_the_fingerprint_follows_the_clock_and_the_split_price():
    variants = [
        {},
        {"depart": "9:00"},
        {"service": "1 min"},
        {"latest": "12:00"},
        {"late_price": 1},
        {"unit": "s"},
    ]
    instances = [*(street(**times) for times in variants), street().with_route(split_price=1)]
    assert len(set(map(fingerprint, instances))) == len(instances)
    assert fingerprint(instances[0], schedule=False) == fingerprint(instances[1], schedule=False)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ({"latest": {"s3": "8:20"}}, "stop s3 (by 08:20) cannot be reached before 08:30"),
        ({"earliest": {"s4": "11:00"}, "latest": {"depot": "11:30"}}, "after stop s4 (from 11:00)"),
        ({"service": "1 h", "latest": {"depot": "12:00"}}, "after all the stops"),
        (
            {"earliest": {"s1": "9:00", "s4": "9:00"}, "latest": {"s1": "9:10", "s4": "9:10"}},
            "time: s1 (09:00-09:10), s4",
        ),
        (
            {"earliest": {"s3": "9:00", "s2": "11:00"}, "latest": {"s1": "8:30", "s3": "10:00"}},
            "s1 (in a, by 08:30), s3 (in b, 09:00-10:00), s2 (in a, from 11:00)",
        ),
    ],
)
def test_what_is_impossible_is_explained(times, words):
    with pytest.raises(NoRouteError, match="impossible") as caught:
        solve(street(**times), threads=1)
    message = str(caught.value)
    assert caught.value.impossible
    assert words in message
    assert ("--split-price" in message) == ("in a" in words)
    assert solve(street(**times, late_price=1), threads=1).schedule.lateness > 0


@pytest.mark.parametrize("shape", TIMED_SHAPES)
def test_nothing_possible_is_called_impossible(shape):
    explained = 0
    for seed in range(60):
        relax = None if seed % 4 else seed % 3
        problem = timed_problems.make(seed, KINDS[seed % len(KINDS)], shape, relax=relax, n=6, priced=False)
        instance = problem.instance
        try:
            refuse_hopeless_windows(instance)
            refused = find_collision(instance, instance.clock, range(instance.n)) is not None
        except NoRouteError:
            refused = True
        assert not refused or problem.best == math.inf, seed
        explained += refused
    assert explained
