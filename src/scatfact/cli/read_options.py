"""The options that `batch` and `profile` share."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO, NamedTuple

import click

from scatfact.alignment_rules import Rules
from scatfact.cli.alignment_options import alignment_options
from scatfact.cli.inputs import Reader, split_choice
from scatfact.cli.options import Decorator, at_most_one, option_group
from scatfact.cli.read_files import file_name
from scatfact.errors import InputError
from scatfact.formats.records import Record
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.suffixes import output_format


class Matching(NamedTuple):
    """The references, and how reads are held against them."""

    reference: str | None
    column: str | None
    max_edits: int | None
    both_strands: bool
    rules: Rules

    def references(self, reader: Reader) -> Iterable[Record]:
        """A file's, one record of it, or a strand typed in capitals."""
        given, signs = str(self.reference), "RYSWKMBDHV" * self.rules.iupac + r"()^{}\d " * reader.powers
        if re.fullmatch(f"[ACGTUN{signs}]+", given) and not os.path.exists(given):
            if self.column is not None:
                raise InputError("--reference-column needs a table as --reference, not a typed strand")
            return [Record("1", reader.word(given))]
        path, choice = split_choice(file_name(given))
        return reader.word_file(path).references(choice, self.column)


def matching_options(*, reference: str, max_edits: str, required: bool = False) -> Decorator:
    """The texts are the help of the two options."""
    column = "REF is a table, with the strands in this column.  [default: sequence or seq]"
    return option_group(
        "matching",
        Matching,
        reference=click.option("--reference", metavar="REF", required=required, help=reference),
        column=click.option("--reference-column", "column", metavar="NAME", help=column),
        max_edits=click.option("--max-edits", type=click.IntRange(min=0), metavar="K", help=max_edits),
        both_strands=click.option(
            "--both-strands", is_flag=True, help="Also try each read's reverse complement."
        ),
        rules=alignment_options,
    )


class Destination(NamedTuple):
    """Where the result goes, and in which form."""

    path: str | None
    kind: str
    chosen: str | None  # by an option

    def open(self, reader: Reader) -> AbstractContextManager[BinaryIO]:
        if self.path is None:
            return nullcontext(sys.stdout.buffer)
        return atomic_output(self.path, inputs=reader.paths)


def destination_options(rows: tuple[str, ...], pictures: tuple[str, ...] = (), *, help: str) -> Decorator:
    def build(path: str | None, kind: str | None, as_json: bool) -> Destination:
        at_most_one(format=kind, json=as_json)
        path = None if path == "-" else path
        chosen = "json" if as_json else kind
        return Destination(path, output_format(path, rows + pictures, chosen), chosen)

    return option_group(
        "destination",
        build,
        path=click.option("-o", "--output", "path", metavar="FILE", help=help),
        kind=click.option(
            "--format",
            "kind",
            type=click.Choice(rows),
            help="The form of the rows.  [default: by the suffix of -o, or csv]",
        ),
        as_json=click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line."),
    )
