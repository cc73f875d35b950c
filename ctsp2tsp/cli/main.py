"""The entry point: sets the process up, runs the command, and turns errors into exit statuses."""

import gc
import importlib
import io
import os
import signal
import sys
import traceback
from typing import NoReturn

from ctsp2tsp.cli.shared.terminal import INTERRUPTED, flush, print_error, print_json, without_secrets
from ctsp2tsp.errors import Ctsp2TspError, InputError

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"


def main() -> None:
    arguments = sys.argv[1:] or ["--help"]
    for number in (signal.SIGINT, signal.SIGTERM):  # also when started in the background, with SIGINT ignored
        signal.signal(number, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        _load_numpy()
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


def _load_numpy() -> None:
    """Load it with one BLAS thread, since idle ones would spin on the solver's cores.

    This is why the functions below import what needs numpy only when they run.
    """
    chosen = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    importlib.import_module("numpy")
    if not chosen:
        del os.environ[_BLAS_THREADS]  # a user's own solver chooses for itself


def _run(arguments: list[str]) -> None:
    from ctsp2tsp.cli.app import build_app

    try:
        build_app(arguments)(arguments, prog_name="ctsp2tsp")
    finally:
        flush()


def _fail(error: Ctsp2TspError, arguments: list[str]) -> NoReturn:
    from ctsp2tsp.model.result import error_object

    print_error(error)
    if "--json" in arguments:
        print_json(error_object(error) | {"error": without_secrets(error)})
    sys.exit(error.exit_status)
