import math
from decimal import Decimal
from random import Random

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import boundary_lengths, random_factor, random_word, rngs, thue_morse, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel

SMALL = [("ab", 8), ("abc", 5), ("abcde", 4)]


def small_pairs(alphabet, length):
    factors = words_up_to(alphabet, length)
    for w in factors:
        yield from ((w, u) for u in factors if len(u) <= 2 or oracles.embeds(w, u))


@pytest.mark.parametrize(("alphabet", "length"), SMALL)
def test_every_small_pair_equals_the_definition(alphabet, length):
    for w, u in small_pairs(alphabet, length):
        expected = sorted(oracles.multiplicities(w, u).items())
        words = [v for v, _ in expected]
        found = sf.complement(w, u)
        assert list(found) == words, (w, u)
        assert found.size == sf.complement_size(w, u) == len(words), (w, u)
        assert found.states == oracles.minimal_states(words), (w, u)
        assert sf.has_unique_complement(w, u) == (len(words) == 1), (w, u)
        assert list(sf.multiplicities(w, u)) == expected, (w, u)
        assert [(v, sf.multiplicity(w, u, v)) for v in words] == expected, (w, u)
        assert sf.most_common(w, u, 2) == sorted(expected, key=lambda pair: -pair[1])[:2], (w, u)


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 7), ("abc", 5)])
def test_small_embeddings_equal_the_definition(alphabet, length):
    for w, u in small_pairs(alphabet, length):
        expected = oracles.embeddings(w, u)
        assert list(sf.embeddings(w, u)) == expected
        assert sf.contains(w, u) == bool(expected)
        assert sf.binomial(w, u) == len(expected)
        assert sf.position_counts(w, u) == [sum(p in e for e in expected) for p in range(len(w))]


def subset_construction(w, u):
    """The size and the number of minimal states of C(w,u), from sets of integers with no pruning."""

    def closed(k, members):
        members = set(members)
        for i in range(len(u)):
            if i in members and w[k + i] == u[i]:
                members.add(i + 1)
        return frozenset(members)

    levels, states = [], {closed(0, {0})}
    for k in range(len(w) - len(u)):
        levels.append(
            {
                s: {c: closed(k + 1, {i for i in s if w[k + i] == c}) for c in {w[k + i] for i in s}}
                for s in states
            }
        )
        states = {target for arcs in levels[-1].values() for target in arcs.values()}
    sizes = {s: 1 for s in states if len(u) in s}
    classes, total = dict.fromkeys(sizes, 0), 1
    for level in reversed(levels):
        numbers = {}
        live = {
            s: frozenset((c, classes[t]) for c, t in arcs.items() if t in classes)
            for s, arcs in level.items()
        }
        sizes = {s: sum(sizes.get(t, 0) for t in arcs.values()) for s, arcs in level.items()}
        classes = {s: numbers.setdefault(future, len(numbers)) for s, future in live.items() if future}
        total += len(numbers)
    return sum(sizes.values()), total


def runs_word(rng, alphabet, length):
    """Long runs and short periods make states wider than a machine word."""
    word = ""
    while len(word) < length:
        word += random_word(rng, alphabet, rng.randint(1, 2)) * rng.choice([1, 1, 2, 17, 35, 70])
    return word[:length]


@given(rngs, boundary_lengths, st.sampled_from(["a", "ab", "abc", "acgt", "abcdefghi"]), st.booleans())
def test_long_words_equal_the_subset_construction(rng, length, alphabet, repetitive):
    w = (runs_word if repetitive else random_word)(rng, alphabet, length + rng.randint(0, 14))
    u = random_factor(rng, w, length)
    found = sf.complement(w, u)
    assert (found.size, found.states) == subset_construction(w, u)
    assert sf.complement_size(w, u) == found.size
    assert sf.has_unique_complement(w, u) == (found.size == 1)
    for v in found.sample(min(found.size, 3), seed=0):
        assert sf.multiplicity(w, u, v) == oracles.interleavings(w, u, v) > 0
    assert sum(sf.position_counts(w, u)) == len(u) * sf.binomial(w, u)


@given(rngs, st.integers(0, 9), st.sampled_from(["a", "ab", "acgt", "abcdefghi", "aāb"]), st.booleans())
def test_a_short_u_in_a_long_word_equals_the_subset_construction(rng, length, alphabet, repetitive):
    w = (runs_word if repetitive else random_word)(rng, alphabet, rng.randint(75, 140))
    u = random_factor(rng, w, length)
    found = sf.complement(w, u)
    assert (found.size, found.states) == subset_construction(w, u)
    assert sf.complement_size(w, u) == found.size


