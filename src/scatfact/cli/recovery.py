"""What recover-factor and recover-word share: reading S, and saying why nothing fits it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import click

from scatfact.cli.diagnosis import why_not_embedded
from scatfact.cli.inputs import Reader, WordList
from scatfact.cli.listing import Listing
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.complements import complement
from scatfact.errors import LimitError
from scatfact.limits import Limits, capped
from scatfact.occurrences import contains
from scatfact.recover import recover_factor, recover_word
from scatfact.words import Word, brief
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_SECONDS_TO_EXPLAIN = 3

partial_option = click.option("--partial", is_flag=True, help="The words are only some of the complements.")


def recover(
    known: str,
    complements: Sequence[str],
    *,
    finding_word: bool,
    partial: bool,
    output: Output,
    reader: Reader,
    limits: Limits,
) -> int:
    given, listed = reader.word(known), reader.word_list(complements, sets_within=limits)
    with progress("recover"):
        words = listed.as_set(limits)
        solve = recover_word if finding_word else recover_factor
        solutions = solve(given, words, partial=partial, limits=limits)
    if not solutions:
        reason = _unlike_letters(listed) or (None if finding_word else _outside(given, listed))
        if not (reason or partial):
            with progress("why not"):
                reason = _only_partial(given, words, finding_word, capped(limits, _SECONDS_TO_EXPLAIN))
        note(reason or f"no solution: no {'W' if finding_word else 'U'} leaves all of these words")
    return Listing("recover", output, limits).print_set(solutions, reader)


def _named(listed: WordList, index: int) -> str:
    return f"{brief(listed.words[index])} ({listed.where(index)})"


def _unlike_letters(listed: WordList) -> str | None:
    first = Counter(listed.words[0] if listed.words else ())
    for index, word in enumerate(listed.words):
        if (counts := Counter(word)) != first:
            letter = next(iter(first - counts))
            return (
                f"no solution: all complements have the same letters, but {_named(listed, 0)} has "
                f"{first[letter]:,} of {brief(letter)} and {_named(listed, index)} has {counts[letter]:,}"
            )
    return None


def _outside(w: Word, listed: WordList) -> str | None:
    for index, word in enumerate(listed.words):
        if not contains(w, word):
            return f"no solution: {why_not_embedded(w, word, name=_named(listed, index))}"
    return None


def _only_partial(given: Word, words: WordSet, finding_word: bool, limits: Limits) -> str | None:
    try:
        loose = (recover_word if finding_word else recover_factor)(given, words, partial=True, limits=limits)
        if not loose:
            return None
        solution = next(iter(loose))
        w, u = (solution, given) if finding_word else (given, solution)
        lacking = next(iter(complement(w, u, limits=limits).difference(words, limits=limits)))
    except LimitError:
        return "no exact solution; --partial allows for complements that are not in the list"
    return (
        "no exact solution: the list fits only partially. "
        f"{'W' if finding_word else 'U'} = {brief(solution, 200)} "
        f"leaves all of it, but also {brief(lacking, 200)}\n--partial gives {counted(loose.size, 'solution')}"
    )
