"""For many pairs (w, u): the numbers of embeddings and of complements, and the most frequent complement."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from scatfact import _kernel
from scatfact.errors import LimitError, Option
from scatfact.formats.rows import LIMIT, NOT_EMBEDDED, OK
from scatfact.limits import Limits, start_budget
from scatfact.multiplicity_counts import most_common
from scatfact.reads.nearest import lengths_of, positions
from scatfact.reads.time_slice import SliceOver, TimeSlice
from scatfact.words import TEXT, Codec, Word, encode

NO_TOP = Option("top=False", "--no-top")


class Summaries(NamedTuple):
    """Rows by column, which is much quicker than an object for each."""

    status: list[str | None]
    embeddings: list[int | None]
    size: list[int | None]
    complement: list[Word | None]
    multiplicity: list[int | None]
    message: list[LimitError | str | None]

    def blank(self, row: int, status: str | None, count: int | None = None) -> None:
        self.status[row] = status
        self.embeddings[row] = self.size[row] = count
        self.complement[row] = self.multiplicity[row] = None


def summaries(ws: Sequence[Word], us: Sequence[Word], time_slice: TimeSlice, *, top: bool) -> Summaries:
    """The rows of as many of the first pairs as fit into the slice, and of one at least."""
    found = quick_summaries(ws, us)
    if not top:
        found.complement[:] = found.multiplicity[:] = [None] * len(ws)
    for row in () if all(found.status) else positions(found.status, None):
        try:
            message = time_slice.attempt(partial(_fill, found, row, ws[row], us[row], top), first=not row)
        except SliceOver:
            for column in found:
                del column[row:]
            break
        if message and top and found.size[row]:
            message = LimitError.of(
                message, ", or skip the search for the most frequent complement with ", NO_TOP
            )
        found.status[row], found.message[row] = LIMIT if message else OK, message
    return found


def quick_summaries(ws: Sequence[Word], us: Sequence[Word]) -> Summaries:
    """A pair that embeds but takes longer gets the status `None`.

    >>> found = quick_summaries(["peelwheel", "peel"], ["peel", "w"])
    >>> found.status, found.size, found.complement
    (['ok', 'not_embedded'], [4, 0], ['elwhe', None])
    """
    distinct = dict.fromkeys(ws)  # a reference is encoded once for all its reads
    codec = TEXT if ws and isinstance(ws[0], str) else Codec.of([*distinct, *us])
    codes = {w: codec.encode(w) for w in distinct}
    raw = _kernel.quick_summaries(
        start_budget(None), list(map(codes.__getitem__, ws)), codec.encode_many(us), lengths_of(us)
    )
    embeddings, sizes, multiplicities, ends = (memoryview(raw[n]).cast("Q").tolist() for n in (0, 1, 2, 4))
    letters = codec.decode(raw[3])
    tops: list[Word | None] = [letters[start:end] for start, end in pairwise([0, *ends])]
    found = Summaries([OK] * len(ws), [*embeddings], [*sizes], tops, [*multiplicities], [None] * len(ws))
    for row in () if all(sizes) else positions(sizes, 0):
        found.blank(row, None) if embeddings[row] else found.blank(row, NOT_EMBEDDED, 0)
    return found


def _fill(found: Summaries, row: int, w: Word, u: Word, top: bool, limits: Limits) -> None:
    """The cheapest column first: what is there stays, if a limit is reached."""
    budget, (_, codes) = start_budget(limits), encode(w, u)
    found.embeddings[row] = _kernel.binomial(budget, *codes)
    found.size[row] = _kernel.complement_size(budget, *codes)
    if top:
        ((found.complement[row], found.multiplicity[row]),) = most_common(w, u, 1, limits=limits)
