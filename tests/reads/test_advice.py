"""The notes at the end of a run: what they advise is followed, and must then do what they say."""

import random
import re

import oracles
import pytest
from test_batch import reverse_complement

import scatfact as sf
from scatfact.alignment_rules import Rules
from scatfact.formats.notation import Notation
from scatfact.formats.rows import RowFormat
from scatfact.limits import Limits
from scatfact.reads import batch, diagnosis
from scatfact.reads.fits import advice_on_one_read
from scatfact.reads.symptoms import Symptoms

POOL = [oracles.random_word(random.Random(seed), "ACGT", 60) for seed in range(8)]
LONG_POOL = [oracles.random_word(random.Random(seed), "ACGT", 100) for seed in range(10, 18)]
ADAPTER = "ACACGACGCTCTTCCGATCT"
PHRASES = ["letter case", "T for U", "--both-strands", "--free-ends read", "--free-ends reference"]
PHRASES += ["--wildcard N", "--max-edits", "seem not to come", "too short"]
PHRASES += ["--iupac", "--fewest-gaps", "in part", "no --free-ends"]


def outcome(reads, max_edits, words=POOL, both_strands=False, **rules):
    """The notes of a batch, and the share of its reads that are answered."""
    arguments = "abcdefgh", words, Limits()
    if max_edits is None:
        task = batch.Reads(*arguments, both_strands=both_strands)
    else:
        task = batch.NearestReads(
            *arguments, both_strands=both_strands, max_edits=max_edits, rules=Rules(**rules)
        )
    symptoms, records = Symptoms(), [(f"r{n}", read) for n, read in enumerate(reads)]
    for block in batch.run(task, records, RowFormat("csv", task.columns, Notation.CHARACTERS)):
        symptoms.extend(block.symptoms)
    notes = diagnosis.notes(task.search, symptoms, len(reads))
    return "\n".join(note.for_command() for note in notes), 1 - symptoms.unmatched / len(reads)


def named(text):
    return [phrase for phrase in PHRASES if phrase in text]


def followed(text, reads, max_edits, words=POOL):
    options = dict(re.findall(r"--(free-ends|wildcard|max-edits) (\w+)", text))
    if "letter case" in text:
        reads, words = ([word.upper() for word in some] for some in (reads, words))
    if "T for U" in text:
        reads, words = ([word.replace("U", "T") for word in some] for some in (reads, words))
    edits = int(options.pop("max-edits")) if "max-edits" in options else max_edits
    rules = {name.replace("-", "_"): value for name, value in options.items()}
    rules |= {"iupac": "--iupac" in text, "fewest_gaps": "--fewest-gaps" in text}
    return outcome(reads, edits, words, "--both-strands" in text, **rules)[1]


def substituted(read):
    return read[:9] + "NN" + read[11:]


def foreign(read):
    return oracles.random_word(random.Random(read), "ACGT", 60)


@pytest.mark.parametrize("max_edits", [None, 1])
@pytest.mark.parametrize(
    ("change", "advice"),
    [
        (str.lower, ["letter case"]),
        (lambda read: read.replace("T", "U"), ["T for U"]),
        (lambda read: read.replace("T", "U").lower(), ["letter case", "T for U"]),
        (reverse_complement, ["--both-strands"]),
        (substituted, ["--max-edits"]),
        (lambda read: reverse_complement(substituted(read)), ["--both-strands", "--max-edits"]),
        (lambda read: ADAPTER + substituted(read), ["--free-ends read", "--max-edits"]),
        (lambda read: ADAPTER[:8] + substituted(read), ["--free-ends read", "--max-edits"]),
        (lambda read: substituted(read[10:50]), ["--free-ends reference", "--max-edits"]),
    ],
)
def test_the_remedy_that_is_named_works(change, advice, max_edits):
    reads = list(map(change, POOL))
    text, before = outcome(reads, max_edits)
    assert (named(text), before) == (advice, 0)
    assert "100% of these would be answered (8 of 8 tried)" in text
    assert followed(text, reads, max_edits) == 1


