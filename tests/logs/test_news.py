"""A mask must not hide a difference that matters, and must not cry wolf."""

import io
import warnings

import pytest
from inprocess import scatfact

import scatfact as sf


def news(line, own, **options):
    w, job = (sf.read_log(io.StringIO(text), **options or {"mask_numbers": True}) for text in (line, own))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert sf.take_out(w, job) is not None
    return "".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("form", "theirs", "ours"),
    [
        ("10:00:02 POST /pay {} 31ms", 500, 200),
        ('10.0.0.1 - - [03/Mar/2024:10:00:02 +0000] "GET / HTTP/1.1" {} 51234', 404, 200),
        ("worker exit code {}", 137, 0),
        ("Mar 3 10:00:02 exited with {}.", 3, 0),
        ("done status={} took=3ms", 503, 200),
        ("done (rc:{})", -1, 0),
        ("called exit({})", 1, 0),
        ("failed with error {}", "0x80070005", "0x00000000"),
        ("returned {} success", 204, 200),
        ("10:00:02 lookup {}", "E404", "E200"),
        ("10:00:02 [{}] GET /pay", 500, 200),
    ],
)
def test_news_is_named(form, theirs, ours):
    assert (
        f"{theirs}" in news(form.format(theirs), form.format(ours)).split("line 1: ")[1].split(" where ")[0]
    )


@pytest.mark.parametrize("options", [{"mask_numbers": True}, {"masks": [r"\d+"]}])
@pytest.mark.parametrize(
    "form",
    [
        *(
            "10:00:{} up",
            "2024-03-{}T10:00:00Z up",
            "Mar {} 10:00:00 up",
            "{} Mar 2024 up",
            "17000000{}.5 up",
        ),
        *(
            "[{}] up",
            "cron[{}]: up",
            "up pid={}",
            "up for thread {}",
            "up txn={},",
            "up requestId={}",
            "up #{}",
        ),
        *("up on 10.0.0.{}", "GET /item/{}", "up invoice 22{}", "up worker-{}"),
        *("up in {}ms", "up in {} ms", "read {} rows", "up {}%", "up size={}", "load 0.{}", "up {}MB/s"),
    ],
)
def test_times_ids_and_measures_are_no_news(form, options):
    assert not news(form.format(12), form.format(27), **options)


@pytest.mark.parametrize(
    ("form", "values", "is_news"),
    [
        ("{} INFO served", range(140, 152), False),
        ("{} INFO served", [500, *[200] * 11], True),
        ("exit code {}", range(140, 152), True),
        ("[{}] up", [731], False),
    ],
)
def test_a_number_that_varies_from_line_to_line_is_no_news_unless_its_name_says_so(form, values, is_news):
    assert bool(news("\n".join(map(form.format, values)), form.format(200))) == is_news


def test_cells_and_later_lines_of_one_shape():
    table = "ts,user,op,result\n{},{},pay,{}\n"
    found = news(table.format(1, "ann", "FAILED"), table.format(2, "bob", "PASSED"), columns=["op"])
    assert found.endswith("line 2: result 'FAILED' where U has 'PASSED'")
    log, job = (
        "".join(f"{t}:00:00 GET {code}\n" for code in codes)
        for t, codes in ((1, [200] + [500] * 12), (2, [200] * 13))
    )
    found = news(log, job)
    assert ("in 12 lines" in found, "line 1:" in found, found.endswith("and 2 more")) == (True, False, True)


@pytest.mark.parametrize("command", ["complement --as-log", "complement --count", "explain"])
def test_commands_name_the_lines_that_the_job_must_take(saved, command):
    log, job = saved("ping 1\nping 2\nPOST 500\nexit 137\n"), saved("ping 1\nPOST 200\nexit 0\n", "u")
    done = scatfact(*command.split(), log, job, "--mask-numbers")
    assert (done.status, done.stderr.count("where U has")) == (0, 2)
    assert "f, line 3: '500' where U has '200'\n  f, line 4: '137' where U has '0'" in done.stderr


@pytest.mark.parametrize(
    ("field", "is_linked"),
    [("10:00:01.5", False), ("2024-03-01T10:00Z", False), ("node1:22", True), ("00:11:22:33:44:55", True)],
)
def test_times_are_not_linked_but_addresses_are(field, is_linked):
    log = sf.read_log(io.StringIO(f"{field} up\n{field} down\n"), mask_numbers=True)
    assert bool(sf.take_out(log, log, linked=True).links) == is_linked


@pytest.mark.parametrize("mode", ["--as-log", "--count"])
def test_a_missing_line_hides_no_news(saved, mode):
    log, job = saved("POST 500\nexit 0\n"), saved("retry 1\nPOST 200\nexit 0\n", "u")
    done = scatfact("complement", log, job, "--mask-numbers", "--allow-missing", mode)
    assert done.stderr.count("where U has") == done.stderr.count("f, line 1: '500' where U has '200'") == 1
