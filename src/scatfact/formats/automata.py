"""A set that a file holds as an automaton, in AT&T text."""

from __future__ import annotations

import re
from typing import Any

from scatfact.errors import InputError, remark
from scatfact.formats import advice
from scatfact.formats.notation import Notation
from scatfact.formats.results import printed_words
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.limits import Limits
from scatfact.words import brief
from scatfact.wordset import WordSet

_ARC = re.compile(r"\s*\d+[ \t]+\d+[ \t].")
_FINAL_STATE = re.compile(r"\s*\d+([ \t]+[-+.\deE]+)?\s*")


def is_automaton(file: TextFile, lines: list[str], notation: Notation) -> bool:
    """Whether the lines are arcs and final states, and cannot as well be a list of words."""
    if file.input_format:
        return file.input_format == "att"
    if file.path.lower().endswith(".att"):  # the export of the empty word alone is the line "0"
        return True
    if notation.is_literal:
        return False
    head = [line for line in lines[:HEAD_LINES] if line.strip()]
    arcs = [line for line in head if _ARC.match(line)]
    if not arcs or not (_ARC.match(head[0]) or _FINAL_STATE.fullmatch(head[0])):
        return False
    if not (any(map(_FINAL_STATE.fullmatch, lines)) or ("\t" in arcs[0] and notation.is_text)):
        return False
    if printed_words(lines, notation):
        raise file.mistaken("may be words or an automaton in AT&T text; for that, its name must end in .att")
    return True


def read_automaton(
    file: TextFile, lines: list[str], notation: Notation, limits: Limits | None
) -> WordSet[Any]:
    """The set, in words of the type that the notation reads."""
    from scatfact.wordset.acceptor import SeveralLengthsError
    from scatfact.wordset.att import read_att

    try:
        words = read_att(
            "\n".join(lines),
            limits=limits,
            name=file.name,
            as_tuples=not notation.is_text,
            note=remark,
            literal=notation.is_literal,
        )
    except SeveralLengthsError as error:
        raise InputError(
            f"{error.finding}; a set has one length, so cut it first, as with foma's & ?^5"
        ) from None
    if notation.is_text and (long := [letter for letter in words.alphabet if len(letter) != 1]):
        raise InputError.of(
            f"{file.name} has letters of several characters, such as {brief(long[0])}; use ",
            *(advice.TOKENS, ", ", advice.SEPARATOR, " or ", advice.LINES, ", as when it was written"),
        )
    return words
