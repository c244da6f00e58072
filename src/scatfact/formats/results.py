"""What the commands print under --json, --multiplicity and --top, read back as the words in it."""

from __future__ import annotations

import json
import re
from itertools import dropwhile
from typing import Any

from scatfact.errors import InputError
from scatfact.formats.notation import JSON_START, Notation
from scatfact.formats.streams.text import TextFile
from scatfact.words import Word

_COUNTED = re.compile(r"[^\t]+\t[1-9]\d*")


def json_words(file: TextFile, lines: list[str], notation: Notation) -> list[Word] | None:
    """The words of a file that is one JSON result, or `None` for a file of another kind.

    Other JSON is refused unless it may be a log, since its brackets and quotes would become letters.
    """
    lines = list(dropwhile(_is_wrapping, lines[:-1] if lines[-1] == "```" else lines))
    if not JSON_START.match("".join(line[:100] for line in lines[:3])):
        return None
    value = _json("\n".join(lines))
    if isinstance(value, dict) and {"size", "words"} <= value.keys() and isinstance(value["words"], list):
        if value.get("truncated"):
            file.note(f"the JSON lists only {len(value['words']):,} of the set's words")
        return [_word(file, item, notation) for item in value["words"]]
    if notation.is_log or notation.unquote(lines[0].partition("\t")[0]) is not None:
        return None
    if isinstance(value, list):
        file.note("read as a JSON array of words")
        return [_word(file, item, notation) for item in value]
    refuse_json(file, lines[0], notation, whole=value is not None)
    return None


def refuse_json(file: TextFile, first: str, notation: Notation, *, whole: bool = False) -> None:
    """Refuse a file whose first line shows it to be JSON, even if that has been cut short."""
    if notation.unquote(first) is not None:
        return
    if whole or first.startswith('{"size": ') or (JSON_START.match(first) and _json(first) is not None):
        raise InputError(
            f"{file.name} is JSON, where a list of words is wanted; "
            "leave out --json where it was printed, or use --lines if it is a log"
        )


def _is_wrapping(line: str) -> bool:
    """A comment, or the fence that comes along when JSON is copied from a page."""
    return line.startswith(("```", "//", "#"))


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
        raise InputError(f"{file.name} is JSON, but what it lists are not words")
    if notation.is_text:
        raise InputError(f"{file.name} has words of tokens or lines; read it with --tokens or --lines")
    return tuple(item)


def without_counts(file: TextFile, lines: list[str], notation: Notation) -> list[str]:
    """The lines without their multiplicities, if each is a word, a tab and a number."""
    if not all(map(_COUNTED.fullmatch, lines)):
        return lines
    words = [line.partition("\t")[0] for line in lines]
    if notation.is_log and any(notation.unquote(word) is None for word in words):
        return lines
    if len(notation.split("a\t1")) > 1 and not notation.is_text:  # the number may be one more token
        lengths = {len(notation.parse(word)) for word in words}
        if len(lengths) > 1 or lengths == {1}:
            return lines
    file.note_once("counts", None, "the number after each tab is taken for a multiplicity, and left out")
    return words
