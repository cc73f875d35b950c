"""Which column holds what: by the user's options, or else by the usual names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache

from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.tables.grid import HEAD_ROWS, NUMERAL, Row, cell_text
from ctsp2tsp.text import clean_label

_ADDRESS = re.compile(
    r"add?r+ess?|^addr|street|stra(ss|ß)e|anschrift|direcci[oó]n|endere[cç]o|indirizzo|post(al)?code|^zip|^plz$"
)
_CLUSTER_WORDS = ("cluster", "zone", "group", "area")
# In order of preference.
_USUAL = {
    "id": ("id", "stopid", "stop", "name", "stopname", "node", "nodeid"),
    "x": ("geometryx", "x", "xcoord", "xcoordinate", "easting"),
    "y": ("geometryy", "y", "ycoord", "ycoordinate", "northing"),
    "lat": ("geometrylat", "lat", "latitude", "stoplat"),
    "lon": ("geometrylon", "lon", "lng", "longitude", "long", "stoplon"),
    "cluster": tuple(word + ending for ending in ("", "id", "name") for word in _CLUSTER_WORDS),
    "priority": ("priority", "priorityclass"),
}
NO_COLUMN = "none"  # for the id it numbers the stops, and for a time it leaves that out
FEATURE_ID = "feature id"
OF_GEOMETRY = "geometry"  # begins the heading of a coordinate that beats any other
AXES = ("x", "y", "z", "lat", "lon")
TIMES = ("service", "earliest", "latest", "window")
_LEVEL = re.compile(r"(.*) \(cluster level (\d{1,3})\)", re.DOTALL)
_UNIT = re.compile(r"[(\[].*?[)\]]")


def plain(heading: object) -> str:
    return _plain(cell_text(heading)[:200])


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    text = unicodedata.normalize("NFKC", heading).casefold()
    return "".join(filter(str.isalnum, _UNIT.sub("", text))) or text


def outer_role(depth: int) -> str:
    """The role of the column of a level around the clusters, counted from the outermost."""
    return f"cluster {depth + 1}"


def level_heading(name: str, depth: int) -> str:
    """A heading under which a level of nested clusters is found without any option."""
    return f"{name} (cluster level {depth + 1})"


def level_name(heading: str) -> str:
    marked = _LEVEL.fullmatch(heading)
    return clean_label(marked[1] if marked else heading)


def _marked_levels(headings: list[str]) -> dict[str, list[int]]:
    marks = sorted(
        (int(mark[2]), column) for column, text in enumerate(headings) if (mark := _LEVEL.fullmatch(text))
    )
    roles = [*map(outer_role, range(len(marks) - 1)), "cluster"]
    return {role: [column] for role, (_, column) in zip(roles, marks, strict=False)}


def option_of(role: str) -> str:
    return "--each" if role == "each" else f"--{role.split()[0]}-column"


def is_called_id(heading: str) -> bool:
    """Such a column is meant to be distinct, which one of names need not be."""
    return plain(heading).endswith("id")


def address_heading(headings: list[str]) -> str | None:
    return next(
        (text for text in headings if _ADDRESS.search(plain(text)) and "mail" not in plain(text)), None
    )


def named_columns(options: ReadOptions) -> dict[str, str]:
    """The headings that the user chose, by role."""
    return {outer_role(depth): name for depth, name in enumerate(options.outer_columns)} | dict(
        options.columns
    )


def candidates(headings: Row, chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """For each role that has any, the columns that could play it, the likeliest first."""
    exact, plains = [cell_text(heading) for heading in headings], [plain(heading) for heading in headings]
    named = {
        role: [column for column, text in enumerate(exact) if text == name.strip()]
        or [column for column, text in enumerate(plains) if text == plain(name)]
        for role, name in chosen.items()
    }
    if "cluster" not in chosen:
        named |= _marked_levels(exact)
    # A column of time slots may be both the zones and the windows.
    taken = {column for role, columns in named.items() if role not in TIMES for column in columns}
    usual = {
        role: [
            column
            for name in names
            for column, text in enumerate(plains)
            if text == name and column not in taken
        ]
        for role, names in _USUAL.items()
    }
    return {role: columns for role, columns in (usual | named).items() if columns}


def find_headings(rows: list[Row], chosen: Mapping[str, str]) -> tuple[int, float]:
    """The row that names the most roles, and its merit, which is 0 if no row names any."""
    head = rows[:HEAD_ROWS]
    best, most = 0, 0.0
    for index, row in enumerate(head):
        if roles := len(candidates(row[:1000], chosen)):
            following = next((later for later in head[index + 1 :] if any(later)), row)
            merit = roles + 0.5 * (len(following) == len(row))
            if merit > most:
                best, most = index, merit
    return best, most


def likely_headings(rows: list[Row]) -> tuple[int | None, float]:
    """Without a known heading: the first full row if it is all words, and how like a table this is."""
    head = [
        (index, [text for cell in row[:1000] if (text := cell_text(cell))])
        for index, row in enumerate(rows[:HEAD_ROWS])
    ]
    widths = Counter(len(texts) for _, texts in head if len(texts) > 1)
    if not widths:
        return None, 0
    width, agreeing = max(widths.items(), key=lambda entry: (entry[1], entry[0]))
    index, texts = next((index, texts) for index, texts in head if len(texts) >= width)
    numbers = sum(bool(NUMERAL.fullmatch(text)) for text in head[-1][1])
    merit = agreeing / len(head) * (1 + numbers / max(width, len(head[-1][1]))) / 2.1
    return None if any(map(NUMERAL.fullmatch, texts)) else index, merit


def distinct(headings: Row) -> list[str]:
    """Headings under which no column is lost."""
    names: dict[str, None] = {}
    for number, heading in enumerate(headings, 1):
        name = cell_text(heading) or f"column {number}"
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)


def unused(heading: str, headings: Collection[str]) -> str:
    """`heading`, with a number after it if it is taken."""
    taken = {name.strip().lower() for name in headings}
    names = (heading if number == 1 else f"{heading}_{number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name.strip().lower() not in taken)
