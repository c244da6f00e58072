import io
import os
import random
import re
import subprocess
import sys
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import oracles
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from matplotlib import font_manager
from matplotlib.figure import Figure

import scatfact as sf
from scatfact.cli.commands.explain import command
from scatfact.render import figure
from scatfact.render.plots.lattice import Lattice

# A missing glyph or a collapsed layout is only a warning to matplotlib.
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def dna(length, taken):
    rng = random.Random(length)
    w = oracles.random_word(rng, "ACGT", length)
    return w, oracles.random_factor(rng, w, taken)


def svg_texts(picture):
    picture.save(file := io.BytesIO(), "svg")
    return [text.text for text in ElementTree.fromstring(file.getvalue()).findall(".//{*}text")]


def test_the_lattice_counts_the_embeddings_at_each_point():
    for w in oracles.words_up_to("ab", 6):
        for u in oracles.words_up_to("ab", 3):
            if not (embeddings := oracles.embeddings(w, u)):
                continue
            through, taking = np.zeros((2, len(u) + 1, len(w) - len(u) + 1))
            for embedding in embeddings:
                for read in range(len(w) + 1):
                    i = sum(position < read for position in embedding)
                    through[i, read - i] += 1 / len(embeddings)
                    taking[i, read - i] += (read in embedding) / len(embeddings)
            lattice = Lattice(w, u)
            assert np.allclose(lattice.through, through, atol=0)
            assert np.allclose(lattice.taking, taking, atol=0)


def test_shares_hold_where_counts_overflow_a_float():
    w, u = "a" * 1100 + "ba" * 30, "a" * 550 + "ba"
    total = sf.binomial(w, u)
    assert total > 2**1024
    assert np.allclose(Lattice(w, u).use, [count / total for count in sf.position_counts(w, u)])


def test_the_panels_show_the_right_numbers():
    w, u = "peelwheel", "peel"
    picture = figure(w, u)
    assert isinstance(picture, Figure)
    lattice, use, complements = picture.axes
    paths = Counter({(0.5, 0): 1})
    for start, end in sorted(edge.tolist() for edge in lattice.collections[0].get_segments()):
        paths[tuple(end)] += paths[tuple(start)]
    assert paths[9.5, 4] == 7
    assert lattice.lines[0].get_ydata().tolist() == [0, 1, 2, 2, 2, 2, 2, 3, 3, 4]
    heights = [box.vertices[:, 1].max() for box in use.collections[0].get_paths()]
    assert np.allclose(heights, np.array([7, 4, 4, 1, 0, 0, 3, 3, 6]) / 7)
    assert {"elwhe", "4 embeddings (57%)", "wheel"} <= {text.get_text() for text in complements.texts}
    assert picture._repr_png_()[0].startswith(b"\x89PNG")


@pytest.mark.parametrize(("length", "taken"), [(400, 120), (400, 380)])
def test_every_embedding_crosses_each_column_of_the_shading(length, taken):
    shares = figure(*dna(length, taken), top=0).axes[0].images[0].get_array()
    assert shares.shape == (min(taken, length - taken) + 1, length + 1)
    assert np.allclose(shares.sum(axis=0), 1, atol=0.01)


@pytest.mark.parametrize(
    ("w", "u"),
    [
        ("", ""),
        dna(50, 20),
        dna(100, 25),
        dna(140, 30),
        dna(1000, 400),
        dna(3000, 2990),
        (["x" * 99, "y z" * 30] * 9, ["x" * 99]),
    ],
    ids=lambda word: len(word),
)
def test_labels_stay_on_the_page_and_apart(w, u):
    picture = figure(w, u, top=2)
    picture.draw_without_rendering()
    labels = [*picture.texts, *(text for text in picture.axes[2].texts if len(text.get_text()) > 1)]
    labels += [axes.get_legend() for axes in picture.axes if axes.get_legend()]
    boxes = [label.get_window_extent() for label in labels]
    for index, box in enumerate(boxes):
        assert picture.bbox.contains(*box.min)
        assert picture.bbox.contains(*box.max)
        assert not box.count_overlaps(boxes[:index])


def test_a_few_lost_letters_show_in_a_long_word():
    (marks,) = figure("a" * 2000 + "b" + "a" * 999, "a" * 2999).axes[2].collections
    assert [segment[0, 0] for segment in marks.get_segments()] == [2001]


def test_letters_stay_text_in_svg():
    w = r"$\{%[<&$_^"
    assert f"w = {w}  (10 letters)" in svg_texts(figure(w, "$$"))
    texts = svg_texts(figure(["$x$", "<b>&amp;", "\x00\x1b", "\U0010ffff"], ["$x$"]))
    assert {"$x$", "<b>&amp;", r"\u0000\u001b", r"\U0010ffff"} <= set(texts)


def test_a_letter_is_drawn_or_spelled_out_whatever_the_fonts():
    texts = svg_texts(figure("漢𓀀a", "a"))
    assert {"漢", r"\u6f22"} & set(texts)
    assert {"𓀀", r"\U00013000"} & set(texts)


