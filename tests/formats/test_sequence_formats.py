"""What is not sequence never becomes sequence in silence."""

import io
from unittest.mock import patch

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given
from hypothesis import strategies as st
from reading import refused, streamed, words
from reading import remarks_as_notes as remarks_as_notes

from scatfact import InputError
from scatfact.cli.inputs import Reader
from scatfact.formats.bio import fixed_records

FASTA = ">a\nACGTTGCA\n>b\nGGATCC\n"
FASTQ = "@a\nACGTTGCA\n+\n>III#III\n@b\nGGATCC\n+\n#IIIII\n"
BOTH = ["ACGTTGCA", "GGATCC"]


def written(kind, sequences=BOTH):
    notes = {"molecule_type": "DNA"}
    records = [
        SeqRecord(Seq(word), name, name, "", annotations=notes)
        for name, word in zip("ab", sequences, strict=True)
    ]
    SeqIO.write(records, file := io.StringIO(), kind)
    return file.getvalue()


GENBANK = written("genbank")
ALIGNED = ["ACGTTGCA", "GG--ATCC"]
NOTED = [
    (">a\nACGT\n# one\nTGCA\n# two > one\n>b\nGGATCC\n", "line 3: skipped as a comment"),
    (">a\n#one\nACGTTGCA # two\n>b\nGGATCC;three\n", "comment"),
    (">a\nACGTTGCA\n--\n>b\nGGATCC\n//\n=====\n```\n", "separator"),
    (">a\n1 acgtt gca\n>b\n  1 gga\n  4 tcc\n", "position numbers"),
    (">a\nacgtt gca   8\n>b\nggatcc 6\n", "position numbers"),
    (">a\n 10 20\nACGTTGCA\n>b\n1 GGATCC 6\n", "position numbers"),
    (">a\n--\nACGT-TGCA\n>b\nGGA..TCC--\n", "without its gaps"),
    (
        "##gff-version 3\n" + "a\t.\tgene\t1\t8\t.\t+\t.\tID=g\n" * 1500 + "##FASTA\n" + FASTA,
        "from line 1503",
    ),
    ("# by a trimmer\n" + FASTQ, "read as FASTQ"),
    ("Run 7\n\nlane 2\n" + FASTQ, "read as FASTQ"),
    (FASTQ.replace("@b", "# next\n--\n@b") + "# end\n", "line 5: skipped as a comment"),
    ("=====\nACGTTGCA\n======\n======\nGGATCC\n", "separator"),
    ("CLUSTER 1\nACGTTGCA\n\nCLUSTER 2\nGGATCC\n", "heading"),
    ("=== cluster_1 ===\nACGTTGCA\n***\nGGATCC\n", "heading"),
    ("# reads\nACGTTGCA\n#\nGGATCC\n", "comment"),
    ("sequence\nACGTTGCA\nGGATCC\n", "heading"),
    ("Reads of run 7\nACGTTGCA\n2\nGGATCC\n", "heading"),
    ("ACGTTGCA\t3\nGGATCC\t1\n", "multiplicity"),
    ("Release\xa01\n" + GENBANK.replace(" ", "\xa0"), "read as GenBank"),
    (">a\t0\t8\nACGTTGCA\n# one\n>b\nGGATCC\n", "comment"),
    ("Release 1\n" + GENBANK, "read as GenBank"),
    *((written(kind, ALIGNED), "without its gaps") for kind in ("clustal", "stockholm")),
]


@pytest.mark.parametrize(("content", "note"), NOTED, ids=range(len(NOTED)))
@pytest.mark.parametrize("read", [words, streamed])
def test_only_the_sequences_are_read_and_the_rest_is_noted(saved, capsys, read, content, note):
    assert read(saved(content)) == BOTH
    assert note in capsys.readouterr().err


@pytest.mark.parametrize("kind", ["genbank", "embl", "pir"])
def test_annotated_records(saved, capsys, kind):
    assert words(saved(written(kind))) == streamed("@f") == BOTH
    assert Reader(join=True).word("@f:b") == "GGATCC"
    assert capsys.readouterr().err == ""


def test_a_protein_from_swiss_prot(saved):
    record = (
        "ID   DEMO_HUMAN              Reviewed;           4 AA.\nAC   P00001;\n"
        "SQ   SEQUENCE   4 AA;  500 MW;  0000000000000000 CRC64;\n     MKLE\n//\n"
    )
    assert Reader().word(saved(record) + ":P00001") == "MKLE"


