"""The other tools, each in the fastest formulation that we know."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from importlib.util import find_spec
from typing import NamedTuple

from benchmarks.harness import Measured

_LARGEST_COUNT = 2**63 - 1


class Answer(NamedTuple):
    states: int | None
    size: int | None  # None where the peer cannot count that far


def has_foma() -> bool:
    return shutil.which("foma") is not None


def foma(regex: str, *, timeout: float = 120) -> Measured | None:
    """Compile a regular expression, best of up to 5 runs, less the start-up time. `None` is a time-out."""
    runs: list[Measured] = []
    while len(runs) < 5 and sum(run.seconds for run in runs) < 2:
        if (run := _run_foma(regex, timeout)) is None:
            return None
        runs.append(run)
    start_up = min(_run_foma("a", timeout).seconds for _ in range(3))
    return runs[0]._replace(seconds=max(min(run.seconds for run in runs) - start_up, 1e-6))


def _run_foma(regex: str, timeout: float) -> Measured | None:
    with tempfile.NamedTemporaryFile("w", suffix=".foma") as script, tempfile.TemporaryFile("w+") as printed:
        script.write(f"regex {regex};\n")
        script.flush()
        start = time.perf_counter()
        process = subprocess.Popen(["foma", "-f", script.name], stdin=subprocess.DEVNULL, stdout=printed)
        timer = threading.Timer(timeout, process.kill)
        timer.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        if seconds >= timeout:
            return None
        printed.seek(0)
        text = printed.read()
    found = re.search(r"(\d+) states?, \d+ arcs?, (more than )?(-?\d+) paths?", text)
    if not found:
        raise SystemExit(f"foma failed: {text[-200:]}")
    size = None if found[2] or not 0 <= int(found[3]) < _LARGEST_COUNT else int(found[3])
    return Measured(Answer(int(found[1]), size), seconds, usage.ru_maxrss * 1024)


def symbols(*words: Sequence[object]) -> list[list[str]]:
    """The words with their letters renamed to symbols that are plain to foma."""
    names: dict[object, str] = {}
    return [[names.setdefault(letter, f"x{len(names)}") for letter in word] for word in words]


def foma_complement(w: Sequence[object], u: Sequence[object]) -> str:
    w, u = symbols(w, u)
    return f"[[{' '.join(w)}] .o. [?* {' '.join(f'{letter}:0 ?*' for letter in u)}]].l"


def has_openfst() -> bool:
    return find_spec("pynini") is not None


def openfst_complement(w: Sequence[object], u: Sequence[object]) -> Answer:
    """Build the lattice of embeddings by composition, then remove epsilons, determinize and minimize."""
    import pynini

    codes = {letter: code for code, letter in enumerate(dict.fromkeys(w), 1)}
    one = pynini.Weight.one("tropical")
    word, deleter = pynini.Fst(), pynini.Fst()
    for machine, letters in ((word, w), (deleter, u)):
        machine.add_states(len(letters) + 1)
        machine.set_start(0)
        machine.set_final(len(letters))
    for place, letter in enumerate(w):
        word.add_arc(place, pynini.Arc(codes[letter], codes[letter], one, place + 1))
    for place in range(len(u) + 1):
        for code in codes.values():
            deleter.add_arc(place, pynini.Arc(code, code, one, place))
        if place < len(u):
            deleter.add_arc(place, pynini.Arc(codes[u[place]], 0, one, place + 1))
    lattice = pynini.compose(word, deleter.arcsort("ilabel")).project("output").rmepsilon()
    return Answer(pynini.determinize(lattice).minimize().num_states(), None)


def has_sage() -> bool:
    return find_spec("sage") is not None


def sage_complement(w: Sequence[object], u: Sequence[object]) -> Answer:
    from passagemath_combinat import Word

    return Answer(None, len({tuple(v) for v in Word(u).subword_complementaries(Word(w))}))
