"""Time windows in research files: TSPLIB's sections, and the bare layout of the usual TSPTW instances."""

import re
from dataclasses import replace

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tsplib.keywords import KeywordFile, Section, is_number
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.limits import MAX_MATRIX_STOPS
from ctsp2tsp.model.times.stated import Column, Times

SECTIONS = {"TIME_WINDOW_SECTION": ("earliest", "latest"), "SERVICE_TIME_SECTION": ("service",)}

_COMMENT = re.compile("#.*")
_COUNT = re.compile(r"\s*(\d{1,9})[^\S\n]*\n\s*(.*)")
_ENDS = 2000  # so many characters at either end tell the bare layout


def with_sections(file: KeywordFile, instance: Instance, no_limit: float | None = None) -> Instance:
    """The times of its sections, with the clock still off. A latest time of `no_limit` means none."""
    columns: dict[str, Column] = {}
    for name, roles in SECTIONS.items():
        if section := file.sections.get(name):
            rows = _rows_by_stop(section, instance, len(roles))
            lines = [line for line, _ in rows]
            for place, role in enumerate(roles):
                cells = [
                    None if role == "latest" and row[place] == no_limit else row[place] for _, row in rows
                ]
                columns[role] = Column(cells, role, file.source.name, lines)
    return replace(instance, times=instance.times._replace(**columns))  # type: ignore[arg-type]


def _rows_by_stop(section: Section, instance: Instance, width: int) -> list[tuple[int, list[float]]]:
    """Each stop's line and numbers, which are NaN for a stop that is not listed."""
    rows: dict[int, tuple[int, list[float]]] = {}
    for line, (stop, *words) in section.rows():
        if stop == "-1" and not words:
            continue
        index = instance.index_by_id.get(stop)
        if len(words) != width or not all(map(is_number, words)):
            wanted = "its earliest and latest time" if width == 2 else "its time"
            raise section.source.error(f"a row of {section.name} is a stop and {wanted}", line)
        if index is None or index in rows:
            fault = "is not in the instance" if index is None else "comes twice"
            raise section.source.error(f"stop {stop[:40]} {fault}", line)
        rows[index] = line, list(map(float, words))
    return [rows.get(index, (section.line, [np.nan] * width)) for index in range(instance.n)]


def is_bare_tsptw(source: Source) -> bool:
    """A count, a matrix, and rows of two numbers, as against a count and rows of coordinates."""
    head = _COUNT.match(_COMMENT.sub("", source.text[:_ENDS]))
    if not head or not all(map(is_number, first := head[2].split()[:-1])):
        return False
    last = _COMMENT.sub("", source.text[-_ENDS:]).rstrip().rpartition("\n")[2].split()
    count = int(head[1])
    if len(last) != 2 or not all(map(is_number, last)):
        return False
    return len(first) >= 4 or len(_COMMENT.sub("", source.text).split()) == 1 + count * (count + 2)


def read_bare_tsptw(source: Source) -> Instance:
    """Its stops count from 0, which is the depot. The matrix includes the service, and the clock is on."""
    section = Section(source, "", 1, _COMMENT.sub("", source.text))
    n = int(section.text.split(maxsplit=1)[0])
    if n > MAX_MATRIX_STOPS:
        raise section.error_at(0, f"a matrix of {n:,} stops is over the limit of {MAX_MATRIX_STOPS:,}")
    values, wanted = section.numbers()[1:], n * (n + 2)
    if len(values) != wanted:
        cause = f"a matrix and windows for {n:,} stops are {wanted:,} numbers, not {len(values):,}"
        raise section.error_at(wanted, cause + "; is the file cut short?" * (len(values) < wanted))
    if np.isnan(values).any():
        raise section.error_at(1 + int(np.isnan(values).argmax()), "NaN is neither a cost nor a time")
    earliest, latest = values[n * n :].reshape(n, 2).T.tolist()
    try:
        return (
            Instance(
                ids=range(n),
                clusters=np.zeros(n, np.int64),
                labels=("1",),
                costs=MatrixCosts(values[: n * n].reshape(n, n)),
                name=source.stem,
                times=Times(earliest=Column(earliest, "earliest"), latest=Column(latest, "latest")),
            )
            .with_route(start=0)
            .with_times()
        )
    except InputError as error:
        raise source.error(str(error)) from error
