"""What a comparison is asked to run."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.catalogue import BestKnown, best_known, entries
from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.solving.registry import AUTO, find
from ctsp2tsp.solving.settings import split_params
from ctsp2tsp.text import listing

_ADDRESSED = re.compile(r"([^=]*):([^=:]*=.*)", re.DOTALL)


class Problem(NamedTuple):
    name: str
    file: str
    fingerprint: str
    instance: Instance
    known: BestKnown | None


class Competitor(NamedTuple):
    name: str
    solver: str
    params: dict[str, str]


class Settings(NamedTuple):
    """What all runs in one folder share."""

    time_limit: float | None
    threads: int


class Task(NamedTuple):
    problem: Problem
    competitor: Competitor
    seed: int
    settings: Settings


@dataclass(frozen=True)
class Plan:
    problems: Sequence[Problem]
    competitors: Sequence[Competitor]
    seeds: range
    settings: Settings

    def tasks(self) -> list[Task]:
        """Seed by seed, so that a comparison that is cut short has treated every solver alike."""
        return [
            Task(problem, competitor, seed, self.settings)
            for seed in self.seeds
            for problem in self.problems
            for competitor in self.competitors
        ]


def read_problems(files: Iterable[str], read: Callable[[str], Instance]) -> tuple[list[Problem], list[str]]:
    """The distinct problems in `files`, and warnings. Headers lie, so each is named after its file."""
    published = {(entry.file, entry.fingerprint): entry.name for entry in entries()}
    problems: dict[str, Problem] = {}
    warnings = []
    for file in dict.fromkeys(files):
        instance = read(file)
        warnings += [note if file in note else f"{file}: {note}" for note in instance.warnings]
        content = fingerprint(instance)
        if content in problems:
            warnings.append(f"{file} is the same problem as {problems[content].file}, so it counts once")
            continue
        name = published.get((Path(file).name, content), Path(file).stem)
        bare = replace(instance, columns={}, warnings=(), streets=None)  # the roads may hold a password
        problems[content] = Problem(name, file, content, bare, best_known(instance))
    uses = Counter(problem.name for problem in problems.values())
    return [
        each._replace(name=each.file) if uses[each.name] > 1 else each for each in problems.values()
    ], warnings


def parse_competitors(solvers: str, params: Iterable[str]) -> list[Competitor]:
    """`solvers` is `[NAME=]SOLVER,...`, and each of `params` is `[NAME:]KEY=VALUE`."""
    competitors = [_competitor(item) for item in solvers.split(",") if item.strip()]
    require_distinct([competitor.name for competitor in competitors])
    for setting in params:
        addressed = _ADDRESSED.fullmatch(setting)
        receivers = [each for each in competitors if not addressed or each.name == addressed[1].strip()]
        if not receivers:
            names = listing([competitor.name for competitor in competitors]) or "none"
            raise InputError(f"--param {setting} is for none of --solvers, which names {names}")
        for competitor in receivers:
            competitor.params.update(split_params([addressed[2] if addressed else setting]))
    for competitor in competitors:
        _check_params(competitor, alone=len(competitors) == 1)
    return competitors


def require_distinct(names: Iterable[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"two competitors are called {listing(repeated)}; rename one, as in --solvers eax,other=eax"
        )


def _competitor(item: str) -> Competitor:
    name, _, solver = (part.strip() for part in item.rpartition("="))
    if solver != AUTO:
        find(solver)
    return Competitor(name or solver, solver, {})


def _check_params(competitor: Competitor, *, alone: bool) -> None:
    if competitor.solver == AUTO:
        if competitor.params:
            raise InputError(
                "auto takes no --param here, since it stands for several solvers; name the solver"
            )
        return
    try:
        find(competitor.solver).configure(competitor.params)
    except InputError as error:
        if alone:
            raise
        raise InputError(f"{error}\n--param NAME:KEY=VALUE gives a setting to one solver alone") from error
