"""Where reads lose, change and gain letters: their best alignments, summed by position."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, MutableSequence, Sequence
from concurrent.futures import Executor
from contextlib import closing, nullcontext
from itertools import accumulate, islice
from statistics import median_low
from threading import Lock
from typing import TYPE_CHECKING, Any, NamedTuple

from scatfact import _kernel
from scatfact._kernel import SHARE_UNIT
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.reads.nearest import Index, lengths_of, overlong_from, untrimmed_note
from scatfact.reads.strands import base_pairs
from scatfact.words import Word, WordLike, as_count, as_words, brief, integers, kind_of
from scatfact.words.numerals import counted
from scatfact.workers.parallel import unordered_map, workers
from scatfact.workers.sharing import SentOnce

if TYPE_CHECKING:
    from scatfact.render.plots.canvas import Canvas

DEFAULT_PERCENT = 15  # of the references' median length, as the most edits
_SUMS = 5  # for each position; see reads/profile.hpp, also for these two marks
_UNMATCHED, _TIED = 2**32 - 1, 2**31
_PART_LETTERS = 2**18
_READS_AT_ONCE = 64


class Position(NamedTuple):
    """One row of a profile."""

    reference: str | None  # None if the references are pooled
    position: int
    reads: int
    deleted: float
    substituted: float
    inserted: float
    surely_deleted: int
    maybe_deleted: int


def profile(
    references: WordLike | Iterable[WordLike] | Mapping[str, WordLike],
    reads: Iterable[WordLike],
    *,
    max_edits: int | None = None,
    both_strands: bool = False,
    by_reference: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> Profile:
    """The deletions, substitutions and insertions of `reads` at each position of their nearest reference.

    `references` is one string, a list of words, or a dict from names to words. A read adds to each position
    the share of its best alignments that make the edit there. One with no reference within `max_edits`
    (by default 15% of their median length), or with several nearest ones, is left out and counted.

    >>> found = profile("ACGTTA", ["ACGTA", "ACGTTA", "GGGGGG"])
    >>> [row.deleted for row in found], found.used, found.unmatched
    ([0.0, 0.0, 0.0, 0.5, 0.5, 0.0], 2, 1)

    The reads are streamed, in this process or on an `executor`, and the figures are the same on any.
    """
    names, words = _named(references)
    if both_strands and isinstance(words[0], tuple):  # such as Biopython's sequences
        words = as_words("", *words)[1:]
    if isinstance(reads, str | bytes | Mapping) or not isinstance(reads, Iterable):
        raise InputError(f"reads must be a collection of words, such as a list, not {brief(reads)}")
    result = Profile(names, words, max_edits, by_reference=by_reference)
    result.add(_of_kind(words[0], reads), both_strands=both_strands, executor=executor, limits=limits)
    return result


def _named(references: Any) -> tuple[list[str], list[Word]]:
    if isinstance(references, str | bytes):
        references = [references]
    if not isinstance(references, Iterable):
        raise InputError(f"references must be a word, a list or a dict, not {type(references).__name__}")
    words = as_words(*(references.values() if isinstance(references, Mapping) else references))
    if not any(words):
        raise InputError("there must be at least one reference that has a letter")
    return list(map(str, references if isinstance(references, Mapping) else range(len(words)))), words


def _of_kind(model: Word, reads: Iterable[Any]) -> Iterator[Word]:
    kind = kind_of(model)
    for read in reads:
        if type(read) is not kind or kind is tuple:
            read = as_words(model[:1], read)[1]
            if not isinstance(read, kind):
                raise InputError(f"the references are {kind.__name__}, but the read {brief(read)} cannot be")
        yield read


class Profile:
    """The result of `profile`. Iteration gives a `Position` for each row, with positions from 0.

    Of all `reads`, those `used` have one nearest reference, the `tied` several, and the `unmatched` none.
    """

    def __init__(
        self, names: Sequence[str], words: Sequence[Word], max_edits: int | None, *, by_reference: bool
    ) -> None:
        self.names, self.words, self.by_reference = names, words, by_reference
        self.max_edits = default_max_edits(words) if max_edits is None else as_count("max_edits", max_edits)
        self.used = self.tied = self.unmatched = 0
        self.edits = 0  # of the reads used
        self._overlong = 0
        self._longest = max(map(len, words))
        self._reads_of: Counter[int] = Counter()  # by reference, or if they are pooled by its length
        self._sums: dict[int, MutableSequence[int]] = {} if by_reference else {0: [0] * _SUMS * self._longest}

    @property
    def reads(self) -> int:
        return self.used + self.tied + self.unmatched

    def add(
        self,
        reads: Iterable[Word],
        *,
        both_strands: bool = False,
        executor: Executor | None = None,
        limits: Limits | None = None,
    ) -> None:
        """Take in reads of the references' type."""
        limits = running(limits)
        budget = start_budget(limits)
        pairs = base_pairs(self.names, self.words) if both_strands else None
        task = SentOnce(_Task(self.words, self.max_edits, pairs, not self.by_reference, limits))
        with (
            nullcontext(executor) if executor else workers(jobs=1) as runner,
            closing(unordered_map(runner, task, _parts(reads), check=limits.check)) as parts,
        ):
            for part in parts:
                self._merge(part, budget)

    def _merge(self, part: _Part, budget: _kernel.Budget) -> None:
        self.used += part.reads_of.total()
        self.tied += part.tied
        self.unmatched += part.unmatched
        self.edits += part.edits
        self._overlong += part.overlong
        self._reads_of.update(part.reads_of)
        sums = self._sums
        for reference in part.reads_of if self.by_reference else ():
            if reference not in sums:
                charge(budget, size := 8 * _SUMS * len(self.words[reference]))
                sums[reference] = array("Q", bytes(size))
        numbers = iter(memoryview(part.sums).cast("Q"))
        for reference, place, amount in zip(numbers, numbers, numbers, strict=True):
            sums[reference][place] += amount

    def __iter__(self) -> Iterator[Position]:
        if not self.by_reference:
            ending = [self._reads_of[length] for length in range(self._longest, 0, -1)]
            yield from _rows(None, list(accumulate(ending))[::-1], self._sums[0])
            return
        for number, (name, word) in enumerate(zip(self.names, self.words, strict=True)):
            sums = self._sums.get(number) or [0] * _SUMS * len(word)
            yield from _rows(name, [self._reads_of[number]] * len(word), sums)

    def summary(self) -> str:
        """What became of the reads, in a line."""
        mean = f"; {self.edits / self.used:.3g} edits a read on average" if self.used else ""
        return (
            f"{counted(self.reads, 'read')}: {self.used:,} used, {self.unmatched:,} unmatched, "
            f"{self.tied:,} tied; at most {counted(self.max_edits, 'edit')} allowed{mean}"
        )

    def advice(self) -> str | None:
        """What to do about it, if the reads look untrimmed."""
        return untrimmed_note(self._overlong, self.reads)

    def figure(self) -> Canvas:
        """A matplotlib `Figure` of the three rates by position; by reference, as heat maps."""
        from scatfact.render.plots.profile_picture import profile_figure

        return profile_figure(self)

    def __repr__(self) -> str:
        return f"<Profile of {self.summary()}>"


