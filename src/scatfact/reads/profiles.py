"""Where reads lose, change and gain letters: their best alignments, summed by position."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, MutableSequence, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import accumulate
from statistics import median_low
from typing import TYPE_CHECKING, NamedTuple

from scatfact import _kernel
from scatfact._kernel import SHARE_UNIT
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.reads.findings import Findings
from scatfact.reads.nearest import lengths_of, overlong_from, untrimmed_note
from scatfact.reads.pipeline import answers
from scatfact.reads.search import Search
from scatfact.words import Word, WordLike, as_count, as_words, brief, integers, kind_of
from scatfact.words.numerals import counted

if TYPE_CHECKING:
    from scatfact.render.plots.canvas import Canvas

DEFAULT_PERCENT = 15  # of the references' median length, as the most edits
_SUMS = 5  # for each position; see reads/profile.hpp, also for these two marks
_UNMATCHED, _TIED = 2**32 - 1, 2**31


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


def _named(
    references: WordLike | Iterable[WordLike] | Mapping[str, WordLike],
) -> tuple[list[str], list[Word]]:
    if isinstance(references, str | bytes):
        references = [references]
    if not isinstance(references, Iterable):
        raise InputError(f"references must be a word, a list or a dict, not {type(references).__name__}")
    words = as_words(*(references.values() if isinstance(references, Mapping) else references))
    if not any(words):
        raise InputError("there must be at least one reference that has a letter")
    return list(map(str, references if isinstance(references, Mapping) else range(len(words)))), words


def _of_kind(model: Word, reads: Iterable[WordLike]) -> Iterator[Word]:
    kind = kind_of(model)
    for read in reads:
        word = read if type(read) is str is kind else as_words(model[:1], read)[1]
        if not isinstance(word, kind):
            raise InputError(f"the references are {kind.__name__}, but the read {brief(word)} cannot be")
        yield word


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
        search = Search(self.names, self.words, limits, both_strands=both_strands, max_edits=self.max_edits)
        answer = partial(_part, search, not self.by_reference)
        with closing(answers(answer, reads, _work, executor, check=limits.check)) as parts:
            for part in parts:
                self._merge(part, budget)

    def _merge(self, part: _Part, budget: _kernel.Budget) -> None:
        self.used += part.reads_of.total()
        self.tied += part.tied
        self.unmatched += part.findings.unmatched
        self.edits += part.edits
        self._overlong += part.findings.overlong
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

        if not self.used:
            raise InputError("no read was used, so there is nothing to draw")
        rows = (row[2:] for row in self)
        return profile_figure(self.summary(), self.names, self.words, rows, by_reference=self.by_reference)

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


def _work(reads: Sequence[Word]) -> int:
    return 2 * (sum(map(len, reads)) + len(reads))


class _Part(NamedTuple):
    """What some reads add to a profile: whole numbers only, so the order of the parts does not matter."""

    reads_of: Counter[int]
    tied: int
    edits: int
    sums: bytes
    findings: Findings


def _part(search: Search, pooled: bool, reads: Sequence[Word]) -> _Part:
    index, words, findings = search.index, search.words, Findings()
    budget = start_budget(search.limits)
    found = _kernel.profile_part(budget, index.compiled, *index.encode(reads), lengths_of(reads), pooled)
    marks, suspect = integers(found.references), overlong_from(index.shortest)
    for read, mark in zip(reads, marks, strict=True):
        if mark == _UNMATCHED:
            findings.add_unmatched(read)
        if len(read) >= suspect:
            own = index.longest if mark == _UNMATCHED else len(words[mark % _TIED])
            findings.overlong += len(read) >= overlong_from(own)
    used = [mark for mark in marks if mark < _TIED]
    reads_of = Counter(map(len, map(words.__getitem__, used)) if pooled else used)
    return _Part(reads_of, len(reads) - len(used) - findings.unmatched, found.edits, found.sums, findings)
