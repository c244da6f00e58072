"""The two inverse problems: find u, or w, from the other and a set S of complements."""

from __future__ import annotations

from collections.abc import Iterable

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError
from scatfact.limits import Limits, start_budget
from scatfact.words import CODE_BYTES, WordLike, as_word_list, encode, integers
from scatfact.wordset import WordSet

_PROBES = 32


def recover_factor(
    w: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All u with C(w,u) = S, or with `partial` all u with S ⊆ C(w,u).

    >>> recover_factor("aba", ["a"])
    WordSet({'ab', 'ba'})

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(w, S, finding_word=False, exact=not partial, budget=start_budget(limits))


def recover_word(
    u: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All w with C(w,u) = S, or with `partial` all w with S ⊆ C(w,u).

    >>> recover_word("a", ["aba"]), recover_word("a", ["aba"], partial=True)
    (WordSet(), WordSet({'aaba', 'abaa'}))

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(u, S, finding_word=True, exact=not partial, budget=start_budget(limits))


def _recover(
    known: WordLike, S: Iterable[WordLike], *, finding_word: bool, exact: bool, budget: Budget
) -> WordSet:
    words = S if isinstance(S, WordSet) else WordSet._listed(as_word_list(S), budget)
    if not words:
        raise InputError("S is empty: at least one complement is needed")
    codec, (given, _) = encode(known, words._letters(budget))
    automaton = words._recoded(codec, budget)
    probes = _probes(automaton, budget)
    # The automaton would find these out late, after all its work.
    if len({tuple(sorted(integers(probe))) for probe in probes}) > 1:
        return WordSet()
    if not finding_word and any(_kernel.embedded_prefix(budget, given, v) < words.length for v in probes):
        return WordSet()

    candidates = None
    if len(probes) < words.size:  # a few words rule out nearly everything, at a small share of the cost
        few = _kernel.from_words(budget, b"".join(probes), len(probes))
        candidates = _kernel.recover(budget, given, finding_word, few, False, None)
        if not candidates.states:
            return WordSet()
    return WordSet._of(_kernel.recover(budget, given, finding_word, automaton, exact, candidates), codec)


def _probes(words: Automaton, budget: Budget) -> list[bytes]:
    """All the words if they are few; otherwise the two extremes and a fixed sample."""
    from scatfact.sampling import distinct_ranks

    size = words.size
    ranks = range(size) if size <= 2 * _PROBES else [0, size - 1, *distinct_ranks(size, _PROBES, seed=0)]
    codes, width = _kernel.Ranker(budget, words).select(budget, list(ranks)), CODE_BYTES * words.length
    return [codes[width * j : width * (j + 1)] for j in range(len(ranks))]
