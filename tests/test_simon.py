from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import random_word, rngs, words_up_to

import scatfact as sf
from scatfact.limits import start_budget
from scatfact.simon import _normal_form


def spectrum(w, k):
    return frozenset(u for length in range(k + 1) for u in combinations(w, length))


def normal_form(w, k):
    return tuple(_normal_form(w.encode(), k, start_budget(None)))


@pytest.mark.parametrize("k", range(6))
@pytest.mark.parametrize(("alphabet", "length"), [("ab", 9), ("abc", 7), ("abcd", 5)])
def test_normal_forms_split_all_small_words_as_their_subsequences_do(alphabet, length, k):
    pairs = {(normal_form(w, k), spectrum(w, k)) for w in words_up_to(alphabet, length)}
    assert len(pairs) == len({form for form, _ in pairs}) == len({found for _, found in pairs})


def test_numbers_of_classes_are_oeis_a229954():
    def classes(alphabet):
        found, pending = {()}, [""]
        for w in pending:
            for letter in alphabet:
                if (form := normal_form(w + letter, 2)) not in found:
                    found.add(form)
                    pending.append(w + letter)
        return len(found)

    assert [classes("abcd"[:n]) for n in range(1, 5)] == [3, 16, 152, 2326]


@given(rngs, st.sampled_from(["ab", "aaab", "abc", "abcdef"]), st.integers(2, 150))
def test_long_words_agree_with_their_sets_of_subsequences(rng, alphabet, length):
    x = random_word(rng, alphabet, length)
    cut = rng.randrange(length - 1)
    for middle in (x[cut + 1] + x[cut], x[cut], x[cut : cut + 2] * 2):
        y = x[:cut] + middle + x[cut + 2 :]
        differs = (k for k in range(length + 3) if sf.scattered_factors(x, k) != sf.scattered_factors(y, k))
        first = next(differs, 10**30)
        assert sf.simon_congruent(x, y, first - 1)
        assert sf.simon_congruent(x, y, first) == (x == y)


def test_edges():
    assert sf.simon_congruent("", "abc", 0)
    assert not sf.simon_congruent("", "a", 1)
    assert sf.simon_congruent([1, None], (None, 1, 1), 1)
    with pytest.raises(sf.InputError, match="negative"):
        sf.simon_congruent("a", "a", -1)
    with pytest.raises(sf.LimitError):
        sf.simon_congruent("ab" * 10**6, "ba", 5, limits=sf.Limits(seconds=0.01))
