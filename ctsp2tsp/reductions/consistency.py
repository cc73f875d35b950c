"""Whether the hard rules can all hold: a route that keeps them, or a few that contradict each other.

Each link comes down to facts about the order of siblings, which `siblings.arrange` decides exactly. Only
`or` and `beside` need a search, and it gives up after a fixed amount of work.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count, repeat
from typing import TypeAlias

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import Rule
from ctsp2tsp.reductions.groups import Groups
from ctsp2tsp.reductions.repair import between_depots, from_cluster_start
from ctsp2tsp.reductions.siblings import Arrangement, Fact, arrange, topological_turns
from ctsp2tsp.text import listing
from ctsp2tsp_adapters.routing import TOP, Link

Facts: TypeAlias = dict[int, list[Fact]]  # by the parent of the siblings
Choice: TypeAlias = list[Facts]  # the ways to meet one rule

_MOST_WORK = 1_000_000  # facts looked at in searching, which takes a second or two
_FIRST_RESTART = 16  # dead ends


class _UndecidedError(Exception):
    pass


def route_within_rules(instance: Instance) -> Ints | None:
    """A route that keeps the hard rules, at any cost. None without such rules, or if it is too hard to tell.

    Refuses rules that contradict each other.
    """
    hard = [index for index, rule in enumerate(instance.rules) if rule.price is None]
    if not hard:
        return None
    puzzle = _Puzzle(instance, hard)
    try:
        facts = {} if puzzle.sort_siblings() else puzzle.solve(hard)
    except _UndecidedError:
        return None
    if facts is None:
        raise InputError(_refusal(instance, [instance.rules[index] for index in puzzle.core([], hard)]))
    return puzzle.route(facts)


def _refusal(instance: Instance, rules: list[Rule]) -> str:
    texts = listing([f"`{rule.text}`" for rule in rules], most=30)
    setting = "the order of the clusters" if instance.relax is not None else "each cluster in one run"
    beside = f", with {setting}" if instance.m > 1 else ""
    if len(rules) == 1:
        return f"the rule {texts} cannot hold on this route{beside}; drop it, or give it a price"
    return f"these rules contradict each other{beside}: {texts}; drop one, or give it a price"


class _Puzzle:
    """Rules go by their index in the instance."""

    def __init__(self, instance: Instance, rules: list[int]) -> None:
        self._instance = instance
        self._groups = groups = Groups(instance)
        self._children = defaultdict(list)
        for group, parent in list(enumerate(groups.parents))[groups.has_depot :]:
            self._children[parent].append(group)
        # Plain `before` rules are kept apart, since there can be very many.
        indices, pairs = groups.ordered_siblings()
        hard = np.isin(indices, rules)
        self._plain, self._pairs = indices[hard], pairs[hard]
        others = np.array(rules)[~np.isin(rules, indices)].tolist()
        ways = {index: groups.links(instance.rules[index]) for index in others}
        self._choices: dict[int, Choice] = {
            index: [{}] if links is None else list(map(self._facts, links)) for index, links in ways.items()
        }
        self._given = list(map(self._facts, groups.prescribed()))
        self._alike: dict[int, list[int]] = {}
        if instance.partly_relaxed:
            named = {group for links in ways.values() for link in links or () for group in link[1:]}
            self._add_priorities(named.union(self._pairs.ravel().tolist()))
        self._orders: dict[int, tuple[list[Fact], Arrangement | None]] = {}
        self._work = 0

    def sort_siblings(self) -> bool:
        """Put the siblings in an order that keeps the rules, if all are plain `before` and there is one."""
        if self._choices or self._given:
            return False
        turns = topological_turns(self._pairs, len(self._groups.parents))
        for children in self._children.values() if turns else ():
            children.sort(key=turns.__getitem__)
        return bool(turns)

    @cached_property
    def _befores(self) -> dict[int, Fact]:
        return dict(
            zip(self._plain.tolist(), map(Fact, repeat("before"), *self._pairs.T.tolist()), strict=True)
        )

    def solve(self, rules: Sequence[int]) -> Facts | None:
        """Facts that agree with each other and meet these rules."""
        choices = [self._choices[rule] for rule in rules if rule in self._choices]
        known: Facts = defaultdict(list)
        for fact in filter(None, map(self._befores.get, rules)):
            known[self._groups.parents[fact.a]].append(fact)
        for facts in [*self._given, *(choice[0] for choice in choices if len(choice) == 1)]:
            _extend(known, facts)
        if not all(self._arranged(parent, facts) for parent, facts in known.items()):
            return None
        open_choices = [choice for choice in choices if len(choice) != 1]
        dead_ends: Counter[int] = Counter()
        for attempt in count():
            # Rules that failed come first in the next attempt, so a contradiction is not found over and over.
            order = sorted(range(len(open_choices)), key=lambda k: -dead_ends[k])
            tried = defaultdict(list, {parent: list(facts) for parent, facts in known.items()})
            for left, failed in zip(
                count(_FIRST_RESTART << attempt, -1), self._search(tried, open_choices, order)
            ):
                if failed is None:
                    return tried
                dead_ends[failed] += 1
                if left == 0:
                    break
            else:
                break
        return None

    def core(self, kept: list[int], suspects: list[int]) -> list[int]:
        """Few of `suspects` that cannot hold together with `kept`, found by halving. All of them cannot."""
        if len(suspects) == 1:
            return suspects
        front, back = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
        back = [] if self._fails(kept + front) else self.core(kept + front, back)
        front = [] if back and self._fails(kept + back) else self.core(kept + back, front)
        return front + back

    def route(self, facts: Facts) -> Ints:
        stops = self._groups.stops[np.array(list(self._nodes(TOP, facts)), np.int64) - self._groups.has_depot]
        return from_cluster_start(self._instance, between_depots(self._instance, stops))

    def _fails(self, rules: list[int]) -> bool:
        self._work = min(self._work, _MOST_WORK - _MOST_WORK // 50)
        with suppress(_UndecidedError):
            return self.solve(rules) is None
        return False

    def _search(self, known: Facts, choices: list[Choice], order: list[int]) -> Iterator[int | None]:
        """Depth first. Yields the choice at each dead end, and None when `known` meets them all."""
        taken: list[int] = []
        option = 0
        while len(taken) < len(order):
            choice = choices[order[len(taken)]]
            if option == len(choice):
                yield order[len(taken)]
                if not taken:
                    return
                option = taken.pop()
                for parent, facts in choices[order[len(taken)]][option].items():
                    del known[parent][-len(facts) :]
                option += 1
            elif self._agrees(known, choice[option]):
                _extend(known, choice[option])
                taken.append(option)
                option = 0
            else:
                option += 1
        yield None

    def _agrees(self, known: Facts, added: Facts) -> bool:
        self._work += 5 + sum(len(known[parent]) for parent in added)
        if self._work > _MOST_WORK:
            raise _UndecidedError
        return all(self._arranged(parent, known[parent] + facts) for parent, facts in added.items())

    def _arranged(self, parent: int, facts: list[Fact]) -> Arrangement | None:
        # The route is made from the facts that were checked last, so their order is remembered.
        if parent not in self._orders or self._orders[parent][0] != facts:
            ring = parent == TOP and not self._groups.has_depot
            self._orders[parent] = list(facts), arrange(facts, len(self._children[parent]), ring=ring)
        return self._orders[parent][1]

    def _facts(self, link: Link) -> Facts:
        parents = self._groups.parents
        if link.kind == "before":
            return {parents[link.a]: [Fact("before", link.a, link.b)]}
        depot = 0 if self._groups.has_depot else None
        left, entered = ([] if group == depot else self._groups.lineage(group) for group in (link.a, link.b))
        facts: Facts = defaultdict(list)
        if left and entered:
            fork = next(depth for depth, group in enumerate(left) if group != entered[depth])
            facts[parents[left[fork]]].append(Fact("next", left[fork], entered[fork]))
            left, entered = left[fork + 1 :], entered[fork + 1 :]
        for group in left:
            facts[parents[group]].append(Fact("tail", group, group))
        for group in entered:
            facts[parents[group]].append(Fact("head", group, group))
        return facts

    def _add_priorities(self, named: set[int]) -> None:
        """The stops of a class that no rule names can stay together, so one stands for them all."""
        rank = dict(enumerate(self._instance.clusters[self._groups.stops].tolist(), 1))
        classes = defaultdict(list)
        for node in rank.keys() - named:
            classes[rank[node]].append(node)
        self._alike = {nodes[0]: nodes for nodes in classes.values()}
        nodes = self._children[TOP] = sorted([*self._alike, *(named & rank.keys())])
        relax = self._instance.relax or 0
        self._given.append(
            {TOP: [Fact("before", a, b) for a in nodes for b in nodes if rank[b] - rank[a] > relax]}
        )

    def _nodes(self, parent: int, facts: Facts) -> Iterator[int]:
        front, back = self._arranged(parent, facts.get(parent, [])) or ([], [])
        named = {*front, *back}
        for group in [*front, *(child for child in self._children[parent] if child not in named), *back]:
            if group < self._groups.size:
                yield from self._alike.get(group, [group])
            else:
                yield from self._nodes(group, facts)


def _extend(known: Facts, added: Facts) -> None:
    for parent, facts in added.items():
        known[parent] += facts