@pytest.mark.parametrize("length", [15, 16])
def test_the_longest_short_u_and_the_next(length):
    w = random_word(Random(length), "acgt", 4200)
    found = sf.complement(w, w[:length])
    assert (found.size, found.states) == subset_construction(w, w[:length])


@pytest.mark.parametrize(
    ("w", "u"),
    [
        (thue_morse(100), thue_morse(34)),
        ("ab" * 110, "ab" * 70),
        ("a" * 200 + "b" + "a" * 70, "a" * 130),
        ("abcde" * 36, "abcde" * 28),
        (random_word(Random(1), "acgt", 900), "acgtacgtacgtacgtacgtacgtacgtacgtacgtacgtacgtacgt"),
    ],
)
def test_wide_states_and_long_counts(w, u):
    found = sf.complement(w, u)
    assert (found.size, found.states) == subset_construction(w, u)
    assert sf.complement_size(w, u) == found.size


@given(rngs, st.sampled_from(["ab", "aab", "acgt"]), st.integers(1, 40))
def test_most_common_equals_the_full_listing(rng, alphabet, k):
    w = random_word(rng, alphabet, rng.randint(24, 36))
    u = random_factor(rng, w, rng.randint(5, 14))
    listing = list(sf.multiplicities(w, u))
    assert sum(count for _, count in listing) == sf.binomial(w, u)
    assert sf.most_common(w, u, k) == sorted(listing, key=lambda pair: -pair[1])[:k]


def test_most_common_of_a_set_too_large_to_list():
    rng = Random(2)
    w = random_word(rng, "acgt", 300)
    u = random_factor(rng, w, 65)
    top = sf.most_common(w, u, 3)
    assert [count for _, count in top] == [oracles.interleavings(w, u, v) for v, _ in top]
    mirrored = sf.most_common(w[::-1], u[::-1], 3)
    assert [count for _, count in mirrored] == [count for _, count in top]


def test_most_common_takes_any_k():
    assert sf.most_common("abab", "a", 0) == []
    assert sf.most_common("abab", "a", 10**30) == [("abb", 1), ("bab", 1)]
    with pytest.raises(sf.InputError, match="negative"):
        sf.most_common("abab", "a", -1)


def test_counts_are_exact_past_any_machine_integer():
    assert sf.binomial("a" * 900, "a" * 400) == math.comb(900, 400)
    assert sf.multiplicity("a" * 300, "a" * 130, "a" * 170) == math.comb(300, 130)
    assert sf.complement_size("ab" * 2000, "a" * 900) == math.comb(2000, 900)
    assert sf.complement("ab" * 2000, "a" * 900).size == math.comb(2000, 900)


def test_a_million_levels_need_no_recursion():
    w = "a" * 10**6 + "b"
    assert sf.complement(w, "ab")[0] == "a" * (10**6 - 1)
    assert next(sf.embeddings(w[-5000:], w[-4000:])) == (*range(3999), 4999)
    assert next(sf.multiplicities(w[-50_000:], "ab")) == ("a" * 49_998, 49_999)


@pytest.mark.parametrize(
    ("w", "u", "expected"),
    [
        (b"\x00\xffa\x00", b"\x00", [b"\x00\xffa", b"\xffa\x00"]),
        ([3, 1, 2, 1], [1], [(3, 1, 2), (3, 2, 1)]),
        (np.array([3, 1, 2, 1]), (1,), [(3, 1, 2), (3, 2, 1)]),
        (["b", None, 2, None], [None], [("b", 2, None), ("b", None, 2)]),
        ([-1, -2, -1], [-2], [(-1, -1)]),  # -1 and -2 have one hash
        (["a", 97], [97], [("a",)]),
        ("\ud800😀\ud800", "\ud800", ["\ud800😀", "😀\ud800"]),
        ("abab", ["a"], ["abb", "bab"]),
        ("", "", [""]),
        ((), (), [()]),
        ("ab", "abc", []),
    ],
)
def test_kinds_of_words(w, u, expected):
    assert list(sf.complement(w, u)) == expected
    assert [v for v, _ in sf.multiplicities(w, u)] == expected


@pytest.mark.parametrize(
    ("w", "u", "message"),
    [
        (12, "a", "not int"),
        ("ab", None, "not NoneType"),
        ({"a"}, "a", "not set"),
        ([[1]], [], "hashable"),
        ("ab", b"a", "str and of bytes"),
        (Decimal(1), "", "not Decimal"),
    ],
)
@pytest.mark.parametrize("function", [sf.complement, sf.embeddings, sf.multiplicities, sf.contains])
def test_bad_words_are_refused_at_the_call(function, w, u, message):
    with pytest.raises(sf.InputError, match=message):
        function(w, u)
