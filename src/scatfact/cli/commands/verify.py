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
from scatfact.paper.claims import CLAIMS, Verdict, find_claims, verify
from scatfact.paper.claims.reports import claim_as_json, heading, outcome, verdict_as_json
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
            print_json({"claims": list(map(claim_as_json, claims))})
        else:
            print("\n".join(f"{heading(claim, claims)}{claim.statement}" for claim in claims))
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
                print(f"{heading(claim, claims)}{outcome(verdicts[-1])}", flush=True)
    surprises = [verdict.claim.name for verdict in verdicts if not verdict.as_documented]
    if as_json:
        print_json({"claims": list(map(verdict_as_json, verdicts)), "as_documented": not surprises})
    if surprises:
        note(f"not the documented verdict: {', '.join(surprises)}")
    elif sys.stdout.isatty():
        refuted = sum(verdict.counterexample is not None for verdict in verdicts)
        note(f"{counted(len(claims), 'claim')}, {refuted} refuted, as documented; --list states them")
    return EXIT_NO if surprises else 0
