import tracemalloc
from itertools import combinations, product

import oracles
import pytest
from hypothesis import given

import scatfact as sf
from scatfact.paper import (
    disjoint_embedding_table,
    prefix_table,
    recover_by_intersection,
    suffix_table,
    trace_back,
)

SMALL_PAIRS = [
    *product(oracles.words_up_to("ab", 5), oracles.words_up_to("ab", 3)),
    *product(oracles.words_up_to("abc", 3), oracles.words_up_to("abc", 2)),
]


def test_prefix_table_of_the_paper():
    assert [row[1:] for row in prefix_table("ananas", "as")] == [
        [{"a"}, {"an"}, {"ana"}, {"anan"}, {"anana"}, {"ananas"}],
        [{""}, {"n"}, {"an", "na"}, {"ann", "nan"}, {"anna", "nana", "anan"}, {"annas", "nanas", "anans"}],
        [set(), set(), set(), set(), set(), {"anna", "nana", "anan"}],
    ]


def test_suffix_table_of_the_paper():
    assert [row[:-1] for row in suffix_table("ababa", "aba")] == [
        [{"ababa": 1}, {"baba": 1}, {"aba": 1}, {"ba": 1}, {"a": 1}],
        [{"baba": 1, "abba": 1, "abab": 1}, {"bba": 1, "bab": 1}, {"ba": 1, "ab": 1}, {"b": 1}, {"": 1}],
        [{"aba": 2, "aab": 1}, {"ba": 2, "ab": 1}, {"a": 1}, {"": 1}, {}],
        [{"ba": 2, "ab": 2}, {"b": 1}, {"": 1}, {}, {}],
    ]


def test_every_cell_equals_its_definition():
    for w, u in SMALL_PAIRS:
        full, pruned, counts = prefix_table(w, u), prefix_table(w, u, prune=True), suffix_table(w, u)
        for i, j in product(range(len(u) + 1), range(len(w) + 1)):
            assert full[i][j] == oracles.complement(w[:j], u[:i])
            assert pruned[i][j] == (full[i][j] if oracles.embeds(w[j:], u[i:]) else set())
            assert counts[i][j] == oracles.multiplicities(w[j:], u[len(u) - i :])


@given(oracles.rngs)
def test_tables_agree_with_the_kernel(rng):
    w = oracles.random_word(rng, "abc", rng.randrange(16))
    u = oracles.random_factor(rng, w, rng.randint(0, len(w)))
    assert prefix_table(w, u)[-1][-1] == prefix_table(w, u, prune=True)[-1][-1] == set(sf.complement(w, u))
    assert suffix_table(w, u)[-1][0] == dict(sf.multiplicities(w, u))


def test_pruning_keeps_cells_small():
    w = "ab" * 12
    assert max(len(cell) for row in prefix_table(w, w) for cell in row) == 466
    assert max(len(cell) for row in prefix_table(w, w, prune=True) for cell in row) == 1


def test_intersection_equals_trying_every_u():
    for w, length in product(oracles.words_up_to("ab", 5), range(4)):
        words = oracles.words_of_length("ab", length)
        factors = oracles.words_of_length("ab", len(w) - length) if length <= len(w) else []
        for S in (*combinations(words, 1), *combinations(words, 2), words):
            steps = recover_by_intersection(w, S)
            assert steps.complements == {v: oracles.complement(w, v) for v in S}
            assert steps.candidates == {u for u in factors if oracles.complement(w, u) >= set(S)}
            assert steps.solutions == {u for u in factors if oracles.complement(w, u) == set(S)}


def test_disjoint_embedding_table_equals_its_definition():
    pairs = [(w[:cut], w[cut:]) for w in oracles.words_of_length("ab", 4) for cut in range(3)]
    for some in combinations(pairs, 2):
        table = disjoint_embedding_table(some)
        assert next(iter(table)) == some
        for cell, value in table.items():
            assert value == bool(oracles.shuffle(*cell[0]) & oracles.shuffle(*cell[1]))
        assert trace_back(table) in (oracles.shuffle(*some[0]) & oracles.shuffle(*some[1]) or [None])


