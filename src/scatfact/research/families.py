"""The size of C(x pⁿ y, u) as a formula in n. docs/formulas.md has the proof."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, cycle, islice
from typing import Any, TypeAlias, overload

from scatfact.complements import complement_size
from scatfact.errors import remark
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.occurrences import contains
from scatfact.research.formula import Formula, through
from scatfact.research.generators import Text
from scatfact.words import Letter, Word, WordLike, as_words, brief

_Progress: TypeAlias = Callable[[int, int], None]
_BYTES_PER_ENTRY = 150  # of a dict from integers to integers


@overload
def closed_form(
    period: Text,
    u: Text,
    prefix: Text = ...,
    suffix: Text = ...,
    *,
    limits: Limits | None = ...,
    progress: _Progress | None = ...,
) -> Formula[Text]: ...
@overload
def closed_form(
    period: list[Letter] | tuple[Letter, ...],
    u: list[Letter] | tuple[Letter, ...],
    prefix: list[Letter] | tuple[Letter, ...] = ...,
    suffix: list[Letter] | tuple[Letter, ...] = ...,
    *,
    limits: Limits | None = ...,
    progress: _Progress | None = ...,
) -> Formula[tuple[Letter, ...]]: ...
@overload
def closed_form(
    period: WordLike,
    u: WordLike,
    prefix: WordLike = ...,
    suffix: WordLike = ...,
    *,
    limits: Limits | None = ...,
    progress: _Progress | None = ...,
) -> Formula[Any]: ...
def closed_form(
    period: WordLike,
    u: WordLike,
    prefix: WordLike = "",
    suffix: WordLike = "",
    *,
    limits: Limits | None = None,
    progress: _Progress | None = None,
) -> Formula[Any]:
    """The function f with f(n) = |C(prefix · period^n · suffix, u)| for every n ≥ 0.

    >>> f = closed_form("ab", "aabb")
    >>> print(f)
    binom(n - 1, 2) + binom(n, 4) for n >= 1
    >>> f(0), f(4), f(1000)
    (0, 4, 41417623251)

    From some n on, f is a polynomial of degree at most |u|. The automaton of the family proves from which n
    at the latest, and the sizes up to there are counted exactly, each reported as `progress(counted, all)`.
    The automaton can grow exponentially with |u|; past `limits`, `LimitError` is raised.
    """
    words: list[Any] = as_words(period, u, prefix, suffix)
    period_, u_, prefix_, suffix_ = words
    limits = running(limits)
    _doubt(period_, u_, prefix_, suffix_)
    degree = len(u_)
    # An embedding uses at most |u| periods, so if there is none here, there is none for any n.
    if period_ and contains(prefix_ + period_ * degree + suffix_, u_):
        settled = _settled_from(prefix_, period_, u_, limits)
    else:
        settled = degree = 0
    sizes = []
    for n in range(settled + degree + 1):
        limits.check()
        sizes.append(complement_size(prefix_ + period_ * n + suffix_, u_, limits=limits))
        if progress is not None:
            progress(len(sizes), settled + degree + 1)
    return Formula(period_, u_, prefix_, suffix_, *through(sizes, degree))


def _doubt(period: Word, u: Word, prefix: Word, suffix: Word) -> None:
    """Remark on words that were probably meant otherwise."""
    for word in (period, u, prefix, suffix):
        if isinstance(word, str) and re.search(r"\^[{(]?\d*[a-z]|[ⁿᵏ]", word):
            remark(f"{brief(word)} is a fixed word: only the period is repeated, and it is given without ^n")
            return
    letters = {*period, *prefix, *suffix}
    if foreign := [letter for letter in u if letter not in letters]:
        remark(f"the size is 0 for every n, since only u has the letter {brief(foreign[0])}")


def _settled_from(prefix: Word, period: Word, u: Word, limits: Limits) -> int:
    """An n from which the size is a polynomial of degree at most |u|, whatever the suffix.

    One more period multiplies the vector of counts by a fixed matrix. So once its difference of order
    |u| + 1 is zero, it stays zero.
    """
    order = len(u) + 1
    automaton = _Automaton(prefix, period, u, limits, vectors=order + 2)
    differences: list[dict[int, int]] = []  # of order 0, 1, ..., each ending at the latest vector
    for periods, counts in zip(count(), automaton.counts()):
        latest = [counts]
        for earlier in differences[:order]:
            automaton.budget.check()
            latest.append(_difference(latest[-1], earlier))
        differences = latest
        if len(differences) > order and not differences[order]:
            looked_ahead = -(-len(u) // len(period))
            return periods - order + looked_ahead
    raise AssertionError("the counts never end")


def _difference(later: dict[int, int], earlier: dict[int, int]) -> dict[int, int]:
    changes = Counter(later)
    changes.subtract(earlier)
    return {state: change for state, change in changes.items() if change}


class _Automaton:
    """Reads the kept letters of prefix · period · period · ...

    A state is a set of bits: bit i says that the first i letters of u may have been deleted by now.
    """

    def __init__(self, prefix: Word, period: Word, u: Word, limits: Limits, *, vectors: int) -> None:
        self.budget = start_budget(limits)
        self._letters = [*prefix, *islice(cycle(period), len(period) + len(u))]
        self._prefix_length, self._period_length = len(prefix), len(period)
        self._u = u
        self._vectors = vectors  # how many the caller keeps, which count towards the memory limit
        self._widest = 0

    def counts(self) -> Iterator[dict[int, int]]:
        """For m = 0, 1, ...: how many words of |prefix| + m·|period| letters lead to each state."""
        counts = {1: 1}
        for level in range(self._prefix_length):
            counts = self._advance(counts, level)
        while True:
            yield counts
            for offset in range(self._period_length):
                counts = self._advance(counts, self._prefix_length + offset)

    def _advance(self, counts: dict[int, int], level: int) -> dict[int, int]:
        self.budget.check()
        deletable, places = _masks(self._letters[level : level + len(self._u) + 1], self._u)
        following: dict[int, int] = {}
        for state, words in counts.items():
            # The carry of the addition lets each member climb as far as letters can be deleted.
            reached = state | ((state & deletable) + deletable) ^ deletable
            for mask in places:
                if target := reached & mask:
                    following[target] = following.get(target, 0) + words
        if len(following) > self._widest:
            charge(self.budget, (len(following) - self._widest) * self._vectors * _BYTES_PER_ENTRY)
            self._widest = len(following)
        return following


def _masks(window: Sequence[Any], u: Word) -> tuple[int, list[int]]:
    """Where the window agrees with u, and where each of its letters stands."""
    places: dict[Any, int] = {}
    for i, letter in enumerate(window):
        places[letter] = places.get(letter, 0) | 1 << i
    deletable = sum(places.get(letter, 0) & 1 << i for i, letter in enumerate(u))
    return deletable, list(places.values())
