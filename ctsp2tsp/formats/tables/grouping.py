"""The clusters of a table's stops, at every level, or their classes of priority."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, takewhile

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.headings import level_name, outer_role
from ctsp2tsp.formats.tables.look_alikes import warn_of_look_alike_labels
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.text import clean_label, format_cost, listing

_BLANK = "none"  # the class of the stops without a priority
_USUAL_ORDER = ("critical", "urgent", "express", "highest", "high", "medium", "normal", "low", "lowest")


def grouped(instance: Instance, table: Columns) -> Instance:
    if _is_by_priority(table):
        return _with_priorities(instance, table)
    if "cluster" in table:
        return _with_clusters(instance, table)
    sheet = table.sheet
    used = {columns[0] for columns in sheet.roles.values()}
    if others := [heading for column, heading in enumerate(sheet.headings) if column not in used]:
        table.warn(f"all stops form one cluster; to use one of {listing(others)}, give --cluster-column")
    return instance


def _is_by_priority(table: Columns) -> bool:
    options = table.options
    if "priority" not in table or "cluster" not in table:
        return "priority" in table
    named = [role for role in ("cluster", "priority") if role in options.columns]
    meant = named[0] if len(named) == 1 else options.meaning
    if meant is None:
        cluster, priority = table.heading("cluster"), table.heading("priority")
        raise table.sheet.error(
            f"it has both clusters ({cluster}) and priorities ({priority}); which is meant? "
            f"Give --cluster-column {cluster!r} for clusters, or --relax D for priorities"
        )
    if len(named) == 2:
        table.warn(f"--cluster-column and --priority-column cannot both apply; going by the {meant}")
    return meant == "priority"


def _with_clusters(instance: Instance, table: Columns) -> Instance:
    roles = [*takewhile(table.__contains__, map(outer_role, count())), "cluster"]
    names = [level_name(table.heading(role)) for role in roles]
    if len({table.column(role) for role in roles}) < len(roles):
        raise table.sheet.error(f"--cluster-column names a column twice: {listing(names)}")
    levels = [table.labels(role) for role in roles]
    for depth, name in enumerate(names):
        distinct = set(levels[depth])
        warn_of_look_alike_labels(table, distinct)
        if "" in distinct:
            _fill_empty(table, instance.ids, levels[depth], "cluster" if len(roles) == 1 else name)
    nested = instance.with_levels(levels, names)
    if len(roles) > 1 and len(set(levels[0])) > len(set(levels[-1])) and nested.m == len(set(levels[0])):
        table.warn(
            f"every {names[0]} lies within one {names[-1]}; --cluster-column takes the outermost first"
        )
    return nested


def _fill_empty(table: Columns, ids: Sequence[StopId], labels: list[str], name: str) -> None:
    """Make each stop without a label a cluster of its own."""
    taken = set(labels)
    empty = [record for record, label in enumerate(labels) if not label]
    for record in empty:
        labels[record] = f"({ids[record]})"
        while labels[record] in taken:
            labels[record] = f"({labels[record]})"
        taken.add(labels[record])
    if places := _places(table, ids, empty):
        table.warn(f"a stop with an empty {name} cell is a cluster of its own: {places}")


def _places(table: Columns, ids: Sequence[StopId], records: Sequence[int]) -> str:
    """These stops and their rows, depots aside."""
    depots = set(map(clean_label, table.options.depots))
    stops = [record for record in records if clean_label(str(ids[record])) not in depots]
    return listing([f"{ids[record]} ({table.sheet.place(record)})" for record in stops])


def _with_priorities(instance: Instance, table: Columns) -> Instance:
    names = (clean_label(table.heading("priority")),)
    try:
        values = table.numbers(["priority"])[:, 0]
    except InputError as error:
        return _with_worded_priorities(instance, table, error)
    for record in np.flatnonzero(np.isneginf(values))[:1]:
        raise table.sheet.error("the priority is not finite", record)
    blank = ~np.isfinite(values)
    if places := _places(table, instance.ids, np.flatnonzero(blank).tolist()):
        table.warn(f"stops without a priority come last: {places}")
    classes, ranks = np.unique(np.where(blank, np.inf, values), return_inverse=True)
    labels = tuple(_BLANK if value == np.inf else format_cost(value) for value in classes.tolist())
    return replace(instance, clusters=ranks, labels=labels, level_names=names, relax=0)


def _with_worded_priorities(instance: Instance, table: Columns, error: InputError) -> Instance:
    """Words have no order of their own, so `--order` must give it."""
    labels = table.labels("priority")
    words = [word for word in dict.fromkeys(labels) if word]
    if not any(char.isalpha() for word in words for char in word):
        raise error
    blanks = _places(table, instance.ids, [record for record, label in enumerate(labels) if not label])
    if table.options.meaning != "cluster":
        order = ",".join(sorted(words, key=_urgency)[:20] + [_BLANK] * bool(blanks))
        column = f"--priority-column {shlex.quote(table.heading('priority'))} " * ("cluster" in table)
        raise InputError(
            f"{error}; for priorities in words, list them from the most urgent: "
            f"{column}--order {shlex.quote(order)}"
        ) from error
    warn_of_look_alike_labels(table, set(labels))
    if blanks:
        table.warn(f"stops without a priority are the class {_BLANK!r} of --order: {blanks}")
    names = [clean_label(table.heading("priority"))]
    return replace(instance.with_levels([[label or _BLANK for label in labels]], names), relax=0)


def _urgency(word: str) -> tuple[int, str]:
    """A guess, for the hint alone."""
    usual = word.casefold() if word.casefold() in _USUAL_ORDER else "normal"
    return _USUAL_ORDER.index(usual), word
