import csv
import io
import json
import math
import os
import random
import subprocess
import sys
from itertools import count, product

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_cluster import cluster  # noqa: F401

import scatfact as sf
from scatfact.errors import InputError
from scatfact.formats.notation import Notation
from scatfact.formats.rows import RowFormat, inert
from scatfact.formats.tables import Pair
from scatfact.limits import Limits
from scatfact.limits.cores import default_threads
from scatfact.reads import batch
from scatfact.reads.pipeline import answers
from scatfact.reads.summaries import quick_summaries
from scatfact.reads.time_slice import SliceOver, TimeSlice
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
    assert (done.returncode, done.stderr.splitlines()[-1][:23]) == (0, "7,905 pairs, 7,905 rows")


@pytest.mark.parametrize("references", [1, 12])
def test_reads_against_references_on_both_strands(run, tmp_path, references):
    rng = random.Random(0)
    strands = [oracles.random_word(rng, "ACGT", rng.randint(7, 9)) for _ in range(references)]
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


def test_a_typed_strand_may_have_iupac_codes(run):
    done = run("batch", "--reference", "ACRY", "-", "--iupac", "--max-edits", "0", "-j1", stdin="ACGT")
    assert done.stdout.splitlines()[1] == "1,1,ok,0,1,4=,"


def test_a_typed_strand_may_have_powers(run):
    done = run("batch", "--reference", "(AC)^2G", "-", "--powers", "-j1", stdin="ACG")
    assert done.stdout.splitlines()[1:] == ["1,1,ok,3,2,AC,2,"]


def test_line_breaks_in_cells_are_read_and_written_as_valid_csv(run):
    pairs = 'id,w,u,note\n"x\n1, 2",abab,ab,"one\ntwo, three, four, five"\ny,abab,a,z\n'
    rows = table(run("batch", "-", "-j1", stdin=pairs).stdout, strict=True)
    assert [(row["id"], row["embeddings"]) for row in rows] == [("x\\n1, 2", "3"), ("y", "2")]


@pytest.mark.parametrize("limit", [("--timeout", "0.2"), ("--max-memory", "4M")])
def test_bad_and_costly_rows_do_not_stop_the_rest(run, limit):
    costly = f"{oracles.thue_morse(3000)},{oracles.thue_morse(1000)}"
    done = run("batch", "-", *limit, stdin=f"w,u\n{costly}\nab\nab,b\n")
    rows = table(done.stdout)
    assert [(row["status"], row["size"]) for row in rows] == [("limit", ""), ("invalid", ""), ("ok", "1")]
    assert limit[0] in rows[0]["message"]
    assert rows[0]["embeddings"] == str(sf.binomial(*costly.split(",")))
    assert (done.returncode, done.stderr.splitlines()[-1]) == (0, "3 pairs, 3 rows: 1 ok, 1 invalid, 1 limit")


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
    [("out", "reads, line 12002"), ("reads", "also an input"), ("ref", "also an input"), ("a.xlsx", ".csv")],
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
    for model in ([], ["--max-edits", 6]):
        local, remote = (
            run("batch", "--reference", "ACGTTGCAAGCT", "-", "--both-strands", *model, *where, stdin=reads)
            for where in (["-j1"], ["--scheduler", cluster.address])
        )
        assert (remote.returncode, remote.stdout) == (0, local.stdout)
        assert remote.stderr.endswith(local.stderr[local.stderr.index("4,096 reads") :])


def test_an_endless_input_is_streamed():
    task = batch.Pairs(Limits())
    pairs = (Pair(str(n), "ab", "a") for n in count())
    block = next(batch.run(task, pairs, RowFormat("csv", task.columns, Notation.CHARACTERS)))
    assert block.text.startswith(b"0,ok,1,1,b,1,\n1,ok")


@pytest.mark.kernel
def test_quick_summaries_of_all_small_pairs():
    pairs = list(product(oracles.words_up_to("ab", 8), oracles.words_up_to("ab", 4)))
    pairs += product(oracles.words_up_to("abc", 5), oracles.words_up_to("abc", 3))
    columns = quick_summaries(*zip(*pairs, strict=True))[:5]
    found = [["" if cell is None else str(cell) for cell in row] for row in zip(*columns, strict=True)]
    assert found == [by_definition(w, u) for w, u in pairs]


@pytest.mark.kernel
@given(
    oracles.rngs, st.sampled_from(["ab", "aaab", "ACGT"]), st.integers(60, 300), st.sampled_from([str, tuple])
)
def test_rows_of_long_reads(rng, alphabet, length, kind):
    w = oracles.random_word(rng, alphabet, length)
    for lost in (0, 1, 5, 12, 25):
        pair = Pair("x", kind(w), kind(oracles.random_factor(rng, w, length - lost)))
        (row,) = batch.Pairs(Limits()).rows(pair)
        words = pair.w, pair.u
        assert row[3:8] == (
            "ok",
            sf.binomial(*words),
            sf.complement_size(*words),
            *sf.most_common(*words, 1)[0],
        )


