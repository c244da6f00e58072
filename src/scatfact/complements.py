"""The set C(w,u) of complement scattered factors."""

from __future__ import annotations

from scatfact import _kernel
from scatfact.limits import Limits, start_budget
from scatfact.words import WordLike, encode
from scatfact.wordset import WordSet, from_kernel


def complement(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> WordSet:
    """C(w,u): all that can be left of `w` when one embedding of `u` is deleted. Empty if there is none.

    >>> complement("alfalfa", "ala")
    WordSet({'alff', 'falf', 'flfa', 'lfaf'})

    Time and memory grow with the automaton. It has about |u|·(|w|−|u|) states on random and natural words,
    but can explode on highly repetitive ones, and then `LimitError` is raised.
    """
    codec, (w_codes, u_codes) = encode(w, u)
    return from_kernel(_kernel.complement(start_budget(limits), w_codes, u_codes), codec)


def complement_size(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> int:
    """The size of C(w,u), in the memory of two levels of its automaton.

    >>> complement_size("peelwheel", "peel")
    4
    """
    return _kernel.complement_size(start_budget(limits), *encode(w, u)[1])


def has_unique_complement(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether C(w,u) has exactly one word, in linear time.

    >>> has_unique_complement("baaab", "aa"), has_unique_complement("abab", "a")
    (True, False)
    """
    return _kernel.has_unique_complement(start_budget(limits), *encode(w, u)[1])
