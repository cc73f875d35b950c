"""The folder of a comparison: its settings, and one file for each finished run."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ctsp2tsp.errors import InputError
from ctsp2tsp.research.compare.plan import Plan, Task
from ctsp2tsp.research.compare.runs import Run, holds
from ctsp2tsp.version import __version__
from ctsp2tsp.workers.folder import Folder, digest

FORMAT_VERSION = 1
_SETTING_NAMES = {"time_limit": "--time-limit", "threads": "--threads"}


class Store:
    def __init__(self, folder: Folder, versions: Mapping[str, str]) -> None:
        self._folder = folder
        self._versions = versions
        # A file's name depends on the versions that made it, so runs are found by their content.
        self._paths: dict[str, Path] = {}
        for path in folder.run_files():
            if isinstance(task := folder.read(path).get("task"), dict):
                self._paths[_key(task)] = path

    def load(self, task: Task) -> Run | None:
        """None for a run that is not there, or that is damaged and must be made again."""
        if (path := self._paths.get(_key(self._identity(task)))) is None:
            return None
        stored = self._folder.read(path)
        try:
            run = _stamped(Run(**stored["run"]), stored["task"])
            return run if holds(task, run) else None
        except (ValueError, TypeError, KeyError):
            return None

    def save(self, task: Task, run: Run) -> Run:
        """Returns the run with the versions that made it."""
        identity = self._identity(task)
        new = self._folder.runs / f"{task.competitor.solver}-{task.seed}-{digest(identity)}.json"
        run = _stamped(run, identity)
        self._folder.write(self._paths.get(_key(identity), new), {"task": identity, "run": vars(run)})
        return run

    def count_others(self, tasks: Iterable[Task]) -> int:
        """How many stored runs belong to none of `tasks`."""
        return len(self._paths.keys() - {_key(self._identity(task)) for task in tasks})

    def _identity(self, task: Task) -> dict[str, object]:
        """Everything that the outcome depends on."""
        return {
            "instance": task.problem.fingerprint,
            **task.competitor._asdict(),
            "version": self._versions[task.competitor.solver],
            "seed": task.seed,
            **task.settings._asdict(),
            "ctsp2tsp": __version__,
        }


def _without_versions(record: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in record.items() if key not in ("version", "ctsp2tsp")}


def _key(identity: Mapping[str, object]) -> str:
    return digest(_without_versions(identity))


def _stamped(run: Run, identity: Mapping[str, object]) -> Run:
    return replace(run, version=str(identity["ctsp2tsp"]), solver_version=str(identity["version"]))


@contextmanager
def open_store(
    path: Path, plan: Plan, versions: Mapping[str, str], reports: Iterable[str]
) -> Iterator[Store]:
    """Hold the folder for this process alone. `reports` are the files to come beside the runs."""
    folder = Folder(path, "comparison", FORMAT_VERSION)
    with folder.held(reports):
        _extend_manifest(folder, plan, versions)
        yield Store(folder, versions)


def _extend_manifest(folder: Folder, plan: Plan, versions: Mapping[str, str]) -> None:
    settings = {**plan.settings._asdict(), "ctsp2tsp": __version__}
    competitors = {
        each.name: {
            "solver": each.solver,
            "params": each.params,
            "version": versions[each.solver],
            "ctsp2tsp": __version__,
        }
        for each in plan.competitors
    }
    # Until a run is stored there is nothing to mix with, so a mistyped setting can still be put right.
    if (stored := folder.read_manifest("settings", "competitors")) and folder.run_files():
        earlier = {
            name: {"ctsp2tsp": stored["settings"].get("ctsp2tsp"), **entry}
            for name, entry in stored["competitors"].items()
            if isinstance(entry, dict)
        }
        _refuse_other_settings(folder.path, stored["settings"], settings)
        _refuse_other_competitors(folder.path, earlier, competitors)
        competitors = {**earlier, **competitors}
    folder.write(folder.manifest, {"settings": settings, "competitors": competitors})


def _refuse_other_settings(path: Path, earlier: dict[str, Any], settings: dict[str, Any]) -> None:
    for key, name in _SETTING_NAMES.items():
        if (before := earlier.get(key)) != settings[key]:
            raise InputError(
                f"{path} holds runs made with other settings: {name} {before or 'none'}, "
                f"not {settings[key] or 'none'}; give another --out"
            )


def _refuse_other_competitors(path: Path, earlier: dict[str, Any], competitors: dict[str, Any]) -> None:
    for name, now in competitors.items():
        before = earlier.get(name, now)
        # Another release may bring another version of a solver with it.
        upgraded = before["ctsp2tsp"] != now["ctsp2tsp"] and _key(before) == _key(now)
        if before != now and not upgraded:
            raise InputError(
                f"{path} holds runs of {name} made with other settings: {json.dumps(before)}\n"
                f"give another --out, or a new name, as in --solvers NAME={now['solver']}"
            )
