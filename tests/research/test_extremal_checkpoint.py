import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scatfact.errors import InputError
from scatfact.research import extremal_checkpoint, max_complement

FIXTURE = Path(__file__).parents[1] / "fixtures" / "checkpoint-v1.json"  # length 13 on 3 letters, half done


@pytest.fixture
def saved(tmp_path):
    return Path(shutil.copy(FIXTURE, tmp_path))


def finished_parts(path):
    return int(json.loads(path.read_text())["finished"], 16).bit_count()


def resume(path, n, letters):
    """The result, and how many parts were finished at each report."""
    reports = []
    return max_complement(n, letters, checkpoint=path, progress=lambda done, _: reports.append(done)), reports


def test_version_1_resumes(saved):
    expected = max_complement(13, 3)
    assert resume(saved, 13, 3) == (expected, list(range(7, 15)))
    assert resume(saved, 13, 3) == (expected, [14])
    assert list(saved.parent.iterdir()) == [saved]


def test_every_reported_part_is_saved(tmp_path):
    path, reports = tmp_path / "saved", []
    max_complement(14, checkpoint=path, progress=lambda done, _: reports.append((done, finished_parts(path))))
    assert reports == [(done, done) for done in range(finished_parts(path) + 1)]


def test_a_killed_run_resumes(tmp_path):
    path = tmp_path / "saved"
    script = "import os, sys; from scatfact.research import max_complement\n"
    script += "max_complement(21, checkpoint=sys.argv[1], progress=lambda done, _: done and os._exit(9))"
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    before = finished_parts(path)
    found, reports = resume(path, 21, 2)
    assert 0 < before == reports[0] < reports[-1]
    assert found == max_complement(21)


def with_false_record(text):
    content = json.loads(text)
    del content["sha256"]
    content["records"][4][0] += 1
    return json.dumps({**content, "sha256": extremal_checkpoint._digest(content)})


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda text: text[:200], "is damaged"),
        (lambda text: "", "is damaged"),
        (lambda text: "[" * 100_000, "is damaged"),
        (lambda text: text.replace('"finished": "', '"finished": "1'), "is damaged"),
        (with_false_record, "is damaged"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "format version 2"),
        (lambda text: '{"name": "my results"}', "is no checkpoint"),
        (lambda text: "[1]", "is no checkpoint"),
    ],
)
def test_a_bad_file_is_refused_and_left_alone(saved, spoil, reason):
    text = spoil(saved.read_text())
    saved.write_text(text)
    with pytest.raises(InputError, match=reason):
        max_complement(13, 3, checkpoint=saved)
    assert saved.read_text() == text


@pytest.mark.parametrize(("n", "letters"), [(12, 3), (13, 2)])
def test_another_search_is_refused(run, saved, n, letters):
    refused = run("extremal", n, "-k", letters, "--checkpoint", saved)
    assert refused.returncode == 2
    assert "length 13 on 3 letters" in refused.stderr
    assert saved.read_bytes() == FIXTURE.read_bytes()


def test_a_place_that_cannot_be_written_is_refused_before_any_work(tmp_path):
    for path, reason in ((tmp_path, "not a regular file"), (tmp_path / "no" / "file", "no folder")):
        with pytest.raises(InputError, match=reason):
            max_complement(13, checkpoint=path, progress=lambda *_: pytest.fail("it started"))
