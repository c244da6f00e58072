"""Splitting a pattern into signs, such as `(` and `*`, and atoms, which each match one letter."""

from __future__ import annotations

import json
import re
import sys
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache
from typing import Any

from scatfact._kernel import Budget
from scatfact.errors import InputError
from scatfact.limits import charge
from scatfact.words import CODE_BYTES, TEXT, Word, brief, word_like

_REPEAT = r"[*+?]|\{(?:[0-9]+|[0-9]*,[0-9]*)\}"
_CHARACTER_PART = re.compile(
    rf"""(?P<ignored>\(\?\#(?:\\.|[^)])*\)|\(\?[a-zL]+\))
    |(?P<open>\((?:\?(?:P<[^>]*>|(?P<on>[a-zL]*)-?(?P<off>[a-z]*):)|(?!\?)))
    |(?P<sign>[|)])
    |(?P<repeat>(?:{_REPEAT}))(?:\?|(?P<possessive>\+))?
    |(?P<start>\^|\\A)
    |(?P<end>\$|\\[Zz])
    |(?P<atom>\[\^?+\]?+(?:\\.|[^\]])*+\]|\\(?:x..|u.{{4}}|U.{{8}}|N\{{.*?\}}|0[0-7]{{,2}}|[0-7]{{3}}|[^1-9bB])|\.)
    |(?P<reference>\\[1-9]|\(\?P=|\(\?\()
    |(?P<look>\(\?<?[=!]|\\[bB])
    |(?P<atomic>\(\?>)
    |(?P<literal>.)""",
    re.VERBOSE | re.DOTALL,
)
_REFUSED = {
    "reference": "refers back to a group, which no finite automaton can do",
    "look": "looks around, which is not supported; combine the sets of several patterns with & and -",
    "atomic": "starts an atomic group, which is not supported; use a plain group",
    "possessive": "is a possessive repeat, which is not supported; leave out its +",
    "start": "is supported only at the very start; the whole word is matched without it",
    "end": "is supported only at the very end; the whole word is matched without it",
}
_FLAGS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}
_VERBOSE_GAP = re.compile(r"(?:[ \t\n\r\v\f]|#(?:\\[\s\S]|[^\n])*)*")

_TOKEN = r'"(?:\\.|[^"\\])*"|[^\s,()|*+?{}\[\]"]+'
_TOKEN_PART = re.compile(
    rf"[\s,]+|(?P<sign>[(|)])|(?P<repeat>{_REPEAT})|\[(?P<other>\^)?(?P<tokens>(?:[\s,]|{_TOKEN})*+)\]"
    rf"|(?P<token>{_TOKEN})|(?P<stray>.)"
)


class Atoms:
    """`parts` has the signs, and for each atom the index of its letters in `labels`."""

    def __init__(self, kind: type, budget: Budget) -> None:
        self.parts: list[str | int] = []
        self.labels: list[Word] = [kind()]  # the first tells the type of the words, even with no atom
        self.lacking: list[Any] = []  # the letters that the pattern names and the alphabet does not
        self._known: dict[Hashable, int] = {}
        self._budget = budget

    def add(self, atom: Hashable, letters: Callable[[Any], Iterable[Any]], named: Iterable[Any] = ()) -> None:
        if atom not in self._known:
            self._known[atom] = len(self.labels)
            self.labels.append(word_like(self.labels[0], letters(atom)))
            self.lacking += named if not self.labels[-1] else ()
            charge(self._budget, 4 * CODE_BYTES * len(self.labels[-1]))
        self._budget.check()
        self.parts.append(self._known[atom])

    def add_repeat(self, repeat: str) -> None:
        if repeat.startswith("{"):
            least, comma, most = repeat[1:-1].partition(",")
            repeat = f"{{{least.lstrip('0') or 0}{comma}{most and (most.lstrip('0') or 0)}}}"
        self.parts.append(repeat)


def too_deep(error: RecursionError) -> InputError:
    error.__traceback__ = None  # Dask would pickle its thousand frames with our error
    return InputError("the pattern's groups are nested too deeply")


def _needs_alphabet(atom: str) -> InputError:
    return InputError(f"{atom} in the pattern does not name its letters; give them with alphabet=...")


