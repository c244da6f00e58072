"""A set in place of a word gives the union of the results for its words."""

import random
from functools import reduce
from itertools import combinations, product
from math import comb

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import boundary_lengths, embeds, random_factor, random_word, rngs, words_of_length, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel
alphabets = st.sampled_from(["a", "ab", "abc", "abcdef"])


def some_words(rng, alphabet, length):
    return {random_word(rng, alphabet, length) for _ in range(rng.choice([0, 1, 2, 3, 6]))}


def small_sets(length):
    words = words_of_length("ab", length)
    return [set(chosen) for count in range(len(words) + 1) for chosen in combinations(words, count)]


def union(sets):
    return set().union(*sets)


def assert_is(result, expected):
    assert list(result) == sorted(expected)
    assert (result.size, result.states) == (len(expected), oracles.minimal_states(expected))


def check_complement(W, U):
    expected = union(oracles.complement(w, u) for w in W for u in U)
    assert_is(sf.complement(sf.WordSet(W), sf.WordSet(U)), expected)
    assert sf.complement_size(sf.WordSet(W), sf.WordSet(U)) == len(expected)


def test_complements_of_all_small_sets():
    for W, U in product(small_sets(3), small_sets(0) + small_sets(1) + small_sets(2)[::2]):
        check_complement(W, U)


@given(rngs, alphabets)
def test_complements_of_random_sets(rng, alphabet):
    for _ in range(5):
        W, length = some_words(rng, alphabet, rng.randint(0, 9)), rng.randint(0, 4)
        U = some_words(rng, alphabet, length) | {random_factor(rng, w, length) for w in W if length <= len(w)}
        check_complement(W, U)


@given(rngs, st.sampled_from(["abc", "abcdefgh"]), boundary_lengths)
def test_long_sets_agree_with_their_single_words(rng, alphabet, length):
    W = [random_word(rng, alphabet, length + rng.choice([4, 12]))]
    W += [W[0][:cut] + random_word(rng, alphabet, 3) + W[0][cut + 3 :] for cut in (5, 20)][
        : rng.randint(0, 2)
    ]
    U = [random_factor(rng, rng.choice(W), length) for _ in range(rng.randint(1, 3))]
    expected = reduce(sf.WordSet.union, (sf.complement(w, u) for w in W for u in U))
    assert sf.complement(sf.WordSet(W), sf.WordSet(U)) == expected
    assert sf.complement_size(sf.WordSet(W), sf.WordSet(U)) == expected.size


@given(rngs, st.sampled_from(["ab", "abcd", "abcdefg"]), boundary_lengths)
def test_unknown_letters_agree_with_every_way_to_fill_them_in(rng, alphabet, length):
    w = random_word(rng, alphabet, length + rng.choice([1, 9]))
    classes = list(random_factor(rng, w, length))
    for place in rng.sample(range(length), 2):
        classes[place] = "".join(rng.sample(alphabet, rng.randint(2, len(alphabet))))
    U = sf.matching("".join(f"[{letters}]" for letters in classes))
    expected = reduce(sf.WordSet.union, (sf.complement(w, u) for u in U))
    assert (sf.complement(w, U), sf.complement_size(w, U)) == (expected, expected.size)


def test_deleting_any_letters_leaves_the_scattered_factors():
    w = random_word(random.Random(1), "ab", 200)
    assert sf.complement(w, sf.matching(".{140}", alphabet="ab")) == sf.scattered_factors(w, 60)


@pytest.mark.parametrize("unknown", [30, 31, 32, 33])
def test_runs_of_unknown_letters_around_the_width_of_a_window(unknown):
    w = random_word(random.Random(unknown), "ab", 60)
    pattern = sf.matching(f".{{{unknown}}}", alphabet="ab")
    assert sf.complement(w, pattern) == sf.scattered_factors(w, 60 - unknown)


def test_two_words_come_out_together_as_they_do_in_turn():
    rng = random.Random(1)
    w, u, v = (random_word(rng, "ACGT", length) for length in (120, 12, 12))
    assert sf.complement(w, sf.shuffle(u, v)) == sf.complement(sf.complement(w, u), v) != set()


def shuffled(words):
    return reduce(lambda so_far, v: union(oracles.shuffle(u, v) for u in so_far), words, {""})


