"""The references nearest to a read in edit distance: exactly, and with all ties."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from scatfact import _kernel
from scatfact.errors import InputError
from scatfact.limits import Limits, start_budget
from scatfact.words import Codec, Word, as_kernel_count, integers

_LETTERS_PER_CALL = 2**20
_ADAPTER_LETTERS = 8  # a read that is longer than its reference by so many, and by a twentieth, is overlong
_UNTRIMMED_SHARE = 0.2


class Hit(NamedTuple):
    reference: int  # its place among the index's words
    reverse: bool
    edits: int
    read: Word  # as it lies on the reference: its reverse complement, if `reverse`


class Index:
    """References of one type, to be searched within `max_edits` edits, by any number of threads.

    With `base_pairs`, a table for `str.translate`, a read's reverse complement is tried too.

    >>> index = Index(["ACGTACGT", "ACGTTCGT", "GGGGCCCC"], 2)
    >>> [(hit.reference, hit.edits) for hit in index.nearest("ACGTCGT")]
    [(0, 1), (1, 1)]
    """

    def __init__(
        self,
        words: Sequence[Word],
        max_edits: int,
        base_pairs: Mapping[int, int] | None = None,
        limits: Limits | None = None,
    ) -> None:
        if not words:
            raise InputError("there must be at least one reference")
        self.words, self.max_edits, self.base_pairs = words, max_edits, base_pairs
        self.shortest, self.longest = min(map(len, words)), max(map(len, words))
        self._codec = Codec.of(words)
        self._codes = {letter: code for code, letter in enumerate(self._codec.letters)}
        budget = start_budget(limits)
        self.compiled = _kernel.ReferenceIndex(budget, as_kernel_count("max_edits", max_edits))
        step = _LETTERS_PER_CALL // (self.longest + 1) + 1
        for start in range(0, len(words), step):
            some = words[start : start + step]
            self.compiled.add(budget, self._codec.encode_many(some), lengths_of(some))
        self.compiled.finish(budget)

    def __reduce__(self) -> tuple[Any, ...]:
        return Index, (self.words, self.max_edits, self.base_pairs)

    def nearest(self, read: Word, limits: Limits | None = None) -> list[Hit]:
        """All references and strands at the least distance, in order; none if that is past `max_edits`."""
        forward, reverse = self.encode([read])
        edits, hits = _kernel.nearest(start_budget(limits), self.compiled, forward, reverse)
        return [
            Hit(hit // 2, bool(hit % 2), edits, self._codec.decode(reverse) if hit % 2 else read)
            for hit in integers(hits)
        ]

    def encode(self, reads: Sequence[Word]) -> tuple[bytes, bytes]:
        """The codes of some reads end to end, and of the reverse complement of that, if it is wanted."""
        if self._codec.kind is tuple:
            unknown = len(self._codes)  # one code will do for all the letters that match nothing
            codes = [self._codes.get(letter, unknown) for letter in chain.from_iterable(reads)]
            return array("I", codes).tobytes(), b""
        joined = self._codec.kind().join(reads)
        reverse = joined.translate(self.base_pairs)[::-1] if self.base_pairs else joined[:0]
        return self._codec.encode(joined), self._codec.encode(reverse)

    def is_overlong(self, read: Word, hits: Sequence[Hit]) -> bool:
        """Whether a read is so much longer than its reference, or than all, that it may have an adapter."""
        return len(read) >= overlong_from(len(self.words[hits[0].reference]) if hits else self.longest)


def lengths_of(words: Sequence[Word]) -> bytes:
    return array("I", map(len, words)).tobytes()


def overlong_from(reference_length: int) -> int:
    return reference_length + max(_ADAPTER_LETTERS, reference_length // 20)


def untrimmed_note(overlong: int, reads: int) -> str | None:
    """What to tell the user, if so many of the reads are overlong that they look untrimmed."""
    if overlong <= _UNTRIMMED_SHARE * reads:
        return None
    return (
        f"the reads look untrimmed: {overlong:,} of {reads:,} are much longer than the references. "
        "Reads are aligned from end to end, so first remove adapters and primers, for example with cutadapt"
    )
