"""An order of the groups inside one cluster that agrees with some facts about it, if there is one."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ctsp2tsp.model.arrays import Ints

Arrangement: TypeAlias = tuple[list[int], list[int]]


class Fact(NamedTuple):
    kind: Literal["next", "before", "head", "tail"]
    a: int
    b: int  # the same as `a` for a head or a tail


def arrange(facts: Iterable[Fact], count: int, *, ring: bool) -> Arrangement | None:
    """The groups that the facts name, in order: those before all the other siblings, and those after.

    There are `count` siblings. On a `ring` the last one is followed by the first.
    """
    pairs: dict[str, dict[tuple[int, int], None]] = defaultdict(dict)
    for kind, a, b in facts:
        pairs[kind][a, b] = None
    named = dict.fromkeys(group for kind in pairs.values() for pair in kind for group in pair)
    following, heads, tails = dict(list(pairs["next"])), list(pairs["head"]), list(pairs["tail"])
    followers = set(following.values())
    if not len(pairs["next"]) == len(following) == len(followers) or len(heads) > 1 or len(tails) > 1:
        return None
    if ring and len(following) == count:
        followers.remove(following.popitem()[1])

    chains = {group: _chain(group, following) for group in named if group not in followers}
    place = {group: (start, k) for start, chain in chains.items() for k, group in enumerate(chain)}
    if len(place) < len(named):
        return None  # the others follow each other in a circle
    if any(head in followers for head, _ in heads) or any(tail in following for tail, _ in tails):
        return None
    first, last = (place[ends[0][0]][0] if ends else None for ends in (heads, tails))
    if first is not None and first == last and len(chains[first]) < count:
        return None

    earlier: dict[int, list[int]] = {start: [] for start in chains}
    for a, b in pairs["before"]:
        (start_a, at_a), (start_b, at_b) = place[a], place[b]
        if at_a > at_b if start_a == start_b else start_b == first or start_a == last:
            return None
        if start_a != start_b:
            earlier[start_b].append(start_a)
    try:
        starts = sorted(TopologicalSorter(earlier).static_order(), key=lambda start: start != first)
    except CycleError:
        return None
    front = [group for start in starts if start != last for group in chains[start]]
    return front, [] if last is None else chains[last]


def topological_turns(pairs: Ints, count: int) -> list[int]:
    """A turn for each of `count` groups, with the first of each pair earlier. Empty if there is a cycle.

    graphlib does the same, but is too slow for pairs by the hundred thousand.
    """
    pairs = pairs[pairs[:, 0].argsort()]
    later, starts = pairs[:, 1].tolist(), np.searchsorted(pairs[:, 0], np.arange(count + 1)).tolist()
    waiting = np.bincount(pairs[:, 1], minlength=count).tolist()
    order = [group for group in range(count) if not waiting[group]]
    for group in order:
        for other in later[starts[group] : starts[group + 1]]:
            waiting[other] -= 1
            if not waiting[other]:
                order.append(other)
    return list(np.argsort(order).tolist()) if len(order) == count else []


def _chain(start: int, following: dict[int, int]) -> list[int]:
    chain = [start]
    while chain[-1] in following:
        chain.append(following[chain[-1]])
    return chain
