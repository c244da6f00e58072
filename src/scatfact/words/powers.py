"""Words as papers write them, with powers and brackets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeAlias

from scatfact.errors import InputError, LimitError, remark
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Word, brief

# As many as a file may hold.
_MOST_CHARACTERS = 2**28
_MOST_TOKENS = 20_000_000
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PIECE = rf"""(?xs)
    (?: \^(?P<power>[0-9]+) | \^\{{(?P<braced>[0-9]+)\}} | (?P<raised>[{_RAISED}]+) ) \s*
    | (?P<letters> (?: \\. | [^()^\\{_RAISED}] )++ )
    | .
"""
_Step: TypeAlias = tuple[str, Any]  # "letters" with some, "power" with a number, or a bracket


def expanded(
    text: str, split: Callable[[str], Sequence[str]] | None = None, limits: Limits | None = None
) -> Word:
    """The word that a text with powers stands for: of characters, or of the tokens that `split` finds.

    A power repeats the letter or the bracket before it. White space after it only ends its number, and a
    backslash makes a letter of the next character.

    >>> expanded("((ab)^2c)^2"), expanded("0^3 1^{2}"), expanded("(up down)^2 halt", str.split)
    ('ababcababc', '00011', ('up', 'down', 'up', 'down', 'halt'))
    """
    steps = list(_steps(text, split))
    most = _MOST_TOKENS if split else _MOST_CHARACTERS

    def length(parts: Iterable[int]) -> int:
        if (total := sum(parts)) > most:
            raise LimitError(f"{brief(text)} is past the fixed limit of {most:,} letters for a word")
        return total

    letters = _value([(kind, len(part) if kind == "letters" else part) for kind, part in steps], length)
    width = 8 if split else 1 if text.isascii() else 4
    charge(start_budget(limits), 2 * width * letters)  # the word, and the parts that it is joined from
    word: Word = _value(steps, (lambda parts: tuple(chain.from_iterable(parts))) if split else "".join)
    if not split and " " in word and "\\ " not in text and any(kind == "power" for kind, _ in steps):
        remark(f"in {brief(text)}, a space is a letter unless it follows a power")
    return word


def _steps(text: str, split: Callable[[str], Sequence[str]] | None) -> Iterator[_Step]:
    def fault(place: int, problem: str) -> InputError:
        return InputError(f"{brief(text)}, character {place + 1}: {problem}")

    opened: list[int] = []
    has_base = False  # whether a power may follow
    for piece in re.finditer(_PIECE, text):
        kind, place = piece.lastgroup, piece.start()
        if kind == "letters":
            plain = re.sub(r"(?s)\\(.)", r"\1", piece[0])
            if letters := tuple(split(plain)) if split else plain:
                yield from [("letters", letters[:-1]), ("letters", letters[-1:])]
                has_base = True
        elif kind:
            if not has_base:
                raise fault(place, "a power must follow a letter or a bracket; write 0^{3}1^2 or (a^2)^3")
            digits = piece[kind].translate(str.maketrans(_RAISED, "0123456789")).lstrip("0")
            yield "power", int(digits[:10] or "0")  # ten digits are past the limit already
            has_base = False
        elif piece[0] == "(":
            opened.append(place)
            has_base = False
            yield "(", None
        elif piece[0] == ")" and opened:
            opened.pop()
            has_base = True
            yield ")", None
        elif piece[0] == "^":
            raise fault(
                place, "an exponent must be a whole number, as in (ab)^5; the letter ^ is written \\^"
            )
        else:
            raise fault(
                place, "this bracket was not opened" if piece[0] == ")" else "no letter follows the \\"
            )
    if opened:
        raise fault(opened[-1], "this bracket is not closed")


def _value(steps: Iterable[_Step], join: Callable[[list[Any]], Any]) -> Any:
    """Words and their lengths are worked out alike: a power multiplies, and `join` puts parts together."""
    levels: list[list[Any]] = [[]]  # the parts so far inside each open bracket
    for kind, part in steps:
        if kind == "letters":
            levels[-1].append(part)
        elif kind == "power":
            levels[-1][-1] *= part
        elif kind == "(":
            levels.append([])
        else:
            inner = join(levels.pop())
            levels[-1].append(inner)
    return join(levels[0])
