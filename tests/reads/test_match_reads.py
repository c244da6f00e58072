"""`match_reads`, and the forms in which it and `profile` take reads and references."""

import csv
import io
import json
import pickle
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path

import oracles
import pytest
from Bio import SeqIO
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

import scatfact as sf
from scatfact.reads import pipeline, position_rows

EXAMPLES, FIXTURES = Path(__file__).parents[2] / "examples", Path(__file__).parents[1] / "fixtures"
POOL, READS = EXAMPLES / "pool.fasta", EXAMPLES / "reads.fastq"
STRAND, READ = "ACGTTA", "ACGTA"


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--both-strands --no-top", {"both_strands": True, "top": False}),
        ("--max-edits 3", {"max_edits": 3}),
        (
            "--max-edits 2 --both-strands --free-ends reference --fewest-gaps --iupac",
            {
                "max_edits": 2,
                "both_strands": True,
                "free_ends": "reference",
                "fewest_gaps": True,
                "iupac": True,
            },
        ),
    ],
)
def test_the_rows_are_those_of_the_command(run, flags, options):
    header, *printed = csv.reader(
        io.StringIO(run("batch", "--reference", POOL, READS, *flags.split()).stdout)
    )
    rows = list(sf.match_reads(sf.read_records(POOL), sf.read_records(READS), **options))
    assert {row._fields for row in rows} == {tuple(header)}
    assert [["" if cell is None else str(cell) for cell in row] for row in rows] == printed
    assert type(rows[0].alignments or rows[0].embeddings) is int
    biopython = SeqIO.to_dict(SeqIO.parse(POOL, "fasta")), SeqIO.parse(READS, "fastq")
    assert list(sf.match_reads(*biopython, **options)) == rows


def test_the_rows_make_a_data_frame():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(sf.match_reads({"s": STRAND}, [READ, STRAND], max_edits=1))
    assert list(frame) == ["id", "reference", "status", "edits", "alignments", "cigar", "message"]
    assert list(frame.alignments) == [2, 1]


def test_stored_rows_open_whole():
    rows = [*sf.match_reads(STRAND, [READ]), *sf.match_reads(STRAND, [READ], max_edits=1, both_strands=True)]
    for stored in (pickle.dumps(rows), (FIXTURES / "rows-v1.pickle").read_bytes()):
        assert list(map(repr, pickle.loads(stored))) == list(map(repr, rows))


def test_endless_reads_are_streamed():
    rows = sf.match_reads(STRAND, (READ for _ in count()))
    assert [row.id for row in islice(rows, 3)] == ["0", "1", "2"]
    rows.close()
    assert list(rows) == []


def test_any_executor_gives_the_same_rows_and_profile(monkeypatch):
    monkeypatch.setattr(pipeline, "PART_WORK", 2000)
    rng = random.Random(0)
    strands = [oracles.random_word(rng, "ACGT", 30) for _ in range(20)]
    reads = [oracles.random_factor(rng, rng.choice(strands), 27) for _ in range(300)]
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool as executor:
            for call in (sf.match_reads, sf.profile):
                assert list(call(strands, reads, executor=executor)) == list(call(strands, reads))


def test_python_is_advised_keywords():
    w, u = oracles.fibonacci(600), oracles.fibonacci(200)
    (row,) = sf.match_reads(w, [u], limits=sf.Limits(seconds=1))
    assert (row.status, "Limits(seconds=...)" in row.message, "--" in row.message) == ("limit", True, False)
    assert row.message.endswith("top=False") == bool(row.size)
    rows = sf.match_reads(sf.read_records(POOL), sf.read_records(EXAMPLES / "raw.fasta"), max_edits=3)
    assert [row.status for row in rows] == ["no_match"] * 2
    assert "both_strands=True and free_ends='read'" in rows.advice()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"iupac": True}, "iupac=True needs max_edits"),
        ({"max_edits": -1}, "negative"),
        ({"limits": 3}, "limits"),
        ({"executor": 3}, "must be a concurrent.futures.Executor"),
    ],
)
def test_bad_options_are_refused_at_the_call(options, message):
    with pytest.raises(sf.InputError, match=message):
        sf.match_reads(STRAND, [], **options)


@pytest.mark.parametrize("kind", [str.encode, list])
def test_other_words_have_two_strands_and_codes_too(kind):
    (row,) = sf.match_reads([kind("AACRGG")], [kind("CCTGTT")], max_edits=0, both_strands=True, iupac=True)
    assert (row.strand, row.cigar) == ("reverse", "6=")


def seq_record(word):
    return SeqRecord(Seq(word), id="name")


def record(word):
    return sf.Record("name", word, None)


