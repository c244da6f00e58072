"""Sets of shuffles: the words made by interleaving several words, each kept in its order."""

from __future__ import annotations

from collections.abc import Iterable

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import InputError
from scatfact.limits import Limits, collected, start_budget
from scatfact.words import WordLike, brief, encode, integers
from scatfact.wordset import WordSet, from_kernel
from scatfact.wordset.operands import WordOrSet, as_automata, is_set


def shuffle(u: WordOrSet, v: WordOrSet, *more: WordOrSet, limits: Limits | None = None) -> WordSet:
    """All shuffles of two or more words, as a set: each once, however many interleavings spell it.

    >>> shuffle("ab", "a")
    WordSet({'aab', 'aba'})

    A `WordSet` stands for any of its words. On random words the automaton has a few times as many states as
    the product of their lengths, and on repetitive ones it can explode.
    """
    if more or is_set(u) or is_set(v):
        budget = start_budget(limits)
        codec, sets = as_automata([u, v, *more], budget)
        return from_kernel(_kernel.shuffle_of_sets(budget, sets), codec)
    codec, (u_codes, v_codes) = encode(u, v)
    return from_kernel(_kernel.common_shuffles(start_budget(limits), [(u_codes, v_codes)]), codec)


def common_shuffles(pairs: Iterable[tuple[WordLike, WordLike]], *, limits: Limits | None = None) -> WordSet:
    """All words that are a shuffle of every pair `(u, v)`. No pair at all is an `InputError`.

    >>> common_shuffles([("ab", "c"), ("ac", "b")])
    WordSet({'abc', 'acb'})

    The automaton can grow exponentially with the number of pairs.
    """
    budget = start_budget(limits)
    codec, codes = encode(*_flattened(pairs, budget))
    distinct = list(dict.fromkeys(zip(codes[::2], codes[1::2], strict=True)))
    letters = sorted(integers(codes[0] + codes[1]))
    for u, v in distinct[1:]:  # the automaton would find this out only at its last level
        budget.check()
        if sorted(integers(u + v)) != letters:
            return WordSet()
    return from_kernel(_kernel.common_shuffles(budget, distinct), codec)


def _flattened(pairs: Iterable[tuple[WordLike, WordLike]], budget: Budget) -> list[WordLike]:
    words: list[WordLike] = []
    for pair in collected(pairs, budget) if isinstance(pairs, Iterable) else [pairs]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"expected pairs of words such as [('ab', 'c')], but found {brief(pair)}")
        words += pair
    if not words:
        raise InputError("there is no pair, so the length of the common shuffles is unknown")
    return words
