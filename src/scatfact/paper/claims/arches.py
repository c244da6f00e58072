"""Section 4, first part: |C(w,u)| by the arches of w. ι is their number, and m the modus."""

from __future__ import annotations

from functools import lru_cache
from math import comb
from typing import NamedTuple

from scatfact.arches import arch_factorization
from scatfact.occurrences import binomial, contains
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import shown, size

topic = Topic({3: 7, 2: 9})


class _Arches(NamedTuple):
    arches: list[str]
    rest: str
    modus: str


@lru_cache(maxsize=1)
def _factorized(w: str) -> _Arches:
    found = arch_factorization(w)
    return _Arches(list(map(str, found.arches)), str(found.rest), str(found.modus))


def _iota(w: str) -> int:
    return len(_factorized(w).arches)


def _show(w: str, _: str) -> str:
    arches, rest, modus = _factorized(w)
    return f"arches {'·'.join(arches)}, rest {shown(rest)}, modus {modus}"


def _only_as_first_run(letter: str, arch: str) -> bool:
    return letter not in arch.lstrip(letter)


def _has_two_arches(w: str) -> bool:
    return _iota(w) == 2


def _has_several_arches(w: str) -> bool:
    return _iota(w) >= 2


def _has_three_arches(w: str) -> bool:
    return _iota(w) >= 3


def _has_no_rest(w: str) -> bool:
    return not _factorized(w).rest


def _arches_start_with_the_modus(w: str) -> bool:
    arches, rest, modus = _factorized(w)
    return not rest and all(arch[0] == letter for letter, arch in zip(modus, arches[1:], strict=False))


@topic.claim("many-embeddings", "Lemma 24", label="lem:bin_coef_on_words_shorter_than_iota")
def many_embeddings(w: str, u: str) -> bool | None:
    """If |u| ≤ ι, then u has at least binom(ι, |u|) embeddings."""
    return binomial(w, u) >= comb(_iota(w), len(u)) if len(u) <= _iota(w) else None


@topic.claim("iota2", "Lemma 25", where=_has_two_arches, fails_at=("abbab", "b"), explain=_show)
def two_arches(w: str, u: str) -> bool | None:
    """For ι = 2 and a letter u, |C(w,u)| = 1 exactly when u = m[1] and u occurs in arch 2 only as its
    first run.
    """
    arches, _, modus = _factorized(w)
    return (size(w, u) == 1) == (u == modus[0] and _only_as_first_run(u, arches[1])) if len(u) == 1 else None


@topic.claim("first-of-modus", "Lemma 26", label="ufirstmodus", where=_has_several_arches)
def first_of_modus(w: str, u: str) -> bool | None:
    """If 0 < |u| < ι and u[1] ≠ m[1], then |C(w,u)| > 1."""
    return size(w, u) > 1 if 0 < len(u) < _iota(w) and u[0] != _factorized(w).modus[0] else None


@topic.claim(
    "three-arches",
    "Theorem 27",
    label="nontrivialCwu",
    lengths={3: 9},  # three arches on three letters
    where=_has_three_arches,
    fails_at=("abccabbac", "cb"),
    explain=_show,
)
def three_arches(w: str, u: str) -> bool | None:
    """On three letters or more, if ι > 2 and 0 < |u| < ι, then |C(w,u)| > 1."""
    return size(w, u) > 1 if 0 < len(u) < _iota(w) and len(set(w)) >= 3 else None


@topic.claim("three-arches-repaired", "repair", lengths={3: 9, 2: 10}, where=_has_three_arches)
def two_arches_to_spare(w: str, u: str) -> bool | None:
    """If 0 < |u| ≤ ι − 2, then |C(w,u)| > 1."""
    return size(w, u) > 1 if 0 < len(u) <= _iota(w) - 2 else None


@topic.claim(
    "modus-embedding", "after Theorem 27", where=_has_no_rest, fails_at=("abba", "ba"), explain=_show
)
def modus_has_one_embedding(w: str, u: str) -> bool | None:
    """If the rest is empty, the modus has one embedding."""
    return binomial(w, u) == 1 if u == _factorized(w).modus else None


@topic.claim(
    "modus-complement", "after Theorem 27", where=_has_no_rest, fails_at=("ababba", "bba"), explain=_show
)
def modus_has_one_complement(w: str, u: str) -> bool | None:
    """If the rest is empty, the modus has one complement."""
    return size(w, u) == 1 if u == _factorized(w).modus else None


@topic.claim(
    "modus-prefix",
    "Corollary 28",
    label="fancywordtakingmodus",
    where=_arches_start_with_the_modus,
    fails_at=("abccacb", "c"),
    explain=_show,
)
def modus_prefix(w: str, u: str) -> bool | None:
    """If the rest is empty and each arch i + 1 starts with m[i], then m[1..ι−1] is the only u of length
    ι − 1 with |C(w,u)| = 1.
    """
    return (size(w, u) == 1) == (u == _factorized(w).modus[:-1]) if len(u) == _iota(w) - 1 else None


@topic.claim("modus-prefix-repaired", "repair", lengths={2: 12}, where=_arches_start_with_the_modus)
def binary_modus_prefix(w: str, u: str) -> bool | None:
    """The same for words on two letters."""
    return modus_prefix(w, u) if len(set(w)) == 2 else None


@topic.claim("R2", "repair", lengths={3: 9, 2: 10}, where=_has_several_arches)
def unique_below_iota(w: str, u: str) -> bool | None:
    """For 0 < |u| < ι, |C(w,u)| = 1 exactly when u = m[1..ι−1], each such m[i] occurs in arch i + 1 only as
    its first run, and m[ι−1] is not in the rest.
    """
    arches, rest, modus = _factorized(w)
    if not 0 < len(u) < len(arches):
        return None
    criterion = u == modus[:-1] and all(map(_only_as_first_run, u, arches[1:])) and u[-1] not in rest
    return (size(w, u) == 1) == criterion


def _absent_extensions(w: str, u: str) -> list[str]:
    """The words ua that meet the hypothesis of Proposition 29."""
    arches, rest, _ = _factorized(w)
    if len(u) > len(arches) or any(arch.count(c) != 1 for c, arch in zip(u, arches, strict=False)):
        return []
    return [
        x
        for x in (u + letter for letter in sorted(set(w) - set(rest)))
        if not contains(w, x) and all(contains(w, x[:i] + x[i + 1 :]) for i in range(len(x)))
    ]


@topic.claim(
    "absent-prefix",
    "Proposition 29",
    fails_at=("abcb", "b"),
    explain=lambda w, u: f"{_absent_extensions(w, u)[0]} is minimal absent, {_show(w, u)}",
)
def absent_prefix(w: str, u: str) -> bool | None:
    """If ua is a minimal absent word of w, each u[i] occurs once in arch i, and a is not in the rest, then
    |C(w,u)| = 1.
    """
    return size(w, u) == 1 if _absent_extensions(w, u) else None


@topic.claim("absent-prefix-repaired", "repair")
def absent_prefix_without_repeats(w: str, u: str) -> bool | None:
    """The same if no u[i] recurs between its place in arch i and that of u[i+1], or the end of w."""
    if not _absent_extensions(w, u):
        return None
    arches = _factorized(w).arches
    places = [len("".join(arches[:i])) + arches[i].index(c) for i, c in enumerate(u)] + [len(w)]
    recurs = any(c in w[places[i] + 1 : places[i + 1]] for i, c in enumerate(u))
    return None if recurs else size(w, u) == 1
