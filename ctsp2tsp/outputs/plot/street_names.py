"""Where a picture writes the names of streets: along straight stretches, and clear of each other."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.streets import PATH, Street

_MOST_NAMES = 70
_STRAIGHTNESS = 0.96  # the least ratio of a stretch's chord to its length
_SHARES = (0.5, 0.3, 0.7, 0.15, 0.85)  # how far along a street its name is tried
_CLEARANCE = 2.2  # in letters


class StreetName(NamedTuple):
    text: str
    place: Floats
    degrees: float  # on paper, from −90 to 90


def lengths_along(line: Floats, stretch: float) -> Floats:
    """From the beginning of a line to each of its points."""
    return np.append(0, np.hypot(*(np.diff(line, axis=0) * (1, stretch)).T).cumsum())


def points_at(line: Floats, lengths: Floats, wanted: Floats) -> Floats:
    return np.column_stack([np.interp(wanted, lengths, values) for values in line.T])


def street_names(
    streets: Sequence[Street], shown: Floats, stops: Floats, stretch: float, letter: float
) -> list[StreetName]:
    """Each name once, within the box of `shown` and clear of `stops`. `letter` is a letter's width in x."""
    low, high = shown.min(axis=0) - 2 * letter, shown.max(axis=0) + 2 * letter
    names: dict[str, StreetName] = {}
    taken = stops * (1, stretch)
    for street in sorted(streets, key=lambda each: (each.rank, -len(each.line))):
        if not street.name or street.rank == PATH or street.name in names or len(names) == _MOST_NAMES:
            continue
        lengths, width = lengths_along(street.line, stretch), letter * len(street.name)
        for share in _SHARES if lengths[-1] >= width else ():
            start = np.clip(share * lengths[-1] - width / 2, 0, lengths[-1] - width)
            letters = points_at(street.line, lengths, start + np.linspace(0, width, len(street.name) + 1))
            flat = letters * (1, stretch)
            east, north = flat[-1] - flat[0]
            is_clear = _is_clear(flat, taken, _CLEARANCE * letter)
            if (
                np.hypot(east, north) >= _STRAIGHTNESS * width
                and is_clear
                and ((low < letters) & (letters < high)).all()
            ):
                degrees = (np.degrees(np.arctan2(north, east)) + 90) % 180 - 90
                names[street.name] = StreetName(street.name, letters.mean(axis=0), float(degrees))
                taken = np.concatenate([taken, flat])
                break
    return list(names.values())


def _is_clear(letters: Floats, taken: Floats, clearance: float) -> bool:
    near = taken[
        ((letters.min(axis=0) - clearance < taken) & (taken < letters.max(axis=0) + clearance)).all(axis=1)
    ]
    return bool((np.linalg.norm(letters[:, None] - near, axis=2) > clearance).all())
