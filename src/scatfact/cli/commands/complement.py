from __future__ import annotations

from functools import partial
from typing import Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.as_log import print_as_log, require_log
from scatfact.cli.diagnosis import best_found, why_not_embedded
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.listing import Listing
from scatfact.cli.options import at_most_one, limit_options, output_options
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.complements import complement, complement_size
from scatfact.formats.notation import Notation
from scatfact.limits import Limits
from scatfact.multiplicity_counts import SearchLimitError, most_common, multiplicities
from scatfact.occurrences import contains
from scatfact.walks import Walk
from scatfact.words import Word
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
@click.option("--as-log", is_flag=True, help="Print one complement as the lines of the log W itself.")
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
    as_log: bool,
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
    if as_log:
        at_most_one(
            as_log=as_log, count=output.count, multiplicity=multiplicity, sample=sample, export=export
        )
        at_most_one(as_log=as_log, json=output.as_json, limit=output.limit, all=output.everything)
        require_log(reader)
        if top not in (None, 1):
            raise click.UsageError("--as-log prints one complement, so it takes only --top 1.")
    word, factor, notation = reader.word(w), reader.word(u), reader.notation
    length = len(word) - len(factor)
    if not contains(word, factor):
        note(why_not_embedded(word, factor))
    listing = Listing("complement", output, limits)

    def build(limits: Limits) -> WordSet[Any]:
        return complement(word, factor, limits=limits)

    def count(limits: Limits) -> int:
        return complement_size(word, factor, limits=limits)

    def walk() -> Walk:
        return Walk.of_complements(word, factor, limits)

    words = listing.wait_for(build) if export or sample else None
    if export and words is not None:
        _export(words, export, reader, limits)
    if as_log:
        left = [v for v, _ in _most_frequent(word, factor, 1, notation, limits)] if top else walk()
        for v in left:
            print_as_log(reader, w, word, factor, v, limits)
            note(_which_of("the most frequent" if top else "the first", listing.total(count)))
            return 0
        return EXIT_NO
    if top:
        best = _most_frequent(word, factor, top, notation, limits)
        whole = listing.attempt(count) if output.as_json else len(best)
        out_of = partial(listing.total, count) if whole is None else whole
        return output.print_counted(best, len(best), notation, limits, length=length, out_of=out_of)
    if multiplicity:
        size = listing.whole_or_none(count, lambda bound, limits: walk().surely_exceeds(bound, limits))
        pairs = multiplicities(word, factor, limits=limits)
        total = partial(listing.total, count) if size is None else size
        return output.print_counted(pairs, total, notation, limits, length=length)
    if words is None:
        return listing.print_words(build, walk, notation, length=length, count=count)
    if sample:
        if sample > words.size > 0:
            note(f"the set has only {counted(words.size, 'word')}")
        with progress("sample"):
            drawn = words.sample(min(sample, words.size), seed=seed, limits=limits)
        return output.print_items(
            drawn, len(drawn), notation.write, limits, length=words.length, out_of=words.size
        )
    if output.count or output.as_json or output.everything or output.limit is not None:
        return output.print_set(words, notation, limits)
    return 0 if words else EXIT_NO


def _most_frequent(w: Word, u: Word, k: int, notation: Notation, limits: Limits) -> list[tuple[Any, int]]:
    try:
        with progress("most frequent", advice="--timeout SECONDS stops the search and names the best found"):
            return most_common(w, u, k, limits=limits)
    except SearchLimitError as error:
        if error.best:
            note(best_found(*error.best, notation))
        raise


def _which_of(which: str, size: int | None) -> str:
    if size is None:
        return f"{which} of more complements than could be counted quickly"
    return "the only complement" if size == 1 else f"{which} of {counted(size, 'complement')}"


def _export(words: WordSet, path: str, reader: Reader, limits: Limits) -> None:
    import pickle

    from scatfact.formats.saving import atomic_output

    suffix = "." + path.rpartition(".")[2].lower()
    with atomic_output(path, inputs=reader.paths) as file, progress("export"):
        if suffix in (".pickle", ".pkl"):
            pickle.dump(words, file)
        else:
            file.write((words.to_att if suffix == ".att" else words.to_dot)(limits=limits).encode())
    note(f"wrote {path}: {counted(words.states, 'state')}, {counted(words.size, 'word')}")