def test_a_protein_from_embl(saved):
    record = (
        "ID   P1         STANDARD;      PRT;    4 AA.\nXX\nSQ   Sequence 4 AA;\n     MKLE         4\n//\n"
    )
    assert Reader().word(saved(record)) == "MKLE"


@pytest.mark.parametrize("consensus", ["     ** *", "     ** *     ", "", "         ", "** *", "     .:"])
@pytest.mark.parametrize("counts", [("", "", "", ""), (" 4", " 5", " 6", " 7")])
def test_clustal_whatever_an_editor_did_to_its_consensus(saved, consensus, counts):
    blocks = "a    AC-TG{}\nbb   ACGTC{}\n{c}\n\na    GG{}\nbb   GA{}\n{c}\n".format(*counts, c=consensus)
    assert words(saved(f"CLUSTAL W (1.83) multiple sequence alignment\n\n\n{blocks}")) == [
        "ACTGGG",
        "ACGTCGA",
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (">w\n0011 0101\n10\n>x\n1 2\n", ["0011010110", "12"]),
        (">w\n00ff\n1234\n", ["00FF1234"]),
        (">w\n+-.-\n---\n#.#\n", ["+-.----#.#"]),
        (">p\nMKLE\nEQF*\n", ["MKLEEQF*"]),
        (">r\nACGT\nNRYK\n", ["ACGTNRYK"]),
        ("#a\n#b\nab\n", ["#a", "#b", "ab"]),
        ("===\n==A\n=AA\nAAA\n", ["===", "==A", "=AA", "AAA"]),
        ("#ACG\nACGT\nCGTT\n", ["#ACG", "ACGT", "CGTT"]),
        ("1\n22\nread\n", ["1", "22", "read"]),
        ("tuna\nand chips\n", ["tuna", "and chips"]),
        ("a,b\nb,a\n", ["a,b", "b,a"]),
        ("[[]]\n{}[]\n", ["[[]]", "{}[]"]),
    ],
)
def test_words_of_other_letters_stay_as_they_are(saved, capsys, content, expected):
    assert words(saved(content)) == streamed("@f") == expected
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "content",
    [
        ">a\nACGT\n0101\n",
        ">a\n1\nACGT\n5\nACGT\n",
        ">a\n5'-ACGT-3'\n",
        ">a\nACGT\nEnd\n",
        "ACGT\nACGTT\nAC?T\n",
    ],
)
def test_odd_letters_among_bases_are_noted(saved, capsys, content):
    words(saved(content))
    assert "has more than bases" in capsys.readouterr().err


