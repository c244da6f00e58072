from __future__ import annotations

from typing import Any

import click

from scatfact.cli.inputs import input_options
from scatfact.cli.options import limit_options, set_output_options
from scatfact.cli.recovery import partial_option, recover


@click.command(short_help="Find W from U and the complements.")
@click.argument("u")
@click.argument("complements", metavar="V...", nargs=-1, required=True)
@partial_option
@set_output_options
@input_options
@limit_options
def command(*, u: str, complements: tuple[str, ...], **options: Any) -> int:
    """Print every W for which C(W,U) is exactly the words V.

    \b
    Examples:
      scatfact recover-word a aba --partial
      scatfact complement peelwheel peel | scatfact recover-word peel -

    In place of V..., @FILE or - is a list of words, one a line, and @@FILE is a set that was exported.
    """
    return recover(u, complements, finding_word=True, **options)
