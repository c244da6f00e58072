"""A strand from noisy reads: the kernel against plain sums, and the library's calls."""

import json
import math
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from noisy_reads import clusters, noisy, other_strand, strand_of

import scatfact as sf
from scatfact import _kernel
from scatfact.limits import start_budget
from scatfact.reads.channel import CONTEXTS, from_tables

pytestmark = pytest.mark.kernel
FIXTURES = Path(__file__).parents[1] / "fixtures"
MATCH, SUBSTITUTION, DELETION, INSERTION, RESUMED = range(5)
JUNK = 0.001


def random_tables(rng):
    """Every context, last event and table has chances of its own, so that no mix-up goes unseen."""

    def row(letter):
        weights = [rng.uniform(1, 4) + 20 * (base == letter) for base in "ACGT....."]
        weights = (
            [0] * 4 + weights[4:] if letter == "." else weights[:4] + [rng.uniform(1, 4) for _ in "....."]
        )
        return [weight / sum(weights) for weight in weights]

    return [{context: [row(context[-1]) for _ in range(5)] for context in CONTEXTS} for _ in range(2)]


def steps(table, strand, read, i, j, last):
    """What may follow once i letters have become j bases: its name, its odds, and what it leads to."""
    context = f"..{strand}."[i : i + 3]
    chances = table[context][last]
    yield (context, last, 8), chances[8], (i + 1, j, DELETION)
    for event, base in enumerate("ACGT"):
        if read[j : j + 1] in (base, "N"):
            known = read[j] != "N"
            agreed = j == 0 or read[j - 1] in ("N", context[-2])
            kind = SUBSTITUTION if known and base != context[-1] else MATCH if agreed else RESUMED
            scale = 4 if known else 1
            yield known and (context, last, event), scale * chances[event], (i + 1, j + 1, kind)
            yield known and (context, last, 4 + event), scale * chances[4 + event], (i, j + 1, INSERTION)


def alignments(table, strand, read, state=(0, 0, MATCH)):
    """Each one, as its odds against a random read and its events."""
    if state[0] > len(strand):
        yield from [(1, ())] * (state[1] == len(read))
        return
    for name, odds, after in steps(table, strand, read, *state):
        for rest, names in alignments(table, strand, read, after) if odds else ():
            yield odds * rest, (name, *names)


def odds_of(tables, strand, read):
    @cache
    def rest(which, i, j, last):
        if i > len(strand) or abs(i - j) > 12:  # further off, the odds are below the tolerance
            return i > len(strand) and j == len(read)
        return sum(p * rest(which, *after) for _, p, after in steps(tables[which], strand, read, i, j, last))

    return (rest(0, 0, 0, MATCH) + rest(1, 0, 0, MATCH)) / 2


def code(word):
    return bytes(map("ACGTN".index, word))


@pytest.mark.parametrize("seed", range(12))
def test_events_are_those_of_all_alignments(seed):
    rng = random.Random(seed)
    tables, strand = random_tables(rng), strand_of(rng, rng.randint(1, 4))
    read = "".join(rng.choices([letter, "", "N", letter + "A", "C"], [6, 1, 1, 1, 1])[0] for letter in strand)
    expected, total = Counter(), 0
    for which, table in enumerate(tables):
        for odds, names in alignments(table, strand, read):
            total += odds / 2
            for name in filter(None, names):
                expected[which, *name] += odds / 2
    assert total == pytest.approx(odds_of(tables, strand, read))
    channel = from_tables(tables, 0)._compiled
    counts = _kernel.count_events(start_budget(None), channel, [(code(strand), code(read))])
    share = 1 / (total + JUNK) if total > JUNK else 0
    wanted = [expected[key] * share for key in product(range(2), CONTEXTS, range(5), range(9))]
    assert [count / _kernel.ONE_EVENT for count in counts] == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize("seed", range(16))
def test_a_full_beam_finds_the_best_of_all_strands_and_its_share(seed):
    rng = random.Random(seed)
    tables, length = random_tables(rng), 1 + seed % 4
    source = strand_of(rng, length)
    reads = [noisy(source, rng, 0.12) for _ in range(rng.randint(1, 3))] + ["GNT", "TTGTGTTGGT"][: seed % 3]
    scores = {
        strand: math.prod(odds_of(tables, strand, read) + JUNK for read in reads)
        for strand in map("".join, product("ACGT", repeat=length))
    }
    best, channel = max(scores, key=scores.get), from_tables(tables, 0)._compiled
    found = _kernel.likeliest_strand(start_budget(None), channel, list(map(code, reads)), length, 256)
    junk = [index for index, read in enumerate(reads) if odds_of(tables, best, read) < JUNK]
    assert found == (code(best), pytest.approx(scores[best] / sum(scores.values()), rel=2e-3), junk)


@pytest.mark.parametrize("length", [63, 129])
def test_a_long_strand_is_no_less_likely_than_the_true_one(length):
    rng = random.Random(length)
    source = strand_of(rng, length)
    reads, channel = [noisy(source, rng, 0.04) for _ in range(2)], sf.Channel()
    tables = [{c: table[c[-1]] for c in CONTEXTS} for table in json.loads(channel.to_json())["tables"]]
    word = sf.reconstruct(reads, length).word
    scores = [math.prod(odds_of(tables, strand, read) for read in reads) for strand in (word, source)]
    assert scores[0] >= scores[1] > 1


