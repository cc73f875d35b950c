"""The tours in records/, each of which beats a published cost.

A tour is called STEM.COST.tour.gz, or NAME.COST.tour.gz where two instance files share a stem.
"""

import gzip
from pathlib import Path

from benchmarks.harness import Case

_FOLDER = Path(__file__).with_name("records")
_SUFFIX = ".tour.gz"


def record_tours(instance: Path) -> dict[int, Path]:
    """The instance's tours, by the cost in their names."""
    named = {path: path.name.removesuffix(_SUFFIX).rpartition(".") for path in _FOLDER.glob(f"*{_SUFFIX}")}
    return {
        int(cost): path for path, (name, _, cost) in named.items() if name in (instance.stem, instance.name)
    }


def keep_if_record(case: Case, cost: int, tour: Path) -> None:
    """Store a tour that beats the published cost and our earlier record, in place of that record."""
    earlier = record_tours(case.path)
    if cost < min([case.cost, *earlier]):
        packed = gzip.compress(tour.read_bytes(), mtime=0)
        (_FOLDER / f"{case.path.stem}.{cost}{_SUFFIX}").write_bytes(packed)
        for path in earlier.values():
            path.unlink()