@pytest.mark.kernel
@pytest.mark.parametrize("blocks", [1, 2, 63, 64, 65])
def test_counts_on_both_sides_of_a_machine_word(blocks):
    (row,) = batch.Pairs(Limits()).rows(Pair("x", "aabc" * blocks, "abc" * blocks))
    assert row[4:8] == (2**blocks, 1, "a" * blocks, 2**blocks)
    (row,) = batch.Pairs(Limits()).rows(Pair("x", "a" * (blocks + 34), "a" * 34))
    assert row.embeddings == row.multiplicity == math.comb(blocks + 34, 34)


# Its size comes at once, and its most frequent complement in no time that anyone would wait.
SLOW = oracles.fibonacci(600), oracles.fibonacci(200)


@pytest.mark.parametrize("jobs", [1, 2])
def test_rows_before_a_slow_one_appear_and_it_is_named(tmp_path, jobs):
    (tmp_path / "pairs").write_text(f"id,w,u\nquick,ab,a\nslow,{','.join(SLOW)}\nlater,ab,b\n")
    command = [sys.executable, "-m", "scatfact", "batch", "pairs", f"-j{jobs}", "--timeout", "60"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert [process.stdout.readline() for _ in range(2)][1] == b"quick,ok,1,1,b,1,\n"
            named = next(line for line in process.stderr if b"pair" in line)
            assert process.poll() is None
        finally:
            process.kill()
    assert all(text in named for text in (b"pair 'slow'", b"--no-top", b"--timeout"))


def test_a_limit_keeps_the_columns_before_it_and_no_top_needs_no_more(run):
    pairs, counts = (
        f"w,u\n{','.join(SLOW)}\nab,a\n",
        [str(sf.binomial(*SLOW)), str(sf.complement_size(*SLOW))],
    )
    stopped = list(table(run("batch", "-", "--timeout", 1, stdin=pairs).stdout)[0].values())
    assert stopped[1:6] == ["limit", *counts, "", ""]
    assert "--no-top" in stopped[6]
    lines = run("batch", "-", "--no-top", stdin=pairs).stdout.splitlines()
    assert lines[1:] == [f"1,ok,{','.join(counts)},,,", "2,ok,1,1,,,"]


@pytest.mark.parametrize("kind", ["pairs", "reads", "nearest"])
def test_the_rows_do_not_depend_on_where_time_slices_end(monkeypatch, kind):
    rng = random.Random(0)
    strands = [oracles.random_word(rng, "AT", 60) for _ in range(4)]
    reads = [(f"r{n}", oracles.random_word(rng, "AT", rng.choice([20, 25, 60]))) for n in range(40)]
    task, items = {
        "pairs": (batch.Pairs(Limits()), [Pair(name, strands[0], read) for name, read in reads]),
        "reads": (batch.Reads("abcd", strands, Limits(), both_strands=True), reads),
        "nearest": (batch.NearestReads("abcd", strands, Limits(), both_strands=True, max_edits=30), reads),
    }[kind]
    output = RowFormat("csv", task.columns, Notation.CHARACTERS)
    monkeypatch.setattr(batch, "TimeSlice", lambda limits: TimeSlice(limits, seconds=1e-9))
    blocks = list(batch.run(task, items, output))
    assert len(blocks) > 10
    assert sum(block.items for block in blocks) == len(items)
    whole = output.render([row for item in items for row in task.rows(item)])
    assert b"".join(block.text for block in blocks).decode() == whole


def test_only_its_own_limits_end_a_row():
    def stopped(limits):
        raise sf.LimitError(f"stopped at {limits.seconds:g}")

    with pytest.raises(SliceOver):
        TimeSlice(Limits(seconds=500), seconds=100).attempt(stopped, first=False)
    assert str(TimeSlice(Limits(seconds=500), seconds=100).attempt(stopped, first=True)) == "stopped at 500"
    assert str(TimeSlice(Limits(seconds=5), seconds=100).attempt(stopped, first=False)) == "stopped at 5"


def test_reads_before_a_fault_in_the_file_get_their_rows(run):
    done = run("batch", "--reference", "ACGT", "-", stdin="@r\nAC\n+\nII\n@cut\nAC")
    assert (done.returncode, done.stdout.splitlines()[1:]) == (2, ["r,1,ok,1,1,GT,1,"])


@given(
    st.lists(st.text(' ,;"\t\n=-+@a\xa0\u200d', max_size=3), max_size=4),
    st.sampled_from(["csv", "tsv", "json"]),
)
def test_cells_are_written_as_the_standard_library_would(names, kind):
    rows = [batch.Row(name, None, None, "ok", 3) for name in names]
    expected = io.StringIO()
    if kind == "json":
        for name in names:
            print(json.dumps({"id": name, "strand": None, "embeddings": "3"}), file=expected)
    else:
        writer = csv.writer(expected, delimiter="," if kind == "csv" else "\t", lineterminator="\n")
        writer.writerows([inert(name), None, 3] for name in names)
    output = RowFormat(kind, ("id", "strand", "embeddings"), Notation.CHARACTERS)
    assert output.render(rows) == expected.getvalue()


def distance(a, b):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b, 1):
            row.append(min(above[j] + 1, row[-1] + 1, above[j - 1] + (x != y)))
    return row[-1]


