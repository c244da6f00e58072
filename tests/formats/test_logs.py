"""Logs, tables, and what the commands print, read as words and as sets."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import refused, streamed, words
from reading import remarks_as_notes as remarks_as_notes

import scatfact as sf
from scatfact.cli.inputs import Reader
from scatfact.formats.tables import read_pairs

EVENTS = 'time,Activity,who\n1,Create Order,a\n\n2,"Pay, late",b\n3,Ship,"c\nd"\n4,Create Order,e\n'


def test_a_separator(saved):
    reader = Reader(separator=",")
    assert reader.word("Create Order, Ship,") == ("Create Order", "Ship")
    assert reader.word(saved("a b,c\nd\n")) == ("a b", "c", "d")
    assert (
        words(saved(";a b;c\nd;e\n"), separator=";")
        == streamed("@f", separator=";")
        == [("a b", "c"), ("d", "e")]
    )
    assert words(saved("a b\t1\nc d\t2\n"), separator=r"\t") == [("a b", "1"), ("c d", "2")]
    assert reader.notation.write(("Create Order", "Ship")) == "Create Order,Ship"
    assert pickle.loads(pickle.dumps(reader.notation)) == reader.notation != Reader(tokens=True).notation


@pytest.mark.parametrize("separator", [",", ";", " ", "\t", "->", "aa", '"'])
@given(word=st.lists(st.text(' \t,;->a"[{1', max_size=3), max_size=3).map(tuple))
def test_what_is_written_under_a_separator_is_read_back(tmp_path_factory, separator, word):
    reader = Reader(separator=separator)
    path = tmp_path_factory.getbasetemp() / "separated"
    path.write_text(reader.notation.write(word) + "\n")
    assert reader.word_list([f"@{path}"]).words == [reader.word(f"@{path}")] == [word]


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        (r"app: (.*)", ("up 1", "at main", "down")),
        (r"up|down", ("up", "at main", "down")),
        (r"(up)|down", ("up", "at main", "down")),
    ],
)
def test_a_key(saved, capsys, key, expected):
    log = "10:00 app: up 1\n   at main\n10:01 app: down"
    reader = Reader(lines=True, key=key)
    assert reader.word(saved(log)) == reader.word(log) == expected
    assert "misses 1 of 3 lines" in capsys.readouterr().err
    assert reader.word(saved('["app: up"]\n')) == ("app: up",)


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_a_column(saved, delimiter):
    table = saved("Export of March\n" + EVENTS.replace(",", delimiter))
    assert Reader(columns=["activity"]).word(table) == (
        "Create Order",
        f"Pay{delimiter} late",
        "Ship",
        "Create Order",
    )
    assert Reader(columns=["activity"], key=r"\w+").word(table) == ("Create", "Pay", "Ship", "Create")


def test_other_words_beside_a_table(saved, capsys):
    reader = Reader(columns=["a"], separator=",")
    assert reader.word(saved("a,b\n,1\nx,2\n")) == ("", "x")
    assert "line 2: an empty cell" in capsys.readouterr().err
    assert reader.word(saved("a\n#x\ny, z\n")) == ("#x", "y, z")
    assert (
        reader.word("x y,z")
        == reader.word(saved('["x y", "z"]\n'))
        == reader.word(saved("x y\nz\n"))
        == ("x y", "z")
    )
    assert "not a table" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (EVENTS, "activty", "no header with the column 'activty'.*time,Activity,who"),
        (EVENTS, "Ship", "no header"),
        ("up\ndown\n", "a", "no header"),
        ("a,a\n1,2\n", "a", "two columns"),
        ("a,b\n1,2\n3\n", "b", "line 3: the header has 2 cells and the row 1"),
        ('a,b\n1,"x\n2,y\n', "b", "line 2: a quotation mark"),
    ],
)
def test_a_bad_table_is_refused(saved, content, name, cause):
    with refused(cause):
        Reader(columns=[name]).word(saved(content))


@pytest.mark.parametrize(
    "options", [["--key", "("], ["--separator", ""], ["--lines", "--separator", ","], ["--as-log"]]
)
def test_bad_options(run, options):
    done = run("complement", "a", "a", *options)
    assert (done.returncode, options[0] in done.stderr) == (2, True)


def pairs(saved, content):
    saved(content)
    reader = Reader()
    return list(read_pairs(reader.text_file("f"), reader.notation))


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "rows",
    [
        'a,"peel,peel,\nb,ab,a,\nc,abab,ab,',
        'a,peel,"peel\nb,ab,a"\nc,abab,ab',
        'a,peel,peel,"a note,\nin two lines, with commas"\nb,ab,a,\nc,abab,ab,',
    ],
)
def test_no_row_vanishes(saved, delimiter, rows):
    found = pairs(saved, f"id,w,u,note\n{rows}\n".replace(",", delimiter))
    assert [pair.id for pair in found] == ["a", "b", "c"]
    assert not found[1].fault


def test_rows_that_are_passed_over_or_joined_are_noted(saved, capsys):
    assert [pair.w for pair in pairs(saved, 'x,ab,a\nnote,w,u\n"one\ntwo",cd,c\n')] == ["cd"]
    notes = capsys.readouterr().err
    assert "line 1: skipped" in notes
    assert "line 3: quotation marks make one row up to line 4" in notes


def test_a_log_of_json_arrays(saved):
    lines = ('["a","up"]', '["b","up"]', '["a","down"]')
    reader = Reader(lines=True)
    assert reader.word(saved("\n".join(lines))) == lines
    assert reader.word(lines[1]) == reader.word(saved(lines[1], "u")) == lines[1:2]
    assert reader.word(reader.notation.write(lines[:2])) == lines[:2]
    assert Reader(lines=True).word("@f:2") == Reader(lines=True).word("@u") == ("b", "up")
    keyed = Reader(key=r'"(\w+)"]')
    assert (keyed.word("@f"), keyed.word("@u")) == (("up", "up", "down"), ("up",))


@pytest.mark.parametrize("output", [["--json"], ["--multiplicity"], ["--json", "--top", 9]])
@pytest.mark.parametrize(("option", "gap"), [(None, ""), ("tokens", " "), ("lines", "\n")])
def test_a_result_reads_back_as_its_words(run, saved, output, option, gap):
    w, u = gap.join("peelwheel"), gap.join("peel")
    printed = run("complement", w, u, *output, *[f"--{option}"] * bool(option)).stdout
    listed = words(saved(printed), **{option: True} if option else {})
    assert sorted(map("".join, listed)) == ["eelwh", "elwhe", "lwhee", "wheel"]


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("\x1b[32mup\x1b[0m\n", {"lines": True}, "colour codes"),
        ("Create\xa0Order\n", {"lines": True}, "no-break spaces"),
        ('a,"b, c"\n', {"separator": ","}, "quotation marks"),
        ("a;b\n", {"separator": ","}, "has no ','"),
    ],
)
def test_what_the_eye_passes_over_is_noted(saved, capsys, content, options, note):
    words(saved(content), **options)
    assert note in capsys.readouterr().err


def test_other_json(saved, capsys):
    result = {"size": "3", "words": ["ab", "ba"], "truncated": True}
    assert words(saved(json.dumps(result, indent=2))) == ["ab", "ba"]
    assert "only 2" in capsys.readouterr().err
    with refused("words of characters"):
        words("@f", tokens=True)
    assert words(saved(json.dumps(result["words"], indent=2))) == ["ab", "ba"]
    assert words(saved(f"```json\n{json.dumps(result)}\n```\n")) == ["ab", "ba"]
    for content in (
        f"Result:\n{json.dumps(result)}",
        '{"size": "4"}',
        json.dumps(result)[:25],
        '{\n"w": "ab"\n}',
    ):
        with refused(r"JSON.*leave out --json"):
            words(saved(content))
    assert words(saved(Reader().notation.write('["a"]'))) == ['["a"]']


def test_a_literal_that_names_a_file_is_noted(saved, capsys):
    saved("ab", "pool")
    for literal, noted in {"pool": True, "pool:1": True, "lost.fasta": True, "ab": False, ".": False}.items():
        assert Reader().word(literal) == literal
        assert (f"write @{literal}" in capsys.readouterr().err) == noted


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({}, ["a b", "0@é"]),
        ({}, [""]),
        ({"tokens": True}, [("a", "b"), ("0", "1")]),
        ({"tokens": True}, [("0", "1", "2"), ("1", "2", "3")]),
        ({"separator": ","}, [("Create Order", "x")]),
        ({"lines": True}, [("app: up 1", "a\tb"), ("x", "y")]),
    ],
)
def test_a_set_in_a_file(saved, options, listed):
    reader, expected = Reader(**options), sf.WordSet(listed)
    saved(expected.to_att(), "s.att")
    saved("".join(reader.notation.write(word) + "\n" for word in listed), "list")
    saved(expected.to_att().replace("\n", "\r\n"), "unnamed")
    for name in ["s.att", "list"] + ["unnamed"] * bool(expected.length):
        assert list(reader.word_or_set(f"@@{name}", None)) == sorted(listed)


def test_sets_among_complements_are_not_listed(saved):
    huge = sf.scattered_factors("ab" * 70, 70)
    saved(huge.to_att(), "s")
    listed = Reader().word_list(["@@s", "c" * 70], sets_within=sf.Limits())
    assert (listed.words, listed.as_set(None).size) == (["c" * 70], 2**70 + 1)
    with refused(r"'c' \(argument 2\) has 1 letter and each word of s has 70"):
        Reader().word_list(["@@s", "c"], sets_within=sf.Limits()).as_set(None)


def test_where_a_set_does_not_fit(saved):
    saved(sf.WordSet([("up", "down")]).to_att(), "s")
    saved("0\t0\ta\ta\n0\n", "loop")
    for read, cause in (
        (lambda: Reader().word("@@s"), "takes no set"),
        (lambda: Reader().word_list(["@@s"]), "takes no set"),
        (lambda: Reader().word_or_set("@@s", None), "--tokens"),
        (lambda: Reader().word_or_set("@@loop", None), "one length"),
        (lambda: Reader().word_or_set("@@none", None), "cannot read none"),
    ):
        with refused(cause):
            read()
    assert Reader().word_or_set(saved("ab", "@odd"), None) == "ab"
