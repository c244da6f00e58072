"""Where reads lose, change and gain letters: their best alignments, summed by position."""

from __future__ import annotations

import json
from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, MutableSequence, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import accumulate, chain
from operator import itemgetter
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from scatfact import _kernel
from scatfact._kernel import SHARE_UNIT
from scatfact.alignment_rules import END_TO_END, FreeEnds, Rules
from scatfact.errors import InputError, remark
from scatfact.formats.notation import Notation
from scatfact.formats.rows import RowFormat
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.reads import diagnosis
from scatfact.reads.given import Given, References, as_reads, as_references
from scatfact.reads.nearest import SUMS, Sums
from scatfact.reads.pipeline import answers
from scatfact.reads.position_rows import Span, figures, rows_text, spans
from scatfact.reads.search import Search
from scatfact.reads.strands import as_text, text_rules
from scatfact.reads.symptoms import Symptoms
from scatfact.reads.totals import Summary, Totals
from scatfact.words import Word, as_count, brief, kind_of
from scatfact.words.numerals import counted

if TYPE_CHECKING:
    from scatfact.render.plots.canvas import Canvas

DEFAULT_PERCENT = 15  # of the references' median length, and of a fragment's own, as the most edits
ROW_FORMS, PICTURES = ("csv", "tsv", "json"), ("svg", "png", "pdf")
_NOTHING_TO_DRAW = "no read was used, so there is nothing to draw"
_EDITS = "deletion", "substitution", "insertion"  # the first sums of a position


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
    references: References,
    reads: Iterable[Given],
    *,
    max_edits: int | None = None,
    both_strands: bool = False,
    by_reference: bool = False,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable | None = None,
    iupac: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> Profile:
    """The deletions, substitutions and insertions of `reads` at each position of their nearest reference.

    `references` is one reference, a list, or a dict from ids to references. They and the reads may be words,
    `Record`s or Biopython's `SeqRecord`s. A read adds to each position the share of its best alignments that
    make the edit there. One with no reference within `max_edits` (by default 15% of their median length,
    less wildcards), or with several nearest ones, is left out and counted. With `free_ends="reference"` the
    default is also at most 15% of the read's length, and less where a random read would fit.

    `free_ends`, `fewest_gaps`, `wildcard` and `iupac` are as for `alignments`. `both_strands` also tries each
    read's reverse complement, and `by_reference` gives each reference rows of its own.

    >>> found = profile("ACGTTA", ["ACGTA", "ACGTTA", "GGGGGG"])
    >>> [row.deleted for row in found], found.used, found.unmatched
    ([0.0, 0.0, 0.0, 0.5, 0.5, 0.0], 2, 1)
    >>> found.summary()["perfect"], found.summary()["deletion_lengths"]
    (1, {'1': 1.0})

    The reads are streamed, in this process or on an `executor`, and the figures are the same on any.
    """
    names, words = as_references(references)
    if (both_strands or iupac) and isinstance(words[0], tuple):  # such as lists of characters
        words = list(map(as_text, words))
    rules = Rules(free_ends, fewest_gaps, wildcard, iupac)
    rules.remark_on(words)
    result = Profile(names, words, max_edits, by_reference=by_reference, rules=rules)
    result.add(reads, both_strands=both_strands, executor=executor, limits=limits)
    return result


