"""The constructions of docs/hardness.md, under the names that they have there."""

from collections import Counter
from itertools import groupby, product
from math import comb, factorial, prod
from random import Random

import oracles
import pytest

import scatfact as sf
from scatfact.research.bounds import tables

YES, NO, ANY, STOP = SLOTS = (0, 1), (-1, 0), (-1, 1), (0, 0)


def block(t):
    return f"aa{'b' * (2 + t)}a{'b' * (2 - t)}"


def double(i, j):
    return f"aaaa{'b' * (4 + i)}a{'b' * (j - i)}a{'b' * (4 - j)}"


R = block(0)


def is_shuffle(w, u, v):
    return oracles.interleavings(w, u, v) > 0


class Matcher:
    """The words of Lemma 2, for vectors of n entries."""

    def __init__(self, pattern, n):
        self.n, self.pattern = n, pattern
        k = 2 * len(pattern) - n - 1
        self.u = R * k
        self.w = self.u + "".join(double(*slot) for slot in pattern) + R * (k - 1)
        self.vectors = list(product((-1, 1), repeat=n))

    def y(self, x):
        return self.u + "".join(map(block, x)) + self.u

    def matches(self, x):
        windows = (self.pattern[e : e + self.n] for e in range(len(self.pattern) - self.n + 1))
        return any(all(i <= t <= j for t, (i, j) in zip(x, slots, strict=True)) for slots in windows)


def carrier(s, t):
    """Z of Lemma 3."""
    if not t:
        return ""
    before, after = s.split(t[0], 1)
    return before + carrier(after + before, t[1:])


class Reduction:
    """The words of Theorem 2. A term says for each variable whether it is YES, NO or ANY."""

    def __init__(self, terms):
        self.terms, n = terms, len(terms[0])
        self.matcher = m = Matcher([slot for term in terms for slot in (*term, STOP)], n)
        y0 = m.y([-1 if slot == NO else 1 for slot in terms[0]])
        z = carrier(y0 + "c", m.w.removeprefix(m.u) + "c")
        g, h = f"c{m.u}{'aabcabbacb' * n}{m.u}", "c" + "cac" * n
        self.H, self.T = f"{m.w}c{y0}", f"c{z}{h}"
        self.G = f"{self.H}c{z}{g}"
        self.W, self.U = f"{self.G}d{self.T}", self.H + self.T

    def satisfies(self, x):
        return any(
            all(slot != (NO if t == 1 else YES) for t, slot in zip(x, term, strict=True))
            for term in self.terms
        )


def test_a_double_gives_the_blocks_of_its_slot():
    for (i, j), t in product(SLOTS, (-1, 0, 1)):
        assert (block(t) in oracles.complement(double(i, j), R)) == (i <= t <= j)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_vector_is_left_exactly_if_it_matches(n):
    for length in range(n, 5):
        for slots in product(SLOTS, repeat=length):
            m = Matcher([*slots, STOP], n)
            assert all(sf.is_shuffle(m.w, m.u, m.y(x)) == m.matches(x) for x in m.vectors), slots


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_automaton_must_remember_half_of_the_vector(n):
    m = Matcher([YES if place in (n, 2 * n) else ANY for place in range(1, 3 * n)] + [STOP], 2 * n)
    assert (len(m.w), len(m.u)) == (98 * n - 21, 28 * n - 7)
    left, halves = sf.complement(m.w, m.u), list(product((-1, 1), repeat=n))
    for first, second in product(halves, halves):
        assert (m.y(first + second) in left) == ((1, 1) in zip(first, second, strict=True))
    assert left.states >= 2**n


def test_a_carrier_turns_a_word_into_any_anagram():
    for s in oracles.words_up_to("abc", 4):
        for t in oracles.words_of_length("abc", len(s)):
            if sorted(s) == sorted(t):
                z = carrier(s, t)
                assert is_shuffle(s + z, t, z)
                assert len(z) <= len(s) ** 2


@pytest.mark.parametrize(
    ("terms", "falsifying"),
    [
        ([[YES]], 1),
        ([[ANY]], 0),
        ([[NO], [YES]], 0),
        ([[YES, NO]], 3),
        ([[NO, ANY], [ANY, NO]], 1),
        ([[YES, ANY], [NO, ANY]], 0),
        ([[ANY, NO, YES]], 6),
    ],
)
def test_two_sets_differ_by_the_falsifying_assignments(terms, falsifying):
    r = Reduction(terms)
    smaller, larger = sf.complement(r.W, r.U), sf.complement(r.W + "d", r.U + "d")
    assert smaller <= larger
    assert larger.size - smaller.size == falsifying
    assert larger - smaller == {r.matcher.y(x) + r.T + "d" for x in r.matcher.vectors if not r.satisfies(x)}


@pytest.mark.parametrize("seed", range(4))
def test_each_step_on_formulas_whose_sets_are_too_large_to_build(seed):
    rng = Random(seed)
    r = Reduction([rng.choices((YES, NO, ANY), k=4) for _ in range(3)])
    m = r.matcher
    assert sf.complement(r.G, r.U) == set(map(m.y, m.vectors))
    for x in m.vectors:
        assert sf.is_shuffle(r.W, r.U, m.y(x) + r.T + "d") == r.satisfies(x)
        assert sf.is_shuffle(r.G, r.H, m.y(x) + r.T) == r.satisfies(x)


@pytest.mark.parametrize("left", range(13))
def test_every_arrangement_of_two_letters_can_be_left(left):
    p, q = left - left // 2, left // 2
    for spare in (0, 3):
        w, u = "a" * spare + ("a" * p + "b") * q + "a" * p, "a" * (spare + p * q)
        assert len(w) == len(u) + left == left**2 // 4 + left + spare
        assert sf.complement_size(w, u) == comb(left, q)


@pytest.mark.parametrize("left", range(2, 9))
def test_no_shorter_word_leaves_them_all(left):
    rows = tables()["maxima"]["by_alphabet_size"]["2"]
    reaching = [n for n in range(left, len(rows)) if rows[n][n - left] == comb(left, left // 2)]
    assert reaching == list(range(left**2 // 4 + left, len(rows)))


def test_the_complements_are_anagrams():
    rng = Random(1)
    for _ in range(200):
        w = oracles.random_word(rng, "abcd", 12)
        u = oracles.random_factor(rng, w, rng.randint(6, 12))
        counts = (Counter(w) - Counter(u)).values()
        most = factorial(len(w) - len(u)) // prod(map(factorial, counts))
        assert sf.complement_size(w, u) <= most


@pytest.mark.parametrize("n", range(9))
def test_a_power_of_ab_leaves_the_blocks_with_few_runs_of_ba(n):
    for k in range(n + 1):
        rows = product(("ab", "ba"), repeat=n - k)
        few_runs = {"".join(row) for row in rows if sum(pair == "ba" for pair, _ in groupby(row)) <= k}
        assert oracles.complement("ab" * n, "ab" * k) == few_runs


def test_the_number_of_complements_in_a_power_of_ab():
    for n in range(40):
        for k in range(n + 1):
            assert sf.complement_size("ab" * n, "ab" * k) == sum(comb(n - k + 1, 2 * j) for j in range(k + 1))


def test_the_example_of_a_pattern():
    m = Matcher([YES, NO, ANY, STOP], 2)
    assert [x for x in m.vectors if m.y(x) not in sf.complement(m.w, m.u)] == [(1, 1)]
