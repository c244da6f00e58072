import json
import os
import random
import re
import subprocess
import sys

import oracles
import pytest
from rich.cells import cell_len

import scatfact as sf
from scatfact.render import explain, explanation
from scatfact.render.terminal import describe
from scatfact.words.lettering import share, shortened

SMALL = [(w, u) for w in oracles.words_up_to("ab", 6) for u in oracles.words_up_to("ab", 3)]


def row(text, name):
    """A row of the text, joined over its blocks."""
    lines = text[text.index("\nposition") :].splitlines()
    return "".join(line[13:] for line in lines if line[:13].strip() == name)


def test_the_facts_are_those_of_the_definitions():
    for w, u in SMALL:
        facts, counts, embeddings = explain(w, u), oracles.multiplicities(w, u), oracles.embeddings(w, u)
        assert (facts.embeddings, facts.size, facts.missing) == (len(embeddings), len(counts), {})
        best = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[:5]
        assert [frequent[:2] for frequent in facts.most_common] == best
        for word, _, embedding in facts.most_common:
            assert embedding in embeddings
            assert oracles.delete(w, embedding) == word
        assert "".join(facts.arches) + facts.rest == w


@pytest.mark.parametrize("width", [40, 80, 133])
def test_long_rows_wrap_and_still_spell_the_complements(width):
    rng = random.Random(1)
    w = oracles.random_word(rng, "ACGT", 300)
    u = oracles.random_factor(rng, w, 100)
    text = describe(explain(w, u, limits=sf.Limits(seconds=600)), width=width).plain
    assert max(map(len, text.splitlines())) <= max(width, 60)
    assert row(text, "w") == w
    for rank, (word, _) in enumerate(sf.most_common(w, u, 5), 1):
        marked = row(text, f"#{rank}")
        assert marked.replace("_", "") == word
        assert "".join(c for c, mark in zip(w, marked, strict=True) if mark == "_") == u


def test_wide_letters_keep_their_columns():
    text = repr(explain("漢a字a漢", "字"))
    assert row(text, "#1") == "漢a__a漢"
    assert row(text, "use") == ". .* .."
    assert row(text, "arches") == "(---)"


def test_the_mark_is_never_a_letter():
    assert row(repr(explain("a_a", "aa")), "#1") == "~_~"


@pytest.mark.parametrize(
    ("w", "u", "shown"),
    [
        (b"abca", b"a", "abca"),
        ([10, 2, 10], [2], "10 2 10"),
        ("a b", "b", "a␣b"),
        ("\u0301a", "a", r"\u0301 a"),
    ],
)
def test_letters_of_any_kind_are_visible(w, u, shown):
    assert row(repr(explain(w, u)), "w") == shown


def test_shortening_counts_columns():
    for width in range(5, 25):
        assert cell_len(shortened("漢a" * 7, width)) <= width


@pytest.mark.parametrize(
    ("part", "whole", "text"),
    [(0, 3, "0%"), (3, 3, "100%"), (994, 1000, "99%"), (995, 1000, ">99%"), (10**5000, 10**5001, "10%")],
    ids=range(5),
)
def test_share(part, whole, text):
    assert share(part, whole) == text


@pytest.mark.parametrize("options", [[], ["--table"], ["--tokens"], ["--lines"], ["--latex"], ["--json"]])
def test_control_characters_do_not_reach_the_terminal(run, options):
    w = "a\x1b[31m\x07\x9b\u202e"
    done = run("explain", *options, w, w)
    assert done.returncode == 0
    assert done.stdout.replace("\n", "").isprintable()
    assert "u001b" in done.stdout


def test_a_terminal_gets_the_same_text_in_colour(run):
    w, u = "[red]:a:[/red]", "red"
    ours, theirs = pytest.importorskip("pty").openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {
        "TERM": "xterm",
        "COLUMNS": "100",
    }
    subprocess.run(
        [sys.executable, "-m", "scatfact", "explain", w, u], stdout=theirs, env=environment, check=True
    )
    os.write(theirs, b"END")
    seen = b""
    while not seen.endswith(b"END"):
        seen += os.read(ours, 2**16)
    os.close(ours)
    os.close(theirs)
    plain, styles = re.subn(r"\x1b\[[\d;]*m", "", seen.decode().removesuffix("END").replace("\r", ""))
    assert styles
    assert plain == run("explain", w, u).stdout
    assert row(plain, "w") == w


def test_a_cut_view_says_so():
    text = describe(explain("abcabcabc", "ca"), most=5).plain
    assert (row(text, "w"), row(text, "arches")) == ("abcab", "(-)(-")
    assert "the first 5 letters" in text


def test_json(run):
    assert json.loads(run("explain", "abab", "ab", "--json", "--top", "1").stdout) == {
        "w": "abab",
        "u": "ab",
        "embeddings": "3",
        "size": "2",
        "most_common": [{"word": "ab", "multiplicity": "2", "embedding": [0, 1]}],
        "position_counts": ["2", "1", "1", "2"],
        "arches": ["ab", "ab"],
        "rest": "",
        "missing": {},
    }


@pytest.mark.parametrize("options", [[], ["--table"], ["--latex"], ["-o", "p.svg"]])
def test_no_embedding_is_a_no_with_its_reason(run, tmp_path, options):
    done = run("explain", "ala", "alfalfa", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout, os.listdir(tmp_path)) == (1, "", [])
    assert "swapping" in done.stderr


def test_a_part_past_the_limits_is_named_and_the_rest_is_shown(run):
    w, u = oracles.thue_morse(900), oracles.thue_morse(300)
    done = run("explain", w, u, "--max-memory", "1M", "--json")
    facts = json.loads(done.stdout)
    assert done.returncode == 3
    assert (facts["size"], facts["most_common"]) == (None, [])
    assert facts["embeddings"] == str(sf.binomial(w, u))
    assert "--max-memory" in facts["missing"]["size"]
    assert "Not computed: the number of complements" in done.stderr
    text = repr(explain(w, u, limits=sf.Limits(memory=2**20)))
    assert "complements  not computed" in text
    assert row(text, "w") == w


def test_slow_runners_up_leave_the_winner(monkeypatch):
    monkeypatch.setattr(explanation, "RUNNERS_UP_SECONDS", 1e-9)
    rng = random.Random(2)
    w = oracles.random_word(rng, "ab", 150)
    u = oracles.random_factor(rng, w, 50)
    facts = explain(w, u)
    assert [frequent[:2] for frequent in facts.most_common] == sf.most_common(w, u, 1)
    assert list(facts.missing) == ["runners_up"]
    assert len(explain(w, u, limits=sf.Limits(seconds=600)).most_common) == 5


def test_the_layout_of_a_long_word_stops_with_the_time(run, tmp_path):
    (tmp_path / "w").write_text("abc" * 300_000)
    done = run("explain", f"@{tmp_path / 'w'}", "a", "--top", 0, "--timeout", 5)
    assert done.returncode == 3
    assert "letters of w; --timeout left no time for more." in done.stdout


def test_counting_the_embeddings_has_a_cap_of_its_own(monkeypatch):
    monkeypatch.setattr(explanation, "PART_SECONDS", 0.05)
    with pytest.raises(sf.LimitError, match=r"time limit of 0\.05 s"):
        explain("a" * 100_000, "a" * 50_000)
