"""The ways to what is left of w when jobs are taken out, where each may be a word or a set."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from scatfact.complements import complement, complement_size
from scatfact.errors import InputError, Option
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.placement import Job, earliest, left_by, length_of, place, spelled
from scatfact.shuffles import shuffle
from scatfact.walks import Walk
from scatfact.words import Word
from scatfact.wordset import WordSet

ALLOW_MISSING = Option("allow_missing=True", "--allow-missing")
_MOST_WALKS = 16


def job_names(count: int) -> list[str]:
    """What messages call so many jobs."""
    return ["U"] if count == 1 else [f"U number {number}" for number in range(1, count + 1)]


def no_pair(asked_by: Option) -> InputError:
    return InputError.of(
        asked_by,
        " deletes one word from one word, so it takes no set, no pattern, no second U, "
        "and no choice of parts from ",
        ALLOW_MISSING,
    )


class Removal:
    """`pair` has w and the job if there is one job, and neither is a set."""

    def __init__(self, w: Job, jobs: Sequence[Job]) -> None:
        self.w, self.jobs = w, jobs
        u = jobs[0]
        self.pair = None if jobs[1:] or isinstance(w, WordSet) or isinstance(u, WordSet) else (w, u)
        self.length = length_of(w) - sum(map(length_of, jobs))

    @property
    def word(self) -> Word:
        """w, which must not be a set."""
        assert not isinstance(self.w, WordSet)
        return self.w

    def only_pair(self, asked_by: Option) -> tuple[Word, Word]:
        """`pair`, for an option that needs it."""
        if self.pair is None:
            raise no_pair(asked_by)
        return self.pair

    def shortened(self) -> Removal:
        """One with the same complements. Of a run of letters that the job must all take, only one stays."""
        if not self.pair or len(taken := earliest(*self.pair)) < len(self.pair[1]):
            return self
        w, u = self.pair
        left = set(left_by(w, [taken]))
        cut = [
            i for i in range(1, len(u)) if taken[i] == taken[i - 1] + 1 and left.isdisjoint(u[i - 1 : i + 1])
        ]
        return Removal(left_by(w, [map(taken.__getitem__, cut)]), [left_by(u, [cut])])

    def build(self, limits: Limits) -> WordSet[Any]:
        return complement(self._before_last(limits), self.jobs[-1], limits=limits)

    def count(self, limits: Limits) -> int:
        return complement_size(self._before_last(limits), self.jobs[-1], limits=limits)

    def _before_last(self, limits: Limits) -> Job:
        """What is left before the last job is taken out. One by one costs far less than their shuffle may."""
        left = self.w
        for job in self.jobs[:-1]:
            left = complement(left, job, limits=limits)
        return left

    @property
    def can_walk(self) -> bool:
        """Whether w is a word, and there is one job of so few words that `walk` can list what they leave."""
        u, *others = self.jobs
        is_few = not isinstance(u, WordSet) or u.size <= _MOST_WALKS
        return is_few and not others and not isinstance(self.w, WordSet)

    def walk(self, limits: Limits) -> Walk:
        if self.pair:
            return Walk.of_complements(*self.pair, limits)
        (choices,) = self.jobs
        assert isinstance(choices, WordSet)
        return _Union([Walk.of_complements(self.word, u, limits) for u in choices])

    def any_complement(self, limits: Limits) -> Word | None:
        taken = place(self.word, self.jobs, limits)
        return None if taken is None else left_by(self.word, taken, limits)

    def taken_to_leave(self, left: Word, limits: Limits) -> list[Sequence[int]]:
        """For each job its positions in a way that leaves this complement. One word takes the earliest."""
        if self.pair:
            merged = self.pair[1]
        else:
            shuffles = shuffle(left[:0], *self.jobs, limits=limits)
            merged = complement(self.w, left, limits=limits).intersection(shuffles, limits=limits)[0]
        split = unshuffle(self.word, merged, left, limits=limits)
        assert split
        if len(self.jobs) == 1:
            return [split[0]]
        shares = place(spelled(self.word, split[0]), self.jobs, limits)
        assert shares
        return [[split[0][p] for p in share] for share in shares]


class _Union(Walk):
    """The words of several walks, in order and each once."""

    def __init__(self, walks: list[Walk]) -> None:
        self._walks = walks

    def __iter__(self) -> Iterator[Any]:
        return (word for word, _ in groupby(heapq.merge(*self._walks)))

    def surely_exceeds(self, bound: int, limits: Limits | None) -> bool:
        return any(walk.surely_exceeds(bound, limits) for walk in self._walks)
