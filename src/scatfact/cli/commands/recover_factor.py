from __future__ import annotations

from typing import Any

import click

from scatfact.cli.inputs import input_options
from scatfact.cli.options import limit_options, set_output_options
from scatfact.cli.recovery import partial_option, recover


@click.command(short_help="Find U from W and the complements.")
@click.argument("w")
@click.argument("complements", metavar="V...", nargs=-1, required=True)
@partial_option
@set_output_options
@input_options
@limit_options
def command(*, w: str, complements: tuple[str, ...], **options: Any) -> int:
    """Print every U for which C(W,U) is exactly the words V.

    \b
    Examples:
      scatfact recover-factor aba a
      scatfact complement peelwheel peel | scatfact recover-factor peelwheel -

    In place of V..., @FILE or - is a list of words, one a line, and @@FILE is a set that was exported.
    """
    return recover(w, complements, finding_word=False, **options)
