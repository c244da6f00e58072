"""scatfact reconstruct, and the files of clusters that it reads."""

import csv
import gzip
import json
from pathlib import Path

import pytest
from inprocess import scatfact
from noisy_reads import clusters, other_strand

import scatfact as sf

CASES = clusters(3, 40, 6, rate=0.01)
STRANDS, READS = zip(*CASES, strict=True)
RULE = "=" * 31 + "\n"


def listed(reads):
    return "".join(f"{read}\n" for read in reads)


def fasta(reads, cluster="c"):
    return "".join(f">r{number}_{cluster} more\n{read}\n" for number, read in enumerate(reads))


def reconstruct(*arguments):
    done = scatfact("reconstruct", "-j", "1", *arguments)
    return list(csv.DictReader(done.stdout.splitlines())), done


def column(rows, name):
    return tuple(row[name] for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "".join(RULE + listed(reads) for reads in READS),
        "".join(listed(reads) + RULE for reads in READS),
        "=\n".join(map(listed, READS)).lower(),
        "\ufeff" + "".join(f"{RULE}\n{listed(reads)}" for reads in READS).replace("\n", " \r\n"),
        "# a run\n" + "".join(f"{RULE}Cluster 7\n{listed(reads)}" for reads in READS),
        RULE.join(map(fasta, READS)),
        "".join(RULE + fasta(reads) for reads in READS),
        gzip.compress(RULE.join(map(listed, READS)).encode()),
    ],
)
def test_clusters_between_lines(saved, text):
    rows, done = reconstruct(saved(text), "--length", "40")
    assert (column(rows, "id"), column(rows, "strand")) == (("1", "2", "3"), STRANDS)
    assert set(column(rows, "reads")) == set(column(rows, "used")) == {"6"}
    assert "using the default channel" in done.stderr


def test_a_first_line_of_equals_may_come_late(saved):
    rows, _ = reconstruct(saved(listed(READS[0] * 200) + RULE + listed(READS[1])))
    assert column(rows, "reads") == ("1200", "6")


def test_a_file_for_each_cluster(saved):
    qualities = "".join(f"@r\n{read}\n+\n{'=' * len(read)}\n" for read in READS[1])
    files = saved(fasta(READS[0]), "a.fa"), saved(qualities, "b.fq"), saved(RULE + listed(READS[2]), "c")
    rows, _ = reconstruct(*files, saved("", "d"))
    assert column(rows, "id") == ("a.fa", "b.fq", "c:1", "d")
    assert column(rows, "strand") == (*STRANDS, "")


@pytest.mark.parametrize("pattern", ["_(c[[:digit:]])$", r"c\d"])
def test_clusters_by_id_across_files(saved, pattern):
    halves = ("".join(fasta(reads[half::2], f"c{n}") for n, reads in enumerate(READS)) for half in (0, 1))
    rows, _ = reconstruct(*map(saved, halves, "ab"), "--cluster", pattern, "--length", "40")
    assert (column(rows, "id"), column(rows, "strand")) == (("c0", "c1", "c2"), STRANDS)
    assert set(column(rows, "reads")) == {"6"}


@pytest.fixture
def mixed(saved):
    turned = [*READS[1][:4], *map(other_strand, READS[1][3:])]
    parts = [[*READS[0], STRANDS[1]], [], STRANDS, [*READS[2], "ACGTXACGT"], turned, []]
    return saved("".join(RULE + listed(reads) for reads in parts))


def test_each_cluster_gets_a_status(mixed):
    rows, done = reconstruct(mixed, "--length", "40")
    assert column(rows, "status") == ("ok", "empty", "junk", "invalid", "ok", "empty")
    assert column(rows, "ignored") == ("7", "", "", "", "5 6 7", "")
    assert column(rows, "strand") == (STRANDS[0], "", "", "", STRANDS[1], "")
    assert all(cause in rows[2]["message"] for cause in ("--length", "adapters", "--both-strands"))
    assert "read '7' has 'X'" in rows[3]["message"]
    assert "--both-strands" in rows[4]["message"]
    assert "2 ok, 1 invalid, 2 empty, 1 junk" in done.stderr
    assert reconstruct(mixed, "--both-strands")[0][4]["used"] == "7"


