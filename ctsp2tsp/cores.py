"""How many cores this process can use: those that it may run on, and no more than its CPU quota pays for."""

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_OWN_PROCESS = Path("/proc/self")


def available_cores(process: Path = _OWN_PROCESS) -> int:
    """A quota of 1.5 cores counts as 2, since a single thread would leave a third of it unused."""
    return min([len(usable_cores()), *(max(1, math.ceil(quota)) for quota in _quotas(process))])


def usable_cores() -> set[int]:
    """The numbers of the cores that this process may run on."""
    return os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else set(range(os.cpu_count() or 1))


def _quotas(process: Path) -> Iterator[float]:
    """In cores, for each control group that limits the process: its own, and those above it."""
    for folder in _control_groups(process):
        words = _text(folder / "cpu.max").split()  # cgroup v2
        words = words or [_text(folder / name) for name in ("cpu.cfs_quota_us", "cpu.cfs_period_us")]  # v1
        # Without a quota, v2 says "max" and v1 says -1.
        if len(words) == 2 and all(word.isdecimal() and int(word) > 0 for word in words):
            yield int(words[0]) / int(words[1])


def _control_groups(process: Path) -> Iterator[Path]:
    groups = {}
    for line in _text(process / "cgroup").splitlines():
        if found := re.fullmatch(r"\d+:([^:]*):(/.*)", line):
            if not found[1]:
                groups["cgroup2"] = PurePosixPath(found[2])
            elif "cpu" in found[1].split(","):
                groups["cgroup"] = PurePosixPath(found[2])
    for line in _text(process / "mountinfo").splitlines():
        found = re.fullmatch(r"(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S* (\S+)", line)
        if found and found[3] in groups and (found[3] == "cgroup2" or "cpu" in found[4].split(",")):
            root, mount, group = _unescaped(found[1]), Path(_unescaped(found[2])), groups[found[3]]
            # A container's mount often begins at its own group, whatever the group is called outside.
            is_below = group.is_relative_to(root) and ".." not in group.parts
            inside = group.relative_to(root) if is_below else PurePosixPath()
            yield from (mount / each for each in (inside, *inside.parents))


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda found: chr(int(found[1], 8)), field)


def _text(path: Path) -> str:
    """Empty where there is no such file, as on macOS."""
    try:
        return os.fsdecode(path.read_bytes()).strip()
    except OSError:
        return ""
