"""Runs and squares: repetitions of adjacent letters."""

from __future__ import annotations

from itertools import groupby, pairwise

from scatfact.limits import Limits, start_budget
from scatfact.words import CODE_BYTES, Word, WordLike, as_word, encode, integers, word_like


def condense(w: WordLike) -> Word:
    """`w` with each run of one letter cut to a single letter.

    >>> condense("bookkeeper")
    'bokeper'
    """
    word = as_word(w)
    return word_like(word, [letter for letter, _ in groupby(word)])


def has_letter_square(w: WordLike) -> bool:
    """Whether two adjacent letters of `w` are equal.

    >>> has_letter_square("peel"), has_letter_square("banana")
    (True, False)
    """
    return any(a == b for a, b in pairwise(integers(encode(w)[1][0])))


def is_square_free(w: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether `w` has no contiguous factor yy with y non-empty, in time n·log n.

    >>> is_square_free("abcacb"), is_square_free("banana")
    (True, False)
    """
    return find_square(w, limits=limits) is None


def find_square(w: WordLike, *, limits: Limits | None = None) -> tuple[int, int] | None:
    """The start of some short square yy in `w` and the length of y, or `None`.

    >>> find_square("banana")
    (1, 2)

    The method is Main and Lorentz's. If y has at least 2·size − 1 letters, it covers one of the blocks of
    that size into which `w` is cut, and the block recurs |y| letters later. While no shorter square exists, a
    block recurs only a few times within reach.
    """
    budget = start_budget(limits)
    codes = encode(w)[1][0]
    size = CODE_BYTES  # all lengths here are in bytes
    while 2 * (least := 2 * size - CODE_BYTES) <= len(codes):
        for block in range(0, len(codes) - least - size + 1, size):
            budget.check()
            letters, end = codes[block : block + size], block + least + 3 * size - CODE_BYTES
            again = codes.find(letters, block + least, end)
            while again >= 0:
                if again % CODE_BYTES == 0:
                    start, period = block - _shared_before(codes, block, again, size), again - block
                    if codes.startswith(codes[start : start + period], start + period):
                        return start // CODE_BYTES, period // CODE_BYTES
                again = codes.find(letters, again + 1, end)
        size *= 2
    return None


def _shared_before(codes: bytes, first: int, second: int, most: int) -> int:
    """How many bytes of whole letters are the same just before two places, up to `most`."""
    span = min(first, most)
    a, b = (int.from_bytes(codes[end - span : end], "little") for end in (first, second))
    return (8 * span - (a ^ b).bit_length()) // (8 * CODE_BYTES) * CODE_BYTES
