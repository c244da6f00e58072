"""The option --allow-missing: as much of U as W has, and a note on the rest."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from scatfact.cli.options import Decorator
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.limits import Limits
from scatfact.occurrences import contains, embeddings
from scatfact.placement import Job, length_of, place
from scatfact.words import Word, brief, word_like
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

if TYPE_CHECKING:
    from scatfact.formats.logs import Log

ALLOW_MISSING_ADVICE = "--allow-missing takes out as much of U as W has, and names the rest."
_NAMED_ON_TERMINAL = 20

allow_missing_option: Decorator = click.option(
    "--allow-missing", is_flag=True, help="Take out as much of U as W has, and name the rest."
)


def found_parts(w: Job, u: Job, log: Log | None, limits: Limits, *, name: str = "U") -> Job:
    """The longest scattered factors of `u` that embed in `w`: a word if there is only one."""
    if not isinstance(w, WordSet) and not isinstance(u, WordSet):
        part, parts = _found(w, u, log, limits, name)
        if parts is None:
            return part
        note(f"that is one of {counted(parts.size, 'choice')} of as many letters, and each may be taken out")
        return parts
    parts = _common(w, u, limits)
    length = length_of(u)
    if parts and parts.length < length:
        note(_headline(length - parts.length, length, name))
    return parts


def found_part(w: Word, u: Word, log: Log | None, limits: Limits) -> Word:
    """One of `found_parts`, where a single word is needed."""
    part, parts = _found(w, u, log, limits, "U")
    if parts is not None:
        note(f"that is one of {counted(parts.size, 'choice')} of as many letters, and only it is shown")
    return part


def _found(w: Word, u: Word, log: Log | None, limits: Limits, name: str) -> tuple[Word, WordSet | None]:
    """The part of `u` that is found first in `w`, and all parts of that length if there are others."""
    part, parts = word_like(u, filter(set(w).__contains__, u)), None
    if not contains(w, part):
        parts = _common(w, part, limits)
        placed = place(w, [parts], limits)
        assert placed  # each part embeds in w
        part = word_like(w, map(w.__getitem__, placed[0]))
    if missing := sorted(set(range(len(u))).difference(next(embeddings(u, part)))):
        shown = missing[: _NAMED_ON_TERMINAL if sys.stderr.isatty() else None]
        named = [
            f"  {log.name}, line {log.numbers[p]}: {log.lines[p]}"
            if log
            else f"  letter {p + 1}: {brief(u[p], 200)}"
            for p in shown
        ]
        more = [f"  and {len(missing) - len(shown):,} more; 2> FILE gets all"] * (shown != missing)
        note("\n".join([_headline(len(missing), len(u), name) + ":", *named, *more]))
    return part, parts if parts and parts.size > 1 else None


def _common(w: Job, u: Job, limits: Limits) -> WordSet:
    from scatfact.reconstruction import common_scattered_factors

    with progress("missing letters"):
        return common_scattered_factors([w, u], limits=limits)


def _headline(missing: int, length: int, name: str) -> str:
    verb = "was" if missing == 1 else "were"
    return f"{missing:,} of {counted(length, 'letter')} of {name} {verb} not found in W, or not in order"
