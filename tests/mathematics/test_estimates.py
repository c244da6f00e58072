"""Intervals and samples without the automaton, against the definition and against the automaton."""

import math
import pickle
import random
import signal
from collections import Counter
from fractions import Fraction

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scatfact as sf
from scatfact import _kernel
from scatfact.estimates import Estimate, estimate_size, sample_complements
from scatfact.estimates import draws as drawing
from scatfact.estimates.draws import Draws
from scatfact.estimates.rates import plausible_rates
from scatfact.limits import start_budget
from scatfact.words import TEXT, encode

kernel = pytest.mark.kernel
W, U = oracles.thue_morse(3000), oracles.thue_morse(1000)
RISK = Fraction(1, 10**9)


def draws_of(w, u, window):
    return Draws(*encode(w, u)[1], window, random.Random(1), start_budget(None))


def is_uniform(words, members):
    """Whether χ² is within six standard deviations of its mean."""
    counts, mean, freedom = Counter(words), len(words) / len(members), len(members) - 1
    chi_squared = sum((counts[word] - mean) ** 2 / mean for word in members)
    return set(counts) == set(members) and abs(chi_squared - freedom) <= 6 * math.sqrt(2 * freedom)


@kernel
def test_all_small_bounds_count_embeddings_with_no_window_and_words_with_a_wide_one():
    for w in oracles.words_up_to("ab", 7) + oracles.words_of_length("abc", 5):
        for u in oracles.words_up_to("abc", 3):
            if ways := oracles.multiplicities(w, u):
                none, narrow, wide = (math.floor(draws_of(w, u, window).bound) for window in (0, 1, 8))
                assert sum(ways.values()) == none >= narrow >= wide == len(ways)


def test_all_small_draws_accept_one_embedding_of_each_word():
    for w in oracles.words_up_to("ab", 7):
        for u in oracles.words_up_to("ab", 3):
            if members := oracles.complement(w, u):
                draws = draws_of(w, u, 0)
                words = TEXT.decode_many(*draws.make(512, 512))
                least, most = plausible_rates(draws.accepted, draws.drawn, RISK)
                assert set(words) == set(members)
                assert least <= len(members) / draws.bound <= most


def test_all_small_intervals():
    for w in oracles.words_up_to("ab", 6):
        for u in oracles.words_up_to("ab", 3):
            estimate = estimate_size(w, u, seed=1)
            assert (estimate.low, estimate.high) == (len(oracles.complement(w, u)),) * 2


@st.composite
def nearly_periodic_pairs(draw):
    rng, length = draw(oracles.rngs), draw(oracles.boundary_lengths)
    root = oracles.random_word(rng, rng.choice(["ab", "aab", "abc"]), rng.choice([1, 2, 3, 5, 11, 70]))
    letters = list((root * 300)[: length + rng.choice([3, 20, 70])])
    for _ in range(rng.randrange(4)):
        letters[rng.randrange(len(letters))] = rng.choice("abc")
    w = "".join(letters)
    return w, rng.choice([w[:length], w[-length:], oracles.random_factor(rng, w, length)])


@kernel
@given(nearly_periodic_pairs(), st.sampled_from([0, 1, 3, 8, 36, 63]))
def test_draws_are_accepted_at_the_rate_of_the_size(pair, window):
    members, draws = sf.complement(*pair), draws_of(*pair, window)
    assert all(word in members for word in TEXT.decode_many(*draws.make(512, 20)))
    least, most = plausible_rates(draws.accepted, draws.drawn, RISK)
    assert least <= members.size / draws.bound <= most


@given(nearly_periodic_pairs())
def test_the_interval_holds_and_is_narrow(pair):
    estimate = estimate_size(*pair, seed=1)
    assert sf.complement_size(*pair) in estimate
    assert (100 * estimate.high <= 105 * estimate.low, estimate.stopped) == (True, "")


@pytest.mark.parametrize("window", [0, 1, 2])
def test_accepted_words_are_uniform_whatever_the_window(window):
    w, u = oracles.thue_morse(18), "abbab"
    draws, words = draws_of(w, u, window), []
    while len(words) < 20_000:
        words += TEXT.decode_many(*draws.make(20_000, 20_000))
    assert is_uniform(words, oracles.complement(w, u))
    assert draws.accepted < draws.drawn


def test_samples_are_uniform_and_independent():
    w, u = "abbabaab", "aba"
    words, members = sample_complements(w, u, 20_000, seed=1), oracles.complement(w, u)
    assert is_uniform(words, members)
    assert is_uniform(
        list(map(str.__add__, words[::2], words[1::2])), [a + b for a in members for b in members]
    )


@pytest.mark.parametrize("risk", [Fraction(1, 2), Fraction(1, 20)])
@pytest.mark.parametrize("rate", [Fraction(1, 50), Fraction(1, 2), Fraction(9, 10)])
def test_no_rule_for_stopping_errs_more_often_than_the_risk(rate, risk):
    """The worst rule stops as soon as the interval is wrong."""
    running, wrong = {0: Fraction(1)}, 0
    for drawn in range(1, 25):
        before, running = running, {}
        for accepted in range(drawn + 1):
            chance = before.get(accepted, 0) * (1 - rate) + before.get(accepted - 1, 0) * rate
            least, most = plausible_rates(accepted, drawn, risk)
            if least <= rate <= most:
                running[accepted] = chance
            else:
                wrong += chance
    assert 0 < wrong <= risk


