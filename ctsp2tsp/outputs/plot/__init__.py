"""Draw an instance or a tour: as a picture through matplotlib, or as one self-contained HTML page.

Imports `route_table`, the modules below it, and `model`.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import Assessment
from ctsp2tsp.outputs.plot.page import page_data, write_page
from ctsp2tsp.outputs.plot.scene import compose
from ctsp2tsp.outputs.plot.tiles import Tiles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURE_SUFFIXES = (".png", ".svg")
DRAWING_SUFFIXES = (*PICTURE_SUFFIXES, ".html")


def check_picture(path: StrPath) -> None:
    if Path(path).suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"cannot draw {path}: the extension must be {' or '.join(PICTURE_SUFFIXES)}")
    import_extra("matplotlib", "plot", f"drawing {path}")


def check_drawing(instance: Instance, path: StrPath) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in DRAWING_SUFFIXES:
        raise InputError(f"cannot draw {path}: the extension must be one of {' '.join(DRAWING_SUFFIXES)}")
    if suffix in PICTURE_SUFFIXES:
        if instance.positions is None:
            raise InputError(f"cannot draw {path}: the stops have no coordinates; an .html page needs none")
        check_picture(path)


def draw(
    instance: Instance,
    tour: Sequence[StopId] | None,
    assessment: Assessment | None,
    path: StrPath,
    tiles: Tiles | None = None,
) -> list[str]:
    """`assessment` is the verifier's on `tour`; without one, only the stops are drawn. Returns warnings."""
    scene = compose(instance, tour, assessment)
    if Path(path).suffix.lower() in PICTURE_SUFFIXES:
        from ctsp2tsp.outputs.plot.picture import write_picture

        write_picture(scene, path)
        return [*scene.way.warnings, *scene.background_warnings]
    credits = [scene.way.credit] if scene.way.credit else []
    with replacing(path) as draft:
        warnings = write_page([page_data(scene)], draft, scene.title, scene.subtitle, credits, tiles)
    return [*scene.way.warnings, *warnings]


def draw_on(
    ax: "Axes | None", instance: Instance, tour: Sequence[StopId] | None, assessment: Assessment | None
) -> "Axes":
    """Draw on these axes, or on those of a new figure of pyplot's, which a notebook shows."""
    if instance.positions is None:
        raise InputError(f"cannot draw {instance.name}: the stops have no coordinates")
    import_extra("matplotlib", "plot", f"drawing {instance.name}")
    from ctsp2tsp.outputs.plot.picture import draw_scene

    return draw_scene(compose(instance, tour, assessment), ax)
