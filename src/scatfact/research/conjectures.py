"""Test a statement about (w, u) on all short words."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, overload

from scatfact.errors import InputError, remark
from scatfact.limits import Limits, RunningLimits, running
from scatfact.limits.user_code import limiting_user_code
from scatfact.research.generators import Text, letters_of, subsequences, words
from scatfact.words import Letter, Word, WordLike
from scatfact.workers.parallel import needs_plain_pickle, ordered_map
from scatfact.workers.sharing import pickled

_WORDS_IN_A_PART = 64
_ADVICE = "let it return True or False, and write `return X` in place of `assert X`"


@overload
def counterexample(  # type: ignore[overload-overlap]
    claim: Callable[[Any, Any], object],
    alphabet: Text,
    max_length: int,
    *,
    where: Callable[[Any], object] | None = None,
    up_to_renaming: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> tuple[Text, Text] | None: ...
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
    """The first (w, u) of `pairs(alphabet, max_length)` for which `claim(w, u)` is false, or None.

    >>> counterexample(lambda w, u: u in w, "ab", 8)  # "every scattered factor is a factor"
    ('aba', 'aa')

    `where(w)` picks the words to try. `up_to_renaming` is as in `words`, and gives the same answer if
    renaming letters changes neither `claim` nor `where`. Both must return their verdict. None counts as
    false, with a warning, since a function that only asserts returns None.

    The search runs in this process, or on `executor`; the answer is the same. A pool of processes needs
    functions defined at the top level of a module. An exception in `claim` is passed on, with the pair in a
    note. The limits hold for the calls of scatfact in `claim` that name none. Between calls of `claim`, the
    time is looked at, and whether the process has grown by more than the memory limit.
    """
    limits = running(limits)
    for name, function in (("claim", claim), ("where", bool if where is None else where)):
        _check_function(name, function, executor)
    letters, search = letters_of(alphabet), os.urandom(16)
    waiting = words(alphabet, max_length, up_to_renaming=up_to_renaming)

    def parts() -> Iterator[_Part]:
        while some := list(islice(waiting, _WORDS_IN_A_PART)):
            yield _Part(claim, where, letters, some, limits, search)

    answered = False
    with closing(ordered_map(executor, _search, parts())) as outcomes:
        for pair, claim_gave_none, where_answered in outcomes:
            if pair is not None:
                if claim_gave_none:
                    remark(
                        f"the claim returned None at w = {pair[0]!r} and u = {pair[1]!r}, which counts as "
                        f"false; {_ADVICE}"
                    )
                return pair
            answered |= where_answered
            limits.check()
    if not answered:
        remark(f"no pair was tried, since where returned None for every word; {_ADVICE}")
    return None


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


class _Outcome(NamedTuple):
    counterexample: tuple[Word, Word] | None
    claim_gave_none: bool
    where_answered: bool  # with anything but None


def _search(part: _Part) -> _Outcome:
    answered = False
    with limiting_user_code(part.limits, part.search) as check:
        for w in part.words:
            check()
            picked = part.where is None or part.where(w)
            answered |= picked is not None
            for u in subsequences(w, part.letters) if picked else ():
                try:
                    if not (verdict := part.claim(w, u)):
                        return _Outcome((w, u), verdict is None, answered)
                except Exception as error:
                    error.add_note(f"in the claim, at w = {w!r} and u = {u!r}")
                    raise
                check()
    return _Outcome(None, False, answered)
