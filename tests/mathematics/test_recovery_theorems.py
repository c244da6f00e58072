"""The constructions of docs/recovery.md, under the names that they have there."""

from collections import Counter
from itertools import accumulate, combinations, product
from random import Random

import oracles
import pytest

import scatfact as sf

# Theorem 1 and the conjecture


def arch_starts(w):
    """Where each arch begins, and where the last one ends."""
    starts, seen = [0], set()
    for place, letter in enumerate(w):
        seen.add(letter)
        if seen == set(w):
            starts.append(place + 1)
            seen = set()
    return starts


def delete_ends_of_runs(x, u):
    """Finds letter j of u in arch 2j, and deletes the last letter of its run."""
    places = []
    for letter, start in zip(u, arch_starts(x)[::2], strict=False):
        place = x.index(letter, start)
        while x[place + 1] == letter:
            place += 1
        places.append(place)
    return oracles.delete(x, places)


def word_of_arches(rng, alphabet, arches):
    w = alphabet
    while len(arch_starts(w)) <= arches:
        w += rng.choice(alphabet)
    return w


@pytest.mark.parametrize("alphabet", ["ab", "abc"])
@pytest.mark.parametrize("m", [1, 2, 3, 5])
def test_a_short_factor_is_determined(alphabet, m):
    rng = Random(m)
    for _ in range(30):
        w, u = word_of_arches(rng, alphabet, 3 * m - 2), oracles.random_word(rng, alphabet, m)
        v = oracles.delete(w, [w.index(u[j], arch_starts(w)[3 * j]) for j in range(m)])
        assert sf.complement(w, v) == {u}
        assert sf.recover_factor(w, sf.complement(w, u)) == {u}


@pytest.mark.parametrize("alphabet", ["ab", "abc"])
@pytest.mark.parametrize("m", [1, 2, 3])
def test_a_word_of_many_arches_is_determined(alphabet, m):
    rng = Random(m)
    for _ in range(20):
        w, u = word_of_arches(rng, alphabet, 4 * m + 1), oracles.random_word(rng, alphabet, m)
        x, y = w[: arch_starts(w)[2 * m]], w[arch_starts(w)[2 * m] :]
        s, t = delete_ends_of_runs(x, u), delete_ends_of_runs(y[::-1], u[::-1])[::-1]
        S = sf.complement(w, u)
        assert [v for v in S if v.startswith(s)] == [s + y]
        assert [v for v in S if v.endswith(t)] == [x + t]
        assert sf.recover_word(u, S) == {w}


def test_solutions_can_abound():
    assert sf.recover_word("a" * 20, ["b" * 30]) == sf.shuffle("a" * 20, "b" * 30)


