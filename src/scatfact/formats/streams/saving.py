"""Writing a file so that it is either whole or untouched."""

from __future__ import annotations

import errno
import io
import os
import signal
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, TypeAlias

from scatfact.errors import InputError
from scatfact.system import ENDING_SIGNALS, replace

Path: TypeAlias = str | os.PathLike[str]
_FAILED_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EINVAL)


@contextmanager
def atomic_output(path: Path, *, inputs: Iterable[Path] = ()) -> Iterator[BinaryIO]:
    """A binary file that takes the name `path` only once the block has ended without an error.

    Raises `InputError` if `path` cannot be written, or is one of `inputs` under any name.
    A device or a pipe has no content to protect, and is written directly.
    """
    name = os.fspath(path)
    with _explained(name):
        status = _check_target(name, inputs)
    if status and (not stat.S_ISREG(status.st_mode) or name.startswith(("/dev/std", "/dev/fd/"))):
        with _explained(name, only=_FAILED_WRITE), open(name, "ab") as stream:
            yield stream
        return
    target = os.path.realpath(name)  # write through a symbolic link, not over it
    with ExitStack() as stack:
        with _explained(name):
            file = stack.enter_context(_draft_beside(target))
        with _explained(name, only=_FAILED_WRITE), file:
            if status:
                with suppress(OSError):  # some file systems have no permissions
                    os.chmod(file.name, stat.S_IMODE(status.st_mode))
            yield file
        with _explained(name):
            _sync(file.name)
            _rename(file.name, target, name)


def _rename(draft: str, target: str, name: str) -> None:
    """If the target cannot be replaced, as when a spreadsheet has it open, the result gets another name."""
    try:
        replace(draft, target)
    except OSError as error:
        folder, base = os.path.split(target)
        spare = os.path.join(folder, f"new-{os.urandom(3).hex()}-{base}")
        replace(draft, spare)
        raise InputError(f"cannot replace {name}: {error.strerror}; the result is in {spare}") from None


@contextmanager
def _draft_beside(target: str) -> Iterator[io.BufferedWriter]:
    """A new file whose name is gone after the block, also if a job's time runs out or its terminal closes."""
    draft = os.path.join(os.path.dirname(target), f".scatfact-{os.urandom(6).hex()}.part")
    file = None

    def remove() -> None:
        with suppress(OSError):
            if file:
                file.raw.close()  # Windows removes no open file
            os.unlink(draft)

    def remove_and_die(number: int, _frame: object) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    caught = []
    with suppress(ValueError):  # only the main thread may catch signals
        for number in ENDING_SIGNALS:
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, remove_and_die)
                caught.append(number)
    try:
        file = open(draft, "xb")  # noqa: SIM115
        yield file
    finally:
        remove()
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _check_target(name: str, inputs: Iterable[Path]) -> os.stat_result | None:
    """The status of the file that will be replaced, if there is one."""
    if not name:
        raise InputError("the name of the output file is empty")
    if name.endswith((os.sep, "/")) or os.path.isdir(name):
        raise InputError(f"cannot write {name}: it is a folder")
    try:
        status = os.stat(name)
    except FileNotFoundError:
        folder = os.path.dirname(name) or os.curdir
        if not os.path.isdir(folder):
            raise InputError(f"cannot write {name}: there is no folder {folder}") from None
        return None
    if stat.S_ISREG(status.st_mode) and any(os.path.exists(p) and os.path.samefile(p, name) for p in inputs):
        raise InputError(f"cannot write {name}: it is also an input; choose another name")
    if not os.access(name, os.W_OK):
        raise InputError(f"cannot write {name}: it is read-only")
    return status


def _sync(path: str) -> None:
    """Put the content on the disk before the new name, by path since the block may have closed its file."""
    descriptor = os.open(path, os.O_WRONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _explained(name: str, *, only: tuple[int, ...] = ()) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if only and error.errno not in only:
            raise
        raise InputError(f"cannot write {name}: {error.strerror}") from None
