"""`--order` and rules speak of a whole table; each route of it gets the part that concerns it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import RuleText
from ctsp2tsp.model.rules.grammar import Name, phrases, spelled
from ctsp2tsp.model.rules.names import Names
from ctsp2tsp.text import clean_label, listing

_MOST_COMPARED = 20_000  # names, in the search for the one that was meant


class Narrowing:
    def __init__(self, order: Iterable[object] | None, rules: Sequence[RuleText]) -> None:
        labels = order.split(",") if isinstance(order, str) else order
        self._order = None if labels is None else [str(label) for label in labels]
        self._rules = [(rule, _names_in(_text(rule))) for rule in rules]

    def of(self, stops: Instance) -> tuple[Instance, list[str] | None, list[RuleText] | None]:
        """A route's stops, order and rules. A rule applies if the route has all that it names."""
        known = self._known_names(stops)
        kept, notes = [], []
        for rule, names in self._rules:
            absent = [spelled(name.text) for name in names if name not in known]
            if not absent:
                kept.append(rule)
            elif len(absent) < len(names):
                notes.append(f"rule `{_text(rule)}` is left out, since the route has no {listing(absent)}")
        return replace(stops, warnings=(*stops.warnings, *notes)), self._known_order(stops), kept or None

    def check(self, routes: Iterable[Callable[[], Instance]]) -> list[str]:
        """Refuse a name that no route has. If it may be in one that cannot be read, only warn."""
        labels = set(self._order or ())
        names = {name for _, named in self._rules for name in named}
        all_read, seen = True, dict[str, str]()
        for read in routes:
            if not (labels or names):
                break
            try:
                stops = read()
            except InputError:
                all_read = False
            else:
                labels.difference_update(self._known_order(stops) or ())
                names -= self._known_names(stops)
                if len(seen) < _MOST_COMPARED:
                    paths = (path for level in stops.levels for path in level.paths)
                    texts = [*(path[-1] for path in paths), *map(str, stops.ids[:_MOST_COMPARED])]
                    seen |= {text.casefold(): text for text in texts}
        faults = [f"--order: no route has a cluster called {listing(sorted(labels))}"] if labels else []
        for rule, named in self._rules:
            for name in (name for name in named if name in names):
                nearest = get_close_matches(name.parts[-1].casefold(), seen, 1)
                hint = f"; did you mean {spelled(seen[nearest[0]])}?" if nearest else ""
                faults.append(
                    f"rule `{_text(rule)}`: no route has a stop or cluster called {spelled(name.text)}{hint}"
                )
        if faults and all_read:
            raise InputError(faults[0])
        return faults

    def _known_order(self, stops: Instance) -> list[str] | None:
        if self._order is None:
            return None
        there = {label for level in stops.levels for label in (*level.labels, *map("/".join, level.paths))}
        return [label for label in self._order if label in there or clean_label(label) in there]

    def _known_names(self, stops: Instance) -> set[Name]:
        there = Names(stops.index_by_id, stops.levels)
        return {name for _, names in self._rules for name in names if there.meanings(name)}


def _text(rule: RuleText) -> str:
    return rule if isinstance(rule, str) else rule[0]


def _names_in(text: str) -> list[Name]:
    try:
        return list(dict.fromkeys(name for phrase in phrases(text) for name in phrase.names))
    except ValueError as error:
        raise InputError(f"rule `{text}`: {error}") from error