class Profile:
    """The result of `profile`. Iteration gives a `Position` for each row, with positions from 0.

    Of all `reads`, those `used` have one nearest reference, the `tied` several, and the `unmatched` none.
    """

    _percent = 0  # see `Index`; none if `max_edits` was given, or in a profile that was stored without it

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        max_edits: int | None,
        *,
        by_reference: bool,
        rules: Rules = END_TO_END,
    ) -> None:
        self._names, self._words, self.by_reference = tuple(names), tuple(words), by_reference
        if len(self._names) != len(self._words):
            raise InputError("names and words must be two lists of one length, an entry for each reference")
        self._rules = rules
        self.max_edits = (
            default_max_edits(words, rules) if max_edits is None else as_count("max_edits", max_edits)
        )
        self._percent = DEFAULT_PERCENT if max_edits is None else 0
        self.used = self.tied = self.unmatched = 0
        self.edits = 0  # of the reads used
        self._symptoms, self._both_strands = Symptoms(), False
        self._totals: Totals | None = Totals()  # a profile that version 1 stored has none
        # By reference, or under 0 for all of them: the numbers of `Sums.positions`.
        self._sums: dict[int, MutableSequence[int]] = {}

    @property
    def names(self) -> list[str]:
        """The references' ids, as a new list."""
        return list(self._names)

    @property
    def words(self) -> list[Word]:
        """The references, as a new list."""
        return list(self._words)

    @property
    def reads(self) -> int:
        return self.used + self.tied + self.unmatched

    def add(
        self,
        reads: Iterable[Given],
        *,
        both_strands: bool = False,
        executor: Executor | None = None,
        limits: Limits | None = None,
    ) -> None:
        """Take in more reads, as `profile` does."""
        words: Iterable[Word] = map(itemgetter(1), as_reads(reads, like=self._words[0]))
        limits = running(limits)
        budget = start_budget(limits)
        self._both_strands = both_strands
        if both_strands and isinstance(self._words[0], bytes):
            words = map(as_text, words)
        answer = partial(_part, self._search(limits), not self.by_reference)
        with closing(answers(answer, words, _work, executor, check=limits.check)) as parts:
            for part, symptoms in parts:
                self._merge(part, budget)
                self._symptoms.extend(symptoms)

    def _search(self, limits: Limits) -> Search:
        words, rules = self._words, self._rules
        if self._both_strands and isinstance(words[0], bytes):  # only text has a reverse complement
            words, rules = tuple(map(as_text, words)), text_rules(rules)
        return Search(self._names, words, limits, self._both_strands, self.max_edits, rules, self._percent)

    def _merge(self, part: Sums, budget: _kernel.Budget) -> None:
        self.used += len(part.used)
        self.tied += part.tied
        self.unmatched += len(part.unmatched)
        self.edits += part.edits
        if self._totals:
            self._totals.add(part)
        sums = self._sums
        for reference in set(part.used) if self.by_reference else [0]:
            if reference not in sums:
                charge(budget, 8 * (size := SUMS * self._length(reference)))
                sums[reference] = array("q", [0]) * size if self.by_reference else [0] * size
        numbers = iter(memoryview(part.positions).cast("q"))
        for reference, place, amount in zip(numbers, numbers, numbers, strict=True):
            sums[reference][place] += amount

    def _length(self, reference: int) -> int:
        return len(self._words[reference]) if self.by_reference else max(map(len, self._words))

    def __iter__(self) -> Iterator[Position]:
        for span in self._spans():
            for position, sums in zip(span.positions, span.by_position(), strict=True):
                yield Position(span.name, position, *figures(sums))

    def _spans(self) -> Iterator[Span]:
        for number, name in enumerate(self._names if self.by_reference else [None]):
            yield from spans(name, self._length(number), self._sums.get(number, ()))

    def write(self, stream: BinaryIO, format: str = "csv", *, summary: bool = False) -> None:
        """Write rows as `csv`, `tsv` or `json`, or a picture as `svg`, `png` or `pdf`, as the command does.

        The `summary` is written as `json` or as a picture.
        """
        if format not in (allowed := ("json", *PICTURES) if summary else (*ROW_FORMS, *PICTURES)):
            raise InputError(f"format must be one of {', '.join(allowed)}, not {brief(format)}")
        if format in PICTURES:
            picture = self.summary_figure() if summary else self.figure()
            picture.save(stream, format)
            for note in picture.notes:
                remark(note)
        elif summary:
            stream.write(json.dumps(self.summary()).encode() + b"\n")
        else:
            output = RowFormat(format, Position._fields[not self.by_reference :], Notation.CHARACTERS)
            texts = rows_text(self._spans(), max(map(len, self._words)), output)
            stream.writelines(map(str.encode, texts))
        stream.flush()

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_findings" in state:
            self._from_version_2(vars(self).pop("_findings"))
        elif "_symptoms" not in state:
            self._from_version_1(vars(self).pop("_reads_of"), vars(self).pop("_overlong"))

    def _from_version_2(self, symptoms: Symptoms) -> None:
        """It did not count the wildcards that reads covered. For fragments they stay in the rate."""
        self._symptoms = symptoms
        if self._totals and self._rules.free_ends != "reference":
            fixed = self._rules.fixed_lengths(self._words)
            wild = (reads * (len(self._words[n]) - fixed[n]) for n, reads in self._totals.reads_of.items())
            self._totals.wild = sum(wild) * SHARE_UNIT

    def _from_version_1(self, reads_of: Mapping[int, int], overlong: int) -> None:
        """It had five sums a position, and counted reads by reference, or if pooled by its length."""
        self._names, self._words = (tuple(vars(self).pop(name)) for name in ("names", "words"))
        self._symptoms, self._both_strands = Symptoms(tied=self.tied, overlong=overlong), False
        self._rules, self._totals = END_TO_END, None
        for number, old in self._sums.items():
            sums = self._sums[number] = [n for p in range(0, len(old), 5) for n in (*old[p : p + 5], 0)]
            by_length = {len(old) // 5: reads_of[number]} if self.by_reference else reads_of
            for length, reads in by_length.items():
                for position, change in ((0, reads), (length, -reads)):
                    if SUMS * position < len(sums):
                        sums[SUMS * position + SUMS - 1] += change * SHARE_UNIT

    def summary(self) -> Summary:
        """The figures of the whole pool, as the dict that `scatfact profile --summary` prints as JSON.

        It has the numbers of `reads`, `used`, `unmatched`, `tied` and `perfect` reads; `deletion_rate`,
        `substitution_rate` and `insertion_rate` for each reference letter covered (for substitutions, each
        that is no wildcard); `substitutions`, `deletion_lengths` and `insertion_lengths`; and `references`,
        `dropouts`, `dropout_ids` and `coverage`. As in JSON, all keys are strings. `str()` of it tells in a
        line what became of the reads.
        """
        summary = Summary(reads=self.reads, used=self.used, unmatched=self.unmatched, tied=self.tied)
        summary.line = self._line()
        summary |= {f"{edit}_rate": rate for edit, rate in zip(_EDITS, self._rates(), strict=True)}
        summary["references"] = len(self._names)
        if self._totals:
            summary |= self._totals.fields(self._names, of_bytes=isinstance(self._words[0], bytes))
        return summary

    def _rates(self) -> list[float | None]:
        covered = sum(sum(accumulate(sums[SUMS - 1 :: SUMS])) for sums in self._sums.values())
        letters = covered, covered - (self._totals.wild if self._totals else 0), covered
        edits = (sum(sum(sums[edit::SUMS]) for sums in self._sums.values()) for edit in range(len(_EDITS)))
        return [count / total if total else None for count, total in zip(edits, letters, strict=True)]

    def _line(self) -> str:
        mean = f"; {self.edits / self.used:.3g} edits a read on average" if self.used else ""
        scaled = self._percent and self._rules.free_ends == "reference"
        share = f", and at most {self._percent}% of a read's length" if scaled else ""
        return (
            f"{counted(self.reads, 'read')}: {self.used:,} used, {self.unmatched:,} unmatched, "
            f"{self.tied:,} tied; at most {counted(self.max_edits, 'edit')} allowed{share}{mean}"
        )

    def notes(self, *, limits: Limits | None = None) -> list[diagnosis.Note]:
        """The sentences of `advice`, which can also be worded for the command line."""
        return list(diagnosis.notes(self._search(Limits()), self._symptoms, self.reads, limits))

    def advice(self) -> str | None:
        """What to do if many reads are unmatched or tied, or look untrimmed. It is tried on a sample."""
        return "\n".join(map(str, self.notes())) or None

    def figure(self) -> Canvas:
        """A matplotlib `Figure` of the three rates by position; by reference, as heat maps."""
        from scatfact.render.plots.profile_picture import profile_figure

        if not self.used:
            raise InputError(_NOTHING_TO_DRAW)
        rows = self._rows_to_draw()
        return profile_figure(self._line(), self._names, self._words, rows, by_reference=self.by_reference)

    def _rows_to_draw(self) -> Iterator[Sequence[float]]:
        """The figures of each row, and then those of its reads that meet no wildcard there."""
        wild = {
            letter for letter, share in self._rules.looseness(kind_of(self._words[0])).items() if share == 1
        }
        if self.by_reference:
            letters = chain.from_iterable(self._words)
            return ((*row[2:], row.reads * (c not in wild)) for row, c in zip(self, letters, strict=True))
        met: Counter[int] = Counter()
        if wild and self._totals and self._rules.free_ends != "reference":  # then reads cover all positions
            for number, reads in self._totals.reads_of.items():
                met.update({p: reads for p, letter in enumerate(self._words[number]) if letter in wild})
        return ((*row[2:], row.reads - met[row.position]) for row in self)

    def summary_figure(self) -> Canvas:
        """A matplotlib `Figure` of the summary: rates, lengths of gaps, substitutions and coverage."""
        from scatfact.render.plots.backend import load_matplotlib

        load_matplotlib()
        from scatfact.render.plots.summary_panels import draw

        if not (totals := self._totals):
            raise InputError("this profile was stored by a release that kept no summary; make it again")
        if (rates := self._rates())[0] is None:
            raise InputError(_NOTHING_TO_DRAW)
        runs = [
            {n: units / SHARE_UNIT for n, units in lengths.items()}
            for lengths in (totals.deletion_lengths, totals.insertion_lengths)
        ]
        title = f"{self._line()}; {totals.perfect / self.used:.1%} perfect"
        pairs = totals.letter_pairs(of_bytes=isinstance(self._words[0], bytes))
        return draw(title, rates, runs, pairs, totals.coverage(len(self._names)))

    def __repr__(self) -> str:
        return f"<Profile of {self._line()}>"


def default_max_edits(words: Sequence[Word], rules: Rules = END_TO_END) -> int:
    """Enough for nearly all nanopore reads, and far below the distance of unrelated words."""
    return max(2, sorted(rules.fixed_lengths(words))[(len(words) - 1) // 2] * DEFAULT_PERCENT // 100)


def _work(reads: Sequence[Word]) -> int:
    return 2 * (sum(map(len, reads)) + len(reads))


def _part(search: Search, pooled: bool, reads: Sequence[Word]) -> tuple[Sums, Symptoms]:
    """Whole numbers only, so that the figures do not depend on how the reads are cut into parts."""
    sums = search.index.sums(reads, pooled, search.limits)
    symptoms = Symptoms(tied=sums.tied, overlong=sums.overlong)
    symptoms.add_unmatched((number, reads[number]) for number in sums.unmatched)
    return sums, symptoms
