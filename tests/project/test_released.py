"""What was released keeps working: names, parameters, flags, module paths and pickled results."""

import pickle
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import interface
import pytest
import stubs

import scatfact as sf
from scatfact._moved import MOVED
from scatfact.paper.claims import find_claims, verify

HERE = Path(__file__).parents[1]
OLD_PATHS = {
    "batch": "Reads",
    "cluster": "connect",
    "export": "att_text",
    "memory": "default_memory",
    "notation": "Notation",
    "numerals": "digits",
    "parallel": "workers",
    "pickling": "pack",
    "process_pool": "ProcessPool",
    "sampling": "distinct_ranks",
    "saving": "atomic_output",
    "sieve": "Sieve",
}


def test_no_name_parameter_or_flag_is_lost():
    released = interface.recorded().items()
    assert [name for name, old in released if not interface.keeps(name, old, interface.described(name))] == []


def test_the_record_is_complete():
    assert interface.current().items() <= interface.recorded().items(), "run: python tests/interface.py"


@pytest.mark.parametrize(
    "new", [["w"], ["u", "w"], ["w", "v"], ["w", "u", "k"], ["w", "keyword u"], ["w", "u", "keyword k"]]
)
def test_a_break_is_noticed(new):
    assert not interface.keeps("f", ["w", "u"], new)


@pytest.mark.parametrize(("module", "name"), OLD_PATHS.items())
def test_an_old_path_gives_the_moved_module_itself(module, name):
    moved = import_module(f"scatfact.{module}")
    assert moved is sys.modules[moved.__name__] is getattr(sf, module)
    assert pickle.loads(f"cscatfact.{module}\n{name}\n.".encode()) is getattr(moved, name)


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_every_forwarded_path_leads_to_its_module(old, new):
    assert import_module(old) is import_module(new)
    name = next(
        name for name, value in vars(sys.modules[new]).items() if getattr(value, "__module__", "") == new
    )
    assert pickle.loads(f"c{old}\n{name}\n.".encode()) is getattr(sys.modules[new], name)


def test_importing_loads_no_plumbing():
    code = "import sys, scatfact; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert not re.findall(r"scatfact\.(?:cli|formats|reads|render|workers|research)|Bio|rich|click", loaded)


def test_stored_results_open_whole():
    stored = pickle.loads((HERE / "fixtures" / "results-v1.pickle").read_bytes())
    assert stored.pop("error").args == ("stopped",)
    assert stored == {
        "limits": sf.Limits(memory=2**30, seconds=10),
        "spent": sf.Limits(seconds=10),
        "arches": sf.arch_factorization("aabcbccaab"),
        "overlaps": sf.alpha_beta_factorization("aabcbccaab"),
        "maximum": sf.research.max_complement(8),
        "explanation": sf.render.explain("peelwheel", "peel"),
        "intersection": sf.paper.recover_by_intersection("abab", ["ab"]),
        "verdict": next(verify(find_claims(["iota2"]))),
    }
    assert repr(stored["explanation"]) == repr(sf.render.explain("peelwheel", "peel"))
    assert sf.complement("ab", "a", limits=stored["limits"].after(1)) == {"b"}
    with pytest.raises(sf.LimitError, match="time limit of 10 s"):
        sf.complement("ab", "a", limits=stored["spent"])


def test_stored_limits_with_threads_open_whole():
    stored = pickle.loads((HERE / "fixtures" / "limits-v2.pickle").read_bytes())
    assert (stored.memory, stored.seconds, stored.threads) == (2**30, 10, 3)


@pytest.mark.parametrize("package", [sf, sf.paper])
def test_a_stub_is_what_its_package_gives(package):
    saved = Path(package.__file__).with_suffix(".pyi").read_text(encoding="utf-8")
    assert saved == stubs.stub(package), "run: python tools/stubs.py"


def test_every_public_name_is_listed_before_it_is_used():
    code = "import scatfact; print(*dir(scatfact))"
    listed = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert listed == sorted([*sf.__all__, "paper", "render", "research", "__version__"])
    assert all(hasattr(sf, name) for name in listed)
    assert not hasattr(sf, "no_such_name")


def test_the_typed_script_runs_and_calls_every_public_function():
    import typed_script

    text = Path(typed_script.__file__).read_text()
    for package in (sf, sf.paper, sf.render, sf.research):
        prefix = package.__name__.replace("scatfact", "sf")
        functions = [name for name in package.__all__ if name.islower()]
        assert [name for name in functions if f"{prefix}.{name}(" not in text] == []
