"""Strands from noisy reads, beside spoa.

The clusters are simulated. For real ones, set STRANDS to a folder with Clusters.txt and Centers.txt of
Microsoft's Clustered Nanopore Reads (github.com/microsoft/clustered-nanopore-reads-dataset).
"""

from __future__ import annotations

import os
import random
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from pathlib import Path

import spoa

import scatfact as sf
from benchmarks.harness import duration, table
from scatfact.formats.clusters import read_clusters
from scatfact.formats.reading import FileReader

Case = tuple[str, list[str]]  # a strand and its reads
_CONFIDENCES = (0, 0.5, 0.9, 0.99, 1.01)
# Of a match, a mismatch, a gap's first letter and each further one. The first are spoa's default.
_SPOA_SCORES = (
    (5, -4, -8, -6),
    (5, -4, -4, -4),
    (3, -2, -4, -2),
    (3, -4, -4, -2),
    (1, -1, -1, -1),
    (3, -4, -5, -3),
)


def noisy(strand: str, rng: random.Random) -> str:
    """With 2% each of independent substitutions, insertions and deletions."""
    read = ""
    for letter in strand:
        while rng.random() < 0.02:
            read += rng.choice("ACGT")
        read += rng.choices([letter, "", rng.choice("ACGT".replace(letter, ""))], [96, 2, 2])[0]
    return read


def simulated(count: int, length: int) -> list[Case]:
    rng = random.Random(1)
    strands = ["".join(rng.choices("ACGT", k=length)) for _ in range(count)]
    return [(strand, [noisy(strand, rng) for _ in range(10)]) for strand in strands]


def real(folder: Path, count: int) -> list[Case]:
    clusters = read_clusters([FileReader().word_file(folder / "Clusters.txt")])
    strands = (folder / "Centers.txt").read_text().split()
    return [(s, [str(r.word) for r in c.reads]) for s, c in zip(strands, clusters, strict=True)][:count]


def _spoa(reads: list[str], algorithm: int, scores: Sequence[int], half: bool) -> str:
    """With `half`, the consensus keeps only what half of the reads have."""
    m, n, g, e = scores
    least = (len(reads) + 1) // 2 if half else -1
    return spoa.poa(reads, algorithm, genmsa=False, m=m, n=n, g=g, e=e, q=g, c=e, min_coverage=least)[0]


def _right(decode: Callable[[list[str]], str], cases: Sequence[Case]) -> float:
    return sum(decode(reads) == strand for strand, reads in cases) / len(cases)


def _best_spoa(cases: Sequence[Case]) -> Callable[[list[str]], str]:
    """The settings that get most of the true strands, on a sample of about 50,000 letters."""
    sample = cases[: max(2, 50_000 * 110 // sum(len(read) ** 2 for read in cases[0][1]))]
    settings = product((0, 1), _SPOA_SCORES, (True, False))
    tries = [partial(_spoa, algorithm=a, scores=scores, half=half) for a, scores, half in settings]
    return max(tries, key=lambda decode: _right(decode, sample))


def _row(name: str, cases: list[Case], size: int | None, ranges: list[list[str]]) -> list[object]:
    cases = [(strand, reads[:size]) for strand, reads in cases if len(reads) >= (size or 1)]
    length, peer = len(cases[0][0]), _best_spoa(cases)
    start = time.process_time()
    channel = sf.fit_channel([reads for _, reads in cases], length)
    fitted = time.process_time()
    with warnings.catch_warnings(action="ignore", category=sf.InputWarning):  # of a doubted length
        found = [sf.reconstruct(reads, length, channel=channel) for _, reads in cases]
    ours = time.process_time()
    peer_right = _right(peer, cases)
    theirs = time.process_time()
    marks = [(f.confidence, f.word == strand) for f, (strand, _) in zip(found, cases, strict=True) if f]
    within = [[ok for sure, ok in marks if low <= sure < high] for low, high in pairwise(_CONFIDENCES)]
    ranges.append([str(size or "all"), *(f"{sum(w) / len(w):.1%} of {len(w)}" if w else "" for w in within)])
    right = sum(ok for _, ok in marks) / len(cases)
    each = [duration(seconds / len(cases)) for seconds in (ours - fitted, theirs - ours)]
    return [
        name,
        size or "all",
        f"{right:.1%}",
        each[0],
        duration(fitted - start),
        f"{peer_right:.1%}",
        each[1],
    ]


def main(quick: bool) -> None:
    count, folder = 30 if quick else 1000, os.environ.get("STRANDS")
    cases = real(Path(folder), count) if folder else simulated(count, 110)
    ranges: list[list[str]] = []

    def rows() -> Iterator[list[object]]:
        for size in (3, 5, 10, None) if folder else (3, 5, 10):
            yield _row("nanopore, 110 letters" if folder else "simulated, 110 letters", cases, size, ranges)
        length = 300 if quick else 2000
        yield _row(f"simulated, {length:,} letters", simulated(20, length), 10, [])

    header = ["Strands", "Reads", "Exactly right", "A cluster", "The fit", "spoa: right", "spoa: a cluster"]
    table("Strands from noisy reads", header, rows())
    table("Right, by confidence", ["Reads", "below 0.5", "0.5 to 0.9", "0.9 to 0.99", "0.99 to 1"], ranges)
