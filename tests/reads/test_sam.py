import random
import re
import shutil
import subprocess
from itertools import groupby

import oracles
import pytest
from test_batch import reverse_complement

import scatfact as sf
from scatfact.errors import InputError, InputWarning
from scatfact.formats.sam import SamFormat
from scatfact.reads.batch import Matches

pytestmark = pytest.mark.filterwarnings("ignore::scatfact.errors.InputWarning")

RNG = random.Random(3)
POOL = {f"s{n}": oracles.random_word(RNG, "ACGT", RNG.randint(8, 14)) for n in range(6)}
POOL |= {"twin": POOL["s0"], "tagged": "GATNNNCCA"}
WORDS = [*POOL.values(), *(oracles.random_word(RNG, "ACGT", RNG.randint(0, 18)) for _ in range(150)), "", "N"]
READS = [(f"r{n}", w, oracles.random_word(RNG, "!#5I~", len(w))) for n, w in enumerate(WORDS)]


def sam(pool, reads, max_edits=4, both_strands=True, **rules):
    """The text of the file, and its records."""
    task = sf.match_reads(pool, [], max_edits=max_edits, both_strands=both_strands, **rules).task
    output = SamFormat(list(pool), list(pool.values()), task.search.base_pairs)
    text = b"".join(Matches(task, reads).text(output)).decode()
    return text, [line.split("\t") for line in text.splitlines() if line[0] != "@"]


def moves_of(cigar):
    return "".join(move * int(n) for n, move in re.findall(r"(\d+)(.)", cigar))


def tags_of(reference, start, cigar, read):
    """NM and MD by the specification, letter by letter."""
    ours, theirs, marks = list(reference[start:].upper()), list(read.upper()), ""
    for move, run in groupby(moves_of(cigar)):
        marks += "^" * (move == "D")
        for _ in run:
            a, b = move in "=XD" and ours.pop(0), move != "D" and theirs.pop(0)
            marks += "" if not a else a if move == "D" else "." if a == b and a in "ACGT" else a.lower()
    assert not theirs
    differences = sum(map(str.isalpha, marks)) + moves_of(cigar).count("I")
    parts = re.split(r"(\^[A-Z]+|[a-z])", marks)
    text = "".join(part.upper() if n % 2 else str(len(part)) for n, part in enumerate(parts))
    return [f"NM:i:{differences}", f"MD:Z:{text}"]


@pytest.mark.parametrize("max_edits", [4, 20])
@pytest.mark.parametrize("free_ends", [None, "read", "reference"])
def test_records_fit_their_references_and_the_rows(free_ends, max_edits):
    rules = {"free_ends": free_ends, "wildcard": "N", "max_edits": max_edits}
    _, records = sam(POOL, READS, **rules)
    every_row = list(sf.match_reads(POOL, WORDS, both_strands=True, **rules))
    for name, read, qualities in READS:
        own = [record for record in records if record[0] == name]
        rows = [row for row in every_row if f"r{row.id}" == name and re.search("[=X]", row.cigar or "")]
        if not rows:
            assert own == [[name, "4", "*", "0", "0", "*", "*", "0", "0", read or "*", qualities or "*"]]
            continue
        for rank, (record, row) in enumerate(zip(own, rows, strict=True)):
            _, flag, reference, position, quality, cigar, _, _, _, letters, scores, *tags = record
            turned = row.strand == "reverse"
            assert (int(flag), reference) == (16 * turned + 256 * bool(rank), row.reference)
            assert (letters, scores) == (
                (reverse_complement(read), qualities[::-1]) if turned else (read, qualities)
            )
            clip, before, *rest = re.fullmatch("(S*)([DN]*)(.*?)[DN]*(S*)", moves_of(row.cigar)).groups()
            assert (int(position), moves_of(cigar)) == (len(before) + 1, clip + "".join(rest))
            assert tags == tags_of(POOL[reference], len(before), cigar, letters)
            assert quality == "0" or len(rows) == 1
    assert {record[1] for record in records} == {"0", "4", "16", "256", "272"}


