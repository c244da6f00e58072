"""Batches as a user runs them: start-up, reading FASTQ and writing CSV are all timed."""

from __future__ import annotations

import csv
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, megabytes, table
from scatfact.workers.parallel import usable_cores, workers

STRAND, DELETED = 110, 5
Pool = Callable[[], AbstractContextManager[Executor | None]]

# A child's peak starts at its parent's size, so a small process of its own starts each run.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def _write_inputs(folder: Path, references: int, reads: int) -> None:
    """Random strands, and reads whose ids hold their strand and the letters that they lost."""
    rng = random.Random(1)
    strands = ["".join(rng.choices("ACGT", k=STRAND)) for _ in range(references)]
    (folder / "strands.fasta").write_text("".join(f">{n}\n{strand}\n" for n, strand in enumerate(strands)))
    with open(folder / "reads.fastq", "w") as file:
        for number in range(reads):
            letters = list(strands[number % references])
            lost = [letters.pop(p) for p in sorted(rng.sample(range(STRAND), DELETED), reverse=True)]
            name = f"{number}_{number % references}_{''.join(sorted(lost))}"
            file.write(f"@{name}\n{''.join(letters)}\n+\n{'I' * len(letters)}\n")


def _check(path: Path, reads: int) -> None:
    found = 0
    with open(path, newline="") as file:
        for row in csv.DictReader(file):
            found += row["id"] == f"{found}_{row['reference']}_{''.join(sorted(row['complement']))}"
    agree("the reads traced to their strand and lost letters, in order", found, reads)


def _run(folder: Path, *arguments: str) -> list[str]:
    """The time and the peak memory of a command."""
    command = [sys.executable, "-c", _PEAK, sys.executable, "-m", "scatfact", *arguments]
    command += ["--reference", f"{folder}/strands.fasta", f"{folder}/reads.fastq", "-o", f"{folder}/out.csv"]
    start = time.perf_counter()
    peak = int(subprocess.check_output(command)) * (1 if sys.platform == "darwin" else 1024)
    return [duration(time.perf_counter() - start), megabytes(peak)]


def _command_rows(folder: Path, reads: int) -> Iterator[list[str]]:
    for references, count in ((1, reads), (1, 10 * reads), (reads // 2, reads)):
        _write_inputs(folder, references, count)
        for cores in sorted({1, usable_cores()}):
            figures = _run(folder, "batch", f"-j{cores}")
            _check(folder / "out.csv", count)
            yield ["`batch`", f"{references:,}", f"{count:,}", str(cores), *figures]
    _write_inputs(folder, 2 * reads, reads)
    figures = _run(folder, "profile", "--by-reference", "-j1")
    yield ["`profile --by-reference`", f"{2 * reads:,}", f"{reads:,}", "1", *figures]


def _python_rows(folder: Path) -> Iterator[list[str]]:
    def count_rows(call: Callable[..., Iterable[object]], pool: Pool) -> int:
        references, reads = (sf.read_records(folder / name) for name in ("strands.fasta", "reads.fastq"))
        with pool() as executor:
            return sum(1 for _ in call(references, reads, max_edits=10, executor=executor))

    pools: list[Pool] = [nullcontext, workers, partial(ProcessPoolExecutor, usable_cores())]
    for call in (sf.match_reads, sf.profile):
        timed = [best_time(partial(count_rows, call, pool), patience=2) for pool in pools]
        agree("the number of rows on each executor", len({rows for rows, _ in timed}), 1)
        yield [f"`{call.__name__}`", *(duration(seconds) for _, seconds in timed)]


def main(quick: bool) -> None:
    reads = 5_000 if quick else 100_000
    with tempfile.TemporaryDirectory() as name:
        table(
            f"Batches: strands of {STRAND} letters, {DELETED} deleted from each read",
            ["command", "references", "reads", "cores", "time", "peak of the largest process"],
            _command_rows(Path(name), reads),
        )
        _write_inputs(Path(name), reads // 2, reads)
        table(
            f"In Python: {reads // 2:,} references and {reads:,} reads, on {usable_cores()} cores",
            ["call", "no executor", "`workers()`", "`ProcessPoolExecutor`"],
            _python_rows(Path(name)),
        )
