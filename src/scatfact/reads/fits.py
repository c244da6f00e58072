"""Which kind of alignment explains a read best: from end to end, with free ends, or only a part of it.

Edits cannot tell, since free ends always spare some and a lost block takes many. So an alignment is weighed
in bits: each matched letter is evidence, and each run of edits costs about what it takes to write it down.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import log2
from typing import NamedTuple

from scatfact.alignment_rules import FreeEnds, Rules, free_ends_option, max_edits_option
from scatfact.best_alignments import alignments, cigar_runs
from scatfact.errors import LimitError, Message
from scatfact.limits import Limits
from scatfact.words import Word, kind_of
from scatfact.words.numerals import counted

# In bits, for reads in which up to about one letter in seven is edited.
_MATCH_COST, _EDIT_COST = 0.23, 4.3
_OTHER_ENDS_COST = 7  # more than a gap of two letters, and less than a longer one
_STRAY_COST = 12  # so much must the ends of an alignment lose, to be no part of the match
_STRAY_SHARE, _STRAY_LETTERS = 0.15, 10
_BLOCK_LETTERS = 8
_SURE_BITS = 20  # of evidence that a read comes from the one word that it is held against
# The length times the edits: of one alignment of a sample, and of one that takes about half a second.
_MOST_CELLS, _MOST_ADVICE_CELLS = 20_000_000, 100_000_000


class Fit(NamedTuple):
    """How a read fits one reference."""

    free_ends: FreeEnds | None  # of the best explanation
    edits: dict[FreeEnds | None, int]  # under each kind of ends that comes near at all
    bits: float  # of evidence that the read comes from this reference
    has_block: bool  # a long run of deletions or of insertions
    is_partial: bool  # both words have many letters outside their match


class _Run(NamedTuple):
    bits: float
    shared_bits: float  # those of them that any reference would give
    in_w: int  # letters
    in_read: int


@dataclass(frozen=True)
class Scale:
    """Weighs alignments under some rules, whose own kind of ends is preferred."""

    rules: Rules
    alphabet: int
    primers: tuple[int, int] = (0, 0)  # so many letters at each end are the same in all references

    def best_fit(self, w: Word, read: Word, limits: Limits | None) -> Fit | None:
        """None if the words are far apart with any ends."""
        shorter, longer = sorted((len(w), len(read)))
        bounds: dict[FreeEnds | None, int] = {
            None: 2 * shorter,
            "read": shorter // 2,
            "reference": shorter // 2,
        }
        edits, weighed = {}, []
        for ends, most in bounds.items():
            rules = vars(replace(self.rules, free_ends=ends, fewest_gaps=True))
            if best := alignments(w, read, min(most, _MOST_CELLS // (longer + 1)), **rules, limits=limits):
                edits[ends], runs = best.edits, list(self._runs(w, best.cigar))
                cost = _OTHER_ENDS_COST * (ends != self.rules.free_ends)
                weighed.append((_total(runs) - cost, ends, runs))
        if not weighed:
            return None
        _, ends, runs = max(weighed, key=lambda one: one[0])
        section = _best_section(runs)
        strays = len(w) - sum(run.in_w for run in section), len(read) - sum(run.in_read for run in section)
        is_partial = (
            min(strays) >= max(_STRAY_LETTERS, _STRAY_SHARE * shorter)
            and _total(section) - _total(runs) >= _STRAY_COST
        )
        has_block = any(abs(run.in_w - run.in_read) >= _BLOCK_LETTERS for run in runs)
        return Fit(ends, edits, _evidence(section if is_partial else runs), has_block, is_partial)

    def evidence(self, w: Word, cigar: str) -> float:
        """In bits: a random read gets n of them at a given place with a chance of at most 2 ** -n."""
        return _evidence(list(self._runs(w, cigar)))

    @property
    def bits_a_match(self) -> float:
        return log2(self.alphabet) - _MATCH_COST

    def _runs(self, w: Word, cigar: str) -> Iterator[_Run]:
        looseness = self.rules.looseness(kind_of(w))

        def matched(piece: Word) -> float:
            loose = sum(looseness.get(letter, 0) for letter in piece) if looseness else 0
            return self.bits_a_match * (len(piece) - loose)

        start, (head, tail) = 0, self.primers
        for length, move in cigar_runs(cigar):
            end = start + length * (move not in "IS")
            if move == "=":
                bits, own = matched(w[start:end]), matched(w[max(start, head) : min(end, len(w) - tail)])
                yield _Run(bits, bits - own, length, length)
            elif move == "X":
                yield _Run(-_EDIT_COST * length, 0, length, length)
            elif move in "DI":
                yield _Run(-_EDIT_COST - 2 * log2(length), 0, end - start, length * (move == "I"))
            start = end


def advice_on_one_read(w: Word, read: Word, max_edits: int, rules: Rules, limits: Limits) -> Message | None:
    """What would align a read that is more than `max_edits` edits from w, if that is clear."""
    if rules.free_ends or max(len(w), len(read)) * (max_edits + 1) > _MOST_ADVICE_CELLS:
        return None
    with suppress(LimitError):
        fit = Scale(rules, max(2, len(set(w)))).best_fit(w, read, limits)
        if fit and fit.has_block and not fit.is_partial and fit.free_ends is None and fit.bits > _SURE_BITS:
            option = max_edits_option(fit.edits[None], fewest_gaps=not rules.fewest_gaps)
            return Message.of("a block of letters was lost or gained; with ", option, " it aligns")
        ends: FreeEnds = "read" if len(read) > len(w) else "reference"
        best = alignments(w, read, max_edits, **vars(replace(rules, free_ends=ends)), limits=limits)
        if best and 4 * best.edits < min(len(w), len(read)):  # with more edits, any word would fit
            return Message.of(
                "with ", free_ends_option(ends), f" it aligns with {counted(best.edits, 'edit')}"
            )
    return None


def _total(runs: list[_Run]) -> float:
    return sum(run.bits for run in runs)


def _evidence(runs: list[_Run]) -> float:
    return _total(runs) - sum(run.shared_bits for run in runs)


def _best_section(runs: list[_Run]) -> list[_Run]:
    """The consecutive runs that have the most bits."""
    best, start, bits = (0.0, 0, 0), 0, 0.0
    for end, run in enumerate(runs, 1):
        if (bits := bits + run.bits) <= 0:
            start, bits = end, 0
        best = max(best, (bits, start, end))
    return runs[best[1] : best[2]]
