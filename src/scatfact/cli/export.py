"""--export: a set saved as its automaton."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import click

from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_FORMATS = ("att", "dot", "pickle")


def _check_name(_context: click.Context, _parameter: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        output_format(path, _FORMATS)  # before the work, which may be long
    return path


export_option = click.option(
    "--export",
    metavar="FILE",
    callback=_check_name,
    help="Save the automaton, in place of the list: .att for @@FILE and foma, .dot for Graphviz, "
    ".pickle for Python.",
)


def export_set(words: WordSet[Any], path: str, inputs: Iterable[str], limits: Limits) -> None:
    import pickle

    from scatfact.formats.streams.saving import atomic_output

    kind = output_format(path, _FORMATS)
    with atomic_output(path, inputs=inputs) as file, progress("export"):
        if kind == "pickle":
            pickle.dump(words, file)
        else:
            as_text = words.to_att if kind == "att" else words.to_dot
            file.write(as_text(limits=limits).encode())
    note(f"wrote {path}: {counted(words.states, 'state')}, {counted(words.size, 'word')}")
