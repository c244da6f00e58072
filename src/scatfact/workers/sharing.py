"""How calls travel to workers. A function with large data bound to it reaches each of them only once."""

from __future__ import annotations

import os
import pickle
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import cached_property, partial
from typing import Any, Generic, NamedTuple, TypeVar, cast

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
    """`fn`, which `ordered_map` sends to each worker once, and not with every item.

    A worker keeps its one copy, with whatever that caches, and its threads share it.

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


class ByKey(Generic[Item, Result]):
    """A `SentOnce` for an executor that is not ours. Its pickle is only the key, unless it goes `whole`."""

    def __init__(self, fn: SentOnce[Item, Result], *, whole: bool) -> None:
        self._fn, self._whole = fn, whole

    def __call__(self, item: Item) -> Result:
        return self._fn(item)

    def __reduce__(self) -> tuple[object, ...]:
        return partial, (_call_kept, self._fn.key, self._fn.pickled if self._whole else None)


class Lacking:
    """A worker's answer to a key whose function it does not have."""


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


# The rest runs on the workers.

_MOST_KEPT = 4  # a caller cannot always take its function away again
_kept: dict[str, Any] = {}  # by key: a pickle, and from its first use the function
_unpickling = threading.Lock()


def keep(key: str, pickled: bytes) -> None:
    _kept.setdefault(key, pickled)
    forget(list(_kept)[:-_MOST_KEPT])


def forget(keys: Iterable[str]) -> None:
    for key in keys:
        _kept.pop(key, None)


def kept(key: str) -> Callable[..., Any] | None:
    with _unpickling:
        if isinstance(fn := _kept.get(key), bytes):
            fn = _kept[key] = unpickled(fn)
    return cast("Callable[..., Any] | None", fn)


def _call_kept(key: str, pickled: bytes | None, item: object) -> Any:
    if pickled is not None:
        keep(key, pickled)
    return Lacking() if (fn := kept(key)) is None else fn(item)