def test_a_missing_font_is_noted():
    picture = figure("a\U00018b00", "a")  # a letter of Khitan, for which few have a font
    drawn = set(svg_texts(picture))
    assert bool(picture.notes) == any(text.startswith("No installed font") for text in drawn)
    assert picture.notes or "\U00018b00" in drawn
    assert not figure("a\x1b\n", "a").notes


def test_a_cff_font_is_not_embedded_as_truetype(tmp_path, monkeypatch):
    pen = T2CharStringPen(600, None)
    pen.moveTo((0, 0))
    for corner in ((500, 0), (500, 500)):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "letter"], pen.getCharString())
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({0x18B01: "letter"})
    builder.setupCFF("AAA", {"FullName": "AAA", "FamilyName": "AAA"}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "AAA", "styleName": "Regular", "psName": "AAA"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path := str(tmp_path / "a.otf"))
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    font_manager.fontManager.addfont(path)
    for w, subtype in (("a\U00018b01", b"/Type3"), ("ab", b"/CIDFontType2")):
        figure(w, "a").save(file := io.BytesIO(), "pdf")
        assert set(re.findall(rb"/Type3|/CIDFontType2", file.getvalue())) == {subtype}


def long_lines(length, kinds):
    rng = random.Random(length)
    w = [
        f"host application[{rng.randrange(kinds)}]: the connection to the server was opened"
        for _ in range(length)
    ]
    return w, w[3::4]


@pytest.mark.parametrize(
    ("w", "u", "top"),
    [(*dna(140, 30), 5), (*dna(140, 30), 30), (*long_lines(30, 4), 5), (*long_lines(60, 4), 9)],
)
def test_no_two_captions_are_alike(w, u, top):
    texts = figure(w, u, top=top).axes[2].texts
    assert len({text.get_text() for text in texts if text.get_position()[0] == 0}) == top


def test_the_boxes_of_long_letters_have_names_and_a_key():
    w, u = long_lines(12, 3)
    lattice, _, complements = figure(w, u, top=1).axes
    key = [label.get_text().split(" = ") for label in lattice.child_axes[0].get_xticklabels()]
    assert [text.get_text() for text in complements.texts[:12]] == [name for _, name in key]
    assert len({tuple(pair) for pair in key}) == len({name for _, name in key}) == 3
    assert all(line[16:19] in label for line, (label, _) in zip(w, key, strict=True))


@pytest.mark.parametrize(("backend", "kept"), [("no_such_backend", ""), ("pdf", "pdf")])
def test_the_backend_of_a_notebook_does_no_harm(backend, kept):
    program = (
        "import io; from scatfact.render import figure; figure('ab', 'a').save(io.BytesIO(), 'svg');"
        f"import matplotlib; assert {not kept} or matplotlib.get_backend() == {kept!r}"
    )
    subprocess.run([sys.executable, "-c", program], env={**os.environ, "MPLBACKEND": backend}, check=True)


def test_a_missing_part_is_named_in_the_picture():
    picture = figure(oracles.thue_morse(900), oracles.thue_morse(300), limits=sf.Limits(memory=3 * 2**20))
    assert any(text.startswith("Not computed: the most frequent") for text in svg_texts(picture))


def test_limits():
    with pytest.raises(sf.LimitError, match="50,000,000 lattice points"):
        figure("a" * 20_000, "a" * 10_000)
    with pytest.raises(sf.LimitError, match="30 complements"):
        figure("abab", "a", top=31)
    with pytest.raises(sf.LimitError, match="memory"):
        figure(*dna(1000, 400), limits=sf.Limits(memory=2**20))
    with pytest.raises(sf.InputError, match="does not embed"):
        figure("ab", "abc")


@pytest.mark.parametrize(("name", "start"), [("p.svg", b"<?xml"), ("p.PNG", b"\x89PNG"), ("p.pdf", b"%PDF")])
def test_the_name_chooses_the_format(capsys, tmp_path, name, start):
    status = command.main(["ab", "a", "-o", str(tmp_path / name)], standalone_mode=False)
    assert (status, capsys.readouterr().out, os.listdir(tmp_path)) == (0, "", [name])
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (["-o", "p.jpg"], 2, ".svg, .png or .pdf"),
        (["-o", "w.svg"], 2, "also an input"),
        (["-o", "no/p.svg"], 2, "no folder"),
        (["-o", "p.svg", "--table"], 3, "60 letters"),
        (["-o", "p.svg", "--top", "31"], 3, "30 complements"),
    ],
)
def test_a_refusal_writes_nothing(run, tmp_path, options, status, cause):
    (tmp_path / "w.svg").write_text("ab" * 40)
    done = run("explain", "@w.svg", "a", *options, cwd=tmp_path)
    assert (done.returncode, os.listdir(tmp_path)) == (status, ["w.svg"])
    assert cause in done.stderr
    assert (tmp_path / "w.svg").read_text() == "ab" * 40


def test_only_the_picture_needs_matplotlib(tmp_path):
    program = (
        "import sys; sys.modules.update(matplotlib=None, numpy=None); from scatfact.cli import main; main()"
    )
    start = [sys.executable, "-c", program, "explain", "abab", "ab"]
    assert subprocess.run(start, capture_output=True).returncode == 0
    done = subprocess.run([*start, "-o", "p.png"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, os.listdir(tmp_path)) == (2, [])
    assert 'pip install ".[plot]"' in done.stderr
