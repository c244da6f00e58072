"""`complement --estimate`: an interval for the size, or samples, without the automaton."""

from __future__ import annotations

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.output import Output, note, print_json
from scatfact.cli.progress import progress
from scatfact.formats.notation import Notation
from scatfact.limits import Limits
from scatfact.occurrences import contains
from scatfact.words import Word
from scatfact.words.numerals import digits

ESTIMATE_ADVICE = "--estimate gives the size within 5%, or with --sample K uniform samples"

estimate_option = click.option(
    "--estimate",
    is_flag=True,
    help="Without the automaton, print an interval that holds the number of words with confidence 0.999999, "
    "and is at most 5% wide. With --sample, print independent samples, which may repeat.",
)


def print_estimate(
    pair: tuple[Word, Word] | None,
    sample: int | None,
    seed: int | None,
    output: Output,
    notation: Notation,
    limits: Limits,
) -> int:
    """Print the samples or else the interval, and in JSON both. `pair` is None unless W and U are words."""
    from scatfact.estimates import estimate_size, sample_complements

    if pair is None:
        raise click.UsageError(
            "--estimate deletes one word from one word: no set, pattern or second U, "
            "and no choice of parts from --allow-missing."
        )
    fields: dict[str, object] = {}
    if sample:
        with progress("sample"):
            k = sample if contains(*pair) else 0
            fields["words"] = words = sample_complements(*pair, k, seed=seed, limits=limits)
        if not output.as_json:
            for word in words:
                print(notation.write(word))
            return 0 if words else EXIT_NO
    with progress("estimate"):
        size = estimate_size(*pair, seed=seed, limits=limits)
    if output.as_json:
        ends = {"low": digits(size.low), "high": digits(size.high)}
        print_json({**ends, "confidence": size.confidence, "stopped": size.stopped or None, **fields})
    else:
        print(size)
    if size.stopped:
        note(f"the interval is wider than 5%, since {size.stopped}")
    return 0 if size.high else EXIT_NO
