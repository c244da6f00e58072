import random
import re
import shutil
import subprocess

import oracles
import pytest
from test_batch import reverse_complement

from scatfact.alignment_rules import Rules
from scatfact.errors import InputError
from scatfact.formats.sam import SamFormat
from scatfact.limits import Limits
from scatfact.reads import batch

RNG = random.Random(3)
POOL = {f"s{n}": oracles.random_word(RNG, "ACGT", RNG.randint(8, 14)) for n in range(6)}
POOL["twin"] = POOL["s0"]
WORDS = [*POOL.values(), *(oracles.random_word(RNG, "ACGT", RNG.randint(0, 18)) for _ in range(150)), "", "N"]
READS = [(f"r{n}", w, oracles.random_word(RNG, "!#5I~", len(w))) for n, w in enumerate(WORDS)]


def sam(pool, reads, max_edits=4, **rules):
    names, words = list(pool), list(pool.values())
    task = batch.NearestReads(
        names, words, Limits(), both_strands=True, max_edits=max_edits, rules=Rules(**rules)
    )
    output = SamFormat(names, words, task.search.base_pairs)
    return output.header() + b"".join(block.text for block in batch.run(task, reads, output)).decode(), task


def edits_of(reference, start, cigar, read):
    """Walks along a record, and checks each of its letters."""
    assert re.fullmatch(r"(\d+S)?(\d+[=XDI])+(\d+S)?", cigar)
    ours, theirs, edits = list(reference[start:]), list(read), 0
    for move in "".join(move * int(n) for n, move in re.findall(r"(\d+)(.)", cigar)):
        a, b = move in "=XD" and ours.pop(0), move != "D" and theirs.pop(0)
        assert (a == b) == (move == "=")
        edits += move in "XDI"
    assert not theirs
    return edits


@pytest.mark.parametrize("max_edits", [4, 20])
@pytest.mark.parametrize("free_ends", [None, "read", "reference"])
def test_records_fit_their_references_and_the_rows(free_ends, max_edits):
    text, task = sam(POOL, READS, max_edits, free_ends=free_ends)
    records = [line.split("\t") for line in text.splitlines() if line[0] != "@"]
    for name, read, qualities in READS:
        own = [record for record in records if record[0] == name]
        rows = [row for row in task.rows((name, read)) if re.search("[=X]", row.cigar or "")]
        if not rows:
            assert own == [[name, "4", "*", "0", "0", "*", "*", "0", "0", read or "*", qualities or "*"]]
            continue
        for rank, (record, row) in enumerate(zip(own, rows, strict=True)):
            _, flag, reference, position, quality, cigar, *_, letters, scores, distance = record
            turned = row.strand == "reverse"
            assert (int(flag), reference) == (16 * turned + 256 * bool(rank), row.reference)
            assert (letters, scores) == (
                (reverse_complement(read), qualities[::-1]) if turned else (read, qualities)
            )
            assert edits_of(POOL[reference], int(position) - 1, cigar, letters) == row.edits
            assert (distance, quality) == (f"NM:i:{row.edits}", "0" if len(rows) > 1 else "255")
    assert {record[1] for record in records} == {"0", "4", "16", "256", "272"}


@pytest.mark.skipif(not shutil.which("samtools"), reason="needs samtools")
@pytest.mark.parametrize("free_ends", [None, "read", "reference"])
def test_samtools_sorts_and_indexes_without_complaint(tmp_path, free_ends):
    pool = POOL | {"*odd (name), é": "ACCCCCGGTA"}
    text, _ = sam(pool, [*READS, ("@é x", "ACCCC-GGTA", "")], 20, free_ends=free_ends)
    (tmp_path / "a.sam").write_text(text)
    for command in ("sort -o a.bam a.sam", "index a.bam", "view -c a.bam"):
        done = subprocess.run(["samtools", *command.split()], cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
    assert int(done.stdout) == text.count("\n") - len(pool) - 2
    assert (
        "\n%40%C3%A9%20x\t0\t%2Aodd%20%28name%29%2C%20%C3%A9\t1\t255\t5=1X4=\t*\t0\t0\tACCCCNGGTA\t*" in text
    )


def test_what_sam_cannot_hold_is_refused():
    for names, words, cause in (("aa", ["AC", "GT"], "2 are named 'a'"), ("ab", ["AC", "01"], "'b' is '01'")):
        with pytest.raises(InputError, match=cause):
            SamFormat(names, words, None)
    for read, cause in ((("r" * 255, "AC", ""), "254 characters"), (("r", "ACG", "I I"), "qualities")):
        with pytest.raises(InputError, match=cause):
            sam(POOL, [read])


def test_command_with_a_design_table_and_two_files(run, tmp_path):
    (tmp_path / "design.csv").write_text("barcode,name,oligo\nACGTTGCA,first,ACGTTGCATGCCATAGGCTA\n")
    (tmp_path / "a.fq").write_text("@a more\nTATGGCATG\n+\n123456789\n")
    (tmp_path / "b.fa").write_text(">b\nGGGGGGGGG\n")
    options = "--max-edits", 1, "--both-strands", "--free-ends", "reference", "-o", "out.sam", "-j1"
    table = "--reference", "design.csv", "--reference-column", "oligo"
    assert run("batch", *table, "a.fq", "b.fa", *options, cwd=tmp_path).returncode == 0
    lines = (tmp_path / "out.sam").read_text().splitlines()
    assert [lines[1], *lines[3:]] == [
        "@SQ\tSN:first\tLN:20",
        "a\t16\tfirst\t7\t255\t9=\t*\t0\t0\tCATGCCATA\t987654321\tNM:i:0",
        "b\t4\t*\t0\t0\t*\t*\t0\t0\tGGGGGGGGG\t*",
    ]
