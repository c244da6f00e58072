"""Whether, and how, two given words fit into w side by side."""

from __future__ import annotations

from itertools import chain

from scatfact import _kernel
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Word, WordLike, as_words, encode, integers, word_like

_BYTES_PER_POSITION = 40  # an integer and its place in a tuple


def perfect_shuffle(u: WordLike, v: WordLike) -> Word:
    """The letters of `u` and `v` in turn, starting with `u`. Different lengths raise `InputError`.

    >>> perfect_shuffle("bnn", "aaa")
    'banana'
    """
    first, second = as_words(u, v)
    if len(first) != len(second):
        raise InputError(
            f"a perfect shuffle needs two words of one length, not of {len(first)} and {len(second)} letters"
        )
    return word_like(first, chain.from_iterable(zip(first, second, strict=True)))


def is_shuffle(w: WordLike, u: WordLike, v: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether `w` is an interleaving of `u` and `v`, that is, whether `v` is in C(w,u).

    >>> is_shuffle("baa", "a", "ba"), is_shuffle("aab", "a", "ba")
    (True, False)

    It fills a table of at most |u|·|v| bits, 64 at a time, in linear memory.
    """
    return _kernel.is_shuffle(start_budget(limits), *encode(w, u, v)[1])


def unshuffle(
    w: WordLike, u: WordLike, v: WordLike, *, limits: Limits | None = None
) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """The 0-based positions of `u` and of `v` in `w`, or `None` if `w` is no shuffle of them.

    >>> unshuffle("aabaab", "aab", "aab")
    ((0, 1, 2), (3, 4, 5))

    Of all ways it gives the one in which each letter of `u` is earliest. It takes about the time of
    `is_shuffle`, and keeps at most about 2·|u|·√|v| bits of the table.
    """
    budget = start_budget(limits)
    found = _kernel.unshuffle(budget, *encode(w, u, v)[1])
    if found is None:
        return None
    charge(budget, _BYTES_PER_POSITION * len(w))
    positions = integers(found)
    return tuple(positions[: len(u)]), tuple(positions[len(u) :])


def has_disjoint_copies(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether `u` has two embeddings in `w` that share no position: whether a word of C(w,u) contains `u`.

    >>> has_disjoint_copies("aabcab", "ab"), has_disjoint_copies("abba", "ab")
    (True, False)

    It takes at most |w|·|u| steps, in linear memory.
    """
    budget = start_budget(limits)
    word, factor = encode(w, u)[1]
    in_a_row = _kernel.embedded_prefix(budget, word, factor + factor) == 2 * len(u)
    return in_a_row or _kernel.has_disjoint_copies(budget, word, factor)
