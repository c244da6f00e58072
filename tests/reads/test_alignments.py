import pickle
import random
from collections import defaultdict
from itertools import groupby, islice, product
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

import scatfact as sf
from scatfact.best_alignments import alignments

pytestmark = pytest.mark.kernel


def every_path(w, read):
    """All alignments, best or not, one letter a move; D comes before I, and both before = or X."""
    if not w and not read:
        yield ""
    if w:
        yield from ("D" + rest for rest in every_path(w[1:], read))
    if read:
        yield from ("I" + rest for rest in every_path(w, read[1:]))
    if w and read:
        yield from ("X="[w[0] == read[0]] + rest for rest in every_path(w[1:], read[1:]))


def cost(path):
    return len(path) - path.count("=")


def as_cigar(path):
    return "".join(f"{len(list(run))}{move}" for move, run in groupby(path))


def plain_table(w, read):
    """For each pair of prefixes, their distance and the number of their best alignments."""
    table = {(0, 0): (0, 1)}
    for i, j in islice(product(range(len(w) + 1), range(len(read) + 1)), 1, None):
        steps = [((i - 1, j), 1), ((i, j - 1), 1), ((i - 1, j - 1), i and j and w[i - 1] != read[j - 1])]
        ways = [(table[cell][0] + price, table[cell][1]) for cell, price in steps if cell in table]
        least = min(ways)[0]
        table[i, j] = least, sum(count for edits, count in ways if edits == least)
    return table


def by_table(w, read):
    n, m = len(w), len(read)
    before, after = plain_table(w, read), plain_table(w[::-1], read[::-1])
    edits, count = before[n, m]

    def through(i, j, down, right):
        (first, ways), (rest, more) = before[i, j], after[n - i - down, m - j - right]
        return ways * more * (first + 1 + rest == edits)

    deleted = [sum(through(i, j, 1, 0) for j in range(m + 1)) for i in range(n)]
    substituted = [sum(through(i, j, 1, 1) for j in range(m) if w[i] != read[j]) for i in range(n)]
    inserted = [sum(through(i, j, 0, 1) for j in range(m)) for i in range(n + 1)]
    return edits, count, deleted, substituted, inserted


def figures(best):
    return best.edits, best.count, best.deleted, best.substituted, best.inserted


def mutated(rng, word, rate, alphabet):
    changes = (lambda c: "", lambda c: rng.choice(alphabet), lambda c: c + rng.choice(alphabet))
    return "".join(rng.choice(changes)(c) if rng.random() < rate else c for c in word)


def check_by_enumeration(w, read):
    paths = list(every_path(w, read))
    edits = min(map(cost, paths))
    best = [path for path in paths if cost(path) == edits]
    counts = {move: [0] * (len(w) + (move == "I")) for move in "DXI="}
    lost = defaultdict(set)
    for path in best:
        position, letters = 0, ""
        for move in path:
            counts[move][position] += 1
            letters += w[position] if move == "D" else ""
            position += move != "I"
        lost[len(letters)].add(letters)
    found = alignments(w, read)
    assert figures(found) == (edits, len(best), counts["D"], counts["X"], counts["I"])
    assert list(found) == list(map(as_cigar, best))
    assert found.cigar == as_cigar(best[0])
    assert {k: set(words) for k, words in found.lost.items()} == lost
    assert alignments(w, read, edits).count == len(best)
    assert not edits or alignments(w, read, max_edits=edits - 1) is None
    return paths


def test_all_short_words_against_enumeration():
    words = ["".join(letters) for n in range(5) for letters in product("ab", repeat=n)]
    for w, read in product(words, repeat=2):
        check_by_enumeration(w, read)


@given(st.text("abc", min_size=3, max_size=6), st.text("abc", min_size=3, max_size=6))
def test_three_letters_against_enumeration(w, read):
    paths = check_by_enumeration(w, read)
    found = alignments(w, read)
    for path in paths[::37]:
        assert (as_cigar(path) in found) == (cost(path) == found.edits)


def test_a_number_of_deletions_between_two_others_may_not_occur():
    check_by_enumeration("abcd", "cdef")
    assert list(alignments("abcd", "cdef").lost) == [0, 2]


@pytest.mark.parametrize("length", [63, 64, 65, 129, 150])
@pytest.mark.parametrize(("alphabet", "rate"), [("ACGT", 0.1), ("ab", 0.4), ("aaaab", 0.9)])
def test_long_words_against_a_plain_table(length, alphabet, rate):
    rng = random.Random(length)
    w = "".join(rng.choices(alphabet, k=length))
    read = mutated(rng, w, rate, alphabet)
    assert figures(alignments(w, read)) == by_table(w, read)


