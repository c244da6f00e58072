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
settings.load_profile("seeded")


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
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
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