@given(rngs, alphabets, st.integers(2, 5))
def test_shuffles_of_sets_and_of_many_words(rng, alphabet, count):
    sets = [some_words(rng, alphabet, rng.randint(0, 7 // count + (count == 4))) for _ in range(count)]
    assert_is(sf.shuffle(*map(sf.WordSet, sets)), union(map(shuffled, product(*sets))))


def test_shuffles_of_all_three_short_words():
    for words in product(words_up_to("ab", 2), repeat=3):
        assert_is(sf.shuffle(*words), shuffled(words))


@given(rngs, st.sampled_from(["ab", "abcd", "abcdefg"]), boundary_lengths)
def test_three_long_words_agree_with_two_and_then_one(rng, alphabet, length):
    words = [random_word(rng, alphabet, n) for n in rng.sample([length, 3, 2], 3)]
    assert sf.shuffle(*words) == sf.shuffle(sf.shuffle(*words[:2]), words[2])


@given(rngs, st.sampled_from(["a", "ab", "aaab", "acgt"]), st.sampled_from([14, 15, 16, 17, 33, 70]))
def test_three_words_whose_members_lie_far_apart(rng, alphabet, length):
    root = random_word(rng, alphabet, rng.choice([1, 2, 3, 5, length]))
    words = [(root * length)[: rng.choice([count, count // 2])] for count in (length, min(length, 20), 3)]
    rng.shuffle(words)
    words[0] += rng.choice(alphabet)
    assert sf.shuffle(*words) == sf.shuffle(sf.shuffle(*words[:2]), words[2])


def test_many_equal_words_shuffle_to_the_balanced_ones():
    assert sf.shuffle(*["()"] * 40).size == comb(80, 40) // 41


@given(rngs, alphabets)
def test_scattered_factors_of_sets(rng, alphabet):
    W = some_words(rng, alphabet, rng.randint(0, 10))
    for k in range(12):
        expected = {"".join(letters) for w in W for letters in combinations(w, k)}
        assert_is(sf.scattered_factors(sf.WordSet(W), k), expected)


@pytest.mark.parametrize("letters", [3, 62, 63, 64, 65, 130])
def test_scattered_factors_of_a_set_on_many_letters(letters):
    rng = random.Random(letters)
    W = [(*rng.sample(range(letters), letters), *rng.choices(range(letters), k=30)) for _ in range(3)]
    for k in (1, 2, letters + 28):
        expected = reduce(sf.WordSet.union, (sf.scattered_factors(w, k) for w in W))
        assert sf.scattered_factors(sf.WordSet(W), k) == expected


def test_scattered_factors_of_a_huge_set():
    w = random_word(random.Random(1), "ACGT", 70)
    assert sf.scattered_factors(sf.scattered_factors(w, 50), 30) == sf.scattered_factors(w, 30)


@given(rngs, st.sampled_from(["a", "ab", "abc"]))
def test_supersequences_of_sets(rng, alphabet):
    U = some_words(rng, alphabet, rng.randint(0, 4))
    for n in range(6):
        expected = {w for w in words_of_length(alphabet, n) if any(embeds(w, u) for u in U)}
        assert_is(sf.supersequences(sf.WordSet(U), n, alphabet), expected)


@given(rngs, alphabets, boundary_lengths, st.integers(0, 40))
def test_levenshteins_formula_does_not_depend_on_the_word(rng, alphabet, length, more):
    u, n = random_word(rng, alphabet, length), length + more
    ball = sf.supersequences(u, n, alphabet)
    assert ball.size == sum(comb(n, i) * (len(alphabet) - 1) ** i for i in range(more + 1))
    assert ball == sf.common_supersequences([u], n, alphabet)


def test_the_shortest_common_supersequences_of_two_reads():
    assert sf.common_supersequences(["ACT", "AGT"]) == {"ACGT", "AGCT"}


def check_common(operands, alphabet, longest):
    """An operand is a word, or a set of which any word will do."""
    arguments = [operand if isinstance(operand, str) else sf.WordSet(operand) for operand in operands]
    sets = [{operand} if isinstance(operand, str) else operand for operand in operands]
    above, below = [], []
    for n in range(longest + 1):
        words = words_of_length(alphabet, n)
        above.append({w for w in words if all(any(embeds(w, u) for u in U) for U in sets)})
        below.append({u for u in words if all(any(embeds(w, u) for w in W) for W in sets)})
        assert_is(sf.common_supersequences(arguments, n, alphabet), above[n])
        assert_is(sf.common_scattered_factors(arguments, n), below[n])
    if any(above) or not all(sets):
        assert_is(sf.common_supersequences(arguments), next(filter(None, above), set()))
    assert_is(sf.common_scattered_factors(arguments), next(filter(None, below[::-1]), set()))


def test_common_words_of_all_short_pairs():
    for words in combinations(words_up_to("ab", 3), 2):
        check_common(words, "ab", 5)


@given(rngs, st.sampled_from([("ab", 7), ("abc", 5)]), st.sampled_from([1, 2, 3, 4, 12]), st.booleans())
def test_common_words_of_random_words_and_sets(rng, shape, count, with_sets):
    alphabet, longest = shape
    make = [random_word, some_words][: 1 + with_sets]
    operands = [rng.choice(make)(rng, alphabet, rng.randint(longest // 3, longest - 2)) for _ in range(count)]
    check_common(operands, alphabet, longest)


@given(rngs, st.sampled_from(["ab", "abcd", "abcdefghijkl"]), boundary_lengths)
def test_common_words_of_long_reads_are_intersections(rng, alphabet, length):
    w = random_word(rng, alphabet, length + 3)
    reads = [random_factor(rng, w, length + rng.randint(-1, 1)) for _ in range(rng.randint(2, 4))]
    above = sf.common_supersequences(reads, len(w), alphabet)
    assert w in above
    assert above == reduce(
        sf.WordSet.intersection, (sf.supersequences(read, len(w), alphabet) for read in reads)
    )
    below = sf.common_scattered_factors(reads)
    for k, expected in ((below.length, below), (below.length + 1, set())):
        assert expected == reduce(sf.WordSet.intersection, (sf.scattered_factors(read, k) for read in reads))


def test_a_set_as_the_collection_asks_for_every_word():
    assert sf.common_supersequences(sf.scattered_factors("abcab", 3), 5) == {"abcab"}
    with pytest.raises(sf.LimitError, match="memory"):
        sf.common_supersequences(sf.matching("[ab]{100}"))


def test_results_follow_the_type_of_the_first_argument():
    assert list(sf.complement(b"abc", sf.WordSet([b"a", b"c"]))) == [b"ab", b"bc"]
    assert list(sf.complement(["a", "b", "go"], sf.WordSet(["a", "b"]))) == [("a", "go"), ("b", "go")]
    assert list(sf.complement(sf.WordSet([(3, 1), (2, 3)]), [3])) == [(1,), (2,)]
    assert list(sf.shuffle([2], sf.WordSet([(1,)]), [])) == [(1, 2), (2, 1)]
    assert list(sf.supersequences([2], 2, {1, 2})) == [(1, 2), (2, 1), (2, 2)]
    assert list(sf.supersequences("a", 2, ["a", "go"])) == [("a", "a"), ("a", "go"), ("go", "a")]
    assert list(sf.common_supersequences([b"a", sf.WordSet([b"b"])])) == [b"ab", b"ba"]
    assert list(sf.common_scattered_factors([["go", "a"], sf.WordSet(["a", "b"])])) == [("a",)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sf.common_supersequences([]), "no word"),
        (lambda: sf.common_supersequences("ACT"), "collection of words"),
        (lambda: sf.common_scattered_factors(["a"], -1), "k must not be negative"),
        (lambda: sf.common_supersequences(["ab", "c"], 4, "ab"), "lacks the letter 'c'"),
        (lambda: sf.supersequences(sf.WordSet(["a", "c"]), 4, "ab"), "lacks the letter 'c'"),
        (lambda: sf.supersequences("a", 1.5), "n must be an integer"),
        (lambda: sf.complement(b"ab", sf.WordSet(["a", "b"])), "share no letter"),
        (lambda: sf.multiplicity("ab", sf.WordSet(["a", "b"]), "a"), "not a WordSet"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(sf.InputError, match=message):
        call()


@pytest.mark.parametrize("limits", [sf.Limits(memory=2**21), sf.Limits(seconds=0.02)])
def test_explosions_stop_at_the_limits(limits):
    rng, w = random.Random(1), oracles.thue_morse(3000)
    words = [random_word(rng, "ab", 500) for _ in range(9)]
    for call, *arguments in [
        (sf.complement, w, sf.WordSet([w[:1000], w[1:1001]])),
        (sf.complement_size, sf.WordSet([w, w[::-1]]), sf.WordSet([w[:1000], w[1:1001]])),
        (sf.shuffle, *words),
        (sf.scattered_factors, sf.WordSet(words), 250),
        (sf.supersequences, sf.WordSet(words), 900),
        (sf.common_supersequences, words),
        (sf.common_scattered_factors, words),
    ]:
        with pytest.raises(sf.LimitError):
            call(*arguments, limits=limits)
