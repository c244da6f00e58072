"""Listing without an automaton, against the definitions and against the automata."""

from itertools import islice

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scatfact as sf
from scatfact.shuffle_squares import first_roots
from scatfact.walks import Walk

pytestmark = pytest.mark.kernel


def test_all_small_complements():
    for w in oracles.words_up_to("ab", 7) + oracles.words_of_length("abc", 5):
        for u in oracles.words_up_to("abc", 3):
            assert list(sf.iter_complements(w, u)) == sorted(oracles.complement(w, u))


def test_all_small_shuffles():
    for u in oracles.words_up_to("ab", 4):
        for v in oracles.words_up_to("abc", 3):
            assert list(sf.iter_shuffles(u, v)) == sorted(oracles.shuffle(u, v))


def test_all_small_factors():
    for w in oracles.words_up_to("ab", 6) + oracles.words_of_length("abc", 5):
        for k in range(5):
            for alphabet in ("".join(sorted(set(w))), "abc"):
                for absent in (False, True):
                    expected = [
                        u for u in oracles.words_of_length(alphabet, k) if oracles.embeds(w, u) != absent
                    ]
                    assert list(Walk.of_factors(w, k, alphabet, None, absent=absent)) == expected


def test_all_small_roots():
    for w in oracles.words_up_to("ab", 10) + oracles.words_of_length("abc", 6):
        halves = oracles.words_of_length("abc", len(w) // 2)
        roots = [u for u in halves if w in oracles.shuffle(u, u)]
        assert (first_roots(w, 100), first_roots(w, 2)) == (roots, roots[:2])
        assert sf.shuffle_root(w) in (roots or [None])


@given(oracles.rngs, oracles.boundary_lengths, st.sampled_from(["ab", "aaaaaaab", "abcdefghi"]))
def test_long_words(rng, length, alphabet):
    u, v = (oracles.random_word(rng, alphabet, n) for n in (length, rng.choice([3, 20, 40])))
    for first, second in ((u, v), (v, u)):
        shuffles = sf.shuffle(first, second)
        assert list(islice(sf.iter_shuffles(first, second), 300)) == shuffles[:300]
        (w,) = shuffles.sample(1, seed=rng)
        assert list(islice(sf.iter_complements(w, first), 300)) == sf.complement(w, first)[:300]


@pytest.mark.parametrize("length", [253, 254, 255, 256, 257, 511, 512, 700])
def test_going_back_past_the_levels_that_are_kept(length):
    w = oracles.thue_morse(length + 1)
    assert list(sf.iter_complements(w, "a")) == sorted(oracles.complement(w, "a"))
    assert list(sf.iter_shuffles(w, "b")) == sorted({w[:p] + "b" + w[p:] for p in range(len(w) + 1)})


@given(oracles.rngs, oracles.boundary_lengths)
def test_a_root_of_a_long_square(rng, length):
    u = oracles.random_word(rng, "abcd", length)
    w = "".join(u[p : p + 3] * 2 for p in range(0, length, 3))
    root = sf.shuffle_root(w)
    assert oracles.interleavings(w, root, root)


@pytest.mark.parametrize("length", [12, 30, 90, 150])
def test_a_proved_excess_is_true(length):
    w, u = oracles.thue_morse(length), oracles.thue_morse(length // 3)
    walk, size = Walk.of_complements(w, u, None), sf.complement_size(w, u)
    assert not walk.surely_exceeds(min(size, 2**62), None) or size > 2**62
    assert walk.surely_exceeds(min(size - 1, 10**7), None)


def test_an_exploding_set_is_listed_in_little_memory():
    w, u = oracles.thue_morse(3000), oracles.thue_morse(1000)
    words = list(islice(sf.iter_complements(w, u, limits=sf.Limits(memory=2**21)), 50))
    assert words == [v for v, _ in islice(sf.multiplicities(w, u), 50)]


def test_other_types_and_bad_input():
    assert list(sf.iter_complements(b"aba", b"a")) == [b"ab", b"ba"]
    assert list(sf.iter_shuffles([10], [2])) == [(2, 10), (10, 2)]
    assert sf.shuffle_root([1, 2, 1, 2]) == (1, 2)
    with pytest.raises(sf.InputError):
        sf.iter_complements(3, "a")
