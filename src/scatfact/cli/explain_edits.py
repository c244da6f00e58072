"""scatfact explain --max-edits"""

from __future__ import annotations

import sys

from scatfact.alignment_rules import Rules
from scatfact.best_alignments import alignments
from scatfact.cli import EXIT_LIMIT, EXIT_NO
from scatfact.cli.inputs import Reader
from scatfact.cli.output import note, print_json
from scatfact.cli.progress import progress
from scatfact.errors import InputError
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits, running
from scatfact.reads.fits import advice_on_one_read
from scatfact.render.alignment_report import AlignmentReport, no_alignment_json
from scatfact.render.explanation import DEFAULT_TOP
from scatfact.render.picture import FORMATS
from scatfact.words import Word
from scatfact.words.numerals import counted

_TERMINAL_POSITIONS = 2000


def explain_edits(
    w: Word,
    read: Word,
    max_edits: int,
    rules: Rules,
    *,
    top: int | None,
    width: int,
    path: str | None,
    as_json: bool,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print or draw the best alignments of the read, and return the exit status."""
    limits = running(limits)
    with progress("align"):
        best = alignments(w, read, max_edits, **vars(rules), limits=limits)
    rules.remark_on([w])
    if best is None:
        note(f"the read is more than {counted(max_edits, 'edit')} from W; raise --max-edits to align it")
        if advice := advice_on_one_read(w, read, max_edits, rules, limits):
            note(advice.for_command())
        if as_json:
            print_json(no_alignment_json(w, read))
        return EXIT_NO
    if path:
        _draw(w, read, best.edits, rules, path, reader, limits)
        if not as_json:
            return 0
    with progress("explain"):
        report = AlignmentReport(w, read, best, DEFAULT_TOP if top is None else top, limits, rules)
    if as_json:
        print_json(report.to_json())
    else:
        most = _TERMINAL_POSITIONS if sys.stdout.isatty() else None
        print(report.text(width, down=reader.notation.is_log, most=most))
    for sentence in report.apologies():
        note(sentence)
    return EXIT_LIMIT if report.missing else 0


def _draw(w: Word, read: Word, edits: int, rules: Rules, path: str, reader: Reader, limits: Limits) -> None:
    from scatfact.reads.profiles import Profile

    if not w:
        raise InputError("W is empty, so it has no positions to draw")
    with atomic_output(path, inputs=reader.paths) as file, progress("picture"):
        found = Profile(["w"], [w], edits, by_reference=False, rules=rules)
        found.add([read], limits=limits)
        found.write(file, output_format(path, FORMATS))
    note(f"wrote {path}")
