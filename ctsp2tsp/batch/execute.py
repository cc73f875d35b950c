"""Solve the routes that a batch's folder does not hold yet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.batch.routes import Route
from ctsp2tsp.batch.store import Store
from ctsp2tsp.batch.task import Settings, Task
from ctsp2tsp.cores import available_cores
from ctsp2tsp.errors import Ctsp2TspError, InputError, SolverError
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import CutShortError, Result
from ctsp2tsp.workers.contract import Lost, Runner
from ctsp2tsp.workers.recheck import tour_holds


class Outcome(NamedTuple):
    """A route whose solver died may have both a result and an error."""

    number: int
    instance: Instance | None = None
    result: Result | None = None
    error: Ctsp2TspError | None = None


def threads_for_each(routes: int, jobs: int | None) -> int:
    """With fewer routes at once than cores, the spare cores are shared among them."""
    return max(1, available_cores() // min(routes, jobs or routes))


@dataclass
class Batch:
    routes: Sequence[Route]
    settings: Settings
    threads: int
    keep_files: Path | None = None
    verbose: bool = False
    made: int = 0
    resumed: int = 0
    changed: int = 0  # stored, but from other input or with other settings

    def execute(self, store: Store | None, runner: Runner, on_outcome: Callable[[Outcome], None]) -> None:
        """Without a `store`, every route is solved and none is kept."""
        in_hand: dict[int, Instance] = {}

        def missing() -> Iterator[Task]:
            for number, route in enumerate(self.routes):
                if isinstance(instance := _read(route), Ctsp2TspError):
                    on_outcome(Outcome(number, error=instance))
                    continue
                task = self._task(number, instance)
                if store is not None and (stored := store.load(task)):
                    self.resumed += 1
                    on_outcome(_outcome(number, instance, stored))
                else:
                    self.changed += store is not None and store.has_changed(task)
                    in_hand[number] = instance
                    yield task

        def finish(task: Task, answer: Result | Ctsp2TspError | Lost) -> None:
            outcome = _judged(task, answer)
            if outcome.result and not outcome.error:
                self.made += 1
                if store is not None:
                    store.save(task, outcome.result)
            on_outcome(_outcome(task.number, in_hand.pop(task.number), outcome.result, outcome.error))

        runner.run(missing(), finish)

    def _task(self, number: int, instance: Instance) -> Task:
        route = self.routes[number]
        bare = replace(instance, columns={}, warnings=(), streets=None)
        keep_files = self.keep_files and self.keep_files / route.file_name
        return Task(number, route.name, bare, self.settings, self.threads, keep_files, self.verbose)


def _read(route: Route) -> Instance | Ctsp2TspError:
    try:
        return route.read()
    except Ctsp2TspError as error:
        return error
    except Exception as error:  # such as MemoryError; whatever is in one file, the others go on
        return InputError(f"cannot read {route.file}: {type(error).__name__}: {error}")


def _judged(task: Task, answer: Result | Ctsp2TspError | Lost) -> Outcome:
    if isinstance(answer, Lost):
        return Outcome(task.number, error=SolverError(answer.message))
    error = answer if isinstance(answer, Ctsp2TspError) else None
    result = answer.result if isinstance(answer, CutShortError) else answer
    if not isinstance(result, Result):
        return Outcome(task.number, error=error)
    if not tour_holds(task.instance, result.tour, result.cost, result.objective):
        return Outcome(task.number, error=SolverError("the tour does not pass the verifier"))
    return Outcome(task.number, result=result, error=error)


def _outcome(
    number: int, instance: Instance, result: Result | None, error: Ctsp2TspError | None = None
) -> Outcome:
    """With the warnings of reading, which the worker did not get."""
    warned = result and replace(result, warnings=[*instance.warnings, *result.warnings])
    return Outcome(number, instance, warned, error)
