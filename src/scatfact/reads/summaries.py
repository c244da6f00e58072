"""For many pairs (w, u): the numbers of embeddings and of complements, and the most frequent complement."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from scatfact import _kernel
from scatfact.formats.rows import LIMIT, NOT_EMBEDDED, OK, Table
from scatfact.limits import Limits, start_budget
from scatfact.multiplicity_counts import most_common
from scatfact.reads.nearest import lengths_of
from scatfact.reads.turn import Turn, TurnOver
from scatfact.words import TEXT, Codec, Word, encode


def quick_summaries(ws: Sequence[Word], us: Sequence[Word]) -> Table:
    """The columns from `status` to `message`. A pair that embeds but takes longer gets the status `None`.

    >>> table = quick_summaries(["peelwheel", "peel"], ["peel", "w"])
    >>> table["status"], table["size"], table["complement"]
    (['ok', 'not_embedded'], [4, 0], ['elwhe', None])
    """
    distinct = dict.fromkeys(ws)  # a reference is encoded once for all its reads
    codec = TEXT if ws and isinstance(ws[0], str) else Codec.of([*distinct, *us])
    codes = {w: codec.encode(w) for w in distinct}
    found = _kernel.quick_summaries(
        start_budget(None),
        list(map(codes.__getitem__, ws)),
        codec.encode_many(us),
        lengths_of(us),
    )
    embeddings, sizes, multiplicities, ends = (memoryview(found[n]).cast("Q").tolist() for n in (0, 1, 2, 4))
    letters = codec.decode(found[3])
    table: Table = {
        "status": [OK] * len(ws),
        "embeddings": embeddings,
        "size": sizes,
        "complement": [letters[start:end] for start, end in pairwise([0, *ends])],
        "multiplicity": multiplicities,
        "message": [None] * len(ws),
    }
    for row in positions(sizes, 0):
        table["complement"][row] = table["multiplicity"][row] = None
        if embeddings[row]:
            table["status"][row] = table["embeddings"][row] = table["size"][row] = None
        else:
            table["status"][row] = NOT_EMBEDDED
    return table


def finish(table: Table, ws: Sequence[Word], us: Sequence[Word], turn: Turn, *, top: bool) -> int:
    """Work out, in order, the rows that have no status yet. Returns how many rows are ready."""
    if not top:
        table["complement"], table["multiplicity"] = [None] * len(ws), [None] * len(ws)
    for row in positions(table["status"], None):
        try:
            message = turn.attempt(partial(_fill, table, row, ws[row], us[row], top), first=not row)
        except TurnOver:
            return row
        if message and top and table["size"][row]:
            message += ", or skip the search for the most frequent complement with --no-top"
        table["status"][row], table["message"][row] = LIMIT if message else OK, message
    return len(ws)


def _fill(table: Table, row: int, w: Word, u: Word, top: bool, limits: Limits) -> None:
    """The cheapest column first: what is there stays, if a limit is reached."""
    budget, (_, codes) = start_budget(limits), encode(w, u)
    table["embeddings"][row] = _kernel.binomial(budget, *codes)
    table["size"][row] = _kernel.complement_size(budget, *codes)
    if top:
        ((table["complement"][row], table["multiplicity"][row]),) = most_common(w, u, 1, limits=limits)


def positions(column: list[Any], value: object) -> list[int]:
    """The rows that hold this value, which most often none does."""
    return [row for row, cell in enumerate(column) if cell == value] if value in column else []
