"""The types of the public names. A result's words follow the arguments: str, bytes, or tuples of letters.

When a str or bytes is mixed with another kind of word, the result depends on the letters, and is `Any`.
"""

# A str is also a sequence of letters, so the overloads overlap on purpose: the first that fits holds.
# mypy: disable-error-code="overload-overlap"
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from random import Random
from typing import Any, Literal, SupportsIndex, TypeAlias, overload

from scatfact import paper as paper
from scatfact import render as render
from scatfact import research as research
from scatfact.alignment_rules import FreeEnds
from scatfact.arches import AlphaBetaFactorization, ArchFactorization, universality_index
from scatfact.best_alignments import Alignments
from scatfact.complements import complement_size, has_unique_complement
from scatfact.errors import InputError, LimitError, ScatfactError
from scatfact.estimates import Estimate, estimate_size
from scatfact.factors import count_scattered_factors
from scatfact.interleaving import has_disjoint_copies, is_shuffle, unshuffle
from scatfact.limits import Limits
from scatfact.limits.growth import ExplosionWarning
from scatfact.multiplicity_counts import SearchLimitError, multiplicity
from scatfact.occurrences import binomial, contains, embeddings, position_counts
from scatfact.reads.profiles import Profile, profile
from scatfact.repetitions import has_letter_square, is_square_free
from scatfact.shuffle_squares import is_shuffle_square
from scatfact.simon import simon_congruent
from scatfact.watching import progress
from scatfact.words import Letter, Word, WordLike
from scatfact.wordset import WordSet

__all__ = [
    "Alignments",
    "Estimate",
    "ExplosionWarning",
    "InputError",
    "LimitError",
    "Limits",
    "Profile",
    "ScatfactError",
    "SearchLimitError",
    "Word",
    "WordLike",
    "WordSet",
    "absent_factors",
    "alignments",
    "alpha_beta_factorization",
    "arch_factorization",
    "binomial",
    "common_scattered_factors",
    "common_shuffles",
    "common_supersequences",
    "complement",
    "complement_size",
    "condense",
    "contains",
    "count_scattered_factors",
    "embeddings",
    "estimate_size",
    "has_disjoint_copies",
    "has_letter_square",
    "has_unique_complement",
    "is_shuffle",
    "is_shuffle_square",
    "is_square_free",
    "iter_complements",
    "iter_shuffles",
    "k_deck",
    "matching",
    "minimal_absent",
    "most_common",
    "multiplicities",
    "multiplicity",
    "perfect_shuffle",
    "position_counts",
    "profile",
    "progress",
    "recover_factor",
    "recover_word",
    "sample_complements",
    "scattered_factors",
    "shortest_absent",
    "shuffle",
    "shuffle_root",
    "shuffle_roots",
    "simon_congruent",
    "simon_normal_form",
    "supersequences",
    "universality_index",
    "unshuffle",
]
__version__: str
_Bytes: TypeAlias = bytes | bytearray
_Seed: TypeAlias = int | str | bytes | Random | None

