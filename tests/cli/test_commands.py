"""The commands complement, embeddings, recover-factor and recover-word, and the conventions of all."""

import json
import os
import pickle
import subprocess
import sys
from decimal import Decimal

import pytest

import scatfact as sf
from scatfact.cli.app import COMMANDS

MANY = ("ab" * 40, "a" * 20)  # 137,846,528,820 complements


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        ("complement alfalfa ala", ["alff", "falf", "flfa", "lfaf"]),
        ("complement peelwheel peel --count", ["4"]),
        ("complement peelwheel peel --limit 1", ["eelwh"]),
        ("complement ababa aba --multiplicity", ["ab\t2", "ba\t2"]),
        ("complement peelwheel peel --top 2", ["elwhe\t4", "eelwh\t1"]),
        ("complement ab ab", [""]),
        ("complement ab a --sample 5", ["b"]),
        ("complement --tokens 10,2,10 10", ["10 2", "2 10"]),
        ("complement [a]:b:x x", ["[a]:b:"]),
        ("complement \x1b[1mx x", ['"\\u001b[1m"']),
        ("complement abcabc ab bc", ["ac", "ca"]),
        ("complement abab a. --pattern", ["ab", "ba", "bb"]),
        ("shuffle a b c --count", ["6"]),
        ("embeddings abab ab", ["1 2", "1 4", "3 4"]),
        ("embeddings peelwheel peel --count", ["7"]),
        ("recover-factor aba a", ["ab", "ba"]),
        ("recover-word a aba --partial", ["aaba", "abaa"]),
        ("recover-word a ba ab ba --count", ["1"]),
    ],
)
def test_answers(run, arguments, lines):
    done = run(*arguments.split())
    assert (done.stdout.split("\n"), done.returncode) == ([*lines, ""], 0)


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("complement aba a", {"size": "2", "words": ["ab", "ba"], "truncated": False}),
        ("complement aba a --limit 1", {"size": "2", "words": ["ab"], "truncated": True}),
        ("complement aba a --count", {"size": "2"}),
        ("complement aba c", {"size": "0", "words": [], "truncated": False}),
        ("complement a,b a --tokens", {"size": "1", "words": [["b"]], "truncated": False}),
        (
            "complement aaba a --top 1",
            {"size": "2", "words": [{"word": "aba", "multiplicity": "2"}], "truncated": True},
        ),
        ("complement aab a --sample 1 --seed 1", {"size": "1", "words": ["ab"], "truncated": False}),
        ("embeddings aba a", {"size": "2", "embeddings": [[0], [2]], "truncated": False}),
    ],
)
def test_json(run, arguments, value):
    assert json.loads(run(*arguments.split(), "--json").stdout) == value


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("complement alfalfa lll", 1, "letter 3, 'l', does not occur in W after its first 2 letters"),
        ("complement ala alfalfa", 1, "swapping"),
        ("complement ala alfalfa --multiplicity", 1, "swapping"),
        ("complement ala alfalfa --sample 2", 1, "swapping"),
        ("embeddings alfalfa ALA", 1, "case is ignored"),
        ("complement a", 2, "Missing argument"),
        ("complemnt a a", 2, "Did you mean 'complement'"),
        ("complement a a --count --top 1", 2, "cannot be combined"),
        ("complement ab a b --top 1", 2, "no second U"),
        ("complement ab a a", 1, "cannot all be taken out"),
        ("complement ab a --as-log", 2, "needs --lines"),
        ("shuffle a b c --perfect", 2, "exactly two"),
        ("complement a a --seed 1", 2, "needs --sample"),
        ("complement a a --max-memory lots", 2, "such as 500M"),
        ("complement a a --timeout 0", 2, "0 is not a positive number of seconds"),
        ("complement a a --export set.txt", 2, ".att"),
        ("complement @absent.txt a", 2, "absent.txt"),
        (
            f"complement {MANY[0]} {MANY[1]}",
            3,
            "--limit N for the first N, --count for their number, or --all",
        ),
        (f"complement {MANY[0]} {MANY[1]} --all --timeout 0.01", 3, "time limit of 0.01 s"),
        ("recover-word a aba", 1, "W = 'aaba' leaves all of it, but also 'aab'"),
        ("recover-factor aba ab", 1, "U = 'a' leaves all of it, but also 'ba'"),
        ("recover-word a ab aa", 1, "'ab' (argument 1) has 1 of 'b' and 'aa' (argument 2) has 0"),
        ("recover-factor abc ac ca", 1, "'ca' (argument 2) does not embed in W"),
        ("recover-word c ab ba --partial", 1, "no W leaves all"),
        ("recover-word a -", 2, "S is empty"),
    ],
)
def test_refusals_name_their_cause(run, arguments, status, message):
    done = run(*arguments.split())
    assert done.returncode == status
    assert message in done.stderr


