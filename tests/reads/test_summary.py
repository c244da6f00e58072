"""Profiles and their summaries under every combination of options, against all alignments of short words."""

import io
import json
import pickle
import random
import re
from collections import Counter
from functools import cache
from itertools import groupby, product
from pathlib import Path

import oracles
import pytest
from test_batch import reverse_complement

import scatfact as sf


@cache
def paths(w, read, wildcard):
    """The fewest edits from end to end, and all strings of moves with so many."""
    if not w or not read:
        return len(w + read), ["D" * len(w) + "I" * len(read)]
    diagonal = "=" if w[0] in (read[0], wildcard) else "X"
    steps = [("D", w[1:], read), ("I", w, read[1:]), (diagonal, w[1:], read[1:])]
    ways = [((move != "=") + (rest := paths(a, b, wildcard))[0], move, rest[1]) for move, a, b in steps]
    least = min(ways)[0]
    return least, [move + tail for edits, move, tails in ways if edits == least for tail in tails]


def best(w, read, free_ends, fewest_gaps, wildcard):
    free, mark = (read, "S") if free_ends == "read" else (w, "N")
    spans = [(i, j) for i in range(len(free) + 1) for j in range(i, len(free) + 1)]
    found = []
    for i, j in spans if free_ends else [(0, len(free))]:
        edits, ways = paths(*((w, read[i:j]) if free_ends == "read" else (w[i:j], read)), wildcard)
        for way in ways:
            gaps = len(re.findall("D+|I+", way)) if fewest_gaps else 0
            found.append(((edits, gaps), mark * i + way + mark * (len(free) - j)))
    least = min(found)[0]
    return least[0], [way for cost, way in found if cost == least]


def by_definition(words, reads, max_edits, both_strands, *rules):
    counts, letters, reads_of = Counter(), Counter(), Counter()
    tables = {name: Counter() for name in ("substitutions", "deletion_lengths", "insertion_lengths")}
    covered = [0] * max(map(len, words))
    for read in reads:
        strands = dict.fromkeys([read, reverse_complement(read)][: 1 + both_strands])
        tries = [(*best(w, u, *rules), number, u) for number, w in enumerate(words) for u in strands]
        nearest = [found for found in tries if found[0] == min(tries)[0] <= max_edits]
        counts[("unmatched", "used", "tied")[min(len(nearest), 2)]] += 1
        if len(nearest) != 1:
            continue
        ((edits, ways, number, u),) = nearest
        counts["perfect"] += not edits
        reads_of[number] += 1
        for way in ways:
            share, i, j = 1 / len(ways), 0, 0
            for move in way:
                letters[move] += share
                if move == "X":
                    tables["substitutions"][f"{words[number][i]}>{u[j]}"] += share
                if move in "=XD":
                    covered[i] += share
                    letters["wild"] += share * (words[number][i] == rules[-1])
                i, j = i + (move in "=XDN"), j + (move in "=XIS")
            for move, run in groupby(way):
                if name := {"D": "deletion_lengths", "I": "insertion_lengths"}.get(move):
                    tables[name][str(len(list(run)))] += share
    rates = zip(("deletion_rate", "substitution_rate", "insertion_rate"), "DXI", strict=True)
    out_of = {"D": sum(covered), "X": sum(covered) - letters["wild"], "I": sum(covered)}
    return covered, {
        "reads": len(reads),
        **{name: counts[name] for name in ("used", "unmatched", "tied", "perfect")},
        **{name: pytest.approx(letters[move] / out_of[move]) for name, move in rates},
        **{name: pytest.approx(dict(table)) for name, table in tables.items()},
        "references": len(words),
        "dropouts": len(words) - len(reads_of),
        "dropout_ids": [str(number) for number in range(len(words)) if number not in reads_of],
        "coverage": Counter(str(reads_of[number]) for number in range(len(words))),
    }


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("free_ends", "fewest_gaps", "wildcard", "both_strands"),
    list(product([None, "read", "reference"], [False, True], [None, "N"], [False, True])),
)
@pytest.mark.filterwarnings("ignore:W in a reference")
def test_against_the_definition(free_ends, fewest_gaps, wildcard, both_strands):
    rng = random.Random(5)
    words = ["ACGGTTCA", "TTNGACC", "GGGAGT", "WWWWWWWW"]
    reads = [*words[::2], *(oracles.random_word(rng, "ACGT", rng.randint(4, 9)) for _ in range(40))]
    rules = {"free_ends": free_ends, "fewest_gaps": fewest_gaps, "wildcard": wildcard}
    covered, expected = by_definition(words, reads, 3, both_strands, *rules.values())
    pooled, apart = (
        sf.profile(words, reads, max_edits=3, both_strands=both_strands, by_reference=apart, **rules)
        for apart in (False, True)
    )
    assert pooled.summary() == apart.summary() == json.loads(json.dumps(pooled.summary())) == expected
    assert [row.reads for row in pooled] == pytest.approx(covered)


