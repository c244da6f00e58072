"""The arguments W U [U...] of `complement` and `explain`, and the notes on how U fits."""

from __future__ import annotations

import click

from scatfact.cli.inputs import Reader, names_file, names_set, split_choice
from scatfact.cli.options import Decorator, typed
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.limits import Limits
from scatfact.logs.missing import describe_missing, first_part, longest_parts, missing_from
from scatfact.logs.news import remark_news
from scatfact.placement import Job, length_of
from scatfact.wordset import WordSet

allow_missing_option: Decorator = click.option(
    "--allow-missing", is_flag=True, help="Take out as much of U as W has, and name the rest."
)


def read_pattern(argument: str, length: int | None, w: Job, reader: Reader, limits: Limits) -> Job:
    from scatfact.patterns.arguments import matching_in

    notation = reader.notation
    if names_set(argument):
        return reader.word_or_set(argument, limits)
    if notation.is_text or notation.is_log or notation.separator or notation.unquote(argument):
        pattern = reader.pattern(argument)
    elif names_file(argument):
        pattern = "\n".join(reader.text_file(split_choice(argument.removeprefix("@"))[0]).read_lines())
    else:
        pattern = typed(argument)
    with progress("pattern"):
        return matching_in(w, pattern, length, tokens=not notation.is_text, limits=limits)


def found_parts(w: Job, u: Job, name: str, limits: Limits, which: str) -> Job:
    """The longest parts of `u` that `w` has, with a note on the rest that ends by saying `which` count."""
    with progress("missing letters"):
        parts = longest_parts(w, u, limits)
        missing: tuple[int, ...] = ()  # between sets, no letter can be named
        if not (isinstance(w, WordSet) or isinstance(u, WordSet)):
            missing = missing_from(u, first_part(w, parts, limits))
    choices = parts.size if isinstance(parts, WordSet) else 1
    if choices and length_of(parts) < length_of(u):
        note(describe_missing(u, length_of(parts), missing, choices, name, which))
        remark_news(w, u, missing, name)
    return parts
