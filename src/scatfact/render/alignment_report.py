"""All best alignments of one read, as text and as JSON."""

from __future__ import annotations

import textwrap
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TypeVar

from rich.cells import cell_len

from scatfact.alignment_rules import END_TO_END, Rules
from scatfact.best_alignments import Alignments, alignments, cigar_runs
from scatfact.errors import LimitError
from scatfact.limits import RunningLimits
from scatfact.render.explanation import PART_SECONDS, part_limits
from scatfact.render.terminal import MARGIN, NARROWEST, WIDEST_ACROSS
from scatfact.words import Word
from scatfact.words.lettering import Lettering, padded, runs, share, shortened
from scatfact.words.numerals import amount, counted, digits, rounded

Result = TypeVar("Result")

_PARTS = {"positions": "the edits at each position", "lost": "the lost letters"}
_EDITS = ("deleted", "substituted", "inserted")


class AlignmentReport:
    """The first `top` alignments and lost words, and the edits by position.

    A part that passes a limit is left out, and `missing` says why.
    """

    def __init__(
        self,
        w: Word,
        read: Word,
        best: Alignments[Any],
        top: int,
        limits: RunningLimits,
        rules: Rules = END_TO_END,
    ) -> None:
        self.w, self.read, self.best, self.top = w, read, best, top
        self.missing: dict[str, str] = {}
        self._limits, self._rules = limits, rules
        self.cigars = []
        for cigar in islice(best, min(top, 2**62)):
            limits.check()
            self.cigars.append(cigar)
        self.counts = self._attempt("positions", lambda found: [getattr(found, kind) for kind in _EDITS])
        self.lost = self._attempt("lost", lambda found: found.lost)

    def _attempt(self, part: str, compute: Callable[[Any], Result]) -> Result | None:
        limits = part_limits(self._limits, PART_SECONDS)
        try:  # aligned again, since a result keeps the limits of its own call
            return compute(alignments(self.w, self.read, **vars(self._rules), limits=limits))
        except LimitError as error:
            self.missing[part] = self._limits.reason(error)
            return None

    def apologies(self) -> list[str]:
        return [f"Not computed: {_PARTS[part]}, since {reason}." for part, reason in self.missing.items()]

    def to_json(self) -> dict[str, object]:
        """For `json.dumps`, with counts as decimal strings."""
        counts = [list(map(digits, column)) for column in self.counts] if self.counts else [None] * 3
        lost = self.lost and {
            str(length): {"size": digits(words.size), "words": self._first(words)}
            for length, words in self.lost.items()
        }
        return no_alignment_json(self.w, self.read) | {
            "edits": self.best.edits,
            "alignments": digits(self.best.count),
            "cigar": self.best.cigar,
            "cigars": self.cigars,
            **dict(zip(_EDITS, counts, strict=True)),
            "lost": lost,
            "missing": self.missing,
        }

    def _first(self, words: Any) -> list[Word]:
        return list(islice(words, min(self.top, 2**62)))

    def text(self, width: int, *, down: bool = False, most: int | None = None) -> str:
        """The totals, the first alignment across or `down`, and a table, for the first `most` positions."""
        width = max(width, NARROWEST)
        lettering = Lettering(self.w + self.read)  # type: ignore[operator]
        columns = list(self._columns(lettering))
        layout = _down if down or lettering.widest > WIDEST_ACROSS else _across
        sections = [
            self._totals(lettering, width),
            layout(columns[:most], lettering, width),
            self._positions(lettering, width, most),
        ]
        if most is not None and len(columns) > most:
            sections.append(iter([f"These are the first {most:,} positions; a pipe gets them all."]))
        paragraphs = ("\n".join(map(str.rstrip, section)).rstrip() for section in sections)
        return "\n\n".join(filter(None, paragraphs))

    def _totals(self, lettering: Lettering, width: int) -> Iterator[str]:
        room = width - MARGIN
        for name, word in (("w", self.w), ("read", self.read)):
            length = f"  ({counted(len(word), 'letter')})"
            yield _row(name, shortened(lettering.write(word), max(room - len(length), 12)) + length)
        yield _row("edits", f"{self.best.edits:,}")
        yield _row("alignments", rounded(self.best.count))
        for rank, cigar in enumerate(self.cigars, 1):
            yield _row(f"#{rank}", shortened(cigar, room) or "(empty)")
        for length, words in (self.lost or {}).items():
            listed = [shortened(lettering.write(word), room - 2) for word in self._first(words) if word]
            listed += ["..."] * (0 < len(listed) < words.size)
            heading = f"{amount(words.size, 'word')} of {counted(length, 'letter')}" if length else "nothing"
            if listed and cell_len(line := f"{heading}: {', '.join(listed)}") <= room:
                yield _row("lost", line)
            else:
                yield _row("lost", heading)
                yield from (_row("", f"  {word}") for word in listed)

    def _columns(self, lettering: Lettering) -> Iterator[tuple[str, str, str, str]]:
        """Of the first alignment, less its free ends: the position in w, its letter, the move, the read's."""
        ours, theirs = enumerate(self.w, 1), iter(self.read)
        for length, move in cigar_runs(self.best.cigar):
            if move in "SN":
                deque(islice(theirs if move == "S" else ours, length), maxlen=0)
                continue
            for _ in range(length):
                position, letter = ("", None) if move == "I" else next(ours)
                above = lettering.labels[letter] if position else ""
                yield str(position), above, move, "" if move == "D" else lettering.labels[next(theirs)]

    def _positions(self, lettering: Lettering, width: int, most: int | None) -> Iterator[str]:
        if not self.counts or not self.best.edits:
            return
        deleted, substituted, inserted = self.counts
        labels = [*map(lettering.labels.__getitem__, self.w), ""]
        table: list[tuple[str, ...]] = [("position", *_EDITS, "letter")]
        rows = zip([*deleted, 0], [*substituted, 0], inserted, strict=True)
        length, move = cigar_runs(self.best.cigar)[0]
        for position, counts in enumerate(islice(rows, most and most + length * (move == "N"))):
            if any(counts):
                shares = (_per_alignment(count, self.best.count) for count in counts)
                table.append((str(position + 1) if labels[position] else "end", *shares, labels[position]))
        widths = [max(len(row[column]) for row in table) for column in range(4)]
        for row in table:
            yield "  ".join([*map(str.rjust, row, widths), row[-1]])
        yield ""
        yield from textwrap.wrap(
            "Shares of all best alignments. Inserted: letters before the position, and 100% is one in each.",
            width,
        )


