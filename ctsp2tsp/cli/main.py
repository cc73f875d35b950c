"""The entry point: sets the process up, runs the command, and turns errors into exit statuses."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from ctsp2tsp.cli import process
from ctsp2tsp.cli.commands import COMMANDS, GROUPS, load
from ctsp2tsp.cli.shared.terminal import INTERRUPTED, flush, print_error, print_json
from ctsp2tsp.errors import Ctsp2TspError, InputError


def _prepare(arguments: list[str]) -> Callable[[], object]:
    from ctsp2tsp.cli import plain

    name, *words = arguments
    if name in COMMANDS and name not in GROUPS:
        command = load(name)
        if (values := plain.parse(command, words)) is not None:
            return partial(command, **values)
    from ctsp2tsp.cli.app import build_app

    return partial(build_app(arguments), arguments, prog_name="ctsp2tsp")


def _fail(error: Ctsp2TspError, arguments: list[str]) -> NoReturn:
    from ctsp2tsp.model.result import error_object

    print_error(error)
    if "--json" in arguments:
        print_json(error_object(error))
    sys.exit(error.exit_status)


@process.with_room_for_frames
def main() -> None:
    arguments = sys.argv[1:] or ["--help"]
    for number in (signal.SIGINT, signal.SIGTERM):  # also when started in the background, with SIGINT ignored
        signal.signal(number, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with process.loading():
            run = _prepare(arguments)
        try:
            run()
        finally:
            flush()
    except Ctsp2TspError as error:
        _fail(error, arguments)
    except MemoryError:
        _fail(InputError("this needs more memory than the machine has"), arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    finally:
        gc.freeze()  # or Python would search every object for garbage as it exits
