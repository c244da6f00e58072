"""The regular expressions of masks and keys: Python's, with the classes of POSIX, as grep spells them."""

from __future__ import annotations

import re
import sys
import unicodedata
import warnings
from collections.abc import Callable
from functools import partial

from scatfact.errors import InputError, Option, remark
from scatfact.words import brief

_CLASSES: dict[str, str | Callable[[str], bool]] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f-\x9f",
    "digit": "0-9",
    "graph": r"!-~\xa1-\U0010ffff",
    "lower": str.islower,
    "print": r" -~\xa0-\U0010ffff",
    "punct": r"!-/:-@\[-`{-~",
    "space": r"\s",
    "upper": str.isupper,
    "word": r"\w",
    "xdigit": "0-9A-Fa-f",
}
_CLASS = r"\[(?::\w+:|=\w=|\.\w+\.)\]"


def compiled(pattern: str | re.Pattern[str], option: Option) -> re.Pattern[str]:
    """The expression that was given for this option.

    >>> compiled("[[:digit:].]+", Option("", "")).pattern
    '[0-9.]+'
    """
    if isinstance(pattern, re.Pattern) and isinstance(pattern.pattern, str):
        return pattern
    if not isinstance(pattern, str) or not pattern:
        raise InputError.of(option, f" needs a regular expression, not {brief(pattern)}")
    escape_or_set = rf"(?s)\\.|\[\^?+\]?+(?:{_CLASS}|\\.|[^]\\])*+\]"
    translated = re.sub(escape_or_set, partial(_in_python, option), unicodedata.normalize("NFC", pattern))
    try:
        with warnings.catch_warnings(action="ignore", category=FutureWarning):  # as for the sound set [[(]
            return re.compile(translated)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError.of(option, f" {brief(pattern)} is no regular expression: {error}") from None


def _in_python(option: Option, found: re.Match[str]) -> str:
    """An escape as it is, or a set in brackets with the members of each class in place of its name."""

    def members(part: re.Match[str]) -> str:
        if part[0].startswith("\\"):
            return part[0]
        if part[0][1] != ":" or (known := _CLASSES.get(part[0][2:-2])) is None:
            raise InputError.of(option, f" has the unknown class {part[0]}; there are {', '.join(_CLASSES)}")
        return known if isinstance(known, str) else _ranges(known)

    text = found[0]
    if text.startswith("[:") and text.endswith(":]") and text[2:-2] in _CLASSES:
        remark("in ", option, f", {text} is any one of these characters; the class is written [{text}]")
    return text[0] + re.sub(rf"(?s)\\.|{_CLASS}", members, text[1:]) if text[0] == "[" else text


def _ranges(is_member: Callable[[str], bool]) -> str:
    marks = bytes(map(is_member, map(chr, range(sys.maxunicode + 1))))
    return "".join(f"{chr(run.start())}-{chr(run.end() - 1)}" for run in re.finditer(b"\1+", marks))
