import math
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import random_factor, random_word, rngs

import scatfact as sf

pytestmark = pytest.mark.kernel


def prefix_table(w, u):
    """table[p][i] is the number of embeddings of u[:i] in w[:p]."""
    table = [[1] + [0] * len(u)]
    for letter in w:
        last = table[-1]
        table.append([1] + [last[i + 1] + last[i] * (letter == u[i]) for i in range(len(u))])
    return table


def check(w, u):
    before, after = prefix_table(w, u), prefix_table(w[::-1], u[::-1])[::-1]
    assert sf.binomial(w, u) == before[-1][-1]
    assert sf.position_counts(w, u) == [
        sum(before[p][i] * after[p + 1][len(u) - 1 - i] for i in range(len(u)) if u[i] == letter)
        for p, letter in enumerate(w)
    ]


@given(rngs, st.sampled_from(["ab", "aaaaaaab", "acgt"]), st.sampled_from([64, 65, 129, 256, 257, 300]))
def test_long_words_equal_the_table(rng, alphabet, length):
    w = random_word(rng, alphabet, length)
    check(w, random_factor(rng, w, rng.choice([0, 3, length // 8, length // 2, length - 5, length])))


def test_words_that_fall_into_pieces_of_many_sizes():
    rng = Random(1)
    blocks = [
        ("a" * 330, 150),
        ("b" * 9, 4),
        ("c" * 520, 200),
        ("dd" * 40, 80),
        ("e" * 300, 140),
        ("f" * 7, 0),
    ]
    w, u = "".join(block for block, _ in blocks), "".join(block[:used] for block, used in blocks)
    total = math.prod(math.comb(len(block), used) for block, used in blocks)
    assert sf.binomial(w, u) == total
    assert sf.position_counts(w, u) == [total * used // len(block) for block, used in blocks for _ in block]
    w = random_word(rng, "ab", 900)
    check(w, random_factor(rng, w, 200))
    check(w, u[:20] + "z")


def test_one_letter_at_every_width_of_a_count():
    # The counts pass each multiple of 64 bits, and of a block of moduli; 600 letters have 300 products each.
    for n in [
        *range(60, 75),
        *range(125, 140),
        *range(190, 202),
        *range(255, 266),
        *range(430, 442),
        600,
        1500,
    ]:
        assert sf.binomial("a" * n, "a" * (n // 2)) == math.comb(n, n // 2)
        assert sf.position_counts("a" * n, "a" * (n // 2)) == [math.comb(n - 1, n // 2 - 1)] * n


def test_a_million_letters_less_a_hundredth():
    w, u = ("abcd" * 24 + "eeef") * 10_000, ("abcd" * 24 + "eef") * 10_000
    total = 3**10_000
    assert sf.binomial(w, u, limits=sf.Limits(memory=2**24)) == total
    counts = sf.position_counts(w, u, limits=sf.Limits(memory=2**27))
    assert counts[:100] == counts[-100:] == [total] * 96 + [total // 3 * 2] * 3 + [total]
    with pytest.raises(sf.LimitError, match="memory limit"):
        sf.position_counts(w, u, limits=sf.Limits(memory=2**25))


@pytest.mark.parametrize("call", [sf.binomial, sf.position_counts])
def test_work_under_way_stops_at_the_time_limit(call):
    with pytest.raises(sf.LimitError, match="time limit"):
        call("ab" * 500_000, "ab" * 495_000, limits=sf.Limits(seconds=0.2))


def test_listed_positions_count_against_the_memory_limit(run):
    word = "a" * 10_000
    assert run("embeddings", word, word, "--max-memory", "1M").returncode == 3
    assert run("embeddings", word, word, "--max-memory", "1M", "--count").stdout.strip() == "1"
