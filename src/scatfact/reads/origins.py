"""Where unmatched reads come from: a sample is sought on both strands, with any ends, and in pieces."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import log2
from typing import NamedTuple

from scatfact.alignment_rules import FreeEnds, Rules
from scatfact.errors import LimitError
from scatfact.limits import Limits, capped
from scatfact.reads.fits import Fit, Scale
from scatfact.reads.nearest import NONE, Index
from scatfact.reads.strands import reverse_complements
from scatfact.words import Word

COMMON = 0.1  # the least share of the sample that makes a cause worth naming
_CHANCE = 0.1  # that a random read is given an origin, at most
_PIECE_BITS, _PIECE_EDITS, _MOST_TIES = 64, 3, 100
_SCANNED_LETTERS, _FEWEST_SCANS = 30_000_000, 12  # a search with free ends may have to scan all references
_QUICKER = 8  # the other searches are about so many times quicker at their worst
_PATIENCE = 40  # reads in a row that a search does not find, from the first on
_MOST_SECONDS = 10  # for one search, as a guard


class Origin(NamedTuple):
    reference: Word
    reverse: bool
    fit: Fit | None  # None if it embeds, or if only a piece of it comes near
    embeds: bool = False

    @property
    def is_whole(self) -> bool:
        return self.embeds or (self.fit is not None and not self.fit.is_partial)


class Origins:
    """`found` has the origins of the first `tried` reads, where they are beyond chance."""

    def __init__(
        self,
        words: Sequence[Word],
        reads: Sequence[Word],
        base_pairs: Mapping[int, int] | None,
        rules: Rules,
        alphabet: int,
        limits: Limits,
    ) -> None:
        self._words, self._reads, self._pairs, self._limits = words, reads, base_pairs, limits
        self._scale = Scale(rules, alphabet, _primers(words))
        self._letters = sum(map(len, words))
        self._chance_bits = log2(2 * self._letters / _CHANCE)
        self._length, self._longest = sorted(map(len, reads))[len(reads) // 2], max(map(len, words))
        self.found: dict[int, Origin] = {}
        self.tried, self.reached_limit = len(reads), False

    @property
    def too_short(self) -> bool:
        """Whether most reads would fit some reference by chance, letter for letter."""
        return self._length < min(self._longest, self._chance_bits / self._scale.bits_a_match)

    def search(self, max_edits: int | None) -> None:
        """Each search takes only the reads that those before it did not trace."""
        scans = max(_FEWEST_SCANS, _SCANNED_LETTERS // self._letters)
        near = max(1, max_edits or 0, self._longest // 4)  # unrelated DNA differs by about half
        if max_edits is None:
            self._try(self._embedded, Rules(), 0, _QUICKER * scans)
        self._try(self._nearest, self._with(None), near, _QUICKER * scans)
        if max(map(len, self._reads)) > min(map(len, self._words)):
            self._try(self._nearest, self._with("read"), near, scans)
        if min(map(len, self._reads)) < self._longest:
            self._try(self._nearest, self._with("reference"), min(near, self._length // 4), scans)
        self._try(self._in_pieces, self._with("reference"), _PIECE_EDITS, _QUICKER * scans)

    def _with(self, free_ends: FreeEnds | None) -> Rules:
        return replace(self._scale.rules, free_ends=free_ends)

    def _try(
        self, find: Callable[[Index, Word, Limits], Origin | None], rules: Rules, max_edits: int, scans: int
    ) -> None:
        """Gives up if the first reads bring nothing. Otherwise the sample ends where the `scans` run out."""
        places = [place for place in range(self.tried) if place not in self.found]
        if len(places) < COMMON * self.tried:
            return
        patience, done, helps = min(scans // 3, _PATIENCE), 0, False
        try:
            limits = capped(self._limits, _MOST_SECONDS)
            index = Index(self._words, max_edits, self._pairs, limits, rules)
            while done < len(places) and scans and (helps or done < patience):
                limits.check()
                read = self._reads[places[done]]
                if origin := find(index, read, limits):
                    self.found[places[done]], helps = origin, True
                done, scans = done + 1, scans - _took_a_scan(read, origin)
        except (LimitError, MemoryError):
            self.reached_limit = True
        if helps and done < len(places):
            self.tried = places[done]
            self.found = {place: origin for place, origin in self.found.items() if place < self.tried}

    def _embedded(self, index: Index, read: Word, limits: Limits) -> Origin | None:
        _, (reference, *_), reverse = index.containing([read], limits)
        return None if reference == NONE else Origin(self._words[reference], all(reverse), None, embeds=True)

    def _nearest(self, index: Index, read: Word, limits: Limits) -> Origin | None:
        if not (hits := index.nearest(read, limits)):
            return None
        hit = min(hits, key=lambda hit: hit.reverse)
        origin = self._fitted(hit.reference, hit.reverse, read, limits)
        return origin if origin.is_whole else None

    def _in_pieces(self, index: Index, read: Word, limits: Limits) -> Origin | None:
        """By the reference and strand on which the most overlapping pieces of the read lie."""
        size = round(_PIECE_BITS / log2(self._scale.alphabet))
        starts = [*range(0, len(read) - size, size // 3 + 1), max(0, len(read) - size)]
        hits = index.aligned([read[start : start + size] for start in starts], limits)
        ties, needed = Counter(hits.read), self._chance_bits + log2(len(starts))
        votes = Counter(
            (reference, reverse)
            for piece, reference, reverse, cigar in zip(*hits[:3], hits.cigar, strict=True)
            if reference != NONE
            and ties[piece] <= _MOST_TIES
            and self._scale.evidence(self._words[reference], cigar) > needed
        )
        return self._fitted(*votes.most_common(1)[0][0], read, limits) if votes else None

    def _fitted(self, reference: int, reverse: bool, read: Word, limits: Limits) -> Origin:
        if reverse and self._pairs:
            (read,) = reverse_complements([read], self._pairs)
        fit = self._scale.best_fit(self._words[reference], read, limits)
        if fit and fit.bits <= self._chance_bits:
            fit = fit._replace(is_partial=True)
        return Origin(self._words[reference], reverse, fit)


def _took_a_scan(read: Word, origin: Origin | None) -> bool:
    """The index spares the search little if a sixth of the letters are edited, or if nothing is near."""
    return not origin or bool(origin.fit and 6 * min(origin.fit.edits.values()) > len(read))


def _primers(words: Sequence[Word]) -> tuple[int, int]:
    """The letters that all references share at each end, up to a quarter of them."""
    most = min(map(len, words)) // 4 if len(words) > 2 else 0

    def shared(places: range) -> int:
        return next((n for n, p in enumerate(places) if any(word[p] != words[0][p] for word in words)), most)

    return shared(range(most)), shared(range(-1, -most - 1, -1))
