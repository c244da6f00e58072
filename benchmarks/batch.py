"""`scatfact batch` as a user runs it: start-up, reading FASTQ and writing CSV are all timed."""

from __future__ import annotations

import csv
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import agree, duration, megabytes, table
from scatfact.workers.parallel import usable_cores

STRAND, DELETED = 110, 5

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


def _rows(references: int, reads: int, jobs: list[int]) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write_inputs(folder, references, reads)
        for cores in jobs:
            command = [sys.executable, "-c", _PEAK, sys.executable, "-m", "scatfact", "batch", f"-j{cores}"]
            command += [
                "--reference",
                f"{name}/strands.fasta",
                f"{name}/reads.fastq",
                "-o",
                f"{name}/out.csv",
            ]
            start = time.perf_counter()
            peak = int(subprocess.check_output(command)) * (1 if sys.platform == "darwin" else 1024)
            seconds = time.perf_counter() - start
            _check(folder / "out.csv", reads)
            rate = f"{reads / seconds / cores:,.0f}"
            yield [f"{references:,}", f"{reads:,}", str(cores), duration(seconds), rate, megabytes(peak)]


def main(quick: bool) -> None:
    reads = 5_000 if quick else 100_000
    jobs = sorted({1, usable_cores()})
    table(
        f"Batches: strands of {STRAND} letters, {DELETED} deleted from each read",
        ["references", "reads", "cores", "time", "reads a second per core", "peak of the largest process"],
        (
            row
            for case in ((1, reads), (1, 10 * reads), (1000, reads), (50_000, reads))
            for row in _rows(*case, jobs)
        ),
    )
