"""Which part of an event counts when the events of logs are compared."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

NUMBERS = r"(?<!\S)[^\s\d]*+\d\S*"  # a run of non-space characters that has a digit, in linear time


class EventRule(NamedTuple):
    r"""How a line, or a row of a table, becomes a letter.

    >>> EventRule(key=re.compile("db: (.*)"), masks=(re.compile(NUMBERS),)).letter_of("db: read 64 bytes")
    'read bytes'
    >>> EventRule(columns=("what", "who")).letter_of_row(["Pay, late", "desk"])
    '"Pay, late",desk'
    """

    columns: tuple[str, ...] = ()
    key: re.Pattern[str] | None = None
    masks: tuple[re.Pattern[str], ...] = ()

    def letter_of(self, text: str) -> str:
        """What counts of a line or a cell: the key's first group or its match, less what is masked."""
        if self.key and (match := self.key.search(text)):
            text = match[1] if self.key.groups and match[1] is not None else match[0]
        # Numbers are often padded, so the white space around them must not count either.
        return " ".join(self._unmasked(text).split()) if self.masks else text

    def letter_of_row(self, cells: Iterable[str]) -> str:
        """Several cells are joined as in CSV, so that different cells never give one letter."""
        if len(self.columns) == 1:
            return self.letter_of(*cells)
        return ",".join([_shielded(self.letter_of(cell)) for cell in cells])

    def letter_of_typed(self, text: str) -> str:
        """As `letter_of`, for text that may have the cells of all columns, with commas between them."""
        if len(self.columns) < 2:
            return self.letter_of(text)
        import csv

        cells = next(csv.reader([text.replace("\r", " ")], skipinitialspace=True))
        return self.letter_of_row(map(str.strip, cells))

    def _unmasked(self, text: str) -> str:
        if len(self.masks) == 1:
            return self.masks[0].sub("", text)
        # Each mask sees the whole text, so their order makes no difference.
        kept, done = [], 0
        for start, end in sorted([match.span() for mask in self.masks for match in mask.finditer(text)]):
            if end > done:
                kept.append(text[done:start])
                done = end
        return "".join(kept) + text[done:]


def _shielded(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell
