"""The options that make the events of a log the letters of a word."""

from __future__ import annotations

import re

import click

from scatfact.cli.options import Decorator, at_most_one, typed
from scatfact.formats.events import EventRule

LOG_OPTIONS: dict[str, Decorator] = {
    "lines": click.option("--lines", is_flag=True, help="Each line of a file is one letter."),
    "key": click.option(
        "--key",
        metavar="REGEX",
        help="With --lines or --column: the letter is the first group, or the match.",
    ),
    "column": click.option(
        "--column", metavar="NAME", help="Files are tables; this column's cells are the letters."
    ),
}


def event_rule(
    tokens: bool,
    separator: str | None,
    *,
    lines: bool = False,
    key: str | None = None,
    column: str | None = None,
) -> EventRule | None:
    """What the options say of events, or `None` if the words are no logs."""
    at_most_one(tokens=tokens, lines=lines)
    at_most_one(tokens=tokens, column=column)
    at_most_one(tokens=tokens, key=key)
    if column is None:  # beside a table, a separator serves the words that are typed
        at_most_one(separator=separator, lines=lines)
        at_most_one(separator=separator, key=key)
    for name, value in (("key", key), ("column", column)):
        if value == "":
            raise click.BadParameter("it must not be empty.", param_hint=f"'--{name}'")
    try:
        pattern = re.compile(typed(key)) if key else None
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"it is no regular expression: {error}.", param_hint="'--key'") from None
    return EventRule((typed(column),) if column else (), pattern) if lines or key or column else None