def split_characters(pattern: str | bytes | re.Pattern[Any], alphabet: Word | None, budget: Budget) -> Atoms:
    """A pattern in the syntax of Python's `re`."""
    try:
        compiled: re.Pattern[Any] = re.compile(pattern)
    except (re.error, OverflowError, ValueError) as error:
        raise InputError(f"the pattern is no regular expression: {error}") from None
    except RecursionError as error:
        raise too_deep(error) from None
    as_bytes = isinstance(compiled.pattern, bytes)
    text = compiled.pattern.decode("latin-1") if as_bytes else compiled.pattern

    def letters(atom: tuple[str, int]) -> Iterable[Any]:
        source, flags = atom
        if as_bytes:
            among = bytes(range(256)) if alphabet is None else bytes(alphabet)  # type: ignore[arg-type]
            return b"".join(re.findall(source.encode("latin-1"), among, flags))
        return re.findall(source, _candidates(source, flags) if alphabet is None else str(alphabet), flags)

    atoms = Atoms(type(compiled.pattern), budget)
    for part, flags in _character_parts(text, compiled.flags):
        if part["literal"]:
            atoms.add((re.escape(part[0]), flags), letters, part[0])
        elif part["atom"]:
            atoms.add((part[0], flags), letters, part[0][1:] if re.fullmatch(r"\\\W", part[0]) else ())
        elif part["repeat"]:
            atoms.add_repeat(part["repeat"])
        else:
            atoms.parts.append(part[0][0])
    return atoms


def _character_parts(text: str, flags: int) -> Iterator[tuple[re.Match[str], int]]:
    """The signs and atoms of a valid pattern, each with the flags that hold for it."""
    scopes, place = [flags], 0
    at_start, anchor = True, None

    def refusal(part: re.Match[str], kind: str) -> InputError:
        return InputError(f"{part[0]} at position {part.start()} of the pattern {_REFUSED[kind]}")

    while True:
        if scopes[-1] & re.VERBOSE and (gap := _VERBOSE_GAP.match(text, place)):
            place = gap.end()
        if not (part := _CHARACTER_PART.match(text, place)):
            return
        place, kind = part.end(), part.lastgroup or ""
        if kind == "end" and len(scopes) == 1:
            anchor = part
        elif kind != "ignored" and not (kind == "start" and at_start):
            if kind in _REFUSED:
                raise refusal(part, kind)
            at_start = part[0] == "|" and len(scopes) == 1
            if anchor and not at_start:
                raise refusal(anchor, "end")
            anchor = None
            if kind == "open":
                on, off = (sum(_FLAGS[c] for c in set(part[group] or "")) for group in ("on", "off"))
                encodings = re.ASCII | re.LOCALE | re.UNICODE
                scopes.append(scopes[-1] & ~off & ~(int(encodings) if on & encodings else 0) | on)
            elif part[0] == ")":
                scopes.pop()
            yield part, scopes[-1]


def _candidates(source: str, flags: int) -> str:
    """Some characters, among which are all that an atom matches."""
    escapes = set(re.findall(r"\\(.)", source))
    if source == "." or source.startswith("[^") or not escapes.isdisjoint("dDsSwW"):
        raise _needs_alphabet(source)
    if flags & re.IGNORECASE or not escapes.isdisjoint("uUN"):
        return _characters_below(sys.maxunicode + 1)
    return source if len(source) == 1 else _characters_below(max(0o400, 1 << ord(max(source)).bit_length()))


@cache
def _characters_below(end: int) -> str:
    return str(TEXT.decode(array("I", range(min(end, sys.maxunicode + 1))).tobytes()))


def split_tokens(pattern: str, alphabet: tuple[Any, ...] | None, budget: Budget) -> Atoms:
    """A pattern whose letters are separated by white space or commas, and written as `str` writes them."""
    by_name: dict[str, list[Any]] = {}
    for letter in alphabet or ():
        by_name.setdefault(str(letter), []).append(letter)

    def letters(atom: tuple[tuple[str, ...], bool]) -> Iterable[Any]:
        names, others = atom
        if alphabet is None:
            return names
        if others:
            return [letter for name in by_name.keys() - names for letter in by_name[name]]
        return [letter for name in names for letter in by_name.get(name, ())]

    atoms = Atoms(tuple, budget)
    for part in _TOKEN_PART.finditer(pattern):
        if part["stray"]:
            raise InputError(
                f"{part[0]} at position {part.start()} of the pattern is not closed, or is out of place; "
                'a letter that has such signs is written in "quotes"'
            )
        if part["sign"]:
            atoms.parts.append(part[0])
        elif part["repeat"]:
            atoms.add_repeat(part[0])
        elif part[0] == "." or part["other"]:
            if alphabet is None:
                raise _needs_alphabet(brief(part[0]))
            atoms.add((_names(part["tokens"] or ""), True), letters)
        elif part.lastgroup:
            names = _names(part["token"] or part["tokens"])
            atoms.add((names, False), letters, names)
    return atoms


def _names(tokens: str) -> tuple[str, ...]:
    try:
        return tuple(
            json.loads(token, strict=False) if token.startswith('"') else token
            for token in re.findall(_TOKEN, tokens)
        )
    except ValueError:
        raise InputError(f"{tokens} in the pattern is not a JSON string; write a backslash twice") from None
