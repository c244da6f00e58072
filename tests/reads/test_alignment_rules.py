"""Free ends, the fewest gaps and wildcards, in every combination, against their definitions."""

import pickle
import random
import re
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from itertools import accumulate, compress, groupby, product
from math import comb

import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from test_alignments import as_cigar, every_path, figures, mutated
from test_nearest import PAIRS, pool, turned

import scatfact as sf
from scatfact._kernel import SHARE_UNIT
from scatfact.alignment_rules import Rules
from scatfact.best_alignments import alignments
from scatfact.reads.nearest import CLEAR_LEAD, SUMS, Index

pytestmark = pytest.mark.kernel

ALL_RULES = [Rules(*values) for values in product([None, "read", "reference"], [False, True], [None, "N"])]
ALL_RULES += [Rules(ends, iupac=True) for ends in (None, "read", "reference")]
ALL_RULES += [Rules("reference", True, "R", True)]
every_rule = pytest.mark.parametrize("rules", ALL_RULES, ids=lambda rules: str(list(vars(rules).values())))


def matches(ours, theirs, rules):
    bases = ambiguous_dna_values.get(ours, "") if rules.iupac and ours != "X" else ""
    return ours in (theirs, rules.wildcard) or theirs in bases


@cache
def shapes(n, m, free_ends):
    """All paths through words of these lengths, with = for both = and X."""
    if free_ends is None:
        return list(every_path("a" * n, "a" * m))
    size, free = (m, "S") if free_ends == "read" else (n, "N")
    paths = {
        free * start + path + free * (size - end)
        for end in range(size + 1)
        for start in range(end + 1)
        for path in (shapes(n, end - start, None) if free == "S" else shapes(end - start, m, None))
    }
    return sorted(paths, key=lambda path: path.translate(str.maketrans("DNIS=", "00112")))


def steps(path):
    i = j = 0
    for move in path:
        yield move, i, j
        i, j = i + (move not in "IS"), j + (move not in "DN")


def by_definition(w, read, rules):
    """All paths, the best of them, and their edits."""
    paths = [
        "".join(
            "X" if move == "=" and not matches(w[i], read[j], rules) else move for move, i, j in steps(shape)
        )
        for shape in shapes(len(w), len(read), rules.free_ends)
    ]

    def price(path):
        gaps = rules.fewest_gaps and sum(move in "DI" for move, _ in groupby(path))
        return sum(map(path.count, "XDI")), gaps

    prices = list(map(price, paths))
    least = min(prices)
    return paths, [path for path, paid in zip(paths, prices, strict=True) if paid == least], least[0]


def short_pairs(rules):
    def words(letters, most):
        return ["".join(word) for n in range(most + 1) for word in product(letters, repeat=n)]

    rng = random.Random(str(rules))
    yield from product(words("AR" if rules.iupac else "aN", 3), words("AC" if rules.iupac else "aN", 3))
    for _ in range(40):
        yield [
            "".join(rng.choices("ACGRYN" if rules.iupac else "aabbcN", k=rng.randrange(2, 6))) for _ in "wr"
        ]


def check_sums(w, read, rules, best, edits):
    share = Fraction(SHARE_UNIT, len(best))
    columns = {move: [0] * len(w) for move in "DXIN"}
    substitutions, runs = Counter(), defaultdict(Counter)
    for path in best:
        for move, i, j in steps(path):
            if move in columns:
                columns[move][min(i, len(w) - 1)] += share
            if move == "X":
                substitutions[w[i], read[j]] += share
        for move, run in groupby(path):
            runs[move][len(list(run))] += share
    sums = Index([w], edits, rules=rules).sums([read], pooled=len(read) % 2 == 0)
    table, triples = [0] * SUMS * len(w), memoryview(sums.positions).cast("q")
    for place, amount in zip(triples[1::3], triples[2::3], strict=True):
        table[place] += amount
    assert (sums.used, sums.edits, sums.perfect) == ([0], edits, not edits)
    found = [*table[0::SUMS], *table[1::SUMS], *table[2::SUMS], *accumulate(table[5::SUMS])]
    wanted = [*columns["D"], *columns["X"], *columns["I"], *(SHARE_UNIT - n for n in columns["N"])]
    assert found == pytest.approx(wanted, abs=2)
    assert table[3::SUMS] == [deleted == SHARE_UNIT for deleted in columns["D"]]
    assert table[4::SUMS] == [deleted > 0 for deleted in columns["D"]]
    wild = [all(matches(letter, base, rules) for base in "ACGT") for letter in w]
    assert sums.wild == pytest.approx(sum(compress(wanted[-len(w) :], wild)), abs=9)
    assert sums.substitutions == pytest.approx(substitutions, abs=9)
    assert sums.deletion_lengths == pytest.approx(runs["D"], abs=1)
    assert sums.insertion_lengths == pytest.approx(runs["I"], abs=1)


