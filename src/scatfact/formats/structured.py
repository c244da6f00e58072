"""JSON, YAML and XML, whose brackets and keys would become letters if their lines were read as words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import dropwhile

from scatfact.formats.advice import COLUMN, JSON, LINES, Part
from scatfact.formats.notation import JSON_START, Notation
from scatfact.formats.streams.text import TextFile

_AS_TEXT = ("save its words one a line, or use ", LINES, " if it is a log")
_PROLOGUE = r"(<[?!][^>]*>\s*)*"
_MARKUP: tuple[tuple[str, str, *tuple[Part, ...]], ...] = (
    (_PROLOGUE + r"<svg\b", "an SVG picture", "words are read only from plain text"),
    (_PROLOGUE + r"(?i:<!doctype html|<html\b)", "an HTML page", "if a download failed, fetch it again"),
    (_PROLOGUE + r"<log [^>]*xes", "an XES event log", "export it as CSV, and use ", COLUMN),
    (
        r"<\?xml\s|<!DOCTYPE |" + _PROLOGUE + r"<[^\W\d][^<>]*(/>|>(?s:.*?)(</[^\W\d]|/>))",
        "an XML document",
        *_AS_TEXT,
    ),
    (r"\\documentclass\b", "a LaTeX document", *_AS_TEXT),
)
_YAML_FRAME = re.compile(r"#|%YAML|(---|\.\.\.)( |$)")
_YAML_ENTRY = re.compile(r"""-( |$)|["']?\w[-\w ./|]*["']?:( |$)""")
_YAML_BLOCK = re.compile(r"[-:] ([|>][-+]?$|[\[{])")  # the lines that follow may be any text


def refuse_structured(file: TextFile, head: Sequence[str], notation: Notation) -> None:
    """Refuse a file whose first lines show one of these, even if it has been cut short."""
    lines = [line[:1000] for line in map(str.strip, head) if line]
    if not lines or lines[0].isalnum():
        return
    if _starts_as_json(unwrapped(head), notation):
        raise file.mistaken(
            "is JSON, and no list of words; leave out ", JSON, " where it was printed, ", *_AS_TEXT
        )
    if _is_yaml(lines, notation):
        raise file.mistaken("is YAML; ", *_AS_TEXT)
    for pattern, name, *advice in _MARKUP:
        if lines[0][0] in "<\\" and re.match(pattern, "\n".join(lines)):
            raise file.mistaken(f"is {name}; ", *advice)


def unwrapped(lines: Sequence[str]) -> list[str]:
    """Stripped lines, less the comments and the fence that come along with text copied from a page."""
    filled = filter(None, map(str.strip, lines))
    rest = list(dropwhile(lambda line: line.startswith(("```", "//", "#", ";")), filled))
    return rest[:-1] if rest[-1:] == ["```"] else rest


def _starts_as_json(lines: Sequence[str], notation: Notation) -> bool:
    """Whether stripped lines open an object or an array, and are not words in quotes."""
    if lines[:1] == ["["] and any(line.endswith(",") for line in lines):  # of numbers, perhaps
        return True
    if not JSON_START.match("".join(line[:100] for line in lines[:10])):
        return False
    written = all(notation.write(notation.parse(line)) == line for line in lines[:10])
    return not written and notation.unquote(lines[0]) is None


def _is_yaml(lines: list[str], notation: Notation) -> bool:
    entries = [line for line in lines if not _YAML_FRAME.match(line)]
    for line in entries:
        if not _YAML_ENTRY.match(line):
            return False
        if _YAML_BLOCK.search(line):
            return notation.is_text or len(entries) > 1
    if len(entries) < 2 and not lines[0].startswith(("---", "%YAML")):
        return False
    # Lines such as "INFO: open" are ordinary tokens, so there it takes a nested entry.
    return any(notation.is_text or line.endswith(":") for line in entries)
