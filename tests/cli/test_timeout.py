"""--timeout holds for the whole command. Without it, none of these would end for hours."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from inprocess import scatfact

from scatfact.cli.app import COMMANDS
from scatfact.limits import timer

ENDLESS = ["--mask", "(a+)+$"]
ARGUMENTS = {
    "describe": ["@f", *ENDLESS],
    "factors": ["@f", 1, *ENDLESS],
    "profile": ["--reference", "f", "f", *ENDLESS],
    "reconstruct": ["reads.fa", "--cluster", "(a+)+$"],
    "verify": ["--max-length", 40, "-j", 1],
    "extremal": [44, "--force", "-j", 1],
}


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "batch"])  # it times each row
def test_every_command_stops(run, saved, command):
    saved("a" * 80 + "!\n")
    saved(">" + "a" * 80 + "!\nACGT\n", "reads.fa")
    done = run(command, *ARGUMENTS.get(command, ["@f", "@f", *ENDLESS]), "--timeout", 0.05)
    assert done.returncode == 3, done
    assert "the time limit of 0.05 s was reached" in done.stderr + done.stdout


def test_no_timer_outlives_its_command(monkeypatch):
    scatfact("complement", "ab", "a")  # so that no import counts against the time
    monkeypatch.setattr(timer, "_GRACE", 0)
    handler = signal.getsignal(signal.SIGINT)
    assert scatfact("complement", "ab", "a", "--timeout", 1).stdout == "b\n"
    time.sleep(1.2)
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize("seconds", ["inf", "1e30"])
def test_a_limit_that_no_timer_holds(seconds):
    assert scatfact("complement", "ab", "a", "--timeout", seconds).stdout == "b\n"


def test_a_command_may_run_on_another_thread():
    with ThreadPoolExecutor() as threads:
        assert threads.submit(scatfact, "complement", "ab", "a", "--timeout", 60).result().stdout == "b\n"


@pytest.mark.posix
def test_waiting_for_input_counts():
    command = [sys.executable, "-m", "scatfact", "complement", "-", "a", "--timeout", "0.1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        assert child.wait(120) == 3
