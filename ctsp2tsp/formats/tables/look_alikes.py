"""Labels that are read as they stand, but look like typing errors: `north` beside `North`, or `NULL`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection

from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.text import listing

_NO_VALUE = ("null", "nan", "n/a", "<na>", "\\n")  # as databases and scripts export an empty cell
_TYPOGRAPHY = dict.fromkeys((*range(0x2010, 0x2016), 0x2212), "-") | dict.fromkeys(
    (0xB4, 0x2018, 0x2019), "'"
)
_WHOLE_NUMBER = re.compile(r"0*(\d{1,30})(\.0)?")


def warn_of_look_alike_labels(table: Columns, labels: Collection[str], kind: str = "clusters") -> None:
    spellings = defaultdict(list)
    for label in sorted(labels):
        spellings[_skeleton(label)].append(label)
    if groups := [group for group in spellings.values() if len(group) > 1]:
        by_case = all(len({label.casefold() for label in group}) == 1 for group in groups)
        alike = listing([" and ".join(map(repr, group)) for group in groups])
        how = "letter case" if by_case else "how they are written"
        table.warn(f"labels that differ only in {how} are different {kind}: {alike}")
    for label in (label for mark in _NO_VALUE for label in spellings.get(mark, ())):
        table.warn(f"{label!r} is read as a label; if it stands for none, leave those cells empty")


def _skeleton(label: str) -> str:
    """What is left of a label without its case, width, kinds of dash and quote, last dot and padding."""
    if not label.isascii():
        label = unicodedata.normalize("NFKC", label.translate(_TYPOGRAPHY))
    return number[1] if (number := _WHOLE_NUMBER.fullmatch(label)) else label.casefold().rstrip(".,;")
