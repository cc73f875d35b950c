"""Among routes of equal cost, serve the stops early: do not drive past a house to serve it on the way back.

A move is made when it keeps the cost and lowers the sum of the arrival times. It turns a stretch round, or
brings a stop or a whole cluster forward, either way round.
"""

from collections.abc import Iterator

import numpy as np

from ctsp2tsp.checking.optimality import tie_tolerance
from ctsp2tsp.checking.validity import inspect, route_cost, route_objective
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions.circuit import FREE

_WINDOW = 256  # stops; moves stay inside one
_MOST_STOPS = 10_000  # beyond, only the direction is chosen
_MOST_WORK = 10_000_000  # pairs of stops looked at, which takes a few tenths of a second
_WORK_PER_RULE = 100
_WORK_PER_STOP = 10
_WORK_PER_CHECK = 10_000
_WORK_PER_TIMED_CHECK = 200_000  # windows refuse most moves, so few are worth a try


def earliest(instance: Instance, route: Ints) -> Ints:
    """For a route with a beginning. Every move passes the verifier."""
    objective = route_objective(instance, route)
    if len(route) < 3 or objective == np.inf:
        return route
    search = _Search(instance, route, objective)
    if len(instance.plain_befores.indices) == 0:  # Turning round would break each that holds.
        search.turn_round()
    if len(route) <= _MOST_STOPS:
        for first in range(0, max(1, len(route) - _WINDOW // 2), _WINDOW // 2):
            while search.improve(first):
                pass
    return search.route


class _Search:
    def __init__(self, instance: Instance, route: Ints, objective: float) -> None:
        self._instance = instance
        self.route = route
        self._tolerance = tie_tolerance(instance, route_cost(instance, route))
        self._most = objective + self._tolerance
        self._work = 0

    def turn_round(self) -> None:
        instance, route = self._instance, self.route
        first, last = int(instance.start is not None), len(route) - (instance.end is not None)
        turned = np.concatenate([route[:first], route[first:last][::-1], route[last:]])
        if instance.costs.symmetric and self._waiting(turned) < self._waiting(route) - self._tolerance:
            self._try(turned)

    def improve(self, first: int) -> bool:
        """Make the best move that is allowed in the window from `first`, if there is one."""
        instance = self._instance
        head = [FREE] * (instance.start is None)
        tail = [] if instance.end is not None else [FREE if instance.open else self.route[0]]
        path = np.concatenate([head, self.route, tail]).astype(np.int64)
        window = path[first : first + _WINDOW]
        self._work += len(window) ** 2
        if self._work > _MOST_WORK:
            return False
        for order in _better_orders(*self._tables(window), self._blocks(window), self._tolerance):
            moved = np.concatenate([path[:first], window[order], path[first + _WINDOW :]])
            if self._try(moved[len(head) : len(moved) - len(tail)]):
                return True
            if self._work > _MOST_WORK:
                break
        return False

    def _try(self, route: Ints) -> bool:
        instance = self._instance
        self._work += _WORK_PER_CHECK + _WORK_PER_STOP * instance.n + _WORK_PER_RULE * len(instance.rules)
        self._work += _WORK_PER_TIMED_CHECK * instance.has_windows
        found = inspect(instance, route)
        if found.violations or found.reversed or found.objective is None or found.objective > self._most:
            return False
        self.route = route
        return True

    def _waiting(self, route: Ints) -> float:
        return float(self._instance.costs.between(route[:-1], route[1:]).cumsum(dtype=np.float64).sum())

    def _tables(self, window: Ints) -> tuple[Floats, Floats]:
        """The costs between the window's stops, and a count that rises when a move is not allowed."""
        instance = self._instance
        costs = instance.costs.between(window[:, None], window).astype(np.float64)
        costs[window == FREE] = costs[:, window == FREE] = 0
        forbidden = np.isinf(costs)
        costs[forbidden] = 0
        faults = forbidden * float(4 * len(instance.levels))
        for clusters in self._clusters(window):
            faults += clusters[:, None] != clusters
        return costs, faults

    def _clusters(self, window: Ints) -> list[Ints]:
        levels = () if self._instance.relax else self._instance.levels
        return [np.where(window == FREE, FREE, level.clusters[window]) for level in levels]

    def _blocks(self, window: Ints) -> Ints:
        """The first and the last place of each stop and each cluster's run, the window's two ends aside."""
        spans = []
        for labels in [np.arange(len(window)), *self._clusters(window)]:
            borders = np.flatnonzero(np.diff(labels))
            spans.append(np.stack([borders[:-1] + 1, borders[1:]]))
        return np.hstack(spans)


def _better_orders(costs: Floats, faults: Floats, blocks: Ints, tolerance: float) -> Iterator[Ints]:
    """Orders of a path with fixed ends that cost the same and wait less, the most promising first."""
    path, validity, k = _Path(costs), _Path(faults), len(costs)
    moves = []  # the gain; and after which place a stretch goes, its first and last place, and its direction
    inner, (firsts, lasts) = np.arange(1, k - 1), blocks
    for after, first, last, step in (
        (inner[:, None] - 1, inner[:, None], inner, -1),
        (inner[:, None] - 1, firsts, lasts, 1),
        (inner[:, None] - 1, firsts[firsts < lasts], lasts[firsts < lasts], -1),
    ):
        tied = (
            (np.abs(path.change(after, first, last, step)) <= tolerance) & (after < first) & (first <= last)
        )
        move = [np.broadcast_to(places, tied.shape)[tied] for places in (after, first, last)]
        gains = path.gain(move[0], move[1], move[2], step)
        good = (gains > k * tolerance) & (validity.change(move[0], move[1], move[2], step) <= 0)
        moves += [
            (-gain, *rest, step)
            for gain, *rest in zip(*(v[good].tolist() for v in (gains, *move)), strict=True)
        ]
    places = np.arange(k)
    for _, behind, begin, end, step in sorted(moves):
        stretch = places[begin : end + 1][::step]
        yield np.concatenate([places[: behind + 1], stretch, places[behind + 1 : begin], places[end + 1 :]])


class _Path:
    """Prices the move of the stretch from `first` to `last` to just behind the earlier place `after`."""

    def __init__(self, costs: Floats) -> None:
        self._costs = costs
        # By direction: the cost from place 0 to each place, and the running sums of those.
        self._times = {step: np.append(0, np.diagonal(costs, step).cumsum()) for step in (1, -1)}
        self._sums = {step: np.append(0, times.cumsum()) for step, times in self._times.items()}

    def change(self, after: Ints, first: Ints, last: Ints, step: int) -> Floats:
        """In the cost of the whole path."""
        costs, times = self._costs, self._times[1]
        leaving = last if step == 1 else first
        onward = np.where(
            after + 1 == first,
            costs[leaving, last + 1],
            costs[leaving, after + 1] + times[first - 1] - times[after + 1] + costs[first - 1, last + 1],
        )
        change: Floats = self._left_at(after, first, last, step) + onward - times[last + 1]
        return change

    def gain(self, after: Ints, first: Ints, last: Ints, step: int) -> Floats:
        """In the sum of the arrival times, if the cost stays the same."""
        left_at, times = self._left_at(after, first, last, step), self._times[step]
        size, summed = last - first + 1, self._sums[step][last + 1] - self._sums[step][first]
        arrivals = size * left_at - (
            size * times[last] - summed if step == 1 else summed - size * times[first]
        )
        delay = left_at + self._costs[last if step == 1 else first, after + 1] - self._times[1][after + 1]
        gain: Floats = self._sums[1][last + 1] - self._sums[1][first] - arrivals - delay * (first - 1 - after)
        return gain

    def _left_at(self, after: Ints, first: Ints, last: Ints, step: int) -> Floats:
        """When the stretch is left, after the move."""
        through = self._times[step][last] - self._times[step][first]
        left_at: Floats = self._times[1][after] + self._costs[after, first if step == 1 else last] + through
        return left_at