def test_words_of_different_lengths_are_named_by_line(run):
    done = run("recover-word", "a", "-", stdin="ab\nba\n\nabc\n")
    assert done.returncode == 2
    assert "line 1) has 2 letters" in done.stderr
    assert "line 4) has 3 letters" in done.stderr


@pytest.mark.parametrize(
    ("w", "u", "options"),
    [("peelwheel", "peel", []), ("ab", "ab", []), ("a >a ", "a", []), ("go stop go", "go", ["--tokens"])],
)
def test_complement_pipes_into_recovery(run, w, u, options):
    listed = run("complement", w, u, *options).stdout
    for command, known, unknown in (("recover-word", u, w), ("recover-factor", w, u)):
        words = json.loads(run(command, known, "-", "--json", *options, stdin=listed).stdout)["words"]
        assert (unknown.split() if options else unknown) in words


@pytest.mark.parametrize("command", ["complement", "embeddings"])
def test_a_count_of_more_than_4300_digits(run, command):
    w, u = "aba#" * 15_000, "a#" * 15_000
    text = run(command, w, u, "--count").stdout
    assert Decimal(text) == Decimal(2**15_000) > 10**4300
    assert json.loads(run(command, w, u, "--limit", "0", "--json").stdout)["size"] == text.strip()


def test_a_seed_repeats_a_sample(run):
    drawn = run("complement", *MANY, "--sample", 3, "--seed", 5).stdout.split()
    assert drawn == sf.complement(*MANY).sample(3, seed=5)


@pytest.mark.parametrize("name", ["set.att", ".att", "set.dot", "set.pickle"])
def test_export(run, name, tmp_path):
    done, words = run("complement", *MANY, "--export", tmp_path / name), sf.complement(*MANY)
    saved = (tmp_path / name).read_bytes()
    assert (done.returncode, done.stdout) == (0, "")
    if name == "set.pickle":
        assert pickle.loads(saved) == words
    else:
        assert saved.decode() == (words.to_att() if name.endswith(".att") else words.to_dot())


def test_an_export_is_the_next_argument(run, tmp_path):
    for command in (["shuffle", "ab", "cd"], ["complement", "@@set.att", "c"]):
        assert run(*command, "--export", "new.att", cwd=tmp_path).returncode == 0
        os.replace(tmp_path / "new.att", tmp_path / "set.att")
    assert run("complement", "@@set.att", "", cwd=tmp_path).stdout.split() == ["abd", "adb", "dab"]
    assert "also an input" in run("complement", "@@set.att", "a", "--export", "set.att", cwd=tmp_path).stderr


def test_recovery_from_an_exported_set(run, tmp_path):
    run("complement", *MANY, "--export", "left.att", cwd=tmp_path)
    assert run("recover-word", MANY[1], "@@left.att", cwd=tmp_path).stdout.split() == [MANY[0]]


def test_a_closed_pipe_is_silent():
    command = [sys.executable, "-m", "scatfact", "complement", *MANY, "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout.readline() == b"ab" * 20 + b"b" * 20 + b"\n"
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


def test_a_terminal_gets_a_screenful_and_the_total():
    screen, terminal = pytest.importorskip("pty").openpty()
    done = subprocess.run(
        [sys.executable, "-m", "scatfact", "complement", *MANY],
        stdout=terminal,
        stderr=subprocess.PIPE,
        env={**os.environ, "LINES": "24", "COLUMNS": "80"},
    )
    os.close(terminal)
    assert len(os.read(screen, 10_000).splitlines()) == 20
    os.close(screen)
    assert b"the first 20 of 137,846,528,820 words" in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_an_example(run, command):
    assert f"  scatfact {command}" in run(command, "--help").stdout.split("Example")[1]


def test_an_empty_w_is_named_and_not_taken_for_a_swap(run):
    assert run("complement", "", "a").stderr.endswith("does not occur in W, which is empty\n")


def test_arguments_are_utf8_under_an_ascii_locale(run, monkeypatch):
    for name, value in (("LC_ALL", "C"), ("PYTHONUTF8", "0"), ("PYTHONCOERCECLOCALE", "0")):
        monkeypatch.setenv(name, value)
    assert run("complement", "-", "é", stdin="café").stdout == "caf\n"
