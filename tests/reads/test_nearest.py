import pickle
import random

import pytest
from oracles import embeds
from test_alignments import mutated

import scatfact as sf
from scatfact.best_alignments import alignments
from scatfact.reads.nearest import Hit, Index

pytestmark = pytest.mark.kernel

PAIRS = str.maketrans("ACGT", "TGCA")


def turned(read):
    return read.translate(PAIRS)[::-1]


def by_trying_all(words, read, max_edits, both_strands=False):
    strands = [read, turned(read)] if both_strands and turned(read) != read else [read]
    tried = [
        Hit(number, bool(side), best.edits, strand)
        for number, word in enumerate(words)
        for side, strand in enumerate(strands)
        if (best := alignments(word, strand, max_edits))
    ]
    least = min((hit.edits for hit in tried), default=None)
    return [hit for hit in tried if hit.edits == least]


def pool(rng, kind, alphabet):
    def word(length):
        return "".join(rng.choices(alphabet, k=length))

    left, right = word(20), word(20)
    make = {
        "random": lambda: word(70),
        "primers": lambda: left + word(12) + right,
        "long primers": lambda: 4 * left + word(rng.randrange(25, 30)) + 2 * right,
        "family": lambda: mutated(rng, left + right + left, 0.06, alphabet),
        "lengths": lambda: word(rng.randrange(140)),
    }[kind]
    words = [make() for _ in range(150)]
    return words + words[:3]


@pytest.mark.parametrize("kind", ["random", "primers", "long primers", "family", "lengths"])
@pytest.mark.parametrize("alphabet", ["ACGT", "AT", "ACGTabcdefghijklmnop", "ACG\u0141\u0143\u0241"])
def test_against_trying_all(kind, alphabet):
    rng = random.Random(kind + alphabet)
    words = pool(rng, kind, alphabet)
    for max_edits, both_strands in ((0, False), (3, True), (9, False), (14, True), (10**30, False)):
        index = Index(words, max_edits, PAIRS if both_strands else None)
        for rate in (0, 0.02, 0.05, 0.1, 0.15, 0.25, 1):
            read = mutated(rng, rng.choice(words), rate, alphabet)
            read = turned(read) if both_strands and rng.random() < 0.5 else read
            assert index.nearest(read) == by_trying_all(words, read, max_edits, both_strands)


@pytest.mark.parametrize("edits", [1, 2, 3, 4, 7, 8, 11, 15])
@pytest.mark.parametrize("primer", ["", "GATTACAGATTACA"])
def test_edits_that_spoil_or_move_the_most_pieces(edits, primer):
    """Two references tie, so that a lucky first guess cannot hide a miss."""
    rng = random.Random(edits)
    words = [primer + "".join(rng.choices("ACGT", k=96 - 2 * len(primer))) + primer for _ in range(1500)]
    index = Index(words + words, edits)
    for number in range(300):
        letters, step = list(words[number]), rng.choice([s for s in (1, 4, 6, 8, 12) if s * edits <= 96])
        first, turn = rng.randrange(96 - step * (edits - 1)), rng.randrange(edits + 1)
        moves = rng.choices(["", "N", "{}N"], k=2)
        for k in range(edits):
            letters[first + k * step] = moves[k < turn].format(letters[first + k * step])
        assert [hit.reference for hit in index.nearest("".join(letters))] == [number, 1500 + number]


@pytest.mark.parametrize("edits", [3, 62, 63, 64, 65])
def test_distances_at_the_edge_of_the_band(edits):
    words = ["ab" * 40 + "x" * edits, "x" * edits + "ab" * 40, "ab" * 20 + "x" * edits + "ab" * 20] * 5
    assert len(Index(words, edits).nearest("ab" * 40)) == 15
    for read in words[:3]:
        assert len(Index(["ab" * 40] * 15, edits).nearest(read)) == 15


def test_letters_that_share_their_lowest_byte_differ():
    index = Index(["AAAA", "CCCC", "GGGG"], 1)
    assert index.nearest("AAA\u0141") == [Hit(0, False, 1, "AAA\u0141")]
    assert index.nearest("AA\u0141\u0141") == []


def test_tokens_bytes_and_empty_words():
    words = [tuple(range(start, start + 5)) for start in range(600)]
    read = (300, 301, "new", 303, 304)
    assert Index(words, 2).nearest(read) == [Hit(300, False, 1, read)]
    assert Index([b"ab", b"", b"abc"], 1).nearest(b"") == [Hit(1, False, 0, b"")]
    assert len(Index(["", "", ""], 1).nearest("a")) == 3


def test_strands():
    index = pickle.loads(pickle.dumps(Index(["AACCG", "ACGT"], 1, PAIRS)))
    assert index.nearest("CGGT") == by_trying_all(index.words, "CGGT", 1, True)
    assert index.nearest("ACGT") == [Hit(1, False, 0, "ACGT")]
    assert [hit.reverse for hit in index.nearest("ACG")] == [False, True]


def test_the_index_counts_against_the_limit_of_each_call():
    index = Index(["ACGT" * 30] * 20_000, 5)
    assert index.nearest("T", sf.Limits(memory=2**25)) == []
    with pytest.raises(sf.LimitError, match="memory"):
        index.nearest("T", sf.Limits(memory=2**20))


@pytest.mark.parametrize("kind", ["random", "primers", "long primers", "family", "lengths"])
@pytest.mark.parametrize("alphabet", ["ACGT", "AT", "ACG\u0141\u0143\u0241"])
def test_containing_against_trying_all(kind, alphabet):
    rng = random.Random(kind + alphabet)
    words = pool(rng, kind, alphabet)
    reads = [
        "".join(c for c in rng.choice(words) if rng.random() > rate)
        for rate in (0, 0.03, 0.1, 0.3, 0.9, 1) * 3
    ]
    reads += [turned(reads[1]), mutated(rng, words[0], 0.05, alphabet), words[0] * 3, "AT"]
    wanted = []
    for number, read in enumerate(reads):
        strands = dict.fromkeys([read, turned(read)])
        wanted += [
            (number, reference, bool(side))
            for reference, word in enumerate(words)
            for side, strand in enumerate(strands)
            if embeds(word, strand)
        ] or [(number, -1, False)]
    index = Index(words, 0, PAIRS)
    assert list(zip(*index.containing(reads), strict=True)) == wanted
    assert index.containing(reads, most_rows=1).read == [0] * sum(row[0] == 0 for row in wanted)


def test_limits_and_no_references():
    with pytest.raises(sf.LimitError, match="memory"):
        Index(["ACGT" * 30] * 20_000, 5, limits=sf.Limits(memory=2**20))
    with pytest.raises(sf.InputError, match="at least one reference"):
        Index([], 1)


def test_overlong_reads():
    index = Index(["ACGT" * 25], 10)
    assert [index.sums(["ACGT" * 25 + "T" * extra], True).overlong for extra in (0, 3, 9, 30)] == [0, 0, 1, 1]
