from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.complement_modes import (
    Task,
    print_any,
    print_estimate,
    print_log,
    print_multiplicities,
    print_sample,
    print_set,
    print_top,
)
from scatfact.cli.inputs import Reader, input_options, names_set
from scatfact.cli.operands import allow_missing_option, found_parts, read_pattern
from scatfact.cli.options import at_most_one, set_output_options, threaded_limit_options
from scatfact.cli.output import Output, note
from scatfact.errors import Option
from scatfact.limits import Limits
from scatfact.logs.reasons import remark_fit, why_nothing_is_left
from scatfact.logs.removal import Removal, job_names, no_pair

_LISTING = "count limit all export multiplicity"
# The first of these options that is given prints the result. Each excludes the options after its function.
MODES: dict[str, tuple[Callable[[Task], int], str]] = {
    "estimate": (print_estimate, f"{_LISTING} top any as_log linked"),
    "as_log": (print_log, f"{_LISTING} sample"),
    "linked": (print_log, f"{_LISTING} sample top any pattern"),
    "any": (print_any, f"{_LISTING} sample top"),
    "multiplicity": (print_multiplicities, "count top sample pattern"),
    "top": (print_top, "count sample pattern"),
    "sample": (print_sample, "count"),
    "export": (print_set, ""),
    "count": (print_set, ""),
    "list": (print_set, ""),
}


@click.command(short_help="All that can be left of W when U is deleted.")
@click.argument("w")
@click.argument("factors", metavar="U...", nargs=-1, required=True)
@click.option("--multiplicity", is_flag=True, help="Add how many embeddings leave each word.")
@click.option("--top", type=click.IntRange(min=1), metavar="K", help="Print the K most frequent words.")
@click.option("--sample", type=click.IntRange(min=1), metavar="K", help="Print K words, drawn uniformly.")
@click.option("--seed", type=int, metavar="S", help="Make --sample or --estimate repeatable.")
@click.option(
    "--estimate",
    is_flag=True,
    help="Without the automaton, print an interval that holds the number of words with confidence 0.999999, "
    "and is at most 5% wide. With --sample, print independent samples, which may repeat.",
)
@click.option("--any", is_flag=True, help="Print some one word, found without the automaton.")
@allow_missing_option
@click.option("--pattern", is_flag=True, help="U is a regular expression, in which . is any one letter.")
@click.option("--length", type=click.IntRange(min=0), metavar="N", help="The length of the pattern's words.")
@click.option("--as-log", is_flag=True, help="Print one complement as the lines of the log W itself.")
@click.option("--linked", is_flag=True, help="Take the lines whose hidden ids repeat as those of U do.")
@set_output_options
@input_options
@threaded_limit_options
def command(
    *, w: str, factors: tuple[str, ...], output: Output, reader: Reader, limits: Limits, **options: Any
) -> int:
    """Print C(W,U): all that can be left of W when one occurrence of the subsequence U is deleted.

    \b
    Examples:
      scatfact complement alfalfa ala
      scatfact complement peelwheel peel --top 2
      scatfact complement @gene.fasta GATTACA --count
      scatfact complement peelwheel 'p..l' --pattern
      scatfact complement @shop.log @nightly.log --mask-numbers --as-log --linked

    A word is given literally, as @FILE, or as - for standard input. @@FILE names a set, and stands for any
    of its words. Several U are all taken out.
    """
    options |= {"list": True, "all": output.everything, **vars(output)}
    print_result = _mode(options, w, factors, reader)
    word = reader.word_or_set(w, limits)
    read = partial(read_pattern, length=options["length"], w=word, reader=reader)
    jobs = [(read if options["pattern"] else reader.word_or_set)(factor, limits=limits) for factor in factors]
    takes_out = print_result is print_log  # that cuts the jobs down itself, and knows their lines
    remark_fit(word, jobs, reader.notation, allow_missing=options["allow_missing"], news=not takes_out)
    if options["allow_missing"] and not takes_out:
        named = zip(jobs, job_names(len(jobs)), strict=True)
        jobs = [found_parts(word, job, name, limits, "each may be taken out") for job, name in named]
    removal = Removal(word, jobs)
    if print_result is print_set and reader.notation.is_log:  # similar logs share long runs of lines
        removal = removal.shortened()
    task = Task(removal, options, output, reader, limits)
    if (status := print_result(task)) == EXIT_NO and not task.removal.pair:
        note(why_nothing_is_left(jobs))
    return status


def _mode(options: dict[str, Any], w: str, factors: tuple[str, ...], reader: Reader) -> Callable[[Task], int]:
    """What prints the result, unless the options contradict each other."""
    given = [name for name in MODES if options[name]]
    for name in given:
        at_most_one(**{name: True}, **{other: options[other] for other in MODES[name][1].split()})
        if name in ("as_log", "linked", "any") and names_set(w):
            raise click.UsageError(
                f"--{name.replace('_', '-')} finds positions in W, which must be a word and not a set."
            )
        if name in ("estimate", "multiplicity", "top") and (
            factors[1:] or any(map(names_set, (w, *factors)))
        ):
            raise no_pair(Option(name, f"--{name}"))
    at_most_one(allow_missing=options["allow_missing"], pattern=options["pattern"])
    if options["length"] is not None and not options["pattern"]:
        raise click.UsageError("--length needs --pattern.")
    if options["seed"] is not None and not (options["sample"] or options["estimate"]):
        raise click.UsageError("--seed needs --sample or --estimate.")
    if options["as_log"] and not reader.notation.is_log:
        raise click.UsageError("--as-log needs --lines or --column.")
    if options["linked"] and not reader.notation.is_log:
        raise click.UsageError("--linked needs --mask-numbers, a mask or --column.")
    if options["as_log"] and options["top"] not in (None, 1):
        raise click.UsageError("--as-log prints one complement, so it takes only --top 1.")
    return MODES[given[0]][0]
