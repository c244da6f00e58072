"""The options that `batch` and `profile` share."""

from __future__ import annotations

import sys
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO, NamedTuple

import click

from scatfact.cli.inputs import Reader
from scatfact.cli.options import Decorator, at_most_one, option_group
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.suffixes import output_format

both_strands_option = click.option(
    "--both-strands", is_flag=True, help="Also try each read's reverse complement."
)
reference_column_option = click.option(
    "--reference-column",
    metavar="NAME",
    help="REF is a table, with the strands in this column.  [default: sequence or seq]",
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
