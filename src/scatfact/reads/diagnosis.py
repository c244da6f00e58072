"""What to tell the user at the end of a run: why reads found no reference, or found nearly all."""

from __future__ import annotations

from collections.abc import Iterator

from scatfact.errors import Option, ScatfactError
from scatfact.limits import Limits
from scatfact.reads.remedies import COMMON, Remedy, Trials
from scatfact.reads.search import Search
from scatfact.reads.symptoms import Symptoms
from scatfact.words import brief
from scatfact.words.numerals import counted

_MANY = 0.2  # of the reads
_MANY_TIED = 1 / 3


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
        trials = Trials(search, symptoms.sample, limits or Limits(memory=search.limits.memory))
        headline = f"no reference was found for {symptoms.unmatched:,} of {counted(reads, 'read')}"
        yield Note.of(headline, *_what_helps(trials, symptoms.unmatched / reads))
    elif symptoms.overlong > _MANY * reads:
        yield Note.of(
            f"the reads look untrimmed: {symptoms.overlong:,} of {reads:,} are much longer than the "
            "references. Adapters and primers count as insertions, unless you give ",
            Option("free_ends='read'", "--free-ends read"),
        )
    if symptoms.tied > _MANY_TIED * reads:
        yield Note(
            "many reads are tied; batch --max-edits lists their references, some of which may be equal"
        )


def _what_helps(trials: Trials, unmatched: float) -> Iterator[str | Option]:
    remedies = trials.remedies()
    answered: set[int] = set()
    for remedy in remedies:
        if remedy.changes and len(remedy.answered - answered) >= COMMON * max(remedy.tried, 1) * (
            1 + bool(answered)
        ):
            yield from _advised(remedy, unmatched)
            answered |= remedy.answered
    tried = min(remedy.tried for remedy in remedies)
    if 2 * sum(place < tried for place in answered) > tried:
        return
    rest = "the others" if answered else "these reads"
    if trials.too_short:
        yield f"\n  {rest} are too short to tell which reference they come from"
    elif tried:
        yield f"\n  {rest} seem not to come from these references"
        yield ": the other strand, free ends and more edits do not help"
    elif not answered:
        yield "\n  not every remedy could be tried within the limits"


def _advised(remedy: Remedy, unmatched: float) -> Iterator[str | Option]:
    yield "\n  with "
    for number, change in enumerate(remedy.changes):
        yield from [" and ", change] if number else [change]
    yield f", {_percent(remedy.share)} of these would be answered"
    yield f" ({len(remedy.answered)} of {remedy.tried} tried)"
    if remedy.keeps_matched and unmatched < 1:
        yield f", and so about {_percent(1 - unmatched * (1 - remedy.share))} of all reads"


def _percent(share: float) -> str:
    return f"{share if share == 1 else min(share, 0.99):.0%}"