@overload
def k_deck(w: str, k: SupportsIndex, *, limits: Limits | None = None) -> dict[str, int]: ...
@overload
def k_deck(w: _Bytes, k: SupportsIndex, *, limits: Limits | None = None) -> dict[bytes, int]: ...
@overload
def k_deck(
    w: Sequence[Letter], k: SupportsIndex, *, limits: Limits | None = None
) -> dict[tuple[Letter, ...], int]: ...
@overload
def k_deck(w: WordLike, k: SupportsIndex, *, limits: Limits | None = None) -> dict[Any, int]: ...
@overload
def matching(
    pattern: str | re.Pattern[str],
    length: SupportsIndex | None = None,
    alphabet: str | None = None,
    *,
    tokens: Literal[False] = False,
    limits: Limits | None = None,
) -> WordSet[str]: ...
@overload
def matching(
    pattern: bytes | re.Pattern[bytes],
    length: SupportsIndex | None = None,
    alphabet: _Bytes | None = None,
    *,
    tokens: Literal[False] = False,
    limits: Limits | None = None,
) -> WordSet[bytes]: ...
@overload
def matching(
    pattern: str | re.Pattern[str],
    length: SupportsIndex | None = None,
    alphabet: Sequence[str] | None = None,
    *,
    tokens: Literal[True],
    limits: Limits | None = None,
) -> WordSet[tuple[str, ...]]: ...
@overload
def matching(
    pattern: str | bytes | re.Pattern[Any],
    length: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    tokens: bool = False,
    limits: Limits | None = None,
) -> WordSet[Any]: ...
@overload
def common_scattered_factors(
    words: Iterable[str | WordSet[str]], k: SupportsIndex | None = None, *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def common_scattered_factors(
    words: Iterable[_Bytes | WordSet[bytes]], k: SupportsIndex | None = None, *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def common_scattered_factors(
    words: Iterable[Sequence[Letter] | WordSet[tuple[Letter, ...]]],
    k: SupportsIndex | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def common_scattered_factors(
    words: Iterable[WordLike | WordSet[Any]], k: SupportsIndex | None = None, *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def common_supersequences(
    words: Iterable[str | WordSet[str]],
    n: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[str]: ...
@overload
def common_supersequences(
    words: Iterable[_Bytes | WordSet[bytes]],
    n: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[bytes]: ...
@overload
def common_supersequences(
    words: Iterable[Sequence[Letter] | WordSet[tuple[Letter, ...]]],
    n: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def common_supersequences(
    words: Iterable[WordLike | WordSet[Any]],
    n: SupportsIndex | None = None,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[Any]: ...
@overload
def simon_normal_form(w: str, k: SupportsIndex, *, limits: Limits | None = None) -> str: ...
@overload
def simon_normal_form(w: _Bytes, k: SupportsIndex, *, limits: Limits | None = None) -> bytes: ...
@overload
def simon_normal_form(
    w: Sequence[Letter], k: SupportsIndex, *, limits: Limits | None = None
) -> tuple[Letter, ...]: ...
@overload
def simon_normal_form(w: WordLike, k: SupportsIndex, *, limits: Limits | None = None) -> Any: ...
@overload
def supersequences(
    u: str | WordSet[str], n: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def supersequences(
    u: _Bytes | WordSet[bytes],
    n: SupportsIndex,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[bytes]: ...
@overload
def supersequences(
    u: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    n: SupportsIndex,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def supersequences(
    u: WordLike | WordSet[Any],
    n: SupportsIndex,
    alphabet: WordLike | None = None,
    *,
    limits: Limits | None = None,
) -> WordSet[Any]: ...
@overload
def absent_factors(
    w: str, k: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def absent_factors(
    w: _Bytes, k: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def absent_factors(
    w: Sequence[Letter], k: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def absent_factors(
    w: WordLike, k: SupportsIndex, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def alignments(
    w: str,
    read: str,
    max_edits: None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[str]: ...
@overload
def alignments(
    w: str,
    read: str,
    max_edits: int | None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[str] | None: ...
@overload
def alignments(
    w: _Bytes,
    read: _Bytes,
    max_edits: None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[bytes]: ...
@overload
def alignments(
    w: _Bytes,
    read: _Bytes,
    max_edits: int | None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[bytes] | None: ...
@overload
def alignments(
    w: str | _Bytes,
    read: WordLike,
    max_edits: None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[Any]: ...
@overload
def alignments(
    w: str | _Bytes,
    read: WordLike,
    max_edits: int | None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[Any] | None: ...
@overload
def alignments(
    w: Sequence[Letter],
    read: Sequence[Letter],
    max_edits: None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[tuple[Letter, ...]]: ...
@overload
def alignments(
    w: Sequence[Letter],
    read: Sequence[Letter],
    max_edits: int | None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[tuple[Letter, ...]] | None: ...
@overload
def alignments(
    w: WordLike,
    read: WordLike,
    max_edits: None = None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[Any]: ...
@overload
def alignments(
    w: WordLike,
    read: WordLike,
    max_edits: int | None,
    *,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable = None,
    limits: Limits | None = None,
) -> Alignments[Any] | None: ...
@overload
def alpha_beta_factorization(w: str, alphabet: WordLike | None = None) -> AlphaBetaFactorization[str]: ...
@overload
def alpha_beta_factorization(
    w: _Bytes, alphabet: WordLike | None = None
) -> AlphaBetaFactorization[bytes]: ...
@overload
def alpha_beta_factorization(
    w: Sequence[Letter], alphabet: WordLike | None = None
) -> AlphaBetaFactorization[tuple[Letter, ...]]: ...
@overload
def alpha_beta_factorization(
    w: WordLike, alphabet: WordLike | None = None
) -> AlphaBetaFactorization[Any]: ...
@overload
def arch_factorization(w: str, alphabet: WordLike | None = None) -> ArchFactorization[str]: ...
@overload
def arch_factorization(w: _Bytes, alphabet: WordLike | None = None) -> ArchFactorization[bytes]: ...
@overload
def arch_factorization(
    w: Sequence[Letter], alphabet: WordLike | None = None
) -> ArchFactorization[tuple[Letter, ...]]: ...
@overload
def arch_factorization(w: WordLike, alphabet: WordLike | None = None) -> ArchFactorization[Any]: ...
@overload
def common_shuffles(pairs: Iterable[tuple[str, str]], *, limits: Limits | None = None) -> WordSet[str]: ...
@overload
def common_shuffles(
    pairs: Iterable[tuple[_Bytes, _Bytes]], *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def common_shuffles(
    pairs: Iterable[tuple[Sequence[Letter], Sequence[Letter]]], *, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def common_shuffles(
    pairs: Iterable[tuple[WordLike, WordLike]], *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def complement(
    w: str | WordSet[str], u: str | WordSet[str], *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def complement(
    w: _Bytes | WordSet[bytes], u: _Bytes | WordSet[bytes], *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def complement(
    w: str | _Bytes, u: WordLike | WordSet[Any], *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def complement(
    w: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    u: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    *,
    limits: Limits | None = None,
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def complement(
    w: WordLike | WordSet[Any], u: WordLike | WordSet[Any], *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def condense(w: str) -> str: ...
@overload
def condense(w: _Bytes) -> bytes: ...
@overload
def condense(w: Sequence[Letter]) -> tuple[Letter, ...]: ...
@overload
def condense(w: WordLike) -> Any: ...
@overload
def iter_complements(w: str, u: str, *, limits: Limits | None = None) -> Iterator[str]: ...
@overload
def iter_complements(w: _Bytes, u: _Bytes, *, limits: Limits | None = None) -> Iterator[bytes]: ...
@overload
def iter_complements(w: str | _Bytes, u: WordLike, *, limits: Limits | None = None) -> Iterator[Any]: ...
@overload
def iter_complements(
    w: Sequence[Letter], u: Sequence[Letter], *, limits: Limits | None = None
) -> Iterator[tuple[Letter, ...]]: ...
@overload
def iter_complements(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> Iterator[Any]: ...
@overload
def sample_complements(
    w: str, u: str, k: SupportsIndex, *, seed: _Seed = None, limits: Limits | None = None
) -> list[str]: ...
@overload
def sample_complements(
    w: _Bytes, u: _Bytes, k: SupportsIndex, *, seed: _Seed = None, limits: Limits | None = None
) -> list[bytes]: ...
@overload
def sample_complements(
    w: str | _Bytes, u: WordLike, k: SupportsIndex, *, seed: _Seed = None, limits: Limits | None = None
) -> list[Any]: ...
@overload
def sample_complements(
    w: Sequence[Letter],
    u: Sequence[Letter],
    k: SupportsIndex,
    *,
    seed: _Seed = None,
    limits: Limits | None = None,
) -> list[tuple[Letter, ...]]: ...
@overload
def sample_complements(
    w: WordLike, u: WordLike, k: SupportsIndex, *, seed: _Seed = None, limits: Limits | None = None
) -> list[Any]: ...
@overload
def iter_shuffles(u: str, v: str, *, limits: Limits | None = None) -> Iterator[str]: ...
@overload
def iter_shuffles(u: _Bytes, v: _Bytes, *, limits: Limits | None = None) -> Iterator[bytes]: ...
@overload
def iter_shuffles(u: str | _Bytes, v: WordLike, *, limits: Limits | None = None) -> Iterator[Any]: ...
@overload
def iter_shuffles(
    u: Sequence[Letter], v: Sequence[Letter], *, limits: Limits | None = None
) -> Iterator[tuple[Letter, ...]]: ...
@overload
def iter_shuffles(u: WordLike, v: WordLike, *, limits: Limits | None = None) -> Iterator[Any]: ...
@overload
def minimal_absent(w: str, alphabet: WordLike | None = None) -> Iterator[str]: ...
@overload
def minimal_absent(w: _Bytes, alphabet: WordLike | None = None) -> Iterator[bytes]: ...
@overload
def minimal_absent(w: Sequence[Letter], alphabet: WordLike | None = None) -> Iterator[tuple[Letter, ...]]: ...
@overload
def minimal_absent(w: WordLike, alphabet: WordLike | None = None) -> Iterator[Any]: ...
@overload
def most_common(w: str, u: str, k: int, *, limits: Limits | None = None) -> list[tuple[str, int]]: ...
@overload
def most_common(w: _Bytes, u: _Bytes, k: int, *, limits: Limits | None = None) -> list[tuple[bytes, int]]: ...
@overload
def most_common(
    w: str | _Bytes, u: WordLike, k: int, *, limits: Limits | None = None
) -> list[tuple[Any, int]]: ...
@overload
def most_common(
    w: Sequence[Letter], u: Sequence[Letter], k: int, *, limits: Limits | None = None
) -> list[tuple[tuple[Letter, ...], int]]: ...
@overload
def most_common(
    w: WordLike, u: WordLike, k: int, *, limits: Limits | None = None
) -> list[tuple[Any, int]]: ...
@overload
def multiplicities(w: str, u: str, *, limits: Limits | None = None) -> Iterator[tuple[str, int]]: ...
@overload
def multiplicities(w: _Bytes, u: _Bytes, *, limits: Limits | None = None) -> Iterator[tuple[bytes, int]]: ...
@overload
def multiplicities(
    w: str | _Bytes, u: WordLike, *, limits: Limits | None = None
) -> Iterator[tuple[Any, int]]: ...
@overload
def multiplicities(
    w: Sequence[Letter], u: Sequence[Letter], *, limits: Limits | None = None
) -> Iterator[tuple[tuple[Letter, ...], int]]: ...
@overload
def multiplicities(
    w: WordLike, u: WordLike, *, limits: Limits | None = None
) -> Iterator[tuple[Any, int]]: ...
@overload
def perfect_shuffle(u: str, v: str) -> str: ...
@overload
def perfect_shuffle(u: _Bytes, v: _Bytes) -> bytes: ...
@overload
def perfect_shuffle(u: str | _Bytes, v: WordLike) -> Any: ...
@overload
def perfect_shuffle(u: Sequence[Letter], v: Sequence[Letter]) -> tuple[Letter, ...]: ...
@overload
def perfect_shuffle(u: WordLike, v: WordLike) -> Any: ...
@overload
def recover_factor(
    w: str, S: Iterable[str], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def recover_factor(
    w: _Bytes, S: Iterable[_Bytes], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def recover_factor(
    w: str | _Bytes, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def recover_factor(
    w: Sequence[Letter], S: Iterable[Sequence[Letter]], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def recover_factor(
    w: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def recover_word(
    u: str, S: Iterable[str], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def recover_word(
    u: _Bytes, S: Iterable[_Bytes], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def recover_word(
    u: str | _Bytes, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def recover_word(
    u: Sequence[Letter], S: Iterable[Sequence[Letter]], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def recover_word(
    u: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def scattered_factors(
    w: str | WordSet[str], k: SupportsIndex, *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def scattered_factors(
    w: _Bytes | WordSet[bytes], k: SupportsIndex, *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def scattered_factors(
    w: Sequence[Letter] | WordSet[tuple[Letter, ...]], k: SupportsIndex, *, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def scattered_factors(
    w: WordLike | WordSet[Any], k: SupportsIndex, *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def shortest_absent(
    w: str, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def shortest_absent(
    w: _Bytes, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[bytes]: ...
@overload
def shortest_absent(
    w: Sequence[Letter], alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def shortest_absent(
    w: WordLike, alphabet: WordLike | None = None, *, limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def shuffle(
    u: str | WordSet[str], v: str | WordSet[str], *more: str | WordSet[str], limits: Limits | None = None
) -> WordSet[str]: ...
@overload
def shuffle(
    u: _Bytes | WordSet[bytes],
    v: _Bytes | WordSet[bytes],
    *more: _Bytes | WordSet[bytes],
    limits: Limits | None = None,
) -> WordSet[bytes]: ...
@overload
def shuffle(
    u: str | _Bytes, v: WordLike | WordSet[Any], *more: WordLike | WordSet[Any], limits: Limits | None = None
) -> WordSet[Any]: ...
@overload
def shuffle(
    u: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    v: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    *more: Sequence[Letter] | WordSet[tuple[Letter, ...]],
    limits: Limits | None = None,
) -> WordSet[tuple[Letter, ...]]: ...
@overload
def shuffle(
    u: WordLike | WordSet[Any],
    v: WordLike | WordSet[Any],
    *more: WordLike | WordSet[Any],
    limits: Limits | None = None,
) -> WordSet[Any]: ...
@overload
def shuffle_root(w: str, *, limits: Limits | None = None) -> str | None: ...
@overload
def shuffle_root(w: _Bytes, *, limits: Limits | None = None) -> bytes | None: ...
@overload
def shuffle_root(w: Sequence[Letter], *, limits: Limits | None = None) -> tuple[Letter, ...] | None: ...
@overload
def shuffle_root(w: WordLike, *, limits: Limits | None = None) -> Any: ...
@overload
def shuffle_roots(w: str, *, limits: Limits | None = None) -> WordSet[str]: ...
@overload
def shuffle_roots(w: _Bytes, *, limits: Limits | None = None) -> WordSet[bytes]: ...
@overload
def shuffle_roots(w: Sequence[Letter], *, limits: Limits | None = None) -> WordSet[tuple[Letter, ...]]: ...
@overload
def shuffle_roots(w: WordLike, *, limits: Limits | None = None) -> WordSet[Any]: ...
