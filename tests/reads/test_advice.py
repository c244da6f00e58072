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
from scatfact.reads.findings import Findings

POOL = [oracles.random_word(random.Random(seed), "ACGT", 60) for seed in range(8)]
ADAPTER = "ACACGACGCTCTTCCGATCT"
PHRASES = ["letter case", "T for U", "--both-strands", "--free-ends read", "--free-ends reference"]
PHRASES += ["--wildcard N", "--max-edits", "seem not to come", "too short"]


def outcome(reads, max_edits, words=POOL, both_strands=False, **rules):
    """The notes of a batch, and the share of its reads that are answered."""
    arguments = "abcdefgh", words, Limits()
    if max_edits is None:
        task = batch.Reads(*arguments, both_strands=both_strands)
    else:
        task = batch.NearestReads(
            *arguments, both_strands=both_strands, max_edits=max_edits, rules=Rules(**rules)
        )
    findings, records = Findings(), [(f"r{n}", read) for n, read in enumerate(reads)]
    for block in batch.run(task, records, RowFormat("csv", task.columns, Notation.CHARACTERS)):
        findings.extend(block.findings)
    notes = diagnosis.notes(task.search, findings, len(reads))
    return "\n".join(note.for_command() for note in notes), 1 - findings.unmatched / len(reads)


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
