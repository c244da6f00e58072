"""What to tell the user at the end of a run: why reads found no reference, or found nearly all."""

from __future__ import annotations

from collections.abc import Iterator

from scatfact.alignment_rules import free_ends_option
from scatfact.errors import Option, ScatfactError
from scatfact.limits import Limits
from scatfact.reads.search import Search
from scatfact.reads.symptoms import Symptoms
from scatfact.words import brief
from scatfact.words.numerals import counted

_MANY = 0.2  # of the reads
_MANY_TIED = 1 / 3
_NEAREST = Option("match_reads(max_edits=...)", "batch --max-edits")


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
        from scatfact.reads.remedies import Remedies  # most runs need none, and start sooner without

        remedies = Remedies(search, symptoms.sample, limits or Limits(memory=search.limits.memory))
        headline = f"no reference was found for {symptoms.unmatched:,} of {counted(reads, 'read')}"
        yield Note.of(headline, *remedies.advice(symptoms.unmatched / reads))
    elif symptoms.overlong > _MANY * reads:
        yield Note.of(
            f"the reads look untrimmed: {symptoms.overlong:,} of {reads:,} are much longer than the "
            "references. Adapters and primers count as insertions, unless you give ",
            free_ends_option("read"),
        )
    if symptoms.tied > _MANY_TIED * reads:
        yield Note.of(
            "many reads are tied; ", _NEAREST, " lists their references, some of which may be equal"
        )
