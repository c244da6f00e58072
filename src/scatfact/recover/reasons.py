"""Why a list of complements has no solution."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from scatfact.complements import complement
from scatfact.errors import LimitError, Message, Option
from scatfact.limits import Limits
from scatfact.occurrences import contains
from scatfact.recover import recover_factor, recover_word
from scatfact.words import Word, brief
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

PARTIAL = Option("partial=True", "--partial")


def why_not_anagrams(words: Sequence[Word], name: Callable[[int], str]) -> str | None:
    """A letter that two of the words have unequally often. `name` names a word, given its index."""
    first = Counter(words[0] if words else ())
    for index, word in enumerate(words):
        if (counts := Counter(word)) != first:
            letter = next(iter(first - counts))
            return (
                f"all complements have the same letters, but {name(0)} has "
                f"{first[letter]:,} of {brief(letter)} and {name(index)} has {counts[letter]:,}"
            )
    return None


def first_not_embedded(w: Word, words: Sequence[Word]) -> int | None:
    return next((index for index, word in enumerate(words) if not contains(w, word)), None)


def why_only_partial(given: Word, S: WordSet, *, finding_word: bool, limits: Limits) -> Message | None:
    """A word that leaves all of S and more, or None if there is none."""
    try:
        loose = (recover_word if finding_word else recover_factor)(given, S, partial=True, limits=limits)
        if not loose:
            return None
        solution = next(iter(loose))
        w, u = (solution, given) if finding_word else (given, solution)
        lacking = next(iter(complement(w, u, limits=limits).difference(S, limits=limits)))
    except LimitError:
        return Message.of("no exact solution; ", PARTIAL, " allows for complements that are not in the list")
    return Message.of(
        "no exact solution: the list fits only partially. "
        f"{'W' if finding_word else 'U'} = {brief(solution, 200)} "
        f"leaves all of it, but also {brief(lacking, 200)}\n",
        PARTIAL,
        f" gives {counted(loose.size, 'solution')}",
    )