def test_the_quality_grows_with_the_lead_over_the_next_best():
    strand = "ACGGTCATTGACCTAGAACG"
    for changed, quality in [(0, "0"), (1, "20"), (2, "40"), (3, "60"), (9, "60")]:
        pool = {"a": strand, "b": "N" * changed + strand[changed:]}
        assert sam(pool, [("r", strand, None)], 0)[1][0][4] == quality
    repeat = {"a": strand + "TTTTT" + strand[:12]}
    reads = [("twice", strand[:12], None), ("once", strand[4:], None)]
    assert [record[4] for record in sam(repeat, reads, 0, free_ends="reference")[1]] == ["0", "60"]


@pytest.mark.skipif(not shutil.which("samtools"), reason="needs samtools")
@pytest.mark.parametrize("free_ends", [None, "read", "reference"])
def test_samtools_has_no_complaint_and_agrees_on_the_tags(tmp_path, free_ends):
    pool = POOL | {"*odd (name), é": "ACCCCCGGTA", "small": "ggatNNcaat"}
    reads = [*READS, ("@é x", "ACCCC-GGTA", ""), ("r", "ggatNNcaAt", "")]
    text, records = sam(pool, reads, 20, free_ends=free_ends, wildcard="N")
    (tmp_path / "a.sam").write_text(text)
    names = re.findall(r"SN:(\S+)", text)
    (tmp_path / "a.fa").write_text("".join(map(">{}\n{}\n".format, names, pool.values())))
    for command in ("sort -o a.bam a.sam", "index a.bam", "calmd a.bam a.fa"):
        done = subprocess.run(["samtools", *command.split()], cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
    again = [line.split("\t") for line in done.stdout.splitlines() if line[0] != "@"]
    assert sorted(r[:6] + r[11:] for r in again) == sorted(r[:6] + r[11:] for r in records)
    assert "\n%40%C3%A9%20x\t0\t%2Aodd%20%28name%29%2C%20%C3%A9\t1\t" in text
    assert "\t5=1X4=\t*\t0\t0\tACCCCNGGTA\t*\tNM:i:1\tMD:Z:5C4\n" in text


def test_reads_of_one_name_stay_apart():
    names = ["a", "b", "a", "a~3", "a b", "a%20b", "*"]
    with pytest.warns(InputWarning) as remarks:
        _, records = sam({"s": "ACGT"}, [(name, "ACGT", None) for name in names])
    assert [record[0] for record in records] == ["a", "b", "a~3", "a~3~4", "a%20b", "a%20b~6", "%2A"]
    shared, escaped = (str(remark.message) for remark in remarks)
    assert ("as in 'a~3'" in shared, "here 'a%20b'" in escaped) == (True, True)


@pytest.mark.parametrize(
    ("reference", "read", "fate", "written"),
    [
        ("ACUUG", "ACUUG", "U is taken for T", ["ACTTG", "*", "NM:i:0", "MD:Z:5"]),
        ("ACTTG", "AC-TG", "N is written", ["ACNTG", "*", "NM:i:1", "MD:Z:2T2"]),
        ("ACEFG", "ACEFG", "take other letters for N", ["ACEFG", "*", "NM:i:2", "MD:Z:2E0F1"]),
    ],
)
def test_letters_other_than_dna_are_remarked_on_once(reference, read, fate, written):
    with pytest.warns(InputWarning, match=fate) as remarks:
        _, records = sam({"s": reference}, [("a", read, None), ("b", read, None)], both_strands=False)
    assert (len(remarks), records[0][9:]) == (1, written)


def test_the_other_strand_of_rna_is_written_as_dna():
    assert sam({"s": "AACUG"}, [("r", "CAGUU", None)])[1][0][9:] == ["AACTG", "*", "NM:i:0", "MD:Z:5"]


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
    (tmp_path / "b.fa").write_text(">a\nGGGGGGGGG\n")
    options = "--max-edits", 1, "--both-strands", "--free-ends", "reference", "-o", "out.sam", "-j1"
    table = "--reference", "design.csv", "--reference-column", "oligo"
    assert run("batch", *table, "a.fq", "b.fa", *options, cwd=tmp_path).returncode == 0
    lines = (tmp_path / "out.sam").read_text().splitlines()
    assert [*lines[:2], *lines[3:]] == [
        "@HD\tVN:1.6\tSO:unsorted",
        "@SQ\tSN:first\tLN:20",
        "a\t16\tfirst\t7\t40\t9=\t*\t0\t0\tCATGCCATA\t987654321\tNM:i:0\tMD:Z:9",
        "a~2\t4\t*\t0\t0\t*\t*\t0\t0\tGGGGGGGGG\t*",
    ]
