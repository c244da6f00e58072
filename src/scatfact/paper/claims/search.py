"""Search for a counterexample to a claim, and hold the outcome against the documented verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from string import ascii_lowercase

from scatfact.errors import InputError
from scatfact.limits import Limits, running
from scatfact.limits.user_code import limiting_user_code
from scatfact.paper.claims.claim import Claim, Pair, Predicate
from scatfact.paper.frozen import FrozenDict
from scatfact.research.conjectures import counterexample
from scatfact.words import as_count


@dataclass(frozen=True)
class Verdict:
    claim: Claim
    searched: Mapping[int, int]  # for each size of alphabet, the longest w; empty for a worked example
    counterexample: Pair | None

    def __post_init__(self) -> None:
        object.__setattr__(self, "searched", FrozenDict(self.searched))

    @property
    def reason(self) -> str | None:
        """What the counterexample shows, beyond C(w,u) and the number of embeddings."""
        return (
            self.claim.explain(*self.counterexample) if self.claim.explain and self.counterexample else None
        )

    @property
    def too_narrow(self) -> bool:
        """Whether the search found nothing, and could not reach the documented counterexample."""
        if self.counterexample or not self.claim.fails_at or self.claim.example:
            return False
        w, _ = self.claim.fails_at
        return not any(len(set(w)) <= size and len(w) <= length for size, length in self.searched.items())

    @property
    def as_documented(self) -> bool:
        return self.too_narrow or (self.counterexample is None) == (self.claim.fails_at is None)


def verify(
    claims: Iterable[Claim],
    *,
    max_length: int | None = None,
    alphabet_size: int | None = None,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> Iterator[Verdict]:
    """Search each claim's default ranges, or those given, the largest alphabet first."""
    shared = running(limits)

    def search(claim: Claim) -> Verdict:
        if claim.example:
            with limiting_user_code(shared, claim.name):
                return Verdict(claim, {}, None if claim.predicate(*claim.example) else claim.example)
        searched = {}
        for size, length in sorted(_lengths(claim, max_length, alphabet_size).items(), reverse=True):
            searched[size] = length
            pair = counterexample(
                partial(_survives, claim.predicate),
                ascii_lowercase[:size],
                length,
                where=partial(_is_covered, claim.where),
                up_to_renaming=True,
                executor=executor,
                limits=shared,
            )
            if pair is not None:
                return Verdict(claim, searched, pair)
        return Verdict(claim, searched, None)

    return map(search, claims)


def _survives(predicate: Predicate, w: str, u: str) -> bool:
    return predicate(w, u) is not False


def _is_covered(where: Callable[[str], bool] | None, w: str) -> bool:
    """The paper takes the letters of w as the alphabet, and needs two."""
    return len(set(w)) > 1 and (where is None or where(w))


def _lengths(claim: Claim, max_length: int | None, alphabet_size: int | None) -> Mapping[int, int]:
    size = max(claim.lengths) if alphabet_size is None else as_count("alphabet_size", alphabet_size)
    if not 2 <= size <= len(ascii_lowercase):
        raise InputError(f"alphabet_size must be from 2 to {len(ascii_lowercase)}, not {size}")
    if max_length is not None:
        return {size: as_count("max_length", max_length)}
    length = claim.lengths.get(size, claim.lengths[max(claim.lengths)])
    return {size: length} | {fewer: n for fewer, n in claim.lengths.items() if fewer < size and n > length}