@every_rule
def test_short_words_against_enumeration(rules):
    for w, read in short_pairs(rules):
        paths, best, edits = by_definition(w, read, rules)
        made = Counter((move, i) for path in best for move, i, _ in steps(path))
        counts = [[made[move, i] for i in range(len(w) + (move == "I"))] for move in "DXI"]
        found = alignments(w, read, edits, **vars(rules))
        assert list(found) == list(map(as_cigar, best))
        assert figures(found) == (edits, len(best), *counts)
        lost = {"".join(w[i] for move, i, _ in steps(path) if move == "D") for path in best}
        assert {word for words in found.lost.values() for word in words} == lost
        assert not edits or alignments(w, read, edits - 1, **vars(rules)) is None
        for path in best[:3] + paths[:: len(paths) // 8 + 1]:
            assert (as_cigar(path) in found) == (path in best)
        if w:
            check_sums(w, read, rules, best, edits)


def by_table(w, read, rules):
    """The edits and the number of best alignments, from a table by cell and last move."""
    n, m = len(w), len(read)
    table = defaultdict(dict, {(0, 0): {"=": ((0, 0), 1)}})
    for i, j in product(range(n + 1), range(m + 1)):
        for last, ((edits, gaps), count) in table[i, j].items():
            moves = {"D": (i + 1, j, not (rules.free_ends == "reference" and j in (0, m)))}
            moves["I"] = i, j + 1, not (rules.free_ends == "read" and i in (0, n))
            moves["="] = i + 1, j + 1, i < n and j < m and not matches(w[i], read[j], rules)
            for move, (down, right, cost) in moves.items():
                price = edits + cost, gaps + (rules.fewest_gaps and cost and move not in ("=", last))
                old, ways = table[down, right].get(move, (price, 0))
                if price <= old:
                    table[down, right][move] = price, count + ways * (price == old)
    least = min(table[n, m].values())[0]
    return least[0], sum(count for price, count in table[n, m].values() if price == least)


def raw_read(rng, w, rules, rate, alphabet):
    """As such rules expect it: with flanks, or a fragment."""
    codes = ambiguous_dna_values if rules.iupac else {"N": alphabet}
    read = mutated(rng, "".join(rng.choice(codes[c]) if c in codes else c for c in w), rate, alphabet)
    if rules.free_ends == "read":
        left, right = ("".join(rng.choices(alphabet, k=rng.randrange(40))) for _ in "lr")
        return left + read + right
    if rules.free_ends == "reference":
        return read[rng.randrange(len(read) // 3 + 1) : len(read) - rng.randrange(len(read) // 3 + 1)]
    return read


@every_rule
def test_long_words_against_a_plain_table(rules):
    rng = random.Random(str(rules))
    for length, alphabet, rate in (
        (130, "ACGT", 0.6),
        (65, "ab", 0.3),
        (64, "aaaab", 0.9),
        (40, "ACGT", 0.1),
    ):
        w = "".join(rng.choices(alphabet * 3 + ("NRYB" if rules.iupac else "N"), k=length))
        read = raw_read(rng, w, rules, rate, alphabet)
        best = alignments(w, read, **vars(rules))
        assert (best.edits, best.count) == by_table(w, read, rules)
        assert sum(best.deleted + best.substituted + best.inserted) == best.edits * best.count
        assert figures(pickle.loads(pickle.dumps(best))) == figures(best)


def test_distances_are_those_of_edlibs_infix_mode():
    edlib = pytest.importorskip("edlib")
    rng = random.Random(1)
    for length in [*range(10, 200), 3000]:
        w = "".join(rng.choices("ACGT", k=length))
        read = raw_read(rng, w, Rules("read"), 0.15, "ACGT")
        distance = edlib.align(w, read, mode="HW")["editDistance"]
        assert alignments(w, read, free_ends="read").edits == distance
        assert alignments(read, w, free_ends="reference").edits == distance


def with_wildcards(rng, word, codes):
    start = rng.choice([8, 8, rng.randrange(len(word) + 1), len(word)])
    tag = (codes * 10)[: len(word[start : start + rng.choice([1, 2, 6, 10])])]
    return word[:start] + tag + word[start + 6 :]


def check_index(index, reads):
    wanted = []
    for number, read in enumerate(reads):
        strands = [read, turned(read)] if index.base_pairs and turned(read) != read else [read]
        tried, least = [], index.max_edits
        for (reference, word), (side, strand) in product(enumerate(index.words), enumerate(strands)):
            if best := alignments(word, strand, least + CLEAR_LEAD, **vars(index.rules)):
                least = min(least, best.edits)
                tried.append((number, reference, bool(side), best.edits, best.count, best.cigar))
        lead = min([CLEAR_LEAD, *sorted(row[3] - least for row in tried)[1:]])
        wanted += [(*row, lead) for row in tried if row[3] == least] or [(number, -1, False, 0, 0, "", 0)]
    for row, expected in zip(zip(*index.aligned(reads, rated=True), strict=True), wanted, strict=True):
        may_repeat = index.rules.free_ends == "reference" and row[4] > 1
        assert row == expected or (may_repeat and row == (*expected[:-1], 0))


@pytest.mark.parametrize("kind", ["random", "primers", "long primers", "family", "lengths"])
@pytest.mark.parametrize("rules", [rules for rules in ALL_RULES if not rules.fewest_gaps], ids=str)
def test_the_index_against_trying_all(kind, rules):
    rng = random.Random(kind + str(rules))
    for alphabet, max_edits in (
        ("ACGT", 12),
        ("AT", 3),
        ("ACGTabcdefghijklm", 10**30),
        ("ACG\u0141\u014e", 7),
    ):
        words = pool(rng, kind, alphabet)
        if rules.has_wildcards:
            words = [with_wildcards(rng, word, "RNYHK" if rules.iupac else "N") for word in words]
        reads = [raw_read(rng, rng.choice(words), rules, rate, alphabet) for rate in (0, 0.05, 0.1, 0.2, 1)]
        both = Rules(rules.free_ends, alphabet == "AT", rules.wildcard, rules.iupac)
        index = Index(words, max_edits, PAIRS if alphabet == "ACGT" else None, rules=both)
        check_index(pickle.loads(pickle.dumps(index)), [*reads, turned(reads[1]), ""])


@pytest.mark.parametrize("edits", [1, 3, 7, 8, 11, 15])
@pytest.mark.parametrize("free_ends", ["read", "reference"])
@pytest.mark.parametrize("tag", ["", "NNNNNNN"])
def test_edits_that_spoil_or_move_the_most_pieces(edits, free_ends, tag):
    """Two references tie, so that a lucky first guess cannot hide a miss."""
    rng = random.Random(edits)
    words = ["".join(rng.choices("ACGT", k=96)) for _ in range(600)]
    references = [word[: 20 + n % 9] + tag + word[20 + n % 9 + len(tag) :] for n, word in enumerate(words)]
    if free_ends == "reference":
        references = ["ACGTACGTA"[: n % 9] + word + "TTGA" for n, word in enumerate(references)]
    index = Index(references * 2, edits, rules=Rules(free_ends, wildcard="N"))
    for number in range(200):
        letters, step = list(words[number]), rng.choice([s for s in (1, 4, 5, 6, 7, 8) if s * edits <= 96])
        first, turn = rng.randrange(96 - step * (edits - 1)), rng.randrange(edits + 1)
        moves = rng.choices(["", "x", "{}x"], k=2)
        for k in range(edits):
            letters[first + k * step] = moves[k < turn].format(letters[first + k * step])
        read = "y" * rng.randrange(32) * (free_ends == "read") + "".join(letters)
        assert [hit.reference for hit in index.nearest(read)] == [number, 600 + number]


@pytest.mark.parametrize("in_primers", [0, 3, 8])
def test_edits_in_primers_and_in_all_other_pieces(in_primers):
    rng = random.Random(in_primers)
    left, right, *words = ("".join(rng.choices("ACGT", k=k)) for k in [21, 19, *[84] * 600])
    index = Index([left + word + right for word in words] * 2, 24, rules=Rules("read"))
    for number in range(100):
        letters, step = list(left + words[number] + right), rng.choice([4, 5, 6, 7])
        in_pieces = range(21, 105, step)[: rng.randrange(10, 17)]
        for place in [*rng.sample([*range(21), *range(105, 124)], in_primers), *in_pieces]:
            letters[place] = "x"
        hits = index.nearest("y" * rng.randrange(32) + "".join(letters) + "yyy")
        assert [hit.reference for hit in hits] == [number, 600 + number]


def test_the_default_edits_of_a_fragment_follow_its_length():
    rng = random.Random(1)
    words = ["".join(rng.choices("ACGT", k=200)) for _ in range(300)]

    def placed(reads, **options):
        return len(reads) - sf.profile(words, reads, free_ends="reference", **options).unmatched

    def fragments(length, edits):
        return [
            re.sub("(....).", r"\1x", w[:length], count=edits) if edits else w[:length] for w in words[:5]
        ]

    strangers = ["".join(rng.choices("ACGT", k=length)) for length in range(14, 64)]
    assert (placed(strangers), placed(strangers, max_edits=30)) == (0, 50)
    assert [placed(fragments(*case)) for case in [(60, 9), (60, 10), (14, 0), (14, 2)]] == [5, 0, 5, 0]
    found = sf.profile(words, fragments(60, 10), free_ends="reference")
    assert "at most 15% of a read's length" in str(found.summary())
    assert "with max_edits=10, 100% of these" in found.advice()
    assert "free_ends='reference' and max_edits=10," in sf.profile(words, fragments(60, 10)).advice()


def test_a_lost_block_stays_one_block():
    w = "TTCTCTGCCATATTGATTGGCCAGCAAGCCCTTAACTTCAGTTCTGCTAGAATATGTCCC"
    assert alignments(w, w[:20] + w[32:]).cigar == "18=5D1=3D1=4D28="
    assert alignments(w, w[:20] + w[32:], fewest_gaps=True).cigar == "20=12D28="


def test_runs_among_more_alignments_than_a_float_holds():
    n, lost = 1100, 550
    sums = Index(["a" * n], n).sums(["a" * (n - lost)], True)
    for length in (1, 2, 9):  # such a run lies in one of the gaps between the letters kept
        wanted = Fraction((n - lost + 1) * comb(n - length - 1, lost - length), comb(n, lost))
        assert sums.deletion_lengths[length] / SHARE_UNIT == pytest.approx(wanted)


def test_every_iupac_code_against_every_letter():
    for ours, theirs in product("ACGTRYSWKMBDHVNX", "ACGTRYNX-\u0141"):
        is_match = matches(ours, theirs, Rules(iupac=True))
        for case in (str.upper, str.lower):
            assert alignments(case(ours), case(theirs), iupac=True).edits == (not is_match)
    pairs = ("YU", "RU", "TU", "Ra", "rA")
    assert [alignments(*pair, iupac=True).edits for pair in pairs] == [0, 1, 1, 1, 1]


def test_iupac_codes_in_any_text():
    for kind in (str, str.encode, list):
        assert alignments(kind("ARYT"), kind("AGCT"), iupac=True).cigar == "4="
    with pytest.raises(sf.InputError, match="iupac=True needs DNA"):
        alignments(("get", "R"), ("get", "A"), iupac=True)


@pytest.mark.parametrize(
    ("rules", "words", "remark"),
    [
        (Rules(), ["ACGT", "ANNT"], "with wildcard='N' it matches"),
        (Rules(wildcard="N"), ["ACGT", "ANYT"], "only Y; with iupac=True it matches"),
        (Rules(wildcard="N"), ["ACGT"], "no reference has the letter 'N'"),
        (Rules(iupac=True), ["ACGT", "ANYT"], ""),
        (Rules(wildcard=78), [b"AN"], ""),
        (Rules(), ["BANANA"], ""),
    ],
)
def test_remarks_on_wildcards(rules, words, remark, recwarn):
    rules.remark_on(words)
    assert [remark in str(warning.message) for warning in recwarn] == [True] * bool(remark)


def test_wildcards_of_any_words():
    assert alignments(("get", "*"), ("get", "x"), wildcard="*").cigar == "2="
    assert alignments(("get", "x"), ("get", "*"), wildcard="*").cigar == "1=1X"
    assert alignments((0, 1), (2, 1), wildcard=0).edits == 0
    assert {alignments(b"aN", b"ab", wildcard=letter).edits for letter in ("N", b"N", 78)} == {0}
    sums = Index([("get", "*", "put")], 1, rules=Rules(wildcard="*")).sums([("get", "x", "y")], True)
    assert sums.substitutions == {("put", "y"): SHARE_UNIT}


@pytest.mark.parametrize(
    "bad",
    [
        {"free_ends": "both"},
        {"free_ends": True},
        {"fewest_gaps": "no"},
        {"iupac": "no"},
        *({"wildcard": x} for x in ("NN", "", 5, ["N"])),
    ],
)
def test_bad_rules(bad):
    with pytest.raises(sf.InputError, match=next(iter(bad))):
        alignments("aN", "b", **bad)
