"""The other tools, each in the fastest formulation that we know."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from benchmarks.harness import Measured

_LARGEST_COUNT = 2**63 - 1

Arc = tuple[int, int, str, str]  # source, target, input and output


class Answer(NamedTuple):
    states: int | None
    size: int | None  # None where the peer cannot count that far


def has_foma() -> bool:
    return shutil.which("foma") is not None


def foma(regex: str, *, timeout: float = 120, prelude: str = "") -> Measured | None:
    """Compile a regular expression, best of up to 5 runs, less the start-up time. `None` is a time-out."""
    runs: list[Measured] = []
    while len(runs) < 5 and sum(run.seconds for run in runs) < 2:
        if (run := _run_foma(f"{prelude}\nregex {regex};", timeout)) is None:
            return None
        runs.append(run)
    start_up = min(_run_foma("regex a;", timeout).seconds for _ in range(3))
    return runs[0]._replace(seconds=max(min(run.seconds for run in runs) - start_up, 1e-6))


def foma_with(regex: str, arcs: Iterable[Arc], final: int, *, timeout: float = 120) -> Measured | None:
    """foma on an expression in which A is an automaton read from a file."""
    with tempfile.NamedTemporaryFile("w", suffix=".att", encoding="utf-8") as file:
        file.writelines("\t".join(map(str, arc)) + "\n" for arc in arcs)
        file.write(f"{final}\n")
        file.flush()
        return foma(regex, timeout=timeout, prelude=f"read att {file.name}\ndefine A;")


def _run_foma(commands: str, timeout: float) -> Measured | None:
    with tempfile.NamedTemporaryFile("w", suffix=".foma", encoding="utf-8") as script:
        # A child's own ru_maxrss starts from its parent's, so foma is asked for its peak.
        script.write(f"{commands}\nsystem grep VmHWM /proc/$PPID/status\n")
        script.flush()
        start = time.perf_counter()
        try:
            text = subprocess.run(
                ["foma", "-f", script.name], input=b"", capture_output=True, timeout=timeout
            ).stdout
        except subprocess.TimeoutExpired:
            return None
        seconds = time.perf_counter() - start
    found = re.findall(rb"(\d+) states?, \d+ arcs?, (?:more than )?(-?\d+) paths?", text)
    if not found:
        raise SystemExit(f"foma failed: {text[-200:]!r}")
    states, size = map(int, found[-1])
    peak = re.search(rb"VmHWM:\s*(\d+)", text)
    answer = Answer(states, size if 0 <= size < _LARGEST_COUNT else None)
    return Measured(answer, seconds, int(peak[1]) * 1024 if peak else 0)


def symbols(*words: Sequence[object]) -> list[str]:
    """The words with their letters renamed to characters that are plain to foma, also within {braces}."""
    names: dict[object, str] = {}

    def name(letter: object) -> str:
        count = len(names)
        return names.setdefault(letter, chr(ord("a") + count if count < 26 else 0x4E00 + count))

    return ["".join(map(name, word)) for word in words]


def foma_complement(w: Sequence[object], u: Sequence[object], *, timeout: float = 120) -> Measured | None:
    """Compose w with a transducer that deletes u, written in the faster of two ways."""
    w, u = symbols(w, u)
    as_regex = foma(f"[{{{w}}} .o. [?* {' '.join(f'{letter}:0 ?*' for letter in u)}]].l", timeout=timeout)
    deleter: list[Arc] = []
    for place in range(len(u) + 1):
        deleter += [(place, place, letter, letter) for letter in sorted(set(w))]
        if place < len(u):
            deleter.append((place, place + 1, u[place], "@0@"))
    as_file = foma_with(f"[{{{w}}} .o. A].l", deleter, len(u), timeout=timeout)
    return min(filter(None, (as_regex, as_file)), key=lambda run: run.seconds, default=None)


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
