from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import random_word, rngs, words_up_to

import scatfact as sf


def spectrum(w, k):
    return frozenset(u for length in range(k + 1) for u in combinations(w, length))


@pytest.mark.parametrize("k", range(6))
@pytest.mark.parametrize(("alphabet", "length"), [("ab", 9), ("abc", 7), ("abcd", 5)])
def test_the_normal_form_is_the_first_word_with_the_same_subsequences(alphabet, length, k):
    first = {}
    for w in words_up_to(alphabet, length):  # shortest first, then in order
        assert sf.simon_normal_form(w, k) == first.setdefault(spectrum(w, k), w)


def test_numbers_of_classes_are_oeis_a229954():
    def classes(alphabet):
        found, pending = {""}, [""]
        for w in pending:
            for letter in alphabet:
                if (form := sf.simon_normal_form(w + letter, 2)) not in found:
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


@given(rngs, st.sampled_from(["ab", "aaab", "abc", "abcdef"]), st.integers(1, 150))
def test_no_deletion_or_swap_improves_the_normal_form_of_a_long_word(rng, alphabet, length):
    w = random_word(rng, alphabet, length)
    k = rng.randint(1, min(length, length // 3 + 2))
    form, factors = sf.simon_normal_form(w, k), sf.scattered_factors(w, k)
    assert sf.scattered_factors(form, k) == factors
    for p in rng.sample(range(len(form)), min(len(form), 10)):
        assert sf.scattered_factors(form[:p] + form[p + 1 :], k) != factors
        swapped = form[:p] + form[p : p + 2][::-1] + form[p + 2 :]
        assert swapped >= form or sf.scattered_factors(swapped, k) != factors


def test_edges():
    assert sf.simon_normal_form("", 3) == sf.simon_normal_form("abc", 0) == ""
    assert sf.simon_normal_form(b"cbcab", 1) == b"abc"
    assert sf.simon_normal_form([10, 9, 10], 1) == (9, 10)
    assert sf.simon_normal_form("baab", 10**30) == "baab"
    with pytest.raises(sf.LimitError, match="memory"):
        sf.simon_normal_form("ab" * 10**5, 5, limits=sf.Limits(memory=2**20))
    assert sf.simon_congruent("", "abc", 0)
    assert not sf.simon_congruent("", "a", 1)
    assert sf.simon_congruent([1, None], (None, 1, 1), 1)
    with pytest.raises(sf.InputError, match="negative"):
        sf.simon_congruent("a", "a", -1)
    with pytest.raises(sf.LimitError):
        sf.simon_congruent("ab" * 10**6, "ba", 5, limits=sf.Limits(seconds=0.01))


def first_difference(w, v):
    differences = spectrum(w, len(w)) ^ spectrum(v, len(v))
    return "".join(min(differences, key=lambda u: (len(u), u))) if differences else None


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 6), ("abc", 4)])
def test_the_distinguishing_factor_of_all_short_words(alphabet, length):
    for w, v in product(words_up_to(alphabet, length), repeat=2):
        assert sf.distinguishing_factor(w, v) == first_difference(w, v)


@given(rngs, st.sampled_from(["ab", "aaab", "abc", "abcdefgh"]), st.integers(2, 150))
def test_the_distinguishing_factor_of_long_words_is_the_first_of_their_sets_to_differ(rng, alphabet, length):
    w = random_word(rng, alphabet, length)
    cut = rng.randrange(length)
    pieces = [w[start : start + 4] for start in range(0, length, 4)]
    for v in (
        w[:cut] + w[cut + 1 :],
        w[:cut] + random_word(rng, alphabet, 3) + w[cut:],
        "".join("".join(rng.sample(piece, len(piece))) for piece in pieces) + w[-1],
        random_word(rng, alphabet, length + 1),
    ):
        found = sf.distinguishing_factor(w, v)
        assert sf.simon_congruent(w, v, len(found) - 1)
        assert found == (sf.scattered_factors(w, len(found)) ^ sf.scattered_factors(v, len(found)))[0]


def test_the_distinguishing_factor_of_long_words_and_of_many_letters():
    assert sf.distinguishing_factor("a" * 20_000, "a" * 20_001) == "a" * 20_001
    w = list(range(20_000, 0, -1))
    assert sf.distinguishing_factor(w, [*w[:-2], 1, 2]) == (1, 2)
    assert sf.distinguishing_factor(b"ab", b"ba") == b"ab"


@pytest.mark.parametrize("limits", [sf.Limits(seconds=0.01), sf.Limits(memory=10**6)])
def test_the_distinguishing_factor_keeps_the_limits(limits):
    with pytest.raises(sf.LimitError):
        sf.distinguishing_factor("ab" * 10**6, "ba" * 10**6, limits=limits)