@pytest.fixture(scope="module")
def cluster():
    return clusters(1, 80, 7)[0]


@pytest.mark.parametrize("length", [80, None])
def test_junk_is_named(cluster, length):
    strand, reads = cluster
    found = sf.reconstruct(["", *reads[:3], strand[::-1], *reads[3:], "ACG"], length)
    assert (found.word, found.ignored) == (strand, (0, 4, 9))
    assert 0.9 < found.confidence <= 1


def test_no_strand_if_all_are_junk(cluster):
    strand, reads = cluster
    rng = random.Random(0)
    assert sf.reconstruct([]) is sf.reconstruct(["", ""], 5) is sf.reconstruct(["NNNNN"] * 3, 5) is None
    assert sf.reconstruct(reads, 120) is sf.reconstruct(reads, 10**30) is None
    with pytest.warns(sf.InputWarning, match="suggest 80 letters"):
        assert sf.reconstruct(reads, 50) is sf.reconstruct(reads, 70) is sf.reconstruct(reads, 90) is None
    with pytest.warns(sf.InputWarning, match="suggest 120 letters"):
        assert sf.reconstruct([f"{'ACGGT' * 4}{read}{'TTGCA' * 4}" for read in reads], 80) is None
    strangers = [strand_of(rng, 80) for _ in range(4)]
    assert sf.reconstruct(strangers, 80) is sf.reconstruct(strangers) is None
    assert sf.reconstruct([strand, other_strand(strand)], 80) is None


@pytest.mark.parametrize("size", [1, 80, 2000])
def test_one_read_is_its_own_strand(size):
    read = strand_of(random.Random(size), size)
    assert sf.reconstruct([read]).word == sf.reconstruct([read], size).word == read


def test_reads_as_they_come(cluster):
    strand, reads = cluster
    expected = sf.reconstruct(reads, 80)
    for given in (
        str.lower,
        str.encode,
        tuple,
        Seq,
        lambda r: SeqRecord(Seq(r)),
        lambda r: sf.Record("r", r),
    ):
        assert sf.reconstruct(map(given, reads), 80) == expected
    assert sf.reconstruct([read.replace("T", "u") for read in reads], 80).word == strand.replace("T", "U")
    masked = [read[: 9 * at] + "NNRY" + read[9 * at + 4 :] for at, read in enumerate(reads)]
    assert sf.reconstruct(masked, 80)[::2] == (strand, ())


def test_both_strands_gives_the_orientation_of_most_reads(cluster):
    strand, reads = cluster
    mixed = [*map(other_strand, reads[:3]), *reads[3:]]
    assert sf.reconstruct(mixed, 80).ignored == (0, 1, 2)
    assert sf.reconstruct(mixed, 80, both_strands=True) == sf.reconstruct(reads, 80)
    assert sf.reconstruct(map(other_strand, mixed), 80, both_strands=True).word == other_strand(strand)


@pytest.mark.parametrize(("length", "size"), [(5000, 10), (20, 10_000)])
def test_long_strands_and_large_clusters(length, size):
    ((strand, reads),) = clusters(1, length, size, rate=0.01)
    assert sf.reconstruct(reads, length).word == strand


@pytest.mark.parametrize("size", [1, 2, 3])
def test_a_few_long_reads_are_steered_to_the_length(size):
    for strand, reads in clusters(3, 5000, size):
        found = sf.reconstruct(reads, 5000)
        assert (len(found.word), found.ignored) == (len(strand), ())


@pytest.mark.filterwarnings("ignore:the reads suggest")
def test_reads_that_lost_much_still_get_a_strand(cluster):
    read = strand_of(random.Random(1), 4750)
    assert len(sf.reconstruct([read], 5000).word) == 5000
    strand, reads = cluster
    assert sf.reconstruct([*(read[:50] for read in reads[:5]), strand, strand], 80).word == strand


def test_a_read_that_is_cut_short_does_not_steer():
    cases = clusters(20, 100, 5)
    whole, with_cut = (
        sum(sf.reconstruct([*reads[:4], reads[4][:end]], 100).word == strand for strand, reads in cases)
        for end in (0, 65)
    )
    assert with_cut >= whole > 10


@pytest.mark.parametrize("length", [75, 85])
def test_a_length_that_is_a_little_off_is_doubted(cluster, length):
    with pytest.warns(sf.InputWarning, match=f"suggest 80 letters, but length is {length}"):
        assert len(sf.reconstruct(cluster[1], length).word) == length


