"""Which part of an event counts when the events of logs are compared."""

from __future__ import annotations

import re
from typing import NamedTuple


class EventRule(NamedTuple):
    """How a line, or a row of a table, becomes a letter."""

    columns: tuple[str, ...] = ()
    key: re.Pattern[str] | None = None

    def letter_of(self, event: str) -> str:
        """The key's first group, or else its whole match, or else the event itself."""
        if not (self.key and (match := self.key.search(event))):
            return event
        return match[1] if self.key.groups and match[1] is not None else match[0]
