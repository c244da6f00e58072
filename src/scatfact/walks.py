"""Listing a set in order without its automaton, so that the first words come at once on any input."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.arches import with_alphabet
from scatfact.limits import Limits, start_budget
from scatfact.words import Codec, WordLike, as_kernel_count, batch_sizes, encode


class Walk:
    """A set whose words are made as they are asked for. It can be iterated once."""

    def __init__(self, steps: _kernel.Walk, codec: Codec, length: int, budget: Budget) -> None:
        self._steps, self._codec, self._length, self._budget = steps, codec, length, budget

    @staticmethod
    def of_complements(w: WordLike, u: WordLike, limits: Limits | None) -> Walk:
        budget = start_budget(limits)
        codec, codes = encode(w, u)
        return Walk(_kernel.walk_complements(budget, *codes), codec, len(w), budget)

    @staticmethod
    def of_shuffles(u: WordLike, v: WordLike, limits: Limits | None) -> Walk:
        budget = start_budget(limits)
        codec, codes = encode(u, v)
        return Walk(_kernel.walk_shuffles(budget, *codes), codec, len(u) + len(v), budget)

    @staticmethod
    def of_factors(
        w: WordLike, k: SupportsIndex, alphabet: WordLike | None, limits: Limits | None, *, absent: bool
    ) -> Walk:
        budget, length = start_budget(limits), as_kernel_count("k", k)
        codec, (codes, letters) = encode(*with_alphabet(w, alphabet))
        return Walk(_kernel.walk_factors(budget, codes, length, letters, absent), codec, length, budget)

    def __iter__(self) -> Iterator[Any]:
        sizes = batch_sizes(self._length)
        while words := self._codec.decode_many(*self._steps.take(self._budget, next(sizes))):
            for word in words:
                self._budget.check()
                yield word

    def surely_exceeds(self, bound: int, limits: Limits | None) -> bool:
        """Whether counting a small part of the automaton proves that there are over `bound` words."""
        return self._steps.surely_exceeds(start_budget(limits), bound)


def iter_complements(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> Iterator[Any]:
    """The words of C(w,u), lazily and in order. The time limit runs from this call.

    >>> next(iter_complements("alfalfa", "ala"))
    'alff'

    No automaton is built, so this works where `complement` explodes. Each word takes at most one pass over
    the table of `w` against `u`, 64 cells at a time, and about 2·√|w| rows of that table are kept. If both
    words are periodic but for a few letters, the pass takes time linear in |w|.
    """
    return iter(Walk.of_complements(w, u, limits))


def iter_shuffles(u: WordLike, v: WordLike, *, limits: Limits | None = None) -> Iterator[Any]:
    """The shuffles of `u` and `v`, each once, lazily and in order, at the cost of `iter_complements`.

    >>> list(iter_shuffles("ab", "a"))
    ['aab', 'aba']
    """
    return iter(Walk.of_shuffles(u, v, limits))
