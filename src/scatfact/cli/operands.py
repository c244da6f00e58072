"""The arguments W U [U...] of `complement`, which may be words, sets or patterns."""

from __future__ import annotations

import json
import re
import unicodedata
from typing import Any, NamedTuple, TypeAlias

import click

from scatfact.cli.diagnosis import mask_advice, why_not_embedded
from scatfact.cli.inputs import Reader, names_file, names_set, split_choice
from scatfact.cli.missing import ALLOW_MISSING_ADVICE, found_parts
from scatfact.cli.options import option_group
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.errors import InputError
from scatfact.limits import Limits, start_budget
from scatfact.occurrences import contains
from scatfact.words import Word, brief, sorted_letters, word_like
from scatfact.wordset import WordSet
from scatfact.wordset.operands import letters_of

Operand: TypeAlias = Word | WordSet[Any]
_SIGN = r"[.(|)*+?]|\{[0-9,]+\}"


class Patterns(NamedTuple):
    """Whether each U is a pattern, and the length of its words."""

    wanted: bool
    length: int | None


def _patterns(*, wanted: bool, length: int | None) -> Patterns:
    if length is not None and not wanted:
        raise click.UsageError("--length needs --pattern.")
    return Patterns(wanted, length)


pattern_options = option_group(
    "patterns",
    _patterns,
    wanted=click.option(
        "--pattern", "wanted", is_flag=True, help="U is a regular expression, in which . is any one letter."
    ),
    length=click.option(
        "--length", type=click.IntRange(min=0), metavar="N", help="The length of the pattern's words."
    ),
)


def read_operands(
    w: str, factors: tuple[str, ...], patterns: Patterns, allow_missing: bool, reader: Reader, limits: Limits
) -> tuple[Operand, list[Operand]]:
    """W and every U, with a note on each word that does not embed, or on what is missing of it."""
    word = reader.word_or_set(w, limits)
    taken = [
        _matches(argument, patterns.length, word, reader, limits)
        if patterns.wanted and not names_set(argument)
        else reader.word_or_set(argument, limits)
        for argument in factors
    ]
    names = ["U"] if len(taken) == 1 else [f"U number {number}" for number in range(1, len(taken) + 1)]
    diagnose = mask_advice if allow_missing else why_not_embedded
    reasons = [
        diagnose(word, factor, reader.notation, name=name)
        for factor, name in zip(taken, names, strict=True)
        if not isinstance(word, WordSet) and not isinstance(factor, WordSet) and not contains(word, factor)
    ]
    if allow_missing:
        taken = [
            found_parts(word, factor, reader.log(argument), limits, name=name)
            for factor, argument, name in zip(taken, factors, names, strict=True)
        ]
    elif reasons and reader.notation.is_log:
        reasons.append(ALLOW_MISSING_ADVICE)
    for reason in filter(None, reasons):
        note(reason)
    return word, taken


def why_nothing_is_left(factors: tuple[str, ...]) -> str:
    """For an empty result, where a set or several U took part."""
    if len(factors) > 1:
        return "the U cannot all be taken out of W, each from letters of its own"
    return "no word that U stands for embeds in a word that W stands for"


def _matches(argument: str, length: int | None, w: Operand, reader: Reader, limits: Limits) -> WordSet[Any]:
    """The words over the letters of W that the pattern matches."""
    from scatfact.patterns.atoms import split_characters, split_tokens
    from scatfact.patterns.structure import words_of
    from scatfact.wordset.acceptor import SeveralLengthsError

    budget = start_budget(limits)
    letters = sorted_letters(letters_of(w, budget))
    if reader.notation.is_text:
        atoms = split_characters(str(reader.word(argument)), word_like("", letters), budget)
    else:
        atoms = split_tokens(_token_pattern(argument, reader), tuple(letters), budget)
    if atoms.lacking:
        note(f"the pattern's letter {brief(atoms.lacking[0])} does not occur in W")
    try:
        with progress("pattern"):
            return words_of(atoms, length, budget)
    except SeveralLengthsError as error:
        raise InputError(f"{error.finding}; choose one with --length N") from None


def _token_pattern(argument: str, reader: Reader) -> str:
    """Where letters may have any text, only those that consist of signs alone are read as signs."""
    notation = reader.notation
    if not (notation.is_log or notation.separator or notation.unquote(argument)):
        if names_file(argument):
            return "\n".join(reader.text_file(split_choice(argument.removeprefix("@"))[0]).read_lines())
        return unicodedata.normalize("NFC", argument)
    parts = []
    for letter in map(str, reader.word(argument)):
        if re.fullmatch(rf"(?:{_SIGN})+", letter):
            parts += re.findall(_SIGN, letter)
        else:
            parts.append(json.dumps(letter[1:] if re.fullmatch(rf"\\+(?:{_SIGN})+", letter) else letter))
    return " ".join(parts)
