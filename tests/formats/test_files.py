import bz2
import gzip
import lzma
import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import COMPRESSORS, refused, words
from reading import remarks_as_notes as remarks_as_notes

from scatfact import read_records
from scatfact.cli.inputs import Reader
from scatfact.errors import InputError, LimitError
from scatfact.formats.streams import compression, text
from scatfact.formats.tables import read_pairs

LIST = "café\nnaïve\n"
FASTA = ">one first\nACGT\nac\n>two\nGG\n"
FASTQ = "@one first\nACGT\nac\n+one first\n@III\n;+\n@two\nGG\n+\nII\n"


WAYS_TO_SAVE = {
    "clean": str.encode,
    "utf-8 with a mark": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16 big-endian": lambda s: ("\ufeff" + s).encode("utf-16-be"),
    "utf-16 with no mark": lambda s: s.encode("utf-16-le"),
    "utf-32": lambda s: s.encode("utf-32"),
    "windows": lambda s: s.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "cr": lambda s: s.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda s: "\n" + s.replace("\n", "\n \n"),
    "padded": lambda s: s.replace("\n", " \t\xa0\n "),
    "comment": lambda s: "; about\n" + s,
    "decomposed": lambda s: unicodedata.normalize("NFD", s),
    "gzip": lambda s: gzip.compress(s.encode()),
    "gzip members": lambda s: b"".join(gzip.compress(bytes([b])) for b in s.encode("utf-16")),
    "bzip2": lambda s: bz2.compress(s.encode()),
    "zstd": lambda s: COMPRESSORS["zstd"](s.encode()),
    "gzip twice": lambda s: gzip.compress(gzip.compress(s.encode())),
    "xz": lambda s: lzma.compress(s.encode("utf-16")),
}


@pytest.mark.parametrize("chunk", [11, 2**16])
@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_a_file_reads_the_same_however_it_was_saved(saved, monkeypatch, way, chunk):
    monkeypatch.setattr(compression, "CHUNK", chunk)
    for content, expected in (
        (LIST, ["café", "naïve"]),
        (FASTA, ["ACGTAC", "GG"]),
        (FASTQ, ["ACGTAC", "GG"]),
    ):
        argument = saved(WAYS_TO_SAVE[way](content))
        assert words(argument) == expected
        assert [word for _, word, _ in Reader().word_file("f").records()] == expected


def test_a_code_page_is_noted_once_and_can_be_named(saved, capsys):
    argument = saved(b"a\n" * 50_000 + "да\n".encode("cp1251") * 50_000)
    assert words(argument)[-1] == "äà"
    assert capsys.readouterr().err.count("Windows-1252") == 1
    assert words(argument, encoding="cp1251")[-1] == "да"
    assert words(saved("да".encode("utf-16")), encoding="cp1251") == ["да"]
    assert words(saved("да".encode("utf-16-le")), encoding="utf-16") == ["да"]
    assert capsys.readouterr().err == ""


