import json
import random

import oracles
import pytest


def test_shuffle(run):
    assert run("shuffle", "ban", "ana").stdout.split() == sorted(oracles.shuffle("ban", "ana"))
    assert run("shuffle", "ban", "ana", "--count").stdout == "11\n"
    assert run("shuffle", "--tokens", "up", "in,out", "--limit", 1).stdout == "in out up\n"
    perfect = run("shuffle", "bnn", "aaa", "--perfect", "--json")
    assert json.loads(perfect.stdout) == {"size": "1", "words": ["banana"], "truncated": False}


def test_unshuffle(run):
    assert run("unshuffle", "-", stdin="aabaab\n").stdout == "aab\n"
    assert run("unshuffle", "aabaab", "aab").stdout == "1 2 3\n4 5 6\n"
    assert run("unshuffle", "ab", "", "ab").stdout == "\n1 2\n"
    found = run("unshuffle", "baa", "a", "ba", "--json")
    assert (found.returncode, json.loads(found.stdout)) == (0, {"is_shuffle": True, "u": [1], "v": [0, 2]})
    refused = run("unshuffle", "abba", "ab", "--json")
    assert (refused.returncode, json.loads(refused.stdout)) == (
        1,
        {"is_shuffle": False, "u": None, "v": None},
    )


def test_factors(run):
    assert run("factors", "abca", 3).stdout.split() == ["aba", "abc", "aca", "bca"]
    assert run("factors", "aa", 1, "--absent", "--alphabet", "cab").stdout == "b\nc\n"
    assert json.loads(run("factors", "ab", 70, "--absent", "--count", "--json").stdout) == {
        "size": str(2**70)
    }


def test_describe(run):
    assert json.loads(run("describe", "aabcbccaab", "--json", "--limit", 1).stdout) == {
        "length": 10,
        "alphabet": "abc",
        "universality_index": 2,
        "arches": ["aabc", "bcca"],
        "rest": "ab",
        "modus": "ca",
        "alphas": ["a", "bc", "ab"],
        "betas": ["abc", "ca"],
        "shortest_absent": {"size": "2", "words": ["bac"], "truncated": True},
        "condensed": "abcbcab",
        "has_letter_square": True,
        "is_square_free": False,
        "square": {"start": 0, "period": 1},
        "is_shuffle_square": False,
    }
    assert "arches           none\nrest             ε\n" in run("describe", "").stdout
    assert "\x1b" not in run("describe", "\x1b[31m\x1b[31m").stdout


def test_describe_leaves_a_hard_shuffle_square_undecided(run):
    w = list("acgt" * 500)
    random.Random(1).shuffle(w)
    padded = "acgt" * 10 + "".join(w) + "acgt" * 10
    done = run("describe", padded, "--max-memory", "1M")
    assert (done.returncode, done.stdout.splitlines()[-1].split()[2]) == (0, "undecided;")
    assert run("describe", padded, "--timeout", 0.2).returncode == 3


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        ("unshuffle aaab", 1, "odd number of the letter 'a'"),
        ("unshuffle abba", 1, "not a shuffle square"),
        ("unshuffle aba ab", 1, "it has 3 letters, and they have 4"),
        ("unshuffle aab a ba", 1, "V does not embed"),
        ("unshuffle aab ab b", 1, "it has 2 of the letter 'a', and they have 1"),
        ("unshuffle abba ab", 1, "each embeds"),
        ("unshuffle abab ab --count", 2, "need W alone"),
        ("shuffle ab c --perfect", 2, "one length"),
        ("factors ab 3", 1, "only 2 letters"),
        ("factors ab 1 --absent", 1, "every word of length 1"),
        ("factors ab 1 --alphabet ab", 2, "needs --absent"),
        ("factors ab 40 --absent", 3, "--count"),
        ("describe abc --alphabet ab", 2, "lacks the letter 'c'"),
    ],
)
def test_no_answer_comes_with_its_reason(run, arguments, status, reason):
    done = run(*arguments.split())
    assert (done.returncode, done.stdout) == (status, "")
    assert reason in done.stderr
