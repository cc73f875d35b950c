"""Rules from their texts."""

from collections.abc import Callable, Iterable
from functools import cache
from numbers import Real

from ctsp2tsp.errors import InputError
from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.limits import MAX_MAGNITUDE, MAX_RULES
from ctsp2tsp.model.rules import STOP, Condition, Place, Rule, RuleText
from ctsp2tsp.model.rules.grammar import Name, Phrase, phrases
from ctsp2tsp.model.rules.names import Names


def listed(rules: Iterable[RuleText] | None) -> list[RuleText]:
    """One text alone stands for a list of one."""
    return [] if rules is None else [rules] if isinstance(rules, str) else list(rules)


@without_garbage_collection()
def read_rules(given: list[RuleText], names: Names, *, has_beginning: bool, mixing: bool) -> tuple[Rule, ...]:
    """A round trip without a depot has no beginning. With `mixing`, clusters are not unbroken runs."""
    if len(given) > MAX_RULES:
        raise InputError(f"{len(given):,} rules are over the limit of {MAX_RULES:,}")
    rules = []
    place_of = cache(names.place)  # many rules name the same stops
    for entry in given:
        text, price = _text_and_price(entry)
        try:
            options = tuple(
                _condition(phrase, names, place_of, has_beginning, mixing) for phrase in phrases(text)
            )
            rules.append(Rule(text, _price(price), options))
        except ValueError as error:
            raise InputError(f"rule `{text}`: {error}") from error
    return tuple(rules)


def _text_and_price(entry: object) -> tuple[str, object]:
    match entry:
        case str(text):
            return text.strip(), None
        case (str(text), price):
            return text.strip(), price
    raise InputError(f"a rule is a text, or a pair of a text and a price, not {entry!r}")


def _price(price: object) -> Cost | None:
    if price is None:
        return None
    if isinstance(price, bool) or not isinstance(price, Real) or not 0 <= float(price) <= MAX_MAGNITUDE:
        raise ValueError(f"its price must be a number from 0 to {MAX_MAGNITUDE:.0e}, not {price!r}")
    return int(float(price)) if float(price).is_integer() else float(price)


def _condition(
    phrase: Phrase, names: Names, place_of: Callable[[Name], Place], has_beginning: bool, mixing: bool
) -> Condition:
    places = tuple(map(place_of, phrase.names))
    if len(places) == 2 and names.share_a_stop(*places):
        a, b = (name.text for name in phrase.names)
        raise ValueError(f"it names {a} twice" if a == b else f"{a} and {b} share a stop, so have no order")
    if not has_beginning and phrase.relation not in ("then", "beside"):
        raise ValueError(
            f"`{phrase.relation}` needs to know where the round trip begins: give --start ID, or --open"
        )
    if mixing and any(place.level != STOP for place in places):
        raise ValueError(
            "with --relax above 0 the classes are not unbroken runs, so a rule can name only stops"
        )
    return Condition(phrase.relation, places)
