"""A set saved as its automaton, in the format that the file's name asks for."""

from __future__ import annotations

import pickle
from collections.abc import Iterable
from typing import Any

from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits
from scatfact.wordset import WordSet


def export_format(path: str) -> str:
    return output_format(path, ("att", "dot", "pickle"))


def export_set(words: WordSet[Any], path: str, inputs: Iterable[str], limits: Limits) -> None:
    kind = export_format(path)
    with atomic_output(path, inputs=inputs) as file:
        if kind == "pickle":
            pickle.dump(words, file)
        else:
            as_text = words.to_att if kind == "att" else words.to_dot
            file.write(as_text(limits=limits).encode())
