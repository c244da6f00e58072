from __future__ import annotations

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, json_option, limit_options
from scatfact.cli.output import note, print_json
from scatfact.cli.progress import progress
from scatfact.limits import Limits
from scatfact.research import closed_form
from scatfact.research.reports import formula_as_json, initial_sizes


@click.command(short_help="The size of C(PERIOD^n, U) as a formula in n.")
@click.argument("period")
@click.argument("u")
@click.option("--prefix", metavar="X", help="Put the word X before the periods.")
@click.option("--suffix", metavar="Y", help="Put the word Y after them.")
@click.option("--latex", is_flag=True, help="Print the equation in LaTeX.")
@json_option
@input_options
@limit_options
def command(
    *,
    period: str,
    u: str,
    prefix: str | None,
    suffix: str | None,
    latex: bool,
    as_json: bool,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print the number of complements of U in the word X PERIOD^n Y, as a proved formula in n.

    The formula holds from the n that is printed with it. A note gives the sizes before that.

    \b
    Examples:
      scatfact formula ab aabb
      scatfact formula aab aaa --suffix aa --latex
      scatfact formula --tokens "open read close" "open close"
    """
    at_most_one(latex=latex, json=as_json)
    repeated, factor = reader.word(period), reader.word(u)
    x, y = ("" if argument is None else reader.word(argument) for argument in (prefix, suffix))
    if not repeated:
        note("PERIOD is empty, so the size does not depend on n")
    steps = [(0, 0)]
    with progress("formula", lambda: steps[-1]):
        formula = closed_form(repeated, factor, x, y, limits=limits, progress=lambda *now: steps.append(now))
    if as_json:
        print_json(formula_as_json(formula))
        return 0
    print(formula.latex() if latex else formula, flush=True)
    if formula.start:
        note(initial_sizes(formula))
    return 0
