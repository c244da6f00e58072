"""Alignments, the nearest reference and `scatfact profile`, beside edlib, RapidFuzz and minimap2.

The reads are simulated, unless files are given: python -m benchmarks.reads REFERENCES READS [PRIMER]
For free ends, PRIMER letters are cut off each end of the references; without it the reads get random flanks.
"""

from __future__ import annotations

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import edlib
import mappy
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import DNA, random_word
from scatfact.alignment_rules import FreeEnds
from scatfact.best_alignments import alignments
from scatfact.reads.nearest import Index
from scatfact.reads.profiles import profile

STRAND, MAX_EDITS = 110, 15
RATE = 0.06  # about that of nanopore reads
FLANK, FRAGMENT = 70, 60
# The presets of minimap2 miss many reads as short as these.
TUNED = {"k": 11, "w": 5, "min_chain_score": 20, "min_dp_score": 30, "n_threads": 1}

_MINIMAP2 = (
    f"import mappy, sys; index = mappy.Aligner(sys.argv[1], **{TUNED})\n"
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
    for length, percent in [(10_000, 5), (10_000 if quick else 100_000, 15)]:
        words = [random_word(DNA, length, seed) for seed in range(max(1, 20_000 // length))]
        pairs = [(w, _read_of(w, Random(w), percent / 100)) for w in words]
        yield _pair_row(f"{length:,} letters, {percent}% edits", pairs)
    yield _pair_row("1,000 `A` against 500", [("A" * 1_000, "A" * 500)])


def _processor_time(arguments: Sequence[object], folder: Path) -> float:
    """Of a Python program whose modules are compiled only once, as those of an installed package are."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder)}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *map(str, arguments)], env=environment, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


class _Run(NamedTuple):
    name: str
    strands: Sequence[str]
    reads: Sequence[str]
    ends: FreeEnds | None


def _runs(strands: Sequence[str], reads: Sequence[str], primer: int) -> Iterator[_Run]:
    rng = Random(2)

    def flank() -> str:
        return "".join(rng.choices(DNA, k=rng.randrange(FLANK + 1)))

    yield _Run("trimmed", strands, reads, None)
    if primer:
        yield _Run("primers cut off the references", [s[primer:-primer] for s in strands], reads, "read")
    else:
        yield _Run(
            f"up to {FLANK} more letters each side", strands, [flank() + r + flank() for r in reads], "read"
        )
    fragments = [read[rng.randrange(max(1, len(read) - FRAGMENT)) :][:FRAGMENT] for read in reads[:10_000]]
    yield _Run(f"fragments of {FRAGMENT} letters", strands, fragments, "reference")
    strangers = [flank() + read[::-1] + flank() for read in reads[:500]]
    yield _Run("flanked, 1 in 2 of another pool", strands, [*strangers, *reads[:500]], "read")


def _profile_row(run: _Run, folder: Path, rounds: int) -> list[str]:
    name, strands, reads, ends = run
    files = [_write_fasta(folder / f"{n}.fasta", words) for n, words in enumerate((strands, reads))]
    options = ["-j1", "--both-strands", *(["--free-ends", ends] if ends else []), "--reference"]
    programs = ["-m", "scatfact", "profile", *options, *files], ["-c", _MINIMAP2, *files]
    times = [[_processor_time(program, folder) for program in programs] for _ in range(rounds)]
    ours, theirs = map(min, zip(*times, strict=True))
    found, index = (
        profile(strands, reads, both_strands=True, free_ends=ends),
        mappy.Aligner(str(files[0]), **TUNED),
    )
    placed = sum(next(index.map(read), None) is not None for read in reads)
    shares = f"{(found.used + found.tied) / len(reads):.1%}, {placed / len(reads):.1%}"
    return [
        f"{len(reads):,} {name}",
        ends or "none",
        duration(ours),
        duration(theirs),
        f"{theirs / ours:.2g}",
        shares,
    ]


def _containing_rows(count: int) -> Iterator[list[str]]:
    strands, rng = _strands(count), Random(1)
    index = Index(strands, 0)
    for lost, tried in ((5, 5_000), (15, 500), (30, 10)):
        kept = [sorted(rng.sample(range(STRAND), STRAND - lost)) for _ in range(tried)]
        reads = ["".join(map(rng.choice(strands).__getitem__, positions)) for positions in kept]
        places, seconds = best_time(partial(index.containing, reads))
        agree("the reads with no strand", places.reference.count(-1), 0)
        yield [str(lost), duration(seconds / tried)]


def _nearest_row(count: int, primer: int) -> list[str]:
    strands = _strands(count, primer)
    reads = _reads(strands, 5_000)
    start = time.perf_counter()
    index = Index(strands, MAX_EDITS)
    building = time.perf_counter() - start
    hits, seconds = best_time(lambda: [index.nearest(read) for read in reads])
    strangers = [
        read[:primer] + read[primer : len(read) - primer][::-1] + read[len(read) - primer :]
        for read in reads[:50]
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


def _write_fasta(path: Path, words: Sequence[str]) -> Path:
    path.write_text("".join(f">{number}\n{word}\n" for number, word in enumerate(words)))
    return path


def main(quick: bool, files: Sequence[str] = ()) -> None:
    if files:
        strands, reads = ([word for _, word, _ in mappy.fastx_read(file)] for file in files[:2])
    else:
        strands = _strands(10_000)
        reads = _reads(strands, 2_000 if quick else 25_000)
    runs = _runs(strands, reads, primer=int(files[2]) if len(files) > 2 else 0)
    with tempfile.TemporaryDirectory() as folder:
        table(
            f"Profiles: whole programs on one core, against {len(strands):,} references",
            ["reads", "free ends", "`profile`", "minimap2", "ratio", "placed by each"],
            (_profile_row(run, Path(folder), rounds=1 if quick else 3) for run in runs),
        )
    if files:
        return
    table(
        "Alignments: time for one pair",
        ["pair", "all best, with `deleted`", "one, by edlib", "one, by RapidFuzz"],
        _pair_rows(strands, reads, quick),
    )
    table(
        f"The nearest of many simulated strands of {STRAND} letters, within {MAX_EDITS} edits",
        ["references", "shared primers", "index", "a read", "a read of none", "RapidFuzz, trying all"],
        (
            _nearest_row(count, primer)
            for count, primer in [(10_000, 0), (10_000, 20), (10**6, 20)][: 3 - quick]
        ),
    )
    table(
        f"All of 50,000 strands of {STRAND} letters that a read embeds in",
        ["letters lost", "a read"],
        _containing_rows(50_000),
    )


if __name__ == "__main__":
    if len(sys.argv) not in (1, 3, 4):
        sys.exit(__doc__)
    main(quick=False, files=sys.argv[1:])
