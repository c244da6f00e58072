"""The search behind the manual's open conjectures can find what it looks for."""

from dataclasses import replace

import local_search

from scatfact.paper.claims import find_claims


def test_it_reaches_known_maxima():
    assert local_search.largest(28, 14, "ab", 1).size == local_search.MAXIMA["2"][28][14]
    assert local_search.largest(15, 6, "abc", 10).size == local_search.MAXIMA["3"][15][6]


def test_equal_runs_give_every_known_binary_maximum():
    for n, row in enumerate(local_search.MAXIMA["2"]):
        assert [local_search.best_with_one_letter(n, k).size for k in range(n + 1)] == row


def test_it_refutes_false_claims_on_longer_words():
    for claim in find_claims(["absent-prefix", "whole-square", "iota2", "upper-bound"]):
        _, (w, u) = local_search.refute(claim, range(10, 14), 200)
        assert len(w) >= 10
        assert claim.predicate(w, u) is False
    assert local_search.refute(replace(claim, predicate=lambda w, u: None), [10], 50) == (0, None)
