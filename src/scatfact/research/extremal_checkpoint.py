"""The state of a search for the largest C(w,u), and its file."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass
from typing import Any, TypeAlias

from scatfact import _extremal
from scatfact.errors import InputError
from scatfact.formats.streams.saving import Path, atomic_output

FORMAT = "scatfact extremal checkpoint"
VERSION = 1
_LARGEST_FILE = 2**20

Record: TypeAlias = tuple[int, str, str]  # size, w, u


def precedence(record: Record) -> tuple[int, str, str]:
    """Least for the best record: the largest size, then the least w, then the least u."""
    size, w, u = record
    return -size, w, u


@dataclass
class State:
    n: int
    letters: int
    prefix_length: int
    records: list[Record]  # one for each |u|, then one for |u| > ι(w)
    finished: int = 0  # bit i: the part of the i-th prefix is done

    def add(self, part: int, records: list[Record]) -> None:
        """Take in a finished part. The order of the parts does not matter."""
        self.records = [min(pair, key=precedence) for pair in zip(self.records, records, strict=True)]
        self.finished |= 1 << part


def save(state: State, path: Path) -> None:
    content = {"format": FORMAT, "version": VERSION, **vars(state), "finished": f"{state.finished:x}"}
    with atomic_output(path) as file:
        file.write(json.dumps({**content, "sha256": _digest(content)}).encode() + b"\n")


def load(path: Path, n: int, letters: int) -> State | None:
    """The saved state of this very search, or `None` if there is no file. Any other file is refused."""
    if not os.path.exists(path):
        return None

    def refusal(reason: str) -> InputError:
        return InputError(f"{os.fspath(path)} {reason}; it was left as it is, choose another checkpoint file")

    if not os.path.isfile(path):
        raise refusal("is not a regular file")
    try:
        with open(path, "rb") as file:
            content = json.loads(file.read(_LARGEST_FILE))
    except OSError as error:
        raise refusal(f"cannot be read ({error.strerror})") from None
    except (ValueError, RecursionError):
        raise refusal("is damaged, or is no checkpoint of this search") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise refusal("is no checkpoint of this search")
    if content.get("version") != VERSION:
        raise refusal(f"has format version {content.get('version')}, but this scatfact reads {VERSION}")
    state = _intact_state(content)
    if state is None:
        raise refusal("is damaged")
    if (state.n, state.letters) != (n, letters):
        raise refusal(
            f"is the checkpoint of length {state.n} on {state.letters} letters, not of {n} on {letters}"
        )
    return state


def _digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _intact_state(content: dict[str, Any]) -> State | None:
    if content.pop("sha256", None) != _digest(content):
        return None
    try:
        records = [(size, w, u) for size, w, u in content["records"]]
        state = State(
            content["n"], content["letters"], content["prefix_length"], records, int(content["finished"], 16)
        )
        fits = len(records) == state.n + 2 and state.prefix_length in range(state.n // 2 + 1)
        true = all(len(w) == state.n and _extremal.size(w, u) == size for size, w, u in records if size)
    except (KeyError, TypeError, ValueError):
        return None
    return state if fits and true else None
