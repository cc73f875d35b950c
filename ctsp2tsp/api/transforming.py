"""Write the +M instance for a TSP solver, or the papers' model for an integer-programming one."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.limits import MAX_TRANSFORM_STOPS
from ctsp2tsp.reductions import portable_reduction
from ctsp2tsp.reductions.penalty import parse_penalty
from ctsp2tsp.reductions.splitting import flattened
from ctsp2tsp.text import format_cost
from ctsp2tsp_adapters.contract import AdapterError, Tsp
from ctsp2tsp_adapters.tsplib_file import write_tsplib

_MODEL_SUFFIXES = (".lp", ".mps")


@dataclass(frozen=True)
class Transformation:
    """What `transform` wrote. A valid tour of length L in the file has the true cost (L − offset) / scale.

    Attributes:
        n: The number of stops.
        m: The number of clusters.
        dimension: The number of nodes in the file.
        penalty: M, in the input's units.
        scale: The factor that made the costs whole numbers.
        offset: What the penalties add to the length of every valid tour.
        warnings: Whatever looked doubtful.

    Examples:
        >>> instance = ctsp2tsp.read("instances/demo100.gtsp")
        >>> written = ctsp2tsp.transform(instance, "plain.tsp", penalty=5000)
        >>> (48048 - written.offset) / written.scale
        8048.0
    """

    n: int
    m: int
    dimension: int  # nodes in the file: the stops in their order, and last a free one for some open routes
    penalty: Cost  # M in the input's units
    scale: float
    offset: int
    warnings: list[str]

    @property
    def way_back(self) -> str:
        """The formula for the true cost."""
        shifted = f"length {'-' if self.offset >= 0 else '+'} {abs(self.offset)}"
        return shifted if self.scale == 1 else f"({shifted}) / {format_cost(self.scale)}"

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def transform(instance: Instance, path: StrPath, *, penalty: str | float = "auto") -> Transformation:
    """Write the problem as a plain TSP, with M added to each edge between clusters.

    Args:
        instance: The problem.
        path: The TSPLIB file to write. The suffix .lp or .mps gives Chisman's integer program instead,
            with MTZ constraints.
        penalty: M, as for `solve`.

    Returns:
        What was written, and how a length in it turns back into the true cost.

    Raises:
        InputError: A TSP cannot state this problem, or its matrix would be too large.

    Examples:
        >>> instance = ctsp2tsp.read("instances/demo100.gtsp")
        >>> ctsp2tsp.transform(instance, "plain.tsp", penalty=5000).way_back
        'length - 40000'
    """
    if instance.partly_relaxed:
        raise InputError(
            f"with d = {instance.relax} and {instance.m} classes the problem is not a TSP; "
            "give --relax 0, or use `solve`"
        )
    if instance.rules:
        raise InputError("a TSP cannot state rules; leave them out, or solve with --solver eax or exact")
    if instance.n > MAX_TRANSFORM_STOPS:
        raise InputError(
            f"the matrix of {instance.n:,} stops is over the limit of {MAX_TRANSFORM_STOPS:,} stops; "
            "`solve --solver eax` needs no matrix"
        )
    if instance.has_windows:
        raise InputError("a TSP cannot state time windows; leave the clock's options out, or use `solve`")
    choice, price = parse_penalty(penalty), instance.split_price
    if price is not None and choice != "auto":
        raise InputError("--split-price and --penalty each set M; give one")
    flat, added = flattened(instance)
    reduction = portable_reduction(flat, choice)
    tsp, units = reduction.tsp, reduction.units
    is_model = Path(path).suffix.lower() in _MODEL_SUFFIXES
    offset = units.offset - tsp.tour_penalty * is_model  # the model has constraints in place of M
    offset += round(added * units.scale)
    warnings = [*instance.warnings, *reduction.warnings]
    shown = reduction.penalty if price is None else price
    written = Transformation(instance.n, instance.m, tsp.n, shown, units.scale, offset, warnings)
    with replacing(path) as draft:
        if is_model:
            _write_model(tsp, draft)
        else:
            meaning = f"M = {tsp.penalty}, m = {tsp.m}, true cost" if price is None else "cost with splits"
            _write_matrix(tsp, draft, instance.name, f"{meaning} = {written.way_back}")
    return written


def _write_matrix(tsp: Tsp, path: Path, name: str, comment: str) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        write_tsplib(tsp, stream, name=name, comment=comment)


def _write_model(tsp: Tsp, path: Path) -> None:
    from ctsp2tsp_adapters.highs import export_mtz

    try:
        export_mtz(tsp, path)
    except AdapterError as error:
        raise InputError(str(error)) from error
