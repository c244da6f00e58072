"""Test a statement about (w, u) on all short words."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator, Sequence, Set
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any, overload

from scatfact.errors import InputError
from scatfact.limits import Limits, RunningLimits, running
from scatfact.limits.enclosure import enclosed
from scatfact.words import Letter, Word, WordLike, as_count, as_word, sorted_letters, word_like
from scatfact.workers.parallel import needs_plain_pickle, ordered_map
from scatfact.workers.sharing import pickled

_WORDS_IN_A_PART = 64


@overload
def counterexample(  # type: ignore[overload-overlap]
    claim: Callable[[Any, Any], object],
    alphabet: str,
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[str, str] | None: ...
@overload
def counterexample(  # type: ignore[overload-overlap]
    claim: Callable[[Any, Any], object],
    alphabet: bytes,
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[bytes, bytes] | None: ...
@overload
def counterexample(
    claim: Callable[[Any, Any], object],
    alphabet: Sequence[Letter],
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[tuple[Letter, ...], tuple[Letter, ...]] | None: ...
@overload
def counterexample(
    claim: Callable[[Any, Any], object],
    alphabet: WordLike,
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[Any, Any] | None: ...
def counterexample(
    claim: Callable[[Any, Any], object],
    alphabet: WordLike,
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[Any, Any] | None:
    """The least (w, u), with u embedding in w, for which `claim(w, u)` is false; None if there is none.

    w runs over the words of at most `max_length` letters from `alphabet`, whose type the words take.
    Least means: the shortest w, then the lexicographically first w, then the shortest u, then the first u.
    The empty word counts, as w and as u.

    >>> counterexample(lambda w, u: u in w, "ab", 8)  # "every scattered factor is a factor"
    ('aba', 'aa')

    `where(w)` picks the words to try. `up_to_renaming` tries only those whose letters first appear in
    alphabetical order: on k letters that is up to k! times faster, and gives the same answer if renaming
    letters changes neither `claim` nor `where`.

    The search runs in this process, or on `executor`; the answer is the same. A pool of processes needs
    functions defined at the top level of a module. An exception in `claim` is passed on, with the pair in a
    note. The limits hold for the calls of scatfact in `claim` that name none. Between calls of `claim`, the
    time is looked at, and whether the process has grown by more than the memory limit.
    """
    limits = running(limits)
    for name, function in (("claim", claim), ("where", bool if where is None else where)):
        _check_function(name, function, executor)
    letters = _letters(alphabet)
    words = _words(letters, as_count("max_length", max_length), up_to_renaming)

    search = os.urandom(16)

    def parts() -> Iterator[_Part]:
        while some := list(islice(words, _WORDS_IN_A_PART)):
            yield _Part(claim, where, letters, some, limits, search)

    with closing(ordered_map(executor, _search, parts())) as results:
        for pair in results:
            if pair is not None:
                return pair
            limits.check()
    return None


def _letters(alphabet: WordLike) -> list[Word]:
    """The letters in order, each as a word of the alphabet's type."""
    if not isinstance(alphabet, Collection):
        raise InputError(f"the alphabet must be its letters, such as 'ab', not {type(alphabet).__name__}")
    model = as_word(list(alphabet) if isinstance(alphabet, Set) else alphabet)
    if not model:
        raise InputError("the alphabet must have at least one letter")
    return [word_like(model, [letter]) for letter in sorted_letters(model)]


def _check_function(name: str, function: object, executor: Executor | None) -> None:
    if not callable(function):
        raise InputError(f"{name} must be a function, not {type(function).__name__}")
    if needs_plain_pickle(executor):
        pickled(function, name)


@dataclass(frozen=True)
class _Part:
    claim: Callable[[Any, Any], object]
    where: Callable[[Any], object] | None
    letters: Sequence[Word]
    words: list[Word]
    limits: RunningLimits
    search: bytes  # tells a worker which parts belong together


def _search(part: _Part) -> tuple[Word, Word] | None:
    with enclosed(part.limits, part.search) as check:
        for w in part.words:
            check()
            if part.where is not None and not part.where(w):
                continue
            for u in _scattered_factors(w, part.letters):
                try:
                    if not part.claim(w, u):
                        return w, u
                except Exception as error:
                    error.add_note(f"in the claim, at w = {w!r} and u = {u!r}")
                    raise
                check()
    return None


def _words(letters: Sequence[Any], max_length: int, up_to_renaming: bool) -> Iterator[Word]:
    """Shortest first, then in order."""
    for length in range(max_length + 1):
        stack = [(letters[0][:0], 1 if up_to_renaming else len(letters))]
        while stack:
            prefix, allowed = stack.pop()
            if len(prefix) == length:
                yield prefix
            else:
                ranks = reversed(range(min(allowed, len(letters))))
                stack += [(prefix + letters[rank], max(allowed, rank + 2)) for rank in ranks]


def _scattered_factors(w: Any, letters: Sequence[Word]) -> Iterator[Word]:
    """Each once, by its leftmost embedding: shortest first, then in order."""
    after: dict[Word, int] = {}
    steps: list[list[tuple[Word, int]]] = [[] for _ in range(len(w) + 1)]
    for start in reversed(range(len(w))):
        after[w[start : start + 1]] = start + 1
        steps[start] = [(letter, after[letter]) for letter in letters if letter in after]
    level = [(w[:0], 0)]
    while level:
        for u, _ in level:
            yield u
        level = [(u + letter, end) for u, start in level for letter, end in steps[start]]
