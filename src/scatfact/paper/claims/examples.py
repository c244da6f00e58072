"""The values of C(w,u) that the paper works out in its text."""

from __future__ import annotations

from scatfact.multiplicity_counts import multiplicities, multiplicity
from scatfact.occurrences import binomial
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import complements, size

topic = Topic({})


@topic.claim("alfalfa", "Section 1", example=("alfalfa", "ala"), fails_at=("alfalfa", "ala"))
def alfalfa(w: str, u: str) -> bool:
    """ala has three embeddings in alfalfa, which leave flfa, falf and lfaf."""
    return binomial(w, u) == 3 and complements(w, u) == {"flfa", "falf", "lfaf"}


@topic.claim("peelwheel", "Section 1", example=("peelwheel", "peel"))
def peelwheel(w: str, u: str) -> bool:
    """peel has seven embeddings in peelwheel, and four complements."""
    return (binomial(w, u), size(w, u)) == (7, 4)


@topic.claim("ababbaba", "after Lemma 24", example=("ababbaba", "ab"))
def ababbaba(w: str, u: str) -> bool:
    """ab leaves of ababbaba: ababba once, abbaba three times, abbbaa once, bababa twice and babbaa once."""
    return dict(multiplicities(w, u)) == {"ababba": 1, "abbaba": 3, "abbbaa": 1, "bababa": 2, "babbaa": 1}


@topic.claim("bananaananas", "before Observation 30", example=("bananaananas", "ana"))
def bananaananas(w: str, u: str) -> bool:
    """Two embeddings of ana in bananaananas leave bnanaanas."""
    return multiplicity(w, u, "bnanaanas") == 2


@topic.claim("abaabaaa", "before Lemma 35", example=("abaabaaa", "abaa"))
def abaabaaa(w: str, u: str) -> bool:
    """Both abaa and baaa are complements of abaa in abaabaaa."""
    return complements(w, u) >= {"abaa", "baaa"}
