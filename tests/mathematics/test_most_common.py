import math
import pickle
from collections import defaultdict
from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import fibonacci, random_factor, random_word, rngs, thue_morse

import scatfact as sf
from scatfact.multiplicity_counts import SearchLimitError

pytestmark = pytest.mark.kernel


def ranked(pairs, k):
    return sorted(pairs, key=lambda pair: (-pair[1], pair[0]))[:k]


def by_dominance(w, u, k):
    """Grow all prefixes with exact counts, and drop only those that k others beat at each cell."""

    def advanced(level, ways):
        ways = dict(ways)
        for i in range(min(ways), len(u)):
            if i in ways and w[level + i] == u[i]:
                ways[i + 1] = ways.get(i + 1, 0) + ways[i]
        return {i: count for i, count in ways.items() if level + i <= latest[i]}

    def beats(x, a, y, b):
        return all(a[i] >= b[i] + (x > y) for i in b)

    latest = [len(w)]
    for letter in reversed(u):
        latest.insert(0, w.rindex(letter, 0, latest[0]))
    prefixes = {"": advanced(0, {0: 1})}
    for level in range(len(w) - len(u)):
        groups = defaultdict(dict)
        for x, ways in prefixes.items():
            for letter in {w[level + i] for i in ways}:
                if longer := advanced(level + 1, {i: n for i, n in ways.items() if w[level + i] == letter}):
                    groups[frozenset(longer)][x + letter] = longer
        prefixes = {
            y: b
            for group in groups.values()
            for y, b in group.items()
            if sum(beats(x, a, y, b) for x, a in group.items() if x != y) < k
        }
    return ranked([(v, ways[len(u)]) for v, ways in prefixes.items()], k)


@pytest.mark.parametrize("w", [fibonacci(34), thue_morse(33), "ab" * 16, "abc" * 11, "aab" * 11, "aabb" * 8])
def test_repetitive_words_with_their_many_ties(w):
    for u in (w[:8], w[1:14], w[::3]):
        listing = list(sf.multiplicities(w, u))
        for k in (1, 2, 7, 100, len(listing) - 1, len(listing) + 1):
            assert sf.most_common(w, u, k) == ranked(listing, k), (u, k)


@given(rngs, st.sampled_from(["ab", "aaab", "abc", "acgt", "abcdefgh"]), st.sampled_from([1, 2, 5, 40]))
def test_random_words_against_the_full_listing(rng, alphabet, k):
    w = random_word(rng, alphabet, 30 + 4 * len(set(alphabet)))
    u = random_factor(rng, w, rng.randint(3, 10))
    assert sf.most_common(w, u, k) == ranked(sf.multiplicities(w, u), k)


@pytest.mark.parametrize(
    ("alphabet", "length", "used", "k"),
    [("acgt", 260, 30, 1), ("acgt", 130, 20, 3), ("ab", 140, 70, 2), ("abcdefghij", 400, 25, 4)],
)
def test_sets_too_large_to_list(alphabet, length, used, k):
    for seed in range(3):
        rng = Random(seed)
        w = random_word(rng, alphabet, length)
        u = random_factor(rng, w, used)
        assert sf.most_common(w, u, k) == by_dominance(w, u, k)


@pytest.mark.parametrize("word", [fibonacci, thue_morse])
def test_the_counts_are_the_same_from_the_other_end(word):
    w, u = word(200), word(66)
    top, mirrored = sf.most_common(w, u, 10), sf.most_common(w[::-1], u[::-1], 10)
    assert top == ranked(top, 10)
    assert [count for _, count in mirrored] == [count for _, count in top]
    assert all(sf.multiplicity(w, u, v) == count for v, count in top)


def test_counts_that_no_double_holds():
    # The first block of w gives C(1200, 600) ways, about 2^1195, to each complement of the second.
    w, u = fibonacci(40), fibonacci(13)
    expected = [("c" * 600 + v, math.comb(1200, 600) * n) for v, n in ranked(sf.multiplicities(w, u), 50)]
    assert sf.most_common("c" * 1200 + w, "c" * 600 + u, 50) == expected


def test_ties_between_large_counts_are_in_order():
    # Each run may lose 20 or 21 letters alike, so all 20 ways to choose three of the six runs tie.
    w, u = "b".join(["a" * 41] * 6), "a" * 123
    losses = [[20 + (run in more) for run in range(6)] for more in combinations(range(6), 3)]
    tied = [("b".join("a" * (41 - lost) for lost in each), math.comb(41, 20) ** 6) for each in losses]
    assert sf.most_common(w, u, 7) == ranked(tied, 7)


@pytest.mark.parametrize("kind", [str, str.encode, tuple])
def test_a_stopped_search_keeps_the_best_complement_found(kind):
    w, u = kind(thue_morse(600)), kind(thue_morse(200))
    with pytest.raises(SearchLimitError, match="memory limit of 4 MiB") as stopped:
        sf.most_common(w, u, 3, limits=sf.Limits(memory=2**22))
    word, count = stopped.value.best
    assert type(word) is type(w)
    assert count == sf.multiplicity(w, u, word) > sf.multiplicity(w, u, w[200:])
    copy = pickle.loads(pickle.dumps(stopped.value))
    assert (type(copy), str(copy), copy.best) == (SearchLimitError, str(stopped.value), (word, count))


def test_a_search_that_is_stopped_at_once_has_found_nothing():
    with pytest.raises(SearchLimitError, match="memory limit") as stopped:
        sf.most_common(thue_morse(3000), thue_morse(1000), 1, limits=sf.Limits(memory=1000))
    assert stopped.value.best is None
