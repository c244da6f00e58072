"""The options that say where a command's work runs."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

import click

from scatfact.cli.options import at_most_one, option_group
from scatfact.cli.output import note
from scatfact.workers import parallel


class Workers:
    def __init__(self, *, jobs: int | None, scheduler: str | None) -> None:
        at_most_one(jobs=jobs, scheduler=scheduler)
        self.jobs = jobs
        self.scheduler = scheduler

    @property
    def local_jobs(self) -> int:
        """How many processes share this machine's memory; on a cluster, only this one."""
        return 1 if self.scheduler is not None else self.jobs or parallel.usable_cores()

    @contextmanager
    def open(self) -> Iterator[Executor]:
        """Enter this before a progress bar: workers start sooner while there is only one thread."""
        with parallel.workers(jobs=self.jobs, scheduler=self.scheduler) as executor:
            if parallel.is_cluster(executor) and not parallel.cluster_threads(executor):
                note(f"the cluster has no workers yet; waiting for one (dask worker {self.scheduler})")
            if (started := parallel.capacity(executor)) < self.local_jobs:
                note(
                    f"working with {started} of {self.local_jobs} jobs: the system allows no more "
                    "open files or processes (see ulimit -n and ulimit -u)"
                )
            yield executor


worker_options = option_group(
    "workers",
    Workers,
    jobs=click.option(
        "-j",
        "--jobs",
        type=click.IntRange(1, parallel.MOST_JOBS),
        metavar="N",
        help="Work on N cores.  [default: all]",
    ),
    scheduler=click.option(
        "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address, as tcp://HOST:PORT."
    ),
)