def test_sequence_files(saved, capsys):
    assert words(saved(FASTA), keep_case=True) == ["ACGTac", "GG"]
    assert words(saved(FASTA + "\ufeff" + FASTA)) == ["ACGTAC", "GG"] * 2
    assert words(saved("@empty\n\n+\n\n@b\nA\n+\nI\n")) == ["", "A"]
    assert words(saved("Title\n>a\n;x\nAC G\tT\n;y\n>empty\n")) == ["ACGT", ""]
    assert "read as FASTA" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("@a\nAC\n+\nII\n@b\nAC\n+c\nII\n", "f, line 7: .*from line 5.*captions differ"),
        ("@a\nAC\n+\nI\n@b\nAC\n+\nII\n", "f, line 4: .*differ in length"),
        ("\n@a\nAC\n+\nII\n@b\nA", "f, line 7: .*from line 6.*truncated"),
        (">a\nAC\nGT>b\nAC\n", "f, line 3: a FASTA header"),
        (gzip.compress(b"a\nb\n")[:-4], "f, line 3: the gzip data ends early"),
        ("é\nb\n".encode() + b"\xe9\n", "f, line 3: the text is not valid utf-8"),
        (b"\xe9\n" + "é\n".encode(), "f, line 1: the text is not valid utf-8"),
        (b"\xe9\n\x81\n", "f, line 2: the text is not valid cp1252"),
        ("a\nb".encode("utf-16")[:-1], "f, line 2: the text is not valid utf-16"),
        (b"some\rbytes\r\0", "f, line 3: the file is not text"),
        (b"PK\x03\x04", "save it as CSV"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(saved, content, message):
    with refused(message):
        words(saved(content))


@pytest.mark.parametrize(
    ("argument", "message"), [("@no", "no: No such"), ("@.", "directory"), ("@", "name of")]
)
def test_what_is_no_file_is_refused(saved, argument, message):
    with refused(message):
        Reader().word(argument)


def test_choosing_a_record(saved):
    saved(">gi|7|Z1.1\nA\n>run:1 x\nC\n>1\nG\n>twin\nT\n>twin\nTT\n>1\nG\n", "a:b")
    chosen = {"gi|7|Z1.1": "A", "Z1.1": "A", "run:1": "C", "2": "C", "1": "G", "#1": "A", "#5": "TT"}
    assert {choice: Reader().word(f"@a:b:{choice}") for choice in chosen} == chosen
    assert words("@a:b:2") == ["C"]
    for choice, message in {"": "6 records.*@FILE:ID", ":twin": "#4, #5", ":0": "no record '0'"}.items():
        with refused(message):
            Reader().word(f"@a:b{choice}")


def test_several_lines_are_one_word_only_if_asked_or_plainly_wrapped(saved, capsys):
    argument = saved("ab\n\ncd\n")
    with refused(r"2 words.*@f:1.*--lines.*--join"):
        Reader().word(argument)
    assert (Reader().word("@f:2"), Reader(join=True).word(argument)) == ("cd", "abcd")
    assert Reader().word(saved("a" * 60 + "\nb\n")) == "a" * 60 + "b"
    assert "wrapped at 60" in capsys.readouterr().err
    assert words("@f") == ["a" * 60, "b"]
    assert "--join" in capsys.readouterr().err
    with refused("2 words"):
        Reader().word(saved(("a" * 60 + "\n") * 2))


def test_tokens_and_lines(saved):
    argument = saved("> a, b\n\n;c \n@d\n")
    assert Reader(tokens=True).word(argument) == (">", "a", "b", "@d")
    assert words(argument, tokens=True) == [(">", "a", "b"), ("@d",)]
    assert [Reader(lines=True).word(argument)] == words(argument, lines=True) == [("> a, b", ";c", "@d")]
    assert Reader(lines=True).word("a b\nc") == ("a b", "c")


def test_the_empty_word(saved):
    assert words(saved("\n")) == [""]
    assert words(saved("\n"), tokens=True) == [()]
    assert words(saved("\na\n\n")) == ["a"]
    assert words(saved("")) == []
    assert Reader().word(saved("")) == Reader().word("") == ""


def test_literal_words_are_composed_and_not_stripped():
    assert [Reader().word(word) for word in ("e\u0301", " a", '"@a"', '"')] == ["é", " a", "@a", '"']


def test_where_each_word_came_from(saved):
    reader = Reader()
    listed = reader.word_list([saved("a\n\nb\n"), "c", saved(FASTQ, "q")])
    assert listed.words == ["a", "b", "c", "ACGTAC", "GG"]
    assert list(map(listed.where, range(5))) == [
        "f, line 1",
        "f, line 3",
        "argument 2",
        "q, line 1",
        "q, line 7",
    ]
    assert reader.paths == ["f", "q"]


awkward = st.text(' \t\n\r\0",;>@[]\\ae\u0301\xa0\ufeff\u2028\x1a\x85é😀\ud800', max_size=4)


@pytest.mark.parametrize("option", [None, "tokens", "lines"])
@given(data=st.data())
def test_what_is_written_is_read_back(tmp_path_factory, option, data):
    word = st.lists(awkward, min_size=1, max_size=3).map(tuple) if option else awkward.filter(bool)
    listed = data.draw(st.lists(word, min_size=1, max_size=3))
    reader = Reader(**{option: True} if option else {})
    path = tmp_path_factory.getbasetemp() / "written"
    path.write_bytes("".join(reader.notation.write(word) + "\n" for word in listed).encode())
    assert reader.word_list([f"@{path}"]).words == listed
    assert reader.word(f"@{path}:1") == reader.word(reader.notation.write(listed[0])) == listed[0]


def test_size_limits(saved, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    monkeypatch.setattr(text, "MAX_PARTS", 100)
    for content in (b"a" * 1001, gzip.compress(b"a" * 1001), "a\n" * 101, "a " * 101):
        with pytest.raises(LimitError, match="fixed limit"):
            words(saved(content), tokens=True)
    saved(">r\nACGT\n" * 1000)
    assert len(list(Reader().word_file("f").records())) == 1000
    for content in ("a" * 1001, ">r\n" + "A\n" * 1001, "@r\n" + "A\n" * 1001):
        saved(content)
        with pytest.raises(LimitError, match=r"f, line 1: .*fixed limit"):
            list(Reader().word_file("f").records())


def test_standard_input(run):
    assert run("complement", "-", "ACGT", stdin=gzip.compress(b">r\nacgtt\n")).stdout == "T\n"
    twice = run("complement", "-", "-", stdin="ab")
    assert (twice.returncode, "only once" in twice.stderr) == (2, True)


def test_the_set_of_the_empty_word_survives_a_pipe(run):
    assert run("recover-word", "ab", "-", stdin=run("complement", "ab", "ab").stdout).stdout == "ab\n"


def test_an_unknown_encoding_is_refused(run):
    done = run("complement", "a", "a", "--encoding", "base64")
    assert (done.returncode, "not a text encoding" in done.stderr) == (2, True)


def test_heavy_modules_are_imported_only_when_needed(saved):
    code = (
        "import sys; from scatfact.cli.inputs import Reader; Reader().word(sys.argv[1]);"
        "print(*(name in sys.modules for name in ('scatfact.formats.streams.text', 'Bio')))"
    )
    for argument, expected in (("ab", "False False\n"), (saved("ab"), "True False\n")):
        assert subprocess.check_output([sys.executable, "-c", code, argument], text=True) == expected


@pytest.mark.parametrize(
    ("content", "reads"),
    [
        (FASTQ, [("one", "ACGTAC", "@III;+"), ("two", "GG", "II")]),
        ("@a\nAC\n+\nI#\n" * 50 + "@\nG\n+\n!\n", [("a", "AC", "I#")] * 50 + [("51", "G", "!")]),
        (FASTA, [("one", "ACGTAC", None), ("two", "GG", None)]),
        ("ab\n", [("1", "ab", None)]),
    ],
)
def test_reads_come_with_their_qualities(saved, content, reads):
    saved(content)
    assert list(Reader().word_file("f").records()) == reads


def test_words_from_a_column(saved):
    saved("Design 7\nName;barcode;Seq\ns1;ACGT;ACGTTGCA\n;TTGA;GGATCC\n")
    assert list(read_records("f")) == [("s1", "ACGTTGCA", None), ("2", "GGATCC", None)]
    assert list(read_records("f", record="s1", column="barcode")) == [("s1", "ACGT", None)]
    with refused("no header with the column 'oligo'"):
        list(read_records("f", column="oligo"))
    saved("id,seq\ns1,ACGT\ns2,\n")
    with refused("line 3: its seq is empty"):
        list(read_records("f"))


@pytest.mark.parametrize(
    ("content", "expected"), [("ab\nseq\ncd\n", ["ab", "seq", "cd"]), (">a,seq\nSEQ\n", ["SEQ"])]
)
def test_other_files_are_not_taken_for_such_a_table(saved, content, expected):
    saved(content)
    assert [record.word for record in read_records("f")] == expected


def test_colour_codes_are_noted_in_any_file(saved, capsys):
    saved("w,u\n" + "ab,a\n" * 2000 + "\x1b[32mab\x1b[0m,a\n")
    assert len(list(read_pairs(Reader().text_file("f"), Reader().notation))) == 2001
    assert capsys.readouterr().err == "f: its colour codes for a terminal are read as text\n"


def test_standard_input_is_one_file_under_both_its_names():
    reader = Reader()
    reader.text_file("-")
    with pytest.raises(InputError, match="only once"):
        reader.text_file("/dev/stdin")


def test_a_tilde_after_the_at_sign_is_the_home_folder(saved, monkeypatch, tmp_path):
    saved(">a\nAC\n>b\nGT\n")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert Reader().word("@~/f:b") == "GT"


def test_a_word_that_a_spreadsheet_has_rounded_is_no_word(saved):
    saved("w,u\n1.01E+11,1\n1E+5,1\n")
    rounded, other = read_pairs(Reader().text_file("f"), Reader().notation)
    assert ("a spreadsheet has rounded" in rounded.fault, other.w) == (True, "1E+5")
