"""The most likely strand of a cluster of noisy reads."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from scatfact import _kernel
from scatfact.errors import InputError, Option, remark
from scatfact.limits import Limits, start_budget
from scatfact.reads.bases import UNKNOWN, decoded, encoded, oriented
from scatfact.reads.channel import Channel
from scatfact.reads.given import Given, as_reads
from scatfact.words import as_count
from scatfact.words.numerals import counted

LENGTH = Option("length", "--length")
_NARROW, _WIDE = 4, 24  # prefixes in a beam
_MOST_ROWS = 32_000  # each prefix holds a row for each read, so huge clusters get fewer prefixes
_BEYOND_DOUBT = 0.99
_DEFAULT = Channel()


class Consensus(NamedTuple):
    """What `reconstruct` found. `confidence`, from 0 to 1, ranks results and is no probability.

    `ignored` has the indices of the reads that were taken for junk.
    """

    word: str
    confidence: float
    ignored: tuple[int, ...]


def reconstruct(
    reads: Iterable[Given],
    length: int | None = None,
    *,
    channel: Channel | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Consensus | None:
    """The most likely DNA strand that was found for reads with substitutions, insertions and deletions.

    >>> found = reconstruct(["GATTACAGGCTCA", "GATACAGGCTTCA", "CCCCCCCCCCCCCC", "GATTACTGGCTTCA"], 14)
    >>> found.word, round(found.confidence, 2), found.ignored
    ('GATTACAGGCTTCA', 0.99, (2,))

    This is not exact. A strand's likelihood is summed over all alignments under the model `channel`, and a
    beam search looks for the best, with all strands equally likely beforehand. Give the `length` if you know
    it, and for many clusters a channel from `fit_channel`: both make it right more often. It warns if the
    reads suggest quite another length.

    Reads are words, `Record`s or `SeqRecord`s. `both_strands` turns each to agree with the others. The result
    is `None` if all are junk: no two agree, or none fits the length. Time is linear in the reads' letters.
    """
    if not isinstance(channel := _DEFAULT if channel is None else channel, Channel):
        raise InputError(f"channel must be a Channel, not {type(channel).__name__}; see Channel.load(path)")
    found, doubt = search(reads, as_length(length), channel, limits, both_strands=both_strands)
    if doubt:
        remark(doubt)
    return found


def search(
    reads: Iterable[Given], length: int | None, channel: Channel, limits: Limits | None, *, both_strands: bool
) -> tuple[Consensus | None, InputError | None]:
    """What `reconstruct` gives, and its doubt about the length."""
    given = list(as_reads(reads))
    bases = oriented(encoded(given)) if both_strands else encoded(given)
    places = [place for place, read in enumerate(bases) if read.strip(UNKNOWN)]
    filled, budget = [bases[place] for place in places], start_budget(limits)
    if not any(_can_span(read, length or 1) for read in filled):
        return None, None
    # A narrow beam loses what only the length would favour. So it is not told, and must arrive there itself.
    strand, confidence, junk = _kernel.likeliest_strand(budget, channel._compiled, filled, None, _NARROW)
    own, agreeing, doubt = len(strand), len(filled) - len(junk), None
    if length and own and is_far(own, length, agreeing):
        doubt = other_length(own, length)
        if rules_out(filled, own, length):
            return None, doubt
    if confidence < _BEYOND_DOUBT or length not in (None, own):
        width = max(2 * _NARROW, min(_WIDE, _MOST_ROWS // len(filled)))
        strand, confidence, junk = _kernel.likeliest_strand(budget, channel._compiled, filled, length, width)
    used = set(places) - {places[index] for index in junk}
    spanning = {place for place in places if _can_span(bases[place], len(strand))}
    if not used & spanning or (len(used) == 1 and len(spanning) > 1):  # any one read agrees with itself
        return None, None
    if agreeing < 2 and len(junk) >= len(used) > 1:
        return None, None  # of many unrelated reads, the steered beam can splice some two
    ignored = tuple(sorted(set(range(len(bases))) - used))
    return Consensus(decoded(strand, given), confidence, ignored), doubt


def own_length(reads: list[bytes], channel: Channel, limits: Limits | None = None) -> int:
    """That of the strand which a quick search finds if it is told none."""
    return len(_kernel.likeliest_strand(start_budget(limits), channel._compiled, reads, None, _NARROW)[0])


def is_far(own: int, length: int, reads: int) -> bool:
    """Whether the errors of so many reads hardly explain that their own strand has another length."""
    return reads * (abs(own - length) - 1) > 12 + length / 16


def rules_out(reads: list[bytes], own: int, length: int) -> bool:
    """At a length that is a tenth off, and that no two reads have, the beam would make up a strand."""
    most = 4 + length / 16
    return abs(own - length) > most and sum(abs(len(read) - length) < most / 2 for read in reads) < 2


def other_length(own: int, length: int) -> InputError:
    return InputError.of(f"the reads suggest {counted(own, 'letter')}, but ", LENGTH, f" is {length:,}")


def as_length(length: int | None) -> int | None:
    if length is not None and not (length := as_count("length", length)):
        raise InputError("length must be at least 1, or None if it is not known")
    return length


def _can_span(read: bytes, length: int) -> bool:
    """The model explains a far shorter read too, but by a strand whose end is made up."""
    return bool(read) and 5 * (len(read) + 4) >= 4 * length
