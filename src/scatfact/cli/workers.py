"""The options that say where a command's work runs."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import AbstractContextManager

import click

from scatfact.cli.options import at_most_one, option_group
from scatfact.workers.parallel import MOST_JOBS, workers


class Workers:
    def __init__(self, *, jobs: int | None, scheduler: str | None) -> None:
        at_most_one(jobs=jobs, scheduler=scheduler)
        self.jobs, self.scheduler = jobs, scheduler

    def open(self) -> AbstractContextManager[Executor]:
        """Enter this before a progress bar: workers start sooner while there is only one thread."""
        return workers(jobs=self.jobs, scheduler=self.scheduler)


_JOBS = click.IntRange(1, MOST_JOBS)
worker_options = option_group(
    "workers",
    Workers,
    jobs=click.option("-j", "--jobs", type=_JOBS, metavar="N", help="Work on N cores.  [default: all]"),
    scheduler=click.option(
        "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address, as tcp://HOST:PORT."
    ),
)
