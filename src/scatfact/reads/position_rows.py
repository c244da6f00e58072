"""A profile's sums as rows: the figures of each position, and their text for millions of positions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, count, islice
from operator import add
from typing import NamedTuple

from scatfact._kernel import SHARE_UNIT
from scatfact.formats.rows import RowFormat
from scatfact.reads.nearest import SUMS

_ROWS_AT_ONCE = 20_000


class Span(NamedTuple):
    """Some consecutive positions of one reference."""

    name: str | None  # None if the references are pooled
    positions: range
    sums: Sequence[int]  # as in `Sums.positions`; empty if the reference has no read
    covered: int  # by so many reads just before it

    def by_position(self) -> Iterator[tuple[int, ...]]:
        """The sums of each position. The last of them, a change in the reads that cover it, is added up."""
        sums = self.sums or [0] * SUMS * len(self.positions)
        *edits, changes = (sums[n::SUMS] for n in range(SUMS))
        return zip(*edits, islice(accumulate(changes, initial=self.covered), 1, None), strict=True)


def spans(name: str | None, length: int, sums: Sequence[int]) -> Iterator[Span]:
    """A reference in pieces that take little memory."""
    covered = 0
    for start in range(0, length, _ROWS_AT_ONCE):
        end = min(start + _ROWS_AT_ONCE, length)
        yield Span(name, range(start, end), sums[SUMS * start : SUMS * end], covered)
        if end < length:
            covered += sum(sums[SUMS * start + SUMS - 1 : SUMS * end : SUMS])


def figures(sums: tuple[int, ...]) -> tuple[float, float, float, float, int, int]:
    """The fields of a `Position` from `reads` on."""
    deleted, substituted, inserted, surely, maybe, covered = sums
    reads = covered / SHARE_UNIT if covered % SHARE_UNIT else covered // SHARE_UNIT
    return reads, deleted / SHARE_UNIT, substituted / SHARE_UNIT, inserted / SHARE_UNIT, surely, maybe


def rows_text(pending: Iterator[Span], longest: int, output: RowFormat) -> Iterator[str]:
    """The header and the rows. A line is a name, a position and figures, each worded once if it repeats."""
    (no_reads,) = _worded([(0,) * SUMS], output)

    @lru_cache(maxsize=1)
    def from_position(start: int) -> tuple[list[str], list[str]]:
        positions = output.segments({"position": range(start, min(start + _ROWS_AT_ONCE, longest))})
        return positions, [position + no_reads for position in positions]

    yield output.header()
    while some := list(islice(pending, max(1, _ROWS_AT_ONCE // longest))):
        distinct: dict[tuple[int, ...], int] = defaultdict(count().__next__)
        numbered = [list(map(distinct.__getitem__, span.by_position())) if span.sums else [] for span in some]
        worded = _worded(distinct, output)
        is_pooled = some[0].name is None
        names = (
            [""] * len(some) if is_pooled else output.segments({"reference": [span.name for span in some]})
        )
        for name, span, numbers in zip(names, some, numbered, strict=True):
            positions, unread = from_position(span.positions.start)
            lines = map(add, positions, map(worded.__getitem__, numbers)) if numbers else unread
            yield name.join(["", *islice(lines, len(span.positions))])


def _worded(sums: Iterable[tuple[int, ...]], output: RowFormat) -> list[str]:
    columns = list(zip(*map(figures, sums), strict=True))
    return output.segments(dict(zip(output.columns[-SUMS:], columns, strict=True))) if columns else []
