"""How long a user waits for the first sign from each command, on repetitive words."""

from __future__ import annotations

import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import scatfact as sf
from benchmarks.harness import duration, table
from benchmarks.inputs import fibonacci, thue_morse

FAMILIES = {"(ab)^n": lambda n: ("ab" * n)[:n], "Fibonacci": fibonacci, "Thue–Morse": thue_morse}
# U is the first third of W, R the rest, and V... are the first five complements.
COMMANDS = (
    "complement W U",
    "complement W U --limit 1",
    "complement W U --count",
    "complement W U --sample 1",
    "complement W U --top 1",
    "embeddings W U --limit 1",
    "recover-factor W V... --partial --limit 1",
    "recover-word U V... --partial --limit 1",
    "shuffle U R --limit 1",
    "unshuffle W --any",
    "unshuffle W U R",
    "factors W K --limit 1",
    "supersequences U R --limit 1",
    "describe W",
    "explain W U",
    "batch PAIR",
    "profile --reference REF READ",
    "formula W ab",
)
PATIENCE = 15


class Sign(NamedTuple):
    seconds: float
    is_note: bool  # it says only that the work goes on


def first_sign(arguments: list[str]) -> Sign:
    """The first byte on either stream, or the end of our patience."""
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "scatfact", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as child:
        ready = select.select([child.stdout, child.stderr], [], [], PATIENCE)[0]
        seconds = time.perf_counter() - started
        if ready == [child.stderr]:  # a refusal ends the command, and an answer may follow a remark
            select.select([child.stdout], [], [], 1)
        waiting = not select.select([child.stdout], [], [], 0)[0]
        if not waiting and not child.stdout.peek(1):  # it has ended without an answer
            child.wait()
        if child.poll() == 2:
            raise SystemExit(f"bad input to {arguments[0]}: {child.stderr.read().decode()}")
        if child.poll() is None:
            os.killpg(child.pid, signal.SIGKILL)
    return Sign(seconds, waiting)


def filled_in(command: str, w: str, folder: Path) -> list[str]:
    u, rest = w[: len(w) // 3], w[len(w) // 3 :]
    files = {"PAIR": f"w,u\n{w},{u}\n", "REF": f"{w}\n", "READ": f"{w[len(w) // 20 :]}\n"}
    values = {"W": [w], "U": [u], "R": [rest], "K": [str(len(u))]}
    values["V..."] = list(islice(sf.iter_complements(w, u), 5))
    for name, content in files.items():
        (folder / name).write_text(content)
        values[name] = [str(folder / name)]
    return [part for word in command.split() for part in values.get(word, [word])]


def brief(command: str) -> str:
    return " ".join(word for word in command.split() if word.islower() and word != "--limit")


def row(family: str, length: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        w = FAMILIES[family](length)
        signs = {command: first_sign(filled_in(command, w, Path(folder))) for command in COMMANDS}
    unanswered = [f"`{brief(command)}`" for command, sign in signs.items() if sign.is_note]
    return [family, duration(max(sign.seconds for sign in signs.values())), ", ".join(unanswered) or "none"]


def main(quick: bool) -> None:
    length = 200 if quick else 5000
    header = [f"W of {length:,} letters", "Longest silence", "Commands that give a note first"]
    table("Waiting on repetitive words", header, (row(family, length) for family in FAMILIES))
