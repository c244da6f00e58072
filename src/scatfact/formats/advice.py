"""The options that the readers' messages advise, as Python and the command line spell them."""

from __future__ import annotations

from typing import TypeAlias

from scatfact.errors import Option

Part: TypeAlias = str | Option  # of a message

TOKENS = Option("tokens=True", "--tokens")
SEPARATOR = Option("separator=", "--separator")
LINES = Option("lines=True", "--lines")
KEY = Option("key=", "--key")
MASK = Option("masks=", "--mask")
MASK_NUMBERS = Option("mask_numbers=True", "--mask-numbers")
MASK_DATES = Option("mask_dates=True", "--mask-dates")
COLUMN = Option("columns=", "--column")
JOIN = Option("join=True", "--join")
LITERAL = Option("literal=True", "--literal")
ENCODING = Option("encoding=", "--encoding")
INPUT_FORMAT = Option("input_format=", "--input-format")
SET_FILE = Option("WordSet.from_att(text)", "@@FILE")
JSON = Option("the command's option for JSON", "--json")

OR_LITERAL = (" (if each line is a word as it stands, use ", LITERAL, ")")


def input_format(name: str) -> Option:
    return Option(f"input_format={name!r}", f"--input-format {name}")


def first_word(path: str) -> Option:
    """How to choose the first of a file's words."""
    return Option("record=1", f"@{path}:1")
