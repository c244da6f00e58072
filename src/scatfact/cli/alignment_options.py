"""The options that say what counts as a best alignment."""

from __future__ import annotations

from collections.abc import Sequence

import click

from scatfact.alignment_rules import Rules
from scatfact.cli.options import option_group
from scatfact.cli.output import note
from scatfact.words import Word, brief

_BASES = frozenset("ACGTUN")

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
)


def need_max_edits(rules: Rules, max_edits: int | None) -> None:
    """Refuse the options where nothing is aligned."""
    if rules.given and max_edits is None:
        raise click.UsageError(f"{rules.given[0].flag} needs --max-edits K.")


def note_wildcard(rules: Rules, references: Sequence[Word]) -> None:
    """Say so if the wildcard does nothing, or if DNA has an N that is taken for a letter."""
    if rules.wildcard is not None:
        if not any(rules.wildcard in set(word) for word in references):
            note(f"no reference has the letter {brief(rules.wildcard)}, so --wildcard changes nothing")
    elif any(isinstance(word, str) and "N" in word and _BASES.issuperset(word) for word in references):
        note("N in a reference matches only N; with --wildcard N it matches any letter")
