"""What recover-factor and recover-word share: reading S, and printing the solutions or why there is none."""

from __future__ import annotations

from collections.abc import Sequence

import click

from scatfact.cli.inputs import Reader
from scatfact.cli.listing import Listing
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.formats.gathered import WordList
from scatfact.limits import Limits, capped
from scatfact.logs.reasons import why_not_embedded
from scatfact.recover import recover_factor, recover_word
from scatfact.recover.reasons import first_not_embedded, why_not_anagrams, why_only_partial
from scatfact.words import Word, brief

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
        reason = _faulty_word(listed, None if finding_word else given)
        if not (reason or partial):
            with progress("why not"):
                briefly = capped(limits, _SECONDS_TO_EXPLAIN)
                hint = why_only_partial(given, words, finding_word=finding_word, limits=briefly)
            reason = hint.for_command() if hint else None
        note(reason or f"no solution: no {'W' if finding_word else 'U'} leaves all of these words")
    return Listing("recover", output, limits).print_set(solutions, reader)


def _faulty_word(listed: WordList, w: Word | None) -> str | None:
    def name(index: int) -> str:
        return f"{brief(listed.words[index])} ({listed.where(index)})"

    if reason := why_not_anagrams(listed.words, name):
        return f"no solution: {reason}"
    if w is not None and (index := first_not_embedded(w, listed.words)) is not None:
        return f"no solution: {why_not_embedded(w, listed.words[index], name=name(index))}"
    return None
