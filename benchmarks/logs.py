"""Jobs taken out of long logs by the command line, from its start to its last line."""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.harness import agree, duration, table

JOB, KINDS = 1000, 20
MASK = "--mask-numbers"
COLUMNS = "--column event --column who"


def events(length: int, kinds: int, seed: int) -> list[str]:
    """Events whose names have no digit."""
    names = [f"step {kind}".translate(str.maketrans("0123456789", "abcdefghij")) for kind in range(kinds)]
    return Random(seed).choices(names, k=length)


def merged(parts: list[list[str]]) -> list[str]:
    sources = [source for part in parts for source in [iter(part)] * len(part)]
    Random(0).shuffle(sources)
    return list(map(next, sources))


FORMS: dict[str, tuple[str, Callable[[int, str], str]]] = {
    "log": ("", lambda t, event: f"{t // 1000}.{t % 1000:03} pid={t % 97} db: {event} took {t % 89}ms"),
    "csv": ("time,event,who\n", lambda t, event: f"{t},{event},desk"),
    "jsonl": ("", lambda t, event: json.dumps({"time": t, "event": event, "who": "desk"})),
}


def save(path: Path, log: list[str]) -> str:
    header, line = FORMS[path.suffix[1:]]
    path.write_text(header + "".join(f"{line(t, event)}\n" for t, event in enumerate(log, len(log))))
    return f"@{path}"


def timed(files: list[str], options: str, lines: int) -> str:
    """The time of one command, which must print so many lines."""
    command = [sys.executable, "-m", "scatfact", "complement", *files, *options.split(), "--timeout", "20"]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode == 3:
        return "stops at a limit"
    agree(options, (done.returncode, done.stdout.count(b"\n")), (0 if lines else 1, lines))
    return duration(seconds)


def by_option(folder: Path, length: int) -> Iterator[tuple[str, str, str]]:
    job = events(JOB, KINDS, 1)
    job[10:12], job[500:502] = ("open", "lock"), ("free", "close")
    log = merged([job, events(length - JOB, KINDS, 2)])
    left = length - JOB
    files = {form: [save(folder / f"w.{form}", log), save(folder / f"u.{form}", job)] for form in FORMS}
    for form, options in (
        ("log", r"--key db:\s(.*)\stook --as-log"),
        ("log", rf"{MASK} --as-log"),
        ("log", r"--mask ^\S+ --mask pid=\d+ --mask \d+ms --as-log"),
        ("log", f"{MASK} --limit 1"),
        ("log", f"{MASK} --any --as-log"),
        ("csv", f"{COLUMNS} --as-log"),
        ("jsonl", f"{COLUMNS} --as-log"),
    ):
        lines = left + (form == "csv") if "--as-log" in options else 1
        yield form, f"`{options}`", timed(files[form], options, lines)
    swapped = [*job[:10], "lock", "open", *job[12:500], "close", "free", *job[502:]]
    for name, other, lines in (("a line more", [*job, "retry"], left), ("two swaps", swapped, left + 2)):
        both = [files["log"][0], save(folder / "v.log", other)]
        for shown, count in (("--as-log", lines), ("--limit 1", 1)):
            options = f"{MASK} --allow-missing {shown}"
            yield f"log, job with {name}", f"`{options}`", timed(both, options, count)


def several_jobs(folder: Path, lengths: list[int]) -> Iterator[list[str]]:
    short, long = ([events(size, 4, seed) for seed in range(count)] for count, size in ((3, 50), (5, JOB)))
    crossing = [[*long[0], "lock", "free"], [*long[1], "free", "lock"], *long[2:]]
    for name, jobs, wanted in (
        ("3 jobs of 50", short, short),
        ("5 jobs of 1,000", long, long),
        ("5 jobs of 1,000, of which two exclude each other", long, crossing),
    ):
        files = [save(folder / f"u{number}.log", job) for number, job in enumerate(wanted)]
        row = [name]
        for length in lengths:
            left = length - sum(map(len, jobs))
            log = [*merged([*jobs, events(left - 3, 4, 9)]), "lock", "free", "lock"]
            lines = left if wanted is jobs else 0
            row.append(timed([save(folder / "w.log", log), *files], f"{MASK} --any --as-log", lines))
        yield row


def nothing_but_jobs(folder: Path, quick: bool) -> Iterator[list[str]]:
    for count, length in ((3, 50), (3, 1000), (5, 50), (8, 50), (8, 200))[: 1 if quick else None]:
        jobs = [events(length, 4, seed) for seed in range(count)]
        files = [save(folder / f"{number}.log", log) for number, log in enumerate([merged(jobs), *jobs])]
        yield [f"{count} jobs of {length:,}", timed(files, f"{MASK} --any", 1)]


def main(quick: bool) -> None:
    length = 10_000 if quick else 1_000_000
    with TemporaryDirectory() as name:
        folder = Path(name)
        title = f"A log of {length:,} lines with {KINDS} kinds of event, less a job of {JOB:,}"
        table(title, ["Input", "Options", "Time"], by_option(folder, length))
        lengths = [length] if quick else [length // 100, length // 10, length]
        header = ["Jobs", *(f"{n:,} lines" for n in lengths)]
        table("`--any --as-log`, with 4 kinds of event", header, several_jobs(folder, lengths))
        table("`--any` on a log of nothing but the jobs", ["Jobs", "Time"], nothing_but_jobs(folder, quick))
