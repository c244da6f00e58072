"""Section 3, second part: finding u or w from a set S of complements. S runs over `trial_sets`."""

from __future__ import annotations

from functools import lru_cache

from scatfact.factors import scattered_factors
from scatfact.paper import disjoint_embedding_table, printed, recover_by_intersection, trace_back
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import complements, shown_set, strings, trial_sets
from scatfact.recover import recover_word as recovered_words
from scatfact.shuffles import shuffle

topic = Topic({3: 4, 2: 5})


def _pairs(u: str, S: frozenset[str]) -> list[tuple[str, str]]:
    return [(v, u) for v in sorted(S)]


@lru_cache(maxsize=2**12)
def _common_shuffles(u: str, S: frozenset[str]) -> frozenset[str]:
    return frozenset(w for w in strings(shuffle(u, min(S))) if complements(w, u) >= S)


def _exact_words(u: str, S: frozenset[str]) -> set[str]:
    return {w for w in _common_shuffles(u, S) if complements(w, u) == S}


def _exact_factors(w: str, S: frozenset[str]) -> set[str]:
    return {u for u in strings(scattered_factors(w, len(w) - len(min(S)))) if complements(w, u) == S}


@lru_cache(maxsize=2**12)
def _table_answer(u: str, S: frozenset[str]) -> tuple[bool, str]:
    """The first cell of the repaired table, and the word that is traced back from it."""
    table = disjoint_embedding_table(_pairs(u, S))
    return next(iter(table.values())), str(trace_back(table) or "")


@topic.claim("intersection", "Lemma 13", label="lem:u_from_w_and_s_u_in_intersection")
def intersection(w: str, u: str) -> bool:
    """S ⊆ C(w,u) exactly when u is in C(w,v) for every v in S."""
    return all((complements(w, u) >= S) == all(u in complements(w, v) for v in S) for S in trial_sets(w, u))


@topic.claim("recover-factor", "Theorem 14", label="Swuproblem")
def recover_factor(w: str, u: str) -> bool:
    """Trying each word of the intersection finds the u with C(w,u) = S. (For the bounds, see cell-bound.)"""
    return all(recover_by_intersection(w, S).solutions == _exact_factors(w, S) for S in trial_sets(w, u))


@topic.claim(
    "one-factor",
    "Problem 1",
    fails_at=("aba", "ab"),
    explain=lambda w, u: f"each of {shown_set(_exact_factors(w, complements(w, u)))} leaves that set",
)
def one_factor(w: str, u: str) -> bool:
    """w and C(w,u) determine u. (The text speaks of "the value of u"; Theorem 14 does not need this.)"""
    return _exact_factors(w, complements(w, u)) == {u}


@topic.claim("first-letter", "Lemma 15", label="obs:first_letter_is_nessesary")
def first_letter(w: str, u: str) -> bool:
    """A shuffle of u and v starts with the first letter of u or that of v."""
    return all(w[0] in (u[:1], v[:1]) for v in complements(w, u))


def _rejected(w: str, u: str) -> str:
    return f"V is false for that set, though {w} is a common shuffle"


@topic.claim(
    "recurrence", "Lemma 16", label="lem:recurrence_relation", fails_at=("abab", "b"), explain=_rejected
)
def recurrence(w: str, u: str) -> bool:
    """By Equation 1, V is true for the pairs (v, u) with v in C(w,u), since w is a shuffle of each."""
    return printed.recurrence(_pairs(u, complements(w, u)))


@topic.claim(
    "recurrence-with-or", "half a repair", lengths={3: 5}, fails_at=("abaab", "ab"), explain=_rejected
)
def recurrence_with_or(w: str, u: str) -> bool:
    """The same with OR for AND, as in the proof, but still taking a letter from v whenever possible."""
    return printed.recurrence(_pairs(u, complements(w, u)), any)


@topic.claim("recurrence-repaired", "repair")
def recurrence_repaired(w: str, u: str) -> bool:
    """With OR, and trying both words of a pair, V is true exactly when some w has S ⊆ C(w,u)."""
    return all(_table_answer(u, S)[0] == bool(_common_shuffles(u, S)) for S in trial_sets(w, u))


def _only_partial(w: str, u: str) -> list[frozenset[str]]:
    return [S for S in trial_sets(w, u) if _table_answer(u, S)[0] != bool(_exact_words(u, S))]


def _show_only_partial(w: str, u: str) -> str:
    S = _only_partial(w, u)[0]
    return f"V is true for S = {shown_set(S)}, but each of {shown_set(_common_shuffles(u, S))} leaves more"


@topic.claim(
    "table-decides-equality",
    "Corollary 17",
    label="col:V_table_for_completeness",
    fails_at=("aaba", "a"),
    explain=_show_only_partial,
)
def table_decides_equality(w: str, u: str) -> bool:
    """V, even when repaired, is true exactly when some w has C(w,u) = S."""
    return not _only_partial(w, u)


@topic.claim("table-size", "Lemma 18", label="lem:computation_cell_time")
def table_size(w: str, u: str) -> bool:
    """For r pairs of total length n, V has at most (n + 1)^(r + 1) cells, which its time bound counts."""
    S = complements(w, u)
    return len(disjoint_embedding_table(_pairs(u, S))) <= int((len(w) + 1) ** (len(S) + 1))


@topic.claim("traceback", "Lemma 19", label="lem:contructing_w")
def traceback(w: str, u: str) -> bool:
    """If V is true, following its true cells spells a common shuffle of the pairs."""
    answers = ((S, *_table_answer(u, S)) for S in trial_sets(w, u))
    return all(word in _common_shuffles(u, S) for S, is_true, word in answers if is_true)


def _show_traced(w: str, u: str) -> str:
    _, word = _table_answer(u, complements(w, u))
    return f"V spells {word}, which leaves {shown_set(complements(word, u))}"


@topic.claim(
    "recover-word", "Theorem 20", label="thm:compliment_to_w", fails_at=("aab", "a"), explain=_show_traced
)
def traced_word_is_exact(w: str, u: str) -> bool:
    """For S = C(w,u), the word that V spells, even when repaired, has exactly the complements S."""
    S = complements(w, u)
    return complements(_table_answer(u, S)[1], u) == S


@topic.claim("recover-word-repaired", "repair")
def recover_word(w: str, u: str) -> bool:
    """recover_word, which also follows complements that leave S, gives just the w with C(w,u) = S."""
    return all(strings(recovered_words(u, S)) == _exact_words(u, S) for S in trial_sets(w, u))


@topic.claim("any-pairs", "Corollary 21", label="col:general_problem", lengths={3: 4})
def any_pairs(w: str, u: str) -> bool:
    """The repaired V finds a common shuffle of any pairs, if there is one. (Tried on u and one of its
    complements, with each cut of the reverse of w.)
    """
    cuts = [(w[::-1][:cut], w[::-1][cut:]) for cut in range(len(w) + 1)]
    return all(
        trace_back(disjoint_embedding_table([(u, v), cut])) in (shuffle(u, v) & shuffle(*cut) or [None])
        for v in complements(w, u)
        for cut in cuts
    )
