import warnings
from collections import Counter, defaultdict
from functools import reduce
from itertools import combinations, product
from operator import and_
from random import Random

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import boundary_lengths, random_factor, random_word, rngs, words_of_length, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel


def sets_to_try(table, alphabet, length):
    """Every true C(w,u), each less a word and with one more, and every set of one or two words."""
    universe = words_of_length(alphabet, length)
    sets = {frozenset(chosen) for count in (1, 2) for chosen in combinations(universe, count)}
    for full in table.values():
        sets |= {full, *(full - {v} for v in full), full | {universe[len(full) % len(universe)]}}
    return sets - {frozenset()}


def assert_recovers(recover, known, table, sets):
    holders = defaultdict(list)
    for unknown, full in table.items():
        for v in full:
            holders[v].append(unknown)
    for S in sets:
        partial = [x for x in holders[min(S)] if S <= table[x]]
        assert list(recover(known, S, partial=True)) == partial, (known, S)
        assert list(recover(known, S)) == [x for x in partial if S == table[x]], (known, S)


@pytest.mark.parametrize(("alphabet", "longest"), [("ab", 6), ("abc", 4)])
def test_recover_word_equals_exhaustive_search(alphabet, longest):
    for n in range(longest + 1):
        for u in words_up_to(alphabet, n):
            table = {w: oracles.complement(w, u) for w in words_of_length(alphabet, n)}
            assert_recovers(sf.recover_word, u, table, sets_to_try(table, alphabet, n - len(u)))


@pytest.mark.parametrize(("alphabet", "longest"), [("ab", 5), ("abc", 3)])
def test_recover_factor_equals_exhaustive_search(alphabet, longest):
    for w in words_up_to(alphabet, longest):
        for m in range(len(w) + 1):
            table = {u: oracles.complement(w, u) for u in words_of_length(alphabet, m)}
            assert_recovers(sf.recover_factor, w, table, sets_to_try(table, alphabet, len(w) - m))


@given(rngs, st.sampled_from(["ab", "abc"]), st.integers(8, 24), st.sampled_from([1, 2, 5, 70, None]))
def test_both_directions_equal_trying_every_candidate(rng, alphabet, length, observed):
    w = random_word(rng, alphabet, length)
    u = random_factor(rng, w, rng.randint(0, min(length, 7)))
    full = sf.complement(w, u)
    S = set(full.sample(min(observed or full.size, full.size), seed=rng))
    fitting = [x for x in sf.complement(w, min(S)) if sf.complement(w, x) >= S]
    assert list(sf.recover_factor(w, S, partial=True)) == fitting
    assert list(sf.recover_factor(w, S)) == [x for x in fitting if sf.complement(w, x) == S]
    fitting = sf.common_shuffles([(u, v) for v in S])
    assert sf.recover_word(u, S, partial=True) == fitting
    if fitting.size < 2000:
        assert list(sf.recover_word(u, S)) == [x for x in fitting if sf.complement(x, u) == S]