@pytest.mark.parametrize(("alphabet", "n"), [("ab", 8), ("ab", 9), ("abc", 6)])
def test_the_conjecture_holds_on_short_words(alphabet, n):
    sets = {
        (w, u): sf.complement(w, u)
        for w in oracles.words_of_length(alphabet, n)
        for m in range(n // 2 + 1)
        for u in sf.scattered_factors(w, m)
    }
    sets = {pair: tuple(S) for pair, S in sets.items()}
    words, factors = (Counter((pair[known], S) for pair, S in sets.items()) for known in (1, 0))
    assert max(words.values()) > 1
    for (w, u), S in sets.items():
        if oracles.embeds(w, u + u):
            assert words[u, S] == factors[w, S] == 1, (w, u)


# Theorem 2: finding u


def block(x):
    return f"aaa{'b' * (3 + x)}a{'b' * (3 - x)}"


R, D = block(0), "a" * 6 + "b" * 6 + "aba" + "b" * 5


class Colouring:
    def __init__(self, vertices, edges):
        self.listed = edges * (2 * vertices + 1)
        self.w = R * 2 + D * (5 * len(self.listed) + 2) + R * 2
        self.S = [
            self._word({5 * j: (t == start) - (t == end) for j, (start, end) in enumerate(self.listed, 1)})
            for t in range(vertices)
        ]

    def _word(self, numbers):
        return "".join(block(numbers.get(g, 0)) for g in range(1, 5 * len(self.listed) + 5))

    def u(self, colours):
        return self._word({5 * j + 2 * colours[end] - 2: 1 for j, (_, end) in enumerate(self.listed, 1)})


def test_what_a_double_gives():
    for x in (-1, 0, 1):
        assert {y for y in (-1, 0, 1) if oracles.interleavings(D, block(x), block(y))} == {-x, 1 - x} - {2}
        beside = sf.complement(D.removeprefix("a" * 6), block(x).removeprefix("aaa"))
        assert {rest.index("a") for rest in beside} == {3 - x, 4 - x}


K4 = list(combinations(range(4), 2))


@pytest.mark.parametrize(
    ("vertices", "edges", "colourable"),
    [(2, [(0, 1)], True), (3, [(0, 1), (1, 2), (2, 0)], True), (4, K4[1:], True), (4, K4, False)],
)
def test_a_factor_exists_exactly_if_the_graph_can_be_coloured(vertices, edges, colourable):
    graph = Colouring(vertices, edges)
    factors = sf.recover_factor(graph.w, graph.S, partial=True)
    assert bool(factors) == colourable
    for colours in product(range(3), repeat=vertices):
        if all(colours[s] != colours[t] for s, t in edges):
            assert graph.u(colours) in factors


# Theorem 2: finding w


def supersequences(words, i, j):
    for places in combinations(range(i + j), j):
        y = "".join("AB"[place in places] for place in range(i + j))
        if all(oracles.embeds(y, word) for word in words):
            yield y


@pytest.mark.parametrize("k", range(3))
def test_a_supersequence_exists_exactly_if_a_cover_does(k):
    V, pairs = 4, list(combinations(range(1, 5), 2))
    for edges in (edges for count in (1, 2, 3, 4) for edges in combinations(pairs, count)):
        words = [
            "ABA" * V,
            *(f"{'A' * 2 * s}B{'A' * (2 * t - 2 * s - 1)}B{'A' * 2 * (V - t)}" for s, t in edges),
        ]
        covers = (
            cover for cover in combinations(range(1, 5), k) if all({*cover} & {*edge} for edge in edges)
        )
        candidates = sf.shuffle("ABA" * V, "B" * k)
        assert any(all(oracles.embeds(y, x) for x in words) for y in candidates) == any(True for _ in covers)


def spelled(word, codes, spacer):
    return spacer + "".join(codes[letter] + spacer for letter in word)


class Supersequence:
    def __init__(self, words, i, j):
        N = i + j
        padded = [(spelled(word, {"A": "bbaa", "B": "aabb"}, "abba" * N), "ab") for word in words]
        padded += [(("ab" * N + "ba") * i + "ab" * N, "ab"), (("ba" * N + "ab") * j + "ba" * N, "ba")]
        self.length = length = max(len(v) for v, _ in padded)
        self.S = [v + padding * ((length - len(v)) // 2) for v, padding in padded]
        self.u = "ab" * (length * (N + 1) + 3 * i + 2 * j - length // 2)

    def w(self, y):
        return spelled(y, {"A": "abbaab", "B": "aabb"}, "ab" * self.length)


def written(w):
    """The supersequence that is read off the balance of w."""
    y, can_fall, can_rise = "", False, True
    for balance in accumulate(1 if letter == "a" else -1 for letter in w):
        y += "A" * (can_fall and balance == -1) + "B" * (can_rise and balance == 2)
        can_fall = balance == 1 or (can_fall and balance != -1)
        can_rise = balance == 0 or (can_rise and balance != 2)
    return y


@pytest.mark.parametrize(("i", "j"), [(1, 1), (2, 1), (1, 2), (2, 2)])
def test_a_word_of_the_reduction_fits_exactly_if_it_spells_a_supersequence(i, j):
    for words in combinations(oracles.words_up_to("AB", 3)[1:], 2):
        problem, good = Supersequence(words, i, j), set(supersequences(words, i, j))
        for y in supersequences([], i, j):
            assert all(sf.is_shuffle(problem.w(y), problem.u, v) for v in problem.S) == (y in good)
            assert written(problem.w(y)) == y


@pytest.mark.parametrize("words", [["A"], ["AB"], ["BA", "B"], ["AA"], ["BB"], ["AB", "BA"]])
def test_any_word_that_fits_gives_a_supersequence(words):
    problem = Supersequence(words, 1, 1)
    solutions = sf.recover_word(problem.u, problem.S, partial=True)
    assert bool(solutions) == any(supersequences(words, 1, 1))
    for y in map(written, solutions.sample(min(solutions.size, 100), seed=0)):
        assert all(oracles.embeds(y, word) for word in words)
        assert max(Counter(y).values()) == 1
