"""The options that say what counts as a best alignment."""

from __future__ import annotations

import click

from scatfact.alignment_rules import Rules
from scatfact.cli.options import option_group

alignment_options = option_group(
    "rules",
    Rules,
    free_ends=click.option(
        "--free-ends",
        type=click.Choice(["read", "reference"]),
        help="Whose ends cost nothing: the read's (for adapters), or the reference's (for fragments).",
    ),
    fewest_gaps=click.option(
        "--fewest-gaps",
        is_flag=True,
        help="Of the best alignments, keep those with the fewest runs of deletions and insertions.",
    ),
    wildcard=click.option(
        "--wildcard", metavar="LETTER", help="This letter of a reference, such as N, matches any letter."
    ),
    iupac=click.option(
        "--iupac", is_flag=True, help="A code such as R in a reference matches the bases that it stands for."
    ),
)


def need_max_edits(rules: Rules, max_edits: int | None) -> None:
    """Refuse the options where nothing is aligned."""
    if rules.given and max_edits is None:
        raise click.UsageError(f"{rules.given[0].flag} needs --max-edits K.")
