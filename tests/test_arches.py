import pytest
from oracles import embeds, words_of_length, words_up_to

import scatfact as sf

SMALL = [(w, letters) for letters, n in [("a", 4), ("ab", 8), ("abc", 7)] for w in words_up_to(letters, n)]


def test_arches_meet_their_definition():
    for w, alphabet in SMALL:
        found = sf.arch_factorization(w, alphabet)
        assert "".join(found.arches) + found.rest == w
        assert set(found.rest) < set(alphabet)
        for arch, inner, letter in zip(found.arches, found.inners, found.modus, strict=True):
            assert (set(arch), inner + letter) == (set(alphabet), arch)
            assert letter not in inner
        index = sf.universality_index(w, alphabet)
        assert index == len(found.arches)
        assert all(embeds(w, u) for u in words_of_length(alphabet, index))
        assert not all(embeds(w, u) for u in words_of_length(alphabet, index + 1))


def test_alphas_and_betas_make_up_the_arches_from_both_sides():
    for w, alphabet in SMALL:
        found = sf.alpha_beta_factorization(w, alphabet)
        left, right = sf.arch_factorization(w, alphabet), sf.arch_factorization(w[::-1], alphabet)
        assert tuple(a + b for a, b in zip(found.alphas[:-1], found.betas, strict=True)) == left.arches
        from_right = [(b + a)[::-1] for b, a in zip(found.betas, found.alphas[1:], strict=True)]
        assert tuple(reversed(from_right)) == right.arches
        assert (found.alphas[0][::-1], found.alphas[-1]) == (right.rest, left.rest)


def test_the_empty_word_and_other_kinds_of_words():
    assert sf.arch_factorization("") == ((), "")
    assert sf.alpha_beta_factorization("") == (("",), ())
    assert sf.universality_index("") == 0
    assert sf.arch_factorization(b"abba").modus == b"ba"
    assert sf.arch_factorization([1, None, 1]) == (((1, None),), (1,))
    assert sf.arch_factorization("ab", ["a", "b", 3]) == ((), "ab")
    assert [sf.universality_index("abab", given) for given in ("bab", {"a", "b"}, ["b", "a"])] == [2, 2, 2]


@pytest.mark.parametrize(
    "call",
    [
        sf.arch_factorization,
        sf.alpha_beta_factorization,
        sf.universality_index,
        sf.shortest_absent,
        sf.minimal_absent,
        lambda w, alphabet: sf.absent_factors(w, 2, alphabet),
    ],
)
def test_bad_alphabets(call):
    with pytest.raises(sf.InputError, match="lacks the letter 'c'"):
        call("abc", "ab")
    with pytest.raises(sf.InputError, match="lacks the letter 'a'"):
        call("abc", "")
    with pytest.raises(sf.InputError, match="the alphabet must be"):
        call("abc", 3)
