"""The count without states, against the automaton, whose own tests are in test_complements.py."""

import math
from random import Random

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import random_factor, random_word, rngs, thue_morse, words_up_to

import scatfact as sf
from scatfact import _kernel
from scatfact.limits import start_budget
from scatfact.words import encode

pytestmark = pytest.mark.kernel


def swept(w, u, strip_levels=1000, forward_levels=10**9, threads=1):
    budget = start_budget(sf.Limits(threads=threads))
    return _kernel.forced_sweep(budget, *encode(w, u)[1], strip_levels, forward_levels)


def by_states(w, u):
    """The paths of the automaton. Its `size` would not do, as that may come from the sweep."""
    paths = {0: 1}
    automaton = _kernel.complement(start_budget(None), *encode(w, u)[1])
    numbers = iter(memoryview(_kernel.transitions(start_budget(None), automaton)).cast("I"))
    for source, _, target in zip(numbers, numbers, numbers, strict=True):
        paths[target] = paths.get(target, 0) + paths[source]
    return paths[max(paths)]


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 8), ("abc", 5)])
def test_every_short_pair_equals_the_automaton(alphabet, length):
    words = words_up_to(alphabet, length)
    for w in (w for w in words if w[:1] == "a"):
        for u in (u for u in words if len(u) <= len(w) and oracles.embeds(w, u)):
            sizes = {swept(w, u, *plan) for plan in [(1000, 1), (1000, 0), (1, 9), (1, 0), (1, 2), (2, 1)]}
            assert sizes == {by_states(w, u)}, (w, u)


def test_a_word_that_does_not_embed_leaves_nothing():
    assert swept("abab", "bba") == 0


def nearly_periodic(rng, period, length, alphabet):
    rate = rng.choice([0.03, 0.1, 0.3])
    return "".join(rng.choice(alphabet) if rng.random() < rate else c for c in (period * length)[:length])


@given(rngs, st.sampled_from(["ab", "aab", "abc", "acgt"]), st.integers(1, 40), st.integers(0, 150))
def test_nearly_periodic_words_equal_the_automaton(rng, alphabet, strip_levels, forward_levels):
    period = random_word(rng, alphabet, rng.randint(1, 6))
    w = nearly_periodic(rng, period, rng.randint(20, 150), alphabet)
    u = random_factor(rng, w, rng.randint(1, len(w) // 2))
    if rng.random() < 0.5:
        u = nearly_periodic(rng, period, len(u), alphabet)
    expected = by_states(w, u) if oracles.embeds(w, u) else 0
    assert sf.complement_size(w, u) == expected
    found = swept(w, u, strip_levels, forward_levels)
    assert found == expected or (found is None and len(u) > 6)  # it may give up


@pytest.mark.parametrize("shared", range(50, 68))
def test_a_long_match_is_counted_or_given_up(shared):
    rng = Random(shared)
    u = random_word(rng, "acgt", shared)
    w = "x" + u + "x" + u + "yx" + u
    found = swept(w, "x" + u + "y")
    assert found == (by_states(w, "x" + u + "y") if shared < 54 or found else None)


@pytest.mark.threads
@pytest.mark.parametrize(
    "alphabet",
    ["abc", "acgt", "aaaacgt", "abcdefghijklmnopqrst", "ab" * 150 + "".join(map(chr, range(200, 800)))],
    ids=len,
)
def test_long_counts_are_the_same_on_any_number_of_threads(alphabet):
    rng = Random(1)
    w = random_word(rng, alphabet, 1500)
    u = random_factor(rng, w, 110)
    expected = by_states(w, u)
    assert sf.complement_size(w, u) == sf.complement(w, u).size == expected > 2**48
    for threads in (1, 2, 5):
        for plan in [(16, 10**9), (16, 0), (50, 700)]:
            assert swept(w, u, *plan, threads) == expected


def test_the_automaton_counts_where_the_sweep_lacks_memory():
    w, limits = random_word(Random(1), "acgt", 50_000), sf.Limits(memory=10**6)
    assert _kernel.forced_sweep(start_budget(limits), *encode(w, "gatta")[1], 100, 1) is None
    assert sf.complement_size(w, "gatta", limits=limits) == swept(w, "gatta")


def test_long_runs_are_swept():
    assert swept("a" * 300 + "b" + "a" * 200, "a" * 250, 7, 100) == 201
    assert swept("ab" * 900, "a" * 400, 64, 700) == math.comb(900, 400)


@pytest.mark.threads
@pytest.mark.parametrize("threads", [1, 3])
def test_repetitive_words_are_left_to_the_automaton(threads):
    assert swept(thue_morse(600), thue_morse(200), 8, threads=threads) is None
