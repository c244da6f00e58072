"""The options and the printing that all commands share."""

import json
import time

import click
import pytest
from inprocess import scatfact

from scatfact.cli.options import limit_options
from scatfact.cli.output import Output
from scatfact.errors import LimitError
from scatfact.limits import Limits, running


@pytest.mark.parametrize(
    "arguments",
    [
        ["complement", "@\x1b[2J\x07", "a"],  # in a refusal
        ["complement", "ab", "a", "--export", "\x1b[2J\x07.att"],  # in a note
        ["unshuffle", "a", "a", "a", "\x1b[2J\x07"],  # in a message of click's
    ],
)
def test_standard_error_cannot_drive_a_terminal(saved, arguments):
    message = scatfact(*arguments).stderr
    assert r"\u0007" in message
    assert message.replace("\n", "").isprintable()


def test_no_control_character_is_printed_as_itself():
    word = "".join(map(chr, [*range(1, 32), *range(127, 160)]))
    line = scatfact("complement", word, "").stdout.removesuffix("\n")
    assert (line.isprintable(), json.loads(line)) == (True, word)


@pytest.mark.parametrize(
    ("text", "size"), [("500", 500), ("2k", 2048), ("1.5 MiB", 3 * 2**19), ("2GB", 2**31)]
)
def test_sizes_of_memory(text, size):
    command = click.command()(limit_options(lambda limits: limits.memory))
    assert command.main(["--max-memory", text], standalone_mode=False) == size


def test_a_list_of_unknown_size_is_marked_as_truncated(capsys):
    Output(limit=1, as_json=True).print_items(iter("ab"), lambda: None, str, Limits(), length=1)
    assert json.loads(capsys.readouterr().out) == {"words": ["a"], "size": None, "truncated": True}


def test_printing_stops_at_the_time_limit(capsys):
    limits = running(Limits(seconds=0.05))

    def slowly(item):
        time.sleep(0.06 * (item == 0))
        return str(item)

    with pytest.raises(LimitError, match="time limit"):
        Output(everything=True).print_items(range(100_000), 100_000, slowly, limits, length=5)
    assert "99999" not in capsys.readouterr().out


def test_graphviz_gets_letters_as_text(saved, tmp_path):
    scatfact("complement", '\\"&', "", "--export", "f.dot")
    labels = [line.partition("label=")[2] for line in (tmp_path / "f.dot").read_text().splitlines()]
    assert list(filter(None, labels)) == [r'"\\"];', r'"\""];', '"&amp;"];']
