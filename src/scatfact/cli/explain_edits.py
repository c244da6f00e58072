"""scatfact explain --max-edits"""

from __future__ import annotations

import sys

from scatfact.best_alignments import alignments
from scatfact.cli import EXIT_LIMIT, EXIT_NO
from scatfact.cli.inputs import Reader
from scatfact.cli.output import note, print_json
from scatfact.cli.progress import progress
from scatfact.errors import InputError
from scatfact.formats.streams.saving import atomic_output
from scatfact.limits import Limits, running
from scatfact.render.alignment_report import AlignmentReport, no_alignment_json
from scatfact.render.explanation import DEFAULT_TOP
from scatfact.words import Word
from scatfact.words.numerals import counted

_TERMINAL_POSITIONS = 2000


def explain_edits(
    w: Word,
    read: Word,
    max_edits: int,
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
        best = alignments(w, read, max_edits, limits=limits)
    if best is None:
        note(f"the read is more than {counted(max_edits, 'edit')} from W; raise --max-edits to align it")
        if as_json:
            print_json(no_alignment_json(w, read))
        return EXIT_NO
    if path:
        _draw(w, read, best.edits, path, reader, limits)
        if not as_json:
            return 0
    with progress("explain"):
        report = AlignmentReport(w, read, best, DEFAULT_TOP if top is None else top, limits)
    if as_json:
        print_json(report.to_json())
    else:
        most = _TERMINAL_POSITIONS if sys.stdout.isatty() else None
        print(report.text(width, down=reader.notation.is_log, most=most))
    for sentence in report.apologies():
        note(sentence)
    return EXIT_LIMIT if report.missing else 0


def _draw(w: Word, read: Word, edits: int, path: str, reader: Reader, limits: Limits) -> None:
    from scatfact.reads.profiles import profile

    if not w:
        raise InputError("W is empty, so it has no positions to draw")
    with atomic_output(path, inputs=reader.paths) as file, progress("picture"):
        picture = profile([w], [read], max_edits=edits, limits=limits).figure()
        picture.save(file, path.rpartition(".")[2].lower())
    for remark in (*picture.notes, f"wrote {path}"):
        note(remark)
