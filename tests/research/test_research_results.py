"""What `research` and `paper` return cannot be changed into saying something else."""

import dataclasses
import json
import operator
import pickle
from copy import deepcopy

import pytest

import scatfact as sf
from scatfact.paper.claims import find_claims, verify

RESULTS = {
    "maximum": lambda: sf.research.max_complement(6),
    "formula": lambda: sf.research.closed_form(["a", "b"], ["a", "a", "b", "b"]),
    "intersection": lambda: sf.paper.recover_by_intersection("abab", ["ab"]),
    "verdict": lambda: next(verify(find_claims(["iota2"]))),
}
WRITES = [
    lambda held: held.clear(),
    lambda held: held.popitem(),
    lambda held: held.pop(next(iter(held))),
    lambda held: held.update({0: 0}),
    lambda held: held.setdefault(0, 0),
    lambda held: operator.ior(held, {0: 0}),
    lambda held: operator.setitem(held, 0, 0),
    lambda held: operator.delitem(held, next(iter(held))),
]


def containers(value):
    """Each list, set and dict that can be reached from a result."""
    if isinstance(value, list | set | dict):
        yield value
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from containers(part)


@pytest.mark.parametrize("name", RESULTS)
def test_no_result_can_be_written_to(name):
    result = RESULTS[name]()
    for twin in (result, deepcopy(result), pickle.loads(pickle.dumps(result))):
        for held in containers(twin):
            for write in WRITES:
                with pytest.raises(TypeError, match="cannot be changed"):
                    write(held)
        assert twin == RESULTS[name]()


def test_the_dicts_still_serve_as_dicts():
    searched = RESULTS["verdict"]().searched
    assert (json.dumps(searched), repr(searched)) == ('{"3": 7}', "{3: 7}")
    assert searched.copy().pop(3) == 7


def test_a_table_shares_no_cell_with_another_row_or_call():
    table = sf.paper.suffix_table("abab", "ba")
    cells = [cell for row in [*table, *sf.paper.suffix_table("abab", "ba")] for cell in row]
    assert len(set(map(id, cells))) == len(cells)
