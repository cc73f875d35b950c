"""What a worker is given, and what hands it out."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar


class Work(Protocol):
    """It is pickled, and so is what `perform` returns."""

    @property
    def solver(self) -> str: ...

    @property
    def threads(self) -> int: ...

    def perform(self) -> object:
        """Called in the worker. Raises nothing but KeyboardInterrupt."""


class Lost(NamedTuple):
    """In place of an outcome that never came."""

    message: str
    interrupted: bool = False


AnyWork = TypeVar("AnyWork", bound=Work)


class Runner(Protocol):
    def versions(self, solvers: Sequence[str]) -> dict[str, str]:
        """Each solver's version where the work is done. Refuses one that is missing there."""

    def run(self, work: Iterable[AnyWork], on_finished: Callable[[AnyWork, Any], None]) -> None:
        """`work` is drawn as it is needed. `on_finished` gets what `perform` returned, or `Lost`."""
