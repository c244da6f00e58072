"""The files of reads that a command is given."""

from __future__ import annotations

import os
from collections.abc import Iterable

from scatfact.cli.inputs import Reader
from scatfact.reads.files import ReadFiles


def file_name(argument: str) -> str:
    """Here arguments are files, so the @ that other commands need is optional."""
    return argument if os.path.exists(argument) else os.path.expanduser(argument.removeprefix("@"))


def read_files(reader: Reader, arguments: Iterable[str]) -> ReadFiles:
    return ReadFiles([reader.word_file(file_name(argument)) for argument in arguments])
