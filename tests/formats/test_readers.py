"""The readers of the library: `read_word`, `read_records` and `read_log`."""

import ast
import csv
import gzip
import io
import pickle
import re
import tempfile
from itertools import count, islice
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from inprocess import scatfact
from reading import refused

import scatfact as sf
from scatfact.formats.names import INPUT_FORMATS

FASTQ = "@r1 first\nacgt\n+\nII#I\n@r2\n\n+\n\n"
LOG = "9:00 [7] open\n\n  9:01 [7] read 64 bytes\n9:02 [7] close\n"
SOURCES = {
    "name": lambda: "f",
    "path": lambda: Path("f"),
    "text": lambda: open("f", encoding="utf-8"),  # noqa: SIM115
    "bytes": lambda: open("f", "rb"),  # noqa: SIM115
    "unbuffered": lambda: open("f", "rb", buffering=0),  # noqa: SIM115
    "string": lambda: io.StringIO(Path("f").read_text().replace("\n", "\r\n")),
    "compressed": lambda: io.BytesIO(gzip.compress(Path("f").read_bytes())),
    "unpacked": lambda: gzip.GzipFile(fileobj=SOURCES["compressed"]()),
}


@pytest.mark.filterwarnings("error::scatfact.InputWarning")
@pytest.mark.parametrize("kind", SOURCES)
def test_a_path_or_any_open_file(saved, kind):
    for content, read, expected in (
        (FASTQ, lambda f: list(sf.read_records(f)), [("r1", "ACGT", "II#I"), ("r2", "", "")]),
        (FASTQ, lambda f: sf.read_word(f, record=1, keep_case=True), "acgt"),
        (LOG, lambda f: sf.read_log(f, mask_numbers=True), ("open", "read bytes", "close")),
    ):
        saved(content)
        source = SOURCES[kind]()
        assert read(source) == expected
        if hasattr(source, "closed"):
            assert not source.closed
            source.close()


def test_a_file_that_has_no_name():
    with tempfile.TemporaryFile() as file:
        file.write(b"a\nb\n")
        file.seek(0)
        with pytest.raises(sf.InputError, match=r"2 words.*record=1.*lines=True.*join=True"):
            sf.read_word(file)


def test_choosing_a_record(saved):
    saved(">2\nA\n>x\nC\n")
    assert [sf.read_word("f", record=record) for record in ("2", 2, "x")] == ["A", "C", "C"]
    assert sf.read_word("f:x") == "C"
    saved(FASTQ)
    assert list(sf.read_records("f", record="r1")) == [sf.Record("r1", "ACGT", "II#I")]


def test_records_are_lazy():
    class Endless:
        numbers = count()

        def read(self, _):
            return f">s{next(self.numbers)}\nACGT\n"

    assert [record.id for record in islice(sf.read_records(Endless()), 3)] == ["s0", "s1", "s2"]


def test_a_long_list_is_numbered_throughout(saved):
    saved("ab\n\n" * 2500)
    assert [record.id for record in sf.read_records("f")] == [str(n) for n in range(1, 2501)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sf.read_records("none"), "cannot read none"),
        (lambda: sf.read_word(3), "a path or an open file, not int"),
        (lambda: sf.read_word(gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(b"a")[:-9]))), "cannot read"),
        (lambda: sf.read_word("f", tokens=True, lines=True), "--tokens and --lines cannot be combined"),
        (lambda: sf.read_word("f", encoding="base64"), "not a text encoding"),
        (lambda: sf.read_word("f", input_format="xml"), "none of text, .*fasta"),
        (lambda: sf.read_log("f", masks=["("]), r"--mask '\(' is no regular expression"),
        (lambda: sf.read_log("f", key=b"a"), "--key needs a regular expression"),
        (lambda: sf.read_log("f", columns=[""]), "needs the name of a column"),
    ],
)
def test_bad_arguments(saved, call, cause):
    saved("a")
    with refused(cause):
        call()


def test_a_note_is_a_warning_at_the_callers_line(saved):
    saved(b"caf\xe9\n")
    with pytest.warns(sf.InputWarning, match="name its encoding with encoding=") as caught:
        assert sf.read_word("f") == "café"
    assert caught[0].filename == __file__
    assert "name its encoding with --encoding" in scatfact("complement", "@f", "a").stderr


def test_flags_stand_only_in_options():
    root = Path(sf.__file__).parent
    for path in [*root.glob("formats/**/*.py"), root / "wordset/att.py"]:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        options = [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "Option"]
        docstrings = [
            node for node in nodes if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        ]
        exempt = {inner for node in options + docstrings for inner in ast.walk(node)}
        texts = [str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in exempt]
        assert not [text for text in texts if re.search("--[a-z]{2}|@FILE", text)], path


