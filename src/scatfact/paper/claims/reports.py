"""Claims and verdicts as text and as JSON."""

from __future__ import annotations

from scatfact.occurrences import binomial
from scatfact.paper.claims.claim import Claim
from scatfact.paper.claims.search import Verdict
from scatfact.paper.claims.values import complements, shown, shown_set
from scatfact.words.numerals import counted


def heading(claim: Claim, claims: list[Claim]) -> str:
    """The name and the source, in columns that fit all these claims."""
    name_width = max(len(other.name) for other in claims)
    source_width = max(len(other.source) for other in claims)
    return f"{claim.name:{name_width}}  {claim.source:{source_width}}  "


def outcome(verdict: Verdict) -> str:
    """How far the claim holds, or its counterexample with the true values."""
    claim = verdict.claim
    if verdict.counterexample:
        w, u = verdict.counterexample
        values = f"C(w,u) = {shown_set(complements(w, u))} from {counted(binomial(w, u), 'embedding')}"
        return f"fails at w = {w}, u = {shown(u)}: {values}" + (
            f"; {verdict.reason}" if verdict.reason else ""
        )
    ranges = ", ".join(f"{length} on {size} letters" for size, length in verdict.searched.items())
    text = f"holds up to length {ranges}" if ranges else "holds"
    if verdict.too_narrow and claim.fails_at:
        text += f"; its counterexample, w = {claim.fails_at[0]}, lies beyond this search"
    return text


def claim_as_json(claim: Claim) -> dict[str, object]:
    return {
        "name": claim.name,
        "source": claim.source,
        "label": claim.label or None,
        "statement": claim.statement,
    }


def verdict_as_json(verdict: Verdict) -> dict[str, object]:
    found = None
    if verdict.counterexample:
        w, u = verdict.counterexample
        found = {
            "w": w,
            "u": u,
            "complements": sorted(complements(w, u)),
            "embeddings": str(binomial(w, u)),
            "reason": verdict.reason,
        }
    return {
        **claim_as_json(verdict.claim),
        "searched": [
            {"alphabet_size": size, "max_length": length} for size, length in verdict.searched.items()
        ],
        "counterexample": found,
        "documented": "fails" if verdict.claim.fails_at else "holds",
        "as_documented": verdict.as_documented,
    }