REFUSED = [
    ("ACGTACGT\n" * 1500 + FASTA, "line 1501: a FASTA record starts here"),
    ("some text\n" * 999 + "; a comment\n" * 9 + FASTA, "line 1009: a FASTA record starts here"),
    ("ACGTACGT\n" * 1500 + FASTQ, "line 1501: a FASTQ record starts here"),
    ("ACGTACGT\n" + FASTA, "line 1: a sequence stands outside"),
    (FASTQ[3:], "line 1: a sequence stands outside"),
    (FASTA + FASTQ, "line 5: .*FASTQ header"),
    (FASTQ + FASTA, "malformed"),
    (FASTA + "Fetched from the archive\n", "line 5: .*no sequence"),
    (FASTA + GENBANK, "line 5: .*no sequence"),
    (GENBANK + FASTA, "a sequence stands outside"),
    (GENBANK[:-3], "GenBank record is truncated"),
    (GENBANK.replace("//\n", "", 1), "line 1: the GenBank record is truncated"),
    (GENBANK.replace("acgttgca", "acgt"), "line 1: the GenBank record is malformed"),
    (GENBANK.replace("ORIGIN\n        1 acgttgca", "CONTIG      join(X1.1:1..8)"), "'a' holds no sequence"),
    (written("clustal", ALIGNED).replace("GG--ATCC", "GG"), "Clustal"),
    (written("phylip", ALIGNED), "PHYLIP"),
    (written("phylip-relaxed", ALIGNED), "PHYLIP"),
    (written("nexus", ALIGNED), "NEXUS"),
    (written("tab"), "table with sequences in column 2"),
    ("name,sequence\na,ACGTTGCA\n", "tail -n .2 . cut -d, -f2"),
    ("tag,oligo\nACGT,ACGTTGCA\nTTGA,GGATCC\n", r"1 \('tag'\) and 2 \('oligo'\).* cut -d, -f2"),
    ("ACGTTGCA;ACGT\nGGATCC;TTGA\n", "as with cut -d';' -f1"),
    ('{\n "clusters": [\n  {\n   "reads": [\n' + '    "ACGTTGCA",\n' * 1500, "is JSON"),
    ('{\n "reads": [\n  "ACGTTGCA"\n ]\n}\n', "is JSON"),
    ('[\n {"read": "ACGTTGCA"}\n]\n', "is JSON"),
    ('{"read": "ACGTTGCA"}\n{"read": "GGATCC"}\n', "is JSON"),
    ("# reads\nreads:\n  - ACGTTGCA\n  - GGATCC\n", "is YAML"),
    ("[\n [1, 2],\n [3, 4]\n]\n", "is JSON"),
    ("---\n- ACGTTGCA\n", "is YAML"),
    ("a: ACGTTGCA\nb: GGATCC\n", "is YAML"),
    ("reads: [ACGTTGCA, GGATCC]\n", "is YAML"),
    ("fasta: |\n  >a\n  ACGTTGCA\n", "is YAML"),
    ("<reads>\n<read>ACGTTGCA</read>\n</reads>\n", "an XML document"),
    ('<!-- run 7 -->\n<read sequence="ACGTTGCA"/>\n', "an XML document"),
    ("a ACGTTGCA\nb GGATCC\n", "table"),
    ("1 acgttgcaac gtt\n14 acgtt\n", "a line >NAME"),
    ("@HD\tVN:1.6\n", "SAM"),
    ("r\t0\ts\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n", "SAM"),
    ("r\t9\t0\t9\t+\ts\t9\t0\t9\t9\t9\t60\n", "PAF"),
    ("##maf version=1\n", "MAF"),
    ("##fileformat=VCFv4.2\n", "VCF"),
    ("##gff-version 3\n##sequence-region c 1 9\n", "no FASTA part"),
    ("H\tVN:Z:1.0\nS\t1\tACGT\n", "GFA"),
    ("chr1\t0\t100\n", "BED"),
    ("<!DOCTYPE html>\n<html\n>404</html>\n", "HTML"),
    ('<?xml version="1.0"?>\n<svg/>\n', "SVG"),
    ("0\t1\ta\ta\n1\n", "@@FILE"),
    ('{"id": "r1"}\n{"id": "r2"}\n', "JSON.*--lines"),
    ("@timestamp=1 up\n@timestamp=2 down\n", "--lines"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=range(len(REFUSED)))
@pytest.mark.parametrize("read", [words, streamed])
def test_what_is_not_read_is_refused_by_name(saved, read, content, cause):
    with refused(cause):
        read(saved(content))


def test_a_separator_far_down_a_list(saved):
    assert streamed(saved("ACGT\n" * 2500 + "=====\nGGCC\n")) == ["ACGT"] * 2500 + ["GGCC"]


@pytest.mark.parametrize(
    "record", [">r{0} x\nacGT\n", "@r{0} x\nACGT\n+\n@I+#\n", "@r{0}\nACGT\n+r{0}\nIIII\n"]
)
@given(
    count=st.integers(1, 24),
    changes=st.lists(
        st.tuples(st.integers(0, 99), st.sampled_from(["", "GG", "# x", ">", "@y", "+", " "]), st.booleans()),
        max_size=2,
    ),
)
def test_ordinary_records_are_read_as_the_parser_reads_them(tmp_path_factory, record, count, changes):
    lines = "".join(map(record.format, range(count))).splitlines()
    for place, line, replacing in changes:
        place = place % len(lines) + 1
        lines[place : place + replacing] = [line]
    path = tmp_path_factory.getbasetemp() / "records"
    path.write_text("\n".join(lines) + "\n")

    def outcome():
        try:
            return Reader().word_file(str(path)).words(), list(Reader().word_file(str(path)).records())
        except InputError as error:
            return str(error)

    with patch.object(fixed_records, "_BLOCK_LETTERS", 300):
        quick = outcome()
    with patch.object(fixed_records, "_LINES_PER_RECORD", {}):
        assert quick == outcome()
