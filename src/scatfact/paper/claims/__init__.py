"""The paper's statements, their repairs and a few results beyond them, each as a check that can be run.

>>> [verdict] = verify(find_claims(["iota2"]))
>>> verdict.counterexample, verdict.as_documented
(('abbab', 'b'), True)
"""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

from scatfact.errors import InputError, Option
from scatfact.paper.claims import algorithms, arches, examples, recovery, self_shuffles, sizes, squares
from scatfact.paper.claims.claim import Claim
from scatfact.paper.claims.search import Verdict, verify
from scatfact.words import brief

__all__ = ["CLAIMS", "Claim", "Verdict", "find_claims", "verify"]

_LISTING = Option("CLAIMS", "scatfact verify --list")
CLAIMS = tuple(
    claim
    for module in (algorithms, recovery, sizes, arches, squares, self_shuffles, examples)
    for claim in module.topic.claims
)


def find_claims(names: Iterable[str]) -> list[Claim]:
    """The claims with these names, or with these numbers or LaTeX labels in the paper."""
    found: list[Claim] = []
    for name in names:
        matches = [claim for claim in CLAIMS if name.casefold() in map(str.casefold, claim.aliases)]
        if not matches:
            known = [alias for claim in CLAIMS for alias in claim.aliases]
            hints = "".join(f"; did you mean {hint}?" for hint in get_close_matches(name, known, n=1))
            raise InputError.of(f"no claim is called {brief(name)} (", _LISTING, f" names them){hints}")
        found += [claim for claim in matches if claim not in found]
    return found