def test_bytes_have_two_strands_too():
    options = {"both_strands": True, "wildcard": b"N", "max_edits": 1}
    found = sf.profile([b"AACNGGAC"], [b"GTCCAGTT", b"TACAGGAC"], **options).summary()
    assert (found["used"], found["perfect"], found["substitutions"]) == (2, 1, {"A>T": 1})
    assert sf.profile([b"AACG"], [b"AACT"]).summary()["substitutions"] == {"G>T": 1}
    with pytest.raises(sf.InputError, match="both_strands=True needs DNA"):
        sf.profile([["open", "close"]], [["open"]], both_strands=True)


def test_a_profile_hands_out_no_list_of_its_own():
    found = sf.profile({"a": "ACGT", "b": "TTTTTT"}, ["AGT"], by_reference=True)
    before = list(found), json.dumps(found.summary())
    for own in (found.names, found.words, found.summary()["dropout_ids"], found.summary()["coverage"]):
        own.clear()
    assert (list(found), json.dumps(found.summary())) == before
    assert (found.names, found.words) == (["a", "b"], ["ACGT", "TTTTTT"])


def test_stored_profiles_open_whole():
    reads = ["ACGTA", "ACGTTA", "GGTTCCAT", "CCCCCC"]
    stored = pickle.loads((Path(__file__).parents[1] / "fixtures" / "profiles-v1.pickle").read_bytes())
    for old in stored:
        new = sf.profile(["ACGTTA", "GGATCCAT"], reads, by_reference=old.by_reference)
        assert pickle.loads(pickle.dumps(new)).summary() == new.summary()
        for profile in (old, new):
            profile.add(["GGATCAT"])
        assert (list(old), repr(old), old.words) == (list(new), repr(new), new.words)
        assert old.summary().items() < new.summary().items()
    assert str(old.summary()).startswith("5 reads: 4 used, 1 unmatched")


def test_the_picture_shows_the_summary():
    found = sf.profile(["ACGTCAGTCA", "TTTTTTTTTT"], ["ACCAGTCA", "TCGTCAGTCA", "ACGTCAGGTCA", "ACGTCAGTCA"])
    rates, gaps, matrix, coverage = found.summary_figure().axes
    assert [bar.get_height() for bar in rates.patches] == pytest.approx([2 / 40, 1 / 40, 1 / 40])
    assert [[bar.get_height() for bar in bars] for bars in gaps.containers][1] == [1]
    assert [text.get_text() for text in matrix.texts] == ["100.0%"]
    assert [bar.get_height() for bar in coverage.patches] == [0, 0, 0, 1, 1]
    sf.profile("ACGT", ["ACGT"]).summary_figure().save(io.BytesIO(), "svg")


def test_each_kind_of_edit_has_its_own_scale():
    panels = sf.profile("ACGTCA", ["ACTCA"] * 99 + ["TCGTCA"]).figure().axes
    assert [axes.get_ylim()[1] > 0.5 for axes in panels] == [True, False, False]


def test_command(run, tmp_path):
    (tmp_path / "design.tsv").write_text("barcode\tSeq\nACGTTGCA\tACGTTGCANNNNNNTGCCATAGGCTA\n")
    (tmp_path / "a").write_text("ACGTTGCAGATTACTGCCATAGGCTA\n")
    (tmp_path / "b").write_text("ACGTTGCACCGGTATGCCATGGCTA\n")
    command = "profile", "--reference", "design.tsv", "a", "b", "--summary", "-j1"
    assert "with --wildcard N it matches" in run(*command, cwd=tmp_path).stderr
    done = run(*command, "--wildcard", "N", cwd=tmp_path)
    assert json.loads(done.stdout)["deletion_rate"] == pytest.approx(1 / 52)
    assert "1.92% deletions, 0% substitutions, 0% insertions" in done.stderr


def test_the_summary_still_serves_as_its_line():
    summary = sf.profile("ACGT", ["ACGT"]).summary()
    line = "1 read: 1 used, 0 unmatched, 0 tied; at most 2 edits allowed; 0 edits a read on average"
    assert [str(summary), f"{summary:.6}", summary + "!", "!" + summary] == [
        line,
        "1 read",
        line + "!",
        "!" + line,
    ]
    assert (summary == line, summary != line, summary != dict(summary)) == (True, False, False)
    assert ("1 used" in summary, "perfect" in summary, "2 used" in summary) == (True, True, False)
    assert (summary.split(";"), hasattr(summary, "used")) == (line.split(";"), False)
    assert str(pickle.loads(pickle.dumps(summary))) == line


@pytest.mark.parametrize(("version", "options"), [(2, {"wildcard": "N"}), (3, {"iupac": True})])
def test_a_stored_profile_keeps_its_options_and_its_summary(version, options):
    stored = pickle.loads(
        (Path(__file__).parents[1] / "fixtures" / f"profiles-v{version}.pickle").read_bytes()
    )
    reads = ["GGACGTAGG", "TTGGTTCCAT", "ATGGCC", "CCCCCC"]
    new = sf.profile(["ACGTTA", "GGANCCAT"], reads, free_ends="read", both_strands=True, **options)
    assert stored.advice() == new.advice() is not None
    for profile in (stored, new):
        profile.add(["TTTTTGGAGCAT"])
    assert (list(stored), stored.summary()) == (list(new), new.summary())
