import os
import subprocess
import sys

import pytest

from scatfact.errors import InputError
from scatfact.formats.streams.saving import atomic_output
from scatfact.system import ENDING_SIGNALS


def save(path, content=b"new", **options):
    with atomic_output(path, **options) as file:
        file.write(content)


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"old")
    return path


def test_the_name_changes_hands_only_at_the_end_and_keeps_its_permissions(old):
    old.chmod(0o640)
    mode = old.stat().st_mode
    with atomic_output(old) as file:
        file.write(b"new")
        file.flush()
        assert old.read_bytes() == b"old"
    assert (old.read_bytes(), old.stat().st_mode, os.listdir(old.parent)) == (b"new", mode, ["out"])


def test_a_reader_may_have_the_old_file_open_for_a_while(old, monkeypatch):
    with old.open("rb") as reader:
        monkeypatch.setattr("time.sleep", lambda _: reader.close())  # Windows has to wait for it
        save(old)
    assert old.read_bytes() == b"new"


def test_a_locked_target_keeps_both_results(old, monkeypatch):
    def replace(source, target):
        if os.path.basename(target) == "out":
            raise PermissionError(13, "Access is denied")
        os.rename(source, target)

    monkeypatch.setattr("os.replace", replace)
    monkeypatch.setattr("time.sleep", lambda _: None)
    with pytest.raises(InputError, match="Access is denied; the result is in") as raised:
        save(old)
    (spare,) = old.parent.glob("new-*-out")
    assert (old.read_bytes(), spare.read_bytes(), spare.name in str(raised.value)) == (b"old", b"new", True)


def test_an_invalid_write_is_not_taken_for_a_closed_pipe(old):
    with pytest.raises(InputError, match="cannot write"), atomic_output(old):
        raise OSError(22, "Invalid argument")


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ConnectionError])
def test_a_failure_leaves_the_old_file_and_no_draft(old, failure):
    with pytest.raises(failure), atomic_output(old):
        raise failure
    assert (old.read_bytes(), os.listdir(old.parent)) == (b"old", ["out"])


@pytest.mark.parametrize("number", ENDING_SIGNALS)  # Ctrl-Break is one on Windows
def test_a_terminated_process_leaves_no_draft(old, number):
    code = "from scatfact.formats.streams.saving import *\n"
    code += f"signal.signal({number:d}, signal.SIG_DFL)\n"  # nohup ignores one
    code += f"with atomic_output('out'): signal.raise_signal({number:d})"
    status = subprocess.run([sys.executable, "-c", code], cwd=old.parent).returncode
    assert status == (3 if sys.platform == "win32" else -number)
    assert (old.read_bytes(), os.listdir(old.parent)) == (b"old", ["out"])


@pytest.mark.posix
def test_a_full_disk_is_named(old):
    import resource

    code = (
        "from scatfact.formats.streams.saving import *\nwith atomic_output('out') as f: f.write(bytes(2000))"
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", code],
        cwd=old.parent,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert b"InputError: cannot write out: File too large" in done.stderr
    assert (old.read_bytes(), os.listdir(old.parent)) == (b"old", ["out"])


@pytest.mark.parametrize("link", [pytest.param(os.symlink, marks=pytest.mark.posix), os.link])
def test_an_input_is_refused_under_any_name(old, link):
    link(old, old.parent / "alias")
    with pytest.raises(InputError, match="also an input"):
        save(old.parent / "alias", inputs=["missing", old])
    assert old.read_bytes() == b"old"


@pytest.mark.posix
def test_a_symbolic_link_is_written_through(old):
    alias = old.parent / "alias"
    alias.symlink_to(old)
    save(alias)
    assert alias.is_symlink()
    assert old.read_bytes() == b"new"


@pytest.mark.posix
def test_a_named_pipe_stays_one(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    save(tmp_path / "pipe")
    assert os.read(reader, 10) == b"new"
    os.close(reader)


@pytest.mark.parametrize(("name", "cause"), [("", "empty"), (".", "a folder"), ("no/such", "no folder no")])
def test_bad_names(name, cause):
    with pytest.raises(InputError, match=cause):
        save(name)
