"""The options for a page's background."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ctsp2tsp.cli.shared.help import RESULTS
from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError

if TYPE_CHECKING:
    from ctsp2tsp.outputs.plot import tiles
else:
    tiles = Deferred("ctsp2tsp.outputs.plot.tiles")

_ADDRESS = "The page's background, such as https://host/{z}/{x}/{y}.png, or the address in env:NAME."
_CREDIT = "The credit that the tiles' provider asks for."

TilesAddress = Annotated[str | None, Option("--tiles", metavar="URL", help=_ADDRESS, rich_help_panel=RESULTS)]
TilesCredit = Annotated[
    str | None, Option("--tiles-credit", metavar="TEXT", help=_CREDIT, rich_help_panel=RESULTS)
]


def check_tiles(address: str | None, credit: str | None, outputs: Iterable[Path]) -> None:
    """Refuse a bad address before any work is done, and so tiles that no output would show."""
    if address is None and credit is None:
        return
    has_page = any(path.suffix.lower() == ".html" for path in outputs)
    if tiles.choose_tiles(address, credit) is not None and not has_page:
        raise InputError("--tiles is the background of a page; give -o route.html too")
