"""Each step of the proof of Theorem C in docs/bound.md: three letters are left in at most five orders."""

from itertools import combinations

import oracles
import pytest
from hypothesis import given

from scatfact import complement_size
from scatfact.research import upper_bound, words
from scatfact.research.bounds import tables


def check_walk(w, kept):
    """The three facts about the head, for the walk that keeps these positions. It gives how many applied."""
    u, complement = oracles.delete(w, kept), "".join(w[p] for p in kept)
    head = next(w[:n] for n in range(len(w) + 1) if not u.startswith(w[:n]))
    inside = sum(p < len(head) for p in kept)
    for p in set(range(len(head))) - set(kept):
        assert w[p] == w[p - sum(earlier < p for earlier in kept)]
    assert inside
    assert sorted(head[-inside:]) == sorted(complement[:inside])
    if inside < 3 or len(set(complement)) < 3:
        return 2
    a, b, c = head[-3:]
    if complement not in (a + c + b, b + a + c):
        return 2
    assert kept[-1] == max(p for p in range(3, len(head)) if w[p] != w[p - 3])
    return 3


def test_the_steps_on_all_short_words():
    every_w = words("abcd", 8, up_to_renaming=True)
    assert {check_walk(w, kept) for w in every_w for kept in combinations(range(len(w)), 3)} == {2, 3}


@given(oracles.rngs)
def test_the_steps_and_the_bound_on_words_of_short_periods(rng):
    periods = ["".join(rng.sample("abc", rng.randint(1, 3))) for _ in range(4)]
    w = "".join((period * 6)[: rng.randint(1, 6)] for period in periods)
    for kept in combinations(range(len(w)), 3):
        check_walk(w, kept)
        assert complement_size(w, oracles.delete(w, kept)) <= 5


@pytest.mark.parametrize("padding", [0, 1, 13, 200])
def test_the_bound_is_attained_at_every_length(padding):
    w, u = "a" * padding + "abacbab", "a" * padding + "abab"
    assert complement_size(w, u) == 5
    assert [upper_bound(len(w), len(u), letters) for letters in (1, 2, 3, 4, None)] == [1, 3, 5, 5, 5]


def test_the_tables_agree():
    for letters, rows in tables()["maxima"]["by_alphabet_size"].items():
        assert {row[-4] for row in rows[7:]} == {3 if letters == "2" else 5}
