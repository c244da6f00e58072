"""Why the reads of a run found no reference, or found nearly all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits, running
from scatfact.reads.findings import Findings
from scatfact.reads.nearest import Index, overlong_from
from scatfact.reads.search import Search
from scatfact.reads.strands import base_pairs
from scatfact.words import Word, brief
from scatfact.words.numerals import counted

_MANY_UNMATCHED = 0.4  # less than half, which is how many reads lie on the reverse strand
_COMMON_CAUSE = 0.1
_UNTRIMMED_SHARE = 0.2
_SECONDS = 3
_ADVICE = {
    "case": "the letter case differs; write both files in capitals, and leave out --keep-case",
    "uracil": "U stands against T, as RNA against DNA; write both files with T",
    "reverse": "the reverse complement matches; add --both-strands",
    "long": "longer than every reference; first remove primers and adapters, for example with cutadapt",
    "edits": "near a reference, but with substitutions or insertions; try --max-edits {edits}",
    "more edits": "near a reference, but with more edits; try --max-edits {edits}",
}


def notes(search: Search, findings: Findings, reads: int) -> Iterator[str]:
    """What to tell the user at the end of a run of so many reads."""
    if example := findings.example:
        size = f"has only {counted(example.length, 'letter')}" if example.length else "is empty"
        others = findings.ubiquitous - 1
        yield (
            f"read {brief(example.id)} {size}, and so matches {example.references:,} of "
            f"{counted(len(search.words), 'reference')}"
            + (f"; the same goes for {counted(others, 'other short read')}" if others else "")
            + ". Remove short reads first, for example with seqkit seq --min-len"
        )
    if findings.unmatched and findings.unmatched >= _MANY_UNMATCHED * reads:
        yield _why_unmatched(search, findings, reads)
    if findings.overlong > _UNTRIMMED_SHARE * reads:
        yield (
            f"the reads look untrimmed: {findings.overlong:,} of {reads:,} are much longer than the references. "
            "Reads are aligned from end to end, so first remove adapters and primers, for example with cutadapt"
        )


def _why_unmatched(search: Search, findings: Findings, reads: int) -> str:
    examiner = _Examiner(search)
    causes: Counter[str] = Counter()
    examined = 0
    with suppress(LimitError, MemoryError):
        for read in findings.sample:
            causes.update(examiner.causes(read))
            examined += 1
    headline = f"no reference was found for {findings.unmatched:,} of {counted(reads, 'read')}"
    lines = [
        f"\n  {causes[cause]} of {examined} examined: {advice.format(edits=examiner.enough_edits())}"
        for cause, advice in _ADVICE.items()
        if causes[cause] and causes[cause] >= _COMMON_CAUSE * examined
    ]
    return headline + (
        "".join(lines)
        or "; check that these are the right references, or allow more differences with --max-edits"
    )


class _Examiner:
    """Tries a read again with each obstacle out of the way."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._max_edits = search.max_edits
        self._words = list(map(_plain, search.words))
        self._is_text = isinstance(search.words[0], str)
        self._letters = set("".join(map(str, search.words))) if self._is_text else set()
        self._pairs: dict[int, int] | None = None
        if self._is_text:
            with suppress(InputError):  # they are no DNA
                self._pairs = base_pairs(search.names, self._words)
        self._exact = Search(search.names, self._words, search.limits, both_strands=False)
        self._edits: list[int] = []
        self._limits = running(Limits(memory=search.limits.memory, seconds=_SECONDS))

    def causes(self, read: Word) -> set[str]:
        plain, causes = _plain(read), self._spelling(read)
        reverse = {"reverse"} if not self._search.base_pairs else set()
        if self._embeds(plain):
            return causes or {"case" if any(map(str.islower, {*self._letters, *read})) else "uracil"}
        if self._pairs and self._embeds(str(plain).translate(self._pairs)[::-1]):
            return causes | reverse or {"case"}
        if len(read) >= overlong_from(self._search.longest) and self._max_edits is None:
            return causes | {"long"}
        hits = self._index.nearest(plain, self._limits)
        flanked = not hits or (self._is_text and str(self._words[hits[0].reference]) in plain)
        if len(read) > self._search.longest and flanked:
            causes.add("long")
        if hits and all(hit.reverse for hit in hits):
            causes |= reverse
        if hits and hits[0].edits > (self._max_edits or 0):
            causes.add("edits" if self._max_edits is None else "more edits")
            self._edits.append(hits[0].edits)
        return causes

    def enough_edits(self) -> int:
        """For all but a fiftieth of the reads that were near a reference."""
        return sorted(self._edits)[len(self._edits) * 49 // 50] if self._edits else 0

    @cached_property
    def _index(self) -> Index:
        near = max(1, self._max_edits or 0, self._search.longest // 4)  # unrelated DNA differs by about half
        return Index(self._words, near, self._pairs, self._limits)

    def _embeds(self, read: Word) -> bool:
        return self._max_edits is None and self._exact.index.containing([read], None).reference[0] >= 0

    def _spelling(self, read: Word) -> set[str]:
        """What is wrong with those of the read's letters that no reference has."""
        strange = set(read) - self._letters if isinstance(read, str) else set()
        capitals = {letter.upper() for letter in self._letters}
        causes = set()
        if any(letter.swapcase() in self._letters for letter in strange):
            causes.add("case")
        if any(
            {"U": "T", "T": "U"}.get(letter) in capitals for letter in set(map(str.upper, strange)) - capitals
        ):
            causes.add("uracil")
        return causes


def _plain(word: Word) -> Word:
    return word.upper().replace("U", "T") if isinstance(word, str) else word
