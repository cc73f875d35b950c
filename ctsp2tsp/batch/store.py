"""The finished routes in a batch's folder, each under a name made from all that its result depends on."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from ctsp2tsp.batch.task import Settings, Task
from ctsp2tsp.catalogue.fingerprint import fingerprint
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.version import __version__
from ctsp2tsp.workers.folder import Folder, digest
from ctsp2tsp.workers.recheck import tour_holds

FORMAT_VERSION = 1


class Store:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._earlier = {path.stem for path in folder.run_files()}
        self._earlier_names = {stem.partition("-")[0] for stem in self._earlier}

    def load(self, task: Task) -> Result | None:
        """None for a route that is not there, or that is damaged and must be solved again."""
        try:
            result = Result(**self._folder.read(self._path(task))["result"])
            return result if tour_holds(task.instance, result.tour, result.cost, result.objective) else None
        except (ValueError, TypeError, KeyError):
            return None

    def save(self, task: Task, result: Result) -> None:
        content = {"name": task.name, "settings": task.settings._asdict(), "result": asdict(result)}
        self._folder.write(self._path(task), content)

    def has_changed(self, task: Task) -> bool:
        """Whether this route was solved before, but from other input or with other settings."""
        return digest(task.name) in self._earlier_names and self._path(task).stem not in self._earlier

    def _path(self, task: Task) -> Path:
        identity = {"instance": _content(task.instance), **task.settings._asdict()}
        return self._folder.runs / f"{digest(task.name)}-{digest(identity)}.json"


def _content(instance: Instance) -> list[object]:
    """The fingerprint, and what it leaves out: names, and the order of the rows."""
    points = instance.costs.points.tobytes() if isinstance(instance.costs, PointCosts) else b""
    return [
        fingerprint(instance),
        hashlib.sha256(points).hexdigest(),
        list(instance.ids),
        instance.clusters.tolist(),
        instance.labels,
        [instance.start, instance.end],
        [rule.text for rule in instance.rules],
    ]


@contextmanager
def open_store(path: Path, settings: Settings, reports: Iterable[str]) -> Iterator[Store]:
    """Hold the folder for this process alone. `reports` are the names to come beside the runs."""
    folder = Folder(path, "batch", FORMAT_VERSION)
    with folder.held(reports):
        folder.read_manifest("settings")
        folder.write(folder.manifest, {"settings": settings._asdict(), "ctsp2tsp": __version__})
        yield Store(folder)
