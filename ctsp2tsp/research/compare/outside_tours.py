"""Tours made elsewhere, as one more competitor."""

import os
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.api.verifying import verify
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tours.files import read_tour
from ctsp2tsp.research.compare.plan import Problem
from ctsp2tsp.research.compare.rows import Row
from ctsp2tsp.research.compare.runs import Run
from ctsp2tsp.text import listing


class OutsideTours(NamedTuple):
    name: str
    rows: list[Row]
    warnings: list[str]


def read_outside_tours(source: str, problems: Sequence[Problem]) -> OutsideTours:
    """`source` is `[NAME=]PATH`: a tour, or a folder of tours whose names begin with their instances'."""
    name, _, place = (
        ("", "", source) if os.path.exists(source) or "=" not in source else source.partition("=")
    )
    if not os.path.exists(place):
        raise InputError(f"--tours {place}: there is no such file or folder")
    path = Path(place)
    name = name.strip() or (path.resolve().name if path.is_dir() else path.stem)
    files = _files(path, problems)
    owned = defaultdict(list)
    for relative, file in files.items():
        owned[_owner(relative, problems)].append(file)
    unmatched = owned.pop(None, [])
    if not owned and unmatched and len(problems) == 1:
        owned[problems[0].name], unmatched = unmatched, []
    if not owned:
        example = f"{Path(problems[0].file).stem}.tour"
        raise InputError(
            f"--tours {path}: no file is named after one of the instances, as {example} would be"
        )

    rows = []
    for problem in problems:
        rows += [Row(problem, name, None, _judge(problem, file), str(file)) for file in owned[problem.name]]
        if not owned[problem.name]:
            rows.append(Row(problem, name, None, Run(status="failed", message=f"{path} has no tour for it")))
    warnings = (
        [f"--tours {path}: named after no instance, so left out: {listing(unmatched, 5)}"]
        if unmatched
        else []
    )
    return OutsideTours(name, rows, warnings)


def _files(path: Path, problems: Sequence[Problem]) -> dict[str, Path]:
    if not path.is_dir():
        return {path.name: path}
    instances = {os.path.realpath(problem.file) for problem in problems}
    return {
        file.relative_to(path).as_posix(): file
        for file in sorted([*path.glob("[!.]*"), *path.glob("[!.]*/[!.]*")])
        if file.is_file() and os.path.realpath(file) not in instances
    }


def _owner(relative: str, problems: Sequence[Problem]) -> str | None:
    """The problem with the longest name that the tour's path, or its file name, begins with."""
    matches = [
        (len(start), problem.name)
        for problem in problems
        for start in (problem.name, Path(problem.file).name, Path(problem.file).stem)
        for text in (relative, relative.rpartition("/")[2])
        if text.startswith(start) and not text[len(start) : len(start) + 1].isalnum()
    ]
    return max(matches)[1] if matches else None


def _judge(problem: Problem, file: Path) -> Run:
    try:
        stated = read_tour(file, problem.instance)
        report = verify(problem.instance, stated.tour, claimed=stated.claimed)
    except InputError as error:
        return Run(status="invalid", message=str(error))
    if not report.feasible:
        return Run(status="invalid", message=listing([each.message for each in report.violations], most=3))
    notes = [*stated.warnings, *report.warnings]
    if report.claim and report.claim.verdict == "wrong":
        notes.append(f"the file's cost {report.claim.message}")
    return Run(status="feasible", cost=report.cost, objective=report.objective, message="; ".join(notes))
