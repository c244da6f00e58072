"""What a Python call tells while it runs: its progress, and a warning if it explodes."""

import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import oracles
import pytest

from scatfact import LimitError, Limits, _kernel, complement, complement_size
from scatfact.limits import growth
from scatfact.limits.growth import ExplosionWarning

W, U = oracles.thue_morse(3000), oracles.thue_morse(1000)
MEMORY = 2**30


@pytest.fixture
def no_delay(monkeypatch):
    monkeypatch.setattr(growth, "_WARNING_DELAY", 0)


@pytest.mark.kernel
@pytest.mark.parametrize("function", [complement, complement_size])
def test_progress_is_seen_until_the_call_is_stopped(function):
    seen = set()
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(function, W, U, limits=Limits(seconds=0.5))
        while not call.done():
            seen.add(_kernel.progress())
    assert isinstance(call.exception(), LimitError)
    assert any(0 < level < levels == 2000 for level, levels in seen)
    assert _kernel.progress() == (0, 0)


@pytest.mark.kernel
@pytest.mark.parametrize("function", [complement, complement_size])
def test_the_warning_comes_within_the_call_and_can_stop_it(function, no_delay):
    with warnings.catch_warnings(action="error"):
        with pytest.raises(ExplosionWarning, match=r"level \d+ of 2,000, .* 1 GiB; estimate_size"):
            function(W, U, limits=Limits(memory=MEMORY))
        assert function("abab", "a")


def test_each_call_warns_once_and_names_the_users_line(no_delay):
    with pytest.warns(ExplosionWarning) as caught:  # noqa: PT031
        for _ in range(2):
            with pytest.raises(LimitError):
                complement(W, U, limits=Limits(memory=2**26))
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_a_follower_gets_the_warning_in_pythons_place(no_delay):
    with warnings.catch_warnings(action="error"), growth.followed() as seen, pytest.raises(LimitError):
        complement(W, U, limits=Limits(memory=2**26))
    assert "exploding" in seen.warning


def test_a_call_is_not_blamed_for_another_threads_explosion(no_delay):
    with warnings.catch_warnings(action="error"), ThreadPoolExecutor(1) as pool:
        exploding = pool.submit(complement, W, U, limits=Limits(memory=MEMORY))
        while not exploding.done():
            assert complement("ab" * 900, "ab" * 300, limits=Limits(memory=2**28))
    assert isinstance(exploding.exception(), ExplosionWarning)


def test_progress_in_a_pipe_is_one_line_however_deep_the_blocks():
    code = """if True:
        import time
        from scatfact import watching
        watching._BAR_DELAY = watching._FIRST_NOTE = 0
        with watching.progress("outer"), watching.progress("inner"):
            time.sleep(1)
        print("done")
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr.count("\n")) == ("done\n", 1)
    assert done.stderr.startswith("outer: still working after")
