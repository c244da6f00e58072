"""The words that embed in w, and the words that do not."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.arches import universality_index, with_alphabet
from scatfact.limits import Limits, start_budget
from scatfact.words import Word, WordLike, as_kernel_count, encode, word_like
from scatfact.wordset import WordSet, from_kernel
from scatfact.wordset.operands import WordOrSet, as_automata, is_set


def scattered_factors(w: WordOrSet, k: SupportsIndex, *, limits: Limits | None = None) -> WordSet:
    """The distinct subsequences of `w` of length `k`.

    >>> scattered_factors("abca", 3)
    WordSet({'aba', 'abc', 'aca', 'bca'})

    The automaton has at most (k+1)·(|w|−k+1) states. If `w` is a `WordSet`, the result has the subsequences
    of all its words, and can explode.
    """
    if is_set(w):
        budget = start_budget(limits)
        codec, (words,) = as_automata([w], budget)
        return from_kernel(_kernel.scattered_factors_of_set(budget, words, as_kernel_count("k", k)), codec)
    codec, (codes,) = encode(w)
    return from_kernel(_kernel.scattered_factors(start_budget(limits), codes, as_kernel_count("k", k)), codec)


def absent_factors(
    w: WordLike, k: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet:
    """The words of length `k` over the alphabet that do not embed in `w`.

    >>> absent_factors("abba", 3)
    WordSet({'aaa', 'aab', 'baa', 'bab', 'bbb'})

    If there are m of them, `w` is called m-nearly k-universal. `alphabet` defaults to the letters of `w`; one
    that lacks any of them raises `InputError`. The cost is that of `scattered_factors`, with an arc for
    every letter at each state.
    """
    return _absent(start_budget(limits), *with_alphabet(w, alphabet), as_kernel_count("k", k))


def shortest_absent(
    w: WordLike, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet:
    """The shortest words that do not embed in `w`. Their length is ι(w) + 1.

    >>> shortest_absent("abcba")
    WordSet({'cc'})

    The automaton has at most |w| + 2 states. `alphabet` is as for `absent_factors`; if it is empty, as it is
    by default for the empty word, then no word is absent.
    """
    budget = start_budget(limits)
    word, letters = with_alphabet(w, alphabet)
    return _absent(budget, word, letters, universality_index(word, letters) + 1)


def _absent(budget: Budget, word: Word, letters: Word, length: int) -> WordSet:
    codec, (alphabet, codes) = encode(letters, word)
    return from_kernel(_kernel.absent_factors(budget, codes, length, alphabet), codec)


def minimal_absent(w: WordLike, alphabet: WordLike | None = None) -> Iterator[Word]:
    """The words that do not embed in `w`, but do when any one letter is deleted; lazily and in order.

    >>> list(minimal_absent("abba"))
    ['aaa', 'aab', 'baa', 'bab', 'bbb']

    There may be exponentially many, of different lengths. Each takes about one pass over `w`. `alphabet` is
    as for `absent_factors`.
    """
    return _minimal_absent(*with_alphabet(w, alphabet))


def _minimal_absent(word: Word, letters: Word) -> Iterator[Word]:
    # Follow the leftmost embedding. A word is minimal exactly when each letter also occurs in the stretch
    # that the letter before it has just passed. A letter can always repeat, so no branch is in vain.
    rank = {letter: number for number, letter in enumerate(letters)}
    path: list[Any] = []
    pending: list[tuple[Any, int, int]] = [(letter, 0, 0) for letter in reversed(letters)]
    while pending:
        letter, depth, start = pending.pop()
        path[depth:] = [letter]
        try:
            end = word.index(letter, start) + 1
        except ValueError:
            yield word_like(word, path)
        else:
            passed = sorted(set(word[start:end]), key=rank.__getitem__, reverse=True)
            pending += [(following, depth + 1, end) for following in passed]
