import math
import operator
from collections import Counter
from collections.abc import Set
from itertools import combinations, islice, product
from random import Random

import oracles
import pytest
from hypothesis import given
from oracles import boundary_lengths, random_word, rngs, words_of_length

import scatfact as sf
from scatfact import WordSet

pytestmark = pytest.mark.kernel

ALGEBRA = [operator.and_, operator.or_, operator.sub, operator.xor]
COMPARISONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]
HUGE = sf.complement("ab" * 300, "a" * 150)


def subsets(words):
    return [set(chosen) for count in range(len(words) + 1) for chosen in combinations(words, count)]


def assert_is(found, words):
    ordered = sorted(words)
    assert list(found) == ordered
    assert list(reversed(found)) == ordered[::-1]
    assert (found.size, len(found), bool(found)) == (len(words), len(words), bool(words))
    assert found.states == oracles.minimal_states(words)
    assert [found[k] for k in range(-len(words), len(words))] == ordered * 2
    assert [found.index(word) for word in ordered] == list(range(len(words)))
    assert found == WordSet(words)
    assert hash(found) == hash(frozenset(words))


def test_every_set_of_binary_words_of_length_three():
    universe = words_of_length("ab", 3)
    for words in subsets(universe):
        found = WordSet([*words, *words])
        assert_is(found, words)
        assert {word for word in [*universe, "", "aaaa", "aac"] if word in found} == words


@pytest.mark.parametrize("length", [0, 1, 2])
def test_algebra_on_every_pair_of_small_sets(length):
    for a, b in product(subsets(words_of_length("ab", length)), repeat=2):
        for left, right in [(WordSet(a), WordSet(b)), (WordSet(a), b), (a, WordSet(b))]:
            assert [op(left, right) for op in ALGEBRA + COMPARISONS] == [
                op(a, b) for op in ALGEBRA + COMPARISONS
            ]
        assert WordSet(a).isdisjoint(WordSet(b)) == a.isdisjoint(b)


@given(rngs, boundary_lengths)
def test_algebra_on_long_words_with_different_letters(rng, length):
    halves = [tuple(rng.choices(range(rng.randint(1, 9), 10), k=length // 2)) for _ in range(5)]
    a, b = ({x + y for x, y in product(rng.sample(halves, 3), repeat=2)} for _ in range(2))
    for op in ALGEBRA:
        assert_is(op(WordSet(a), WordSet(b)), op(a, b))


def test_sets_that_share_no_length_or_type():
    text, longer, raw = WordSet(["ab"]), WordSet(["abc"]), WordSet([b"ab"])
    for other in (longer, raw, WordSet([("a", "bc")])):
        assert (text & other, text - other, text == other, text <= other) == (set(), text, False, False)
        with pytest.raises(sf.InputError, match="one length and type"):
            text | other
    assert text & {"ab", "abc", 7} == {"ab"}
    assert {"ab", "abc", 7} - text == {"abc", 7}
    assert text < {"ab", 7}
    assert WordSet() | raw == raw
    assert 7 not in text


@pytest.mark.parametrize(
    ("words", "message"), [(["ab", "abc"], "'ab' has 2 letters and 'abc' has 3"), ("ab", "list"), (3, "list")]
)
def test_bad_collections_are_refused(words, message):
    with pytest.raises(sf.InputError, match=message):
        WordSet(words)


def test_a_set_too_large_for_len():
    assert isinstance(HUGE, Set)
    assert HUGE.size == math.comb(300, 150)
    with pytest.raises(OverflowError, match=r"\.size"):
        len(HUGE)
    assert repr(HUGE).startswith("<WordSet of about 9.38e88 words of length 450: 'abab")
    assert len(repr(HUGE)) < 120
    assert HUGE[:3] == list(islice(HUGE, 3))
    assert HUGE[:-4:-1] == list(islice(reversed(HUGE), 3))
    less = HUGE - {HUGE[10**80]}
    assert less < HUGE
    assert less[10**80] == HUGE[10**80 + 1]
    assert hash(less | HUGE) == hash(HUGE)
    assert {HUGE[5]} < HUGE != {HUGE[5]}
    with pytest.raises(IndexError, match="out of range"):
        HUGE[HUGE.size]
    with pytest.raises(ValueError, match="not in the set"):
        HUGE.index("ab")
    with pytest.raises(sf.LimitError):
        HUGE[:]


@pytest.mark.parametrize("memory", [None, 3_000_000])
def test_rank_and_unrank_agree_with_binomials(memory):
    """With little memory, only the counts of every few levels are kept."""
    words = sf.complement("ab" * 600, "a" * 300)
    for word in words.sample(5, seed=1, limits=sf.Limits(memory=memory)):
        keeps_a = [len(part) for part in word.split("b")[:-1]]
        rank = sum(
            math.comb(599 - place, 299 - sum(keeps_a[:place]))
            for place in range(600)
            if not keeps_a[place] and sum(keeps_a[:place]) < 300
        )
        assert words.index(word) == rank
        assert words[rank] == word


def test_samples_are_distinct_seeded_and_uniform():
    words = WordSet(["aaa", "aab", "aac", "baa", "ccc"])
    assert sorted(words.sample(5)) == list(words)
    assert HUGE.sample(4, seed=7) == HUGE.sample(4, seed=7) != HUGE.sample(4, seed=8)
    rng = Random(0)
    pairs = Counter(tuple(words.sample(2, seed=rng)) for _ in range(4000))
    assert len(pairs) == 20
    assert sum((count - 200) ** 2 / 200 for count in pairs.values()) < 43.8  # chi-squared, p = 0.001
    assert WordSet().sample(0) == []
    with pytest.raises(sf.InputError, match="6 distinct words from 5"):
        words.sample(6)


def test_a_state_with_more_arcs_than_a_count_has_spare_bits():
    words = WordSet([(0, c, c % 2) for c in range(70_000)] + [(1, 1, 1)])
    assert (words.size, words.states) == (70_001, 6)
    assert words[-2] == (0, 69_999, 1)
    assert words.index((1, 1, 1)) == 70_000


def test_alphabet_and_length():
    words = sf.complement("xabxc", "xx")
    assert (words.alphabet, words.length) == (("a", "b", "c"), 3)
    assert WordSet([random_word(Random(0), "ab", 10).encode()]).alphabet == (97, 98)


def test_a_notebook_shows_words_as_text():
    page = WordSet(["<b>", "&$$"])._repr_html_()
    assert "2 words of length 3" in page
    assert "&lt;b&gt;" in page


def test_a_seq_is_looked_up_by_its_letters():
    from Bio.Seq import MutableSeq, Seq

    text, letters = sf.complement("ACGTT", "AT"), sf.complement(Seq("ACGTT"), Seq("AT"))
    assert (list(text), list(letters)) == (["CGT"], [("C", "G", "T")])
    for words in (text, letters):
        for word in ("CGT", Seq("CGT"), MutableSeq("CGT")):
            assert (word in words, words.index(word), words.intersection([word])) == (True, 0, words)
        assert not any(word in words for word in ("CGA", Seq("CG"), b"CGT"))
    assert letters != {"CGT"}  # equal sets must hash alike
    for call in (
        WordSet,
        lambda S: sf.recover_word("A", S),
        lambda S: sf.paper.recover_by_intersection("A", S),
    ):
        with pytest.raises(sf.InputError, match="collection of words"):
            call(Seq("CGT"))


def test_a_call_that_takes_no_set_says_so():
    with pytest.raises(sf.InputError, match="single word here, not a WordSet"):
        sf.multiplicity("abab", WordSet(["ab"]), "ab")
