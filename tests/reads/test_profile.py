import csv
import io
import json
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from test_alignments import by_table, mutated
from test_nearest import by_trying_all, turned

import scatfact as sf
from scatfact.best_alignments import alignments
from scatfact.reads import pipeline
from scatfact.reads.profiles import profile
from scatfact.workers.parallel import workers

HEADER = "position,reads,deleted,substituted,inserted,surely_deleted,maybe_deleted"


def added_by(w, figures):
    """The rows of one read, as fractions."""
    _, count, deleted, substituted, inserted = figures
    inserted = [*inserted[:-2], sum(inserted[-2:])]
    return [
        [1, Fraction(d, count), Fraction(s, count), Fraction(i, count), d == count, d > 0]
        for d, s, i in zip(deleted, substituted, inserted, strict=True)
    ]


def assert_rows(found, expected):
    assert len(found) == len(expected)
    for row, exact in zip(found, expected, strict=True):
        assert list(row[2:]) == pytest.approx(list(map(float, exact)), abs=1e-8)


def sample(count):
    rng = random.Random(1)
    words = ["".join(rng.choices("ACGT", k=length)) for length in (20, 24, 24, 30, 12, 18)]
    words.append(words[0])
    reads = [
        mutated(rng, rng.choice(words[:-2]), rng.choice([0, 0.1, 0.2, 0.6]), "ACGT") for _ in range(count)
    ]
    return words, [turned(read) if rng.random() < 0.3 else read for read in reads] + [""]


@pytest.mark.kernel
@pytest.mark.parametrize("both_strands", [False, True])
@pytest.mark.parametrize("by_reference", [False, True])
def test_against_the_definition(both_strands, by_reference):
    words, reads = sample(80)
    tables = [[[0] * 6 for _ in word] for word in (words if by_reference else [max(words, key=len)])]
    outcomes, edits = [0, 0, 0], 0
    for read in reads:
        hits = by_trying_all(words, read, 5, both_strands)
        outcomes[min(len(hits), 2)] += 1
        if len(hits) == 1:
            w, edits = words[hits[0].reference], edits + hits[0].edits
            rows = added_by(w, by_table(w, hits[0].read))
            for total, row in zip(tables[hits[0].reference * by_reference], rows, strict=False):
                total[:] = map(sum, zip(total, row, strict=True))
    found = profile(words, iter(reads), max_edits=5, both_strands=both_strands, by_reference=by_reference)
    assert all(outcomes)
    assert [found.unmatched, found.used, found.tied, found.edits] == [*outcomes, edits]
    assert_rows(list(found), [row for table in tables for row in table])


@pytest.mark.kernel
@pytest.mark.parametrize("repeats", [40, 700])
def test_counts_past_machine_words_and_floats(repeats):
    w, read = "aaaxbyzklmn" * repeats, "aaxbbbytklmn" * repeats
    best = alignments(w, read)
    assert best.count > (2**64 if repeats == 40 else 2**1024)
    expected = added_by(w, (best.edits, best.count, best.deleted, best.substituted, best.inserted))
    assert_rows(list(profile(w, [read], max_edits=10**6)), expected)


@pytest.mark.kernel
def test_the_same_figures_in_any_order_and_on_any_workers(monkeypatch):
    words, reads = sample(1000)
    expected = list(profile(words, reads, max_edits=9))
    monkeypatch.setattr(pipeline, "PART_WORK", 2000)
    assert list(profile(words, reads[::-1], max_edits=9)) == expected
    for pool in (workers(jobs=2), ThreadPoolExecutor(3)):
        with pool as executor:
            assert list(profile(words, reads, max_edits=9, executor=executor)) == expected


def test_on_a_cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    words, reads = sample(500)
    monkeypatch.setattr(pipeline, "PART_WORK", 2000)
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "protocol": "tcp://"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=2, processes=False, **options) as cluster,
        workers(scheduler=cluster.scheduler_address) as executor,
    ):
        assert list(profile(words, reads, executor=executor)) == list(profile(words, reads))


def test_words_of_any_kind():
    from Bio.Seq import Seq

    found = profile({"job": ["open", "read", "close"]}, [["open", "new", "close"]], by_reference=True)
    assert [(row.reference, row.substituted) for row in found] == [("job", 0), ("job", 1), ("job", 0)]
    assert [row.deleted for row in profile([Seq("AACG")], [Seq("CGT")], both_strands=True)] == [
        0.5,
        0.5,
        0,
        0,
    ]
    assert [row.inserted for row in profile([b"ab", b""], [b"abc", b"x"])] == [0, 1]


