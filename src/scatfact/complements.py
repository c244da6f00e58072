"""The set C(w,u) of complement scattered factors."""

from __future__ import annotations

from scatfact import _kernel
from scatfact.limits import Limits, start_budget
from scatfact.words import WordLike, encode
from scatfact.wordset import WordSet, from_kernel
from scatfact.wordset.operands import WordOrSet, as_automata, is_set, word_if_single


def complement(w: WordOrSet, u: WordOrSet, *, limits: Limits | None = None) -> WordSet:
    """C(w,u): all that can be left of `w` when one embedding of `u` is deleted. Empty if there is none.

    >>> complement("alfalfa", "ala")
    WordSet({'alff', 'falf', 'flfa', 'lfaf'})

    A `WordSet` for either word stands for any of its words, so a result can be an argument:

    >>> complement(complement("alfalfa", "ala"), "ff")
    WordSet({'al', 'la'})

    Time and memory grow with the automaton. It has about |u|·(|w|−|u|) states on random and natural words,
    but grows as the cube for two periods, as in (ab)^n less (aabb)^k. On words like Thue–Morse it explodes,
    and `LimitError` is raised. `estimate_size` and `sample_complements` still answer there.
    """
    if type(w) is not str or type(u) is not str:
        w, u = word_if_single(w), word_if_single(u)
        if is_set(w) or is_set(u):
            budget = start_budget(limits)
            codec, sets = as_automata([w, u], budget)
            return from_kernel(_kernel.complement_of_sets(budget, *sets), codec)
    codec, (w_codes, u_codes) = encode(w, u)
    return from_kernel(_kernel.complement(start_budget(limits), w_codes, u_codes), codec)


def complement_size(w: WordOrSet, u: WordOrSet, *, limits: Limits | None = None) -> int:
    """The size of C(w,u), exactly, without keeping its automaton. Each may be a `WordSet`.

    >>> complement_size("peelwheel", "peel")
    4

    On DNA, proteins and text it takes about one addition of big numbers for each pair of equal letters in w
    and u, and is several times as fast as `complement`. Binary and repetitive words take about the time
    of `complement`, in the memory of two levels of the automaton. Large counts use several threads.
    """
    if type(w) is not str or type(u) is not str:
        w, u = word_if_single(w), word_if_single(u)
        if is_set(w) or is_set(u):
            budget = start_budget(limits)
            return _kernel.complement_size_of_sets(budget, *as_automata([w, u], budget)[1])
    return _kernel.complement_size(start_budget(limits), *encode(w, u)[1])


def has_unique_complement(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> bool:
    """Whether C(w,u) has exactly one word, in linear time.

    >>> has_unique_complement("baaab", "aa"), has_unique_complement("abab", "a")
    (True, False)
    """
    return _kernel.has_unique_complement(start_budget(limits), *encode(w, u)[1])
