import csv
import io
import json
import math
import os
import random
from itertools import count, product

import oracles
import pytest
from test_cluster import cluster  # noqa: F401

from scatfact.errors import InputError
from scatfact.formats.notation import Notation
from scatfact.formats.rows import RowFormat
from scatfact.formats.tables import Pair
from scatfact.limits import Limits
from scatfact.reads import batch
from scatfact.words.numerals import digits


def table(text, **options):
    return list(csv.DictReader(io.StringIO(text), **options))


def by_definition(w, u):
    found = oracles.multiplicities(w, u)
    if not found:
        return ["not_embedded", "0", "0", "", ""]
    best = min(found, key=lambda v: (-found[v], v))
    return ["ok", str(found.total()), str(len(found)), best, str(found[best])]


@pytest.mark.parametrize("jobs", [1, 2])
def test_all_small_pairs_in_order(run, jobs):
    pairs = list(product(oracles.words_up_to("01", 7), oracles.words_up_to("01", 4)))
    content = "id,w,u\n" + "".join(f"{w}/{u},{w},{u}\n" for w, u in pairs)
    done = run("batch", "-", "--jobs", jobs, stdin=content)
    assert done.stdout.splitlines() == [
        "id,status,embeddings,size,complement,multiplicity,message",
        *(",".join([f"{w}/{u}", *by_definition(w, u), ""]) for w, u in pairs),
    ]
    assert (done.returncode, done.stderr[:23]) == (0, "7,905 pairs, 7,905 rows")


def test_reads_against_references_on_both_strands(run, tmp_path):
    rng = random.Random(0)
    strands = [oracles.random_word(rng, "ACGT", rng.randint(7, 9)) for _ in range(12)]
    reads = ["AT", *(oracles.random_word(rng, "ACGT", rng.randint(3, 7)) for _ in range(60))]
    (tmp_path / "ref").write_text("".join(f">s{n} strand\n{w}\n" for n, w in enumerate(strands)))
    expected = []
    for number, read in enumerate(reads, 1):
        reverse = "".join("TGCA"["ACGT".index(base)] for base in reversed(read))
        expected += [
            [str(number), f"s{n}", strand, *by_definition(w, u), ""]
            for n, w in enumerate(strands)
            for strand, u in [("forward", read), ("reverse", reverse)][: 1 + (reverse != read)]
            if oracles.embeds(w, u)
        ] or [[str(number), "", "", "not_embedded", "0", "0", "", "", ""]]
    done = run("batch", "--reference", tmp_path / "ref", "-", "--both-strands", stdin="\n".join(reads))
    assert [list(row.values()) for row in table(done.stdout)] == expected
    assert {row[2] for row in expected} == {"forward", "reverse", ""}


def test_the_reverse_complement_follows_the_references():
    def strands(reference, read):
        task = batch.Reads(["r"], [reference], Limits(), both_strands=True)
        return [row.strand for row in task.rows(("1", read))]

    assert strands("UUCG", "GAA") == strands("TTCG", "GAA") == strands("ttRn", "nYa") == ["reverse"]
    with pytest.raises(InputError, match="needs DNA or RNA"):
        strands("0101", "01")


def test_ways_to_give_the_reference(run, tmp_path):
    (tmp_path / "ref").write_text(">a\nAACC\n>b\nACGT\n")
    for reference, names in (("@ref", ["a", "b"]), ("ref:b", ["b"]), ("ACGT", ["1"])):
        done = run("batch", "--reference", reference, "-", "-j1", stdin="AC", cwd=tmp_path)
        assert [row["reference"] for row in table(done.stdout)] == names


@pytest.mark.parametrize("limit", [("--timeout", "0.2"), ("--max-memory", "4M")])
def test_bad_and_costly_rows_do_not_stop_the_rest(run, limit):
    costly = f"{oracles.thue_morse(3000)},{oracles.thue_morse(1000)}"
    done = run("batch", "-", *limit, stdin=f"w,u\n{costly}\nab\nab,b\n")
    rows = table(done.stdout)
    assert [(row["status"], row["size"]) for row in rows] == [("limit", ""), ("invalid", ""), ("ok", "1")]
    assert limit[0] in rows[0]["message"]
    assert (done.returncode, done.stderr) == (0, "3 pairs, 3 rows: 1 ok, 1 invalid, 1 limit\n")


@pytest.mark.parametrize(("rows", "status"), [("", 1), ("a,b\n", 1), ("a,b\na\n", 2)])
def test_exit_status_with_no_answer(run, rows, status):
    done = run("batch", "-", stdin="w,u\n" + rows)
    assert (done.returncode, len(done.stdout.splitlines())) == (status, 1 + rows.count("\n"))


def test_counts_of_any_size():
    huge = math.comb(16_000, 8_000)
    row = batch.Row("1", None, None, "ok", huge)
    assert len(digits(huge)) > 4300
    assert RowFormat("csv", ("embeddings",), Notation.CHARACTERS).render([row]) == digits(huge) + "\n"
    assert json.loads(RowFormat("json", ("embeddings",), Notation.CHARACTERS).render([row])) == {
        "embeddings": digits(huge)
    }


def test_output_forms_and_formulas(run, tmp_path):
    for name in ("out.tsv", "out.jsonl"):
        done = run("batch", "-", "--tokens", "-o", tmp_path / name, stdin="id,w,u\n@x,=1 + b,b\n")
        assert (done.returncode, done.stdout) == (0, "")
    assert (tmp_path / "out.tsv").read_text().splitlines()[1] == "'@x\tok\t1\t1\t'=1 +\t1\t"
    assert json.loads((tmp_path / "out.jsonl").read_text()) == {
        "id": "@x",
        "status": "ok",
        "embeddings": "1",
        "size": "1",
        "complement": ["=1", "+"],
        "multiplicity": "1",
        "message": None,
    }


@pytest.mark.parametrize(
    ("output", "message"),
    [("out", "reads, line 12002"), ("reads", "also an input"), ("ref", "also an input"), ("a.xlsx", "plain")],
)
def test_a_failed_run_changes_no_file(run, tmp_path, output, message):
    files = {"ref": "ACGT", "reads": "@r\nAC\n+\nII\n" * 3000 + "@cut\nAC", "out": "old"}
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    done = run("batch", "--reference", "ref", "reads", "-o", output, cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (2, True)
    assert {name: (tmp_path / name).read_text() for name in os.listdir(tmp_path)} == files


def test_a_cluster_gives_the_local_rows(cluster, run):  # noqa: F811
    cluster.start_workers()
    reads = "\n".join(map("".join, product("ACGT", repeat=6)))
    local, remote = (
        run("batch", "--reference", "ACGTTGCAAGCT", "-", "--both-strands", *where, stdin=reads)
        for where in (["-j1"], ["--scheduler", cluster.address])
    )
    assert (remote.returncode, remote.stdout, remote.stderr) == (0, local.stdout, local.stderr)


def test_an_endless_input_is_streamed():
    task = batch.Pairs(Limits())
    pairs = (Pair(str(n), "ab", "a") for n in count())
    block = next(batch.run(task, pairs, RowFormat("csv", task.columns, Notation.CHARACTERS)))
    assert block.text.startswith(b"0,ok,1,1,b,1,\n1,ok")
