"""The index of references: those nearest to a read, or that it embeds in; exactly, and with all ties."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, cast

from scatfact import _kernel
from scatfact.alignment_rules import END_TO_END, Rules
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Codec, Word, as_kernel_count, integers

NONE = -1  # the reference of a read that has none
SUMS, _TIED = 6, 2**31  # the sums of a position, and the mark of a tie; see index/profile.hpp
CLEAR_LEAD = 3
_LETTERS_PER_CALL = 2**16  # their codes stay in the cache
_ADAPTER_LETTERS = 8  # a read that is longer than its reference by so many, and by a twentieth, is overlong


class Hit(NamedTuple):
    reference: int  # its place among the index's words
    reverse: bool
    edits: int
    read: Word  # as it lies on the reference: its reverse complement, if `reverse`


class Places(NamedTuple):
    """Columns with a row for each read, reference and strand, in that order."""

    read: list[int]  # its place among the reads
    reference: list[int]  # `NONE` in the one row of a read that has none
    reverse: list[bool]


class Aligned(NamedTuple):
    """The columns of `Places`, with the distance, the number of best alignments, and the first of them."""

    read: list[int]
    reference: list[int]
    reverse: list[bool]
    edits: list[int]
    count: list[int]  # type: ignore[assignment]
    cigar: list[str]
    # Only if rated: the further edits of the next best reference or strand, up to `CLEAR_LEAD`; 0 for a tie.
    lead: list[int] = []  # noqa: RUF012


class Sums(NamedTuple):
    """What some reads add to a profile: whole numbers only, so the order of the parts does not matter."""

    used: list[int]  # for each read that has one nearest reference, that one
    tied: int
    unmatched: list[int]  # their places among the reads
    overlong: int
    perfect: int
    edits: int
    wild: int  # the covered letters that match every base; this and the next three in `SHARE_UNIT`s
    substitutions: Counter[tuple[Hashable, Hashable]]
    deletion_lengths: Counter[int]
    insertion_lengths: Counter[int]
    positions: bytes  # signed 64-bit triples; see index/profile.hpp


class Index:
    """References of one type, to be searched within `max_edits` edits, by any number of threads.

    With `base_pairs`, a table for `str.translate`, a read's reverse complement is tried too. The index counts
    against the memory limit when it is built, and in each call. With `percent` and free ends of the
    references, a read may have only that share of edits, and never so many that a random one would fit.

    >>> index = Index(["ACGTACGT", "ACGTTCGT", "GGGGCCCC"], 2)
    >>> [(hit.reference, hit.edits) for hit in index.nearest("ACGTCGT")]
    [(0, 1), (1, 1)]
    >>> index.containing(["GGCC", "CA", "TTTT"])
    Places(read=[0, 1, 2], reference=[2, 0, -1], reverse=[False, False, False])
    """

    def __init__(
        self,
        words: Sequence[Word],
        max_edits: int,
        base_pairs: Mapping[int, int] | None = None,
        limits: Limits | None = None,
        rules: Rules = END_TO_END,
        percent: int = 0,
    ) -> None:
        if not words:
            raise InputError("there must be at least one reference")
        self.words, self.max_edits, self.base_pairs, self.rules = words, max_edits, base_pairs, rules
        self._percent = percent
        self.shortest, self.longest = min(map(len, words)), max(map(len, words))
        self._codec = Codec.of(words)
        self._codes = {letter: code for code, letter in enumerate(self._codec.letters)}
        budget = start_budget(limits)
        self._compiled = _kernel.ReferenceIndex(
            budget, as_kernel_count("max_edits", max_edits), percent, rules.compiled(self._codec)
        )
        step = _LETTERS_PER_CALL // (self.longest + 1) + 1
        for start in range(0, len(words), step):
            some = words[start : start + step]
            self._compiled.add(budget, self._codec.encode_many(some), lengths_of(some))
        self._compiled.finish(budget)

    def __reduce__(self) -> tuple[object, ...]:
        return Index, (self.words, self.max_edits, self.base_pairs, None, self.rules, self._percent)

    def nearest(self, read: Word, limits: Limits | None = None) -> list[Hit]:
        """All references and strands at the least distance, in order; none if that is past `max_edits`."""
        forward, reverse = self._encode([read])
        edits, hits = self._compiled.nearest(self._budget(limits), forward, reverse)
        return [
            Hit(hit // 2, bool(hit % 2), edits, self._codec.decode(reverse) if hit % 2 else read)
            for hit in integers(hits)
        ]

    def aligned(self, reads: Sequence[Word], limits: Limits | None = None, *, rated: bool = False) -> Aligned:
        """The same for many reads, with their alignments. To rate them takes a second search."""
        rows = self._compiled.aligned(
            self._budget(limits), *self._encode(reads), lengths_of(reads), CLEAR_LEAD * rated
        )
        edits, leads = (memoryview(column).cast("I").tolist() for column in (rows.edits, rows.leads))
        return Aligned(*_places(rows), edits, rows.counts, rows.cigars.decode().splitlines(), leads)

    def containing(
        self, reads: Sequence[Word], limits: Limits | None = None, *, most_rows: int = 2**31
    ) -> Places:
        """All references and strands that each read embeds in, up to the read that makes it `most_rows`."""
        budget, codes = self._budget(limits), self._encode(reads)
        return _places(self._compiled.containing(budget, *codes, lengths_of(reads), most_rows))

    def sums(self, reads: Sequence[Word], pooled: bool, limits: Limits | None = None) -> Sums:
        """The edits of the reads that have one nearest reference; by position in it, or `pooled` over all."""
        codec = self._codec_for(reads)
        part = self._compiled.profile(
            self._budget(limits), *self._encode(reads, codec), lengths_of(reads), pooled
        )
        marks = memoryview(part.references).cast("i").tolist()
        used = [mark for mark in marks if mark >= 0]
        unmatched = positions(marks, NONE)
        numbers = iter(memoryview(part.substitutions).cast("q"))
        substitutions: Counter[tuple[Hashable, Hashable]] = Counter()
        for ours, theirs, shares in zip(numbers, numbers, numbers, strict=True):
            letters = codec.decode(array("I", (ours, theirs)).tobytes())
            substitutions[letters[0], letters[1]] = shares
        return Sums(
            used,
            len(reads) - len(used) - len(unmatched),
            unmatched,
            self.count_overlong(reads, range(len(reads)), marks),
            part.perfect,
            part.edits,
            part.wild,
            substitutions,
            _by_length(part.deletion_lengths),
            _by_length(part.insertion_lengths),
            part.positions,
        )

    def count_overlong(self, reads: Sequence[Word], numbers: Iterable[int], references: Iterable[int]) -> int:
        """How many reads look untrimmed, given rows of a read's number and its reference."""
        least = overlong_from(self.shortest)
        if self.rules.free_ends == "read" or max(map(len, reads), default=0) < least:
            return 0
        places = {n: place for n, place in zip(numbers, references, strict=True) if len(reads[n]) >= least}
        return sum(
            len(reads[n]) >= overlong_from(self.longest if place == NONE else len(self.words[place % _TIED]))
            for n, place in places.items()
        )

    def _budget(self, limits: Limits | None) -> _kernel.Budget:
        budget = start_budget(limits)
        if limits is not None and limits.memory:  # the default limit is of what the index has left free
            charge(budget, self._compiled.size)
        return budget

    def _codec_for(self, reads: Sequence[Word]) -> Codec:
        """The references' codec, with the letters that only the reads have after its own."""
        if self._codec.kind is not tuple:
            return self._codec
        new = [letter for letter in dict.fromkeys(chain.from_iterable(reads)) if letter not in self._codes]
        return Codec(tuple, [*self._codec.letters, *new]) if new else self._codec

    def _encode(self, reads: Sequence[Word], codec: Codec | None = None) -> tuple[bytes, bytes]:
        """The codes of some reads end to end, and of the reverse complement of that, if it is wanted."""
        if self._codec.kind is tuple:
            if codec:
                return codec.encode_many(reads), b""
            unknown = len(self._codes)  # one code will do for all the letters that match nothing
            codes = [self._codes.get(letter, unknown) for letter in chain.from_iterable(reads)]
            return array("I", codes).tobytes(), b""
        joined = self._codec.kind().join(reads)
        reverse = joined.translate(self.base_pairs)[::-1] if self.base_pairs else joined[:0]
        return self._codec.encode(joined), self._codec.encode(reverse)


def _places(rows: _kernel.Placements) -> Places:
    reads, references = (memoryview(column).cast("i").tolist() for column in (rows.reads, rows.references))
    return Places(reads, references, cast("list[bool]", memoryview(rows.reverse).cast("?").tolist()))


def _by_length(shares: bytes) -> Counter[int]:
    return +Counter(dict(enumerate(memoryview(shares).cast("q"))))


def positions(column: Sequence[object], value: object) -> list[int]:
    """The rows that hold this value, which most often none does."""
    return [row for row, cell in enumerate(column) if cell == value] if value in column else []


def lengths_of(words: Sequence[Word]) -> bytes:
    return array("I", map(len, words)).tobytes()


def overlong_from(reference_length: int) -> int:
    return reference_length + max(_ADAPTER_LETTERS, reference_length // 20)
