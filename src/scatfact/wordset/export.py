"""A set as text: its automaton for foma, OpenFst and Graphviz."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any
from unicodedata import is_normalized

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.limits import charge
from scatfact.words import Codec, integers

_SYMBOL_BYTES = 480  # foma reads lines of up to 1,024 bytes, and a line has its symbol twice
CUT_SYMBOL = 100
_ARCS_PER_BLOCK = 2**14


def att_text(automaton: Automaton, codec: Codec, budget: Budget) -> str:
    arcs = _arc_lines(automaton, codec, budget, "%d\t%d\t%s\n", lambda name: f"{name}\t{name}")
    return "".join([*arcs, f"{automaton.states - 1}\n"]) if automaton.states else ""


def dot_text(automaton: Automaton, codec: Codec, budget: Budget) -> str:
    def quote(name: str) -> str:
        return name.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")

    arcs = _arc_lines(automaton, codec, budget, '  %d -> %d [label="%s"];\n', quote)
    final = f"  {automaton.states - 1} [shape=doublecircle];\n" if automaton.states else ""
    return "".join(["digraph {\n  rankdir=LR;\n  node [shape=circle];\n", final, *arcs, "}\n"])


def _arc_lines(
    automaton: Automaton, codec: Codec, budget: Budget, line: str, label: Callable[[str], str]
) -> list[str]:
    codes = _kernel.letters_of(budget, automaton)
    labels = dict(zip(integers(codes), map(label, _symbols(codec.decode(codes))), strict=True))
    triples = integers(_kernel.transitions(budget, automaton))
    charge(budget, 4 * len(triples))
    blocks = []
    for start in range(0, len(triples), 3 * _ARCS_PER_BLOCK):
        block = triples[start : start + 3 * _ARCS_PER_BLOCK]
        arcs = zip(block[::3], block[2::3], map(labels.__getitem__, block[1::3]), strict=True)
        blocks.append("".join(map(line.__mod__, arcs)))
        charge(budget, 2 * blocks[-1].__sizeof__())
        budget.check()
    return blocks


def _symbols(letters: Sequence[Any]) -> list[str]:
    """A distinct name for each letter, with no white space and no special meaning to foma or OpenFst."""
    names = [_escaped(str(letter)) for letter in letters]
    fits = [0 < len(name.encode()) <= _SYMBOL_BYTES for name in names]
    if len(set(names)) == len(names) and all(fits):
        return names
    return [f"{name if fits[number] else name[:CUT_SYMBOL]}#{number}" for number, name in enumerate(names)]


def _escaped(name: str) -> str:
    special = name.startswith(("@", "<eps")) and len(name) > 1
    is_composed = is_normalized("NFC", name)  # else a reader would change it
    return "".join(
        f"\\u{{{ord(c):x}}}"
        if c == " "
        or not c.isprintable()
        or (special and not place)
        or name.startswith("\\u{", place)
        or not (is_composed or c.isascii())
        else c
        for place, c in enumerate(name)
    )
