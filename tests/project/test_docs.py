"""Runs the examples of the README and the manual, each page from top to bottom in a fresh copy of examples/.

A ```pycon block is a doctest. A ```console block has lines `$ command`, each followed by its standard
output. In both, `...` stands for any text. A command must give an answer (exit status 0 or 1), unless the
page shows its failure, by `2>&1` or by `echo $?` as the next command.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from contextlib import chdir
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^ *```(pycon|console)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]
ANSWERS = (0, 1, 141)  # 141: a program whose pipe was closed by `head`
pytestmark = pytest.mark.posix  # the pages are written for bash


def write_script(path, command):
    path.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    path.chmod(0o755)


class Session:
    """A reader's shell and Python prompt."""

    def __init__(self, scratch):
        self.folder, tools = scratch / "examples", scratch / "bin"
        tools.mkdir()
        self.folder.mkdir()
        if (ROOT / "examples").is_dir():
            shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)
        (self.folder / "examples").symlink_to(".")  # the README's commands start from the project's root
        write_script(self.folder / "run", "")
        write_script(tools / "python", shlex.quote(sys.executable))
        write_script(tools / "scatfact", "python -m scatfact")
        self.environment = {
            **os.environ,
            "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}",
            "PYTHONUTF8": "1",
            "COLUMNS": "100",
        }
        self.names = {"__name__": "__main__"}

    def pycon(self, block, where):
        test = doctest.DocTestParser().get_doctest(block, self.names, where, None, None)
        assert test.examples, f"{where}: no line starts with >>>"
        report = []
        with chdir(self.folder):
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            failed = runner.run(test, out=report.append, clear_globs=False).failed
        assert not failed, "".join(report)
        self.names = test.globs

    def console(self, block, where):
        before, *parts = COMMAND.split(block)
        assert not before.strip(), f"{where}: the block does not start with $"
        commands, status = parts[::2], 0
        for command, expected, following in zip(commands, parts[1::2], [*commands[1:], ""], strict=True):
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", f"(exit {status}); {command}"],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                timeout=600,
            )
            status = done.returncode
            story = f"{where}\n$ {command}\nExpected:\n{expected}Got:\n{done.stdout}Stderr:\n{done.stderr}"
            assert "Traceback" not in done.stdout + done.stderr, story
            assert status in ANSWERS or "2>&1" in command or "$?" in following, f"status {status}: {story}"
            checker = doctest.OutputChecker()
            assert checker.check_output(trimmed(expected), trimmed(done.stdout), doctest.ELLIPSIS), story


def trimmed(text):
    """Without the white space at the ends of lines, which a page cannot show."""
    return "\n".join(line.rstrip() for line in text.rstrip().splitlines())


def run_page(text, name, scratch):
    session = Session(scratch)
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        getattr(session, block[1])(textwrap.dedent(block[2]), f"{name}, block at line {line}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path):
    run_page(page.read_text(encoding="utf-8"), page.name, tmp_path)


def test_blocks_share_their_files_and_names(tmp_path):
    page = """
        ```console
        $ ./run scatfact complement alfalfa \\
            ala | tee words.txt
        alff
        ...
        $ python -c 'raise SystemExit(3)'
        $ echo $?
        3
        ```
        ```pycon
        >>> from pathlib import Path
        ```
        ```pycon
        >>> Path("words.txt").read_text().split()
        ['alff', 'falf', 'flfa', 'lfaf']
        ```
    """
    run_page(page, "page", tmp_path)
    assert (tmp_path / "examples" / "words.txt").exists()


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ echo a\nb",
        "console\n$ echo a",
        "console\n$ no-such-command | cat",
        "console\n$ python -c 1/0",
        "console\necho a",
        "pycon\n>>> 1 + 1\n3",
        "pycon\n1 + 1",
    ],
)
def test_a_wrong_example_fails(block, tmp_path):
    with pytest.raises(AssertionError):
        run_page(f"```{block}\n```\n", "page", tmp_path)
