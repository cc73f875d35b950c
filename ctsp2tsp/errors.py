"""The errors a caller can expect. Each carries the exit status of the command line."""

import importlib
from types import ModuleType


class Ctsp2TspError(Exception):
    """The base of every error that ctsp2tsp raises on purpose.

    Attributes:
        exit_status: What the command line would end with.

    Examples:
        >>> try:
        ...     ctsp2tsp.read("no such file.csv")
        ... except ctsp2tsp.Ctsp2TspError as error:
        ...     print(error.exit_status)
        2
    """

    exit_status = 2


class InputError(Ctsp2TspError, ValueError):
    """A file, an array or an option is wrong. The message names the place and the cause.

    Examples:
        >>> ctsp2tsp.read("instances/deliveries.csv", start="HOME")
        Traceback (most recent call last):
        ctsp2tsp.errors.InputError: --start HOME: no stop has this id; the ids are DEPOT, 001, ...
    """


class SolverError(Ctsp2TspError, RuntimeError):
    """A solver or OSRM is missing or failed.

    If a solver died after there was a tour, the error's `result` holds the best one, verified.

    Examples:
        >>> instance = ctsp2tsp.read("instances/demo100.gtsp")
        >>> try:
        ...     result = ctsp2tsp.solve(instance, "lkh", time_limit=1)
        ... except ctsp2tsp.SolverError:
        ...     result = ctsp2tsp.solve(instance)
        >>> result.feasible
        True
    """

    exit_status = 3


def install_command(extra: str) -> str:
    return f"pip install '.[{extra}]' (in a clone of ctsp2tsp)"


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"{purpose} needs the '{extra}' extra: {install_command(extra)}") from error
