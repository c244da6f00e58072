"""What the group of commands does for each: headings in the help, and a note on what is typed by mistake."""

import re

import pytest
from inprocess import scatfact

from scatfact.cli.app import COMMANDS, TASKS, app


def sections(*arguments):
    """The first column of each section of the help."""
    parts = re.split(r"(?m)^(\w.*):\n", scatfact(*arguments, "--help").stdout)
    rows = (re.findall(r"(?m)^  (?:-\w, )?(\S+)", part) for part in parts[2::2])
    return dict(zip(parts[1::2], rows, strict=True))


@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_stands_once_in_a_short_section(command):
    listed = sections(command)
    flags = [max(p.opts, key=len) for p in app.get_command(None, command).params if p.opts[0][0] == "-"]
    assert sorted(flag for rows in listed.values() for flag in rows) == sorted([*flags, "--help"])
    assert max(map(len, listed.values())) <= 10
    assert "--timeout" in listed["Limits"]


def test_the_commands_are_grouped_by_task():
    assert sections() == {"Options": ["--version", "--help"], **{k: list(v) for k, v in TASKS.items()}}


def test_an_option_given_twice_gets_a_note():
    done = scatfact("explain", "abc", "b", "--free-ends", "read", "--free-ends=reference")
    assert done.stderr.startswith("--free-ends takes one value, so only the last of the 2 counts\n")
    assert done.stdout == scatfact("explain", "abc", "b", "--free-ends", "reference").stdout
    assert scatfact("complement", "a", "a", "--mask", "x", "--mask", "y", "--json", "--json").stderr == ""


@pytest.mark.parametrize(
    ("arguments", "doubted"),
    [("banana 3", True), ("01 4", True), ("0110 10", False), ("ab 3 --length 1", False)],
)
def test_a_number_may_be_meant_as_the_length(arguments, doubted):
    assert ("if it is the length" in scatfact("subsequences", *arguments.split()).stderr) == doubted
