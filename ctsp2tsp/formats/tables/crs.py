"""What the coordinates of a GeoJSON file mean, by its `crs` member."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ctsp2tsp.errors import install_command
from ctsp2tsp.model.arrays import Floats

PLANE = "a plane without a coordinate system"

_WGS_84 = re.compile(r"(.*\W)?(CRS:?84h?|EPSG\W+([\d.]+\W+)?4326|WGS ?84)", re.IGNORECASE)
_LARGEST_DISTORTION = 0.01


class Meaning(NamedTuple):
    planar: bool
    places: Floats | None  # longitude and latitude in WGS 84, if they can be told


def look_like_degrees(points: Floats) -> bool:
    return not (np.abs(points) > (360, 90)).any()


def meaning_of(crs: Any, points: Floats, warn: Callable[[str], None]) -> Meaning:
    """`points` has x, y and z, with NaN where there is none."""
    name, flat = _name(crs), points[:, :2]
    if name is None or _WGS_84.fullmatch(name):
        return Meaning(False, flat)
    if name == PLANE:
        return Meaning(True, None)
    try:
        import pyproj
    except ImportError:
        if not look_like_degrees(flat):
            return Meaning(True, None)
        warn(f"{name} is taken for longitude and latitude; to be sure, {install_command('geo')}")
        return Meaning(False, flat)
    try:
        system = pyproj.CRS.from_user_input(name)
    except (pyproj.exceptions.CRSError, UnicodeError):
        warn(f"the coordinate system {name!r} is unknown, and is taken for a plane; see --lat-column")
        return Meaning(True, None)
    planar = not (system.is_geographic or system.is_geocentric)
    try:
        to_degrees = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True)
        x, y, z = np.nan_to_num(points).T.tolist()
        places = np.column_stack(to_degrees.transform(x, y, z)[:2])
    except pyproj.exceptions.ProjError:  # such as the grid of a building site
        return Meaning(planar, None if planar else flat)
    missing = np.isnan(flat).any(axis=1)
    places[missing] = np.nan
    if not np.isfinite(places[~missing]).all():
        return Meaning(planar, None if planar else flat)
    if system.is_projected and not missing.all():
        _warn_of_distortion(system, flat[~missing][0], to_degrees, warn)
    return Meaning(planar, places)


def _name(crs: Any) -> str | None:
    if not isinstance(crs, dict):
        return str(crs)[:10_000] if crs else None
    properties = crs.get("properties")
    if not isinstance(properties, dict):
        return None
    name = f"EPSG:{properties['code']}" if "code" in properties else None
    name = properties.get("name") or properties.get("urn") or properties.get("href") or name
    return None if name is None else str(name)[:10_000].strip()


def _warn_of_distortion(system: Any, point: Floats, to_degrees: Any, warn: Callable[[str], None]) -> None:
    """Measure one unit of the map along each axis on the ground."""
    from pyproj import Geod

    x, y = point.tolist()
    lon, lat = to_degrees.transform([x, x + 1, x], [y, y, y + 1])
    metres = np.array(Geod(ellps="WGS84").inv([lon[0]] * 2, [lat[0]] * 2, lon[1:], lat[1:])[2])
    shrinking = max(metres / system.axis_info[0].unit_conversion_factor, key=lambda ratio: abs(ratio - 1))
    if shrinking > 0 and abs(shrinking - 1) > _LARGEST_DISTORTION:
        warn(
            f"distances on the map of {system.name} are {1 / shrinking:.2f} times the true ones here; "
            "for true metres, export the stops in WGS 84"
        )
