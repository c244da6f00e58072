"""How calls travel to workers. A function with large data bound to it reaches each of them only once."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable
from concurrent.futures import Future
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from scatfact.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")


def pickled(task: object, name: str = "a task") -> bytes:
    """The pickle of a task, or an error that calls it by this name."""
    try:
        return pickle.dumps(task, pickle.HIGHEST_PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"{name} cannot be sent to another process, since it cannot be pickled ({error}); "
            "define it with def at the top level of a module, or leave out the executor"
        ) from None


def unpickled(task: bytes) -> Any:
    """A task, in a worker. One that was not forked lacks what was defined at a prompt or in a notebook."""
    try:
        return pickle.loads(task)
    except (AttributeError, ImportError) as error:
        raise InputError(
            f"a task cannot be unpickled in another process ({error}); "
            "define it in a module that the workers can import, or leave out the executor"
        ) from None


def call_pickled(task: bytes) -> Any:
    fn, item = unpickled(task)
    return fn(item)


class SentOnce(Generic[Item, Result]):
    """`fn`, which the executors of `workers()` send to each worker once, and not with every item.

    A worker keeps its one copy, with whatever that caches, and the threads of a Dask worker share it. Other
    executors treat it as any function.

    >>> from functools import partial
    >>> from operator import getitem
    >>> from scatfact.workers.parallel import ordered_map
    >>> list(ordered_map(None, SentOnce(partial(getitem, "a long table")), [0, 2]))
    ['a', 'l']
    """

    def __init__(self, fn: Callable[[Item], Result]) -> None:
        self._fn = fn
        self.key = os.urandom(16).hex()

    def __call__(self, item: Item) -> Result:
        return self._fn(item)

    @cached_property
    def pickled(self) -> bytes:
        return pickled(self._fn)


class Shared(NamedTuple):
    key: str
    pickled: bytes


class Call(NamedTuple):
    """A call on its way to a worker."""

    future: Future[Any]
    message: bytes  # the function, or None for a shared one, and its arguments
    shared: Shared | None

    @staticmethod
    def of(fn: object, args: object, kwargs: object, dumps: Callable[[object], bytes]) -> Call:
        shared = Shared(fn.key, fn.pickled) if isinstance(fn, SentOnce) else None
        return Call(Future(), dumps((None if shared else fn, args, kwargs)), shared)
