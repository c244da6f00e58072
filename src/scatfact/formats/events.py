"""Which part of an event counts when the events of logs are compared, and which parts are hidden."""

from __future__ import annotations

import heapq
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

NUMBERS = r"(?<!\S)[^\s\d]*+\d\S*"  # a run of non-space characters that has a digit, in linear time


def _names(names: str) -> str:
    """An expression for these names, whole or cut at the dots, with a capital or all in capitals."""
    forms = [name.replace(".", "(?:") + ")?" * name.count(".") for name in names.split()]
    return rf"(?:{'|'.join([*forms, *map(str.upper, forms)])})\b\.?"


_MONTHS = "Jan.uary Feb.ruary Mar.ch Apr.il May Jun.e Jul.y Aug.ust Sep.t.ember Oct.ober Nov.ember Dec.ember"
_WEEKDAYS = "Mon.day Tue.s.day Wed.nesday Thu.r.s.day Fri.day Sat.urday Sun.day"
_MONTH, _WEEKDAY = _names(_MONTHS), _names(_WEEKDAYS)
_STEMS = "|".join(f"{name[:3]}|{name[:3].upper()}" for name in f"{_MONTHS} {_WEEKDAYS}".split())
_DAY = r"[0-3]?\d(?:st|nd|rd|th)?\b"
_MONTH_AND_DAY = (
    rf"{_MONTH},?\s+(?:{_DAY}|(?:19|20)\d\d\b)"  # Mar 3, March 2024
    r"|(?<![:.])(?!(?<=[a-z]{4} )\d+ May [a-z])"  # not the end of a time, nor "worker 3 May retry"
    rf"{_DAY}\.?\s+(?:of )?{_MONTH}"  # 3 Mar, 3rd of May
)
# The names of months and weekdays where they are part of a date. Its numbers are left to NUMBERS.
DATES = (
    rf"\b(?=[A-Z\d])(?:(?:{_WEEKDAY},?\s+)?(?:{_MONTH_AND_DAY})"
    rf"|{_WEEKDAY},?(?=\s+\d+[-/.:]\d)|\d+[-/.]\d\d?[-/.]\d+,?\s+\(?{_WEEKDAY})"
)
_find_digit = re.compile(r"\d").search
_COLOUR = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\(B)"
_NAMES_COLOUR = r"(?i)\x1b|\\(x1b|033|u001b)"
_LONG = 2**16  # characters; a longer text is not cut into a list of its parts, which would take far more room


class EventRule(NamedTuple):
    r"""How a line, or a row of a table, becomes a letter.

    >>> rule = EventRule(key=re.compile("db: (.*)"), masks=(re.compile(NUMBERS),))
    >>> rule.letter_of("9:00 db: read 64 bytes"), rule.hidden_in("9:00 db: read 64 bytes")
    ('read bytes', ['9:00', 'db:', '64'])
    >>> EventRule(columns=("what", "who")).letter_of_row(["Pay, late", "desk"])
    '"Pay, late",desk'
    """

    columns: tuple[str, ...] = ()
    key: re.Pattern[str] | None = None
    masks: tuple[re.Pattern[str], ...] = ()
    drops_colours: bool = False  # even with no mask

    def letter_of(self, text: str) -> str:
        """What counts of a line or a cell: the key's first group or its match, less what is masked."""
        if self.drops_colours:
            text = uncoloured(text)
        if self.key and (match := self.key.search(text)):
            text = match[_key_group(match)]
        if not self.masks:
            return text
        if "\x1b" in text:
            text = self._maskable(text)
        # Numbers are often padded, so the white space around them must not count either.
        if len(text) > _LONG:
            parts = (" ".join(part[0].split()) for part in re.finditer(r"(?s).{1,9999}\S*", self._kept(text)))
            return " ".join(filter(None, parts))
        if self._masks_only_numbers(text):  # twice as quick as the expression
            return " ".join([run for run in text.split() if run.isalpha() or not _find_digit(run)])
        return " ".join((self.masks[0].sub("", text) if len(self.masks) == 1 else self._kept(text)).split())

    def hidden_in(self, text: str) -> list[str]:
        """The runs of non-space characters that `letter_of` leaves out."""
        if self.drops_colours:
            text = uncoloured(text)
        if not (self.key and (match := self.key.search(text))):
            return self._masked(text)
        start, end = match.span(_key_group(match))
        before, after = (uncoloured(part).split() for part in (text[:start], text[end:]))
        return [*before, *self._masked(text[start:end]), *after]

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

    def _masks_only_numbers(self, text: str) -> bool:
        if len(self.masks) == 2 and self.masks[1].pattern == DATES:  # which is slow to find nothing
            return self.masks[0].pattern == NUMBERS and not re.search(_STEMS, text)
        return len(self.masks) == 1 and self.masks[0].pattern == NUMBERS

    def _maskable(self, text: str) -> str:
        """A text without its colour codes. Only a mask that names such codes gets to see them."""
        for mask in self.masks:
            if re.search(_NAMES_COLOUR, mask.pattern):
                text = mask.sub("", text)
        return uncoloured(text)

    def _masked(self, text: str) -> list[str]:
        if "\x1b" in text:
            text = self._maskable(text)
        if self._masks_only_numbers(text):
            return [run for run in text.split() if not run.isalpha() and _find_digit(run)]
        marked, done = [], 0
        for start, end in self._spans(text):
            if end > done:
                marked.append(text[done:end] if start < done else " " + text[start:end])
                done = end
        return "".join(marked).split()

    def _kept(self, text: str) -> str:
        kept, done = io.StringIO(), 0
        for start, end in self._spans(text):
            if end > done:
                kept.write(text[done:start])
                done = end
        return kept.getvalue() + text[done:]

    def _spans(self, text: str) -> Iterable[tuple[int, int]]:
        """All matches, in order. Each mask sees the whole text, so it does not matter which came first."""
        if len(text) > _LONG:
            return heapq.merge(*(map(re.Match.span, mask.finditer(text)) for mask in self.masks))
        return sorted([match.span() for mask in self.masks for match in mask.finditer(text)])


def _key_group(match: re.Match[str]) -> int:
    return 1 if match.re.groups and match[1] is not None else 0


def uncoloured(text: str) -> str:
    return re.sub(_COLOUR, "", text) if "\x1b" in text else text


def _shielded(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell
