"""A scene as PNG or SVG."""

import textwrap
from itertools import compress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path

from ctsp2tsp.atomic import StrPath
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.outputs.plot.palette import FAULT, INK, PRICED, SHAPES
from ctsp2tsp.outputs.plot.scene import Scene
from ctsp2tsp.outputs.plot.street_names import lengths_along, points_at, street_names
from ctsp2tsp.outputs.plot.style import house_style, save
from ctsp2tsp.text import printable

_MOST_IN_LEGEND = 20
_MOST_VIOLATIONS = 6
_MOST_ARROWS = 60
_SUBTITLE_WIDTH = 95
_MOST_LABELLED = 30
_MOST_VECTOR_STOPS = 20_000  # more than this would make an SVG too slow to open
_ROOM_FOR_AN_ARROW = 0.06  # of the drawing's size
_DASHES = (0, (3, 2))
_OUTLINE = "#66707f"
_STREET_WIDTHS = (2.6, 1.7, 0.9, 0.45)  # by rank
_NAME_POINTS = 6
_LETTER_INCHES = 0.55 * _NAME_POINTS / 72


def write_picture(scene: Scene, path: StrPath) -> None:
    with house_style():
        figure = Figure(figsize=_inches(scene))
        _draw(figure.add_subplot(), scene)
        colour = FAULT if scene.violations else INK
        figure.suptitle(_short(scene.title, 80), x=0.01, ha="left", size=13, weight="bold", color=colour)
        if messages := _messages(scene):
            figure.supxlabel(messages, x=0.01, ha="left", size=9, color=FAULT if scene.violations else PRICED)
        save(figure, path)


def draw_scene(scene: Scene, axes: Axes | None) -> Axes:
    """Nothing outside the axes is touched, since their figure is the caller's."""
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(figsize=_inches(scene), layout="constrained").add_subplot()
    with house_style():
        _draw(axes, scene, title=_short(scene.title, 80))
        if messages := _messages(scene):
            axes.set_xlabel(
                messages, loc="left", parse_math=False, size=9, color=FAULT if scene.violations else PRICED
            )
    return axes


def _all_points(scene: Scene) -> Floats:
    assert scene.xy is not None
    return np.concatenate([scene.xy, *scene.streets])


def _inches(scene: Scene) -> tuple[float, float]:
    width, height = np.ptp(_all_points(scene), axis=0)
    shape = np.clip(height * scene.stretch / width, 0.5, 1.1) if width else 1.0
    return 9, 7 * float(shape) + 1


def _draw(axes: Axes, scene: Scene, title: str = "") -> None:
    xy = scene.xy
    assert xy is not None
    scale = float(np.clip(14 / np.sqrt(len(xy)), 0.1, 1))  # of markers and lines
    _draw_surroundings(axes, scene, xy)
    _draw_outlines(axes, scene)
    _draw_route(axes, scene, xy, scale)
    _draw_stops(axes, scene, xy, scale)
    _draw_faults(axes, scene, xy)
    _name_stops(axes, scene, xy)
    _label(axes, scene, title)
    _draw_legend(axes, scene)


def _short(text: object, most: int) -> str:
    line = printable(text)
    return line if len(line) <= most else line[: most - 1] + "…"


def _draw_surroundings(axes: Axes, scene: Scene, xy: Floats) -> None:
    if not scene.surroundings:
        return
    axes.grid(False)
    widths = [_STREET_WIDTHS[street.rank] for street in scene.surroundings]
    lines = LineCollection([street.line for street in scene.surroundings], linewidths=widths, zorder=0.5)
    lines.set(color="#d5d8dd", capstyle="round")
    axes.add_collection(lines, autolim=False)
    shown = _all_points(scene)
    inches = np.array(axes.bbox.size) / axes.figure.dpi
    letter = _LETTER_INCHES * float((np.ptp(shown, axis=0) * (1, scene.stretch) / inches).max()) * 1.1
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.6, "pad": 0}
    for text, place, degrees in street_names(scene.surroundings, shown, xy, scene.stretch, letter):
        beside = 5.5 * np.array([-np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])  # of the route
        name = axes.annotate(
            printable(text), tuple(place), tuple(beside), textcoords="offset points", zorder=1.5
        )
        name.set(size=_NAME_POINTS, color="#6b7280", ha="center", va="center", in_layout=False)
        name.set(rotation=degrees, rotation_mode="anchor", bbox=backing)


def _draw_outlines(axes: Axes, scene: Scene) -> None:
    for label, depth, corners, anchor in scene.outlines:
        axes.fill(
            *corners.T,
            facecolor=(_OUTLINE, 0.07),
            edgecolor=(_OUTLINE, 0.6),
            lw=1.1 / (depth + 1),
            zorder=0.8,
        )
        axes.annotate(
            _short(label, 24),
            tuple(anchor),
            ha="center",
            va="center",
            color=_OUTLINE,
            fontsize=8 if depth else 10,
            fontweight="normal" if depth else "bold",
            zorder=3,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1},
        )


def _draw_route(axes: Axes, scene: Scene, xy: Floats, scale: float) -> None:
    origins, destinations = scene.edges
    clusters = scene.instance.clusters
    lines = scene.streets or list(np.stack([xy[origins], xy[destinations]], axis=1))
    crossing = clusters[origins] != clusters[destinations]
    within, across = list(compress(lines, ~crossing)), list(compress(lines, crossing))
    raster = len(xy) > _MOST_VECTOR_STOPS
    inner = LineCollection(within, linewidths=2 * scale, rasterized=raster, zorder=1)
    inner.set_color(to_rgba_array(scene.colours)[clusters[origins[~crossing]]].tolist())
    axes.add_collection(inner)
    between = LineCollection(across, colors=INK, linestyles=[_DASHES], rasterized=raster, zorder=1)
    between.set_linewidth(max(0.4, 1.2 * scale))
    axes.add_collection(between)

    arrows = across or lines[:1]
    if scene.streets:
        ends = [(xy[stop], line[0]) for stop, line in zip(origins, lines, strict=True)]
        ends.append((xy[destinations[-1]], lines[-1][-1]))
        axes.add_collection(LineCollection(ends, colors=_OUTLINE, linewidths=0.7, linestyles=":", zorder=1))
        # Which way a street is driven matters on every leg that has room to show it.
        room = _ROOM_FOR_AN_ARROW * np.ptp(xy * (1, scene.stretch), axis=0).max()
        roomy = [line for line in lines if lengths_along(line, scene.stretch)[-1] > room]
        arrows = roomy if len(roomy) <= _MOST_ARROWS else arrows
    for line in arrows[: 1 if len(arrows) > _MOST_ARROWS else None]:
        _draw_arrow(axes, line, scene.stretch, (7 if scene.streets else 9) + 7 * scale)


def _draw_arrow(axes: Axes, line: Floats, stretch: float, size: float) -> None:
    lengths = lengths_along(line, stretch)
    if lengths[-1]:
        tip, base = map(tuple, points_at(line, lengths, lengths[-1] * np.array([0.56, 0.55])))
        style = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0, "linewidth": 0}
        axes.annotate("", tip, base, arrowprops={**style, "mutation_scale": size})


def _draw_stops(axes: Axes, scene: Scene, xy: Floats, scale: float) -> None:
    instance = scene.instance
    colours = to_rgba_array(scene.colours)[instance.clusters]
    x, y = xy.T
    for shape in range(min(len(SHAPES), instance.m)):
        own = (instance.clusters % len(SHAPES) == shape) & (instance.clusters >= 0)
        marker, size = _marker(shape)
        dots = axes.scatter(x[own], y[own], s=(size * scale) ** 2, c=colours[own], marker=marker, zorder=2)
        dots.set(edgecolor="white", linewidth=0.6 * (scale > 0.5), rasterized=len(xy) > _MOST_VECTOR_STOPS)
    for stop, role in scene.depots.items():
        axes.scatter(
            x[stop], y[stop], s=95, marker="D" if role == "end" else "s", c=INK, edgecolors="white", zorder=4
        )


def _marker(cluster: int) -> tuple[MarkerStyle, float]:
    """A cluster's shape and its size in points, since matplotlib scales every shape to the same box."""
    corners = SHAPES[cluster % len(SHAPES)]
    return MarkerStyle(Path([*corners, corners[0]], closed=True)), 6.5 * float(np.abs(corners).max())


