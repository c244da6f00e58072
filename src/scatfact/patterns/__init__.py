"""The words that a regular expression matches.

A pattern is split into signs and into atoms, each of which matches one letter. Python's `re` checks it and
says which letters an atom matches, greenery parses the signs, and the kernel makes the result deterministic.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, AnyStr, Literal, SupportsIndex, overload

from scatfact.arches import with_alphabet
from scatfact.errors import InputError
from scatfact.limits import Limits, start_budget
from scatfact.words import WordLike, brief
from scatfact.wordset import WordSet


@overload
def matching(
    pattern: AnyStr | re.Pattern[AnyStr],
    length: SupportsIndex | None = None,
    alphabet: AnyStr | bytearray | None = None,
    *,
    tokens: Literal[False] = False,
    limits: Limits | None = None,
) -> WordSet[AnyStr]: ...
@overload
def matching(
    pattern: str | re.Pattern[str],
    length: SupportsIndex | None = None,
    alphabet: Sequence[str] | None = None,
    *,
    tokens: Literal[True],
    limits: Limits | None = None,
) -> WordSet[tuple[str, ...]]: ...
@overload
def matching(
    pattern: str | bytes | re.Pattern[Any],
    length: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    tokens: bool = False,
    limits: Limits | None = None,
) -> WordSet[Any]: ...
def matching(
    pattern: str | bytes | re.Pattern[Any],
    length: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    tokens: bool = False,
    limits: Limits | None = None,
) -> WordSet:
    r"""The words of that length over the alphabet that the pattern matches whole, as in `re.fullmatch`.

    >>> matching("A[CG]T"), matching("a*b.", 3, "ab")
    (WordSet({'ACT', 'AGT'}), WordSet({'aba', 'abb'}))

    `length` may be left out if all matches have one length, and `alphabet` if the pattern names its letters,
    which `.`, `[^a]` and `\w` do not. Back-references, look-arounds, word boundaries, atomic groups and
    possessive repeats raise `InputError`, as does a letter that the alphabet lacks.

    With `tokens`, or with an alphabet of other letters than characters, the words are tuples, and the
    pattern's letters are separated by white space:

    >>> matching("open . close", alphabet=["open", "close"])
    WordSet({('open', 'close', 'close'), ('open', 'open', 'close')})
    """
    from scatfact.patterns.atoms import split_characters, split_tokens
    from scatfact.patterns.structure import words_of

    budget = start_budget(limits)
    source = pattern.pattern if isinstance(pattern, re.Pattern) else pattern
    if not isinstance(source, str | bytes):
        raise InputError(f"a pattern must be a str, bytes or a compiled one, not {type(pattern).__name__}")
    if isinstance(alphabet, str | bytes) and isinstance(alphabet, str) != isinstance(source, str):
        raise InputError("patterns and alphabets of str and of bytes share no letter; encode or decode one")
    letters = None if alphabet is None else with_alphabet(source[:0], alphabet)[1]
    if not (tokens or isinstance(letters, tuple)):
        atoms = split_characters(pattern, letters, budget)
    elif isinstance(pattern, str):
        atoms = split_tokens(pattern, None if letters is None else tuple(letters), budget)
    else:
        raise InputError("a pattern over tokens must be a str")
    if atoms.lacking:
        raise InputError(f"the alphabet lacks the letter {brief(atoms.lacking[0])} of the pattern")
    return words_of(atoms, length, budget)
