import _thread
import pickle
import threading
import time
from random import Random

import pytest
from oracles import random_factor, random_word, thue_morse

import scatfact as sf
from scatfact import _kernel
from scatfact.limits import running, start_budget
from scatfact.limits.cores import usable_cores
from scatfact.limits.user_code import limiting_user_code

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
        assert start_budget(pickle.loads(pickle.dumps(later))).threads() == 3


def test_the_default_is_all_cores_but_one_in_a_search():
    with limiting_user_code(running(None), "search"):
        assert start_budget(None).threads() == start_budget(sf.Limits(seconds=9)).threads() == 1
    with limiting_user_code(running(sf.Limits(threads=5)), "search"):
        assert start_budget(None).threads() == 5
    assert start_budget(None).threads() == usable_cores()


def test_wide_levels_give_one_automaton_on_any_number_of_threads():
    w, u = thue_morse(300), thue_morse(100)
    alone, *shared = (sf.complement(w, u, limits=sf.Limits(threads=threads)) for threads in (1, 2, 4))
    assert shared == [alone, alone]
    assert sf.complement_size(w, u, limits=sf.Limits(threads=3)) == alone.size


def endless_pairs():
    rng = Random(1)
    w = random_word(rng, "acgt", 200_000)
    return [(w, random_factor(rng, w, 20_000)), (thue_morse(900), thue_morse(300))]


@pytest.mark.filterwarnings("ignore::scatfact.ExplosionWarning")  # slow builds get that far
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("limit", "message"), [({"seconds": 0.2}, "time"), ({"memory": 10**7}, "memory")])
def test_a_limit_stops_all_threads(threads, limit, message):
    for w, u in endless_pairs():
        with pytest.raises(sf.LimitError, match=f"the {message} limit"):
            sf.complement_size(w, u, limits=sf.Limits(threads=threads, **limit))


def test_ctrl_c_stops_all_threads_once_they_show_progress():
    def interrupt():
        while not _kernel.progress()[0]:
            time.sleep(0.01)
        _thread.interrupt_main()

    for w, u in endless_pairs():
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            sf.complement_size(w, u, limits=sf.Limits(threads=3, seconds=60))
        assert _kernel.progress() == (0, 0)
