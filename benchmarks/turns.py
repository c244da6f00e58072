"""This scatfact beside another: python -m benchmarks.turns PYTHON [INPUT...].

A machine's speed drifts by more than most changes gain. So each runs in a process of its own, they take turns
on every input, and the best time of each is kept.
"""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack

import click

from benchmarks.harness import agree, duration, table
from benchmarks.inputs import Pair, kinds_of_pairs

_SECONDS_A_TURN = 0.02

# It imports nothing of the benchmarks, which the other interpreter may lack.
_TIMER = f"""
import json, sys, time
import scatfact as sf

for line in sys.stdin:
    name, w, u, threads = json.loads(line)
    call = getattr(sf, name)
    limits = sf.Limits(threads=threads) if hasattr(sf.Limits, "threads") else sf.Limits()
    times = []
    while sum(times) < {_SECONDS_A_TURN}:
        start = time.perf_counter()
        size = call(w, u, limits=limits)
        size = getattr(size, "size", size)
        times.append(time.perf_counter() - start)
    print(hex(size), min(times), flush=True)
"""


def _turn(timer: subprocess.Popen[str], call: str, pair: Pair, threads: int) -> tuple[str, float]:
    print(json.dumps([call, *pair, threads]), file=timer.stdin, flush=True)
    if not (answer := timer.stdout.readline()):
        raise SystemExit("one of the two has stopped; does that Python have scatfact?")
    size, seconds = answer.split()
    return size, float(seconds)


def rows(python: str, call: str, pairs: dict[str, Pair], turns: int, threads: int) -> Iterator[list[str]]:
    with ExitStack() as stack:
        theirs, ours = (
            stack.enter_context(
                subprocess.Popen(
                    [program, "-c", _TIMER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
                )
            )
            for program in (python, sys.executable)
        )
        players = [(theirs, 1), (ours, 1), (ours, threads)]
        for name, pair in pairs.items():
            runs = [[_turn(timer, call, pair, count) for timer, count in players] for _ in range(turns)]
            for size, _ in (run for turn in runs for run in turn):
                agree(name, size, runs[0][0][0])
            other, one, many = (min(seconds for _, seconds in column) for column in zip(*runs, strict=True))
            lengths = "/".join(f"{len(word):,}" for word in pair)
            yield [
                name,
                lengths,
                duration(other),
                duration(one),
                f"{other / one:.2f}×",
                duration(many),
                f"{one / many:.2f}×",
            ]


@click.command()
@click.argument("python", type=click.Path(exists=True, dir_okay=False))
@click.argument("inputs", nargs=-1)
@click.option(
    "--call",
    "calls",
    multiple=True,
    type=click.Choice(["complement_size", "complement"]),
    help="Time only this.",
)
@click.option("--turns", default=5, type=click.IntRange(1), show_default=True)
@click.option("--threads", default=2, type=click.IntRange(2), show_default=True)
def main(python: str, inputs: tuple[str, ...], calls: tuple[str, ...], turns: int, threads: int) -> None:
    """Time this scatfact and that of the interpreter PYTHON, on all inputs or on those named."""
    pairs = kinds_of_pairs()
    if unknown := set(inputs) - set(pairs):
        raise click.UsageError(f"there is no input {min(unknown)!r}; choose from: {'; '.join(pairs)}")
    pairs = {name: pairs[name] for name in inputs or pairs}
    header = ["Input", "w/u", "The other", "One thread", "Speed-up", f"{threads} threads", "Over one"]
    for call in calls or ("complement_size", "complement"):
        table(f"`{call}`", header, rows(python, call, pairs, turns, threads))


if __name__ == "__main__":
    main()
