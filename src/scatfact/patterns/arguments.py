"""A pattern that stands for U in a command, over the letters of W."""

from __future__ import annotations

import json
import re
from typing import Any

from scatfact.errors import InputError, Option, remark
from scatfact.limits import Limits, start_budget
from scatfact.patterns.atoms import split_characters, split_tokens
from scatfact.patterns.structure import words_of
from scatfact.words import Word, brief, sorted_letters, word_like
from scatfact.wordset import WordSet
from scatfact.wordset.acceptor import SeveralLengthsError
from scatfact.wordset.operands import WordOrSet, letters_of

_SIGN = r"[.(|)*+?]|\{[0-9,]+\}"


def matching_in(
    w: WordOrSet, pattern: Word, length: int | None, *, tokens: bool, limits: Limits
) -> WordSet[Any]:
    """The words over the letters of `w` that the pattern matches. It is a text, or is split into tokens."""
    budget = start_budget(limits)
    letters = sorted_letters(letters_of(w, budget))
    text = pattern if isinstance(pattern, str) else " ".join(map(_as_signs_or_letter, pattern))
    if tokens:
        atoms = split_tokens(text, tuple(letters), budget)
    else:
        atoms = split_characters(text, word_like("", letters), budget)
    if atoms.lacking:
        remark(f"the pattern's letter {brief(atoms.lacking[0])} does not occur in W")
    try:
        return words_of(atoms, length, budget)
    except SeveralLengthsError as error:
        raise InputError.of(f"{error.finding}; choose one with ", Option("length=", "--length N")) from None


def _as_signs_or_letter(token: Any) -> str:
    """Where letters may have any text, only those that consist of signs alone are read as signs."""
    if re.fullmatch(rf"(?:{_SIGN})+", token):
        return " ".join(re.findall(_SIGN, token))
    return json.dumps(token[1:] if re.fullmatch(rf"\\+(?:{_SIGN})+", token) else token)
