"""C(w,u) in Sage. This is a module of its own, so that the seconds of loading Sage are not timed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from passagemath_combinat import Word
from passagemath_graphs import Automaton

from benchmarks.peers import Answer


def listing(w: Sequence[object], u: Sequence[object]) -> Answer:
    """Sage's own method, which lists one word for each embedding."""
    return Answer(None, len({tuple(v) for v in Word(u).subword_complementaries(Word(w))}))


def automaton(w: Sequence[object], u: Sequence[object]) -> Answer:
    """Give Sage's automata the cells that lie on an embedding, then determinize and minimize."""
    kept = len(w) - len(u)

    def climbs(level: int, i: int) -> list[tuple[int, int]]:
        can_delete = i < len(u) and w[level + i] == u[i]
        return [(level, i), *(climbs(level, i + 1) if can_delete else [])]

    live, arcs = {(kept, len(u))}, []
    for level, i in product(reversed(range(kept)), range(len(u) + 1)):
        for target in live.intersection(climbs(level + 1, i)):
            arcs.append(((level, i), target, w[level + i]))
            live.add((level, i))
    starts = list(live.intersection(climbs(0, 0)))
    cells = Automaton(arcs, initial_states=starts, final_states=[(kept, len(u))])
    minimal = cells.accessible_components().determinisation().minimization()
    return Answer(len(minimal.coaccessible_components().states()), None)  # without the sink
