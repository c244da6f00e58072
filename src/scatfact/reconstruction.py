"""The words in which given words embed, and the words that embed in all of them."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from functools import reduce
from itertools import chain, count
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact.arches import with_alphabet
from scatfact.errors import InputError
from scatfact.factors import scattered_factors
from scatfact.limits import Limits, collected, running, start_budget
from scatfact.words import (
    Word,
    WordLike,
    as_collection,
    as_kernel_count,
    as_words,
    encode,
    integers,
    word_like,
)
from scatfact.wordset import WordSet, from_kernel, to_kernel
from scatfact.wordset.operands import WordOrSet, as_automata, letters_of


def supersequences(
    u: WordOrSet, n: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet:
    """The words of length `n` in which `u` embeds: its insertion ball.

    >>> supersequences("ab", 3)
    WordSet({'aab', 'aba', 'abb', 'bab'})

    `alphabet` defaults to the letters of `u`; one that lacks any of them raises `InputError`. The automaton
    has (|u|+1)·(n−|u|+1) states or fewer. A `WordSet` stands for any of its words, and can explode.
    """
    budget = start_budget(limits)
    word, letters = with_alphabet(letters_of(u, budget), alphabet)
    codec, (factors,) = as_automata([u if isinstance(u, WordSet) else word], budget, letters)
    length = as_kernel_count("n", n)
    return from_kernel(_kernel.supersequences(budget, factors, length, codec.encode(letters)), codec)


def common_supersequences(
    words: Iterable[WordOrSet],
    n: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet:
    """The words of length `n` in which every one of `words` embeds; the shortest such if `n` is `None`.

    >>> common_supersequences(["ACT", "AGT"])
    WordSet({'ACGT', 'AGCT'})

    These are all the strands that fit some reads with deletions. The words may differ in length, and a
    `WordSet` among them asks for any one of its words. `alphabet` defaults to the letters of them all. The
    cost can grow exponentially with the number of words, unless they are alike and `n` is near their length.
    """
    limits = running(limits)
    singles, sets, spelled = _sorted_out(words, limits)
    letters = with_alphabet(word_like(spelled[0], chain.from_iterable(spelled)), alphabet)[1]
    codec, (alphabet_codes, *codes) = encode(letters, *singles)

    def of_length(length: int | None) -> WordSet[Any]:
        found = _kernel.common_supersequences(start_budget(limits), codes or [b""], length, alphabet_codes)
        return _narrowed(
            from_kernel(found, codec), sets, lambda u, n: supersequences(u, n, letters, limits=limits), limits
        )

    if n is not None or not sets:
        return of_length(None if n is None else as_kernel_count("n", n))
    if not all(sets):
        return WordSet()
    return next(filter(None, map(of_length, count(max(u.length for u in sets)))))


def common_scattered_factors(
    words: Iterable[WordOrSet], k: SupportsIndex | None = None, *, limits: Limits | None = None
) -> WordSet:
    """The words of length `k` that embed in every one of `words`; the longest such if `k` is `None`.

    >>> common_scattered_factors(["ACGT", "AGCT"])
    WordSet({'ACT', 'AGT'})

    The words may differ in length, and a `WordSet` among them asks for any one of its words. The cost can
    grow exponentially with the number of words.
    """
    limits = running(limits)
    singles, sets, _ = _sorted_out(words, limits)
    length = None if k is None else as_kernel_count("k", k)
    if not all(sets):
        return WordSet()
    codec, codes = encode(*singles, *(letters_of(each, start_budget(limits)) for each in sets))
    shared = reduce(set.intersection, (set(integers(word)) for word in codes))
    alphabet_codes = array("I", sorted(shared)).tobytes()
    # Without the letters that some word lacks, more rests have every ending and need not be told apart.
    codes = [array("I", filter(shared.__contains__, integers(c))).tobytes() for c in codes[: len(singles)]]

    def of_length(length: int | None) -> WordSet[Any]:
        if codes:
            found = from_kernel(
                _kernel.common_factors(start_budget(limits), codes, length, alphabet_codes), codec
            )
        else:
            found = scattered_factors(sets[0], length or 0, limits=limits)
        return _narrowed(
            found, sets[not codes :], lambda w, k: scattered_factors(w, k, limits=limits), limits
        )

    if length is not None or not sets:
        return of_length(length)
    return next(filter(None, map(of_length, range(min(w.length for w in sets), -1, -1))))


def _sorted_out(
    words: Iterable[WordOrSet], limits: Limits
) -> tuple[list[Word], list[WordSet[Any]], list[Word]]:
    """The distinct single words, the sets, and the letters of each of them all, in one type."""
    budget = start_budget(limits)
    if isinstance(words, WordSet):  # refuse at once what could never be listed
        to_kernel(words).charge_for_words(words.size, budget)
    listed = collected(as_collection(words), budget)
    if not listed:
        raise InputError("there is no word: at least one is needed")
    spelled = as_words(*(letters_of(operand, budget) for operand in listed))
    singles = [
        word for word, operand in zip(spelled, listed, strict=True) if not isinstance(operand, WordSet)
    ]
    return (
        list(dict.fromkeys(singles)),
        [operand for operand in listed if isinstance(operand, WordSet)],
        spelled,
    )


def _narrowed(
    found: WordSet[Any],
    sets: list[WordSet[Any]],
    allowed_by: Callable[[WordSet[Any], int], WordSet[Any]],
    limits: Limits,
) -> WordSet[Any]:
    for words in sets:
        if found:
            allowed = allowed_by(words, found.length)
            budget = start_budget(limits)
            codec, both = as_automata([found, allowed], budget)  # their types may differ
            found = from_kernel(_kernel.combine(budget, both[0], both[1], False, False, True), codec)
    return found
