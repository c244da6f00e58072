"""Jobs taken out of logs: how often the right lines go, and how long a whole command takes."""

from __future__ import annotations

import io
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import scatfact as sf
from benchmarks.harness import agree, duration, table

EVENTS = ("connect", "read {n} rows", "write {n} rows", "begin {txn}", "commit {txn}", "wait {n}ms", "retry")
MASKED = "--mask-numbers --as-log"


def program(random: Random, length: int) -> list[str]:
    return random.choices(EVENTS, k=length)


def run(
    steps: list[str], pid: int, start: float, pace: float, random: Random
) -> list[tuple[float, int, str]]:
    """The time, the pid and the text of each line. Its small numbers repeat by chance."""
    lines, txn = [], random.randrange(10**6)
    for step in steps:
        start += random.expovariate(1 / pace)
        txn = random.randrange(10**6) if step.startswith("begin") else txn
        clock = time.strftime("%H:%M:%S", time.gmtime(start))
        lines.append(
            (start, pid, f"{clock} [{pid}] {step.format(n=random.randrange(50), txn=f'txn={txn}')}\n")
        )
    return lines


def merged(random: Random, length: int, processes: int, at_once: int) -> tuple[str, list[int], str]:
    """A log of runs of four programs, the pid of each of its lines, and a further run of one program."""
    programs = [program(random, length) for _ in range(4)]
    period = processes * length * 0.3 / at_once
    runs = (
        run(programs[pid % 4], 100 + pid, random.uniform(0, period), random.uniform(0.1, 0.5), random)
        for pid in range(processes)
    )
    _, pids, lines = zip(*sorted(line for lines in runs for line in lines), strict=True)
    return "".join(lines), list(pids), "".join(line for *_, line in run(programs[0], 7, 0, 0.3, random))


def right_lines(trials: int) -> Iterator[list[str]]:
    for length, processes, at_once in ((5, 40, 2), (5, 40, 20), (30, 40, 5), (200, 20, 5)):
        right = {False: 0, True: 0}
        for seed in range(trials if length < 100 else trials // 4):
            text, pids, own = merged(Random(seed), length, processes, at_once)
            log, job = (sf.read_log(io.StringIO(lines), mask_numbers=True) for lines in (text, own))
            for linked in right:
                right[linked] += len({pids[p] for p in sf.take_out(log, job, linked=linked).taken[0]}) == 1
        yield [length, f"{processes}, {at_once} at once", *(f"{n} of {seed + 1}" for n in right.values())]


def timed(folder: Path, texts: list[str], options: str, lines: int) -> str:
    """The time of one command, which must print so many lines."""
    files = [folder / f"{number}.log" for number in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text)
    command = [
        sys.executable,
        "-m",
        "scatfact",
        "complement",
        *(f"@{file}" for file in files),
        *options.split(),
    ]
    start = time.perf_counter()
    done = subprocess.run([*command, "--timeout", "20"], capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode == 3:
        return "stops at 20 s"
    agree(options, (done.returncode, done.stdout.count(b"\n")), (0, lines))
    return duration(seconds)


def long_logs(folder: Path, length: int) -> Iterator[tuple[str, str, str]]:
    random = Random(1)
    log, _, job = merged(random, 1000, length // 1000, 20)
    name = f"{length:,} lines less a job of 1,000"
    for options in (MASKED, f"{MASKED} --linked"):
        yield name, f"`{options}`", timed(folder, [log, job], options, length - 1000)
    jobs = ["".join(line for *_, line in run(program(random, 50), 7, 0, 1, random)) for _ in range(5)]
    options = f"{MASKED} --any"
    yield (
        f"{length:,} lines less 5 jobs of 50",
        f"`{options}`",
        timed(folder, [log, *jobs], options, length - 250),
    )

    lines = log.splitlines(keepends=True)[: length // 5]
    changed = lines.copy()
    for place in random.sample(range(len(lines)), length // 1000):
        changed[place] = random.choice(lines)
    name = f"two logs of {len(lines):,} lines, {length // 1000:,} of them changed"
    for reading, masked in (("--lines", False), ("--mask-numbers", True)):
        texts = ["".join(lines), "".join(changed)]
        words = (sf.read_log(io.StringIO(text), mask_numbers=masked) for text in texts)
        left = len(sf.take_out(*words, allow_missing=True).kept)
        options = f"{reading} --as-log --allow-missing"
        yield name, f"`{options}`", timed(folder, texts, options, left)


def nothing_but_jobs(folder: Path, quick: bool) -> Iterator[tuple[str, str, str]]:
    for length in (10,) if quick else (50, 200):
        jobs = [Random(seed).choices("abcd", k=length) for seed in range(8)]
        sources = [source for job in jobs for source in [iter(job)] * length]
        Random(0).shuffle(sources)
        texts = ["\n".join(lines) for lines in (map(next, sources), *jobs)]
        yield f"nothing but 8 jobs of {length}", "`--lines --any`", timed(folder, texts, "--lines --any", 1)


def main(quick: bool) -> None:
    warnings.simplefilter("ignore", sf.InputWarning)
    header = ["Lines of a job", "Processes", "Default", "`--linked`"]
    table("The lines taken out are those of one process", header, right_lines(4 if quick else 40))
    with TemporaryDirectory() as name:
        rows = (*long_logs(Path(name), 10_000 if quick else 1_000_000), *nothing_but_jobs(Path(name), quick))
        table("Whole commands", ["Input", "Options", "Time"], rows)