def test_no_more_edits_are_advised_than_are_needed():
    assert named(outcome([ADAPTER + w for w in POOL], 3)[0]) == ["--free-ends read"]
    assert named(outcome([w[20:45] for w in POOL], 3)[0]) == ["--free-ends reference"]
    assert named(outcome([w[20:45] for w in POOL], 3, free_ends="read")[0]) == ["--free-ends reference"]
    assert outcome([w[1:] for w in POOL], 1) == outcome([w[1:] for w in POOL], None) == ("", 1)


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        (str.lower, "letter case"),
        (lambda w: w.replace("T", "U"), "T for U"),
        (lambda w: "N" * 9 + w[9:], "--wildcard N"),
        (lambda w: w[:20].replace("A", "R").replace("C", "N") + w[20:], "--iupac"),
    ],
)
def test_the_obstacle_may_lie_in_the_references(change, advice):
    words = list(map(change, POOL))
    text, _ = outcome(POOL, 1, words, both_strands=True)
    assert (named(text), followed(text, POOL, 1, words)) == ([advice], 1)


@pytest.mark.parametrize("length", [25, 60, 150])
def test_reads_of_another_pool_get_no_remedy(length):
    reads = [oracles.random_word(random.Random(-seed - 100), "ACGT", length) for seed in range(40)]
    assert named(outcome(reads, 5)[0]) == ["seem not to come"]


@pytest.mark.parametrize("start", [12, 30, 48])
def test_a_lost_block_is_not_taken_for_a_fragment(start):
    reads = [w[:start] + w[start + 40 :] for w in LONG_POOL]
    text, _ = outcome(reads, 5, LONG_POOL)
    assert ("with --max-edits 40 --fewest-gaps, 100%" in text, len(text.splitlines())) == (True, 2)
    assert followed(text, reads, 5, LONG_POOL) == 1
    text, _ = outcome(reads, 2, LONG_POOL, free_ends="reference", fewest_gaps=True)
    assert named(text) == ["--max-edits", "no --free-ends"]


def test_a_gained_block_is_not_taken_for_an_adapter():
    text, _ = outcome([w[:15] + ADAPTER + w[15:] for w in LONG_POOL], 5, LONG_POOL)
    assert "with --max-edits 20 --fewest-gaps, 100%" in text


def test_one_read_with_a_lost_block():
    w = LONG_POOL[0]
    advice = advice_on_one_read(w, w[:12] + w[52:], 15, Rules(), Limits())
    assert "with max_edits=40, fewest_gaps=True it aligns" in str(advice)
    assert "with 0 edits" in str(advice_on_one_read(w, w[40:], 15, Rules(), Limits()))
    assert advice_on_one_read(w, foreign(w), 15, Rules(), Limits()) is None


@pytest.mark.parametrize("max_edits", [None, 15])
@pytest.mark.parametrize(
    "change",
    [
        lambda w: foreign(w)[:40] + w[:60],
        lambda w: w[40:] + foreign(w)[:40],
        lambda w: reverse_complement(foreign(w) + w[30:70] + foreign(w + "!")),
        lambda w: w[:50] + LONG_POOL[LONG_POOL.index(w) - 1][50:],
    ],
)
def test_reads_that_match_in_part(change, max_edits):
    assert named(outcome(list(map(change, LONG_POOL)), max_edits, LONG_POOL)[0]) == ["in part"]


def test_very_noisy_reads_are_traced():
    reads = [re.sub("(....).", r"\1N", w) for w in LONG_POOL]
    assert "with --max-edits 20, 100%" in outcome(reads, 5, LONG_POOL)[0]
    assert (
        "with --free-ends read and --max-edits 20, 100%"
        in outcome([ADAPTER + r for r in reads], 5, LONG_POOL)[0]
    )


def test_shared_primers_are_no_evidence():
    words, strangers = ([ADAPTER + w + ADAPTER[::-1] for w in some] for some in (POOL, map(foreign, POOL)))
    reads = [*strangers, *(read[:35] + read[-35:] for read in strangers)]
    assert named(outcome(reads, 5, words)[0]) == ["seem not to come"]


