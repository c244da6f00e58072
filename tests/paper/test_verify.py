import inspect
import json
import re
from dataclasses import replace
from pathlib import Path

import oracles
import pytest
from click.testing import CliRunner

import scatfact as sf
from scatfact.cli.commands import verify as verify_command
from scatfact.paper import printed
from scatfact.paper.claims import CLAIMS, find_claims, values, verify

PAGE = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
BY_NAME = {claim.name: claim for claim in CLAIMS}
TRUE_CLAIMS = [claim for claim in CLAIMS if not claim.fails_at and not claim.example]


@pytest.fixture(scope="module")
def report(run):
    done = run("verify", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def test_the_default_search_finds_the_documented_verdicts(report):
    assert report["as_documented"] is True
    assert [entry["name"] for entry in report["claims"]] == list(BY_NAME)
    for entry, claim in zip(report["claims"], CLAIMS, strict=True):
        found = entry["counterexample"]
        assert (found and (found["w"], found["u"])) == claim.fails_at, claim.name
        if found:
            assert found["complements"] == sorted(oracles.complement(*claim.fails_at))
            assert found["embeddings"] == str(len(oracles.embeddings(*claim.fails_at)))


def test_the_manual_has_each_verdict(report):
    entries = {
        text.split("`")[1]: " ".join(text.split()) for text in re.split(r"\n *- (?=`[\w-]+`[,:])", PAGE)
    }
    for entry in report["claims"]:
        text = entries[entry["name"]]
        lengths = {search["alphabet_size"]: search["max_length"] for search in entry["searched"]}
        if found := entry["counterexample"]:
            verdict = f"**Fails** at ({found['w']}, {found['u'] or 'ε'}): "
            if f"{verdict}C = " in text:
                verdict += f"C = {values.shown_set(found['complements'])}"
            elif f"{verdict}there" in text:
                assert f" {found['embeddings']} embedding" in text
        else:
            verdict = f"*Checked {lengths.get(3, '–')}/{lengths.get(2, '–')}" if lengths else "*Holds"
        assert entry["source"] == "repair" or f"`, {entry['source']}" in text
        assert verdict in text


def test_the_manual_counts_the_numbered_results_that_fail():
    results = {alias: find_claims([alias]) for claim in CLAIMS for alias in claim.aliases if alias.isdigit()}
    failing = sum(any(claim.fails_at for claim in claims) for claims in results.values())
    assert f"{failing} of its {len(results)} numbered results fail" in PAGE


def test_every_numbered_statement_has_a_claim():
    example = 12
    assert all(find_claims([str(number)]) for number in range(7, 39) if number != example)


@pytest.mark.parametrize("claim", TRUE_CLAIMS, ids=lambda claim: claim.name)
def test_no_claim_holds_only_because_its_hypothesis_is_never_met(claim):
    [verdict] = verify([replace(claim, predicate=lambda w, u: claim.predicate(w, u) is None)])
    assert verdict.counterexample


@pytest.mark.parametrize(
    ("name", "wrong_size"),
    [
        ("R1", sf.binomial),
        ("R2", sf.binomial),
        ("one-letter-formula", sf.binomial),
        ("letter-square", sf.binomial),
        ("letter-square-free", sf.binomial),
        ("upper-bound-repaired", sf.binomial),
        ("perfect-shuffle", sf.binomial),
        ("first-of-modus", lambda w, u: 1),
        ("three-arches-repaired", lambda w, u: 1),
        ("square-free", lambda w, u: 1),
        ("long-square-repaired", lambda w, u: 1),
        ("whole-square-repaired", lambda w, u: 1),
        ("one-embedding", lambda w, u: 2),
        ("absent-prefix-repaired", lambda w, u: 2),
    ],
)
def test_a_wrong_size_of_the_set_is_noticed(name, wrong_size, monkeypatch):
    for module in (values, inspect.getmodule(BY_NAME[name].predicate)):
        monkeypatch.setattr(module, "complement_size", wrong_size, raising=module is values)
    values.size.cache_clear()
    try:
        [verdict] = verify([BY_NAME[name]])
    finally:
        values.size.cache_clear()
    assert verdict.counterexample
    assert not verdict.as_documented


def test_the_listings_as_printed():
    assert printed.counting_algorithm("ababa", "aba") == {}
    assert printed.greedy_test("abab", "ab") is True
    assert printed.greedy_test("abba", "ab") is None
    assert printed.greedy_disjoint_copies("acbcab", "ab") is True
    assert printed.recurrence([("ab", "c"), ("a", "cb")]) is True


def test_a_long_square_fails_for_a_non_empty_u_too():
    assert BY_NAME["long-square"].predicate("ababc", "c") is False


def test_claims_by_name_number_or_label():
    assert find_claims(["r1", "R1", "27", "nontrivialCwu", "Lemma 25"]) == [
        BY_NAME[name] for name in ("R1", "three-arches", "iota2")
    ]
    assert len(BY_NAME) == len(CLAIMS)


def test_options_change_the_search(run):
    assert run("verify", "R1", "--max-length", 5).stdout.endswith("holds up to length 5 on 3 letters\n")
    done = run("verify", "modus-prefix", "iota2", "--alphabet-size", 2, "--max-length", 8, "-j", 1)
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        "modus-prefix  Corollary 28  holds up to length 8 on 2 letters; "
        "its counterexample, w = abccacb, lies beyond this search",
        "iota2         Lemma 25      fails at w = abbab, u = b: C(w,u) = {abab, abba} from 3 embeddings; "
        "arches ab·ba, rest b, modus ba",
    ]


def test_more_letters_do_not_shorten_the_search():
    [verdict] = verify([BY_NAME["first-letter"]], alphabet_size=4)
    assert verdict.searched == {4: 4, 2: 5}


@pytest.mark.parametrize(("name", "fails_at"), [("iota2", None), ("first-letter", ("ab", "a"))])
def test_an_undocumented_verdict_gives_status_1(name, fails_at, monkeypatch):
    monkeypatch.setattr(verify_command, "CLAIMS", [replace(BY_NAME[name], fails_at=fails_at)])
    done = CliRunner().invoke(verify_command.command, ["-j1"], standalone_mode=False)
    assert (done.return_value, done.stderr) == (1, f"not the documented verdict: {name}\n")


def test_list(run):
    assert run("verify", "--list", "upper-bound").stdout == "upper-bound  Appendix  |C(w,u)| ≤ ⌈|w|/2⌉.\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["iota3"], 2, "did you mean iota2?"),
        (["--alphabet-size", 1], 2, "--alphabet-size"),
        (["R1", "--max-length", 99, "--timeout", 0.3], 3, "time limit of 0.3 s"),
    ],
)
def test_failures(run, arguments, status, message):
    done = run("verify", *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr
