"""The embeddings of u in w: the increasing tuples of positions of w that spell u."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scatfact import _kernel
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import WordLike, encode, integers


def embedded_prefix(w: WordLike, u: WordLike) -> int:
    """The length of the longest prefix of `u` that embeds in `w`."""
    return _kernel.embedded_prefix(start_budget(None), *encode(w, u)[1])


def contains(w: WordLike, u: WordLike) -> bool:
    """Whether `u` is a scattered factor (a subsequence) of `w`, in linear time.

    >>> contains("alfalfa", "laa"), contains("alfalfa", "lll")
    (True, False)
    """
    return embedded_prefix(w, u) == len(u)


def binomial(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> int:
    """The number of embeddings of `u` in `w`, in at most |u|·(|w|−|u|+1) additions.

    >>> binomial("peelwheel", "peel")
    7
    """
    return _kernel.binomial(start_budget(limits), *encode(w, u)[1])


def embeddings(w: WordLike, u: WordLike) -> Iterator[tuple[int, ...]]:
    """The embeddings of `u` in `w` as tuples of 0-based positions, lazily and in order.

    >>> list(embeddings("abab", "ab"))
    [(0, 1), (0, 3), (2, 3)]
    """
    return _embeddings(*map(integers, encode(w, u)[1]))


def _embeddings(w: Sequence[int], u: Sequence[int]) -> Iterator[tuple[int, ...]]:
    chosen, rightmost = leftmost_embedding(w, u), rightmost_embedding(w, u)
    if len(chosen) < len(u):
        return
    places = _places(w)
    while True:
        yield tuple(chosen)
        moved = len(u) - 1
        while moved >= 0 and chosen[moved] == rightmost[moved]:
            moved -= 1
        if moved < 0:
            return
        position = chosen[moved]
        for i in range(moved, len(u)):
            options = places[u[i]]
            chosen[i] = position = options[bisect_right(options, position)]


def position_counts(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> list[int]:
    """For each position of `w`, how many embeddings of `u` use it.

    >>> position_counts("abab", "ab")
    [2, 1, 1, 2]

    It takes at most |u|·(|w|−|u|+1) multiplications.
    """
    budget = start_budget(limits)
    w, u = map(integers, encode(w, u)[1])
    leftmost, rightmost, places = leftmost_embedding(w, u), rightmost_embedding(w, u), _places(u)
    counts = [0] * len(w)
    if len(leftmost) < len(u):
        return counts

    def users(position: int, letter: int) -> list[int]:
        """The indices of u that some embedding puts at this position."""
        budget.check()
        indices = places[letter]
        low, high = bisect_left(rightmost, position), bisect_right(leftmost, position)
        return indices[bisect_left(indices, low) : bisect_left(indices, high)]

    before, after = [1] + [0] * len(u), [0] * len(u) + [1]
    for position, letter in enumerate(w):
        for i in reversed(users(position, letter)):
            before[i + 1] += before[i]
    charge(budget, (len(w) + 2 * len(u)) * before[-1].__sizeof__())
    # Going back undoes the additions, so no table is kept.
    for position, letter in zip(reversed(range(len(w))), reversed(w), strict=True):
        for i in users(position, letter):
            before[i + 1] -= before[i]
            counts[position] += before[i] * after[i + 1]
            after[i] += after[i + 1]
    return counts


def leftmost_embedding(w: Sequence[int], u: Sequence[int]) -> list[int]:
    """The first embedding of as much of u as embeds."""
    chosen: list[int] = []
    for position, letter in enumerate(w):
        if len(chosen) == len(u):
            break
        if letter == u[len(chosen)]:
            chosen.append(position)
    return chosen


def rightmost_embedding(w: Sequence[int], u: Sequence[int]) -> list[int]:
    return [len(w) - 1 - position for position in reversed(leftmost_embedding(w[::-1], u[::-1]))]


def _places(word: Sequence[int]) -> defaultdict[int, list[int]]:
    places: defaultdict[int, list[int]] = defaultdict(list)
    for position, letter in enumerate(word):
        places[letter].append(position)
    return places
