"""What docs/toolbox.md says of types, of sizes and of the smallest words."""

from itertools import chain

import pytest
from oracles import words_up_to

import scatfact as sf


@pytest.mark.parametrize(
    ("w", "kind"),
    [
        ("abab", str),
        (b"abab", bytes),
        (bytearray(b"abab"), bytes),
        (["a", "b"] * 2, tuple),
        (range(4), tuple),
    ],
)
def test_the_type_of_the_words_that_come_back(w, kind):
    words = chain(
        sf.shuffle(w, w),
        sf.iter_shuffles(w, w),
        sf.shuffle_roots([*w, *w] if isinstance(w, range) else w),
        sf.scattered_factors(w, 2),
        sf.absent_factors(w, 3),
        sf.shortest_absent(w),
        sf.minimal_absent(w),
        sf.k_deck(w, 2),
        sf.common_scattered_factors([w, w[1:]]),
        sf.arch_factorization(w).arches,
        sf.alpha_beta_factorization(w).alphas,
        [sf.perfect_shuffle(w, w), sf.simon_normal_form(w, 1), sf.condense(w)],
        [sf.distinguishing_factor(w, w[1:])],
    )
    assert set(map(type, words)) == {kind}


def test_the_numbers_of_states():
    for w in words_up_to("abc", 6):
        for k in range(len(w) + 1):
            most = (k + 1) * (len(w) - k + 1)
            assert sf.scattered_factors(w, k).states <= most
            assert sf.absent_factors(w, k, "abc").states <= most + k + 1


def test_a_letter_that_the_word_lacks():
    for w in ("", "abab"):
        assert sf.arch_factorization(w, "abc").arches == ()
        assert sf.alpha_beta_factorization(w, "abc").alphas == (w,)
        assert "c" in sf.shortest_absent(w, "abc")


def test_one_letter():
    found = sf.alpha_beta_factorization("aaa")
    assert found.betas == sf.arch_factorization("aaa").arches == ("a",) * 3
    assert found.alphas == ("",) * 4


def test_the_empty_word():
    assert (sf.universality_index(""), sf.shortest_absent("").size, list(sf.minimal_absent(""))) == (0, 0, [])
    assert (sf.is_square_free(""), sf.shuffle_root(""), list(sf.scattered_factors("ab", 0))) == (
        True,
        "",
        [""],
    )
    assert sf.simon_congruent("", "ab", 0)