@pytest.mark.parametrize(
    ("references", "reads", "cause"),
    [
        ("ACGT", "ACG", "collection of words"),
        ("ACGT", [b"ACG"], "str and of bytes"),
        ("ACGT", [[1, 2]], "cannot be"),
        ([], ["A"], "at least one reference"),
        (5, ["A"], "not int"),
    ],
)
def test_bad_arguments(references, reads, cause):
    with pytest.raises(sf.InputError, match=cause):
        profile(references, reads)


def test_the_time_limit_holds_for_the_whole_stream():
    with pytest.raises(sf.LimitError, match="time"):
        profile("ACGT", iter(lambda: "ACG", None), limits=sf.Limits(seconds=0.05))


@pytest.fixture
def files(tmp_path):
    (tmp_path / "pool.fa").write_text(">=a$x^$\nACGTTTGCA\n>b\nGGATCCATAGC\n>c\nGGATCCATAGG\n")
    (tmp_path / "reads.txt").write_text("ACTTGGA\nACGTTTGCA\nGGATCCATAG\nTTTTTTTTTTTTTT\nGGATCCATAGCC\n")
    return tmp_path


def test_command(run, files):
    done = run("profile", "--reference", "pool.fa", "reads.txt", "--max-edits", 3, cwd=files)
    lines = done.stdout.splitlines()
    assert (done.returncode, lines[0], len(lines)) == (0, HEADER, 12)
    assert lines[3:5] == ["3,3,1,0,0,1,1", "4,3,0.25,0,0,0,1"]
    assert lines[-1] == "11,1,0,0,1,0,0"
    assert "5 reads: 3 used, 1 unmatched, 1 tied" in done.stderr


def test_rows_by_reference_and_the_default_of_max_edits(run, files):
    done = run("profile", "--reference", "pool.fa", "reads.txt", "--by-reference", "-o", "a.csv", cwd=files)
    rows = list(csv.DictReader(io.StringIO((files / "a.csv").read_text())))
    assert "--max-edits 2" in done.stderr
    assert [row["reference"] for row in rows] == ["'=a$x^$"] * 9 + ["b"] * 11 + ["c"] * 11
    done = run("profile", "--reference", "ACGTTA", "-", "--json", stdin="ACGTA\n")
    assert json.loads(done.stdout.splitlines()[3]) == dict(
        zip(HEADER.split(","), [3, 1, 0.5, 0, 0, 0, 1], strict=True)
    )


@pytest.mark.parametrize("options", [[], ["--by-reference"]])
def test_picture_under_a_notebooks_backend(files, options):
    command = [sys.executable, "-m", "scatfact", "profile", "--reference", "pool.fa", "reads.txt", *options]
    environment = os.environ | {"MPLBACKEND": "module://absent.backend_inline"}
    subprocess.run([*command, "-o", "p.svg"], cwd=files, env=environment, check=True)
    drawn = (files / "p.svg").read_text()
    assert all(text in drawn for text in ("Deleted", "Substituted", "Inserted", "2 used"))
    assert ("=a$x^$" in drawn) == bool(options)


def test_the_picture_shows_the_rates():
    panels = profile("ACGTTA", ["ACGTA", "TCGTTA", "ACAGTTA", "ACGTTA"]).figure().axes
    drawn = [[list(patch.get_data().values) for patch in axes.patches] for axes in panels]
    assert drawn == [
        [[0, 0, 0, 0.25, 0.25, 0], [0, 0, 0, 0.125, 0.125, 0], [0] * 6],
        [[0.25, 0, 0, 0, 0, 0]],
        [[0, 0, 0.25, 0, 0, 0]],
    ]


def test_untrimmed_reads_draw_nothing_and_say_why(run, tmp_path):
    (tmp_path / "p.png").write_text("kept")
    done = run(
        "profile", "--reference", "ACGTTA", "-", "-o", "p.png", stdin="ACGTTA" + "G" * 20, cwd=tmp_path
    )
    assert (done.returncode, (tmp_path / "p.png").read_text()) == (1, "kept")
    assert "with --free-ends read, 100%" in done.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "p.jpg"], ".png"),
        (["-o", "reads.txt"], "also an input"),
        (["-o", "p.png", "--json"], "picture"),
        (["--summary", "-o", "p.csv"], "writes no .csv"),
        (["--summary", "--format", "tsv"], "cannot be combined"),
        (["--summary", "--by-reference"], "cannot be combined"),
    ],
)
def test_bad_output(run, files, options, cause):
    done = run("profile", "--reference", "pool.fa", "reads.txt", *options, cwd=files)
    assert done.returncode == 2
    assert cause in done.stderr