def test_a_clean_channel_still_allows_a_gap(cluster):
    strand, clean = cluster[0], sf.Channel(substitution=1e-3, insertion=1e-5, deletion=1e-5)
    reads = [strand, strand, strand[:30] + "GA" + strand[30:], strand[:50] + strand[52:]]
    assert sf.reconstruct(reads, 80, channel=clean)[::2] == (strand, ())


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sf.reconstruct("ACGT"), "collection of words"),
        (lambda: sf.reconstruct(["ACGT", "AC-T"]), "read '1' has '-'"),
        (lambda: sf.reconstruct(["ACéT"]), "has 'é'"),
        (lambda: sf.reconstruct([[1, 2]]), "no DNA"),
        (lambda: sf.reconstruct(["ACGT"], 0), "at least 1"),
        (lambda: sf.reconstruct(["ACGT"], 4.0), "integer"),
        (lambda: sf.reconstruct(["ACGT"], channel="c.json"), "Channel.load"),
        (lambda: sf.fit_channel(["ACGT", "ACGT"]), "collection of words"),
        (lambda: sf.fit_channel("reads.fa"), "lists of reads"),
        (lambda: sf.Channel(deletion=-1), "from 0 to 1"),
        (lambda: sf.Channel(deletion=math.nan), "from 0 to 1"),
        (lambda: sf.Channel(deletion=0.5, insertion=0.5), "add up to 1"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(sf.InputError, match=cause):
        call()


def test_limits(cluster):
    with pytest.raises(sf.LimitError, match="memory"):
        sf.reconstruct(cluster[1] * 200, 80, limits=sf.Limits(memory=200_000))
    with pytest.raises(sf.LimitError, match="time"):
        sf.fit_channel([cluster[1]] * 200, limits=sf.Limits(seconds=1e-6))


@pytest.fixture(scope="module")
def lossy():
    """Clusters whose reads lose a third of their Gs, and nothing else."""
    rng = random.Random(1)
    strands = [strand_of(rng, 50) for _ in range(60)]
    lose = lambda strand: "".join(letter for letter in strand if letter != "G" or rng.random() > 1 / 3)  # noqa: E731
    return strands, [[lose(strand) for _ in range(5)] for strand in strands]


@pytest.mark.filterwarnings("ignore:the reads suggest")
def test_the_fit_learns_the_channel_and_so_gets_more_strands(lossy):
    strands, reads = lossy
    channel = sf.fit_channel(iter(reads), 50)
    for table in json.loads(channel.to_json())["tables"]:
        assert table["G"][MATCH][8] == pytest.approx(1 / 3, abs=0.08)
        assert table["A"][MATCH][8] < 0.02
    fitted, default = (
        sum(sf.reconstruct(some, 50, channel=used).word == s for s, some in zip(strands, reads, strict=True))
        for used in (channel, None)
    )
    assert fitted > max(50, default + 10)


def test_the_fit_takes_a_bounded_sample_of_the_larger_clusters(lossy, monkeypatch):
    monkeypatch.setattr("scatfact.reads.channel_fit._MOST_LETTERS", 2000)
    large = [reads * 3 for reads in lossy[1][:5]]
    channel = sf.fit_channel([*lossy[1], [], *large], 50)
    assert channel == sf.fit_channel(large, 50)
    assert channel.reads == 50


def test_the_fit_does_not_depend_on_workers_or_parts(lossy, monkeypatch):
    expected = sf.fit_channel(lossy[1][:12], 50)
    monkeypatch.setattr("scatfact.reads.channel_fit._WORK", 1000)
    with ThreadPoolExecutor(2) as executor:
        assert sf.fit_channel(lossy[1][:12], 50, executor=executor) == expected


def test_nothing_to_learn_from(cluster):
    for given, length in (([], None), ([cluster[1][:2]] * 9, 80), ([cluster[1]], 60), ([cluster[1]], 10**30)):
        with pytest.warns(sf.InputWarning, match="the channel is the default"):
            assert sf.fit_channel(given, length) == sf.Channel()


STORED_READS = ["AACACCCAACAC", "AACACCAACAC", "AACACCCAACAAC", "ACACCCAACAC"]


def test_stored_channels_open_and_every_system_fits_the_same(tmp_path):
    channel, found = pickle.loads((FIXTURES / "channel-v1.pickle").read_bytes())
    assert channel == sf.Channel.load(FIXTURES / "channel-v1.json") == sf.fit_channel([STORED_READS], 12)
    assert (channel.reads, found.word) == (4, STORED_READS[0])
    assert sf.reconstruct(STORED_READS, 12, channel=channel) == found
    channel.save(tmp_path / "c.json")
    assert {sf.Channel.load(tmp_path / "c.json"), pickle.loads(pickle.dumps(channel))} == {channel}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "version 2; it needs a newer"),
        ('"version": 1, ', "", "damaged channel: it has no version"),
        ("scatfact channel", "other", "no saved channel"),
        ("}]}", "", "not JSON"),
        ("0.94", "0.5", "damaged"),
        ("0.94", "NaN", "damaged"),
        ("0.94", "-1" + "0" * 400, "damaged"),
        ('"G"', '"GG"', "damaged"),
        ("0.94, ", "", "damaged"),
    ],
)
def test_a_damaged_channel_is_refused(old, new, cause):
    with pytest.raises(sf.InputError, match=cause):
        sf.Channel.from_json(sf.Channel().to_json().replace(old, new))
