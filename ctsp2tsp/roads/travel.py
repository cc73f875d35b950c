"""How the vehicle travels: its profile, its side of the street, and the kinds of road that it avoids."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from ctsp2tsp.errors import InputError

PROFILES = ("car", "bicycle", "foot")
AVOIDABLE = ("ferry", "toll", "motorway")


class Travel(NamedTuple):
    profile: str | None = None  # None leaves it to a server's URL, and means `car` on a map
    curb: bool = False
    avoid: tuple[str, ...] = ()

    @classmethod
    def checked(cls, profile: str | None, curb: bool, avoid: str | Iterable[str] | None) -> Self:
        """`avoid` holds kinds of road, alone or joined by commas."""
        if profile not in (None, *PROFILES):
            raise InputError(f"--profile must be car, bicycle or foot, not {profile!r}")
        given = [avoid] if isinstance(avoid, str) else avoid or ()
        kinds = {kind.strip().lower() for each in given for kind in str(each).split(",")}
        if unknown := sorted(kinds - set(AVOIDABLE)):
            raise InputError(f"--avoid must be ferry, toll or motorway, not {unknown[0]!r}")
        if profile not in (None, "car") and (for_cars := sorted(kinds - {"ferry"})):
            raise InputError(f"--avoid {for_cars[0]} is for cars; --profile {profile} can avoid only ferries")
        return cls(profile, bool(curb), tuple(sorted(kinds)))

    def options(self, places: int) -> dict[str, str]:
        """OSRM's options for a request about this many places. Costs and streets must get the same."""
        options = {"approaches": ";".join(["curb"] * places)} if self.curb else {}
        return options | ({"exclude": ",".join(self.avoid)} if self.avoid else {})

    @property
    def restrictions(self) -> list[str]:
        """The options that can put a stop out of reach."""
        return ["--curb"] * self.curb + [f"--avoid {kind}" for kind in self.avoid]
