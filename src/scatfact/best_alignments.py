"""All alignments of a read to a word that have the fewest substitutions, deletions and insertions."""

from __future__ import annotations

import re
import sys
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import groupby
from typing import Any, Generic

from scatfact import _kernel
from scatfact._kernel import AlignmentGraph
from scatfact.alignment_rules import END_TO_END, FreeEnds, Rules
from scatfact.limits import Limits, start_budget
from scatfact.words import TEXT, Codec, W, WordLike, as_kernel_count, batch_sizes, encode, integers
from scatfact.words.numerals import amount
from scatfact.wordset import WordSet, from_kernel

_DELETE, _INSERT, _SUBSTITUTE = 1, 2, 4  # the moves of alignments/alignment.hpp
_COMPILED_END_TO_END = END_TO_END.compiled(TEXT)
_FREE_MOVES = {"read": "S", "reference": "N"}


def alignments(
    w: WordLike,
    read: WordLike,
    max_edits: int | None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    iupac: bool = False,
    limits: Limits | None = None,
) -> Alignments[Any] | None:
    """All best alignments of `read` to `w`, or `None` if they need more than `max_edits` edits.

    An alignment is a path of matches (`=`), substitutions (`X`), deleted letters of `w` (`D`) and inserted
    letters (`I`). The best ones have the fewest X, D and I. If the read embeds, they are its embeddings.

    >>> best = alignments("ACGTTTGCA", "ACTTGGA")
    >>> best.edits, best.count, best.cigar
    (3, 4, '2=2D3=1X1=')
    >>> best.deleted
    [0, 0, 4, 1, 1, 1, 0, 1, 0]

    With `free_ends="read"`, `w` is aligned to any factor of the read, whose other letters cost nothing and
    are `S`. With `free_ends="reference"`, the read is aligned to any factor of `w`, whose other letters are
    `N`. `fewest_gaps` keeps the best alignments that have the fewest runs of D and of I. The letter
    `wildcard` of `w` matches any letter, and with `iupac` a code such as `R` matches the bases that it stands
    for.

    >>> alignments("ACNNTG", "TTACGATGC", free_ends="read", wildcard="N").cigar
    '2S6=1S'
    >>> list(alignments("ACGTTTGCA", "ACTTGGA", fewest_gaps=True))
    ['2=2D3=1X1=']

    Time and memory grow with the length plus the square of the edits; on repetitive words, and with free
    ends, with their product. `limits` also hold for each attribute that is worked out on first use.
    """
    most = sys.maxsize if max_edits is None else as_kernel_count("max_edits", max_edits)
    codec, (w_codes, read_codes) = encode(w, read)
    if iupac and codec.kind is tuple:  # such as Biopython's sequences
        codec, (_, w_codes, read_codes) = encode("", w, read)
    rules, compiled = END_TO_END, _COMPILED_END_TO_END
    if free_ends is not None or fewest_gaps is not False or wildcard is not None or iupac is not False:
        rules = Rules(free_ends, fewest_gaps, wildcard, iupac)
        compiled = rules.compiled(codec)
    graph = _kernel.align(start_budget(limits), w_codes, read_codes, most, compiled)
    return None if graph is None else Alignments(graph, codec, w_codes, read_codes, limits, rules)


class Alignments(Generic[W]):
    """The result of `alignments`. Iteration lists them lazily, as extended CIGAR strings.

    It never changes: each list or dict that it gives is the caller's own copy.
    """

    __slots__ = ("_codec", "_counts", "_graph", "_limits", "_lost", "_read", "_rules", "_w")

    def __init__(
        self,
        graph: AlignmentGraph,
        codec: Codec,
        w: bytes,
        read: bytes,
        limits: Limits | None,
        rules: Rules = END_TO_END,
    ) -> None:
        self._graph, self._codec, self._w, self._read, self._limits = graph, codec, w, read, limits
        self._rules = rules
        self._counts: dict[int, list[int]] = {}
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
        return self._edit_counts(_DELETE)

    @property
    def substituted(self) -> list[int]:
        """For each position of w, how many of them substitute it."""
        return self._edit_counts(_SUBSTITUTE)

    @property
    def inserted(self) -> list[int]:
        """The letters inserted before each position of w, and after the last, summed over them."""
        return self._edit_counts(_INSERT)

    def _edit_counts(self, move: int) -> list[int]:
        if move not in self._counts:
            self._counts[move] = self._graph.edit_counts(start_budget(self._limits), move)
        return self._counts[move].copy()

    @property
    def lost(self) -> dict[int, WordSet[W]]:
        """For each number of deletions that occurs, the words that the deleted letters spell.

        >>> alignments("ACGTTTGCA", "ACTTGGA").lost
        {2: WordSet({'GC', 'GT'})}
        """
        if self._lost is None:
            budget = start_budget(self._limits)
            if not self._rules.given and self.edits == len(integers(self._w)) - len(integers(self._read)):
                sets = [_kernel.complement(budget, self._w, self._read)]
            else:
                sets = self._graph.lost_letters(budget, self._w)
            self._lost = {words.length: from_kernel(words, self._codec) for words in sets}
        return dict(self._lost)

    def __iter__(self) -> Iterator[str]:
        cursor, budget = _kernel.CigarCursor(self._graph), start_budget(None)
        sizes = batch_sizes(len(integers(self._w)) + len(integers(self._read)))
        while lines := cursor.take(budget, next(sizes)):
            yield from lines.decode().splitlines()

    def __contains__(self, cigar: object) -> bool:
        """Whether an extended CIGAR string is one of them, in linear time."""
        if not isinstance(cigar, str) or not re.fullmatch(r"(?:[1-9][0-9]{0,9}[=XDISN])*", cigar):
            return False
        w, read, wild = integers(self._w), integers(self._read), self._rules.compiled(self._codec).stands_for
        free, i, j, edits = _FREE_MOVES.get(self._rules.free_ends or ""), 0, 0, 0
        for length, move in cigar_runs(cigar):
            at_end = i in (0, len(w)) if move == "S" else j in (0, len(read))
            if move in "SN" and not (move == free and at_end):
                return False
            pairs = zip(w[i : i + length], read[j : j + length], strict=False)
            if move in "=X" and any((a == b or wild(a, b)) != (move == "=") for a, b in pairs):
                return False
            i, j = i + length * (move not in "IS"), j + length * (move not in "DN")
            edits += length * (move in "XDI")
        if self._rules.fewest_gaps and _gaps(cigar) != _gaps(self.cigar):
            return False
        return (i, j, edits) == (len(w), len(read), self.edits)

    def __repr__(self) -> str:
        return f"<Alignments: {amount(self.count, 'best alignment')} with {amount(self.edits, 'edit')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        again = partial(alignments, **vars(self._rules)) if self._rules.given else alignments
        return again, (self._codec.decode(self._w), self._codec.decode(self._read))


def cigar_runs(cigar: str) -> list[tuple[int, str]]:
    """The runs of an extended CIGAR string.

    >>> cigar_runs("2=1D10=")
    [(2, '='), (1, 'D'), (10, '=')]
    """
    return [(int(length), move) for length, move in re.findall("([0-9]+)([=XDISN])", cigar)]


def _gaps(cigar: str) -> int:
    return sum(move in "DI" for move, _ in groupby(move for _, move in cigar_runs(cigar)))
