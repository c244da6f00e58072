"""Exports are loaded into the real programs."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import scatfact as sf

AWKWARD = ["a b", "@0@", "0", "\t", '"', "\\", "<eps>", "&lt;", "\\N", "é", "?"]


def call(*command, text=""):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def in_foma(words, tmp_path, *commands):
    (tmp_path / "set.att").write_text(words.to_att(), encoding="utf-8")
    (tmp_path / "script").write_text("\n".join([f"read att {tmp_path / 'set.att'}", *commands, ""]))
    return call("foma", "-f", str(tmp_path / "script"))


def test_foma_lists_the_same_words(tmp_path):
    printed = in_foma(sf.complement("alfalfa", "ala"), tmp_path, "print words")
    assert sorted(printed.split()[-4:]) == ["alff", "falf", "flfa", "lfaf"]


def test_foma_computes_an_equivalent_automaton(tmp_path):
    w, u = "abbabaabbaababba" * 3, "abbabaabba"
    deleter = " ".join(f"{letter}:0 ?*" for letter in u)
    printed = in_foma(
        sf.complement(w, u),
        tmp_path,
        "define Ours;",
        f"define Theirs [{{{w}}} .o. [?* {deleter}]].l;",
        "regex [Ours - Theirs] | [Theirs - Ours];",
    )
    figures = re.findall(r"(\d+) states?, \d+ arcs?, (\d+) path", printed)
    assert figures[-3] == figures[-2] == (str(sf.complement(w, u).states), str(sf.complement_size(w, u)))
    assert figures[-1][1] == "0"


@pytest.mark.parametrize("letters", [AWKWARD, [1, "1"], ["", "x" * 2000, "x" * 2001], list(range(256))])
def test_foma_keeps_awkward_letters_apart(letters, tmp_path):
    words = sf.WordSet([(letter, letter) for letter in letters])
    printed = in_foma(words, tmp_path, "minimize net")
    assert (
        f"{len(letters) + 2} states, {2 * len(letters)} arcs, {len(letters)} paths"
        in printed.splitlines()[-1]
    )


@pytest.mark.parametrize(("words", "paths"), [([], "0 paths"), ([""], "1 path")])
def test_foma_reads_the_smallest_sets(words, paths, tmp_path):
    assert paths in in_foma(sf.WordSet(words), tmp_path)


def test_the_documented_route_into_openfst(tmp_path):
    words = sf.complement([*AWKWARD, *AWKWARD], AWKWARD[:3])
    symbols = call(
        "awk", 'BEGIN { print "<eps> 0" } NF > 2 && !seen[$3]++ { print $3, ++n }', text=words.to_att()
    )
    (tmp_path / "set.syms").write_text(symbols, encoding="utf-8")
    tables = [f"--{side}symbols={tmp_path / 'set.syms'}" for side in "io"]
    call("fstcompile", *tables, "-", str(tmp_path / "set.fst"), text=words.to_att())
    info = call("fstinfo", str(tmp_path / "set.fst"))
    assert re.search(rf"# of states +{words.states}\n", info)
    assert re.search(r"# of input epsilons +0\n", info)


def test_graphviz_draws_letters_as_text():
    words = sf.WordSet([(letter,) for letter in AWKWARD])
    drawing = ElementTree.fromstring(call("dot", "-Tsvg", text=words.to_dot()))
    labels = {element.text for element in drawing.iter("{http://www.w3.org/2000/svg}text")}
    assert labels == {
        "1",
        "a\\u{20}b",
        "\\u{40}0@",
        "0",
        "\\u{9}",
        '"',
        "\\",
        "\\u{3c}eps>",
        "&lt;",
        "\\N",
        "é",
        "?",
    }


def test_graphviz_reads_the_empty_set():
    assert "<svg" in call("dot", "-Tsvg", text=sf.WordSet().to_dot())
