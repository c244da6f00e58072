"""Where reads lose, change and gain letters: their best alignments, summed by position."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping, MutableSequence, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from statistics import median_low
from typing import TYPE_CHECKING, NamedTuple

from scatfact import _kernel
from scatfact._kernel import SHARE_UNIT
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.reads import diagnosis
from scatfact.reads.findings import Findings
from scatfact.reads.nearest import SUMS, Sums
from scatfact.reads.pipeline import answers
from scatfact.reads.search import Search
from scatfact.words import Word, WordLike, as_count, as_words, brief, kind_of
from scatfact.words.numerals import counted

if TYPE_CHECKING:
    from scatfact.render.plots.canvas import Canvas

DEFAULT_PERCENT = 15  # of the references' median length, as the most edits
_TIED_SHARE = 1 / 3


class Position(NamedTuple):
    """One row of a profile."""

    reference: str | None  # None if the references are pooled
    position: int
    reads: float  # a whole number, unless reads cover only parts of the references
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
        self._findings, self._both_strands = Findings(), False
        # By reference, or under 0 for all of them: the numbers of `Sums.positions`.
        self._sums: dict[int, MutableSequence[int]] = {}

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
        self._both_strands = both_strands
        answer = partial(_part, self._search(limits), not self.by_reference)
        with closing(answers(answer, reads, _work, executor, check=limits.check)) as parts:
            for part, findings in parts:
                self._merge(part, budget)
                self._findings.extend(findings)

    def _search(self, limits: Limits) -> Search:
        return Search(
            self.names, self.words, limits, both_strands=self._both_strands, max_edits=self.max_edits
        )

    def _merge(self, part: Sums, budget: _kernel.Budget) -> None:
        self.used += part.reads_of.total()
        self.tied += part.tied
        self.unmatched += len(part.unmatched)
        self.edits += part.edits
        sums = self._sums
        for reference in part.reads_of if self.by_reference else [0]:
            if reference not in sums:
                charge(budget, 8 * (size := SUMS * self._length(reference)))
                sums[reference] = array("q", [0]) * size if self.by_reference else [0] * size
        numbers = iter(memoryview(part.positions).cast("q"))
        for reference, place, amount in zip(numbers, numbers, numbers, strict=True):
            sums[reference][place] += amount

    def _length(self, reference: int) -> int:
        return len(self.words[reference]) if self.by_reference else max(map(len, self.words))

    def __iter__(self) -> Iterator[Position]:
        for number, name in enumerate(self.names if self.by_reference else [None]):
            yield from _rows(name, self._sums.get(number) or [0] * SUMS * self._length(number))

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_findings" not in state:
            self._from_version_1(vars(self).pop("_reads_of"), vars(self).pop("_overlong"))

    def _from_version_1(self, reads_of: Mapping[int, int], overlong: int) -> None:
        """It had five sums a position, and counted reads by reference, or if pooled by its length."""
        self._findings, self._both_strands = Findings(overlong=overlong), False
        for number, old in self._sums.items():
            sums = self._sums[number] = [n for p in range(0, len(old), 5) for n in (*old[p : p + 5], 0)]
            for length, reads in (
                {len(old) // 5: reads_of[number]} if self.by_reference else reads_of
            ).items():
                for position, change in ((0, reads), (length, -reads)):
                    if SUMS * position < len(sums):
                        sums[SUMS * position + SUMS - 1] += change * SHARE_UNIT

    def summary(self) -> str:
        """What became of the reads, in a line."""
        mean = f"; {self.edits / self.used:.3g} edits a read on average" if self.used else ""
        return (
            f"{counted(self.reads, 'read')}: {self.used:,} used, {self.unmatched:,} unmatched, "
            f"{self.tied:,} tied; at most {counted(self.max_edits, 'edit')} allowed{mean}"
        )

    def advice(self) -> str | None:
        """What to do about it, if many reads are unmatched or tied, or look untrimmed."""
        notes = list(diagnosis.notes(self._search(Limits()), self._findings, self.reads))
        if self.tied > _TIED_SHARE * self.reads:
            notes.append(
                "many reads are tied; batch --max-edits lists their references, some of which may be equal"
            )
        return "\n".join(notes) or None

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


def _rows(name: str | None, sums: Sequence[int]) -> Iterator[Position]:
    covered = 0
    for position, (deleted, substituted, inserted, surely, maybe, change) in enumerate(
        zip(*[iter(sums)] * SUMS, strict=True)
    ):
        covered += change
        reads = covered / SHARE_UNIT if covered % SHARE_UNIT else covered // SHARE_UNIT
        shares = deleted / SHARE_UNIT, substituted / SHARE_UNIT, inserted / SHARE_UNIT
        yield Position(name, position, reads, *shares, surely, maybe)


def _work(reads: Sequence[Word]) -> int:
    return 2 * (sum(map(len, reads)) + len(reads))


def _part(search: Search, pooled: bool, reads: Sequence[Word]) -> tuple[Sums, Findings]:
    """Whole numbers only, so that the figures do not depend on how the reads are cut into parts."""
    sums = search.index.sums(reads, pooled, search.limits)
    findings = Findings(overlong=sums.overlong)
    findings.add_unmatched((number, reads[number]) for number in sums.unmatched)
    return sums, findings
