"""scatfact extremal."""

from __future__ import annotations

import os

import click

from scatfact.cli.options import json_option, limit_options, note_unused
from scatfact.cli.output import print_json
from scatfact.cli.progress import progress
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits
from scatfact.research import extremal_plan
from scatfact.research.extremal import Maximum, Witness, max_complement


@click.command()
@click.argument("n", type=click.IntRange(min=0))
@click.option(
    "-k",
    "--alphabet-size",
    type=click.IntRange(min=1),
    default=2,
    metavar="K",
    help="Use K letters.  [default: 2]",
)
@click.option("--checkpoint", metavar="FILE", help="Save each finished part here, and resume from here.")
@click.option("--estimate", is_flag=True, help="Only print how long one core would take.")
@click.option("--force", is_flag=True, help="Start even if it would take more than a day.")
@worker_options
@limit_options
@json_option
def command(
    n: int,
    alphabet_size: int,
    checkpoint: str | None,
    estimate: bool,
    force: bool,
    workers: Workers,
    limits: Limits,
    as_json: bool,
) -> int:
    """Find the largest C(w,u) over all words w of length N.

    Prints the largest size with its least w and u: over all u, over the u longer than the universality
    index iota of w, and for each length of u.

    \b
    Examples:
      scatfact extremal 14
      scatfact extremal 20 --alphabet-size 3 --checkpoint ternary-20.json
    """
    question = {"n": n, "alphabet_size": alphabet_size}
    if estimate:
        where = {"jobs": workers.jobs, "scheduler": workers.scheduler}
        note_unused("--estimate", checkpoint=checkpoint, force=force, **where)
        if as_json:
            print_json({**question, "core_seconds": extremal_plan.core_seconds(n, alphabet_size)})
        else:
            print(f"{extremal_plan.estimate(n, alphabet_size)} on one core")
        return 0

    if checkpoint and not os.path.exists(checkpoint):  # one that was saved may have any name
        output_format(checkpoint, ["checkpoint"])
    parts = [0, 0]

    def advance(finished: int, total: int) -> None:
        parts[:] = finished, total

    with workers.open() as executor, progress("Searching", lambda: (parts[0], parts[1]), time_left=True):
        found = max_complement(
            n, alphabet_size, executor, limits=limits, checkpoint=checkpoint, force=force, progress=advance
        )
    if as_json:
        print_json({**question, **_as_json(found)})
    else:
        _print_table(found, n)
    return 0


def _as_json(found: Maximum) -> dict[str, object]:
    def pair(witness: Witness | Maximum) -> dict[str, str]:
        return {"size": str(witness.size), "w": witness.w, "u": witness.u}

    return {
        **pair(found),
        "by_length": [str(size) for size in found.by_length],
        "witnesses": [pair(witness) for witness in found.witnesses],
        "beyond_universality": found.beyond_universality and pair(found.beyond_universality),
    }


def _print_table(found: Maximum, n: int) -> None:
    rows: list[tuple[object, ...]] = [("|u|", "size", "w", "u"), ("any", found.size, found.w, found.u)]
    if found.beyond_universality:
        rows.append((">iota", *found.beyond_universality))
    rows += [(length, *witness) for length, witness in enumerate(found.witnesses)]
    width = max(4, len(str(found.size)))
    for label, size, w, u in rows:
        print(f"{label!s:<5}  {size!s:>{width}}  {w!s:<{n}}  {u}".rstrip())
