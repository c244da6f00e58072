from itertools import islice

import oracles
import pytest
from hypothesis import given

import scatfact as sf
from scatfact.research import counterexample, fixed_point, pairs, words


def test_words_and_pairs_against_their_definitions():
    every = list(oracles.words_up_to("abc", 5))
    assert list(words("cabc", 5)) == every
    assert list(pairs("cabc", 5)) == [(w, u) for w in every for u in every if oracles.embeds(w, u)]


def test_up_to_renaming_there_are_as_many_words_as_partitions_of_the_positions():
    lengths = [len(w) for w in words("abcdef", 6, up_to_renaming=True)]
    assert [lengths.count(n) for n in range(7)] == [1, 1, 2, 5, 15, 52, 203]


@pytest.mark.parametrize("alphabet", ["ba", b"abc", [1, 0], {"y", "x"}])
@pytest.mark.parametrize("renaming", [False, True])
def test_counterexample_tries_just_these_pairs(alphabet, renaming):
    tried = []
    counterexample(lambda *pair: tried.append(pair) or True, alphabet, 4, up_to_renaming=renaming)
    assert tried == list(pairs(alphabet, 4, up_to_renaming=renaming))


def test_they_are_lazy():
    assert list(islice(words("ab", 10**30), 3)) == ["", "a", "b"]
    assert next(pairs("ab", 10**30)) == ("", "")


@pytest.mark.parametrize("generator", [words, pairs])
@pytest.mark.parametrize("arguments", [("", 3), (2, 3), ("ab", -1), ("ab", 2.5)])
def test_bad_input_is_refused_before_the_first_word(generator, arguments):
    with pytest.raises(sf.InputError):
        generator(*arguments)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 64, 1000])
def test_the_famous_fixed_points(n):
    assert fixed_point({"a": "ab", "b": "ba"}, n) == oracles.thue_morse(n)
    assert fixed_point({"a": "ab", "b": "a"}, n) == oracles.fibonacci(n)


@given(oracles.rngs)
def test_a_fixed_point_is_the_limit_of_applying_the_morphism(rng):
    morphism = {letter: oracles.random_word(rng, "abc", rng.randrange(4)) for letter in "bac"}
    morphism["b"] = "b" + morphism["b"]
    n, w = rng.randrange(60), "b"
    for _ in range(200):
        w = "".join(morphism[letter] for letter in w)[: n + 1]
    if len(w) >= n:
        assert fixed_point(morphism, n) == w[:n]
    else:
        with pytest.raises(sf.InputError, match=f"has only {len(w)} letter"):
            fixed_point(morphism, n)


def test_a_fixed_point_has_the_type_of_the_images():
    assert fixed_point({97: b"ab", 98: b"a"}, 4) == b"abaa"
    assert fixed_point({"up": ["up", "down"], "down": ["up"]}, 3) == ("up", "down", "up")


@pytest.mark.parametrize(
    ("morphism", "n", "message"),
    [
        ({"a": "ba", "b": "a"}, 5, "'ba' must start with it"),
        ({"a": ""}, 5, "must start with it"),
        ({"a": "ab"}, 1, "lacks the key 'b'"),
        ({0: "01", 1: "10"}, 5, "lacks the key '0'"),
        ({"a": "ab", "b": ""}, 3, "has only 2 letters"),
        ({}, 5, "a morphism is a dict"),
        ("a->ab,b->a", 5, "a morphism is a dict"),
        ({"a": 1}, 5, "a word must be"),
        ({"a": "aa"}, -1, "n must not be negative"),
    ],
)
def test_bad_morphisms(morphism, n, message):
    with pytest.raises(sf.InputError, match=message):
        fixed_point(morphism, n)


def test_a_fixed_point_too_long_to_hold_is_refused():
    with pytest.raises(sf.LimitError, match="memory limit"):
        fixed_point({"a": "aa"}, 10**30)
    with pytest.raises(sf.LimitError, match="time limit"):
        fixed_point({"a": "ab", "b": "b"}, 10**7, limits=sf.Limits(seconds=0.01, memory=10**9))
