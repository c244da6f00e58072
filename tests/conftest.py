import os
import re
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=HealthCheck,
)
settings.register_profile("light", settings.get_profile("seeded"), max_examples=15)
settings.load_profile("seeded")
signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with Ctrl-C ignored
# These start other programs, draw, wait, or try all words up to some length. So do all that take `run`.
SLOW = re.compile(
    r"test_(bounds|cluster|docs|extremal|limits|option_pairs|parallel|progress|reading_back|waiting)\.py"
    r"|notebook|picture|sympy|a_cluster|ctrl_c|waiting|slow|long_line|small|short_|exhaustive"
)


def pytest_addoption(parser):
    parser.addoption("--every", type=int, default=1, metavar="N", help="run only every Nth selected test")
    parser.addoption("--quick", action="store_true", help="run one case of each test that is not slow")


def pytest_configure(config):
    if config.getoption("quick"):
        settings.load_profile("light")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        first_cases = {}
        for item in items:
            if not (SLOW.search(item.nodeid) or "run" in getattr(item, "fixturenames", ())):
                first_cases.setdefault(item.nodeid.partition("[")[0], item)
        items[:] = first_cases.values()
    items[:] = items[:: config.getoption("every")]


def pytest_make_parametrize_id(val, argname):
    """Keep data out of names, which must be short on Windows and alike in all processes: gzip adds a time."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 200) else None


def without_signs_of_life(errors):
    """Standard error without the lines that only a slow or busy machine gets."""
    return re.sub(r"(?m)^(.*: still working after \d|still working on ).*\n", "", errors)


def pytest_runtest_setup(item):
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        pytest.skip("needs a POSIX system")


@pytest.fixture(scope="session")
def run():
    """Run the command line in a process of its own, as a user would."""

    def run(*arguments, stdin=None, cwd=None):
        done = subprocess.run(
            [sys.executable, "-m", "scatfact", *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin or b"",
            cwd=cwd,
            capture_output=True,
            timeout=180,
        )
        done.stdout, done.stderr = done.stdout.decode(), without_signs_of_life(done.stderr.decode())
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Write a file in the current folder, and give the argument that names it."""
    monkeypatch.chdir(tmp_path)

    def save(content, name="f"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return f"@{name}"

    return save


# Windows sends Ctrl-C to a whole console, so this runs in one of its own, and the program under it.
PRESS_CTRL_C = """
import ctypes, os, signal, subprocess, sys
ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
signal.signal(signal.SIGINT, lambda *_: None)
program = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, stderr=sys.stderr)
program.stdout.readline()
os.kill(0, signal.CTRL_C_EVENT)
program.communicate()
sys.exit(program.returncode)
"""


@pytest.fixture(scope="session")
def interrupted():
    """Run Python, and press Ctrl-C at its first line of output. Gives its status and its standard error."""

    def interrupted(*arguments):
        command = [sys.executable, *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        if sys.platform == "win32":
            command = [sys.executable, "-c", PRESS_CTRL_C, *command]
            process = subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW, **pipes)
        else:
            process = subprocess.Popen(
                command,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                **pipes,
            )
            process.stdout.readline()
            os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=120)[1]  # an orphan would hold the pipes open
        return process.returncode, without_signs_of_life(errors)

    return interrupted
