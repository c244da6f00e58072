"""The two inverse problems: find u, or w, from the other and a set S of complements."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from scatfact.errors import InputError, remark
from scatfact.limits import Limits, running, start_budget
from scatfact.recover.methods import ExactRecovery, PartialRecovery
from scatfact.words import CODE_BYTES, WordLike, encode
from scatfact.wordset import WordSet, from_kernel, to_kernel


def recover_factor(
    w: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All u with C(w,u) = S, or with `partial` all u with S ⊆ C(w,u).

    >>> recover_factor("aba", ["a"])
    WordSet({'ab', 'ba'})

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised. With few solutions, the exact problem takes about as long as `complement(w, u)`.
    The partial one is NP-complete.
    """
    return _recover(w, S, finding_word=False, partial=partial, limits=running(limits))


def recover_word(
    u: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All w with C(w,u) = S, or with `partial` all w with S ⊆ C(w,u).

    >>> recover_word("a", ["aba"]), recover_word("a", ["aba"], partial=True)
    (WordSet(), WordSet({'aaba', 'abaa'}))

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised. With few solutions, the exact problem takes about as long as `complement(w, u)`.
    The partial one is NP-complete.
    """
    return _recover(u, S, finding_word=True, partial=partial, limits=running(limits))


def _recover(
    known: WordLike, S: Iterable[WordLike], *, finding_word: bool, partial: bool, limits: Limits
) -> WordSet:
    if isinstance(S, Mapping):
        remark("recovery uses only the keys of S, and ignores their counts, even 0; to say so, pass S.keys()")
    words = WordSet(S, limits=limits)
    if not words:
        raise InputError("S is empty: at least one complement is needed")
    budget, coded = start_budget(limits), to_kernel(words)
    all_text = type(known) is str and coded.codec.kind is str  # spares a pass over S
    codec, (given, _) = encode(known, "" if all_text else coded.letters(budget))
    if not finding_word and len(given) < CODE_BYTES * words.length:
        return WordSet()
    method = PartialRecovery if partial else ExactRecovery
    return from_kernel(method(given, finding_word, coded.recoded(codec, budget), budget).solutions(), codec)
