"""The entry point: sets the process up, runs the command, and turns errors into exit statuses."""

import gc
import importlib
import io
import os
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from ctsp2tsp.cli.shared.terminal import INTERRUPTED, flush, print_error, print_json, without_secrets
from ctsp2tsp.errors import Ctsp2TspError, InputError

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def main() -> None:
    arguments = sys.argv[1:] or ["--help"]
    for number in (signal.SIGINT, signal.SIGTERM):  # also when started in the background, with SIGINT ignored
        signal.signal(number, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        _run(arguments)
    except Ctsp2TspError as error:
        _fail(error, arguments)
    except MemoryError:
        _fail(InputError("this needs more memory than the machine has"), arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception:  # A fault of ours: users paste its traceback into public reports.
        sys.exit(without_secrets(traceback.format_exc().rstrip()))
    finally:
        gc.freeze()  # Otherwise Python would search every object for garbage as it exits.


def _run(arguments: list[str]) -> None:
    with _loading():
        from ctsp2tsp.cli.app import build_app

        app = build_app(arguments)
    try:
        app(arguments, prog_name="ctsp2tsp")
    finally:
        flush()


@contextmanager
def _loading() -> Iterator[None]:
    """Loading modules is most of a small solve, and they leave no garbage to search for.

    numpy gets one BLAS thread, since idle ones would spin on the solver's cores. That is why nothing that
    needs numpy is imported at the top of this module.
    """
    gc.disable()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    chosen = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    try:
        importlib.import_module("numpy")
        yield
    finally:
        if not chosen:
            del os.environ[_BLAS_THREADS]  # A user's own solver chooses for itself.
        gc.freeze()
        gc.enable()


def _fail(error: Ctsp2TspError, arguments: list[str]) -> NoReturn:
    from ctsp2tsp.model.result import error_object

    print_error(error)
    if "--json" in arguments:
        print_json(error_object(error) | {"error": without_secrets(error)})
    sys.exit(error.exit_status)
