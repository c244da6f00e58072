"""A function with large data bound to it, which should reach each worker only once."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable
from concurrent.futures import Future
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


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
        return pickle.dumps(self._fn, pickle.HIGHEST_PROTOCOL)


class Call(NamedTuple):
    """A call on its way to a worker."""

    future: Future[Any]
    message: bytes  # the function, or None for a shared one, and its arguments
    shared: SentOnce[Any, Any] | None

    @staticmethod
    def of(fn: object, args: object, kwargs: object, dumps: Callable[[object], bytes]) -> Call:
        shared = fn if isinstance(fn, SentOnce) else None
        return Call(Future(), dumps((None if shared else fn, args, kwargs)), shared)
