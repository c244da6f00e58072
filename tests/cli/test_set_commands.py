"""Sets and patterns on the command line."""

import random

import pytest
from inprocess import scatfact
from oracles import random_factor, random_word

import scatfact as sf

FILES = {
    "reads.fasta": ">r1\nACT\n>r2\nAGT\n",
    "words.txt": "ab\nba\n",
    "empty.att": "",
    "server.log": "log in\nread (all)\n.\nlog out\n",
    "job.pattern": "log in\n.\n",
    "tokens.pattern": "(open | close){1,2}\n",
}


@pytest.fixture
def lines(tmp_path, monkeypatch):
    """The lines that a command prints, and its notes."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def lines(*arguments):
        done = scatfact(*arguments)
        return done.stdout.splitlines(), done.stderr

    return lines


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("supersequences;ACT;AGT", ["ACGT", "AGCT"]),
        ("supersequences;@reads.fasta", ["ACGT", "AGCT"]),
        ("supersequences;a;--length;2;--alphabet;ab", ["aa", "ab", "ba"]),
        ("supersequences;@words.txt", ["aba", "bab"]),
        ("supersequences;@@words.txt", ["ab", "ba"]),
        ("supersequences;@@words.txt;aa;--count", ["3"]),
        ("supersequences;--tokens;go left;go right", ["go left right", "go right left"]),
        ("subsequences;ACGT;AGCT", ["ACT", "AGT"]),
        ("subsequences;@reads.fasta", ["AT"]),
        ("subsequences;GATTACA;TAGACAT;--length;4", ["AACA", "GACA", "TACA"]),
        ("subsequences;@words.txt", ["a", "b"]),
        ("subsequences;@@words.txt;bab;--count", ["2"]),
        ("subsequences;ab;cd;--count", ["1"]),
        ("subsequences;--tokens;go left now;go right now", ["go now"]),
        ("factors;@@words.txt;1", ["a", "b"]),
        ("complement;abcab;ab;c", ["ab", "ba"]),
        ("complement;abca;@@words.txt", ["ac", "ca"]),
        ("complement;abcd;--pattern;a.", ["bc", "bd", "cd"]),
        ("complement;abcd;--pattern;a.*d;--length;3", ["b", "c"]),
        ("complement;abcd;--pattern;[cd];@@words.txt", ["c", "d"]),
        ("complement;--tokens;open read close;--pattern;open .", ["close", "read"]),
        ("complement;--tokens;open read close;--pattern;@tokens.pattern;--length;2", ["read"]),
        ("complement;--separator;,;log in,read,log out;--pattern;log in,.", ["log out", "read"]),
        ("complement;--lines;@server.log;--pattern;@job.pattern;--count", ["3"]),
        ('complement;--lines;@server.log;--pattern;["read (all)", "\\\\.", "."]', ['["log in"]']),
    ],
)
def test_answers(lines, arguments, expected):
    assert lines(*arguments.split(";"))[0] == expected


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        ("supersequences ACT AGT --length 3", "no word of length 3 has every V"),
        ("supersequences ACT --length 2", "the longest V has 3 letters"),
        ("supersequences a @@empty.att", "empty"),
        ("subsequences ACT AGT --length 3", "no word of length 3 embeds in every V"),
        ("subsequences ACT AG --length 3", "the shortest V has 2 letters"),
        ("subsequences a @@empty.att", "empty"),
        ("factors @@words.txt 3", "the words of W have only 2 letters"),
        ("factors @@words.txt 1 --absent", "single word"),
        ("complement abc ab ac", "cannot all be taken out"),
        ("complement abc a x", "U number 2 does not embed"),
        ("complement abc x. --pattern", "the pattern's letter 'x' does not occur in W"),
        ("complement abc a --length 1", "--length needs --pattern"),
    ],
)
def test_no_answer_has_a_reason(lines, arguments, note):
    printed, notes = lines(*arguments.split())
    assert not printed
    assert note in notes


def test_a_pattern_of_several_lengths_asks_for_the_flag(run):
    done = run("complement", "abc", "a.*", "--pattern")
    assert (done.returncode, done.stdout) == (2, "")
    assert "--length N" in done.stderr


def test_a_huge_set_passes_from_one_command_to_the_next(lines):
    rng = random.Random(1)
    w = random_word(rng, "ACGT", 200)
    u = random_factor(rng, w, 50)
    lines("complement", w, u, "--export", "left.att")
    assert w in lines("recover-word", u, "@@left.att")[0]
    lines("factors", "@@left.att", "6", "--export", "six.att")
    expected = sf.supersequences(sf.scattered_factors(sf.complement(w, u), 6), 7)
    assert lines("supersequences", "@@six.att", "--length", "7", "--count")[0] == [str(expected.size)]
