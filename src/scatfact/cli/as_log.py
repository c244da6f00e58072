"""One complement, printed as the lines or rows of the log that it was left from."""

from __future__ import annotations

import sys

import click

from scatfact.cli.inputs import Reader
from scatfact.cli.output import note
from scatfact.formats.notation import printable
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.words import Word


def require_log(reader: Reader) -> None:
    if not reader.notation.is_log:
        raise click.UsageError("--as-log needs --lines or --column.")


def print_as_log(reader: Reader, argument: str, w: Word, u: Word, left: Word, limits: Limits) -> None:
    """Print the events of `w`, which was read from `argument`, that spell its complement `left`."""
    earliest, latest = unshuffle(w, u, left, limits=limits), unshuffle(w, left, u, limits=limits)
    if earliest is None or latest is None:
        raise ValueError("the word is no complement")
    log = reader.log(argument)
    events = log.events if log else [str(letter) for letter in w]
    kept = [events[position] for position in earliest[1]]
    lines = [*log.header, *kept] if log else kept
    sys.stdout.writelines(f"{line}\n" for line in (map(_harmless, lines) if sys.stdout.isatty() else lines))
    sys.stdout.flush()
    if kept != [events[position] for position in latest[0]]:
        note("other lines have the same letters and would do as well; U was given the earliest")


def _harmless(event: str) -> str:
    """A pipe gets the file's own text, but a terminal must not obey it."""
    return "".join(c if c in "\t\n" else printable(c) for c in event)
