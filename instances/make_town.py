"""Write the made-up town: its map `town.osm`, its stops `town.csv`, and those with times, `town-times.csv`.

Run `python instances/make_town.py`.

A river with two bridges parts the old town's one-way lanes from the east bank. A lane winds up a hill, and
an island in the bay has streets but no bridge. It all lies in the open Atlantic, where no real map has roads.
"""

import csv
import math
import random
from itertools import pairwise
from pathlib import Path

LATITUDE, LONGITUDE = 36.0, -40.0
METRES_PER_DEGREE = 111_195
ISLAND = (1500.0, -1700.0)  # its middle, in metres east and north

TIMES = {  # the window and the time at the stop, for the few that have their own
    "DEPOT": ("08:00-12:00", ""),
    "S05": ("10:30-", ""),
    "S17": ("-11:00", "10 min"),
    "S26": ("08:00-08:30", ""),
    "S38": ("09:30-10:00", "8 min"),
    "S45": ("08:30-09:30", ""),
}

Point = tuple[float, float]


class Town:
    def __init__(self) -> None:
        self.nodes: dict[Point, int] = {}
        self.ways: list[tuple[list[int], dict[str, str]]] = []
        self.addresses: dict[str, list[tuple[str, Point]]] = {}  # by zone: each street and place

    def street(self, name: str, points: list[Point], zone: str = "", **tags: str) -> None:
        numbers = [self.nodes.setdefault(point, len(self.nodes) + 1) for point in points]
        self.ways.append((numbers, {"highway": "residential", "name": name, **tags}))
        places = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(points)]
        self.addresses.setdefault(zone, []).extend((name, place) for place in places)

    def grid(self, zone: str, corner: Point, size: tuple[int, int], block: Point, *, one_way: bool) -> None:
        """With `one_way`, the inner streets run in turns one way and the other."""
        xs, ys = ([corner[axis] + block[axis] * k for k in range(size[axis])] for axis in (0, 1))
        for kind, lines in (
            ("Street", [[(x, y) for x in xs] for y in ys]),
            ("Lane", [[(x, y) for y in ys] for x in xs]),
        ):
            for k, line in enumerate(lines):
                tags = {"oneway": "yes"} if one_way and 0 < k < len(lines) - 1 else {}
                self.street(f"{zone} {kind} {chr(65 + k)}", line[:: 1 if k % 2 else -1], zone, **tags)


def curve(start: Point, end: Point, swing: float, turns: float = 0.5, steps: int = 10) -> list[Point]:
    """A line that swings to either side."""
    east, north = end[0] - start[0], end[1] - start[1]
    shares = [k / steps for k in range(1, steps)]
    sides = [swing * math.sin(2 * math.pi * turns * share) / math.hypot(east, north) for share in shares]
    between = [
        (start[0] + share * east - side * north, start[1] + share * north + side * east)
        for share, side in zip(shares, sides, strict=True)
    ]
    return [start, *between, end]


def build() -> Town:
    town = Town()
    town.grid("Old Town", (0, 0), (7, 7), (110, 100), one_way=True)
    town.grid("Mill", (0, 900), (5, 4), (165, 130), one_way=False)
    town.grid("Market", (1100, 500), (6, 6), (130, 120), one_way=True)
    town.grid("Harbour", (1100, -250), (6, 4), (170, 140), one_way=False)
    town.grid("Island", (ISLAND[0] - 100, ISLAND[1] - 100), (3, 3), (100, 100), one_way=False)
    town.street("South Bridge", curve((660, 100), (1100, 30), 40), highway="secondary")
    town.street("North Bridge", curve((660, 1160), (1100, 1100), 50), highway="secondary")
    town.street("Mill Road", curve((110, 600), (165, 900), 50), highway="tertiary")
    town.street("River Road", curve((660, 600), (660, 900), -60), highway="tertiary")
    town.street("Quay Road", curve((1270, 170), (1230, 500), 40), highway="tertiary")
    town.street("East Road", curve((1950, 170), (1750, 620), -110), highway="tertiary")
    town.street("Hill Road", curve((1750, 980), (2500, 1300), 130, 2.5, 50), "Hill")
    town.street("Ridge Road", curve((2500, 1300), (1950, 30), 260, steps=24), "Hill", oneway="yes")
    town.street("Weir Path", curve((660, 500), (1100, 620), 15), highway="cycleway", foot="yes")
    return town


def degrees(point: Point) -> tuple[str, str]:
    """Latitude and longitude. The plan is bent a little, as towns are."""
    x, y = point
    east, north = x + 55 * math.sin(y / 420), y + 65 * math.sin(x / 520)
    longitude = LONGITUDE + east / METRES_PER_DEGREE / math.cos(math.radians(LATITUDE))
    return f"{LATITUDE + north / METRES_PER_DEGREE:.6f}", f"{longitude:.6f}"


def map_text(town: Town) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<osm version="0.6" copyright="Map of a made-up town">',
    ]
    for point, number in town.nodes.items():
        latitude, longitude = degrees(point)
        lines.append(f'<node id="{number}" lat="{latitude}" lon="{longitude}"/>')
    for number, (nodes, tags) in enumerate(town.ways, 1):
        parts = [f'<nd ref="{node}"/>' for node in nodes] + [
            f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()
        ]
        lines.append(f'<way id="{number}">{"".join(parts)}</way>')
    return "\n".join([*lines, "</osm>", ""])


def stop_rows(town: Town) -> list[list[str]]:
    chance = random.Random(1)
    rows = [
        ["id", "address", "lat", "lon", "zone", "bank"],
        ["DEPOT", "South Bridge 1", *degrees((885, 104)), "", ""],
    ]
    for zone, count, bank in (
        ("Old Town", 14, "West"),
        ("Mill", 9, "West"),
        ("Market", 12, "East"),
        ("Hill", 6, "East"),
        ("Harbour", 9, "East"),
    ):
        for street, place in chance.sample(town.addresses[zone], count):
            rows.append(
                [f"S{len(rows) - 1:02}", f"{street} {chance.randint(1, 60)}", *degrees(place), zone, bank]
            )
    return rows


def main() -> None:
    town, folder = build(), Path(__file__).parent
    (folder / "town.osm").write_text(map_text(town), encoding="utf-8")
    headings, *stops = stop_rows(town)
    timed = [[*headings, "window", "service"], *([*row, *TIMES.get(row[0], ("", ""))] for row in stops)]
    for name, rows in (("town.csv", [headings, *stops]), ("town-times.csv", timed)):
        with (folder / name).open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
