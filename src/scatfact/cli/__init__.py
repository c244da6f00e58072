"""The command line."""

from __future__ import annotations

import atexit
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from scatfact.errors import InputWarning, LimitError, Message, ScatfactError
from scatfact.limits.growth import followed
from scatfact.system import is_closed_pipe, use_plain_output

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
        use_plain_output()
        with followed(), _remarks_as_notes():  # a command speaks in notes, and never in Python's warnings
            sys.exit(_run())
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        _fail("interrupted", EXIT_INTERRUPTED)
    except LimitError as error:
        _fail(error.for_command(), EXIT_LIMIT)
    except MemoryError:
        _fail("the system's memory limit was reached; raise it (see ulimit -v)", EXIT_LIMIT)
    except ScatfactError as error:
        _fail(error.for_command(), EXIT_BAD_INPUT)
    except UnicodeEncodeError as error:
        _fail(f"the output cannot be written in {error.encoding}; set PYTHONUTF8=1", EXIT_BAD_INPUT)
    except OSError as error:
        _drop_output()
        if is_closed_pipe(error):
            sys.exit(0)
        _fail(f"{error.filename or 'input or output'}: {error.strerror or error}", EXIT_BAD_INPUT)


@contextmanager
def _remarks_as_notes() -> Iterator[None]:
    from scatfact.cli.output import note

    def show(message: Warning | str, *_origin: object) -> None:
        note(message.for_command() if isinstance(message, Message) else str(message))

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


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
        from scatfact.cli.output import note

        error.show(shown := io.StringIO())  # it may quote an argument, which must not drive the terminal
        note(shown.getvalue().removesuffix("\n"))
        status = EXIT_BAD_INPUT
    sys.stdout.flush()
    return int(status or 0)


def _drop_output() -> None:
    """Keep the interpreter from flushing, at exit, what could not be written."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, status: int) -> NoReturn:
    from scatfact.cli.output import note

    note(f"scatfact: {message}")
    sys.exit(status)