def reverse_complement(read):
    return read.translate(str.maketrans("ACGT", "TGCA"))[::-1]


@pytest.mark.parametrize("jobs", [1, 2])
def test_nearest_references_with_ties_on_both_strands(run, tmp_path, jobs):
    rng = random.Random(1)
    strands = [oracles.random_word(rng, "ACGT", rng.randint(5, 7)) for _ in range(12)]
    reads = [oracles.random_word(rng, "ACGT", rng.choice([5, 7, 9])) for _ in range(80)]
    (tmp_path / "ref").write_text("\n".join(strands))
    expected = []
    for number, read in enumerate(reads, 1):
        ways = [("forward", read), ("reverse", reverse_complement(read))]
        tries = [(distance(w, u), n, strand, w, u) for n, w in enumerate(strands, 1) for strand, u in ways]
        least = min(tries)[0]
        expected += [
            f"{number},{n},{strand},ok,{edits},{best.count},{best.cigar},"
            for edits, n, strand, w, u in tries
            if edits == least <= 3 and (best := sf.alignments(w, u))
        ] or [f"{number},,,no_match,,,,"]
    options = "--max-edits", 3, "--both-strands", "-j", jobs
    done = run("batch", "--reference", tmp_path / "ref", "-", *options, stdin="\n".join(reads))
    assert done.stdout.splitlines() == [
        "id,reference,strand,status,edits,alignments,cigar,message",
        *expected,
    ]
    assert len(expected) > len(reads)
    assert "no_match" in done.stderr


def test_nearest_in_json_and_with_no_match(run):
    arguments = "batch", "--reference", "ACGTTTGCA", "-", "--json", "--max-edits"
    assert json.loads(run(*arguments, 3, stdin="ACTTGGA").stdout) == {
        "id": "1",
        "reference": "1",
        "status": "ok",
        "edits": 3,
        "alignments": "4",
        "cigar": "2=2D3=1X1=",
        "message": None,
    }
    done = run(*arguments, 0, stdin="ACGTTAGCA")
    assert (done.returncode, "with --max-edits 1" in done.stderr) == (1, True)
    assert run("batch", "-", "--max-edits", 1).returncode == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("reads reads", "More than one file needs --reference"),
        ("reads --reference-column x", "needs --reference"),
        ("--reference ref reads absent", "cannot read absent"),
        ("--reference ref reads --tokens --both-strands", "--both-strands needs DNA"),
        ("--reference ref reads --fewest-gaps", "needs --max-edits"),
        ("--reference ref reads -o r.sam", "--max-edits"),
        ("--reference ref reads -o r.png", "writes no .png"),
        ("--reference ACGT reads --reference-column x", "needs a table"),
    ],
)
def test_options_that_do_not_fit_are_refused_before_any_row(run, tmp_path, arguments, cause):
    for name in ("ref", "reads"):
        (tmp_path / name).write_text("ACGT\n")
    done = run("batch", *arguments.split(), "-j1", cwd=tmp_path)
    assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True)


def test_the_index_counts_against_the_memory_limit():
    words = [oracles.random_word(random.Random(seed), "ACGT", 100) for seed in range(2000)]
    with pytest.raises(sf.LimitError, match="memory"):
        batch.Reads(words, words, Limits(memory=100_000), both_strands=False).rows(("r", words[0]))


def test_a_read_that_reaches_a_limit_spoils_no_other():
    task = batch.NearestReads("s", ["A" * 3000], Limits(memory=2**20), both_strands=False, max_edits=1500)
    reads = [("r", "A" * length) for length in [3000] * 9 + [1500, 3000]]
    blocks = batch.run(task, reads, RowFormat("csv", ("reference", "status", "edits"), Notation.CHARACTERS))
    assert b"".join(block.text for block in blocks).split() == [b"s,ok,0"] * 9 + [b"s,limit,1500", b"s,ok,0"]


def test_a_part_runs_on_one_thread(monkeypatch):
    monkeypatch.setenv("PYTHON_CPU_COUNT", "5")
    assert list(answers(lambda part: default_threads(), "ab", len, None)) == [1]
    assert default_threads() == 5
