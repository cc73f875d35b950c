"""The `--param` keys of the bundled solver."""

from collections.abc import Iterable
from dataclasses import dataclass

METHODS = ("auto", "eax", "local", "start")  # in the order of the program's own numbering
_MOST_POPULATION = 100_000
_MOST_EFFORT = 1e6


@dataclass(frozen=True)
class Params:
    method: str = "auto"
    population: int | None = None
    offspring: int = 30
    effort: float = 1.0  # scales the coolings of the directed search

    def __post_init__(self) -> None:
        if self.method == "search":  # what `priority` calls its default
            object.__setattr__(self, "method", "auto")
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(METHODS)}, not {self.method!r}")
        for name, value, least in (("population", self.population, 2), ("offspring", self.offspring, 1)):
            if value is not None and not least <= value <= _MOST_POPULATION:
                raise ValueError(f"{name} must be from {least} to {_MOST_POPULATION}, not {value}")
        if not 0 < self.effort <= _MOST_EFFORT:
            raise ValueError(f"effort must be above 0 and at most a million, not {self.effort}")

    def ignored(self, names: Iterable[str], why: str) -> tuple[str, ...]:
        """A warning for each of these keys that was given another value than its default."""
        given = (name for name in names if getattr(self, name) != getattr(Params, name))
        return tuple(f"--param {name} has no effect: {why}" for name in given)
