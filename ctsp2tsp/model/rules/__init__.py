"""Rules on the order of clusters and stops. Imports `nesting`.

grammar   from a rule's text to its words
names     from a name to the stop or cluster that it means
reading   the two together
bulk      rules by the hundred thousand
"""

from typing import Literal, NamedTuple, TypeAlias

from ctsp2tsp.model.arrays import Cost

Relation: TypeAlias = Literal["before", "then", "beside", "first", "last"]
RuleText: TypeAlias = str | tuple[str, float | None]  # a rule as users give it, with its price or without

STOP = -1  # in place of a level


class Place(NamedTuple):
    level: int  # an index into the instance's levels, or STOP
    number: int  # of the cluster at that level, or of the stop


class Condition(NamedTuple):
    relation: Relation
    places: tuple[Place, ...]  # one for `first` and `last`, else two that share no stop


class Rule(NamedTuple):
    text: str
    price: Cost | None  # None for a rule that must hold
    options: tuple[Condition, ...]  # it holds when one of these does
