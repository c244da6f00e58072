"""Each method of recovery alone against the definition, and that the choice among them changes no answer."""

import math
from collections import defaultdict
from itertools import combinations
from random import Random

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import boundary_lengths, random_factor, random_word, rngs, words_of_length, words_up_to

import scatfact as sf
from scatfact import _kernel
from scatfact.recover import methods
from scatfact.words import TEXT
from scatfact.wordset import from_kernel, to_kernel

pytestmark = pytest.mark.kernel
UNLIMITED = 2**62


class Kernel:
    """The kernel's methods for one known word, on strings and sets."""

    def __init__(self, known, finding_word):
        self.budget = _kernel.Budget(0, math.inf)
        self.problem = _kernel.RecoveryProblem(TEXT.encode(known), finding_word)

    def _set(self, method, *arguments):
        found = method(self.budget, self.problem, *arguments)
        return None if found is None else from_kernel(found, TEXT)

    def sieve(self, S, reach, steps=UNLIMITED):
        return self._set(_kernel.sieve_candidates, automaton(S), reach, steps)

    def search(self, S, exact, steps=UNLIMITED):
        return self._set(_kernel.search_solutions, automaton(S), exact, None, steps)

    def leaving(self, candidates, v, steps=UNLIMITED):
        among = None if candidates is None else automaton(candidates)
        return self._set(_kernel.candidates_leaving, among, TEXT.encode(v), steps)

    def trim(self, candidates, S):
        words = [TEXT.encode(v) for v in S]
        return from_kernel(
            _kernel.trim_candidates(self.budget, self.problem, automaton(candidates), words)[0], TEXT
        )

    def may_be_complements(self, S):
        return _kernel.may_be_complements(self.budget, self.problem, automaton(S))


def automaton(words):
    return to_kernel(sf.WordSet(words)).automaton


def complement_equals(w, u, S):
    return _kernel.complement_equals(
        _kernel.Budget(0, math.inf), TEXT.encode(w), TEXT.encode(u), automaton(S)
    )


def short_questions(alphabet, n, finding_word):
    """Each known word and set S for a w of n letters, with the exact solutions.

    S is every C(w,u) and its near misses: a word less, an anagram more, and the set of the next known word.
    """
    rng = Random(n)
    for m in range(n + 1):
        solutions = defaultdict(lambda: defaultdict(set))
        for w in words_of_length(alphabet, n):
            for u in {oracles.delete(w, e) for e in combinations(range(n), n - m)}:
                known, unknown = (u, w) if finding_word else (w, u)
                solutions[known][oracles.complement(w, u)].add(unknown)
        known_words = sorted(solutions)
        for known, neighbour in zip(known_words, known_words[1:] + known_words[:1], strict=True):
            sets = {*solutions[known], *solutions[neighbour]}
            for S in sorted(map(sorted, solutions[known])):
                v = rng.choice(S)
                sets |= {frozenset(S) - {v}, frozenset([*S, "".join(rng.sample(v, len(v)))])}
            yield from ((known, S, solutions[known].get(S, set())) for S in sets if S)


@pytest.mark.parametrize("finding_word", [False, True])
@pytest.mark.parametrize(("alphabet", "longest"), [("ab", 7), ("abc", 5)])
def test_exact_methods_equal_the_definition_on_all_short_words_and_near_misses(
    alphabet, longest, finding_word
):
    recover = sf.recover_word if finding_word else sf.recover_factor
    for n in range(longest + 1):
        for known, words, solutions in short_questions(alphabet, n, finding_word):
            kernel, S = Kernel(known, finding_word), sf.WordSet(words)
            assert recover(known, S) == solutions, (known, S)
            assert kernel.search(S, exact=True) == solutions, (known, S)
            assert solutions <= set(kernel.sieve(S, reach=1)), (known, S)


@given(
    rngs, boundary_lengths, st.sampled_from(["ab", "aaab", "acgt", "abcdefgá"]), st.sampled_from([1, 3, 16])
)
def test_the_sieve_loses_no_long_solution(rng, length, alphabet, reach):
    w = random_word(rng, alphabet, 4 * length)
    u = random_factor(rng, w, length)
    S = sf.complement(w, u)
    for known, finding_word, unknown in ((u, True, w), (w, False, u)):
        candidates = Kernel(known, finding_word).sieve(S, reach, steps=10**6)
        assert candidates is None or unknown in candidates


def with_factor(w, length):
    return w, random_factor(Random(0), w, length)


@pytest.mark.parametrize(
    ("w", "u"),
    [
        with_factor(random_word(Random(1), "ACGT", 1000), 100),
        with_factor(random_word(Random(2), "ab", 600), 130),
        with_factor(random_word(Random(3), "ACDEFGHIKLMNPQRSTVWY", 2500), 70),
        with_factor(oracles.thue_morse(200), 66),
        with_factor(oracles.fibonacci(300), 100),
        ("CAG" * 100, "CAG" * 33),
    ],
    ids=["DNA", "binary", "protein", "Thue-Morse", "Fibonacci", "periodic"],
)
def test_the_sieve_alone_finds_a_solution_that_is_unique(w, u):
    S = sf.complement(w, u)
    assert Kernel(u, True).sieve(S, UNLIMITED) == {w}
    assert Kernel(w, False).sieve(S, UNLIMITED) == {u}


