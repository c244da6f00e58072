import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import rngs, thue_morse, words_up_to

import scatfact as sf
from scatfact.repetitions import find_square


def square_free(length):
    """Thue's word: the steps of the Thue–Morse word."""
    return "".join("abc"[ord(b) - ord(a)] for a, b in pairwise(thue_morse(length + 1)))


def check_squares(w):
    assert sf.is_square_free(w) == (re.search(r"(.+)\1", w, re.DOTALL) is None)
    if found := find_square(w):
        start, half = found
        assert w[start : start + 2 * half] == 2 * w[start : start + half] != ""


# The codes of the second alphabet also match each other at places where no letter starts.
@pytest.mark.parametrize("alphabet", ["abc", "\0\x01\u0100"])
def test_all_small_words(alphabet):
    for w in words_up_to(alphabet, 8):
        check_squares(w)
        assert sf.condense(w) == re.sub(r"(.)\1+", r"\1", w)
        assert sf.has_letter_square(w) == any(c + c in w for c in alphabet)


def test_a_lone_square_is_found_at_every_place_and_length():
    for half in range(1, 40):
        for start in range(18):
            w = [*range(-start, 0), *range(half), *range(half)]
            assert find_square(w) == (start, half)
            assert sf.is_square_free(w[:-1])


@given(rngs, st.integers(10, 300))
def test_long_words_with_few_squares(rng, length):
    w = square_free(1000)[rng.randrange(500) :][:length]
    assert sf.is_square_free(w)
    for cut in rng.sample(range(length), 2):
        check_squares(w + w[cut:])
        check_squares(w + w[cut:-1])


def test_other_kinds_of_words_and_limits():
    assert sf.condense(b"aab") == b"ab"
    assert sf.condense([1, 1.0, None, None]) == (1, None)
    assert not sf.has_letter_square([-1, -2])  # equal hashes
    with pytest.raises(sf.LimitError):
        sf.is_square_free(square_free(10**5), limits=sf.Limits(seconds=0.001))
