import json
from math import comb

from scatfact.best_alignments import alignments
from scatfact.limits import running
from scatfact.render.alignment_report import AlignmentReport


def text_of(w, read, width=100, **options):
    return AlignmentReport(w, read, alignments(w, read), 5, running(None)).text(width, **options)


def test_text(run):
    done = run("explain", "ACGTTTGCA", "ACTTGGA", "--max-edits", 3)
    lines = [line.split() for line in done.stdout.splitlines()]
    assert done.returncode == 0
    for line in ("edits 3", "alignments 4", "#1 2=2D3=1X1=", "#1 ==DD===X=", "3 100% . . G", "8 25% 75% . C"):
        assert line.split() in lines


def test_json_has_the_same_keys_past_max_edits(run):
    found = json.loads(run("explain", "ACGTTTGCA", "ACTTGGA", "--max-edits", 3, "--json", "--top", 1).stdout)
    assert (found["edits"], found["alignments"], found["cigars"]) == (3, "4", ["2=2D3=1X1="])
    assert found["deleted"] == list("004111010")
    assert found["lost"] == {"2": {"size": "2", "words": ["GC"]}}
    done = run("explain", "ACGTTTGCA", "ACTTGGA", "--max-edits", 2, "--json")
    assert (done.returncode, json.loads(done.stdout).keys()) == (1, found.keys())
    assert "more than 2 edits" in done.stderr


def test_a_part_past_a_limit_is_named_and_the_rest_is_given(run):
    done = run("explain", "a" * 600, "a" * 300, "--max-edits", 300, "--max-memory", "2M", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["alignments"], found["deleted"]) == (3, str(comb(600, 300)), None)
    assert "Not computed: the edits at each position" in done.stderr


def test_picture_and_refusals(run, tmp_path):
    assert run("explain", "ACGT", "AGGGT", "--max-edits", 2, "-o", tmp_path / "p.svg").returncode == 0
    assert "Substituted" in (tmp_path / "p.svg").read_text()
    done = run("explain", "ACGT", "AGT", "--max-edits", 2, "--latex")
    assert done.returncode == 2
    assert "cannot be combined" in done.stderr


def test_free_ends_fewest_gaps_and_a_wildcard(run, tmp_path):
    words = "explain", "ACNNTGCATTAG", "TTACGATGCATAGC", "--max-edits", 1
    done = run(*words, "--free-ends", "read", "--wildcard", "N", "--fewest-gaps")
    lines = [line.split() for line in done.stdout.splitlines()]
    for line in ("#1 2S8=1D3=1S", "#1 ========D===", "read ACGATGCA TAG", "9 50% . . T"):
        assert line.split() in lines
    assert "with --free-ends read it aligns with 1 edit" in run(*words, "--wildcard", "N").stderr
    assert "with --wildcard N it matches" in run(*words).stderr
    assert "changes nothing" in run(*words, "--wildcard", "X").stderr
    assert "--fewest-gaps needs --max-edits" in run("explain", "ab", "a", "--fewest-gaps").stderr
    fragment = "explain", "GGGGACTTCAGGG", "ACTCA", "--max-edits", 1, "--free-ends", "reference"
    assert "position     5\nw            ACTTCA\n" in run(*fragment).stdout
    assert run(*fragment, "-o", tmp_path / "p.svg").returncode == 0


def test_insertions_and_empty_words():
    assert "     end        .            .      200%" in text_of("a", "abc").splitlines()
    assert "alignments   1" in text_of("", "")
    assert "#1           2I" in text_of("", "ab")


def test_letters_stay_text_and_lines_fit():
    assert "\x1b" not in text_of("a\x1bb", "a\x1b\x07")
    assert max(map(len, text_of("ACGT" * 60, "ACT" * 60, 60).splitlines())) <= 60
    assert "       2   X  read  ->  write" in text_of(("open", "read"), ("open", "write"), down=True)
    assert "first 10 positions" in text_of("ab" * 20, "ab" * 19, most=10)
