"""A result is written whole, or the command fails, whatever its standard streams are."""

import errno
import os
import shlex
import subprocess
import sys

import pytest

from scatfact import system

LONG = f"complement {'ab' * 12} {'a' * 6}"


def shell(line, folder, **environment):
    line = line.replace("scatfact", f"{shlex.quote(sys.executable)} -B -m scatfact")
    return subprocess.run(
        line, shell=True, cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )


@pytest.mark.posix
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    "arguments", [LONG, f"{LONG} --json", f"complement {'a' * 9000} a", "batch pairs.csv -j 1"]
)
def test_a_full_disk_is_an_error(tmp_path, arguments, unbuffered):
    (tmp_path / "pairs.csv").write_text("w,u\n" + "abab,ab\n" * 500)
    done = shell(f"ulimit -f 4; scatfact {arguments} >out", tmp_path, PYTHONUNBUFFERED=unbuffered)
    assert (done.returncode, "File too large" in done.stderr) == (2, True), done


@pytest.mark.posix
@pytest.mark.parametrize("redirection", ["2>&-", "2</dev/null"])
def test_notes_that_cannot_be_written_leave_the_result_alone(tmp_path, redirection):
    done = shell(f"scatfact complement abab ab --limit 2 --limit 1 {redirection}", tmp_path)
    assert (done.returncode, done.stdout) == (0, "ab\n")


@pytest.mark.posix
def test_closed_output_is_an_error_unless_the_result_goes_elsewhere(tmp_path):
    done = shell("scatfact complement abab ab >&-", tmp_path)
    assert (done.returncode, done.stderr) == (2, "scatfact: input or output: Bad file descriptor\n")
    assert shell("scatfact complement abab ab --export left.att >&-", tmp_path).returncode == 0


def test_on_windows_only_a_pipe_can_be_closed(tmp_path, monkeypatch):
    invalid = OSError(errno.EINVAL, "Invalid argument")
    reader, writer = os.pipe()
    with (
        open(tmp_path / "f", "w") as file,
        open(reader),
        open(writer, "w") as pipe,
        monkeypatch.context() as m,
    ):
        m.setattr(sys, "platform", "win32")
        for stream in (file, pipe):
            m.setattr(sys, "stdout", stream)
            assert system.is_closed_pipe(invalid) == (stream is pipe)


def test_on_windows_stars_are_expanded(saved, monkeypatch):
    for name in ("b[1].fq", "a[1].fq", "c.fa"):
        saved("", name)
    with monkeypatch.context() as m:
        m.setattr(sys, "platform", "win32")
        found = [system.expanded(pattern) for pattern in ("*[1].fq", "*.gz", "-")]
    assert found == [["a[1].fq", "b[1].fq"], ["*.gz"], ["-"]]
