"""Alignments, the nearest reference and `scatfact profile`, beside edlib, RapidFuzz and minimap2.

The reads are simulated, unless files are given: python -m benchmarks.reads REFERENCES READS
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import Any

import edlib
import mappy
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from benchmarks.harness import agree, best_time, duration, megabytes, table
from benchmarks.inputs import DNA, random_word
from scatfact.best_alignments import alignments
from scatfact.reads.nearest import Index
from scatfact.reads.profiles import profile

STRAND, MAX_EDITS = 110, 15
RATE = 0.06  # about that of nanopore reads

# A child's peak starts at its parent's size, so a small process of its own starts each run.
_MEASURED = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "use = resource.getrusage(resource.RUSAGE_CHILDREN); print(use.ru_utime + use.ru_stime, use.ru_maxrss)"
)
_MINIMAP2 = (
    "import mappy, sys; index = mappy.Aligner(sys.argv[1], preset='map-ont', n_threads=1)\n"
    "for _, read, _ in mappy.fastx_read(sys.argv[2]): next(index.map(read), None)"
)


def _strands(count: int, primer: int = 0) -> list[str]:
    left, right, size = random_word(DNA, primer, 2), random_word(DNA, primer, 3), STRAND - 2 * primer
    letters = Random(count).randbytes(count * size).translate(DNA.encode() * 64).decode()
    return [left + letters[start : start + size] + right for start in range(0, len(letters), size)]


def _read_of(strand: str, rng: Random, rate: float = RATE) -> str:
    """Deletions, substitutions and insertions, in equal parts."""
    letters, position = list(strand), -1
    while (position := position + 1 + int(rng.expovariate(rate))) < len(strand):
        letter = strand[position]
        letters[position] = rng.choice(["", rng.choice(DNA.replace(letter, "")), rng.choice(DNA) + letter])
    return "".join(letters)


def _reads(strands: Sequence[str], count: int) -> list[str]:
    rng = Random(1)
    return [_read_of(rng.choice(strands), rng) for _ in range(count)]


def _each(call: Callable[..., Any], pairs: Sequence[tuple[str, str]]) -> tuple[list[Any], float]:
    values, seconds = best_time(lambda: [call(w, read) for w, read in pairs])
    return values, seconds / len(pairs)


def _all_alignments(w: str, read: str) -> int:
    best = alignments(w, read)
    agree("the positions", len(best.deleted), len(w))
    return best.edits


def _pair_row(name: str, pairs: Sequence[tuple[str, str]]) -> list[str]:
    ours, seconds = _each(_all_alignments, pairs)
    theirs, edlib_seconds = _each(lambda w, read: edlib.align(read, w, task="path")["editDistance"], pairs)
    agree(f"the distances of {name}", ours, theirs)
    rapid_seconds = _each(Levenshtein.editops, pairs)[1]
    return [name, duration(seconds), duration(edlib_seconds), duration(rapid_seconds)]


def _pair_rows(strands: Sequence[str], reads: Sequence[str], quick: bool) -> Iterator[list[str]]:
    index = Index(strands, MAX_EDITS)
    pairs = [(strands[hit.reference], read) for read in reads[:10_000] for hit in index.nearest(read)[:1]]
    yield _pair_row(f"{len(pairs):,} reads and their strands", pairs)
    for length in (1_000, 10_000) if quick else (1_000, 10_000, 100_000):
        w = random_word(DNA, length)
        yield _pair_row(f"{length:,} letters, 5% edits", [(w, _read_of(w, Random(1), 0.05))])


def _command(*arguments: object) -> tuple[float, int]:
    """The processor time and the peak memory of a Python program."""
    command = [sys.executable, "-c", _MEASURED, sys.executable, *map(str, arguments)]
    seconds, peak = subprocess.check_output(command).split()
    return float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024)


def _profile_command(references: Path, reads: Path) -> tuple[float, int]:
    options = ("-j1", "--both-strands", "--max-edits", MAX_EDITS, "--reference", references)
    return _command("-m", "scatfact", "profile", *options, reads)


def _profile_rows(
    strands: Sequence[str], reads: Sequence[str], files: tuple[Path, Path]
) -> Iterator[list[str]]:
    def row(name: str, ours: float, theirs: float) -> list[str]:
        return [name, f"{len(reads) / ours:,.0f}", f"{len(reads) / theirs:,.0f}", f"{theirs / ours:.1f}"]

    def minimap2() -> int:
        index = mappy.Aligner(str(files[0]), preset="map-ont", n_threads=1)
        return sum(next(index.map(read), None) is not None for read in reads)

    found, ours = best_time(lambda: profile(strands, reads, max_edits=MAX_EDITS, both_strands=True))
    placed, theirs = best_time(minimap2)
    yield row("reads in memory, with the index", ours, theirs)
    yield row(
        "whole program, from the files", _profile_command(*files)[0], _command("-c", _MINIMAP2, *files)[0]
    )
    yield ["reads placed", f"{found.used + found.tied:,}", f"{placed:,}", ""]


def _nearest_row(count: int, primer: int) -> list[str]:
    strands = _strands(count, primer)
    reads = _reads(strands, 5_000)
    start = time.perf_counter()
    index = Index(strands, MAX_EDITS)
    building = time.perf_counter() - start
    hits, seconds = best_time(lambda: [index.nearest(read) for read in reads])
    strangers = [
        read[:primer] + read[primer : len(read) - primer][::-1] + read[len(read) - primer :]
        for read in reads[:200]
    ]
    missing = best_time(lambda: [index.nearest(read) for read in strangers], patience=0)[1]
    tried = reads[: max(3, 10**6 // count)]
    options = {"scorer": Levenshtein.distance, "score_cutoff": MAX_EDITS}
    best, trying = best_time(
        lambda: [process.extractOne(read, strands, **options) for read in tried], patience=0
    )
    agree(
        "the nearest references",
        [(found[0].edits, found[0].reference) if found else None for found in hits[: len(tried)]],
        [found and found[1:] for found in best],
    )
    times = building, seconds / len(reads), missing / len(strangers), trying / len(tried)
    return [f"{count:,}", f"2 × {primer}" if primer else "none", *map(duration, times)]


def _write_fasta(path: Path, words: Sequence[str], count: int) -> Path:
    with open(path, "w") as file:
        file.writelines(f">{number}\n{word}\n" for number, word in enumerate(islice(cycle(words), count)))
    return path


def _memory_rows(references: Path, reads: Sequence[str], folder: Path, most: int) -> Iterator[list[str]]:
    for count in (most // 10, most):
        seconds, peak = _profile_command(references, _write_fasta(folder / "many.fasta", reads, count))
        yield [f"{count:,}", duration(seconds), megabytes(peak)]


def main(quick: bool, files: Sequence[str] = ()) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if files:
            paths = Path(files[0]), Path(files[1])
            strands, reads = ([word for _, word, _ in mappy.fastx_read(file)] for file in files)
        else:
            strands = _strands(10_000)
            reads = _reads(strands, 10_000 if quick else 100_000)
            paths = (
                _write_fasta(folder / "strands.fasta", strands, len(strands)),
                _write_fasta(folder / "reads.fasta", reads, len(reads)),
            )
        table(
            "Alignments: time for one pair",
            ["pair", "all best, with `deleted`", "one, by edlib", "one, by RapidFuzz"],
            _pair_rows(strands, reads, quick),
        )
        table(
            f"Profiles: reads a second on one core, {len(reads):,} against {len(strands):,} references",
            ["", "`profile`", "minimap2 (mappy, map-ont)", "ratio"],
            _profile_rows(strands, reads, paths),
        )
        table(
            "Profiles: memory",
            ["reads", "time", "peak"],
            _memory_rows(paths[0], reads, folder, 100_000 if quick else 1_000_000),
        )
    table(
        f"The nearest of many simulated strands of {STRAND} letters, within {MAX_EDITS} edits",
        ["references", "shared primers", "index", "a read", "a read of none", "RapidFuzz, trying all"],
        (_nearest_row(count, primer) for count in (10_000, 10**6)[: 2 - quick] for primer in (0, 20)),
    )


if __name__ == "__main__":
    if len(sys.argv) not in (1, 3):
        sys.exit(__doc__)
    main(quick=False, files=sys.argv[1:])
