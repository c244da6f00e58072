"""Words that are a shuffle of some word with itself."""

from __future__ import annotations

from scatfact import _kernel
from scatfact.limits import Limits, start_budget
from scatfact.words import Word, WordLike, as_kernel_count, encode
from scatfact.wordset import WordSet, from_kernel


def is_shuffle_square(w: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether `w` is a shuffle of some word with itself.

    >>> is_shuffle_square("aabaab"), is_shuffle_square("abba")
    (True, False)

    The problem is NP-complete (Buss and Soltys, 2014). The search stops at the first root, but may take
    exponential time and memory, and then `LimitError` is raised.
    """
    return _kernel.is_shuffle_square(start_budget(limits), *encode(w)[1])


def shuffle_root(w: WordLike, *, limits: Limits | None = None) -> Word | None:
    """One u such that `w` is a shuffle of u and u, or `None`, at the cost of `is_shuffle_square`.

    >>> shuffle_root("aabaab"), shuffle_root("abba")
    ('aab', None)
    """
    codec, (codes,) = encode(w)
    root = _kernel.shuffle_root(start_budget(limits), codes)
    return None if root is None else codec.decode(root)


def first_roots(w: WordLike, count: int, *, limits: Limits | None = None) -> list[Word]:
    """The first words of `shuffle_roots(w)`, without a search for the later ones."""
    codec, (codes,) = encode(w)
    return codec.decode_many(
        *_kernel.first_roots(start_budget(limits), codes, as_kernel_count("count", count))
    )


def shuffle_roots(w: WordLike, *, limits: Limits | None = None) -> WordSet:
    """All u such that `w` is a shuffle of u and u. Empty if `w` is no shuffle square.

    >>> shuffle_roots("aabaab")
    WordSet({'aab'})

    Time and memory grow exponentially on random words; past the limits `LimitError` is raised.
    """
    codec, (codes,) = encode(w)
    return from_kernel(_kernel.shuffle_roots(start_budget(limits), codes), codec)
