"""The command line run inside the test's own process, for tests that need it thousands of times."""

import io
import sys
from typing import NamedTuple
from unittest.mock import patch

from scatfact.cli import main


class Done(NamedTuple):
    status: int
    stdout: str
    stderr: str


class Stream(io.TextIOWrapper):
    def __init__(self, terminal):
        super().__init__(io.BytesIO(), encoding="utf-8", newline="\n", write_through=True)
        self.isatty = lambda: terminal

    def text(self):
        return self.buffer.getvalue().decode(errors="surrogateescape")


def scatfact(*arguments, terminal=False):
    """What a user would see as a traceback is raised."""
    out, err = Stream(terminal), Stream(False)
    with patch.multiple(sys, argv=["scatfact", *map(str, arguments)], stdout=out, stderr=err):
        try:
            main()
        except SystemExit as stop:
            return Done(stop.code, out.text(), err.text())
