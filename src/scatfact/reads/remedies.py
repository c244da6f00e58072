"""The options that would answer the reads that found no reference, by what explains a sample of them best."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from scatfact.alignment_rules import (
    IUPAC,
    WILDCARD_N,
    FreeEnds,
    free_ends_option,
    iupac_codes,
    max_edits_option,
)
from scatfact.errors import InputError, Option
from scatfact.limits import Limits
from scatfact.reads.origins import COMMON, Origin, Origins
from scatfact.reads.search import Search
from scatfact.reads.strands import BOTH_STRANDS, base_pairs
from scatfact.words import Word

_CAPITALS = "both files in capitals (the letter case differs)"
_THYMINE = "T for U in both files (U stands against T, as RNA against DNA)"
_NEARLY_ALL = 0.98


class Remedy(NamedTuple):
    changes: list[str | Option]
    votes: int  # the reads of the sample that it explains best
    answered: set[int]  # the places in the sample of all that it answers
    keeps_matched: bool  # whether the reads that had a reference still have one


class Remedies:
    """Seeks the sample with every obstacle out of the way, and then tells which of them mattered."""

    def __init__(self, search: Search, sample: Sequence[Word], limits: Limits) -> None:
        self._search, self._sample = search, sample
        letters = set(chain.from_iterable(search.words))
        causes = Counter(cause for read in sample for cause in _spelling(read, letters))
        self._spellings = [cause for cause in (_CAPITALS, _THYMINE) if causes[cause] >= COMMON * len(sample)]
        words, reads = (list(map(self._respelled, words)) for words in (search.words, sample))
        pairs, rules, alphabet = None, search.rules, max(2, len(letters))
        with suppress(InputError):  # they are no DNA
            pairs, alphabet = base_pairs(search.names, words), min(4, alphabet)
        codes = set() if rules.iupac else iupac_codes(words) - {rules.wildcard}
        self._wildcards = WILDCARD_N if codes == {"N"} and rules.wildcard is None else IUPAC
        if codes:
            rules = replace(rules, iupac=True) if self._wildcards == IUPAC else replace(rules, wildcard="N")
        self._codes = codes
        self._origins = Origins(words, reads, pairs, rules, alphabet, limits)
        self._origins.search(search.max_edits)

    def advice(self, unmatched: float) -> Iterator[str | Option]:
        """Indented lines, in parts. The sample stands for the share `unmatched` of all reads."""
        origins, answered = self._origins, set[int]()
        tried = origins.tried
        for remedy in self._ranked():
            if remedy.votes >= COMMON * tried * (2 if answered else 1):
                yield from _advised(remedy, tried, unmatched)
                answered |= remedy.answered
        partial = {place for place, origin in origins.found.items() if not origin.is_whole} - answered
        if len(partial) >= COMMON * tried * (2 if answered else 1):
            yield f"\n  {_percent(len(partial) / tried)} of these match a reference in part"
            yield f" ({len(partial)} of {tried} tried), as overlaps and chimeras do"
            yield "; scatfact does not model that"
            answered |= partial
        if 2 * len(answered) > tried:
            return
        rest = "the others" if answered else "these reads"
        if origins.too_short:
            yield f"\n  {rest} are too short to tell which reference they come from"
        elif origins.reached_limit:
            yield "\n  not every remedy could be tried within the limits"
        elif 2 * len(origins.found) <= tried:
            yield f"\n  {rest} seem not to come from these references"
            yield ": the other strand, free ends and more edits do not help"

    def _ranked(self) -> list[Remedy]:
        """One for each way to align that explains some read best, by the number of such reads."""
        embedded = {place: origin for place, origin in self._origins.found.items() if origin.embeds}
        remedies = [self._aligning(ends) for ends in (None, "read", "reference")]
        changes, places = self._preparations(list(embedded.values())), set(embedded)
        remedies.append(Remedy(changes, len(places), places, keeps_matched=True))
        return sorted((r for r in remedies if r.changes and r.votes), key=lambda remedy: -remedy.votes)

    def _aligning(self, ends: FreeEnds | None) -> Remedy:
        search, found = self._search, self._origins.found
        fits = {place: o.fit for place, o in found.items() if o.fit and ends in o.fit.edits}
        voters = {place: fit for place, fit in fits.items() if fit.free_ends == ends and not fit.is_partial}
        changes, common = self._preparations([found[place] for place in voters]), COMMON * len(voters)
        if not search.base_pairs and BOTH_STRANDS not in changes:
            fits = {place: fit for place, fit in fits.items() if not found[place].reverse}
        if ends != search.rules.free_ends:
            changes.append(free_ends_option(ends))
        answered = {place for place, fit in fits.items() if fit.edits[ends] <= self._allowed(place, ends)}
        too_far = sum(fit.edits[ends] > self._allowed(place, ends) for place, fit in voters.items())
        if voters and (search.max_edits is None or too_far > common):
            needed = sorted(fit.edits[ends] for fit in voters.values())[int(_NEARLY_ALL * len(voters))]
            blocks = sum(fit.has_block for fit in voters.values()) > common
            changes.append(max_edits_option(needed, fewest_gaps=blocks and not search.rules.fewest_gaps))
            answered = {place for place, fit in fits.items() if fit.edits[ends] <= needed}
        keeps = search.rules.free_ends in (None, ends) and search.max_edits is not None
        return Remedy(changes, len(voters), answered, keeps)

    def _preparations(self, origins: Sequence[Origin]) -> list[str | Option]:
        """The changes of spelling, strand and wildcards that reads of these origins need."""
        changes: list[str | Option] = [*self._spellings]
        common = COMMON * len(origins)
        if not self._search.base_pairs and sum(origin.reverse for origin in origins) > common:
            changes.append(BOTH_STRANDS)
        if sum(not (o.embeds or self._codes.isdisjoint(o.reference)) for o in origins) > common:
            changes.append(self._wildcards)
        return changes

    def _allowed(self, place: int, ends: FreeEnds | None) -> int:
        """The edits that the run would grant this read of the sample, with such ends."""
        most, percent = self._search.max_edits or 0, self._search.percent
        is_scaled = percent and ends == "reference"
        return min(most, len(self._sample[place]) * percent // 100) if is_scaled else most

    def _respelled(self, word: Word) -> Word:
        if not isinstance(word, str):
            return word
        word = word.upper() if _CAPITALS in self._spellings else word
        return word.replace("U", "T").replace("u", "t") if _THYMINE in self._spellings else word


def _advised(remedy: Remedy, tried: int, unmatched: float) -> Iterator[str | Option]:
    share = len(remedy.answered) / tried
    yield "\n  with "
    for number, change in enumerate(remedy.changes):
        yield from [" and ", change] if number else [change]
    yield f", {_percent(share)} of these would be answered ({len(remedy.answered)} of {tried} tried)"
    if remedy.keeps_matched and unmatched < 1:
        yield f", and so about {_percent(1 - unmatched * (1 - share))} of all reads"


def _percent(share: float) -> str:
    return f"{share if share == 1 else min(share, 0.99):.0%}"


def _spelling(read: Word, letters: set[object]) -> Iterator[str]:
    """What is wrong with those of the read's letters that no reference has."""
    strange = set(read) - letters if isinstance(read, str) else set()
    if any(letter.swapcase() in letters for letter in strange):
        yield _CAPITALS
    for own, other in ("UT", "TU"):
        absent = not {own, own.lower()} & letters
        if absent and {own, own.lower()} & strange and {other, other.lower()} & letters:
            yield _THYMINE