@given(oracles.rngs)
def test_recovery_agrees_with_the_kernel(rng):
    w = oracles.random_word(rng, "abc", rng.randrange(11))
    u = oracles.random_factor(rng, w, rng.randint(0, len(w)))
    everything = sf.complement(w, u)
    S = everything.sample(min(3, everything.size), seed=rng.randrange(100))
    assert u in recover_by_intersection(w, everything).solutions
    assert recover_by_intersection(w, S).candidates == {
        x for x in sf.complement(w, S[0]) if all(v in sf.complement(w, x) for v in S)
    }
    found = trace_back(disjoint_embedding_table((v, u) for v in S))
    assert all(v in sf.complement(found, u) for v in S)


def test_long_words_need_no_recursion():
    assert trace_back(disjoint_embedding_table([("a" * 3000, "b"), ("b", "a" * 3000)])) == "a" * 3000 + "b"


@pytest.mark.parametrize("word", [str.encode, lambda text: tuple((c, 0) for c in text)])
def test_words_of_other_types(word):
    assert prefix_table(word("aba"), word("a"))[-1][-1] == {word("ab"), word("ba")}
    assert suffix_table(word("aab"), word("a"))[-1][0] == {word("ab"): 2}
    assert recover_by_intersection(word("aba"), [word("a")]).solutions == {word("ab"), word("ba")}
    assert trace_back(disjoint_embedding_table([(word("b"), word("a")), (word("ab"), word(""))])) == word(
        "ab"
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prefix_table(5, "a"), "a word must be"),
        (lambda: suffix_table("a", "a", limits=5), "limits must be"),
        (lambda: recover_by_intersection("ab", []), "at least one word"),
        (lambda: recover_by_intersection("ab", "ab"), "collection of words"),
        (lambda: recover_by_intersection("ab", ["a", "ab"]), "one length"),
        (lambda: disjoint_embedding_table([]), "at least one pair"),
        (lambda: disjoint_embedding_table(3), "collection of pairs"),
        (lambda: disjoint_embedding_table(["ab"]), "two words"),
        (lambda: disjoint_embedding_table([("a", "b"), ("a", "")]), "one total length"),
        (lambda: trace_back([("a", "b")]), "disjoint_embedding_table"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sf.InputError, match=message):
        call()


W = oracles.thue_morse(120)
EXPLOSIONS = [
    lambda limits: prefix_table(W, W[:40], limits=limits),
    lambda limits: prefix_table(tuple(W), tuple(W[:40]), prune=True, limits=limits),
    lambda limits: suffix_table(W, W[:40], limits=limits),
    lambda limits: recover_by_intersection(W, [W[:40]], limits=limits),
    lambda limits: recover_by_intersection(W, sf.complement(W, W[:40]), limits=limits),
    lambda limits: disjoint_embedding_table([("a" * k, "a" * (40 - k)) for k in range(40)], limits=limits),
]


@pytest.mark.parametrize("call", EXPLOSIONS)
def test_memory_limit_holds(call):
    tracemalloc.start()
    try:
        with pytest.raises(sf.LimitError, match="memory limit"):
            call(sf.Limits(memory=2**21))
        assert tracemalloc.get_traced_memory()[1] < 2**21 * 1.1
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("call", EXPLOSIONS)
def test_time_limit_holds(call):
    with pytest.raises(sf.LimitError, match="time limit"):
        call(sf.Limits(seconds=0.02))


@pytest.mark.parametrize("table", [prefix_table, suffix_table])
def test_a_table_with_too_many_cells_is_refused_at_once(table):
    with pytest.raises(sf.LimitError, match="memory limit"):
        table("a" * 10**6, "b" * 10**6)