def _name_stops(axes: Axes, scene: Scene, xy: Floats) -> None:
    instance = scene.instance
    marked = {*scene.depots, *[*scene.faulty, *scene.priced][:_MOST_LABELLED]}
    room = np.ptp(xy, axis=0) * (0.08, 0.03)  # for a name beside an outermost stop
    for stop in range(instance.n) if instance.n <= _MOST_LABELLED else sorted(marked):
        side = _clear_side(scene, xy, stop)
        right, up = np.rint(1.2 * side).astype(int).tolist()
        axes.annotate(
            _short(instance.ids[stop], 16),
            tuple(xy[stop]),
            tuple(side * (10 if stop in marked else 6)),
            textcoords="offset points",
            ha=("center", "left", "right")[right],
            va=("center", "bottom", "top")[up],
            fontsize=8,
            zorder=6,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5},
        )
        axes.update_datalim([xy[stop] + side * room])


def _clear_side(scene: Scene, xy: Floats, stop: int) -> Floats:
    """The direction, on paper, that halves the widest angle between a stop's edges."""
    origins, destinations = scene.edges
    neighbours = np.concatenate([destinations[origins == stop], origins[destinations == stop]])
    east, north = (xy[neighbours] - xy[stop]).T
    angles = np.sort(np.arctan2(north * scene.stretch, east))
    angle = np.pi / 4
    if len(angles):
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        angle = angles[gaps.argmax()] + gaps.max() / 2
    return np.array([np.cos(angle), np.sin(angle)])


def _draw_faults(axes: Axes, scene: Scene, xy: Floats) -> None:
    for stops, colour, marker in ((scene.priced, PRICED, "s"), (scene.faulty, FAULT, "o")):
        x, y = xy[stops].T
        axes.scatter(
            x, y, s=190, marker=marker, facecolors="none", edgecolors=colour, linewidths=1.8, zorder=5
        )
    axes.add_collection(
        LineCollection([xy[list(edge)] for edge in scene.faulty_edges], colors=FAULT, linewidths=3)
    )


def _label(axes: Axes, scene: Scene, title: str) -> None:
    instance = scene.instance
    subtitle = _short(scene.subtitle, 200)
    if len(subtitle) > _SUBTITLE_WIDTH:
        subtitle = "\ncost ".join(subtitle.rsplit(" · cost ", 1))
    lines = "\n".join(filter(None, [title, subtitle, _short(scene.status, 200)]))
    axes.set_title(lines, loc="left", color="#555555", parse_math=False)
    axes.set_aspect(scene.stretch, adjustable="datalim")
    axes.ticklabel_format(useOffset=False)
    if instance.geographic:
        axes.xaxis.set_major_formatter(lambda value, _: f"{round((value + 180) % 360 - 180, 7):.9g}°")
        axes.yaxis.set_major_formatter(lambda value, _: f"{round(value, 7):.9g}°")
    if scene.way.credit:
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1.5}
        credit = _short(scene.way.credit, 80)
        axes.text(
            0.995, 0.008, credit, transform=axes.transAxes, ha="right", va="bottom", size=8, bbox=backing
        )


def _messages(scene: Scene) -> str:
    messages = [*scene.violations, *scene.notes]
    lines = [textwrap.fill(_short(message, 230), 120) for message in messages[:_MOST_VIOLATIONS]]
    more = len(messages) - len(lines)
    return "\n".join(lines + [f"and {more} more"] * (more > 0))


def _draw_legend(axes: Axes, scene: Scene) -> None:
    entries = []
    if 1 < scene.instance.m <= _MOST_IN_LEGEND:
        for cluster, name in scene.legend.items():
            marker, size = _marker(cluster)
            line = Line2D([], [], color=scene.colours[cluster], marker=marker, markersize=size, linewidth=2)
            entries.append((line, _short(name, 40 if scene.instance.paths else 26)))
    if scene.dashes:
        entries.append((Line2D([], [], color=INK, linestyle=_DASHES, linewidth=1.2), scene.dashes))
    for role in scene.depots.values():
        entries.append((Line2D([], [], color=INK, marker="D" if role == "end" else "s", linestyle=""), role))
    priced = "late, or broken rule" if scene.schedule and scene.schedule.lateness else "broken rule"
    for stops, colour, ring, name in (
        (scene.priced, PRICED, "s", priced),
        (scene.faulty, FAULT, "o", "violation"),
    ):
        if stops:
            entries.append((Line2D([], [], color=colour, marker=ring, fillstyle="none", ls="", ms=11), name))
    if entries:
        handles, labels = zip(*entries, strict=True)
        axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
