from __future__ import annotations

import os
from functools import partial

import click

from scatfact.cli.options import json_option, limit_options, note_unused
from scatfact.cli.output import print_json
from scatfact.cli.progress import progress
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits
from scatfact.research import extremal_plan, max_complement
from scatfact.research.reports import maximum_as_json, maximum_as_table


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
    parts = [(0, 0)]
    search = partial(max_complement, limits=limits, checkpoint=checkpoint, force=force)
    with workers.open() as executor, progress("Searching", lambda: parts[-1], time_left=True):
        found = search(n, alphabet_size, executor, progress=lambda *now: parts.append(now))
    if as_json:
        print_json(question | maximum_as_json(found))
    else:
        print(maximum_as_table(found))
    return 0
