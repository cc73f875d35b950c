"""What the benchmarks share: the corpus, whole-process timing and Markdown tables."""

import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple


class Case(NamedTuple):
    path: Path
    name: str
    n: int
    cost: int  # optimal or best known
    row: dict[str, str]  # the whole line of the corpus's table


class Timed(NamedTuple):
    output: str
    wall: float
    cpu: float
    peak_megabytes: float  # of the largest single process

    @property
    def json(self) -> dict[str, Any]:
        return dict(json.loads(self.output))


def corpus_folder() -> Path:
    return Path(os.environ.get("CTSP2TSP_CORPUS") or sys.exit("set CTSP2TSP_CORPUS to the corpus folder"))


def cases(folder: str, *sets: str) -> list[Case]:
    """The instances of `ctsp`, `ctspd` or `tsplib`; `sets` picks among small, medium, large and other."""
    corpus = corpus_folder()
    with (corpus / f"{folder}.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["cost"] and (not sets or row["set"] in sets)]
    files = corpus.resolve() / folder
    return [
        Case(
            files / row["file"],
            row.get("published_name") or row["file"],
            int(row["n"]),
            int(row["cost"]),
            row,
        )
        for row in rows
    ]


def time_process(command: Sequence[object], cwd: Path | None = None) -> Timed:
    """Run a command to its end. CPU time includes the children that it waited for."""
    words = [str(word) for word in command]
    began = time.perf_counter()
    with subprocess.Popen(
        words, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - began
    if status:
        raise RuntimeError(f"{' '.join(words)} failed: {output[-500:]}")
    return Timed(output, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def time_cli(*arguments: object) -> Timed:
    """Time `ctsp2tsp ARGUMENTS --json` as a whole process."""
    return time_process([sys.executable, "-m", "ctsp2tsp", *arguments, "--json"])


def percent_gap(cost: float, best: float) -> float:
    return 100 * (cost - best) / best


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_headings(*headings: str) -> None:
    print()
    print_row(*headings)
    print_row(*["---"] * len(headings))
