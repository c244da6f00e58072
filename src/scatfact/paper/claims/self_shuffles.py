"""Section 4, last part: when u is its own complement."""

from __future__ import annotations

from operator import lt

from scatfact.interleaving import has_disjoint_copies, is_shuffle
from scatfact.interleaving import perfect_shuffle as alternated
from scatfact.occurrences import contains, embeddings
from scatfact.paper import printed
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import complements, shown, size

topic = Topic({3: 6, 2: 8})


def _is_self_shuffle(w: str, u: str) -> bool:
    return sorted(w) == sorted(u + u) and u in complements(w, u)


def _has_even_length(w: str) -> bool:
    return len(w) % 2 == 0


def _has_paired_letters(w: str) -> bool:
    return all(w.count(letter) % 2 == 0 for letter in set(w))


@topic.claim("first-and-second", "Lemma 7", label="lem:fst_snd_occurence", where=_has_paired_letters)
def first_and_second(w: str, u: str) -> bool | None:
    """A shuffle of u and u splits into two embeddings of u, of which one is ahead at every letter."""
    if not _is_self_shuffle(w, u):
        return None
    copies = set(embeddings(w, u))
    splits = ((e, tuple(p for p in range(len(w)) if p not in e)) for e in copies)
    return any(second in copies and all(map(lt, first, second)) for first, second in splits)


def _greedy_leftover(w: str, u: str) -> str | None:
    """What is left of w when u is taken as early as possible, from the second letter on."""
    leftover, taken = w[0], 0
    for letter in w[1:]:
        if u[taken : taken + 1] == letter:
            taken += 1
        else:
            leftover += letter
    return leftover if taken == len(u) else None


@topic.claim(
    "greedy-split",
    "Lemma 35",
    label="greedyapproach",
    fails_at=("aabaab", "aab"),
    explain=lambda w, u: f"the greedy copy leaves {shown(_greedy_leftover(w, u) or '')}",
)
def greedy_split(w: str, u: str) -> bool:
    """w is a shuffle of u and u exactly when the leftmost embedding of u from position 2 on leaves u."""
    return _is_self_shuffle(w, u) == (_greedy_leftover(w, u) == u)


def _show_test(w: str, u: str) -> str:
    answer = printed.greedy_test(w, u)
    return "the listing reads past the end of u" if answer is None else f"the listing returns {answer}"


@topic.claim("greedy-test-ends", "Algorithm 3", label="algogreedy", fails_at=("ab", "a"), explain=_show_test)
def greedy_test_ends(w: str, u: str) -> bool | None:
    """For a non-empty u, the listing gives an answer."""
    return printed.greedy_test(w, u) is not None if u else None


@topic.claim("greedy-test-yes", "Algorithm 3", label="algogreedy", fails_at=("ab", "ab"), explain=_show_test)
def greedy_test_is_sound(w: str, u: str) -> bool | None:
    """If the listing returns True, then u is in C(w,u)."""
    return _is_self_shuffle(w, u) if printed.greedy_test(w, u) else None


@topic.claim("greedy-test", "Proposition 36", label="uinCwu", fails_at=("aabaab", "aab"), explain=_show_test)
def greedy_test_is_complete(w: str, u: str) -> bool | None:
    """If u is in C(w,u), then the linear-time test of the proof, Algorithm 3, returns True."""
    return bool(printed.greedy_test(w, u)) if _is_self_shuffle(w, u) else None


@topic.claim("greedy-test-repaired", "repair")
def shuffle_table(w: str, u: str) -> bool:
    """The quadratic table of is_shuffle decides whether u is in C(w,u)."""
    return is_shuffle(w, u, u) == _is_self_shuffle(w, u)


def _is_in_a_complement(w: str, u: str) -> bool:
    return 2 * len(u) <= len(w) and any(contains(v, u) for v in complements(w, u))


@topic.claim(
    "greedy-copies",
    "Proposition 37",
    label="greedyapproach2",
    fails_at=("aabaab", "aab"),
    explain=lambda w, u: f"the greedy test returns {printed.greedy_disjoint_copies(w, u)}",
)
def greedy_copies(w: str, u: str) -> bool:
    """The linear-time test of the proof decides whether u embeds in one of its complements."""
    return printed.greedy_disjoint_copies(w, u) == _is_in_a_complement(w, u)


@topic.claim("greedy-copies-repaired", "repair")
def copies_table(w: str, u: str) -> bool:
    """The quadratic table of has_disjoint_copies decides whether u embeds in one of its complements."""
    return has_disjoint_copies(w, u) == _is_in_a_complement(w, u)


@topic.claim("perfect-shuffle", "Theorem 38", label="thm:perfectshuffle", where=_has_even_length)
def perfect_shuffle(w: str, u: str) -> bool | None:
    """C(w,u) = {u} exactly when w is the perfect shuffle of u and u."""
    if len(w) != 2 * len(u):
        return None
    return (_is_self_shuffle(w, u) and size(w, u) == 1) == (w == alternated(u, u))
