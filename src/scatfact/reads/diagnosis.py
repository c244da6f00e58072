"""What to tell the user at the end of a run: why reads found no reference, or found nearly all."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from scatfact.alignment_rules import FreeEnds, Rules
from scatfact.best_alignments import alignments
from scatfact.errors import LimitError, Option, ScatfactError
from scatfact.limits import Limits
from scatfact.reads.fits import Scale
from scatfact.reads.origins import COMMON
from scatfact.reads.remedies import Remedies, Remedy, free_ends_option, max_edits_option
from scatfact.reads.search import Search
from scatfact.reads.symptoms import Symptoms
from scatfact.words import Word, brief
from scatfact.words.numerals import counted

_MANY = 0.2  # of the reads
_MANY_TIED = 1 / 3
_SURE_BITS = 20  # of evidence that a read comes from the one word that it is held against
_MOST_CELLS = 100_000_000  # the length times the edits, for advice within about half a second


class Note(ScatfactError):
    """Never raised: like an error, it words the options that it advises for Python or for a command."""


def notes(search: Search, symptoms: Symptoms, reads: int, limits: Limits | None = None) -> Iterator[Note]:
    """The notes on so many reads. If many are unmatched, this takes up to a few seconds."""
    if example := symptoms.example:
        size = f"has only {counted(example.length, 'letter')}" if example.length else "is empty"
        others = symptoms.ubiquitous - 1
        yield Note(
            f"read {brief(example.id)} {size}, and so matches {example.references:,} of "
            f"{counted(len(search.words), 'reference')}"
            + (f"; the same goes for {counted(others, 'other short read')}" if others else "")
            + ". Remove short reads first, for example with seqkit seq --min-len"
        )
    if symptoms.sample and symptoms.unmatched >= _MANY * reads:
        remedies = Remedies(search, symptoms.sample, limits or Limits(memory=search.limits.memory))
        headline = f"no reference was found for {symptoms.unmatched:,} of {counted(reads, 'read')}"
        yield Note.of(headline, *_what_helps(remedies, symptoms.unmatched / reads))
    elif symptoms.overlong > _MANY * reads:
        yield Note.of(
            f"the reads look untrimmed: {symptoms.overlong:,} of {reads:,} are much longer than the "
            "references. Adapters and primers count as insertions, unless you give ",
            free_ends_option("read"),
        )
    if symptoms.tied > _MANY_TIED * reads:
        yield Note(
            "many reads are tied; batch --max-edits lists their references, some of which may be equal"
        )


def advice_on_one_read(w: Word, read: Word, max_edits: int, rules: Rules, limits: Limits) -> Note | None:
    """What would align a read that is more than `max_edits` edits from w, if that is clear."""
    if rules.free_ends or max(len(w), len(read)) * (max_edits + 1) > _MOST_CELLS:
        return None
    with suppress(LimitError):
        fit = Scale(rules, max(2, len(set(w)))).best_fit(w, read, limits)
        if fit and fit.has_block and not fit.is_partial and fit.free_ends is None and fit.bits > _SURE_BITS:
            option = max_edits_option(fit.edits[None], fewest_gaps=not rules.fewest_gaps)
            return Note.of("a block of letters was lost or gained; with ", option, " it aligns")
        ends: FreeEnds = "read" if len(read) > len(w) else "reference"
        best = alignments(w, read, max_edits, **vars(replace(rules, free_ends=ends)), limits=limits)
        if best and 4 * best.edits < min(len(w), len(read)):  # with more edits, any word would fit
            return Note.of("with ", free_ends_option(ends), f" it aligns with {counted(best.edits, 'edit')}")
    return None


def _what_helps(remedies: Remedies, unmatched: float) -> Iterator[str | Option]:
    origins, answered = remedies.origins, set[int]()
    tried = origins.tried
    for remedy in remedies.ranked():
        if remedy.votes >= COMMON * tried * (2 if answered else 1):
            yield from _advised(remedy, tried, unmatched)
            answered |= remedy.answered
    partial = {place for place, origin in origins.found.items() if not origin.is_whole} - answered
    if len(partial) >= COMMON * tried * (2 if answered else 1):
        yield f"\n  {_percent(len(partial) / tried)} of these match a reference in part ({len(partial)} of "
        yield f"{tried} tried), as overlaps and chimeras do; scatfact does not model that"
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
