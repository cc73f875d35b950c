"""One route as a worker solves it."""

import sys
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.api.solving import check_settings, solve
from ctsp2tsp.errors import Ctsp2TspError, SolverError
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.reductions.penalty import parse_penalty
from ctsp2tsp.solving.registry import AUTO, DEFAULT, find
from ctsp2tsp.text import printable


class Settings(NamedTuple):
    """The arguments of `solve` that a result depends on."""

    solver: str
    seed: int
    time_limit: float | None
    threads: int | None  # as the user gave them
    target: float | None
    penalty: str
    params: dict[str, str]
    bound: bool

    def check(self, *, solved_here: bool = True) -> None:
        """Refuse now what every route would fail on. A solver that runs elsewhere need not be installed."""
        check_settings(self.seed, self.time_limit, self.threads, self.target)
        parse_penalty(self.penalty)
        solver = DEFAULT if self.solver == AUTO else find(self.solver)
        if solved_here:
            solver.configure(self.params)


class Task(NamedTuple):
    number: int  # the route's place in the batch
    name: str
    instance: Instance
    settings: Settings
    threads: int
    keep_files: Path | None
    verbose: bool

    @property
    def solver(self) -> str:
        return self.settings.solver

    def perform(self) -> Result | Ctsp2TspError:
        arguments = self.settings._replace(threads=self.threads)._asdict()
        try:
            result = solve(
                self.instance,
                **arguments,
                keep_files=self.keep_files,
                on_log=self._log if self.verbose else None,
            )
        except Ctsp2TspError as error:
            return error
        except Exception as error:  # whatever happens to one route, the others go on
            return SolverError(f"{type(error).__name__}: {error}")
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        return result

    def _log(self, line: str) -> None:
        sys.stderr.write(printable(f"{self.name}: {line.rstrip().expandtabs()}") + "\n")
