"""The words that embed in w, and the words that do not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.arches import universality_index, with_alphabet
from scatfact.limits import Limits, charge, start_budget, timed
from scatfact.words import Word, WordLike, as_kernel_count, as_word, encode, integers, word_like
from scatfact.wordset import WordSet, from_kernel, to_kernel
from scatfact.wordset.operands import WordOrSet, as_automata, is_set

_BYTES_PER_DECK_ENTRY = 100  # its count, and its place in a growing dict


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


def count_scattered_factors(
    w: WordLike, k: SupportsIndex | None = None, *, limits: Limits | None = None
) -> int:
    """The number of distinct subsequences of `w` of length `k`, or of all lengths with the empty one.

    >>> count_scattered_factors("banana", 3), count_scattered_factors("banana")
    (11, 40)

    It needs no automaton. With `k` it takes about 2·k·(|w|−k+1) additions. Without, it takes 2·|w|, but of
    numbers with up to |w| bits, so the time is quadratic.
    """
    budget, word = start_budget(limits), as_word(w)
    _, (codes,) = encode(word)
    if k is None:
        return _count_all_lengths(integers(codes), budget)
    length = as_kernel_count("k", k)
    if length <= universality_index(word):
        return int(len(set(word)) ** length)
    return _kernel.count_scattered_factors(budget, codes, length)


def _count_all_lengths(word: Sequence[int], budget: Budget) -> int:
    # A letter doubles the count, less the words that it has extended at its previous occurrence.
    last_place = {letter: place for place, letter in enumerate(word)}
    extended: dict[int, int] = {}
    count, charged = 1, 0
    for place, letter in enumerate(word):
        budget.check()
        repeated = extended.pop(letter, 0)
        if place < last_place[letter]:
            extended[letter] = count
        count += count - repeated
        if (held := (len(extended) + 2) * count.__sizeof__()) > charged:
            charge(budget, held - charged)
            charged = held
    return count


def k_deck(w: WordLike, k: SupportsIndex, *, limits: Limits | None = None) -> dict[Any, int]:
    """Each subsequence of `w` of length `k` with its number of embeddings, in lexicographic order.

    >>> k_deck("abab", 2)
    {'aa': 1, 'ab': 3, 'ba': 1, 'bb': 1}

    The numbers add up to binom(|w|, k). Two words of at least `k` letters are *k-binomially equivalent* if
    their decks are equal. A letter of `w` costs at most one addition for each subsequence of fewer than `k`
    letters. A deck that cannot fit the memory limit is refused before any is counted.
    """
    budget, length = start_budget(limits), as_kernel_count("k", k)
    codec, (codes,) = encode(w)
    automaton = _kernel.scattered_factors(budget, codes, length)
    words = from_kernel(automaton, codec)
    to_kernel(words).charge_for_words(words.size, budget)
    charge(budget, words.size * _BYTES_PER_DECK_ENTRY)
    counts = _kernel.count_embeddings_of_each(budget, automaton, codes)
    return dict(zip(timed(words, budget), counts, strict=True))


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
