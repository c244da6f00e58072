from collections import Counter
from itertools import combinations, islice, product
from math import comb

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import boundary_lengths, embeds, random_word, rngs, words_of_length, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel

SMALL = [(w, "ab") for w in words_up_to("ab", 6)] + [(w, "abc") for w in words_up_to("abc", 4)]


def subsequences(w, k):
    return set(map("".join, combinations(w, k)))


def is_minimal_absent(w, v):
    return not embeds(w, v) and all(embeds(w, v[:i] + v[i + 1 :]) for i in range(len(v)))


def count_subsequences(w, k):
    ending_in = {}
    for letter in w:
        totals = [sum(counts[length] for counts in ending_in.values()) for length in range(1, k)]
        ending_in[letter] = [0, 1, *totals]
    return sum(counts[k] for counts in ending_in.values())


def test_present_and_absent_factors_of_all_small_words():
    for w, alphabet in SMALL:
        for k in range(len(w) + 2):
            present = subsequences(w, k)
            assert sf.scattered_factors(w, k) == sf.WordSet(present)
            assert sf.absent_factors(w, k, alphabet) == sf.WordSet(
                set(words_of_length(alphabet, k)) - present
            )


def test_counts_and_decks_of_all_small_words():
    for w, _ in SMALL:
        decks = [Counter(map("".join, combinations(w, k))) for k in range(len(w) + 2)]
        assert sf.count_scattered_factors(w) == sum(map(len, decks))
        for k, deck in enumerate(decks):
            assert sf.count_scattered_factors(w, k) == len(deck)
            assert list(sf.k_deck(w, k).items()) == sorted(deck.items())


@given(rngs, st.sampled_from(["ab", "aaab", "abcd", "abcdefghijklmnopqrst"]), boundary_lengths)
def test_counts_and_decks_of_long_words(rng, alphabet, length):
    w = random_word(rng, alphabet, length)
    counts = [sf.count_scattered_factors(w, k) for k in range(length + 1)]
    k = rng.randint(1, length)
    assert counts[k] == count_subsequences(w, k)
    assert sf.count_scattered_factors(w) == sum(counts)
    assert sf.k_deck(w, 2) == Counter(map("".join, combinations(w, 2)))
    assert sf.k_deck(w, length - 1) == Counter(w[:p] + w[p + 1 :] for p in range(length))


def test_shortest_and_minimal_absent_of_all_small_words():
    for w, alphabet in SMALL:
        minimal = sorted(v for v in words_up_to(alphabet, len(w) + 1) if is_minimal_absent(w, v))
        assert list(sf.minimal_absent(w, alphabet)) == minimal
        shortest = sf.shortest_absent(w, alphabet)
        assert list(shortest) == [v for v in minimal if len(v) == min(map(len, minimal))]
        assert shortest.length == sf.universality_index(w, alphabet) + 1
        assert shortest.states <= len(w) + 2


def test_numbers_of_subsequences_are_oeis_a293722():
    words = [f"{n:b}" for n in range(20)]
    counts = [sum(sf.scattered_factors(w, k).size for k in range(1, len(w) + 1)) for w in words]
    assert counts == [1, 1, 3, 2, 5, 6, 5, 3, 7, 10, 11, 9, 8, 9, 7, 4, 9, 14, 17, 15]


@given(rngs, st.sampled_from([2, 4, 8, 9, 20, 70]), boundary_lengths)
def test_long_words_over_small_and_large_alphabets(rng, letters, length):
    alphabet = "".join(chr(230 + number) for number in range(letters))
    w = random_word(rng, alphabet, length)
    k = rng.choice([1, 3, rng.randrange(1, length), length - 2, length])
    present, absent = sf.scattered_factors(w, k), sf.absent_factors(w, k, alphabet)
    assert present.size == count_subsequences(w, k) == letters**k - absent.size
    assert not present & absent
    assert oracles.random_factor(rng, w, k) in present
    assert all(embeds(w, v) for v in present.sample(min(5, present.size), seed=0))
    assert all(is_minimal_absent(w, v) for v in islice(sf.minimal_absent(w, alphabet), 5))


def test_the_empty_word_and_one_letter():
    assert sf.scattered_factors("", 0) == {""}
    assert not any([sf.absent_factors("", 0), sf.absent_factors("", 2), sf.shortest_absent("")])
    assert list(sf.minimal_absent("")) == []
    assert sf.shortest_absent("", "ab") == {"a", "b"}
    assert sf.shortest_absent("aaa") == {"aaaa"}
    assert list(sf.minimal_absent("a" * 5000)) == ["a" * 5001]


def test_other_kinds_of_words():
    assert sf.scattered_factors(b"aba", 2) == {b"aa", b"ab", b"ba"}
    assert list(sf.minimal_absent(b"ab")) == [b"aa", b"ba", b"bb"]
    assert list(sf.minimal_absent([None, 1], {None, 1, "x"})) == [(1, 1), (1, None), (None, None), ("x",)]
    assert sf.absent_factors([7], 2, range(6, 9)) == set(product(range(6, 9), repeat=2))
    assert list(sf.k_deck([10, 9, 10], 1).items()) == [((9,), 1), ((10,), 2)]
    assert sf.k_deck(b"aab", 2) == {b"aa": 1, b"ab": 2}
    assert sf.count_scattered_factors(range(5000)) == 2**5000
    assert sf.count_scattered_factors(range(5000), 2) == 5000 * 4999 // 2
    assert sf.scattered_factors(range(5000), 4999).size == 5000


@pytest.mark.parametrize(
    "call", [sf.scattered_factors, sf.absent_factors, sf.count_scattered_factors, sf.k_deck]
)
def test_bad_lengths_and_limits(call):
    for k in (-1, 1.5, "2"):
        with pytest.raises(sf.InputError, match="k must"):
            call("abc", k)
    for limits in (sf.Limits(seconds=0.05), sf.Limits(memory=2**22)):
        with pytest.raises(sf.LimitError):
            call("aabcbca" * 10000, 40000, limits=limits)


def test_a_deck_with_large_counts():
    w = "a" * 150 + "b" + "a" * 150
    assert sf.k_deck(w, 60) == {u: sf.binomial(w, u) for u in sf.scattered_factors(w, 60)}
    assert sum(sf.k_deck(w, 60).values()) == comb(301, 60)


def test_limits_of_counts_and_decks():
    with pytest.raises(sf.LimitError, match="time"):
        sf.count_scattered_factors("ab" * 10**6, limits=sf.Limits(seconds=0.05))
    with pytest.raises(sf.LimitError, match="memory"):  # each letter waits for its second occurrence
        sf.count_scattered_factors([*range(9000)] * 2, limits=sf.Limits(memory=2**22))
    with pytest.raises(sf.LimitError, match="memory"):
        sf.k_deck("ab" * 100, 100)


def test_huge_lengths():
    assert (sf.count_scattered_factors("ab", 10**30), sf.k_deck("ab", 10**30)) == (0, {})
    assert not sf.scattered_factors("ab", 10**30)
    with pytest.raises(sf.LimitError, match="fixed limit"):
        sf.absent_factors("ab", 10**30)
