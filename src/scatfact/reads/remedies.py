"""What would answer the reads that found no reference: each remedy is tried on a sample of them."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from scatfact.alignment_rules import Rules
from scatfact.errors import InputError, LimitError, Option
from scatfact.limits import Limits, capped
from scatfact.reads.nearest import Index
from scatfact.reads.search import Search
from scatfact.reads.strands import BOTH_STRANDS, base_pairs
from scatfact.words import Word

COMMON = 0.1  # the least share of the sample that makes a cause worth naming
_NEARLY_ALL, _NEARLY_AS_MANY = 0.95, 0.05
_FEWEST_READS, _SECONDS, _MOST_SECONDS = 12, 1, 10  # for one remedy; the first two end it only together
_CHANCE = 0.1
_CAPITALS = "both files in capitals (the letter case differs)"
_THYMINE = "T for U in both files (U stands against T, as RNA against DNA)"


class Remedy(NamedTuple):
    changes: list[str | Option]
    answered: set[int]  # places in the sample
    tried: int  # so many of its first reads
    strain: float  # grows with the edits that the reads still take
    keeps_matched: bool  # whether the reads that had a reference still have one

    @property
    def share(self) -> float:
        return len(self.answered) / max(self.tried, 1)


class _Found(NamedTuple):
    edits: int
    reverse: bool  # only on that strand


class Trials:
    """The references and the sample with every obstacle out of the way: spelling, strand and wildcards."""

    def __init__(self, search: Search, sample: Sequence[Word], limits: Limits) -> None:
        self._search, self._limits = search, limits
        letters = set(chain.from_iterable(search.words))
        causes = Counter(cause for read in sample for cause in _spelling(read, letters))
        self._spellings = [cause for cause in (_CAPITALS, _THYMINE) if causes[cause] >= COMMON * len(sample)]
        self._words, self._sample = (list(map(self._respelled, words)) for words in (search.words, sample))
        self._pairs, self._wildcard, self._alphabet = None, search.rules.wildcard, max(2, len(letters))
        with suppress(InputError):  # they are no DNA
            self._pairs, self._alphabet = base_pairs(search.names, self._words), min(4, self._alphabet)
            self._wildcard = self._wildcard or ("N" if "N" in letters else None)
        self._places = 2 * sum(map(len, search.words))
        self._length = sorted(map(len, sample))[len(sample) // 2]

    @property
    def too_short(self) -> bool:
        """Whether most reads would fit some reference by chance, letter for letter."""
        return self._length < self._search.longest and not self._beyond_chance(0, self._length)

    def remedies(self) -> list[Remedy]:
        """One for each way to align that was tried. The best comes first."""
        tried = []
        for remedy in self._all():
            tried.append(remedy)
            if remedy.share >= _NEARLY_ALL and remedy.strain <= max(2, self._search.max_edits or 0):
                break
        enough = max(remedy.share for remedy in tried) - _NEARLY_AS_MANY
        return sorted(tried, key=lambda r: (0, r.strain) if r.share >= enough else (1, -r.share))

    def _all(self) -> Iterator[Remedy]:
        search, own = self._search, self._search.rules.free_ends
        if search.max_edits is None:
            yield self._try(Rules(), None)
        near = max(1, search.max_edits or 0, search.longest // 4)  # unrelated DNA differs by about half
        rules = replace(search.rules, wildcard=self._wildcard)
        yield self._try(rules, near)
        if own != "read" and max(map(len, self._sample)) > min(map(len, self._words)):
            yield self._try(replace(rules, free_ends="read"), near)
        if own != "reference" and min(map(len, self._sample)) < search.longest:
            yield self._try(replace(rules, free_ends="reference"), min(near, self._length // 4))

    def _try(self, rules: Rules, max_edits: int | None) -> Remedy:
        outcomes: list[_Found | None] = []
        with suppress(LimitError, MemoryError):
            limits = capped(self._limits, _MOST_SECONDS)
            index = Index(self._words, max_edits or 0, self._pairs, limits, rules)
            deadline = time.monotonic() + _SECONDS
            for read in self._sample:
                limits.check()
                outcomes.append(self._look_up(index, read, limits, embedded=max_edits is None))
                if len(outcomes) >= _FEWEST_READS and time.monotonic() > deadline:
                    break
        found = {place: outcome for place, outcome in enumerate(outcomes) if outcome}

        search, common = self._search, COMMON * len(found)
        changes: list[str | Option] = [*self._spellings]
        if not search.base_pairs:
            if sum(outcome.reverse for outcome in found.values()) > common:
                changes.append(BOTH_STRANDS)
            else:
                found = {place: outcome for place, outcome in found.items() if not outcome.reverse}
        for name in ("free_ends", "wildcard"):
            if (value := getattr(rules, name)) != getattr(search.rules, name):
                changes.append(_option(name, value))
        edits = sorted(outcome.edits for outcome in found.values())
        needed = edits[len(edits) * 49 // 50] if edits else 0
        answered = {place for place in found if found[place].edits <= self._allowed(place, rules)}
        if max_edits is not None and (search.max_edits is None or len(found) - len(answered) > common):
            changes.append(_option("max_edits", needed))
            answered = {place for place in found if found[place].edits <= needed}
        # Free ends always spare some edits, so they must spare many to be the cause.
        same_ends = rules.free_ends == search.rules.free_ends
        strain = needed if same_ends else 1.5 * needed + 2
        keeps = (same_ends or not search.rules.free_ends) and (search.max_edits is None) == (
            max_edits is None
        )
        return Remedy(changes, answered, len(outcomes), strain, keeps)

    def _allowed(self, place: int, rules: Rules) -> int:
        """The edits that the run would grant this read of the sample, under such rules."""
        most, percent = self._search.max_edits or 0, self._search.percent
        is_scaled = percent and rules.free_ends == "reference"
        return min(most, len(self._sample[place]) * percent // 100) if is_scaled else most

    def _look_up(self, index: Index, read: Word, limits: Limits, *, embedded: bool) -> _Found | None:
        if embedded:
            places = index.containing([read], limits)
            return _Found(0, all(places.reverse)) if places.reference[0] >= 0 else None
        hits = index.nearest(read, limits)
        if hits and self._beyond_chance(hits[0].edits, min(len(read), len(self._words[hits[0].reference]))):
            return _Found(hits[0].edits, all(hit.reverse for hit in hits))
        return None

    def _beyond_chance(self, edits: int, length: int) -> bool:
        """Whether a random word would hardly come so near to any place of any reference."""
        if edits > length:
            return False
        spots = math.lgamma(length + 1) - math.lgamma(edits + 1) - math.lgamma(length - edits + 1)
        near_words = spots + edits * math.log(2 * self._alphabet)
        return math.log(self._places / _CHANCE) + near_words < length * math.log(self._alphabet)

    def _respelled(self, word: Word) -> Word:
        if not isinstance(word, str):
            return word
        word = word.upper() if _CAPITALS in self._spellings else word
        return word.replace("U", "T").replace("u", "t") if _THYMINE in self._spellings else word


def _option(name: str, value: object) -> Option:
    return Option(f"{name}={value!r}", f"--{name.replace('_', '-')} {value}")


def _spelling(read: Word, letters: set[object]) -> Iterator[str]:
    """What is wrong with those of the read's letters that no reference has."""
    strange = set(read) - letters if isinstance(read, str) else set()
    if any(letter.swapcase() in letters for letter in strange):
        yield _CAPITALS
    for own, other in ("UT", "TU"):
        absent = not {own, own.lower()} & letters
        if absent and {own, own.lower()} & strange and {other, other.lower()} & letters:
            yield _THYMINE
