"""W and the U of `complement`, and the ways to what is left."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, filterfalse, groupby
from typing import Any

from scatfact.cli.progress import progress
from scatfact.complements import complement, complement_size
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.placement import Job, Usable, length_of, place, usable_positions
from scatfact.shuffles import shuffle
from scatfact.walks import Walk
from scatfact.words import Word
from scatfact.wordset import WordSet

ANY_ADVICE = "--any finds one complement without the automaton"
_MOST_WALKS = 16


class Pair:
    """`words` has W and U if there is one U and neither is a set."""

    def __init__(self, w: Job, factors: list[Job], limits: Limits) -> None:
        self._w, self._factors, self._limits = w, factors, limits
        u = factors[0]
        self.words = None if factors[1:] or isinstance(w, WordSet) or isinstance(u, WordSet) else (w, u)
        self.length = length_of(w) - sum(map(length_of, factors))

    @property
    def whole(self) -> Word:
        """W, which must not be a set."""
        assert not isinstance(self._w, WordSet)
        return self._w

    def build(self, limits: Limits) -> WordSet[Any]:
        return complement(self._before_last(limits), self._factors[-1], limits=limits)

    def count(self, limits: Limits) -> int:
        return complement_size(self._before_last(limits), self._factors[-1], limits=limits)

    def _before_last(self, limits: Limits) -> Job:
        """What is left before the last U is taken out. One by one costs far less than their shuffle may."""
        left = self._w
        for factor in self._factors[:-1]:
            left = complement(left, factor, limits=limits)
        return left

    @property
    def has_few_choices(self) -> bool:
        """Whether W is a word and U stands for so few that `walk` can list what they leave."""
        u, *others = self._factors
        return (
            not others
            and not isinstance(self._w, WordSet)
            and isinstance(u, WordSet)
            and u.size <= _MOST_WALKS
        )

    def walk(self) -> Walk:
        if self.words:
            return Walk.of_complements(*self.words, self._limits)
        (choices,) = self._factors
        assert isinstance(choices, WordSet)
        return _Union([Walk.of_complements(self.whole, u, self._limits) for u in choices])

    def any_kept(self) -> Sequence[int] | None:
        """The positions of W that are left by some way to take out every U, if there is a way."""
        with progress("any complement"):
            taken = place(self.whole, self._factors, self._limits)
        if taken is None:
            return None
        return list(filterfalse(set(chain.from_iterable(taken)).__contains__, range(len(self.whole))))

    def kept_by_first(self, complements: Iterable[Word]) -> Sequence[int] | None:
        """The positions of W that spell the first of these words, with U as early as it can be."""
        with progress("complement"):
            if (left := next(iter(complements), None)) is None:
                return None
            taken = self.words[1] if self.words else self._taken_to_leave(left)
            split = unshuffle(self.whole, taken, left, limits=self._limits)
        return split and split[1]

    def _taken_to_leave(self, left: Word) -> Any:
        together = shuffle(left[:0], *self._factors, limits=self._limits)
        return complement(self.whole, left, limits=self._limits).intersection(together, limits=self._limits)[
            0
        ]

    def usable(self) -> Usable:
        """The positions of W that the U can take."""
        with progress("certain lines"):
            return usable_positions(self.whole, self._factors, self._limits)


class _Union(Walk):
    """The words of several walks, in order and each once."""

    def __init__(self, walks: list[Walk]) -> None:
        self._walks = walks

    def __iter__(self) -> Iterator[Any]:
        return (word for word, _ in groupby(heapq.merge(*self._walks)))

    def surely_exceeds(self, bound: int, limits: Limits | None) -> bool:
        return any(walk.surely_exceeds(bound, limits) for walk in self._walks)
