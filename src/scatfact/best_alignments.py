"""All alignments of a read to a word that have the fewest substitutions, deletions and insertions."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from typing import Any, Generic

from scatfact import _kernel
from scatfact._kernel import AlignmentGraph, Budget
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Codec, W, WordLike, as_kernel_count, batch_sizes, encode, integers
from scatfact.words.numerals import amount
from scatfact.wordset import WordSet, from_kernel

_DELETE, _INSERT, _SUBSTITUTE, _MATCH = 1, 2, 4, 8  # the low bits of a cell; see reads/alignment.hpp
_MOVE_BITS = 4


def alignments(
    w: WordLike, read: WordLike, max_edits: int | None = None, *, limits: Limits | None = None
) -> Alignments[Any] | None:
    """All best alignments of `read` to `w`, or `None` if they need more than `max_edits` edits.

    An alignment is a path of matches (`=`), substitutions (`X`), deleted letters of `w` (`D`) and inserted
    letters (`I`). The best ones have the fewest X, D and I. If the read embeds, they are its embeddings.

    >>> best = alignments("ACGTTTGCA", "ACTTGGA")
    >>> best.edits, best.count, best.cigar
    (3, 4, '2=2D3=1X1=')
    >>> best.deleted
    [0, 0, 4, 1, 1, 1, 0, 1, 0]

    Time and memory grow with the length plus the square of the edits, and on repetitive words with their
    product. `limits` also hold for each attribute that is worked out on first use.
    """
    most = sys.maxsize if max_edits is None else as_kernel_count("max_edits", max_edits)
    codec, (w_codes, read_codes) = encode(w, read)
    graph = _kernel.align(start_budget(limits), w_codes, read_codes, most)
    return None if graph is None else Alignments(graph, codec, w_codes, read_codes, limits)


class Alignments(Generic[W]):
    """The result of `alignments`. Iteration lists them lazily, as extended CIGAR strings."""

    __slots__ = ("_codec", "_counts", "_graph", "_limits", "_lost", "_read", "_w")

    def __init__(
        self, graph: AlignmentGraph, codec: Codec, w: bytes, read: bytes, limits: Limits | None
    ) -> None:
        self._graph, self._codec, self._w, self._read, self._limits = graph, codec, w, read, limits
        self._counts: list[list[int] | None] = [None, None, None]
        self._lost: dict[int, WordSet[W]] | None = None

    @property
    def edits(self) -> int:
        """The edit distance."""
        return self._graph.edits

    @property
    def count(self) -> int:
        """How many best alignments there are."""
        return self._graph.count

    @property
    def cigar(self) -> str:
        """The first of them, which has its gaps leftmost."""
        return _kernel.CigarCursor(self._graph).take(start_budget(None), 1)[:-1].decode()

    @property
    def deleted(self) -> list[int]:
        """For each position of w, how many of them delete it."""
        return self._edit_counts(0)

    @property
    def substituted(self) -> list[int]:
        """For each position of w, how many of them substitute it."""
        return self._edit_counts(1)

    @property
    def inserted(self) -> list[int]:
        """The letters inserted before each position of w, and after the last, summed over them."""
        return self._edit_counts(2)

    def _edit_counts(self, kind: int) -> list[int]:
        if (counts := self._counts[kind]) is not None:
            return counts
        budget = start_budget(self._limits)
        if small := memoryview(self._graph.small_edit_counts(budget)).cast("Q"):
            rows = len(small) // 3
            counts = self._counts[kind] = small[kind * rows : (kind + 1) * rows - (kind < 2)].tolist()
            return counts
        large = _large_edit_counts(self._graph, budget)
        self._counts = list(large)
        return large[kind]

    @property
    def lost(self) -> dict[int, WordSet[W]]:
        """For each number of deletions that occurs, the words that the deleted letters spell.

        >>> alignments("ACGTTTGCA", "ACTTGGA").lost
        {2: WordSet({'GC', 'GT'})}
        """
        if self._lost is None:
            budget = start_budget(self._limits)
            if self.edits == len(integers(self._w)) - len(integers(self._read)):
                sets = [_kernel.complement(budget, self._w, self._read)]
            else:
                sets = self._graph.lost_letters(budget, self._w)
            self._lost = {words.length: from_kernel(words, self._codec) for words in sets}
        return self._lost

    def __iter__(self) -> Iterator[str]:
        cursor, budget = _kernel.CigarCursor(self._graph), start_budget(None)
        sizes = batch_sizes(len(integers(self._w)) + self.edits)
        while lines := cursor.take(budget, next(sizes)):
            yield from lines.decode().splitlines()

    def __contains__(self, cigar: object) -> bool:
        """Whether an extended CIGAR string is one of them, in linear time."""
        if not isinstance(cigar, str) or not re.fullmatch(r"(?:[1-9][0-9]{0,9}[=XDI])*", cigar):
            return False
        w, read = integers(self._w), integers(self._read)
        i = j = edits = 0
        for length, move in cigar_runs(cigar):
            ours, theirs = w[i : i + length * (move != "I")], read[j : j + length * (move != "D")]
            if move in "=X" and any((a == b) != (move == "=") for a, b in zip(ours, theirs, strict=False)):
                return False
            i, j = i + length * (move != "I"), j + length * (move != "D")
            edits += length * (move != "=")
        return (i, j, edits) == (len(w), len(read), self.edits)

    def __repr__(self) -> str:
        return f"<Alignments: {amount(self.count, 'best alignment')} with {amount(self.edits, 'edit')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return alignments, (self._codec.decode(self._w), self._codec.decode(self._read))


def cigar_runs(cigar: str) -> list[tuple[int, str]]:
    """The runs of an extended CIGAR string.

    >>> cigar_runs("2=1D10=")
    [(2, '='), (1, 'D'), (10, '=')]
    """
    return [(int(length), move) for length, move in re.findall("([0-9]+)([=XDI])", cigar)]


def _large_edit_counts(graph: AlignmentGraph, budget: Budget) -> tuple[list[int], list[int], list[int]]:
    """The kernel's `small_edit_counts` in Python's integers: paths to each cell times paths from it."""
    cells, starts = integers(graph.cells), integers(graph.starts)
    rows = len(starts) - 1
    before: list[int] = []  # only of the cells that an edit leaves
    # Between these rows there are only matches, which lead to the first cell of the next.
    busy = integers(graph.busy_rows(budget))
    below, last = {0: 1}, -1
    for i in busy:
        row = below if i == last + 1 else {cells[starts[i]] >> _MOVE_BITS: sum(below.values())}
        below, last = {}, i
        for cell in cells[starts[i] : starts[i + 1]]:
            j = cell >> _MOVE_BITS
            paths = row[j]
            if cell & (_DELETE | _INSERT | _SUBSTITUTE):
                budget.check()
                charge(budget, paths.__sizeof__() + 8)
                before.append(paths)
            if cell & _INSERT:
                row[j + 1] = row.get(j + 1, 0) + paths
            if cell & _DELETE:
                below[j] = below.get(j, 0) + paths
            if cell & (_SUBSTITUTE | _MATCH):
                below[j + 1] = paths

    deleted, substituted, inserted = [0] * rows, [0] * rows, [0] * rows
    row, after, last = {}, 1, rows
    for i in reversed(busy):
        below = row if i == last - 1 else {cells[starts[i + 1]] >> _MOVE_BITS: after}
        row, last = {}, i
        for cell in reversed(cells[starts[i] : starts[i + 1]]):
            j = cell >> _MOVE_BITS
            after = below[j + 1] if cell & (_SUBSTITUTE | _MATCH) else 0 if cell & (_DELETE | _INSERT) else 1
            if cell & (_DELETE | _INSERT | _SUBSTITUTE):
                budget.check()
                paths = before.pop()
                if cell & _SUBSTITUTE:
                    substituted[i] += paths * after
                if cell & _DELETE:
                    deleted[i] += paths * below[j]
                    after += below[j]
                if cell & _INSERT:
                    inserted[i] += paths * row[j + 1]
                    after += row[j + 1]
            row[j] = after
        if size := deleted[i].bit_length() + substituted[i].bit_length() + inserted[i].bit_length():
            charge(budget, size // 7)
    return deleted[:-1], substituted[:-1], inserted
