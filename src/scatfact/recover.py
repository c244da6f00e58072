"""The two inverse problems: find u, or w, from the other and a set S of complements."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits, RunningLimits, running, start_budget
from scatfact.words import CODE_BYTES, WordLike, encode, integers
from scatfact.wordset import WordSet, from_kernel, to_kernel

_PROBES = 32
_FIRST_PATIENCE = 0.05  # seconds


def recover_factor(
    w: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All u with C(w,u) = S, or with `partial` all u with S ⊆ C(w,u).

    >>> recover_factor("aba", ["a"])
    WordSet({'ab', 'ba'})

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(w, S, finding_word=False, exact=not partial, limits=running(limits))


def recover_word(
    u: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All w with C(w,u) = S, or with `partial` all w with S ⊆ C(w,u).

    >>> recover_word("a", ["aba"]), recover_word("a", ["aba"], partial=True)
    (WordSet(), WordSet({'aaba', 'abaa'}))

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(u, S, finding_word=True, exact=not partial, limits=running(limits))


def _recover(
    known: WordLike, S: Iterable[WordLike], *, finding_word: bool, exact: bool, limits: RunningLimits
) -> WordSet:
    words = WordSet(S, limits=limits)
    if not words:
        raise InputError("S is empty: at least one complement is needed")
    budget, coded = start_budget(limits), to_kernel(words)
    codec, (given, _) = encode(known, coded.letters(budget))
    automaton = coded.recoded(codec, budget)
    probes = _probes(automaton, budget)
    # The automaton would find these out late, after all its work.
    if len({tuple(sorted(integers(probe))) for probe in probes}) > 1:
        return WordSet()
    if not finding_word and any(_kernel.embedded_prefix(budget, given, v) < words.length for v in probes):
        return WordSet()

    candidates = None
    if len(probes) < words.size:  # a few words rule out nearly everything, at a small share of the cost
        candidates = _candidates(given, finding_word, probes, budget)
        if not candidates.states:
            return WordSet()
    return from_kernel(_kernel.recover(budget, given, finding_word, automaton, exact, candidates), codec)


def _candidates(given: bytes, finding_word: bool, probes: list[bytes], budget: Budget) -> Automaton:
    """A set that has every word that fits all the probes, and few others.

    Solving for all probes at once is far quicker on long random words, and one by one on repetitive ones.
    The two ways take turns with growing patience. Which of them wins does not change the final answer.
    """
    found, patience = None, _FIRST_PATIENCE

    def narrowed(words: list[bytes]) -> Automaton:
        few = _kernel.from_words(budget, b"".join(words), len(words))
        return _kernel.recover(budget.within(patience), given, finding_word, few, False, found)

    while True:
        round_ = running(Limits(seconds=patience))
        with suppress(LimitError):
            return narrowed(probes)
        try:
            while found is None or (probes and found.size > 1):
                count = 2 if found is None else 1  # the two extremes come first
                found, probes = narrowed(probes[:count]), probes[count:]
            return found
        except LimitError:
            budget.check()
            if round_.seconds_left > 0:  # both ran out of memory, not of patience
                raise
        patience *= 4


def _probes(words: Automaton, budget: Budget) -> list[bytes]:
    """All the words if they are few; otherwise the two extremes and a fixed sample."""
    from scatfact.wordset.sampling import distinct_ranks

    size = words.size
    ranks = range(size) if size <= 2 * _PROBES else [0, size - 1, *distinct_ranks(size, _PROBES, seed=0)]
    codes, width = _kernel.Ranker(budget, words).select(budget, list(ranks)), CODE_BYTES * words.length
    return [codes[width * j : width * (j + 1)] for j in range(len(ranks))]
