"""Where the programs are that come with ctsp2tsp."""

import os
from collections.abc import Iterator
from pathlib import Path

from ctsp2tsp_adapters.contract import AdapterError


def _folders() -> Iterator[Path]:
    yield Path(__file__).parents[1]
    import sysconfig

    # An editable install leaves this module in the checkout and puts the program in site-packages.
    yield Path(sysconfig.get_path("platlib"), "ctsp2tsp_adapters")


def find_bundled(name: str) -> str | None:
    """The program ctsp2tsp-NAME, or the other build of it that CTSP2TSP_NAME names."""
    override = os.environ.get(f"CTSP2TSP_{name.upper()}")
    places = [override] if override else (f"{folder}/bin/ctsp2tsp-{name}" for folder in _folders())
    return next(filter(os.path.isfile, places), None)


def bundled(name: str) -> str:
    found = find_bundled(name)
    if found is None:
        raise AdapterError(f"the {name} program is missing; reinstall ctsp2tsp")
    return found
