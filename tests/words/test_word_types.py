"""Words are compared by their letters, whatever holds them."""

import operator
import pickle
import warnings
from itertools import combinations, product

import pytest
from Bio.Seq import Seq

import scatfact as sf
from scatfact import WordSet
from scatfact.errors import MEMORY, SECONDS

ALGEBRA = [operator.and_, operator.or_, operator.sub, operator.xor]
SMALL_SETS = [set(words) for size in (1, 2) for words in combinations(["ab", "ba", "bc"], size)]


class SageWord:
    """As Sage's words are: no `Sequence`, and unequal to the tuple of their letters."""

    def __init__(self, letters):
        self._letters = tuple(letters)

    def __len__(self):
        return len(self._letters)

    def __iter__(self):
        return iter(self._letters)

    def is_subword_of(self, other):
        return sf.contains(other, self)


class SageSet(list):
    def cardinality(self):
        return len(self)


@pytest.mark.parametrize("op", ALGEBRA)
@pytest.mark.parametrize(
    ("left", "right"),
    [
        (str, tuple),
        (tuple, str),
        (str.encode, lambda word: tuple(word.encode())),
        (lambda word: tuple(word.encode()), str.encode),
    ],
)
def test_algebra_gives_the_type_of_the_left_set(op, left, right):
    for a, b in product(SMALL_SETS, repeat=2):
        first, second = set(map(left, a)), set(map(right, b))
        for x, y in [(WordSet(first), WordSet(second)), (WordSet(first), second), (first, WordSet(second))]:
            assert set(op(x, y)) == set(map(left, op(a, b)))
        assert WordSet(first).isdisjoint(WordSet(second)) == a.isdisjoint(b)
        assert (WordSet(first) <= WordSet(second)) == (a <= b)
        assert WordSet(first) != WordSet(second)
        assert WordSet(first) != second


def test_letters_that_fit_no_str_only_hinder_a_result_that_has_them():
    text, events = WordSet(["ab", "ba"]), WordSet([("a", "b"), ("open", "b")])
    assert (text & events, text - events) == ({"ab"}, {"ba"})
    assert events | text == {("a", "b"), ("b", "a"), ("open", "b")}
    with pytest.raises(sf.InputError, match="one length and type"):
        text | events


def test_a_result_for_a_seq_meets_a_pattern():
    found = sf.complement(Seq("GATTACA"), "TA") & sf.matching("G.*", 5, "ACGT")
    assert found == {tuple("GATAC"), tuple("GATCA")}


@pytest.mark.parametrize("holder", [Seq, SageWord])
def test_a_set_equals_one_of_foreign_words(holder):
    w, u = holder("GATTACA"), holder("TA")
    assert sf.recover_word(u, sf.complement(w, u)) == {w}
    assert {w} == WordSet(["GATTACA"])
    assert WordSet(["GATTACA"]) != {holder("GATTACC")}
    assert WordSet(["GATTACA", "GATTACC"]) != {Seq("GATTACA"), SageWord("GATTACA")}
    with pytest.raises(sf.InputError, match="collection of words"):
        sf.recover_word(u, w)


def test_a_set_of_words_is_not_taken_for_a_word():
    pairs = SageSet(map(SageWord, product("ab", repeat=2)))
    for words in (pairs, {"aa", "ab"}):
        with pytest.raises(sf.InputError, match=r"WordSet\(\.\.\.\)"):
            sf.complement(SageWord("abaab"), words)
    assert sf.complement(SageWord("abaab"), WordSet(pairs)).size == 6
    assert sf.universality_index("abba", SageSet("ab")) == 2


@pytest.mark.parametrize("call", [sf.binomial, sf.complement, sf.contains, sf.complement_size])
def test_letters_that_only_print_alike_are_warned_of_once(call):
    with pytest.warns(UserWarning, match="0 is not '0'") as caught:
        assert not call([0, 1, 1, 0], "01")
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert not call([0, 1, 1, 0], "ab")
        assert call([0, "1", 1], ["1"])
        assert WordSet([(1,), ("1",)]).size == 2


@pytest.mark.parametrize("as_letters", [str, lambda word: [f"event {letter}" for letter in word]])
def test_a_preview_shows_where_the_words_differ(as_letters):
    for words in (
        sf.complement(as_letters("GATTACA" * 30), as_letters("TAC" * 15)),
        WordSet([as_letters("a" * place + "b" + "a" * (999 - place)) for place in range(0, 1000, 80)]),
    ):
        rows = words._repr_html_().partition("<pre>")[2].splitlines()[:10]
        assert len(set(rows)) == 10
        assert max(map(len, rows)) <= 100


def test_writing_to_an_explanation_changes_nothing():
    facts = sf.render.explain("peelwheel", "peel")
    before = facts.to_json(), repr(facts)
    facts.position_counts[0] = 0
    facts.missing["size"] = "none"
    facts.to_json()["missing"]["size"] = "none"
    assert (facts.to_json(), repr(facts)) == before
    assert (facts.position_counts[0], facts.missing) == (7, {})


def test_an_error_words_only_its_own_advice():
    error = sf.LimitError.of(sf.LimitError.of("force=True is slow; raise ", SECONDS), " or ", MEMORY)
    for copy in (error, pickle.loads(pickle.dumps(error))):
        assert copy.advice == (SECONDS, MEMORY)
        assert str(copy) == "force=True is slow; raise Limits(seconds=...) or Limits(memory=...)"
        assert copy.for_command() == "force=True is slow; raise --timeout or --max-memory"
    assert sf.InputError("cannot read force=True").for_command() == "cannot read force=True"


@pytest.mark.parametrize(
    ("w", "u"), [("abab", ["ab", "ba"]), (["abab"], "ab"), (b"abab", [b"ab"]), ([1, 2], [(1,), (2,)])]
)
def test_a_list_of_words_is_doubted_as_a_word(w, u):
    with pytest.warns(sf.InputWarning, match=r"is one letter; .* WordSet"):
        assert sf.complement_size(w, u) == 0


@pytest.mark.filterwarnings("error")
def test_tokens_are_not_doubted():
    assert sf.complement_size(["a", "b"], ["ab"]) == sf.complement_size("ab", ["c"]) == 0


def test_a_record_stands_for_its_word():
    assert sf.complement(sf.Record("r1", "abab"), sf.Record("r2", "ab", "II")) == {"ab", "ba"}
