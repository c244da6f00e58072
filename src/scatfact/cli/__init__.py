"""The command line."""

from __future__ import annotations

import atexit
import gc
import io
import signal
import sys
import warnings
from typing import NoReturn

from scatfact.errors import InputWarning, LimitError, Message, ScatfactError
from scatfact.limits.growth import followed
from scatfact.limits.timer import TimeIsUp
from scatfact.system import discard, is_closed_pipe, prepare_streams

EXIT_NO = 1
EXIT_BAD_INPUT = 2
EXIT_LIMIT = 3
EXIT_INTERRUPTED = 130


def main() -> NoReturn:
    """Run a command, and turn every expected failure into one line and an exit status."""
    # The search for cycles finds next to nothing, but would take a tenth of a short run, much of it at exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    try:
        prepare_streams()
        # A command speaks in notes, and never in Python's warnings.
        with followed(), warnings.catch_warnings(action="always", category=InputWarning):
            warnings.showwarning = _show_warning  # type: ignore[assignment]
            sys.exit(_run())
    except TimeIsUp as stop:
        _fail(stop.error.for_command(), EXIT_LIMIT)
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        _fail("interrupted", EXIT_INTERRUPTED)
    except ScatfactError as error:
        _fail(error.for_command(), EXIT_LIMIT if isinstance(error, LimitError) else EXIT_BAD_INPUT)
    except MemoryError:
        _fail("the system's memory limit was reached; raise it (see ulimit -v)", EXIT_LIMIT)
    except UnicodeEncodeError as error:
        _fail(f"the output cannot be written in {error.encoding}; set PYTHONUTF8=1", EXIT_BAD_INPUT)
    except OSError as error:
        reader_left = is_closed_pipe(error)
        discard(sys.stdout)
        if reader_left:
            sys.exit(0)
        _fail(f"{error.filename or 'input or output'}: {error.strerror or error}", EXIT_BAD_INPUT)


def _run() -> int:
    import click

    from scatfact.cli.app import app

    # Not app.main(): it would report Ctrl-C and a closed pipe as status 1, which here means "no".
    try:
        with app.make_context("scatfact", sys.argv[1:] or ["--help"]) as context:
            status = app.invoke(context)
    except click.exceptions.Exit as stop:
        status = stop.exit_code
    except click.ClickException as error:
        error.show(shown := io.StringIO())  # it may quote an argument, which must not drive the terminal
        _note(shown.getvalue().removesuffix("\n"))
        status = EXIT_BAD_INPUT
    sys.stdout.flush()
    return int(status or 0)


def _note(message: str) -> None:
    from scatfact.cli.output import note

    note(message)


def _show_warning(message: Warning | str, *_origin: object) -> None:
    _note(message.for_command() if isinstance(message, Message) else str(message))


def _fail(message: str, status: int) -> NoReturn:
    _note(f"scatfact: {message}")
    sys.exit(status)