def test_json_and_fasta(mixed):
    row = json.loads(reconstruct(mixed, "--length", "40", "--json")[1].stdout.splitlines()[0])
    found = sf.reconstruct([*READS[0], STRANDS[1]], 40)
    assert list(row.values())[:6] == ["1", "ok", 7, 6, round(found.confidence, 4), found.word]
    assert "only the clusters that are ok" in reconstruct(mixed, "--length", "40", "-o", "s.fa")[1].stderr
    assert list(sf.read_records("s.fa")) == [sf.Record("1", STRANDS[0]), sf.Record("5", STRANDS[1])]
    assert (
        Path("s.fa").read_text().startswith(f">1 reads=7 used=6 confidence={found.confidence:.4f} ignored=7")
    )


def test_a_wrong_length_and_a_limit(saved):
    rows, done = reconstruct(saved(listed(READS[0])), "--length", "400")
    assert (rows[0]["status"], done.status) == ("junk", 1)
    assert "the reads suggest 40 letters, but --length is 400" in done.stderr
    rows, done = reconstruct(saved(listed(READS[0] * 300)), "--max-memory", "200K")
    assert (rows[0]["status"], done.status) == ("limit", 3)


def test_a_length_that_is_a_little_off(saved):
    path = saved(RULE.join(listed(reads) for _, reads in clusters(8, 60, 8)))
    assert "suggest" not in reconstruct(path, "--length", "60")[1].stderr
    assert "suggest 60 letters, but --length is 61" in reconstruct(path, "--length", "61")[1].stderr
    rows, _ = reconstruct(path, "--length", "56")
    assert rows[0]["message"] == "the reads suggest 60 letters, but --length is 56"


def test_the_channel_is_fitted_kept_and_used_alike_on_any_workers(saved, run):
    reads = [some for _, some in clusters(45, 60, 4)]
    arguments = "reconstruct", saved(RULE.join(map(listed, reads))), "--length", "60"
    first = run(*arguments, "-j", "2", "--save-channel", "c.json")
    assert "using a channel fitted to 180 reads" in first.stderr
    assert sf.Channel.load("c.json") == sf.fit_channel(reads, 60)
    again = run(
        *arguments[:1], "-", *arguments[2:], "-j", "1", "--channel", "c.json", stdin=Path("f").read_text()
    )
    assert (again.stdout, "using the channel of c.json" in again.stderr) == (first.stdout, True)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (fasta(READS[0]), ["--cluster", "(more)"], "finds no cluster in the id 'r0_c'"),
        (fasta(READS[0]), ["--cluster", "("], "no regular expression"),
        (RULE + listed(READS[0]), ["--cluster", "(.)"], "leave out --cluster"),
        (fasta(READS[0]), ["--channel", "f"], "f is no saved channel"),
        (fasta(READS[0]), ["--save-channel", "f"], "also an input"),
        (fasta(READS[0]), ["--save-channel", "x", "-o", "x"], "the same file"),
        (fasta(READS[0]), ["--input-format", "zeek"], "not for reads"),
    ],
)
def test_refusals(saved, text, options, cause):
    rows, done = reconstruct(saved(text), *options)
    assert (rows, done.status) == ([], 2)
    assert cause in done.stderr
    assert Path("f").read_text() == text


def test_supersequences_points_here_and_doubts_a_number():
    assert "scatfact reconstruct" in scatfact("supersequences", "ACT", "AGT", "--length", "3").stderr
    done = scatfact("supersequences", "01", "4")
    assert "014" in done.stdout.split()
    assert "--length 4" in done.stderr