def test_a_log_is_a_word(saved):
    saved(LOG)
    log = sf.read_log("f", masks=r"\S*\d\S*")
    assert (log.name, list(log.numbers), log.lines[1]) == ("f", [1, 3, 4], "  9:01 [7] read 64 bytes")
    assert sf.complement(log, ["open", "close"]) == {("read bytes",)}
    assert sf.read_log(io.StringIO('["a", "b"]\n')).lines == ["a", "b"]
    with pytest.warns(sf.InputWarning, match="empty"):
        assert sf.read_log(io.StringIO("")).lines == []


def test_a_pickled_log_opens_whole(saved):
    saved("t,what\n1,open 7\n\n2,close\n")
    fresh = pickle.dumps(sf.read_log("f", columns=["what"], mask_numbers=True))
    for data in (fresh, (Path(__file__).parents[1] / "fixtures/log-v1.pickle").read_bytes()):
        log = pickle.loads(data)
        assert (log, log.lines, log.numbers) == (("open", "close"), ["1,open 7", "2,close"], [2, 4])
        assert (log.name, log.header, log.hidden(0)) == ("f", ["t,what"], {0: "7", "t": "1"})


@pytest.mark.filterwarnings("ignore::scatfact.InputWarning")
@pytest.mark.parametrize("delimiter", ",;\t")
@given(
    notes=st.lists(st.text('x ",;\t\n>@#+', max_size=12), min_size=2, max_size=5),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_valid_csv_is_read_as_valid_csv(delimiter, notes, ending):
    rows = [["id", "seq", "my " + notes[0]], *([f"s{n}", "ACGT", note] for n, note in enumerate(notes[1:]))]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=ending)
    writer.writerows(rows)
    records = sf.read_records(io.StringIO(text.getvalue()))
    assert [[record.id, record.word] for record in records] == [row[:2] for row in rows[1:]]
    log = sf.read_log(io.StringIO(text.getvalue()), columns=["id"])
    assert "\n".join([*log.header, *log.lines, ""]) == text.getvalue().replace("\r", "")
    for position, (_, _, note) in enumerate(rows[1:]):
        assert list(log.hidden(position).values()) == ["ACGT", *filter(None, [note.strip()])]


def test_a_cell_with_a_line_break_invents_no_row(saved):
    saved('id,w,u,note\nx,abab,ab,"one\ntwo, three, four, five"\ny,abab,a,z\n')
    rows = scatfact("batch", "f").stdout.splitlines()[1:]
    assert [row.split(",")[:2] for row in rows] == [["x", "ok"], ["y", "ok"]]
    assert (
        scatfact("complement", "@f", "z", "--column", "note").stdout == '["one\\ntwo, three, four, five"]\n'
    )


@pytest.mark.filterwarnings("error::scatfact.InputWarning")
@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("text", ">a\n\n; b\n---\nACGT\n", [">a", "; b", "---", "ACGT"]),
        ("text", ">a\nab\t1\n" * 600, [">a", "ab\t1"] * 600),
        ("FASTA", ">P1;x\nAC\nGT*\n", ["ACGT*"]),
        ("fastq", FASTQ, ["ACGT", ""]),
        ("clustal", "", []),
        ("json", '["ab", "ba"]', ["ab", "ba"]),
        ("csv", "seq\nAC\nGT\n", ["AC", "GT"]),
        ("tsv", "id\tseq\na,b\tAC\n", ["AC"]),
    ],
)
def test_a_named_format_is_not_guessed(name, content, expected):
    assert [record.word for record in sf.read_records(io.StringIO(content), input_format=name)] == expected


@pytest.mark.filterwarnings("ignore::scatfact.InputWarning")
@pytest.mark.parametrize("name", ["fasta", "fastq", "clustal", "pir", "embl"])
def test_a_sequence_file_needs_a_record(name):
    with refused("the open file"):
        sf.read_word(io.StringIO("\n; nothing\n"), input_format=name)


@pytest.mark.filterwarnings("ignore::scatfact.InputWarning")
@pytest.mark.parametrize("name", sorted(set(INPUT_FORMATS) - {"text", "jsonl", "logfmt"}))
def test_a_file_in_another_format_is_refused(name):
    with refused("the open file"):
        sf.read_word(io.StringIO("some words\nand more\n"), input_format=name)


def test_an_automaton_under_any_name(saved):
    saved("0\n")
    assert scatfact("complement", "ab", "@@f", "--input-format", "att").stdout == "ab\n"


def test_a_design_table_is_advised_the_keyword_that_names_its_words():
    with pytest.raises(sf.InputError, match=r"name one with column=$"):
        list(sf.read_records(io.StringIO("id,strand\ns1,AC\n"), input_format="csv"))


def test_none_stands_for_no_masks_and_no_columns():
    assert sf.read_log(io.StringIO("a 1\n"), masks=None, columns=None) == ("a 1",)


def test_text_after_an_object_makes_a_line_no_json():
    with pytest.warns(sf.InputWarning, match="1 of 2 lines are no JSON object"):
        assert sf.read_log(io.StringIO('{"a":1}\n{"a":2} x\n'), columns="a") == ("1", '{"a":2} x')
