import random

import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import boundary_lengths, random_word, rngs, words_of_length, words_up_to

import scatfact as sf

pytestmark = pytest.mark.kernel


def interleave(rng, u, v):
    sources = [iter(u)] * len(u) + [iter(v)] * len(v)
    rng.shuffle(sources)
    return "".join(map(next, sources))


def runs(rng, alphabet, length):
    return "".join(c * rng.choice([1, 2, 70]) for c in random_word(rng, alphabet, length))[:length]


def spell(w, positions):
    return "".join(w[p] for p in positions)


def first_split(w, u, v):
    """The positions of u, from the whole table of the i that each prefix of w allows."""
    ahead = [set() for _ in w] + [{len(u)}]
    for p in reversed(range(len(w))):
        ahead[p] |= {i - 1 for i in ahead[p + 1] if i and u[i - 1] == w[p]}
        ahead[p] |= {i for i in ahead[p + 1] if i <= p and v[p - i] == w[p]}
    positions = []
    for p in range(len(w)):
        if len(positions) + 1 in ahead[p + 1] and u[len(positions)] == w[p]:
            positions.append(p)
    return tuple(positions)


def test_known_shuffles():
    assert sf.is_shuffle("aadbbcbcac", "aabcc", "dbbca")
    assert sf.is_shuffle("baa", "a", "ba")
    assert sum(sf.is_shuffle(w, "ban", "ana") for w in words_of_length("abn", 6)) == 11
    assert sf.is_shuffle_square("aabaab")
    assert sf.shuffle_roots("aabaab") == {"aab"}


def test_perfect_shuffle():
    assert sf.perfect_shuffle("", "") == ""
    assert sf.perfect_shuffle(b"ab", b"cd") == b"acbd"
    assert sf.perfect_shuffle([1, 2], (3, 4)) == (1, 3, 2, 4)
    with pytest.raises(sf.InputError, match="2 and 1 letters"):
        sf.perfect_shuffle("ab", "c")


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 6), ("abc", 4)])
def test_unshuffle_gives_the_first_split_of_all_small_words(alphabet, length):
    for w in words_up_to(alphabet, length):
        for u in words_up_to(alphabet, len(w)):
            splits = {}
            for e in oracles.embeddings(w, u):
                splits.setdefault(oracles.delete(w, e), (e, tuple(p for p in range(len(w)) if p not in e)))
            for v in words_of_length(alphabet, len(w) - len(u)):
                assert sf.unshuffle(w, u, v) == splits.get(v)
                assert sf.is_shuffle(w, u, v) == (v in splits)


@pytest.mark.parametrize("words", [("ab", "a", ""), ("a", "a", "a"), ("ab", "a", "€"), ("", "a", "")])
def test_wrong_lengths_and_letters_are_no_shuffle(words):
    assert not sf.is_shuffle(*words)
    assert sf.unshuffle(*words) is None


@pytest.mark.parametrize("make", [random_word, runs])
@given(rngs, st.sampled_from(["a", "ab", "aaaab", "abcde€"]), boundary_lengths, boundary_lengths)
def test_long_shuffles_and_near_misses(make, rng, alphabet, u_length, v_length):
    u, v = make(rng, alphabet, u_length), make(rng, alphabet, v_length)
    w = interleave(rng, u, v)
    of_u, of_v = sf.unshuffle(w, u, v)
    assert (spell(w, of_u), spell(w, of_v)) == (u, v)
    assert of_u == first_split(w, u, v)
    assert sorted(of_u + of_v) == list(range(len(w)))
    assert (list(of_u), list(of_v)) == (sorted(of_u), sorted(of_v))
    letters = list(w)
    letters.insert(rng.randrange(len(w)), letters.pop(rng.randrange(len(w))))
    expected = oracles.interleavings(letters, u, v) > 0
    assert sf.is_shuffle(letters, u, v) == (sf.unshuffle(letters, u, v) is not None) == expected


@settings(max_examples=25)
@given(rngs)
def test_runs_that_fill_machine_words(rng):
    u, v = ("".join(rng.choice("aab") * rng.choice([1, 64, 65, 140]) for _ in range(3)) for _ in range(2))
    i, j = rng.randrange(len(u)), rng.randrange(len(v))
    w = u[:i] + v[:j] + u[i:] + v[j:]
    assert sf.unshuffle(w, u, v)[0] == first_split(w, u, v)
    turned = v[j:] + v[:j]
    assert sf.is_shuffle(w, u, turned) == (oracles.interleavings(w, u, turned) > 0)


