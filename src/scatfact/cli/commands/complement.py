from __future__ import annotations

import os

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.diagnosis import why_not_embedded
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, limit_options, output_options
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.complements import complement, complement_size
from scatfact.limits import Limits
from scatfact.multiplicity_counts import most_common, multiplicities
from scatfact.occurrences import contains
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_EXPORTS = (".att", ".dot", ".gv", ".pickle", ".pkl")


def _check_export(_context: click.Context, _parameter: click.Parameter, path: str | None) -> str | None:
    if path is not None and not path.lower().endswith(_EXPORTS):
        raise click.BadParameter(f"the name must end in one of {', '.join(_EXPORTS)}.")
    return path


@click.command(short_help="All that can be left of W when U is deleted.")
@click.argument("w")
@click.argument("u")
@click.option("--multiplicity", is_flag=True, help="Add how many embeddings leave each word.")
@click.option("--top", type=click.IntRange(min=1), metavar="K", help="Print the K most frequent words.")
@click.option("--sample", type=click.IntRange(min=1), metavar="K", help="Print K words, drawn uniformly.")
@click.option("--seed", type=int, metavar="S", help="Make --sample repeatable.")
@click.option(
    "--export",
    metavar="FILE",
    callback=_check_export,
    help="Save the automaton, in place of the list: .att for foma, .dot for Graphviz, .pickle for Python.",
)
@output_options
@input_options
@limit_options
def command(
    *,
    w: str,
    u: str,
    multiplicity: bool,
    top: int | None,
    sample: int | None,
    seed: int | None,
    export: str | None,
    output: Output,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print C(W,U): all that can be left of W when one occurrence of the subsequence U is deleted.

    \b
    Examples:
      scatfact complement alfalfa ala
      scatfact complement peelwheel peel --top 2
      scatfact complement @gene.fasta GATTACA --count

    A word is given literally, as @FILE, or as - for standard input.
    """
    at_most_one(count=output.count, multiplicity=multiplicity, top=top, sample=sample)
    if seed is not None and sample is None:
        raise click.UsageError("--seed needs --sample.")
    word, factor, notation = reader.word(w), reader.word(u), reader.notation
    length = len(word) - len(factor)
    if not contains(word, factor):
        note(why_not_embedded(word, factor))

    with progress("complement"):
        if export or not (output.count or multiplicity or top):
            words = complement(word, factor, limits=limits)
            size = words.size
        else:
            needs_size = output.as_json or not top
            size = complement_size(word, factor, limits=limits) if needs_size else 0
    if export:
        _export(words, export, reader, limits)
    if output.count:
        return output.print_count(size)
    if top:
        with progress("most frequent"):
            best = most_common(word, factor, top, limits=limits)
        return output.print_counted(best, len(best), notation, limits, length=length, out_of=size)
    if multiplicity:
        pairs = multiplicities(word, factor, limits=limits)
        return output.print_counted(pairs, size, notation, limits, length=length)
    if sample:
        if sample > size > 0:
            note(f"the set has only {counted(size, 'word')}")
        drawn = words.sample(min(sample, size), seed=seed, limits=limits)
        return output.print_items(drawn, len(drawn), notation.write, limits, length=length, out_of=size)
    if export and not (output.as_json or output.everything or output.limit is not None):
        return 0 if words else EXIT_NO
    return output.print_set(words, notation, limits)


def _export(words: WordSet, path: str, reader: Reader, limits: Limits) -> None:
    import pickle

    from scatfact.formats.saving import atomic_output

    suffix = os.path.splitext(path)[1].lower()
    with atomic_output(path, inputs=reader.paths) as file:
        if suffix in (".pickle", ".pkl"):
            pickle.dump(words, file)
        else:
            file.write((words.to_att if suffix == ".att" else words.to_dot)(limits=limits).encode())
    note(f"wrote {path}: {counted(words.states, 'state')}, {counted(words.size, 'word')}")
