"""Cheap answers come first, and long work says so. No test here measures time: without the shortcut, the
commands would run into their memory limit."""

import json
import os
import random
import re
import select
import subprocess
import sys
from contextlib import contextmanager, suppress
from itertools import islice

import oracles
import pytest

import scatfact as sf
from scatfact.cli.output import Output
from scatfact.limits.growth import Growth

W, U = oracles.thue_morse(3000), oracles.thue_morse(1000)
SMALL = ("--max-memory", "20M")
FIRST = list(islice(sf.multiplicities(W, U), 3))


@contextmanager
def reading(*arguments, terminal):
    """Start a command, and give a function that reads both its streams until a pattern appears."""
    ours, theirs = pytest.importorskip("pty").openpty() if terminal else os.pipe()
    settings = {**os.environ, "TERM": "xterm", "LINES": "24", "COLUMNS": "200"}
    command = [sys.executable, "-m", "scatfact", *map(str, arguments)]
    child = subprocess.Popen(command, stdout=theirs, stderr=theirs, env=settings)
    os.close(theirs)
    seen = bytearray()

    def until(pattern):
        while not re.search(pattern, text := re.sub(r"\x1b\[[0-9;?]*\w", "", seen.decode(errors="ignore"))):
            chunk = b""
            with suppress(OSError):  # a terminal whose program has ended
                chunk = os.read(ours, 2**16) if select.select([ours], [], [], 120)[0] else b""
            assert chunk, text[-2000:]
            seen.extend(chunk)
        return text

    try:
        yield until
    finally:
        child.kill()
        child.wait()
        os.close(ours)


def test_the_first_words_of_an_exploding_set(run):
    done = run("complement", W, U, "--limit", 3, *SMALL)
    assert (done.returncode, done.stdout.split()) == (0, [word for word, _ in FIRST])
    assert "the first 3 words; the total takes longer" in done.stderr
    done = run("complement", W, U, "--limit", 3, "--multiplicity", *SMALL)
    assert done.stdout.splitlines() == [f"{word}\t{count}" for word, count in FIRST]
    done = run("complement", W, U, "--limit", 1, "--json", *SMALL)
    assert json.loads(done.stdout) == {"words": [FIRST[0][0]], "size": None, "truncated": True}
    assert "the size is null" in done.stderr
    done = run("shuffle", W, U, "--limit", 2, *SMALL)
    assert done.stdout.split() == list(islice(sf.iter_shuffles(W, U), 2))


def test_the_total_follows_if_only_the_automaton_is_too_large(run):
    w, u = (oracles.random_word(random.Random(1), "ACGT", length) for length in (2000, 200))
    words, arguments = sf.complement(w, u), ("complement", w, u, "--limit", 2, "--max-memory", "1500K")
    assert "the first 2 of about 1.1e135 words" in run(*arguments).stderr
    expected = {"size": str(words.size), "words": words[:2], "truncated": True}
    assert json.loads(run(*arguments, "--json").stdout) == expected


@pytest.mark.parametrize(("limit", "size"), [(None, "3"), (3, "3"), (2, "99")])
def test_a_streamed_list_asks_for_its_size_only_if_it_is_cut(limit, size, capsys):
    Output(limit=limit, as_json=True).print_items("abc", lambda: 99, str, sf.Limits(), length=1)
    expected = {"size": size, "words": list("abc")[:limit], "truncated": limit == 2}
    assert json.loads(capsys.readouterr().out) == expected


@pytest.mark.parametrize("command", [["complement"], ["shuffle"], ["complement", "--multiplicity"]])
def test_a_flood_is_refused_without_the_automaton(run, command):
    done = run(*command, W, U, *SMALL)
    assert (done.returncode, done.stdout) == (3, "")
    assert "over 10,000,000 lines" in done.stderr


def test_embeddings_do_not_wait_for_their_count(run):
    w, u = "a" * 100_000, "a" * 30_000
    done = run("embeddings", w, u, "--limit", 1, *SMALL)
    assert (done.returncode, done.stdout.split()) == (0, [str(p) for p in range(1, 30_001)])
    assert "over 10,000,000 lines" in run("embeddings", w, u, *SMALL).stderr


def test_all_streams_and_a_terminal_gets_a_screenful():
    with reading("complement", W, U, "--all", *SMALL, terminal=False) as until:
        assert until(r"(\w+\n){3}").split()[:3] == [word for word, _ in FIRST]
    with reading("complement", W, U, *SMALL, terminal=True) as until:
        assert FIRST[0][0] in until("the first word; --limit N or --all")


def test_one_root_comes_before_all(run):
    w = "ab" * 100
    (root,) = run("unshuffle", w, "--any", *SMALL).stdout.split()
    assert oracles.interleavings(w, root, root)
    assert json.loads(run("unshuffle", w, "--any", "--json").stdout) == {"root": root}
    none = run("unshuffle", "abba", "--any")
    assert (none.returncode, none.stdout) == (1, "")
    assert f"one root is {root}" in run("unshuffle", w, "--count", *SMALL).stderr
    with reading("unshuffle", w, *SMALL, terminal=True) as until:
        shown = re.search("[ab]{100}", until("[ab]{100}"))[0]
        assert oracles.interleavings(w, shown, shown)


@pytest.mark.parametrize("command", [["complement", "--top", 1], ["explain", "--json"]])
def test_a_stopped_search_names_its_best(run, command):
    w, u = oracles.thue_morse(900), oracles.thue_morse(300)
    done = run(*command, w, u, "--max-memory", "8M")
    ways, word = re.search(r"not proved best, is left by about (\S+) embeddings: (\w+)", done.stderr).groups()
    assert float(ways) == float(f"{oracles.interleavings(w, u, word):.1e}")
    assert (done.returncode, word in done.stdout) == (3, False)


@pytest.mark.parametrize("terminal", [False, True])
def test_an_explosion_announces_itself(terminal):
    with reading("complement", W, U, "--sample", 1, "--max-memory", "3G", terminal=terminal) as until:
        assert re.search(r"exploding: .* level [\d,]+ of 2,000, .* 3 GiB; --limit N", until("--estimate"))


def test_long_work_leaves_a_note_in_a_pipe():
    with reading("embeddings", "a" * 120_000, "a" * 60_000, "--count", terminal=False) as until:
        assert until("\n").startswith("count: still working after")


def test_explain_prints_its_opening_first_and_its_bar_keeps_moving():
    with reading("explain", W, U, "--max-memory", "3G", terminal=True) as until:
        text = until(r"number of complements.*0:00:(0[3-9]|[1-5])")
        assert "(3,000 letters)" in text
        assert "100%" not in text


@pytest.mark.parametrize(
    ("width", "explodes"), [(lambda k: k**3, True), (lambda k: min(k, 100), False), (lambda k: k, False)]
)
def test_only_fast_growth_counts_as_an_explosion(width, explodes):
    growth = Growth()
    for level in range(10, 400, 10):
        growth.add(level, 9000, width(level))
    assert (growth.projected_bytes() > 2**33) == explodes