@settings(max_examples=12)
@given(rngs, st.sampled_from(["a", "ab", "aab"]), st.integers(1, 12))
def test_rows_of_several_blocks(rng, period, v_length):
    u, v = period * (40_000 // len(period)), random_word(rng, "aabc", v_length)
    cut = rng.randrange(len(u))
    u = u[:cut] + "c" + u[cut:]
    w = interleave(rng, u, v)
    of_u, of_v = sf.unshuffle(w, u, v)
    assert (spell(w, of_u), spell(w, of_v), len({*of_u, *of_v})) == (u, v, len(w))
    assert sf.unshuffle(w[::-1], v[::-1], u[::-1])[0] == tuple(len(w) - 1 - p for p in reversed(of_v))


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 8), ("abc", 5)])
def test_disjoint_copies_on_all_small_words(alphabet, length):
    for u in words_up_to(alphabet, length // 2):
        doubles = oracles.shuffle(u, u)
        for w in words_up_to(alphabet, length):
            assert sf.has_disjoint_copies(w, u) == any(oracles.embeds(w, x) for x in doubles), (w, u)


@given(rngs, st.sampled_from(["ab", "aab", "abc"]), st.integers(5, 30))
def test_disjoint_copies_need_the_prefix_that_a_plain_search_needs(rng, alphabet, length):
    u = random_word(rng, alphabet, length)
    w = list(interleave(rng, u, u) + u + u)
    for _ in range(rng.randrange(8)):
        w[rng.randrange(2 * length)] = rng.choice(alphabet)
    reached, needed = {(0, 0)}, 0
    while (length, length) not in reached:
        moved = {(i + 1, j) for i, j in reached if u[i : i + 1] == w[needed]}
        reached |= moved | {(j, i) for i, j in moved}
        needed += 1
    assert sf.has_disjoint_copies(w[:needed], u)
    assert not sf.has_disjoint_copies(w[: needed - 1], u)


@pytest.mark.parametrize(("alphabet", "length"), [("ab", 12), ("abc", 8)])
def test_roots_of_all_small_words(alphabet, length):
    roots = {}
    for u in words_up_to(alphabet, length // 2):
        for w in oracles.shuffle(u, u):
            roots.setdefault(w, set()).add(u)
    for w in words_up_to(alphabet, length):
        assert set(sf.shuffle_roots(w)) == roots.get(w, set())
        assert sf.is_shuffle_square(w) == (w in roots)


def test_numbers_of_binary_shuffle_squares_are_oeis_a191755():
    counts = [sum(map(sf.is_shuffle_square, words_of_length("01", 2 * n))) for n in range(8)]
    assert counts == [1, 2, 6, 22, 82, 320, 1268, 5102]


def test_numbers_of_self_shuffles_are_oeis_a193020():
    words = [f"{n:b}" for n in range(1, 16)]
    counts = [sum(sf.is_shuffle(w, u, u) for w in words_of_length("01", 2 * len(u))) for u in words]
    assert counts == [1, 2, 1, 3, 4, 3, 1, 4, 9, 8, 6, 6, 6, 4, 1]


@given(rngs, st.sampled_from([("ab", 30), ("acgt", 40), ("abcdefghijklmnop€", 70)]), st.booleans())
def test_long_squares_have_their_root_and_only_roots(rng, shape, in_a_row):
    u = random_word(rng, *shape)
    w = u + u if in_a_row else interleave(rng, u, u)
    roots = sf.shuffle_roots(w)
    assert u in roots
    assert all(oracles.interleavings(w, root, root) for root in roots.sample(min(3, roots.size), seed=0))
    assert sf.shuffle_roots(w[::-1]).size == roots.size


def test_other_kinds_of_words():
    assert sf.shuffle_roots(b"abab") == {b"ab"}
    assert sf.shuffle_roots([10, None, 10, None]) == {(10, None)}
    assert sf.shuffle_roots(list(range(300)) * 2) == {tuple(range(300))}
    assert sf.unshuffle(["x", 1, "y"], [1], ["x", "y"]) == ((1,), (0, 2))


def hard_square():
    u = random_word(random.Random(1), "acgt", 2000)
    return interleave(random.Random(2), u, u[:1000] + u[1000:][::-1])


@pytest.mark.parametrize("limits", [sf.Limits(seconds=0.05), sf.Limits(memory=2**20)])
@pytest.mark.parametrize("search", [sf.is_shuffle_square, sf.shuffle_roots])
def test_the_search_for_roots_obeys_limits(search, limits):
    with pytest.raises(sf.LimitError):
        search(hard_square(), limits=limits)


def test_the_tables_obey_limits():
    u, soon = "a" * 10**6, sf.Limits(seconds=0.05)
    for call in (sf.is_shuffle, sf.unshuffle):
        with pytest.raises(sf.LimitError, match="time"):
            call(u + u, u, u, limits=soon)
    with pytest.raises(sf.LimitError, match="time"):
        sf.has_disjoint_copies(u + u + "bb", u + "b", limits=soon)
    with pytest.raises(sf.LimitError, match="memory"):
        sf.unshuffle(u + u, u, u, limits=sf.Limits(memory=10**5))