@pytest.mark.parametrize("repeats", [11, 18, 19, 20, 24, 40])
def test_counts_around_and_past_machine_words(repeats):
    w, read = "aaaxbyz" * repeats, "aaxbbbyt" * repeats
    assert figures(alignments(w, read)) == by_table(w, read)
    best = alignments("a" * 4 * repeats, "a" * repeats + "b")
    assert best.count == comb(4 * repeats, repeats + 1)
    assert figures(best) == by_table("a" * 4 * repeats, "a" * repeats + "b")


@given(st.text("abc", max_size=140), st.randoms(use_true_random=True))
def test_a_read_that_embeds_has_its_embeddings(w, rng):
    read = "".join(c for c in w if rng.random() < 0.85)
    best = alignments(w, read)
    assert (best.edits, best.count) == (len(w) - len(read), sf.binomial(w, read))
    assert [best.count - deleted for deleted in best.deleted] == sf.position_counts(w, read)
    assert not any(best.substituted + best.inserted)
    assert best.lost == {best.edits: sf.complement(w, read)}
    # One more letter, which can only be substituted, takes the general way to the same words.
    assert alignments(w + "-" * 150 + "x", read + "-" * 150 + "y").lost == best.lost


def test_edlib_finds_our_distance_and_one_of_our_alignments():
    edlib = pytest.importorskip("edlib")
    rng = random.Random(1)
    for length in [*range(10, 200), 3000]:
        w = "".join(rng.choices("ACGT", k=length))
        read = mutated(rng, w, 0.08, "ACGT")
        theirs, best = edlib.align(read, w, task="path"), alignments(w, read)
        assert theirs["editDistance"] == best.edits
        assert theirs["cigar"] in best
        assert best.count > 500 or theirs["cigar"] in list(best)


def test_any_words():
    best = alignments(["open", "read", "read", 7], ("open", "read", None))
    assert list(best) == ["1=1D1=1X", "2=1D1X", "2=1X1D"]
    assert best.lost == {1: sf.WordSet([("read",), (7,)])}
    assert alignments(b"abc", b"xc").lost == {1: sf.WordSet([b"a", b"b"])}
    assert alignments("a\U0001f600", "a\u0100").cigar == "1=1X"
    assert figures(pickle.loads(pickle.dumps(best))) == figures(best)
    assert repr(best) == "<Alignments: 3 best alignments with 2 edits>"
    assert not any(text in best for text in ("4=", "2=1X", "2=1X9D", "2M1X1D", "", 5))


def test_what_it_hands_out_cannot_change_it():
    best = alignments("ACGTTTGCA", "ACTTGGAA")
    for name in ("deleted", "substituted", "inserted", "lost"):
        getattr(best, name).clear()
        assert getattr(best, name) == getattr(alignments("ACGTTTGCA", "ACTTGGAA"), name)


@pytest.mark.parametrize("ending", ["", "x"], ids=["embedded", "substituted"])
def test_lost_letters_obey_the_limits(ending):
    w = "".join("ab"[n.bit_count() % 2] for n in range(200))
    best = alignments(w, w[:65] + ending, limits=sf.Limits(memory=2**18))
    with pytest.raises(sf.LimitError, match="memory"):
        _ = best.lost


def test_listing_is_lazy():
    assert list(islice(alignments("a" * 200, "a" * 100), 2)) == ["100D100=", "99D1=1D99="]


@pytest.mark.parametrize("bad", [-1, 1.5, "2"])
def test_bad_max_edits(bad):
    with pytest.raises(sf.InputError, match="max_edits"):
        alignments("a", "b", bad)


def test_limits():
    with pytest.raises(sf.LimitError, match="memory"):
        alignments("a" * 20_000, "b" * 20_000, limits=sf.Limits(memory=2**20))
    with pytest.raises(sf.LimitError, match="time"):
        alignments("a" * 10**6, "a" * 500_000, limits=sf.Limits(seconds=0.02))
    best = alignments("a" * 600, "a" * 300, limits=sf.Limits(memory=2**21))
    assert best.count == comb(600, 300)
    with pytest.raises(sf.LimitError, match="memory"):
        _ = best.deleted
    assert alignments("a" * 10**6, "b" * 10**6, max_edits=10) is None
