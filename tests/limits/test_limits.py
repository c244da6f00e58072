import _thread
import pickle
import subprocess
import sys
import threading
from collections import deque

import pytest
from oracles import thue_morse

import scatfact as sf
from scatfact.limits import cgroups, running

W, U = thue_morse(3000), thue_morse(1000)
LARGE = sf.complement(thue_morse(200), thue_morse(66))
CALLS = {
    "complement": lambda limits: sf.complement(W, U, limits=limits),
    "complement_size": lambda limits: sf.complement_size(W, U, limits=limits),
    "most_common": lambda limits: sf.most_common(W, U, 1000, limits=limits),
    "multiplicities": lambda limits: deque(sf.multiplicities(W * 10, U * 10, limits=limits), maxlen=0),
    "binomial": lambda limits: sf.binomial(W * 100, U * 100, limits=limits),
    "iter_complements": lambda limits: deque(sf.iter_complements(W * 100, U * 100, limits=limits), maxlen=0),
    "shuffle": lambda limits: sf.shuffle(W, U, limits=limits),
    "recover_word": lambda limits: sf.recover_word(W, [U], partial=True, limits=limits),
    "recover_factor": lambda limits: sf.recover_factor(W, [U], partial=True, limits=limits),
    "sample": lambda limits: LARGE.sample(10**6, limits=limits),
}


@pytest.mark.kernel
@pytest.mark.parametrize("name", CALLS)
def test_the_memory_limit(name):
    with pytest.raises(
        sf.LimitError, match=r"memory limit of 2 MiB was reached; raise it with Limits\(memory"
    ):
        CALLS[name](sf.Limits(memory=2**21, seconds=60))


@pytest.mark.kernel
@pytest.mark.parametrize("name", CALLS)
def test_the_time_limit(name):
    with pytest.raises(
        sf.LimitError, match=r"time limit of 0.05 s was reached; raise it with Limits\(seconds"
    ):
        CALLS[name](sf.Limits(seconds=0.05))


@pytest.mark.kernel
@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_from_another_thread_which_needs_the_gil(name):
    def interrupted_call():
        threading.Timer(0.05, _thread.interrupt_main).start()
        CALLS[name](sf.Limits(seconds=60))

    with pytest.raises(KeyboardInterrupt):
        interrupted_call()


