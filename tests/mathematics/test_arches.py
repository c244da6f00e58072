import gc
import weakref
from random import Random

import pytest
from oracles import embeds, words_of_length, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel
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


def arches_by_sets(w):
    arches, start, seen, size = [], 0, set(), len(set(w))
    for end, letter in enumerate(w, 1):
        seen.add(letter)
        if len(seen) == size:
            arches.append(w[start:end])
            start, seen = end, set()
    return tuple(arches), w[start:]


@pytest.mark.parametrize(
    "spell",
    [
        bytes,
        tuple,
        lambda numbers: "".join(chr(n) for n in numbers),
        lambda numbers: "".join(chr(0x4E00 + 64 * n) for n in numbers),
        lambda numbers: "".join(chr(65 + 0x10000 * n) for n in numbers),
        lambda numbers: tuple(f"event {n}" for n in numbers),  # equal letters that are different objects
        lambda numbers: tuple((float, int)[place % 2](-n) for place, n in enumerate(numbers)),
    ],
)
def test_long_words_of_each_kind(spell):
    rng = Random(0)
    for size, late in [(1, 0), (2, 0), (5, 1), (16, 0), (16, 1)]:
        numbers = rng.choices(range(size), k=3000)
        numbers[1000:3000:500] = [size * late] * 4  # a letter that comes late cancels the arches before it
        w = spell(numbers)
        arches, rest = arches_by_sets(w)
        assert sf.arch_factorization(w) == (arches, rest)
        assert sf.universality_index(w) == len(arches)
        alphas, betas = sf.alpha_beta_factorization(w)
        assert (tuple(a + b for a, b in zip(alphas, betas, strict=False)), alphas[-1]) == (arches, rest)
        from_right = tuple((b + a)[::-1] for b, a in zip(betas, alphas[1:], strict=True))[::-1]
        assert (from_right, alphas[0][::-1]) == arches_by_sets(w[::-1])


def test_a_cycle_through_an_arch_is_collected():
    class Letter:
        pass

    letter = Letter()
    letter.arch, alive = sf.arch_factorization((letter, 1, 1)).arches[0], weakref.ref(letter)
    del letter
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("call", [sf.arch_factorization, sf.alpha_beta_factorization, sf.universality_index])
def test_bad_words(call):
    with pytest.raises(sf.InputError, match="must be hashable"):
        call((1, [2]))
    with pytest.raises(sf.InputError, match="not int"):
        call(3)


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