@pytest.mark.parametrize(("accepted", "drawn"), [(0, 50), (1, 50), (30, 50), (50, 50), (700, 1000)])
def test_the_rates_are_the_nearest_outside(accepted, drawn):
    def is_plausible(rate):
        best = Fraction(accepted, drawn)
        ours, greatest = (p**accepted * (1 - p) ** (drawn - accepted) for p in (rate, best))
        return ours * (drawn + 1) >= RISK * greatest

    least, most = plausible_rates(accepted, drawn, RISK)
    assert (is_plausible(least), is_plausible(most)) == (accepted == 0, accepted == drawn)
    assert is_plausible(least + Fraction(1, 1000))
    assert is_plausible(most - Fraction(1, 1000))


@kernel
@pytest.mark.threads
@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_seed_gives_the_same_on_every_platform_and_number_of_threads(threads):
    w, u, limits = W[:400], U[:130], sf.Limits(threads=threads)
    estimate = estimate_size(w, u, seed=7, limits=limits)
    assert str(estimate) == "between 2.337e51 and 2.424e51 words, with confidence 0.999999"
    words = sample_complements(w, u, 9000, seed=7, limits=limits)
    assert sum(place * word.count("aa") for place, word in enumerate(words)) == 1677159087
    assert oracles.interleavings(w, u, words[-1])


def test_without_a_seed_the_samples_differ():
    assert sample_complements(W[:200], U[:60], 2) != sample_complements(W[:200], U[:60], 2)


def test_words_whose_draws_are_rejected_get_their_answers_from_the_automaton(monkeypatch):
    monkeypatch.setattr(drawing, "WINDOWS", (0,))
    w, u = "ab" * 30, "ab" * 28
    estimate = estimate_size(w, u, seed=1)
    assert estimate.low == estimate.high == sf.complement_size(w, u)
    assert is_uniform(sample_complements(w, u, 3000, seed=1), list(sf.complement(w, u)))


def test_costly_draws_give_way_to_a_cheap_exact_count(monkeypatch):
    rounds, make = [], Draws.make
    monkeypatch.setattr(Draws, "make", lambda draws, count: rounds.append(count) or make(draws, count))
    dna, repetitive = oracles.random_word(random.Random(1), "acgt", 4000), oracles.fibonacci(1200)
    for w, u, most_draws in [(dna, dna[::10], 0), (repetitive, repetitive[400:1008], 3000)]:
        estimate = estimate_size(w, u, seed=1)
        assert estimate.low == estimate.high == sf.complement_size(w, u)
        assert sum(rounds) <= most_draws


@kernel
def test_an_exact_count_that_explodes_is_given_up():
    with pytest.raises(sf.LimitError, match="steps"):
        _kernel.complement_size_within(start_budget(sf.Limits(threads=1)), *encode(W, U)[1], 1e7)


def test_with_neither_draws_nor_an_automaton_the_interval_is_wide(monkeypatch):
    monkeypatch.setattr(drawing, "WINDOWS", (0,))
    monkeypatch.setattr(drawing, "_TAME_BYTES", 1000)
    w, u = W[:200], U[:60]
    estimate = estimate_size(w, u, seed=1)
    assert estimate.low == 1 < sf.complement_size(w, u) < estimate.high < sf.binomial(w, u)
    assert "too few draws" in estimate.stopped
    assert all(oracles.interleavings(w, u, word) for word in sample_complements(w, u, 2, seed=1))


@kernel
def test_a_limit_gives_the_wider_interval():
    w, u = W[:300], U[:100]
    size, widths = sf.complement_size(w, u), set()
    for memory in (1000, 50_000, 150_000, 200_000, 300_000, 500_000, 10**8):
        estimate = estimate_size(w, u, seed=1, limits=sf.Limits(memory=memory))
        assert size in estimate
        assert ("memory limit" in estimate.stopped) == (100 * estimate.high > 105 * estimate.low)
        widths.add(min(estimate.high // estimate.low, 100))
    assert {1, 100} <= widths
    late = estimate_size(w, u, limits=sf.Limits(seconds=1).after(2))
    assert size in late
    assert "time limit" in late.stopped


def test_the_limit_is_named_if_it_kept_the_window_narrow(monkeypatch):
    monkeypatch.setattr(drawing, "WINDOWS", (0, 63))
    assert "memory limit" in estimate_size(W[:600], U[:200], seed=1, limits=sf.Limits(memory=10**6)).stopped


def test_samples_obey_limits():
    with pytest.raises(sf.LimitError, match="time limit"):
        sample_complements(W * 9, U * 9, 1, limits=sf.Limits(seconds=0.05))
    with pytest.raises(sf.LimitError, match="memory limit"):
        sample_complements("abab", "a", 10**30)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an alarm")
def test_an_interrupt_is_not_taken_for_a_limit():
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            estimate_size(W * 9, U * 9)
    finally:
        signal.signal(signal.SIGALRM, before)


def test_other_types_empty_sets_and_bad_input():
    assert sample_complements(b"ab", b"a", 2) == [b"b", b"b"]
    assert sample_complements([1, "x"], [1], 1) == [("x",)]
    assert (sample_complements("", "", 2), sample_complements("a", "b", 0)) == (["", ""], [])
    assert estimate_size("ab", "ba").high == 0
    for call in (
        lambda: sample_complements("ab", "ba", 1),
        lambda: sample_complements("ab", "a", -1),
        lambda: estimate_size("ab", "a", seed=[]),
        lambda: estimate_size(sf.complement("abab", "a"), "a"),
        *(lambda c=c: estimate_size("ab", "a", confidence=c) for c in (0, 1, 95, math.nan, "0.9", 10**400)),
    ):
        with pytest.raises(sf.InputError):
            call()


def test_a_huge_estimate_prints_outwards_and_pickles():
    estimate = Estimate(2 * 10**5000 - 1, 2 * 10**5000 + 1, 0.9)
    assert repr(estimate) == "<Estimate: between 1.999e5000 and 2.001e5000 words, with confidence 0.9>"
    assert pickle.loads(pickle.dumps(estimate)) == estimate