def default_max_edits(words: Sequence[Word]) -> int:
    """Enough for nearly all nanopore reads, and far below the distance of unrelated words."""
    return max(2, median_low(map(len, words)) * DEFAULT_PERCENT // 100)


def _rows(name: str | None, reads: Sequence[int], sums: Sequence[int]) -> Iterator[Position]:
    numbers = iter(sums)
    for position, (count, deleted, substituted, inserted, surely, maybe) in enumerate(
        zip(reads, *[numbers] * _SUMS, strict=True)
    ):
        shares = deleted / SHARE_UNIT, substituted / SHARE_UNIT, inserted / SHARE_UNIT
        yield Position(name, position, count, *shares, surely, maybe)


def _parts(reads: Iterable[Word]) -> Iterator[list[Word]]:
    pending = iter(reads)
    part: list[Word] = []
    letters = 0
    while some := list(islice(pending, _READS_AT_ONCE)):
        part += some
        letters += sum(map(len, some)) + len(some)
        if letters >= _PART_LETTERS:
            yield part
            part, letters = [], 0
    if part:
        yield part


class _Part(NamedTuple):
    """What some reads add to a profile: whole numbers only, so the order of the parts does not matter."""

    reads_of: Counter[int]
    tied: int
    unmatched: int
    overlong: int
    edits: int
    sums: bytes


class _Task:
    """Profiles parts of the reads. It travels without its index, which each worker builds once."""

    def __init__(
        self,
        words: Sequence[Word],
        max_edits: int,
        pairs: Mapping[int, int] | None,
        pooled: bool,
        limits: Limits,
    ) -> None:
        self._arguments = words, max_edits, pairs, pooled, limits
        self._index: Index | None = None
        self._building = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Task, self._arguments

    def __call__(self, reads: list[Word]) -> _Part:
        words, max_edits, pairs, pooled, limits = self._arguments
        with self._building:
            index = self._index = self._index or Index(words, max_edits, pairs, limits)
        forward, reverse = index.encode(reads)
        found = _kernel.profile_part(
            start_budget(limits), index.compiled, forward, reverse, lengths_of(reads), pooled
        )
        marks = list(integers(found.references))
        used = [mark for mark in marks if mark < _TIED]
        unmatched = marks.count(_UNMATCHED)
        suspect = overlong_from(index.shortest)
        overlong = sum(
            len(read) >= overlong_from(index.longest if mark == _UNMATCHED else len(words[mark % _TIED]))
            for read, mark in zip(reads, marks, strict=True)
            if len(read) >= suspect
        )
        reads_of = Counter(map(len, map(words.__getitem__, used)) if pooled else used)
        return _Part(
            reads_of, len(reads) - len(used) - unmatched, unmatched, overlong, found.edits, found.sums
        )
