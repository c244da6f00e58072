"""The embeddings of u in w: the increasing tuples of positions of w that spell u."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from struct import iter_unpack

from scatfact import _kernel
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import WordLike, encode, integers

_POINTER_BYTES = _WORD_BYTES = 8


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

    `w` is read once in all, and beyond that each embedding takes at most |u|·log |w| steps.
    """
    return _embeddings(*map(integers, encode(w, u)[1]))


def _embeddings(w: Sequence[int], u: Sequence[int]) -> Iterator[tuple[int, ...]]:
    chosen, rightmost = leftmost_embedding(w, u), rightmost_embedding(w, u)
    if len(chosen) < len(u):
        return
    places = _Places(w, u)
    while True:
        yield tuple(chosen)
        moved = len(u) - 1
        while moved >= 0 and chosen[moved] == rightmost[moved]:
            moved -= 1
        if moved < 0:
            return
        position = chosen[moved]
        for i in range(moved, len(u)):
            chosen[i] = position = places.next(u[i], position)


def position_counts(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> list[int]:
    """For each position of `w`, how many embeddings of `u` use it.

    >>> position_counts("abab", "ab")
    [2, 1, 1, 2]

    It takes at most |u|·(|w|−|u|+1) multiplications, and far fewer if `u` is most of an irregular `w`.
    """
    budget, (w_codes, u_codes) = start_budget(limits), encode(w, u)[1]
    budget.charge(_POINTER_BYTES * len(w))
    if _kernel.embedded_prefix(budget, w_codes, u_codes) < len(u):
        return [0] * len(w)
    # The embeddings are chosen independently within pieces of w, which are counted each on its own.
    pieces, parts = _kernel.Pieces(budget, w_codes, u_codes), []
    while found := pieces.take_position_counts(budget):
        start, packed, width, piece_total = found
        budget.charge(len(packed) // (_WORD_BYTES * width) * (_POINTER_BYTES + piece_total.__sizeof__()))
        parts.append((start, _unpacked(packed, width), piece_total))
    total = pieces.total(budget)
    charge(budget, sum(len(part) * (total.__sizeof__() - own.__sizeof__()) for _, part, own in parts))
    counts = [total] * len(w)  # right for each position that lies in no part
    while parts:
        start, part, piece_total = parts.pop()
        budget.check()
        elsewhere = total // piece_total
        counts[start : start + len(part)] = part if elsewhere == 1 else [ways * elsewhere for ways in part]
    return counts


def _unpacked(packed: bytes, width: int) -> list[int]:
    """Numbers of `width` machine words each."""
    if width == 1:
        return memoryview(packed).cast("Q").tolist()
    return [int.from_bytes(number, "little") for (number,) in iter_unpack(f"{_WORD_BYTES * width}s", packed)]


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


class _Places:
    """Where the letters of u stand in w. It reads w only as far as it is asked, and keeps 4 bytes a place."""

    def __init__(self, w: Sequence[int], u: Sequence[int]) -> None:
        self._unread = enumerate(w)
        self._places = {letter: array("I") for letter in set(u)}

    def next(self, letter: int, position: int) -> int:
        """The first place of the letter after this position. There must be one."""
        options = self._places[letter]
        while not options or options[-1] <= position:
            place, found = next(self._unread)
            if found in self._places:
                self._places[found].append(place)
        return options[bisect_right(options, position)]
