"""What another thread can see of a running kernel call."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from scatfact import LimitError, Limits, _kernel, complement, complement_size

pytestmark = pytest.mark.kernel

THUE_MORSE = "".join("ab"[p.bit_count() % 2] for p in range(3000))


@pytest.mark.parametrize("function", [complement, complement_size])
def test_nothing_is_reported_after_a_call(function):
    function("peelwheel", "peel")
    assert (_kernel.progress(), _kernel.growth()) == ((0, 0), (0, 0, 0, 0))


@pytest.mark.parametrize("function", [complement, complement_size])
def test_an_explosion_is_seen_until_it_is_stopped(function):
    seen = set()
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(function, THUE_MORSE, THUE_MORSE[:1000], limits=Limits(seconds=0.3))
        while not call.done():
            seen.add(_kernel.growth())
    assert isinstance(call.exception(), LimitError)
    assert any(0 < level < levels == 2000 and 100 < width < size for level, levels, width, size in seen)
    assert (_kernel.progress(), _kernel.growth()) == ((0, 0), (0, 0, 0, 0))