@given(rngs, boundary_lengths)
def test_sets_too_large_to_list(rng, length):
    w = random_word(rng, "acgt", length)
    u = random_factor(rng, w, length // 4)
    S = sf.complement(w, u)
    words, factors = sf.recover_word(u, S), sf.recover_factor(w, S)
    assert w in words
    assert u in factors
    assert all(sf.complement(x, u) == S for x in words)
    assert all(sf.complement(w, x) == S for x in factors)
    if S.size > 1:
        less = S - set(S.sample(1, seed=rng))
        assert w in sf.recover_word(u, less, partial=True) - sf.recover_word(u, less)
        assert u in sf.recover_factor(w, less, partial=True) - sf.recover_factor(w, less)


def test_many_solutions_and_many_complements_at_once():
    S = sf.complement("ab" * 40 + "d" * 30, "a" * 20)
    solutions = sf.recover_word("a" * 20 + "c" * 30, S, partial=True)
    assert solutions.size > 10**15
    assert all(S <= sf.complement(w, "a" * 20 + "c" * 30) for w in solutions.sample(5, seed=0))


def test_other_kinds_of_words_and_of_collections():
    assert list(sf.recover_word([1], iter([(2, 1), [1, 2], (1, 2)]))) == [(1, 2, 1)]
    assert list(sf.recover_word(b"a", {b"ab", b"ba"})) == [b"aba"]
    assert list(sf.recover_factor(["a", "b", "zz"], sf.WordSet(["b"]))) == [("a", "zz")]
    assert list(sf.recover_factor("aba", [("b",)])) == ["aa"]
    assert not sf.recover_factor("ab", ["abc"])


@pytest.mark.parametrize("recover", [sf.recover_word, sf.recover_factor])
@pytest.mark.parametrize(
    ("S", "message"),
    [([], "empty"), (sf.WordSet(), "empty"), (["a", "bb"], "'a' has 1.*'bb' has 2"), ("ab", "list")],
)
def test_bad_sets_are_refused(recover, S, message):
    with pytest.raises(sf.InputError, match=message):
        recover("ab", S)


@pytest.mark.parametrize(("alphabet", "longest"), [("ab", 4), ("abcde", 2)])
def test_shuffle_equals_the_definition(alphabet, longest):
    for u, v in product(words_up_to(alphabet, longest), repeat=2):
        expected = oracles.shuffle(u, v)
        found = sf.shuffle(u, v)
        assert (list(found), found.states) == (sorted(expected), oracles.minimal_states(expected))


def test_common_shuffles_equal_the_definition():
    pairs = [(u, v) for u, v in product(words_up_to("ab", 4), repeat=2) if len(u + v) in (3, 4)]
    for first, second in product(pairs, repeat=2):
        assert sf.common_shuffles([first, second]) == oracles.shuffle(*first) & oracles.shuffle(*second)


@given(rngs, boundary_lengths, st.sampled_from(["a", "aaaaaaaaaaaaaaaaaaab", "acgt", "abcdefg"]))
def test_long_shuffles_agree_with_recovery_from_one_word(rng, length, alphabet):
    u, v = random_word(rng, alphabet, length), random_word(rng, alphabet, rng.choice([1, 5, 66]))
    found = sf.shuffle(u, v)
    assert found == sf.shuffle(v, u) == sf.recover_word(u, [v], partial=True)
    assert oracles.interleavings(found[rng.randrange(found.size)], u, v)


@pytest.mark.parametrize("ending", ["", "b", "bcd", "bcdefg"])
@pytest.mark.parametrize("run", [29, 30, 31, 32, 33, 63, 64, 65, 130])
def test_shuffles_of_runs_outgrow_a_window_and_return_to_it(run, ending):
    u, v = "a" * run + ending + "a", "a" * run + ending[::-1]
    assert sf.shuffle(u, v) == sf.recover_word(u, [v], partial=True) == sf.common_shuffles([(u, v), (v, u)])


def test_the_counts_of_a_mapping_are_not_ignored_in_silence():
    counts = {"ab": 2, "ba": 0}
    with pytest.warns(sf.InputWarning, match="ignores their counts"):
        assert sf.recover_word("a", counts) == {"aba"}
    with pytest.warns(sf.InputWarning, match="ignores their counts"):
        assert sf.recover_factor("aba", Counter(counts)) == {"a"}
    with warnings.catch_warnings(action="error"):
        assert sf.recover_word("a", counts.keys()) == {"aba"}


def test_words_that_cannot_be_complements_are_noticed_before_any_search():
    w, little = oracles.thue_morse(3000), sf.Limits(memory=2**23)
    for partial in (False, True):
        assert not sf.recover_word(w[:1000], [w[:2000] + "a", w[:2000] + "b"], partial=partial, limits=little)
        S = [w[:1000] + "cd", w[:1000] + "dc"]
        assert not sf.recover_factor(w + "cd", S, partial=partial, limits=little)


@pytest.mark.parametrize(("finding_word", "length"), [(False, 200), (True, 110)])
def test_samples_of_a_periodic_word(finding_word, length):
    w = ("CAG" * length)[:length]
    u = w[: length // 3]
    samples = sf.complement(w, u).sample(20, seed=1)
    recover, known, unknown = (sf.recover_word, u, w) if finding_word else (sf.recover_factor, w, u)
    found = recover(known, samples, partial=True, limits=sf.Limits(memory=2**26))
    fitting = [sf.shuffle(u, v) if finding_word else sf.complement(w, v) for v in samples]
    assert unknown in found
    assert found == reduce(and_, fitting)


@pytest.mark.parametrize(
    ("limits", "message"),
    [(sf.Limits(seconds=0.2), "time limit of 0.2 s"), (sf.Limits(memory=2**21), "2 MiB")],
)
def test_the_search_for_candidates_names_the_callers_limit(limits, message):
    w, u = "abaabbab" * 40, "ab" * 40
    words = sf.WordSet(sf.complement(w, u).sample(100, seed=1))
    with pytest.raises(sf.LimitError, match=message):
        sf.recover_word(u, words, partial=True, limits=limits)


def test_a_word_with_more_levels_than_a_stack():
    w = random_word(Random(0), "acgt", 50_000)
    assert w in sf.recover_word(w[:-2], sf.complement(w, w[:-2]))
    assert list(sf.recover_factor(w, [w[:-1]], partial=True)) == [w[-1]]


@pytest.mark.parametrize(
    ("pairs", "message"), [([], "no pair"), (["ab"], "pairs of words"), (3, "pairs of words")]
)
def test_bad_pairs_are_refused(pairs, message):
    with pytest.raises(sf.InputError, match=message):
        sf.common_shuffles(pairs)
