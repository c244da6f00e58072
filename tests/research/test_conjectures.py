import re
import time
from concurrent.futures import ThreadPoolExecutor

import oracles
import pytest

import scatfact as sf
from scatfact.workers.parallel import workers


def pairs_tried(*arguments, **options):
    pairs = []
    assert sf.research.counterexample(lambda *pair: pairs.append(pair) or True, *arguments, **options) is None
    return pairs


def few_complements(w, u):
    return len(oracles.complement(w, u)) < 6


def test_every_pair_is_tried_once_and_in_order():
    words = oracles.words_up_to("abc", 5)
    assert pairs_tried("cabc", 5) == [(w, u) for w in words for u in words if oracles.embeds(w, u)]


def test_renaming_keeps_the_first_word_of_each_pattern():
    def renamed(w):
        return w.translate(dict(zip(map(ord, dict.fromkeys(w)), "abcd", strict=False)))

    expected = [(w, u) for w, u in pairs_tried("abcd", 5) if renamed(w) == w]
    assert pairs_tried("abcd", 5, up_to_renaming=True) == expected


def test_where_picks_the_words():
    assert pairs_tried("ab", 3, where=lambda w: w == "ba") == [("ba", u) for u in ("", "a", "b", "ba")]


def test_the_bound_on_the_length_is_inclusive():
    assert sf.research.counterexample(lambda w, u: u in w, "ab", 2) is None
    assert sf.research.counterexample(lambda w, u: u in w, "ab", 3) == ("aba", "aa")
    assert sf.research.counterexample(lambda w, u: False, "ab", 0) == ("", "")


@pytest.mark.parametrize(
    ("alphabet", "expected"),
    [(b"ba", (b"ab", b"a")), ([1, 0], ((0, 1), (0,))), ({"y", "x"}, (("x", "y"), ("x",)))],
)
def test_words_take_the_type_of_the_alphabet(alphabet, expected):
    assert sf.research.counterexample(lambda w, u: len(set(w)) < 2 or not u, alphabet, 3) == expected


def test_the_answer_does_not_depend_on_the_executor():
    expected = sf.research.counterexample(few_complements, "ab", 12)
    assert len(expected[0]) == 7
    with workers(jobs=2) as executor:
        assert sf.research.counterexample(few_complements, "ab", 12, executor=executor) == expected
        with pytest.raises(sf.InputError, match="top level of a module"):
            sf.research.counterexample(lambda w, u: True, "ab", 3, executor=executor)


def test_a_later_part_that_finishes_first_does_not_win():
    def slow_at_first(w, u):
        time.sleep(0.1 * (w == ""))
        return len(w) < 5

    with ThreadPoolExecutor(4) as executor:
        assert sf.research.counterexample(slow_at_first, "ab", 10, executor=executor) == ("aaaaa", "")


def test_an_error_in_the_claim_names_the_pair():
    with pytest.raises(IndexError) as caught:
        sf.research.counterexample(lambda w, u: not w or u[0], "ab", 3)
    assert caught.value.__notes__ == ["in the claim, at w = 'a' and u = ''"]


@pytest.mark.parametrize("where", [None, lambda w: False])
def test_time_limit(where):
    with pytest.raises(sf.LimitError, match=r"time limit of 0\.05 s"):
        sf.research.counterexample(
            lambda w, u: True, "ab", 10**9, where=where, limits=sf.Limits(seconds=0.05)
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("ab", "ab", 3), "claim must be a function"),
        ((max, "", 3), "at least one letter"),
        ((max, 2, 3), "alphabet must be"),
        ((max, "ab", -1), "max_length must not be negative"),
        ((max, "ab", 2.5), "max_length must be an integer"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(sf.InputError, match=message):
        sf.research.counterexample(*arguments)


def asserts(w, u=""):
    assert u in w


def test_a_claim_that_returns_none_is_false_with_a_warning():
    with pytest.warns(
        sf.InputWarning, match="returned None at w = '' and u = ''.*in place of `assert X`"
    ) as seen:
        assert sf.research.counterexample(asserts, "ab", 3) == ("", "")
    assert seen[0].filename == __file__
    with workers(jobs=2) as executor, pytest.warns(sf.InputWarning, match="returned None"):
        sf.research.counterexample(asserts, "ab", 3, executor=executor)
    with pytest.warns(sf.InputWarning, match="returned None at w = 'aa'"):
        assert sf.research.counterexample(lambda w, u: True if len(w) < 2 else None, "ab", 3) == ("aa", "")


def test_a_where_that_only_returns_none_gets_a_warning():
    with pytest.warns(sf.InputWarning, match="no pair was tried"):
        assert sf.research.counterexample(lambda w, u: False, "ab", 7, where=asserts) is None


@pytest.mark.filterwarnings("error")
def test_a_verdict_gets_no_warning():
    assert sf.research.counterexample(lambda w, u: 0, "ab", 3) == ("", "")
    assert sf.research.counterexample(lambda w, u: True, "ab", 7, where=re.compile("aa$").match) is None
