"""What `subsequences` and `supersequences` share: the arguments V..., and the set that fits them all."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader, names_set
from scatfact.cli.listing import Listing
from scatfact.cli.output import Output, note
from scatfact.limits import Limits
from scatfact.words import Word
from scatfact.wordset import WordSet


def read_all(arguments: tuple[str, ...], reader: Reader, limits: Limits) -> list[Word | WordSet[Any]]:
    """Every word of the literals and of each @FILE, and one set for each @@FILE."""
    words = reader.word_list([v for v in arguments if not names_set(v)]).words
    return [*words, *(reader.word_or_set(v, limits) for v in arguments if names_set(v))]


def print_common(
    label: str,
    operands: list[Word | WordSet[Any]],
    build: Callable[[Limits], WordSet[Any]],
    why_none: Callable[[list[int]], str],
    output: Output,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print the set. If it is empty, say why: `why_none` is given the lengths of the operands."""
    status = Listing(label, output, limits).print_words(build, None, reader)
    if status == EXIT_NO:
        if any(isinstance(v, WordSet) and not v for v in operands):
            note("a set is empty, so none of its words can embed")
        else:
            note(why_none([v.length if isinstance(v, WordSet) else len(v) for v in operands]))
    return status
