import pickle

import pytest

import scatfact as sf
from scatfact.limits import running, start_budget
from scatfact.limits.cores import usable_cores
from scatfact.limits.enclosure import enclosed

pytestmark = [pytest.mark.kernel, pytest.mark.threads]


@pytest.mark.parametrize("threads", [0, -1, 1.5, True, "2", 1025])
def test_threads_must_be_a_small_whole_number(threads):
    with pytest.raises(sf.InputError, match="threads must be a whole number"):
        sf.Limits(threads=threads)


def test_threads_reach_every_step():
    limits = sf.Limits(seconds=50, threads=3)
    assert repr(limits) == "Limits(memory=None, seconds=50, threads=3)"
    assert limits != sf.Limits(seconds=50)
    for later in (limits, limits.after(1), running(limits), running(limits).within(1)):
        assert start_budget(later).threads() == 3
        assert start_budget(pickle.loads(pickle.dumps(later))).within(1).threads() == 3


def test_the_default_is_all_cores_but_one_in_a_search():
    with enclosed(running(None), "search"):
        assert start_budget(None).threads() == start_budget(sf.Limits(seconds=9)).threads() == 1
    with enclosed(running(sf.Limits(threads=5)), "search"):
        assert start_budget(None).threads() == 5
    assert start_budget(None).threads() == usable_cores()
