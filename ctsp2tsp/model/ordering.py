"""What `--order` means: an order of all the clusters of one level."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.nesting import Level
from ctsp2tsp.model.rules.grammar import spelled
from ctsp2tsp.text import clean_label, listing


def read_order(
    order: Iterable[object], levels: Sequence[Level], occupied: Sequence[Sequence[int]]
) -> tuple[int, list[int], list[str]]:
    """The level that `order` speaks of, its clusters in that order, and warnings.

    `occupied` lists, for each level, the clusters that hold more than depots.
    """
    given = [str(label) for label in (order.split(",") if isinstance(order, str) else order)]
    readings = [_reading(given, level) for level in levels]
    depth = max(reversed(range(len(levels))), key=lambda depth: _fit(readings[depth], occupied[depth]))
    level, numbers, needed = levels[depth], readings[depth], set(occupied[depth])
    counts = Counter(numbers)
    problems = {
        "names no cluster": [label for label, number in zip(given, numbers, strict=True) if number is None],
        "repeats": [level.labels[k] for k, count in counts.items() if count > 1 and k is not None],
        "leaves out": [level.labels[number] for number in occupied[depth] if number not in counts],
    }
    # One order may serve every day, though a class has no stops today. A typing error leaves one out too.
    absent = [] if problems["leaves out"] else problems.pop("names no cluster")
    for problem, labels in problems.items():
        if labels:
            known = listing([level.labels[number] for number in occupied[depth]])
            hint = _rule_for(given) if problem == "leaves out" else ""
            raise InputError(f"--order {problem}: {listing(labels)}; the clusters are {known}{hint}")
    kept = [number for number in numbers if number is not None and number in needed]
    for outer in range(1, depth + 1):
        runs = Counter(path for path, _ in groupby(level.paths[number][:outer] for number in kept))
        if split := ["/".join(path) for path, count in runs.items() if count > 1]:
            raise InputError(f"--order splits {listing(split)}, which must be one unbroken run")
    return depth, kept, [f"--order names clusters that have no stops: {listing(absent)}"] * bool(absent)


def _reading(given: list[str], level: Level) -> list[int | None]:
    number_of = {clean_label("/".join(path)): number for number, path in enumerate(level.paths)}
    number_of |= {clean_label(label): number for number, label in enumerate(level.labels)}
    number_of |= {label: number for number, label in enumerate(level.labels)}
    return [number_of.get(label, number_of.get(clean_label(label))) for label in given]


def _fit(numbers: list[int | None], occupied: Sequence[int]) -> tuple[int, bool]:
    return sum(number is not None for number in numbers), set(occupied) <= set(numbers)


def _rule_for(given: list[str]) -> str:
    names = [spelled(label) for label in given[:2]]
    if not names:
        return ""
    rule = f"{names[0]} first" if len(given) == 1 else " before ".join(names)
    return f"\nto place only some of them, give rules such as --rule '{rule}'"
