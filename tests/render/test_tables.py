"""The dynamic-programming table as text, JSON and LaTeX."""

import json
import re
import shutil
import string
import subprocess

import oracles
import pytest

import scatfact as sf
from scatfact.render import latex_table, text_table
from scatfact.render.table import Table
from scatfact.research import closed_form

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext"
)


def test_each_cell_is_the_complement_of_two_prefixes():
    for w in oracles.words_up_to("ab", 5):
        for u in oracles.words_up_to("ab", 3):
            if not oracles.embeds(w, u):
                continue
            for i, row in enumerate(Table(w, u, None).rows):
                for j, cell in enumerate(row):
                    assert cell.words == [v or "ε" for v in sorted(oracles.complement(w[:j], u[:i]))]
                    ends_here = any(e[-1:] == (j - 1,) for e in oracles.embeddings(w[:j], u[:i]))
                    assert cell.from_diagonal == ends_here


def test_bands_fit_the_width_and_lose_no_word():
    w, u = "abracadabracadabra", "abra"
    narrow, wide = (text_table(w, u, width=width).split("Row i")[0] for width in (60, 1000))
    assert max(map(len, narrow.splitlines())) <= 60 < max(map(len, wide.splitlines()))
    words = re.compile(r"(\w+)[,}]")
    assert sorted(words.findall(narrow)) == sorted(words.findall(wide))
    assert set(words.findall(narrow)) > oracles.complement(w, u)


def test_long_letters_get_names():
    text = text_table(["open file", "close file", "open file"], ["open file"])
    assert "{bab}" in text
    assert text.endswith("a = close file\nb = open file")


def test_json(run):
    table = json.loads(run("explain", "aba", "a", "--table", "--json").stdout)["table"]
    assert table == [[[""], ["a"], ["ab"], ["aba"]], [[], [""], ["b"], ["ab", "ba"]]]


@pytest.mark.parametrize(
    ("w", "u", "limit"), [("a" * 61, "a", "60 letters"), ("ab" * 30, "ab" * 10, "10,000 words")]
)
def test_a_large_table_is_refused(run, w, u, limit):
    done = run("explain", w, u, "--table")
    assert (done.returncode, done.stdout) == (3, "")
    assert limit in done.stderr


def test_no_embedding_has_no_table():
    with pytest.raises(sf.InputError, match="does not embed"):
        text_table("ab", "ba")


def compiled(source, folder):
    """The text of the PDF, which must have lost no character and run past no margin."""
    (folder / "t.tex").write_text(source, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "t"], cwd=folder, input=b"", capture_output=True)
    log = (folder / "t.log").read_text(errors="replace")
    assert done.returncode == 0, log
    assert not re.search("Missing character|Overfull|invalid in math", log), log
    return subprocess.run(
        ["pdftotext", "t.pdf", "-"], cwd=folder, capture_output=True, encoding="utf-8"
    ).stdout


@needs_latex
@pytest.mark.parametrize(
    ("w", "u", "shown"),
    [
        (string.punctuation + "--<<,,", "$\\", string.punctuation + "--<<,,"),
        (r"\end{document}^^41", "{", r"\end{document}^^41"),
        ("é漢\x1bĦ", "漢", r"é \u6f22 \u001b \u0126"),
        (["[x] 100%", "a & b " * 60, "αβ λ"], ["αβ λ"], "[x] 100%"),
        ("", "", "column"),
        ("abc" * 9, "ab", "abc" * 9),
    ],
    ids=["punctuation", "commands", "unicode", "lines", "empty", "many pages"],
)
def test_latex_compiles_and_keeps_the_letters(tmp_path, w, u, shown):
    assert shown in compiled(latex_table(w, u), tmp_path)


@needs_latex
def test_every_latin_and_greek_letter_compiles(tmp_path):
    letters = "".join(map(chr, [*range(0xA1, 0x180), *range(0x391, 0x3CA)]))
    tokens = [letters[start : start + 10] for start in range(0, len(letters), 10)]
    assert "ÉÊ" in compiled(latex_table(tokens, []), tmp_path)


@pytest.mark.parametrize(
    ("letter", "written"),
    [
        *((sign, f"\\{sign}") for sign in "#$%&_{}"),
        ("\\", r"\textbackslash{}"),
        ("^", r"\textasciicircum{}"),
        ("~", r"\textasciitilde{}"),
        ("-", "{-}"),
    ],
)
def test_latex_escapes_each_special_letter(letter, written):
    """This needs no pdflatex."""
    for source in (latex_table(f"x{letter}y", "x"), closed_form(f"{letter}y", "y").latex()):
        assert f"{written}y" in source
        assert f"{letter}y" not in source.replace(f"{written}y", "").replace(r"\texttt{y", "")


def test_latex_escapes_the_legend_of_long_letters():
    source = latex_table([r"\input{secret} 5%", "b"], ["b"])
    assert r"\textbackslash{}input\{secret\}" in source
    assert r"\input" not in source
    assert "5%" not in source
