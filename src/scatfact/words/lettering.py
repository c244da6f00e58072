"""Letters, words and shares as people read them, in whatever medium."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from rich.cells import cell_len

from scatfact.words import Word
from scatfact.words.decimals import significant

EMPTY_WORD = "ε"
VISIBLE_SPACE = "␣"


class Lettering:
    r"""A visible label for each letter of a word. What the medium cannot show is written as its code point.

    >>> print(Lettering("a b").write("a b"), Lettering("a\x1b").write("a\x1b"))
    a␣b a \u001b
    """

    def __init__(self, word: Word, can_show: Callable[[str], bool] = lambda _: True) -> None:
        self.labels: dict[Any, str] = {
            letter: _label(chr(letter) if isinstance(word, bytes) else str(letter), can_show)  # type: ignore[arg-type]
            for letter in dict.fromkeys(word)
        }
        self.gap = " " * any(len(label) > 1 for label in self.labels.values())
        self.separator = " | " if any(" " in label for label in self.labels.values()) else self.gap
        self.widest = max(map(cell_len, self.labels.values()), default=1)

    def write(self, word: Word) -> str:
        """The word on one line. Letters with spaces in them are set apart by bars."""
        if not word:
            return '""' if EMPTY_WORD in self.labels.values() else EMPTY_WORD
        return self.separator.join(map(self.labels.__getitem__, word))


def _label(text: str, can_show: Callable[[str], bool]) -> str:
    if not text.strip(" "):
        return VISIBLE_SPACE * len(text) or '""'
    # An accent with no letter of its own before it would settle on its neighbour.
    return "".join(
        c if c.isprintable() and can_show(c) and (index or not _is_mark(c)) else _code_point(c)
        for index, c in enumerate(text)
    )


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M") or not cell_len(character)


def _code_point(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))


def shortened(text: str, width: int) -> str:
    """The text, cut in the middle if it is wider than `width` columns.

    >>> shortened("peelwheel", 7)
    'pe...el'
    """
    if len(text) <= 2 * width and cell_len(text) <= width:
        return text
    half = (width - 3) // 2
    return f"{_fitting(text, width - 3 - half)}...{_fitting(reversed(text), half)[::-1]}"


def _fitting(characters: Iterable[str], width: int) -> str:
    taken = ""
    for character in characters:
        if cell_len(taken + character) > width:
            break
        taken += character
    return taken


def share(part: int, whole: int) -> str:
    """A share of counts of any size. Only none is 0%, and only all is 100%.

    >>> share(4, 7), share(1, 700), share(1, 10**400), share(9999, 10000)
    ('57%', '0.14%', '1.0e-398%', '>99%')
    """
    if part in (0, whole):
        return "100%" if part else "0%"
    ratio = significant(part, 28) / significant(whole, 28)
    if ratio >= Decimal("0.995"):
        return ">99%"
    return f"{float(100 * ratio):.2g}%" if ratio >= Decimal("0.0001") else f"{100 * ratio:.1e}%"


def runs(widths: Iterable[int], room: int) -> list[range]:
    """Split columns of these widths into runs that fit the room, each with at least one column."""
    found, start, end, used = [], 0, 0, 0
    for width in widths:
        if used + width > room and end > start:
            found.append(range(start, end))
            start, used = end, 0
        used, end = used + width, end + 1
    return [*found, range(start, end)] if end else []
