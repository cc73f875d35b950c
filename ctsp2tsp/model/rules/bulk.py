"""Rules by the hundred thousand. They are nearly always one `before` each, and are then handled as arrays."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.rules import Rule


class PlainBefores(NamedTuple):
    indices: Ints  # among the rules
    levels: Ints  # a row for each rule: the earlier place, and the later
    numbers: Ints


def plain_befores(rules: Sequence[Rule]) -> PlainBefores:
    indices = [
        index
        for index, (_, _, options) in enumerate(rules)
        if len(options) == 1 and options[0][0] == "before"
    ]
    places = chain.from_iterable(rules[index].options[0].places for index in indices)
    table = np.fromiter(chain.from_iterable(places), np.int64, 4 * len(indices)).reshape(-1, 2, 2)
    return PlainBefores(np.array(indices, dtype=np.int64), table[:, :, 0], table[:, :, 1])
