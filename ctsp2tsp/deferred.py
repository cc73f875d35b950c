"""Modules that are imported on first use, since loading code is most of the time of a small solve.

Name one like this, so that mypy and the check of the layers still see the import:

    if TYPE_CHECKING:
        from ctsp2tsp import outputs
    else:
        outputs = Deferred("ctsp2tsp.outputs")
"""

import importlib


class Deferred:
    """Stands for a module. importlib's own LazyLoader is not safe among threads before Python 3.12."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # Tools such as doctest probe every global for these.
            raise AttributeError(name)
        return getattr(importlib.import_module(self._module), name)