@pytest.mark.filterwarnings("ignore::scatfact.errors.InputWarning")
@pytest.mark.parametrize("rules", [{}, {"wildcard": "N"}, {"iupac": True, "free_ends": "reference"}])
def test_wildcards_are_no_evidence(rules):
    found = sf.profile("GGTTGT" + "N" * 48 + "ACTGTA", [foreign(str(n)) for n in range(20)], **rules)
    assert (found.used, "seem not to come" in found.advice()) == (0, True)


def test_wildcards_count_neither_for_the_default_edits_nor_for_substitutions():
    head, tail = POOL[0][:20], POOL[1][:20]
    reads = [head + POOL[2] + "x" + tail[1:], head + POOL[3][1:] + tail]
    for rules in ({"wildcard": "N"}, {"iupac": True}):
        found = sf.profile(head + "N" * 60 + tail, reads, **rules)
        rates = [found.summary()[f"{edit}_rate"] for edit in ("substitution", "deletion")]
        assert (found.max_edits, rates) == (6, pytest.approx([1 / 80, 1 / 200]))
    assert sf.profile("RY" * 20 + "ACGT" * 10, [], iupac=True).max_edits == 9


def test_a_fragment_is_not_placed_by_a_tag():
    words = [w[:50] + "N" * 40 + w[50:] for w in LONG_POOL[:1]]
    rules = {"free_ends": "reference", "wildcard": "N"}
    assert sf.profile(words, [foreign(str(n))[:50] for n in range(50)], **rules).used == 0
    assert sf.profile(words, [w[20:50] + foreign(w)[:20] for w in words], **rules).used == 1


def test_reads_that_would_fit_by_chance_get_no_remedy():
    assert named(outcome([w[:5] for w in POOL], 5)[0]) == ["too short"]


def test_the_shares_of_a_mixture():
    reads = [*POOL, *POOL, *(ADAPTER + w for w in POOL), *map(foreign, POOL)]
    text, _ = outcome(reads, 3)
    assert "50% of these would be answered (8 of 16 tried), and so about 75% of all reads" in text
    assert (named(text), followed(text, reads, 3)) == (["--free-ends read", "seem not to come"], 0.75)
    both = outcome([*(ADAPTER + w for w in POOL), *(w[:30] for w in POOL)], 3)[0]
    assert named(both) == ["--free-ends read", "--free-ends reference"]


def test_the_sample_is_drawn_from_the_whole_run():
    text, _ = outcome([*map(reverse_complement, POOL)] * 250 + ["A" * 60] * 2000, 1)
    assert 80 <= int(re.search(r"\((\d+) of 200 tried", text)[1]) <= 120


def test_a_remedy_that_was_not_tried_is_not_ruled_out():
    found = sf.profile(POOL, map(foreign, POOL))
    (note,) = found.notes(limits=Limits(memory=100))
    assert "could be tried" in str(note)
    assert "seem not to come" in found.advice()


def test_python_is_advised_keywords():
    advice = sf.profile(POOL, [reverse_complement(ADAPTER + w) for w in POOL]).advice()
    assert "with both_strands=True and free_ends='read', 100%" in advice
    assert sf.profile(POOL, POOL).advice() is None
    assert "tied" in sf.profile(POOL * 2, POOL).advice()


def test_untrimmed_reads_that_still_match():
    reads = [ADAPTER[:10] + w for w in POOL]
    text, _ = outcome(reads, 15)
    assert ("untrimmed: 8 of 8" in text, named(text)) == (True, ["--free-ends read"])
    assert outcome(reads, 15, free_ends="read") == ("", 1)


def test_short_reads_that_match_everything_are_named():
    text, _ = outcome([*POOL, "ACGTA"], None, both_strands=True)
    assert text.startswith("read 'r8' has only 5 letters, and so matches 8 of 8")
    text, _ = outcome(["", "A"], None, both_strands=True)
    assert "'r0' is empty, and so matches 8 of 8 references; the same goes for 1 other" in text
