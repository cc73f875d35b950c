"""The colours and shapes of drawings. Each cluster has both, so that nothing rests on colour alone."""

import colorsys

import numpy as np

from ctsp2tsp.model.arrays import Floats

INK = "#222831"
FAULT = "#e0001a"
PRICED = "#a85400"  # of a rule that is broken, or a stop that is late, at a price
_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"),
    *("#d55e00", "#6a4fb3", "#8a9a00", "#8c564b", "#00a5b5"),
)
_GOLDEN_TURN = 0.381966  # successive hues this far apart never crowd


def colour(cluster: int) -> str:
    if cluster < len(_COLOURS):
        return _COLOURS[cluster]
    channels = colorsys.hls_to_rgb(cluster * _GOLDEN_TURN % 1, (0.35, 0.48, 0.6)[cluster % 3], 0.62)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _star(radii: list[float], first_degrees: float = 90) -> Floats:
    """Corners at even angles round the origin."""
    angles = np.radians(first_degrees) + np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    corners: Floats = np.column_stack([np.cos(angles), np.sin(angles)]) * np.array(radii)[:, None]
    return corners


# A disc, a diamond, a triangle, a star, a square, a cross and a triangle on its tip, of about equal weight.
SHAPES = (
    _star([1] * 16),
    _star([1.3] * 4),
    _star([1.45] * 3),
    _star([1.5, 0.72] * 5),
    _star([1.25] * 4, 45),
    _star([1.3, 1.3, 0.5] * 4, 30),
    _star([1.45] * 3, 270),
)