FORMS = [str, Seq, MutableSeq, seq_record, record, lambda word: SeqRecord(Seq(word))]


@pytest.mark.parametrize("form", FORMS)
def test_one_reference_is_not_taken_letter_by_letter(form):
    name = "name" if form in (seq_record, record) else "0"
    for references in (form(STRAND), [form(STRAND)], {name: form(STRAND)}, iter([form(STRAND)])):
        found = sf.profile(references, [form(READ)])
        assert (found.names, found.words, list(found)) == ([name], [STRAND], list(sf.profile(STRAND, [READ])))
    assert list(sf.match_reads(form(STRAND), [form(READ)])) == [(name, name, "ok", 2, 1, "T", 2, None)]


@pytest.mark.parametrize("form", [*FORMS, str.encode, lambda word: bytearray(word.encode()), Path])
def test_one_read_is_not_taken_letter_by_letter(form):
    found = sf.profile(STRAND, [])
    for call in (
        found.add,
        lambda reads: sf.profile(STRAND, reads),
        lambda reads: sf.match_reads(STRAND, reads),
    ):
        with pytest.raises(sf.InputError, match="collection of words"):
            call(form(READ))
    assert found.reads == 0
    with pytest.raises(sf.InputError, match="an entry for each reference"):
        sf.Profile(["s"], STRAND, None, by_reference=False)


def test_a_log_is_one_word():
    log = sf.read_log(io.StringIO("open\nread\nclose\n"))
    assert next(sf.match_reads(log, [["open", "close"]])).complement == ("read",)
    with pytest.raises(sf.InputError, match="collection of words"):
        sf.profile(log, log)


def test_pairs_of_an_id_and_a_strand_are_doubted():
    with pytest.warns(sf.InputWarning, match="two letters; for ids, give a dict"):
        sf.profile({"s": STRAND}.items(), [READ])
    with pytest.raises(sf.InputError, match="for ids, give Records"):
        sf.profile(STRAND, {"r": READ}.items())


def test_a_file_is_not_taken_for_words_in_silence():
    with pytest.warns(sf.InputWarning, match="the word itself; read_records"):
        sf.match_reads(str(POOL), [])
    with pytest.warns(sf.InputWarning, match="the word itself; read_records"):
        sf.profile(STRAND, [str(READS)])
    with READS.open() as file, pytest.warns(sf.InputWarning, match="each line .* read_records"):
        sf.match_reads(STRAND, file)
    with pytest.raises(sf.InputError, match="read_records"):
        sf.match_reads(POOL, [])
    with pytest.raises(sf.InputError, match=r"letters .* are not known"):
        sf.profile(Seq(None, 5), [])
    with pytest.warns(sf.InputWarning, match="2 references share the id 'name'"):
        sf.match_reads([record(STRAND), record(READ)], [])


def test_a_table_is_not_taken_for_the_names_of_its_columns():
    table = pytest.importorskip("pandas").DataFrame({"sequence": [STRAND]})
    for arguments in ((table, [READ]), (STRAND, table)):
        with pytest.raises(sf.InputError, match="one of its columns"):
            sf.match_reads(*arguments)
    assert next(sf.match_reads(table.sequence, table.sequence)).status == "ok"


@pytest.mark.parametrize("by_reference", [False, True])
@pytest.mark.parametrize("at_once", [3, 7, 1000])
def test_a_written_profile_has_its_rows(monkeypatch, by_reference, at_once):
    references = {"a,b": "ACGTTAGC", "unread": "CCCCC", "empty": "", "%s": "GGATCCATTA"}
    reads = ["ACGTAGC", "GTTAG", "GGATCATTA", "ATCCCATT"]
    found = sf.profile(references, reads, max_edits=1, free_ends="reference", by_reference=by_reference)
    rows = [row._asdict() for row in found]
    assert len(rows) == (23 if by_reference else 10)
    monkeypatch.setattr(position_rows, "_ROWS_AT_ONCE", at_once)
    assert [row._asdict() for row in found] == rows
    for row in () if by_reference else rows:
        del row["reference"]
    found.write(as_json := io.BytesIO(), "json")
    assert as_json.getvalue().decode().splitlines() == list(map(json.dumps, rows))
    found.write(as_csv := io.BytesIO())
    for row, cells in zip(rows, csv.DictReader(io.StringIO(as_csv.getvalue().decode())), strict=True):
        row["position"] += 1
        assert cells.pop("reference", None) == row.pop("reference", None)
        assert {name: float(cell) for name, cell in cells.items()} == pytest.approx(row, abs=1e-6)
    with pytest.raises(sf.InputError, match="json, svg"):
        found.write(as_csv, "csv", summary=True)
