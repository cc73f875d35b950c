"""A problem as two files, NAME.json and NAME.npy. They are for the HiGHS worker and `--keep-files`."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np

from ctsp2tsp_adapters.contract import Ints, Job, Tsp
from ctsp2tsp_adapters.routing import TOP, Clause, Link, Routing

_VERSION = 2


@dataclass(frozen=True)
class Task:
    formulation: str
    groups: list[int]  # each stop's cluster, or its rank
    start: list[int]  # a valid tour
    seed: int
    threads: int
    ring: bool = False
    relax: int = 0
    outer: list[list[int]] = field(default_factory=list)  # as in `Tsp`
    parents: list[int] = field(default_factory=list)  # as in `Routing`
    clauses: tuple[Clause, ...] = ()

    def routing(self, matrix: Ints) -> Routing:
        """The costs and the rules, counted from stop 0."""
        clauses = (Clause(tuple(Link(*link) for link in links), price) for links, price in self.clauses)
        return Routing(matrix, np.array(self.parents or [TOP] * len(matrix)), True, tuple(clauses))

    @classmethod
    def of_tsp(cls, formulation: str, tsp: Tsp, start: Ints, job: Job) -> Self:
        clusters, outer = tsp.clusters.tolist(), [level.tolist() for level in tsp.outer]
        return cls(formulation, clusters, start.tolist(), job.seed, job.threads, tsp.ring, outer=outer)

    @classmethod
    def of_routing(cls, formulation: str, routing: Routing, start: Ints, job: Job) -> Self:
        groups = routing.parents[: routing.n] if routing.ranks is None else routing.ranks
        task = cls(formulation, groups.tolist(), start.tolist(), job.seed, job.threads, relax=routing.relax)
        return replace(task, parents=routing.parents.tolist(), clauses=routing.clauses)

    def save(self, folder: Path, name: str, row_blocks: Iterable[Ints]) -> None:
        (folder / f"{name}.json").write_text(json.dumps({"version": _VERSION, **vars(self)}))
        header = {"descr": np.dtype(np.int64).str, "fortran_order": False, "shape": (len(self.groups),) * 2}
        with (folder / f"{name}.npy").open("wb") as stream:
            np.lib.format.write_array_header_1_0(stream, header)
            for rows in row_blocks:
                stream.write(rows.astype(np.int64).tobytes())

    @classmethod
    def load(cls, folder: Path, name: str) -> tuple[Self, Ints]:
        """The task and its costs, which hold no penalty."""
        settings = json.loads((folder / f"{name}.json").read_text())
        del settings["version"]
        return cls(**settings), np.load(folder / f"{name}.npy")
