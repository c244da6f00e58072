"""`complement --estimate`."""

import json

import oracles
import pytest

import scatfact as sf

W, U = oracles.thue_morse(240), oracles.thue_morse(80)


def test_the_interval_in_words_and_in_json(run):
    done = run("complement", W, U, "--estimate", "--seed", 3)
    assert (done.returncode, done.stdout) == (0, f"{sf.estimate_size(W, U, seed=3)}\n")
    fields = json.loads(run("complement", W, U, "--estimate", "--json", "--seed", 3, "-j", 1).stdout)
    assert int(fields.pop("low")) < sf.complement_size(W, U) < int(fields.pop("high"))
    assert fields == {"confidence": 0.999999, "stopped": None}


def test_samples(run):
    arguments = ("complement", W, U, "--estimate", "--sample", 3, "--seed", 3)
    expected = sf.sample_complements(W, U, 3, seed=3)
    assert run(*arguments).stdout.split() == json.loads(run(*arguments, "--json").stdout)["words"] == expected


def test_nothing_is_left(run):
    done = run("complement", "ab", "ba", "--estimate", "--sample", 2, "--json")
    assert (done.returncode, json.loads(done.stdout)["words"], json.loads(done.stdout)["high"]) == (
        1,
        [],
        "0",
    )


def test_a_limit_widens_the_interval_and_says_so(run):
    done = run("complement", W, U, "--estimate", "--max-memory", "10K")
    assert (done.returncode, done.stdout[:14]) == (0, "between 1 and ")
    assert (
        "wider than 5%, since the memory limit of 10 KiB was reached; raise it with --max-memory"
        in done.stderr
    )


def test_the_limit_of_a_count_names_it(run):
    done = run("complement", W, U, "--count", "--max-memory", "10K")
    assert (done.returncode, "--estimate" in done.stderr) == (3, True)


@pytest.mark.parametrize("more", [["--count"], ["--top", 1], ["--limit", 0], ["b"]])
def test_what_does_not_go_with_it_is_refused(run, more):
    done = run("complement", "abab", "a", *more, "--estimate")
    assert (done.returncode, done.stdout, "--estimate" in done.stderr) == (2, "", True)
