"""On repetitive words the kernel drops members that others cover. That must not change the automaton."""

import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scatfact as sf
from scatfact import _kernel
from scatfact.limits import start_budget
from scatfact.words import encode
from scatfact.wordset import from_kernel

pytestmark = pytest.mark.kernel


def pruned(w, u, period=0, antichain_level=None):
    codec, codes = encode(w, u)
    level = len(w) if antichain_level is None else antichain_level
    return from_kernel(_kernel.pruned_complement(start_budget(None), *codes, period, level), codec)


def nearly_periodic(rng, period, length, faults):
    letters = list((period * length)[:length])
    for _ in range(faults):
        letters[rng.randrange(length)] = rng.choice(period)
    return "".join(letters)


@pytest.mark.parametrize(("alphabet", "longest"), [("ab", 8), ("abc", 5)])
def test_antichains_on_all_short_words(alphabet, longest):
    for w in oracles.words_up_to(alphabet, longest):
        for u in oracles.words_up_to(alphabet, len(w)):
            if oracles.embeds(w, u):
                expected = sf.WordSet(oracles.complement(w, u))
                assert pruned(w, u) == expected, (w, u)
                for level in range(min(3, len(w) - len(u))):
                    assert pruned(w, u, antichain_level=level) == expected, (w, u, level)


@settings(max_examples=150)
@given(oracles.rngs, oracles.boundary_lengths | st.sampled_from([255, 256, 257, 513]), st.integers(0, 3))
def test_pruning_leaves_the_automaton_as_it_is(rng, length, faults):
    period = oracles.random_word(rng, "abcde"[: rng.randint(2, 5)], rng.randint(1, 6))
    u = nearly_periodic(rng, period, length, faults)
    w = nearly_periodic(rng, period, rng.randint(1, 60), faults)
    w += u + nearly_periodic(rng, period, rng.randint(1, 60), faults)
    plain = pruned(w, u)
    level = rng.randrange(len(w) - len(u))
    assert pruned(w, u, len(period)) == plain
    assert pruned(w, u, rng.randint(1, 63)) == plain
    assert pruned(w, u, antichain_level=level) == plain
    assert pruned(w, u, len(period), level) == plain
    assert sf.complement(w, u) == plain


@pytest.mark.parametrize(
    ("w", "u"),
    [
        (oracles.thue_morse(130), oracles.thue_morse(43)),
        (oracles.fibonacci(200), oracles.fibonacci(66)),
        ("ab" * 100, "ab" * 33),
        ("CAG" * 40 + "T" + "CAG" * 30, "CAG" * 44),
    ],
    ids=["Thue-Morse", "Fibonacci", "periodic", "one fault"],
)
def test_each_way_gives_the_minimal_automaton(w, u):
    expected = oracles.complement_states_and_size(w, u)
    for left in (sf.complement(w, u), pruned(w, u, 2), pruned(w, u, 3), pruned(w, u, antichain_level=0)):
        assert (left.states, left.size) == expected


@pytest.mark.parametrize(
    ("w", "u"),
    [
        (oracles.thue_morse(300), oracles.thue_morse(100)),
        (oracles.fibonacci(900), oracles.fibonacci(300)),
        ("ab" * 500, "ab" * 166),
        ("abc" * 400, "abc" * 130),
    ],
    ids=["Thue-Morse", "Fibonacci", "period 2", "period 3"],
)
def test_words_long_enough_to_choose_pruning(w, u):
    plain = pruned(w, u)
    assert sf.complement(w, u) == plain
    assert sf.complement_size(w, u) == plain.size


@pytest.mark.parametrize(("letters", "length"), [(2, 1000), (31, 300), (33, 300), (700, 120), (70_000, 25)])
def test_counts_carry_however_many_arcs_a_state_has(letters, length):
    everything = sf.supersequences([], length, alphabet=range(letters))
    assert everything.size == letters**length


def test_the_automaton_for_two_periods_grows_as_the_cube():
    shorter, longer = (sf.complement("ab" * 6 * k, "aabb" * k).states for k in (16, 32))
    assert 7.5 < longer / shorter <= 8
