from __future__ import annotations

import sys
from shutil import get_terminal_size

import click
from rich.text import Text

from scatfact.alignment_rules import Rules
from scatfact.cli import EXIT_LIMIT, EXIT_NO
from scatfact.cli.alignment_options import alignment_options, need_max_edits
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.operands import allow_missing_option, found_parts
from scatfact.cli.options import at_most_one, json_option, note_unused, threaded_limit_options
from scatfact.cli.output import note, print_json
from scatfact.cli.progress import progress
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits, running
from scatfact.logs.missing import first_part
from scatfact.logs.reasons import best_found, remark_fit
from scatfact.occurrences import contains
from scatfact.render import Explanation, explain, figure, latex_table, text_table
from scatfact.render.explanation import stages
from scatfact.render.picture import FORMATS
from scatfact.render.table import checked_table
from scatfact.render.terminal import opening, remainder
from scatfact.words import Word

_PIPE_WIDTH = 100
_TERMINAL_LETTERS = 2000
_LETTERS_A_SECOND = 50_000  # the least that the layout manages


@click.command(short_help="Show where U sits in W and what is left, as text or a picture.")
@click.argument("w")
@click.argument("u")
@click.option("--top", type=click.IntRange(min=0), metavar="K", help="Show K complements.  [default: 5]")
@click.option(
    "--max-edits",
    type=click.IntRange(min=0),
    metavar="K",
    help="U is a read with up to K substitutions, deletions and insertions: show its best alignments.",
)
@alignment_options
@allow_missing_option
@click.option("--table", is_flag=True, help="Print the dynamic-programming table (up to 60 letters).")
@click.option("--latex", is_flag=True, help="Print that table as a LaTeX document.")
@click.option("-o", "--output", "path", metavar="FILE", help="Draw a picture: .svg, .png or .pdf.")
@json_option
@input_options
@threaded_limit_options
def command(
    *,
    w: str,
    u: str,
    top: int | None,
    max_edits: int | None,
    rules: Rules,
    allow_missing: bool,
    table: bool,
    latex: bool,
    path: str | None,
    as_json: bool,
    reader: Reader,
    limits: Limits,
) -> int:
    """Show the totals of C(W,U), its most frequent words with an embedding of each, and the arches of W.

    \b
    Examples:
      scatfact explain peelwheel peel
      scatfact explain ananas as --latex > table.tex
      scatfact explain @strand.fasta @read.fasta -o picture.svg
      scatfact explain ACGTTTGCA ACTTGGA --max-edits 3
      scatfact explain ACNNTG TTACGATGC --max-edits 1 --free-ends read --wildcard N

    A part that passes a limit is left out and named, never estimated. Without --timeout each part gets 10 s.
    """
    at_most_one(latex=latex, json=as_json)
    need_max_edits(rules, max_edits)
    if path is not None:
        output_format(path, FORMATS)
    if max_edits is not None:
        at_most_one(max_edits=True, allow_missing=allow_missing, table=table, latex=latex)
    if (latex or (table and not as_json)) and not path:
        note_unused("--latex" if latex else "--table", top=top)
    word, factor = reader.word(w), reader.word(u)
    width = get_terminal_size().columns if sys.stdout.isatty() else _PIPE_WIDTH
    if max_edits is not None:
        from scatfact.cli.explain_edits import explain_edits

        return explain_edits(
            word,
            factor,
            max_edits,
            rules,
            top=top,
            width=width,
            path=path,
            as_json=as_json,
            reader=reader,
            limits=limits,
        )
    remark_fit(word, [factor], reader.notation, allow_missing=allow_missing, news=True)
    if allow_missing:
        factor = first_part(word, found_parts(word, factor, "U", limits, "only it is shown"), limits)
    if not contains(word, factor):
        note("--max-edits K also allows substitutions and insertions")
        if as_json:
            print_json(explain(word, factor).to_json())
        return EXIT_NO

    # The table comes first because it may be refused, and then nothing should have been written.
    sets, text, facts = None, None, None
    if latex:
        text = latex_table(word, factor, limits=limits)
    elif table and as_json:
        sets = checked_table(word, factor, limits)
    elif table:
        text = text_table(word, factor, width=width, limits=limits)

    if path:
        with atomic_output(path, inputs=reader.paths) as file, progress("picture"):
            picture = figure(word, factor, top=top, limits=limits)
            picture.save(file, output_format(path, FORMATS))
        facts = picture.explanation
        for sentence in [f"wrote {path}", *picture.notes]:
            note(sentence)
    elif text is None:
        facts = _find(word, factor, top, limits, None if as_json else width)

    if text is not None:
        print(text)
    if facts is None:
        return 0
    if as_json:
        print_json(facts.to_json() | ({"table": sets} if table else {}))
    is_whole = bool(as_json or path) or _print(facts, width, limits, down=reader.notation.is_log)
    if as_json or path or not sys.stdout.isatty():
        for sentence in facts.apologies():
            note(sentence)
    if facts.best_found:
        note(best_found(*facts.best_found, reader.notation))
    # Runners-up that nobody asked for may be left out without failing.
    optional = {"runners_up"} if top is None and not (limits.memory or limits.seconds) else set()
    return EXIT_LIMIT if facts.missing.keys() - optional or not is_whole else 0


def _find(w: Word, u: Word, top: int | None, limits: Limits, width: int | None) -> Explanation:
    """Given a width, it prints the opening rows of the text before it starts on the costly parts."""
    steps = stages(w, u, top, limits)
    with progress("embeddings"):
        facts, label = next(steps)
    if width is not None:
        _show(opening(facts, width=width))
    with progress(label) as watch:
        while label:
            watch.label = label
            facts, label = next(steps)
    return facts


def _print(facts: Explanation, width: int, limits: Limits, *, down: bool) -> bool:
    """Print what follows the opening rows, and tell whether there was time for it."""
    if sys.stdout.isatty():
        _show(remainder(facts, width=width, down=down, most=_TERMINAL_LETTERS))
        return True
    most = int(_LETTERS_A_SECOND * max(running(limits).seconds_left, 0.2))
    with progress("layout"):
        text = remainder(
            facts,
            width=width,
            down=down,
            most=min(most, len(facts.w)),
            rest="--timeout left no time for more",
        )
    _show(text)
    return most >= len(facts.w)


def _show(text: Text) -> None:
    if sys.stdout.isatty():
        from rich.console import Console

        Console().print(text, soft_wrap=True)
    else:
        print(text.plain, flush=True)