def test_comparing_with_a_set_equals_the_definition():
    for n in range(7):
        for m in range(n + 1):
            pairs = [(w, u) for w in words_of_length("ab", n) for u in words_of_length("ab", m)]
            sets = {oracles.complement(*pair) for pair in pairs} - {frozenset()}
            for S in sets:
                words = sf.WordSet(S)
                for w, u in pairs:
                    if sorted(w) == sorted(u + min(S)):
                        assert complement_equals(w, u, words) == (oracles.complement(w, u) == S), (w, u, S)


@pytest.mark.parametrize("w", [oracles.thue_morse(200), "abaab" * 50, random_word(Random(0), "acgt", 400)])
def test_comparing_notices_one_word_in_a_huge_set(w):
    u, rng = w[: len(w) // 3], Random(0)
    S = sf.complement(w, u)
    assert complement_equals(w, u, S)
    for v in S.sample(3, seed=0):
        assert not complement_equals(w, u, S - {v})
        assert not complement_equals(w, u, S | {"".join(rng.sample(v, len(v)))})


def test_a_candidate_whose_automaton_explodes_is_dropped_early():
    w = oracles.thue_morse(3000)
    assert not complement_equals(w, w[:1000], [w[1000:]])


@pytest.mark.parametrize("finding_word", [False, True])
def test_narrowing_and_trimming_equal_the_definition(finding_word):
    rng = Random(0)
    for known in words_up_to("ab", 5):
        kernel = Kernel(known, finding_word)
        for length in range(4 if finding_word else len(known) + 1):
            words = words_of_length("ab", length)
            fitting = {v: (oracles.shuffle if finding_word else oracles.complement)(known, v) for v in words}
            unknown = words_of_length("ab", len(known) + (length if finding_word else -length))
            for v in words:
                some, other = set(rng.sample(unknown, len(unknown) // 2 + 1)), rng.choice(words)
                assert kernel.leaving(None, v) == fitting[v]
                assert kernel.leaving(some, v) == some & fitting[v]
                assert some & fitting[v] & fitting[other] <= set(kernel.trim(some, [v, other])) <= some
                if path := unknown[-1]:  # the empty word has no arc to cut
                    assert kernel.trim([path], [v]) == {path} & fitting[v]


@given(rngs, boundary_lengths, st.sampled_from(["ab", "aaaaaaaaaaaaaaaaaaab", "acgt", "abcdefgá"]))
def test_narrowing_long_words_equals_intersecting(rng, length, alphabet):
    w = random_word(rng, alphabet, length + 70)
    u = random_factor(rng, w, rng.choice([length, 4, 70]))
    S = [*sf.complement(w, u).sample(1, seed=rng), sf.complement(w, u)[0]]
    for known, finding_word, fitting in ((u, True, sf.shuffle), (w, False, sf.complement)):
        kernel, first = Kernel(known, finding_word), fitting(known, S[0])
        assert kernel.leaving(None, S[0]) == first
        assert kernel.leaving(kernel.trim(first, S[1:]), S[1]) == first & fitting(known, S[1])


def test_only_anagrams_that_embed_may_be_complements():
    rng = Random(0)
    for _ in range(2000):
        w, v = random_word(rng, "abc", 9), random_word(rng, "abc", 4)
        S = {"".join(rng.sample(v, 4)) for _ in range(3)} | {rng.choice([v, random_word(rng, "abc", 4)])}
        anagrams = len({"".join(sorted(x)) for x in S}) == 1
        assert Kernel(w, True).may_be_complements(S) == anagrams
        assert Kernel(w, False).may_be_complements(S) == (anagrams and all(oracles.embeds(w, x) for x in S))


def test_a_method_gives_up_when_its_steps_run_out():
    w, u = "abaabbab" * 6, "ab" * 6
    kernel, S = Kernel(u, True), sf.complement(w, u)
    assert kernel.sieve(S, 16, steps=100) is None
    assert kernel.search(S, True, steps=100) is None
    assert kernel.leaving(None, S[0], steps=100) is None


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"_SIEVE_STEPS_PER_STATE": 1, "_SIEVE_STEPS_PER_LETTER": 0, "_PARTIAL_STEPS_PER_LETTER": 1},
        {"_MOST_TO_VERIFY": 0, "_MOST_TO_NARROW_BY": 0},
        {"_REACHES_FOR_W": (1,), "_REACHES_FOR_U": (1,), "_FEW_WORDS": 2},
    ],
)
@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize(("w", "u"), [("abaabbab" * 6, "ab" * 6), ("abaabbabbbaaabab", "abbabbaaab")])
def test_the_answer_does_not_depend_on_the_method(monkeypatch, settings, partial, w, u):
    left = sf.complement(w, u)
    S = sf.WordSet(left.sample(min(left.size, 100), seed=1)) if partial else left

    def fits(w, u):
        return S <= sf.complement(w, u) if partial else S == sf.complement(w, u)

    for name, value in settings.items():
        monkeypatch.setattr(methods, name, value)
    assert sf.recover_factor(w, S, partial=partial) == {x for x in sf.complement(w, S[0]) if fits(w, x)}
    loose = sf.common_shuffles([(u, S[0]), (u, S[-1])])
    assert sf.recover_word(u, S, partial=partial) == {x for x in loose if fits(x, u)}
