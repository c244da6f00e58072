"""What the commands print, known again: as lines, with multiplicities, or in JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from scatfact.errors import InputError
from scatfact.formats.advice import LINES, TOKENS
from scatfact.formats.notation import JSON_START, Notation
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.structured import unwrapped
from scatfact.words import Word

COUNTED = re.compile(r"[^\t]+\t[1-9]\d*")
COUNTED_EMPTY_WORD = "\t1"


def printed_words(lines: Sequence[str], notation: Notation) -> list[Word]:
    """The words of the first lines if a command could have printed just these, and otherwise none.

    Such lines must be read as these words or be refused, whatever else they look like.

    >>> [printed_words(["---", line], Notation.CHARACTERS) for line in ('" ab"', "ab")]
    [['---', ' ab'], []]
    """
    head = lines[:HEAD_LINES]
    if all(map(COUNTED.fullmatch, head)):
        head = [line.partition("\t")[0] for line in head]
    if len({len(notation.parse(line.strip())) for line in head[:4]}) > 1:  # most files are settled here
        return []
    words = [notation.parse(line.strip()) for line in head]
    return words if len(set(map(len, words))) == 1 and list(map(notation.write, words)) == head else []


def opens_json(head: Sequence[str]) -> bool:
    return JSON_START.match("".join(line[:100] for line in unwrapped(head)[:3])) is not None


def json_words(file: TextFile, lines: list[str], notation: Notation) -> list[Word] | None:
    """The words of a file that is one JSON result or one array of words, or `None` for any other file."""
    opening = unwrapped(lines[:HEAD_LINES])
    if not opens_json(opening):
        return None
    value = _json("\n".join(unwrapped(lines)))
    if isinstance(value, dict) and value.keys() == {"root"}:
        value = {"size": None, "words": [] if value["root"] is None else [value["root"]]}
    if isinstance(value, dict) and value.keys() & {"size", "low"} and isinstance(value.get("words"), list):
        if value.get("truncated"):
            file.note(f"the JSON lists only {len(value['words']):,} of the set's words")
        return [_word(file, item, notation) for item in value["words"]]
    if not isinstance(value, list) or notation.is_log or notation.unquote(opening[0]) is not None:
        return None
    if not file.input_format and printed_words(lines, notation):
        return None
    words = [_word(file, item, notation) for item in value]
    if not file.input_format:
        file.note("read as a JSON array of words")
    return words


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def _word(file: TextFile, item: Any, notation: Notation) -> Word:
    item = item.get("word") if isinstance(item, dict) else item
    if isinstance(item, str):
        if notation.is_text:
            return item
        raise InputError(
            f"{file.name} has words of characters; read it with no option that says what a letter is"
        )
    if not (isinstance(item, list) and all(isinstance(letter, str) for letter in item)):
        raise file.mistaken("is JSON, but what it lists are not words; save its words one a line")
    if notation.is_text:
        raise InputError.of(f"{file.name} has words of tokens or lines; read it with ", TOKENS, " or ", LINES)
    return tuple(item)


def without_counts(file: TextFile, lines: list[str], notation: Notation) -> list[str]:
    """The lines without their multiplicities, if each is a word, a tab and a number."""
    if not all(map(COUNTED.fullmatch, lines)):
        return lines
    words = [line.partition("\t")[0] for line in lines]
    if notation.is_log and any(notation.unquote(word) is None for word in words):
        return lines
    if len(notation.split("a\t1")) > 1 and not notation.is_text:  # the number may be one more token
        lengths = {len(notation.parse(word)) for word in words}
        if lengths == {1} and len(lines) == 1:  # no set of complements has two words of one letter
            raise file.mistaken("may be two tokens, or one and its multiplicity; cut -f1 leaves that out")
        if len(lengths) > 1 or lengths == {1}:
            return lines
    file.note_once("counts", None, "the number after each tab is taken for a multiplicity, and left out")
    return words
