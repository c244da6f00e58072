"""scatfact verify"""

from __future__ import annotations

import sys
from string import ascii_lowercase

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.options import json_option, limit_options, note_unused
from scatfact.cli.output import note, print_json
from scatfact.cli.progress import progress
from scatfact.cli.workers import Workers, worker_options
from scatfact.limits import Limits
from scatfact.occurrences import binomial
from scatfact.paper.claims import CLAIMS, Claim, Verdict, find_claims, verify
from scatfact.paper.claims.values import complements, shown, shown_set
from scatfact.words.numerals import counted


@click.command("verify")
@click.argument("names", metavar="[CLAIM]...", nargs=-1)
@click.option("--list", "only_list", is_flag=True, help="Print the claims' statements, and search nothing.")
@click.option(
    "--max-length",
    type=click.IntRange(min=2),
    metavar="N",
    help="Try every w of up to N letters.  [default: 4 to 12, by claim]",
)
@click.option(
    "--alphabet-size",
    type=click.IntRange(2, len(ascii_lowercase)),
    metavar="K",
    help="Try words on up to K different letters.  [default: 3]",
)
@json_option
@worker_options
@limit_options
def command(
    names: tuple[str, ...],
    only_list: bool,
    max_length: int | None,
    alphabet_size: int | None,
    as_json: bool,
    workers: Workers,
    limits: Limits,
) -> int:
    """Test the paper's statements on all short words.

    For each claim, or each CLAIM (a name, or a number or LaTeX label of the paper), prints how far it holds
    or its least counterexample. Exits with 0 if all verdicts are the documented ones, and otherwise with 1.

    \b
    Examples:
      scatfact verify
      scatfact verify R1 iota2 --alphabet-size 2 --max-length 12
    """
    claims = find_claims(names) if names else list(CLAIMS)
    if only_list:
        where = {"jobs": workers.jobs, "scheduler": workers.scheduler}
        note_unused("--list", max_length=max_length, alphabet_size=alphabet_size, **where)
        if as_json:
            print_json({"claims": list(map(_claim_value, claims))})
        else:
            print("\n".join(f"{_heading(claim, claims)}{claim.statement}" for claim in claims))
        return 0
    verdicts: list[Verdict] = []
    with workers.open() as executor:
        search = verify(
            claims, max_length=max_length, alphabet_size=alphabet_size, executor=executor, limits=limits
        )
        for claim in claims:
            with progress(claim.name, lambda: (len(verdicts), len(claims))):
                verdicts.append(next(search))
            if not as_json:
                print(f"{_heading(claim, claims)}{_outcome(verdicts[-1])}", flush=True)
    surprises = [verdict.claim.name for verdict in verdicts if not verdict.as_documented]
    if as_json:
        print_json({"claims": list(map(_verdict_value, verdicts)), "as_documented": not surprises})
    if surprises:
        note(f"not the documented verdict: {', '.join(surprises)}")
    elif sys.stdout.isatty():
        refuted = sum(verdict.counterexample is not None for verdict in verdicts)
        note(f"{counted(len(claims), 'claim')}, {refuted} refuted, as documented; --list states them")
    return EXIT_NO if surprises else 0


def _heading(claim: Claim, claims: list[Claim]) -> str:
    name_width = max(len(other.name) for other in claims)
    source_width = max(len(other.source) for other in claims)
    return f"{claim.name:{name_width}}  {claim.source:{source_width}}  "


def _outcome(verdict: Verdict) -> str:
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


def _claim_value(claim: Claim) -> dict[str, object]:
    return {
        "name": claim.name,
        "source": claim.source,
        "label": claim.label or None,
        "statement": claim.statement,
    }


def _verdict_value(verdict: Verdict) -> dict[str, object]:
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
        **_claim_value(verdict.claim),
        "searched": [
            {"alphabet_size": size, "max_length": length} for size, length in verdict.searched.items()
        ],
        "counterexample": found,
        "documented": "fails" if verdict.claim.fails_at else "holds",
        "as_documented": verdict.as_documented,
    }