@pytest.mark.kernel
def test_ctrl_c_while_a_limit_is_reported(monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("scatfact.limits.format_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        sf.complement(W, U, limits=sf.Limits(memory=2**21))


@pytest.mark.kernel
@pytest.mark.parametrize(
    "call",
    [
        lambda limits: sf.complement(W[:240], U[:80], limits=limits),
        lambda limits: sf.complement("ab" * 500, "ab" * 166, limits=limits),
        lambda limits: sf.shuffle(W[:100], U[:100], limits=limits),
        lambda limits: sf.position_counts(W[:1500], U[:500], limits=limits),
    ],
)
def test_the_memory_limit_may_strike_at_any_allocation(call):
    memory, expected = 256, call(None)
    while True:
        try:
            assert call(sf.Limits(memory=memory)) == expected
            break
        except sf.LimitError:
            memory += memory // 8
    assert memory > 10_000


def test_limits_on_set_algebra_exports_and_position_counts():
    larger = sf.complement(thue_morse(360), thue_morse(120))
    for call in (
        lambda limits: larger.union(larger, limits=limits),
        lambda limits: larger.to_att(limits=limits),
        lambda limits: sf.position_counts(W * 10, U * 10, limits=limits),
    ):
        for limits in (sf.Limits(memory=10**5), sf.Limits(seconds=0.01)):
            with pytest.raises(sf.LimitError):
                call(limits)


ENDLESS = {
    "WordSet": lambda limits: sf.WordSet(iter(LARGE), limits=limits),
    "recover_word": lambda limits: sf.recover_word(U[:66], iter(LARGE), limits=limits),
    "recover_factor": lambda limits: sf.recover_factor(W[:200], iter(LARGE), limits=limits),
    "union": lambda limits: LARGE.union(iter(LARGE), limits=limits),
    "intersection": lambda limits: LARGE.intersection(iter(LARGE), limits=limits),
    "common_shuffles": lambda limits: sf.common_shuffles(((v, "a") for v in LARGE), limits=limits),
    "common_supersequences": lambda limits: sf.common_supersequences(iter(LARGE), limits=limits),
    "common_scattered_factors": lambda limits: sf.common_scattered_factors(iter(LARGE), limits=limits),
    "by_intersection": lambda limits: sf.paper.recover_by_intersection(W, iter(LARGE), limits=limits),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_an_endless_iterable_meets_both_limits(name):
    with pytest.raises(sf.LimitError, match="memory limit of 2 MiB"):
        ENDLESS[name](sf.Limits(memory=2**21))
    with pytest.raises(sf.LimitError, match="time limit"):
        ENDLESS[name](sf.Limits(seconds=0.05))


def test_an_endless_iterable_that_is_not_kept_meets_the_time_limit():
    for call in (LARGE.issuperset, sf.WordSet(["ab"]).isdisjoint, sf.WordSet(["ab"]).difference):
        with pytest.raises(sf.LimitError, match="time limit"):
            call(iter(LARGE), limits=sf.Limits(seconds=0.05))


def test_steps_share_a_running_clock_also_in_another_process():
    limits = running(sf.Limits(seconds=0.05))
    assert running(limits) is limits.within(60) is limits
    with pytest.raises(sf.LimitError, match="time limit"):
        sf.complement(W, U, limits=limits)
    for later in (limits, pickle.loads(pickle.dumps(limits)), limits.within(60), limits.after(0)):
        with pytest.raises(sf.LimitError, match=r"time limit of 0\.05 s"):
            sf.complement("ab", "a", limits=later)


def test_a_claim_is_held_to_the_limits_of_its_search(run):
    hoard = []
    for claim in (lambda w, u: sf.complement(W, U), lambda w, u: hoard.append(b"x" * 2**21) or True):
        with pytest.raises(sf.LimitError, match="memory limit of 16 MiB"):
            sf.research.counterexample(claim, "ab", 5, limits=sf.Limits(memory=2**24))
    with pytest.raises(sf.LimitError, match="time limit"):
        sf.research.counterexample(lambda w, u: sf.complement(W, U), "ab", 5, limits=sf.Limits(seconds=0.05))
    assert sf.complement("ab", "a") == {"b"}
    done = run("verify", "R1", "--max-memory", "1K")
    assert (done.returncode, done.stderr.split("; ")[-1]) == (3, "raise it with --max-memory\n")


@pytest.mark.parametrize("bad", [0, -1, float("nan"), "2G", True])
def test_bad_limits(bad):
    for name in ("memory", "seconds"):
        with pytest.raises(sf.InputError, match=name):
            sf.Limits(**{name: bad})
    with pytest.raises(sf.InputError, match="Limits"):
        sf.complement("a", "a", limits=bad)


def test_limits_too_large_to_matter():
    assert sf.complement("ab", "a", limits=sf.Limits(memory=10**400, seconds=10**400)) == {"b"}
    assert sf.complement("ab", "a", limits=sf.Limits(memory=float("inf"), seconds=float("inf"))) == {"b"}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.parametrize(
    "options", [["--sample", "1"], ["--count"], ["--sample", "1", "--max-memory", "100G"]]
)
def test_an_explosion_under_ulimit_ends_in_status_3(options):
    import resource

    done = subprocess.run(
        [sys.executable, "-m", "scatfact", "complement", W, U, *options],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 * 2**20,) * 2),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (3, "")
    assert "memory limit" in done.stderr
    assert "--max-memory" in done.stderr
    assert "Traceback" not in done.stderr


def test_ctrl_c_ends_a_command_in_status_130(interrupted):
    ending = interrupted("-m", "scatfact", "complement", W[:200], U[:66], "--all")
    assert ending == (130, "scatfact: interrupted\n")


V1_CACHE = "total_rss 300\ntotal_inactive_file 50\ntotal_active_file 20\ntotal_shmem 30"
V2_CACHE = "anon 290\nfile 100\nshmem 30\ninactive_file 50\nactive_file 20\nslab_reclaimable 10"


@pytest.mark.parametrize(
    ("membership", "folder", "files", "room"),
    [
        ("0::", "", {"max": 1000, "high": "max", "current": 400}, [600]),
        ("0::", "", {"max": 1000, "high": 700, "current": 400}, [300]),
        ("0::", "", {"max": "max", "high": 700, "current": 400, "stat": V2_CACHE}, [380]),
        ("0::", "", {"max": "max", "high": "max", "current": 400}, []),
        ("4:cpu,memory:", "memory", {"limit_in_bytes": 1000, "usage_in_bytes": 400, "stat": V1_CACHE}, [670]),
    ],
)
def test_the_limits_of_a_parent_cgroup_count_but_not_its_caches(membership, folder, files, room, tmp_path):
    (tmp_path / "cgroup").write_text(f"{membership}/jobs/one\n2:pids:/other\n")
    (tmp_path / folder / "jobs" / "one").mkdir(parents=True)
    for name, content in files.items():
        (tmp_path / folder / "jobs" / f"memory.{name}").write_text(f"{content}\n")
    assert list(cgroups.memory_room(str(tmp_path / "cgroup"), str(tmp_path))) == room
