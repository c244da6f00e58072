"""Listing without an automaton, against the definitions and against the automata."""

from itertools import islice

import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scatfact as sf
from scatfact import _kernel
from scatfact.limits import start_budget
from scatfact.shuffle_squares import first_roots
from scatfact.walks import Walk
from scatfact.words import encode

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


def in_blocks(w, u, block):
    budget, (codec, codes) = start_budget(None), encode(w, u)
    return Walk(_kernel.walk_in_blocks(budget, *codes, block), codec, len(w), budget)


def test_all_small_complements_in_blocks():
    for w in oracles.words_up_to("ab", 6):
        for u in oracles.words_up_to("ab", 5):
            if expected := sorted(oracles.complement(w, u)):
                assert [list(in_blocks(w, u, block)) for block in (1, 2, 3)] == [expected] * 3


@settings(max_examples=200)
@given(oracles.rngs, st.sampled_from([1, 2, 3, 5, 32, 63, 64, 65, 129]), st.integers(0, 3))
def test_nearly_periodic_words_in_blocks(rng, period, changes):
    root, length = oracles.random_word(rng, rng.choice(["ab", "abc"]), period), rng.randrange(20, 400)
    other = rng.choice([root, root, root[1:] + root[0], root[::-1], "a"])
    w, u = list((root * 900)[: length + rng.choice([2, 5, 60, 400])]), list((other * length)[:length])
    for word in rng.choices([w, u], k=changes):
        word.insert(rng.randrange(len(word)), rng.choice("abc"))
    w, u = "".join(w), "".join(u)
    while not sf.contains(w, u):
        u = u[: len(u) * 7 // 8]
    expected = list(islice(sf.iter_complements(w, u), 100))
    for block in (period, 2 * period, 64):
        assert list(islice(in_blocks(w, u, block), 100)) == expected


@pytest.mark.parametrize(
    ("w", "u", "block"),
    [
        ("ab" * 1500, "ab" * 1400, 64),
        ("abc" * 3000, "ab" * 2950, 60),
        ("aab" * 800 + "c" + "aab" * 700, "aba" * 1450, 63),
    ],
    ids=["ab", "two periods", "a stray letter"],
)
def test_long_periodic_words_are_listed_in_blocks(w, u, block):
    assert _kernel.repeating_block(start_budget(None), *encode(w, u)[1]) == block
    first = list(islice(sf.iter_complements(w, u), 20))
    assert first == sf.complement(w, u)[:20]


def test_other_words_are_not_listed_in_blocks():
    w = oracles.thue_morse(9000)
    assert _kernel.repeating_block(start_budget(None), *encode(w, w[:3000])[1]) == 0