def no_alignment_json(w: Word, read: Word) -> dict[str, object]:
    """The same keys as a report has, for a read that needs too many edits."""
    nothing: dict[str, object] = {"edits": None, "alignments": "0", "cigar": None, "cigars": []}
    return {"w": w, "read": read, **nothing, **dict.fromkeys(_EDITS), "lost": {}, "missing": {}}


def _per_alignment(count: int, alignments: int) -> str:
    if count > alignments:
        return f"{(200 * count + alignments) // (2 * alignments)}%"
    return share(count, alignments) if count else "."


def _row(name: str, content: str) -> str:
    return name.ljust(MARGIN) + content


def _across(columns: list[tuple[str, str, str, str]], lettering: Lettering, width: int) -> Iterator[str]:
    widths = [max(cell_len(above), cell_len(below)) for _, above, _, below in columns]
    for block in runs((cells + len(lettering.gap) for cells in widths), (width - MARGIN) // 10 * 10):
        ruler, offset = "", 0
        for c in block:
            position = columns[c][0]
            if position and (not ruler or (offset > len(ruler) and (lettering.gap or position[-1] == "1"))):
                ruler = ruler.ljust(offset) + position
            offset += widths[c] + len(lettering.gap)
        yield _row("position", ruler)
        for line, name in enumerate(("w", "#1", "read"), 1):
            yield _row(name, lettering.gap.join(padded(columns[c][line], widths[c]) for c in block))
        yield ""


def _down(columns: list[tuple[str, str, str, str]], _lettering: Lettering, _width: int) -> Iterator[str]:
    if columns:
        yield "position  #1  letter"
    for position, above, move, below in columns:
        yield f"{position:>8}  {move:>2}  " + (f"{above}  ->  {below}" if move == "X" else above or below)
