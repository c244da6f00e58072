import copy
import math
import pickle
from array import array
from pathlib import Path
from random import Random

import pytest

import scatfact as sf
from scatfact.wordset import pickling

pytestmark = pytest.mark.kernel
PEEL = sf.complement("peelwheel", "peel")
RESTORE, STORED = PEEL.__reduce__()


def test_version_1_still_opens():
    sets = pickle.loads((Path(__file__).parents[1] / "fixtures" / "wordsets-v1.pickle").read_bytes())
    assert sets.pop("large").size == math.comb(40, 20)
    assert sets == {
        "text": {"eelwh", "elwhe", "lwhee", "wheel"},
        "bytes": {b"\x00\xff", b"ab"},
        "tuple": {(1, "x"), (None, 2.5)},
        "empty": set(),
        "empty word": {""},
    }


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize(
    "words",
    [
        PEEL,
        sf.WordSet(),
        sf.WordSet([()]),
        sf.complement([1, "a", 1, None], [1]),
        sf.complement(b"ab" * 99, b"a" * 50),
    ],
)
def test_round_trip(words, protocol):
    for twin in (pickle.loads(pickle.dumps(words, protocol)), copy.copy(words), copy.deepcopy(words)):
        assert (twin, twin.states, hash(twin), twin[:3]) == (words, words.states, hash(words), words[:3])


def test_any_changed_byte_of_the_arcs_is_refused():
    version, kind, letters, length, arcs, checksum = STORED
    for place in range(len(arcs)):
        damaged = arcs[:place] + bytes([arcs[place] ^ 4]) + arcs[place + 1 :]
        with pytest.raises(sf.InputError, match="damaged"):
            RESTORE(version, kind, letters, length, damaged, checksum)


@pytest.mark.parametrize("field", range(len(STORED)))
@pytest.mark.parametrize("value", [None, 0, -7, "tuple", b"", ("a",)])
def test_any_changed_field_is_refused(field, value):
    with pytest.raises(sf.InputError, match="damaged"):
        RESTORE(*STORED[:field], value, *STORED[field + 1 :])


def test_a_changed_letter_is_refused():
    stored = pickle.dumps(sf.WordSet([("open", "close")]))
    with pytest.raises(sf.InputError, match="damaged"):
        pickle.loads(stored.replace(b"open", b"oven"))


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(sf.InputError, match="upgrade"):
        RESTORE(2, "anything")


def test_wrong_arcs_under_a_right_checksum_never_crash():
    rng, refused = Random(0), 0
    for _ in range(2000):
        numbers = array("I", STORED[4])
        numbers[rng.randrange(len(numbers))] = rng.choice([0, 1, 2, 3, 203, 2**31, 2**32 - 1])
        fields = (
            "str",
            (),
            rng.choice([5, 5, 5, 0, 6, 2**63]),
            numbers.tobytes()[: rng.choice([None, None, -4])],
        )
        try:
            words = RESTORE(1, *fields, pickling._checksum(*fields))
        except sf.InputError:
            refused += 1
        else:
            assert words == sf.WordSet(list(words))
    assert 1000 < refused < 2000
