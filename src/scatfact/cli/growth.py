"""Whether the automaton that the kernel is building is heading out of reach."""

from __future__ import annotations

import math

from scatfact import _kernel

_BYTES_PER_STATE = 16  # about the least that a state and its arcs take


class Growth:
    """Samples of the width of the levels. What it projects is too rough to print, and only guides advice."""

    def __init__(self) -> None:
        self.level = self.levels = self.width = 0
        self._widths: dict[int, int] = {}

    def sample(self) -> None:
        level, levels, width, _ = _kernel.growth()
        if level and width:
            self.add(level, levels, width)

    def add(self, level: int, levels: int, width: int) -> None:
        if level < self.level or levels != self.levels:  # another automaton
            self._widths.clear()
        self.level, self.levels, self.width = level, levels, width
        self._widths[level] = width

    def projected_bytes(self) -> float:
        """For the states to come, if the widths keep to their power of the level for a third of the way."""
        if not self._widths:
            return 0
        earlier = next(level for level in self._widths if 2 * level >= self.level)
        power = 0.0
        if self.level > 1.1 * earlier:
            power = math.log(self.width / self._widths[earlier]) / math.log(self.level / earlier)
        widest = self.width * max(self.levels / 3 / self.level, 1) ** min(max(power, 0), 8)
        return float(_BYTES_PER_STATE * widest * (self.levels - self.level) / 2)
