"""OSRM's preparation of a map extract, which is made once and kept in the cache.

OSRM's programs refuse a path with a space, and cut one at its first `.osm` or `.pbf`. So they run inside the
folder that they fill, and are given only short names of our own.
"""

import re
from collections.abc import Callable
from pathlib import Path

from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.progress import step
from ctsp2tsp.roads import cache
from ctsp2tsp.roads.extract import Extract, damaged
from ctsp2tsp.roads.install import building, install
from ctsp2tsp.roads.renumbering import renumbered
from ctsp2tsp.roads.travel import Travel
from ctsp2tsp_adapters.contract import AdapterError, Job
from ctsp2tsp_adapters.runner import Ended, Program, Scratch, run_program

_BASE = "map.osrm"
_LARGE_IN_A_SMALL_EXTRACT = 250  # a network of this many nodes is large, whatever its share
_NODE_COUNT = re.compile(r"Generated (\d+) nodes")
_NO_LARGE_COMPONENT = re.compile(r"Found \d+ SCC \(0 large, (\d+) small")
_LOG_MARKS = re.compile(r"\x1b\[[\d;]*m|^\W*\d[-\d:.T]+\] \[\w+\] ")
_STAGE = re.compile(r"[A-Z][a-z]+ing\b[-a-zA-Z ]*")
_PERCENT = re.compile(r"\d+%")

# One of OSRM's profiles, changed so that a request can exclude these kinds of road together.
_AVOIDING_PROFILE = """\
local profile = dofile("{profile}.lua")
local setup, process_way = profile.setup, profile.process_way
local marks_ferries = true
function profile.setup()
  local settings = setup()
  marks_ferries = settings.classes ~= nil
  settings.classes = settings.classes or Sequence {{"ferry"}}
  settings.excludable = Sequence {{Set {{{kinds}}}}}
  return settings
end
function profile.process_way(settings, way, result, relations)
  process_way(settings, way, result, relations)
  if not marks_ferries then
    WayHandlers.classes(settings, way, result, {{}})
  end
end
return profile
"""


def prepared(extract: Extract, travel: Travel) -> Path:
    """What `osrm-routed` opens."""
    profile = travel.profile or "car"
    # The car's own profile can avoid any one kind of road, and the others none.
    avoided = () if profile == "car" and len(travel.avoid) == 1 else travel.avoid
    folder = cache.folder_for(extract, "-no-".join([profile, *avoided]))
    if not folder.is_dir():
        programs = install()
        try:
            with (
                step(f"preparing {extract.path.name} for the {profile} profile (once)") as show,
                building(folder) as scratch,
            ):
                if scratch is not None:
                    _Preparation(extract, programs, scratch, show).make(folder.name, profile, avoided)
        except (AdapterError, OSError) as error:
            raise SolverError(
                f"cannot prepare {extract.path.name} in {folder.parent} (CTSP2TSP_CACHE_DIR): {error}"
            ) from error
    cache.note_use(folder)
    return folder / _BASE


class _Preparation:
    def __init__(
        self, extract: Extract, programs: Path, scratch: Scratch, show: Callable[[str], None]
    ) -> None:
        self._extract = extract
        self._programs = programs
        self._scratch = scratch
        self._show = show
        self._stage = ""
        # What the log of `osrm-extract` says of the graph.
        self._nodes = 0
        self._small_networks_only = False

    def make(self, name: str, profile: str, avoided: tuple[str, ...]) -> None:
        """Fill the folder of this name in the scratch folder."""
        here = self._scratch.folder
        for entry in (self._programs / "profiles").iterdir():
            (here / entry.name).symlink_to(entry)
        rules = f"{profile}.lua"
        if avoided:
            rules, kinds = "avoiding.lua", ", ".join(f'"{kind}"' for kind in avoided)
            (here / rules).write_text(_AVOIDING_PROFILE.format(profile=profile, kinds=kinds))
        self._extract_roads(self._extract.readable_in(here), rules, profile)
        self._run("osrm-contract", _BASE).check()
        for file in here.glob(f"{_BASE}*"):
            file.rename(here / name / file.name)
        cache.note_source(here / name, self._extract)

    def _extract_roads(self, source: Path, rules: str, profile: str) -> None:
        options = (f"--profile={rules}", f"--output={_BASE}")
        ended = self._run("osrm-extract", *options, source.name)
        if ended.status and _has_unusable_ids(ended):
            self._show("numbering its roads afresh")
            source = renumbered(source, self._extract)
            ended = self._run("osrm-extract", *options, source.name)
        if ended.status:
            self._blame_the_map(ended, profile)
        ended.check()
        # OSRM moves a stop off a yard or a car park only if some network counts as large, which takes 1,000
        # nodes. In a small extract none has as many, so there a quarter of the whole is enough.
        if self._small_networks_only:
            size = max(2, min(self._nodes // 4, _LARGE_IN_A_SMALL_EXTRACT))
            self._run("osrm-extract", *options, f"--small-component-size={size}", source.name).check()

    def _blame_the_map(self, ended: Ended, profile: str) -> None:
        path = self._extract.path
        for line in ended.tail:
            if "no edges remaining" in line.lower():
                raise InputError(f"--roads {path.name}: the map has no roads for the {profile} profile")
            if found := re.search(r"(PBF|XML|bzip2)[ \w]* error.*", _LOG_MARKS.sub("", line)):
                raise damaged(path, found[0])

    def _run(self, name: str, *arguments: str) -> Ended:
        self._stage = name
        program = Program(name, [str(self._programs / "bin" / name), *arguments])
        return run_program(program, Job(on_log=self._follow), self._scratch)

    def _follow(self, line: str) -> None:
        text = _LOG_MARKS.sub("", line).strip()
        if found := _NO_LARGE_COMPONENT.match(text):
            self._small_networks_only = int(found[1]) > 1
        elif found := _NODE_COUNT.match(text):
            self._nodes = int(found[1])
        elif begun := _STAGE.match(text):
            self._stage = begun[0].strip().lower()
            self._show(self._stage)
        elif percent := _PERCENT.match(text):
            self._show(f"{self._stage}, {percent[0]}")


def _has_unusable_ids(ended: Ended) -> bool:
    return any(re.search(r"\bID \d+ exceeds", line) for line in ended.tail)
