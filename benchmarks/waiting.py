"""How long a user waits for the first sign from each command, on repetitive words."""

from __future__ import annotations

import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import scatfact as sf
from benchmarks.harness import best_time, duration, table
from benchmarks.inputs import DNA, fibonacci, random_word, thue_morse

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


def first_sign(arguments: list[str]) -> str:
    """The seconds until the first byte on either stream, marked if that is only a note of work going on."""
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
            time.sleep(0.2)
        waiting = child.poll() is None and not select.select([child.stdout], [], [], 0)[0]
        if child.poll() == 2:
            raise SystemExit(f"bad input to {arguments[0]}: {child.stderr.read().decode()}")
        if child.poll() is None:
            os.killpg(child.pid, signal.SIGKILL)
    return f"{seconds:.1f}{'*' * waiting}" if ready else f"over {PATIENCE}"


def filled_in(command: str, w: str, folder: Path) -> list[str]:
    u, rest = w[: len(w) // 3], w[len(w) // 3 :]
    files = {"PAIR": f"w,u\n{w},{u}\n", "REF": f"{w}\n", "READ": f"{w[len(w) // 20 :]}\n"}
    values = {"W": [w], "U": [u], "R": [rest], "K": [str(len(u))]}
    values["V..."] = list(islice(sf.iter_complements(w, u), 5))
    for name, content in files.items():
        (folder / name).write_text(content)
        values[name] = [str(folder / name)]
    return [part for word in command.split() for part in values.get(word, [word])]


def commands(lengths: tuple[int, ...]) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for command in COMMANDS:
            cells = [
                " / ".join(first_sign(filled_in(command, word(n), Path(folder))) for n in lengths)
                for word in FAMILIES.values()
            ]
            yield [f"`{command}`", *cells]


def listing(quick: bool) -> Iterator[tuple[str, str, str]]:
    words_of = {**FAMILIES, "period 997": lambda n: (random_word(DNA, 997) * (n // 997 + 1))[:n]}
    for name, length, count in [
        ("Thue–Morse", 3000, 10**5),
        ("Thue–Morse", 99_000, 1000),
        ("(ab)^n", 99_000, 1000),
        ("(ab)^n", 999_000, 100),
        ("period 997", 999_000, 100),
    ][: 1 if quick else None]:
        w, u = words_of[name](length), words_of[name](length // 3)
        first = best_time(lambda w=w, u=u: next(sf.iter_complements(w, u)))[1]
        words = sf.iter_complements(w, u)
        next(words)
        later = best_time(lambda words=words, count=count: deque(islice(words, count), 0), patience=0)[1]
        yield f"{name} {length:,}/{length // 3:,}", duration(first), f"{count / later:,.0f}"


def main(quick: bool) -> None:
    table("`iter_complements`", ["Input", "First word", "Words a second after it"], listing(quick))
    lengths = (200,) if quick else (200, 1000, 5000)
    title = f"Seconds to the first output, at {' / '.join(f'{n:,}' for n in lengths)} letters"
    table(title, ["Command", *FAMILIES], commands(lengths))
